//! Runs the routines in tests/cases, whose README says what their files mean.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use bstr::ByteSlice;

use crate::support::{Folder, copy_contents, entries, in_project, output_of};

/// Stands for every case in a folder, where a file has a case's name.
const SHARED: &str = "shared";

/// What a case has beside its routine and output. It starts with what its folder has.
#[derive(Clone, Default)]
struct Setting {
    has_source: bool,
    error: Option<String>,
    options: String,
    again: Option<String>,
    /// Why it cannot pass on Windows.
    unix_only: Option<String>,
    /// Folders whose contents go beside the routine, the nearest last.
    companions: Vec<PathBuf>,
}

impl Setting {
    fn read_notes(&mut self, path: &Path) {
        for line in std::fs::read_to_string(path).unwrap().lines() {
            match line.split_once(": ") {
                Some(("source", source)) => self.has_source = !source.trim().is_empty(),
                Some(("error", words)) => self.error = Some(words.into()),
                Some(("options", options)) => self.options = options.into(),
                Some(("again", options)) => self.again = Some(options.into()),
                Some(("unix", reason)) => self.unix_only = Some(reason.into()),
                _ => panic!("{}: {line:?} is not a note", path.display()),
            }
        }
    }
}

/// The entries of a folder that no case has claimed yet.
struct Unclaimed(BTreeSet<PathBuf>);

impl Unclaimed {
    fn claim(&mut self, base: &Path, extension: &str) -> Option<PathBuf> {
        self.0.take(&base.with_added_extension(extension))
    }

    fn claim_setting(&mut self, base: &Path, inherited: &Setting) -> Setting {
        let mut setting = inherited.clone();
        if let Some(notes) = self.claim(base, "notes") {
            setting.read_notes(&notes);
        }
        if let Some(files) = self.claim(base, "files") {
            setting.companions.push(files);
        }
        setting
    }
}

struct Case {
    routine: PathBuf,
    output: PathBuf,
    input: Option<PathBuf>,
    setting: Setting,
}

impl Case {
    fn check(&self) -> Result<(), String> {
        if let Some(reason) = self.setting.unix_only.as_ref().filter(|_| cfg!(windows)) {
            println!("skipped {}: {reason}", self.routine.display());
            return Ok(());
        }
        // Beside PostgreSQL, only the runs that have a database are of interest.
        if std::env::var_os("MLITE_POSTGRES").is_none() || self.setting.options.contains("--db") {
            self.run(&self.setting.options)?;
        }
        if let Some(more) = &self.setting.again {
            self.run(&format!("{} {more}", self.setting.options))?;
        }
        Ok(())
    }

    fn run(&self, options: &str) -> Result<(), String> {
        let scratch = Folder::new();
        for companions in &self.setting.companions {
            copy_contents(companions, &scratch.path(""));
        }
        let script = format!("case.{}", extension(&self.routine));
        std::fs::copy(&self.routine, scratch.path(&script)).unwrap();
        let mut arguments: Vec<&str> = options.split_whitespace().collect();
        arguments.push(&script);
        let input = match &self.input {
            Some(path) => std::fs::read(path).unwrap(),
            None => Vec::new(),
        };

        let done = output_of(&mut scratch.mlite(&arguments), &input);
        let wanted = std::fs::read(&self.output).unwrap();
        let fault = match &self.setting.error {
            Some(words) if done.status.code() != Some(1) || !done.stderr.contains_str(words) => {
                format!("wanted an error with {words:?}, got {}", done.status)
            }
            None if !done.status.success() => format!("wanted no error, got {}", done.status),
            _ if done.stdout != wanted => format!("wanted {:?}\n   got {:?}", wanted.as_bstr(), done.stdout.as_bstr()),
            _ => return Ok(()),
        };
        Err(format!("{} {options}\n{fault}\n{}", self.routine.display(), done.stderr.as_bstr()))
    }
}

