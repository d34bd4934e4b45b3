//! Finding and running a project's tests: `%UnitTest` classes and M-Unit routines.
//!
//! A [`Project`] finds [`Suite`]s, and runs each in an engine that the caller makes, and may watch or read afterwards.

mod classes;
mod munit;
mod outcome;
mod routines;
mod session;

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use outcome::{Outcome, Verdict};
use session::Session;
pub use session::Transcript;

use crate::engine::{Engine, Error, Result};
use crate::fault::code;
use crate::system::files;
use crate::vm::TestClass;
use crate::vm::index::{self, Declaration, Family, Index};

/// What stands for a test's name when a suite cannot even tell its tests.
const LOADING: &str = "(load)";

/// Some folders and files of tests, and of the code that they test.
pub struct Project {
    paths: Vec<PathBuf>,
    /// Each engine hands them to the next, so a folder is walked once.
    indexes: Vec<Arc<Index>>,
    /// What a person should know of the search.
    pub warnings: Vec<String>,
}

/// A class or a routine, and its tests.
pub struct Suite {
    /// That of the class or the routine.
    pub name: String,
    /// In the order in which they are run.
    tests: Vec<String>,
    /// The folder that it was found under.
    root: PathBuf,
    plan: Plan,
}

enum Plan {
    Class(TestClass),
    Routine(routines::TestRoutine),
    /// Each test has this error.
    Broken(Error),
}

impl Suite {
    fn broken(name: &str, root: &Path, error: Error) -> Suite {
        Suite { name: name.into(), tests: vec![LOADING.into()], root: root.into(), plan: Plan::Broken(error) }
    }

    /// `Package.Class.Method` or `label^routine`.
    pub fn full_name(&self, test: &str) -> String {
        match self.plan {
            _ if test == LOADING => self.name.clone(),
            Plan::Routine(_) => format!("{test}^{}", self.name),
            _ => format!("{}.{test}", self.name),
        }
    }

    /// Keeps the tests whose full names have this text, in any case, and tells whether any is left.
    pub fn filter(&mut self, text: &str) -> bool {
        let text = text.to_lowercase();
        let mut tests = std::mem::take(&mut self.tests);
        tests.retain(|test| self.full_name(test).to_lowercase().contains(&text));
        self.tests = tests;
        !self.tests.is_empty()
    }
}

/// The folder itself, or that of a file.
fn folder_of(path: &Path) -> PathBuf {
    if files::is_folder(path) {
        return path.into();
    }
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")).into()
}

impl Project {
    /// Nothing is read yet.
    pub fn new(paths: &[PathBuf]) -> Project {
        Project { paths: paths.into(), indexes: Vec::new(), warnings: Vec::new() }
    }

    fn prepare(&self, engine: &mut Engine) -> Result<()> {
        let charset = engine.machine.context.charset;
        let library = engine.machine.routines.library_mut();
        let mut folders = Vec::new();
        for path in &self.paths {
            if files::is_file(path) {
                library.add(path, charset)?;
            }
            if !folders.contains(&folder_of(path)) {
                folders.push(folder_of(path));
            }
        }
        library.set_project(&folders);
        library.set_indexes(self.indexes.clone());
        Ok(())
    }

    /// The classes and then the routines, by name. None of their code is run.
    pub fn find_suites(&mut self, engine: &mut Engine) -> Result<Vec<Suite>> {
        self.prepare(engine)?;
        let context = &engine.machine.context;
        let library = engine.machine.routines.library_mut();
        let mut indexes = Vec::new();
        for path in &self.paths {
            indexes.push(library.index(path, index::AMPLE, context)?);
        }
        let mut suites = Vec::new();
        let mut seen = BTreeSet::new();
        for family in [Family::Class, Family::Routine] {
            for index in &indexes {
                let root = folder_of(&index.root);
                for (name, declarations) in index.all(family) {
                    let found = match family {
                        _ if !seen.insert((family, name.to_string())) => continue,
                        Family::Class => classes::find(engine, name, &root).into_iter().collect(),
                        _ => routines::find(engine, name, &root, &mut seen),
                    };
                    if !found.is_empty() {
                        self.warn_of_rivals(name, declarations);
                    }
                    suites.extend(found);
                }
            }
        }
        for index in &indexes {
            for (path, reason) in &index.flaws {
                let error = Error::in_file(code::ZLINKFILE.because(reason.clone()), path, Some(1));
                suites.push(Suite::broken(&path.display().to_string(), &index.root, error));
            }
            if index.is_partial {
                let fault = code::ZLINKFILE.because(format!("{} is too large to search whole", index.root.display()));
                suites.push(Suite::broken(&index.root.display().to_string(), &index.root, fault.into()));
            }
        }
        self.indexes = engine.machine.routines.library().indexes().into();
        Ok(suites)
    }

    fn warn_of_rivals(&mut self, name: &str, declarations: &[Declaration]) {
        let mut paths = Vec::new();
        for declaration in declarations.iter().filter(|declaration| declaration.document.is_none()) {
            paths.push(declaration.path.display().to_string());
        }
        if paths.len() > 1 {
            self.warnings.push(format!("{name} is in more than one file, and only one is run: {}", paths.join(", ")));
        }
    }

    /// Runs a suite in a new engine that writes to `transcript`, and reports each test as it ends, until told to stop.
    pub fn run(
        &mut self,
        suite: &Suite,
        engine: &mut Engine,
        transcript: &Transcript,
        report: &mut dyn FnMut(Outcome) -> ControlFlow<()>,
    ) -> Result<()> {
        self.prepare(engine)?;
        let mut session = Session::new(engine, transcript, report);
        match &suite.plan {
            Plan::Class(class) => classes::run(&mut session, suite, class),
            Plan::Routine(routine) => routines::run(&mut session, suite, routine),
            Plan::Broken(error) => session.refuse(&suite.tests, error),
        }
        self.indexes = engine.machine.routines.library().indexes().into();
        Ok(())
    }
}
