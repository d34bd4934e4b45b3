//! From a name to code: loading on first use, ZLINK, and loading again what has changed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bstr::{BStr, ByteSlice};

use super::library::Found;
use super::{ClassFile, CodeId, parse_search_path, read_documents};
use crate::compile::Code;
use crate::device::paths::expand_variables;
use crate::fault::{Fault, Result, code};
use crate::mode::Dialect;
use crate::syntax::class::Definition;
use crate::syntax::file::{Document, Kind};
use crate::syntax::significant;
use crate::system::files::{self, Modified};
use crate::system::paths;
use crate::value::Value;
use crate::vm::Machine;

const ROUTINE_KINDS: &[Kind] = &[Kind::M, Kind::Routine];

/// Code that was compiled from a file.
pub(super) struct Loaded {
    name: String,
    /// A class and a routine may have one name.
    is_class: bool,
    path: PathBuf,
    modified: Option<Modified>,
}

/// `$ZCSTATUS`: 1, or the number of the first error.
pub(super) fn compile_status(code: &Code) -> i64 {
    let error = code.faults.iter().find(|fault| !fault.is_warning);
    error.map_or(1, |error| error.fault.code.number.into())
}

impl Machine {
    /// Compiles a document, in the place of any other of its name, and gives its code. Only a routine has any yet.
    pub fn load(&mut self, document: Document, path: Option<&Path>) -> Option<CodeId> {
        if document.kind == Kind::Include {
            self.routines.library.add_document(document);
            return None;
        }
        if document.kind == Kind::Class {
            self.define_class(ClassFile::read(document, path.map(Path::to_path_buf)));
            return None;
        }
        let name = document.name.clone();
        let source = self.routines.library.source(document, path, &self.context);
        self.note_file(&name, false, path);
        Some(self.link(name.as_bytes(), source))
    }

    fn note_file(&mut self, name: &str, is_class: bool, path: Option<&Path>) {
        self.routines.loaded.retain(|loaded| loaded.name != name || loaded.is_class != is_class);
        if let Some(path) = path {
            let modified = files::modified(path);
            self.routines.loaded.push(Loaded { name: name.into(), is_class, path: path.into(), modified });
        }
    }

    /// In the place of any other of its name.
    pub(in crate::vm) fn define_class(&mut self, file: ClassFile) {
        let file = self.routines.library.add_class(file);
        self.note_file(&file.definition.name, true, file.path.as_deref());
        self.forget_class(&file.definition.name);
    }

    /// The class that a name means in the code of `user`.
    pub(in crate::vm) fn class_file(
        &mut self,
        user: Option<&Definition>,
        name: &[u8],
    ) -> Result<Option<Arc<ClassFile>>> {
        self.context.meter.spend(64)?;
        let file = self.routines.library.class_seen_from(user, name, &self.context)?;
        if let Some(ClassFile { definition, path: Some(path), .. }) = file.as_deref()
            && !self.routines.loaded.iter().any(|loaded| loaded.is_class && loaded.name == definition.name)
        {
            self.note_file(&definition.name, true, Some(path));
        }
        Ok(file)
    }

    /// Compiles a class, or methods that have been generated for `home`. No name leads to the code, and it stays.
    pub(in crate::vm) fn compile_class(&mut self, file: &ClassFile, home: &ClassFile) -> CodeId {
        let source = self.routines.library.class_source(file, home, &self.context);
        self.install_routine(source)
    }

    fn find_code(&mut self, name: &[u8], kinds: &[Kind]) -> Result<Option<CodeId>> {
        self.context.meter.charge(64);
        match self.routines.library.find(name, kinds, &self.context)? {
            Some(Found { document, path }) => Ok(self.load(document, path.as_deref())),
            None => Ok(None),
        }
    }

    #[inline]
    pub(super) fn try_routine(&mut self, name: &[u8]) -> Result<Option<CodeId>> {
        let name = if name.contains(&b'.') { name } else { significant(name) };
        match self.routines.codes.routine(name) {
            Some(id) => Ok(Some(id)),
            None => self.find_code(name, ROUTINE_KINDS),
        }
    }