fn extension(path: &Path) -> &str {
    path.extension().and_then(OsStr::to_str).unwrap_or_default()
}

/// Adds the cases in `folder` and below it.
fn gather(folder: &Path, inherited: &Setting, cases: &mut Vec<Case>) {
    let paths = entries(folder);
    let mut unclaimed = Unclaimed(paths.clone());
    let shared = unclaimed.claim_setting(&folder.join(SHARED), inherited);
    for routine in paths {
        if !matches!(extension(&routine), "m" | "mac") {
            continue;
        }
        unclaimed.0.remove(&routine);
        let base = routine.with_extension("");
        let Some(output) = unclaimed.claim(&base, "out") else { panic!("{} has no .out", routine.display()) };
        let input = unclaimed.claim(&base, "in");
        let setting = unclaimed.claim_setting(&base, &shared);
        assert!(setting.has_source, "{} has no note of its source", routine.display());
        cases.push(Case { routine, output, input, setting });
    }
    for path in unclaimed.0 {
        // Editors and file managers leave hidden files about.
        let is_hidden = path.file_name().unwrap().as_encoded_bytes().starts_with(b".");
        if path.is_dir() && extension(&path) != "files" {
            gather(&path, &shared, cases);
        } else {
            assert!(is_hidden || path.ends_with("README.md"), "{} belongs to no case", path.display());
        }
    }
}

/// Checks the cases on every core, and gives a report for each that fails.
fn failures(cases: Vec<Case>) -> Vec<String> {
    let waiting = Mutex::new(cases);
    let next = || waiting.lock().unwrap().pop();
    let reports = Mutex::new(Vec::new());
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(case) = next() {
                    if let Err(report) = case.check() {
                        reports.lock().unwrap().push(report);
                    }
                }
            });
        }
    });
    let mut reports = reports.into_inner().unwrap();
    reports.sort();
    reports
}

#[test]
fn every_case_gives_its_output() {
    let root = in_project("tests/cases");
    let mut cases = Vec::new();
    gather(&root, &Setting::default(), &mut cases);
    let wanted = std::env::var("CASES").unwrap_or_default();
    cases.retain(|case| {
        let name = case.routine.strip_prefix(&root).unwrap();
        name.to_string_lossy().replace('\\', "/").contains(&wanted)
    });
    let count = cases.len();
    assert!(count > 0, "no case has {wanted:?} in its path");
    let reports = failures(cases);
    assert!(reports.is_empty(), "{} of {count} cases failed\n\n{}", reports.len(), reports.join("\n"));
}

/// The reports on a folder of cases that has these files.
fn failures_among(files: &[(&str, &[u8])]) -> Vec<String> {
    let folder = Folder::new().with("shared.notes", "source: this test\n");
    for (name, content) in files {
        folder.write(name, content);
    }
    let mut cases = Vec::new();
    gather(&folder.path(""), &Setting::default(), &mut cases);
    failures(cases)
}

#[test]
fn the_runner_brings_companions_and_compares_bytes() {
    let reports = failures_among(&[
        ("shared.files/far.m", b" write 1"),
        ("shared.files/near.m", b" write 0"),
        ("calls/call.files/near.m", b" write 2"),
        ("calls/call.files/Shop/Cart.cls", b"Class Shop.Cart\n{\nClassMethod Size()\n{\n quit 3\n}\n}\n"),
        ("calls/call.mac", b" do ^far,^near write ##class(Shop.Cart).Size(),!"),
        ("calls/call.out", b"123\n"),
        ("byte.m", b" write $zchar(255),!"),
        ("byte.out", b"\xfe\n"),
    ]);
    assert!(reports.len() == 1 && reports[0].contains("byte.m"), "{reports:#?}");
}

#[test]
#[should_panic(expected = "lost.out belongs to no case")]
fn the_runner_refuses_an_output_without_a_routine() {
    failures_among(&[("lost.out", b"")]);
}