    pub(super) fn routine(&mut self, name: &[u8]) -> Result<CodeId> {
        self.try_routine(name)?.ok_or_else(|| self.missing_routine(name))
    }

    #[cold]
    fn missing_routine(&self, name: &[u8]) -> Fault {
        let shown = BStr::new(name);
        let fault = code::ZLINKFILE.because(format!("there is no routine {shown}")).with_subject(format!("*{shown}"));
        // A program that traps errors will not read hints.
        if self.control.has_trap() {
            return fault;
        }
        let library = &self.routines.library;
        if library.folders().is_empty() {
            return fault
                .with_hint("this engine has no routine folders")
                .suggesting(name, self.routines.linked_names());
        }
        let folders: Vec<String> = library.folders().iter().map(|folder| folder.display().to_string()).collect();
        fault
            .with_hint(format!("it was looked for in: {}; -I adds a folder", folders.join(", ")))
            .suggesting(name, library.routine_names())
    }

    /// The labels that a routine has outside its procedures; with no name, those that the host's commands see.
    pub fn labels(&mut self, routine: Option<&[u8]>) -> Vec<String> {
        let id = match routine {
            Some(name) => self.try_routine(name).unwrap_or_default(),
            None => self.routines.current(),
        };
        let Some(id) = id else { return Vec::new() };
        self.routines.code(id).by_name.keys().map(|name| name.to_str_lossy().into_owned()).collect()
    }

    /// Compiles again the routines whose files have changed, and looks for new files.
    pub fn refresh(&mut self) {
        self.routines.library.set_indexes(Vec::new());
        let has_changed = |loaded: &mut Loaded| files::modified(&loaded.path) != loaded.modified;
        let changed: Vec<Loaded> = self.routines.loaded.extract_if(.., has_changed).collect();
        for Loaded { name, is_class, path, .. } in changed {
            if is_class {
                self.routines.library.forget_class(&name);
                self.forget_class(&name);
            } else {
                self.routines.codes.forget_routine(name.as_bytes());
            }
            for document in read_documents(&path, self.context.charset, self.dialect()).unwrap_or_default() {
                self.load(document, Some(&path));
            }
        }
    }

    /// ZLINK, of a routine's name or of a file.
    pub(in crate::vm) fn zlink(&mut self, name: Option<Value>) -> Result<()> {
        let name = name.unwrap_or_else(|| self.process.memo("ZSOURCE"));
        let Found { document, path } = self.find_to_link(&name.text())?;
        let id = self.load(document, path.as_deref());
        self.routines.compile_status = id.map_or(1, |id| compile_status(self.routines.code(id)));
        self.process.set_memo("ZSOURCE", name);
        Ok(())
    }

    fn find_to_link(&mut self, name: &[u8]) -> Result<Found> {
        let stem = name.strip_suffix(b".m").or(name.strip_suffix(b".o")).unwrap_or(name);
        if stem.iter().any(|&byte| paths::is_separator(byte)) {
            self.context.host.require_files()?;
            let path = self.context.host.resolve(&[stem, b".m"].concat());
            let document = read_documents(&path, self.context.charset, Dialect::Gtm)?.swap_remove(0);
            return Ok(Found { document, path: Some(path) });
        }
        let routine = stem.replace("_", "%");
        let found = self.routines.library.find(&routine, ROUTINE_KINDS, &self.context)?;
        found.ok_or_else(|| self.missing_routine(&routine))
    }

    /// `SET $ZROUTINES`.
    pub(in crate::vm) fn set_search_path(&mut self, text: &[u8]) -> Result<()> {
        let host = &self.context.host;
        host.require_files()?;
        let mut folders = Vec::new();
        for name in parse_search_path(&expand_variables(host, text)) {
            let folder = host.resolve(name);
            if !files::is_folder(&folder) {
                return Err(code::ZROSYNTAX.because(format!("{} is not a folder", folder.display())));
            }
            folders.push(folder);
        }
        if text.is_empty() {
            folders.push(".".into());
        }
        self.routines.library.set_search_path(text, folders);
        Ok(())
    }
}
