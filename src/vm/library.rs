//! Where routines, classes and include files come from.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use bstr::{BStr, ByteSlice};

use super::{Ending, Machine};
use crate::builtins::Context;
use crate::compile::{Fragment, Options};
use crate::device::{Devices, Input, Output, describe};
use crate::fault::{Fault, Result, code};
use crate::mode::{Charset, Dialect};
use crate::syntax::file::{self, Document, EXTENSIONS, Kind};
use crate::syntax::preprocess::Environment;
use crate::syntax::{Source, is_name, significant};
use crate::text::lines;
use crate::value::Value;

/// Gives the text of a file name such as `DEMO.m`, `Demo.mac`, `Demo.inc` or `Package.Name.cls`.
pub type Resolver = Box<dyn FnMut(&str) -> Option<String> + Send>;

macro_rules! utilities {
    ($($name:literal)*) => {
        [$((concat!("%", $name), include_str!(concat!("utilities/_", $name, ".m")))),*]
    };
}

static UTILITIES: [(&str, &str); 11] = utilities!("D" "DH" "H" "HD" "LCASE" "MPIECE" "RSEL" "T" "TRIM" "UCASE" "XCMD");

/// What the preprocessor may spend on one `#if` or `##expression`.
const COMPILE_TIME: Duration = Duration::from_secs(1);
/// A source's offsets are 32 bits.
const LARGEST_FILE: u64 = 256 << 20;

#[derive(Default)]
pub struct Library {
    folders: Vec<PathBuf>,
    /// What the host has added, and what has been unpacked from archives; with the file of each.
    documents: Vec<(Document, Option<PathBuf>)>,
    pub resolver: Option<Resolver>,
    /// `$ZROUTINES`, once it has been set.
    search_path: Option<Value>,
    /// The files that routines were compiled from, by their keys, and when each had last changed.
    loaded: Vec<(Box<[u8]>, PathBuf, Option<SystemTime>)>,
    /// The routine whose labels the host's commands see.
    pub current: Option<Box<[u8]>>,
}

fn key_of(name: &[u8], kind: Kind) -> Box<[u8]> {
    if kind == Kind::Class { [name, b".cls"].concat().into() } else { name.into() }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

/// The documents in a file. One of no known kind is a routine in `dialect`.
pub fn read_documents(path: &Path, charset: Charset, dialect: Dialect) -> Result<Vec<Document>> {
    use std::io::Read;
    let unreadable = |reason: String| code::ZLINKFILE.because(format!("cannot read {}: {reason}", path.display()));
    let mut bytes =
        Vec::with_capacity(path.metadata().map_or(0, |metadata| metadata.len().min(LARGEST_FILE) as usize + 1));
    let length = std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
    if length.map_err(|error| unreadable(describe(&error)))? as u64 > LARGEST_FILE {
        return Err(unreadable("it is larger than the limit of 256 MiB".into()));
    }
    let text = lines::decode(bytes, charset);
    match Kind::of_path(path).unwrap_or(Kind::of_dialect(dialect)) {
        // Source control saves one routine as an archive, under the routine's own extension.
        kind if kind == Kind::Archive
            || text.starts_with(b"^") && text.lines().nth(1).is_some_and(|line| line.starts_with(b"%RO")) =>
        {
            file::unpack(&text).map_err(unreadable)
        }
        kind => Ok(vec![Document::new(file::routine_name(path), kind, text)]),
    }
}

impl Library {
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// Adds a folder, or the routines of an archive or of one file.
    pub fn add(&mut self, path: &Path, charset: Charset) -> Result<()> {
        if path.is_file() {
            let kind = Kind::of_path(path);
            let mut documents = read_documents(path, charset, Dialect::Gtm)?;
            if kind.is_none() {
                documents = file::unpack(&documents[0].text)
                    .map_err(|reason| code::ZLINKFILE.because(format!("cannot read {}: {reason}", path.display())))?;
            }
            self.documents.splice(..0, documents.into_iter().map(|document| (document, Some(path.into()))));
        } else if !self.folders.iter().any(|other| other == path) {
            self.folders.push(path.into());
        }
        Ok(())
    }

    /// The source folders of a list in the form of `$ZROUTINES`: `objects(sources more) both library.so`.
    pub fn parse_search_path(text: &[u8]) -> Vec<&[u8]> {
        let mut folders = Vec::new();
        for part in text.split_inclusive(|&byte| byte == b')') {
            let (plain, sources) =
                part.split_once_str("(").map_or((part, None), |(plain, sources)| (plain, Some(sources)));
            folders.extend(plain.fields());
            if let Some(sources) = sources {
                folders.truncate(folders.len().saturating_sub(1));
                folders.extend(sources.trim_end_with(|mark| mark == ')').fields());
            }
        }
        folders
            .into_iter()
            .map(|folder| folder.trim_end_with(|mark| mark == '*'))
            .filter(|folder| !folder.ends_with(b".so"))
            .collect()
    }

    pub(super) fn search_path(&self) -> Value {
        let absolute = |folder: &PathBuf| {
            std::path::absolute(folder)
                .unwrap_or_else(|_| folder.clone())
                .components()
                .collect::<PathBuf>()
                .into_os_string()
                .into_encoded_bytes()
        };
        let all: Vec<Vec<u8>> = self.folders.iter().map(absolute).collect();
        let own =
            || all.first().map_or(Value::EMPTY, |first| [first, &b"("[..], &all.join(&b' '), b")"].concat().into());
        self.search_path.clone().unwrap_or_else(own)
    }

    /// `name` is a valid name, so it cannot lead out of a folder.
    fn find(&mut self, name: &[u8], kinds: &[Kind], charset: Charset) -> Result<Option<(Document, Option<PathBuf>)>> {
        let (name, true) = (name.to_str_lossy(), is_name(name, true)) else { return Ok(None) };
        if let Some(known) =
            self.documents.iter().rfind(|(document, _)| document.name == name && kinds.contains(&document.kind))
        {
            return Ok(Some(known.clone()));
        }
        let extensions = || EXTENSIONS.iter().filter(|(_, kind)| kinds.contains(kind));
        for (extension, kind) in extensions() {
            if let Some(text) = self.resolver.as_mut().and_then(|resolver| resolver(&format!("{name}.{extension}"))) {
                return Ok(Some((Document::new(name.into(), *kind, lines::decode(text.into_bytes(), charset)), None)));
            }
        }
        let mut stems = vec![
            name.replace('%', "_"),
            name.to_string(),
            name.replace('%', "_").replace('.', "/"),
            name.replace('.', "/"),
        ];
        stems.sort_by_key(|stem| (stem.contains('/'), stem.contains('%')));
        stems.dedup();
        let files: Vec<String> = extensions()
            .flat_map(|(extension, _)| [extension.to_string(), extension.to_uppercase()])
            .flat_map(|extension| stems.iter().map(move |stem| format!("{stem}.{extension}")))
            .collect();
        if let Some(path) = self
            .folders
            .iter()
            .flat_map(|folder| files.iter().map(|file| folder.join(file)))
            .find(|path| path.is_file())
        {
            let path = path.strip_prefix(".").map_or(path.clone(), Path::to_path_buf);
            return Ok(read_documents(&path, charset, Dialect::Gtm)?
                .pop()
                .map(|document| (Document { name: name.into(), ..document }, Some(path))));
        }
        let utility = UTILITIES.iter().find(|utility| utility.0 == name && kinds.contains(&Kind::M));
        Ok(utility.map(|(_, text)| (Document::new(name.into(), Kind::M, text.as_bytes().to_vec()), None)))
    }

    /// The routines that can be found by looking, for suggestions and completion.
    pub fn routine_names(&self) -> Vec<String> {
        let files = self
            .folders
            .iter()
            .flat_map(|folder| folder.read_dir().into_iter().flatten().flatten())
            .map(|entry| entry.path());
        let on_disk = files
            .filter(|path| matches!(Kind::of_path(path), Some(Kind::M | Kind::Routine)))
            .map(|path| file::routine_name(&path));
        on_disk
            .chain(self.documents.iter().map(|(document, _)| document.name.clone()))
            .chain(UTILITIES.iter().map(|utility| utility.0.into()))
            .collect()
    }

    /// Preprocesses a document. Its include files are looked for beside it first.
    pub fn source(&mut self, document: Document, path: Option<&Path>, charset: Charset) -> Source {
        let beside = path.and_then(Path::parent).filter(|_| document.kind != Kind::M).map(Path::to_path_buf);
        self.folders.splice(..0, beside.clone());
        let source = document
            .into_source(path, &mut CompileTime { library: self, charset, machine: None, spent: Duration::ZERO });
        self.folders.drain(..usize::from(beside.is_some()));
        source
    }
}

/// Code that runs at compile time has an engine of its own, which is granted nothing.
struct CompileTime<'a> {
    library: &'a mut Library,
    charset: Charset,
    machine: Option<Box<Machine>>,
    spent: Duration,
}

impl Environment for CompileTime<'_> {
    fn include(&mut self, name: &[u8]) -> Option<Vec<u8>> {
        self.library.find(name, &[Kind::Include], self.charset).ok()?.map(|(document, _)| document.text)
    }

    fn run(&mut self, code: &[u8], is_command: bool) -> Result<Vec<u8>> {
        let (charset, dialect, start) = (self.charset, Dialect::ObjectScript, std::time::Instant::now());
        let machine = self.machine.get_or_insert_with(|| {
            let devices = Devices::new(Input::Empty, Output::Writer(Box::new(std::io::sink())));
            Box::new(Machine::new(Context::new(charset, dialect), Options { charset, short_circuit: false }, devices))
        });
        (machine.limits.time, machine.limits.memory) = (Some(COMPILE_TIME.saturating_sub(self.spent)), Some(64 << 20));
        let ending = machine.run_text(code, if is_command { Fragment::Commands } else { Fragment::Value }, dialect);
        self.spent += start.elapsed();
        match ending {
            Ending::Failed(report) => {
                Err(code::UNIMPLOP
                    .because(format!("this cannot be worked out at compile time: {}", report.fault.message)))
            }
            Ending::Finished(Some(value)) => Ok(value.text().to_vec()),
            _ => Ok(Vec::new()),
        }
    }
}

impl Machine {
    /// Compiles a document, in the place of any other of its name, and gives its code. An include file has none.
    pub fn load(&mut self, document: Document, path: Option<&Path>) -> Option<u32> {
        if document.kind == Kind::Include {
            self.library.documents.push((document, None));
            return None;
        }
        let (kind, given) = (document.kind, document.name.clone());
        let source = self.library.source(document, path, self.context.charset);
        let key = key_of(if kind == Kind::Class { &source.name } else { &given }.as_bytes(), kind);
        self.library.loaded.retain(|loaded| loaded.0 != key);
        self.library.loaded.extend(path.map(|path| (key.clone(), path.into(), modified(path))));
        Some(self.link(&key, source))
    }

    fn find_code(&mut self, name: &[u8], kinds: &[Kind]) -> Result<Option<u32>> {
        self.context.meter.charge(64);
        Ok(self
            .library
            .find(name, kinds, self.context.charset)?
            .and_then(|(document, path)| self.load(document, path.as_deref())))
    }

    #[inline]
    pub fn try_routine(&mut self, name: &[u8]) -> Result<Option<u32>> {
        let name = if name.contains(&b'.') { name } else { significant(name) };
        self.codes
            .routines
            .get(name)
            .copied()
            .map_or_else(|| self.find_code(name, &[Kind::M, Kind::Routine]), |id| Ok(Some(id)))
    }

    pub(super) fn try_class(&mut self, name: &[u8]) -> Result<Option<u32>> {
        self.codes
            .routines
            .get(&key_of(name, Kind::Class))
            .copied()
            .map_or_else(|| self.find_code(name, &[Kind::Class]), |id| Ok(Some(id)))
    }

    pub(super) fn routine(&mut self, name: &[u8]) -> Result<u32> {
        self.try_routine(name)?.ok_or_else(|| self.missing_routine(name))
    }

    #[cold]
    fn missing_routine(&self, name: &[u8]) -> Fault {
        let fault = code::ZLINKFILE
            .because(format!("there is no routine {}", BStr::new(name)))
            .with_subject(format!("*{}", BStr::new(name)));
        let folders: Vec<String> = self.library.folders.iter().map(|folder| folder.display().to_string()).collect();
        match folders.is_empty() {
            _ if self.traps.is_set() => fault,
            true => fault.with_hint("this engine has no routine folders").suggesting(name, self.codes.routines.keys()),
            false => fault
                .with_hint(format!("it was looked for in: {}; -I adds a folder", folders.join(", ")))
                .suggesting(name, self.library.routine_names()),
        }
    }

    /// The labels that a routine has outside its procedures.
    pub fn labels(&mut self, routine: &[u8]) -> Vec<String> {
        let code = self.try_routine(routine).ok().flatten().map(|id| self.codes.get(id));
        code.iter().flat_map(|code| code.by_name.keys()).map(|name| name.to_str_lossy().into_owned()).collect()
    }

    /// Compiles again the routines whose files have changed.
    pub fn refresh(&mut self) {
        let changed: Vec<_> = self.library.loaded.extract_if(.., |(_, path, time)| modified(path) != *time).collect();
        for (key, path, _) in changed {
            self.codes.forget_routine(&key);
            self.classes.clear();
            for document in read_documents(&path, self.context.charset, self.dialect()).unwrap_or_default() {
                self.load(document, Some(&path));
            }
        }
    }

    /// ZLINK, of a routine's name or of a file.
    pub(super) fn zlink(&mut self, name: Option<Value>) -> Result<()> {
        let name = name.unwrap_or_else(|| self.memo("ZSOURCE"));
        let (text, charset) = (name.text(), self.context.charset);
        let stem = text.strip_suffix(b".m").or(text.strip_suffix(b".o")).unwrap_or(&text);
        let (document, path) = if stem.contains(&b'/') {
            self.context.host.require_files()?;
            let path = self.context.host.resolve(&[stem, b".m"].concat());
            (read_documents(&path, charset, Dialect::Gtm)?.swap_remove(0), Some(path))
        } else {
            let routine = stem.replace("_", "%");
            self.library
                .find(&routine, &[Kind::M, Kind::Routine], charset)?
                .ok_or_else(|| self.missing_routine(&routine))?
        };
        let has_errors = self
            .load(document, path.as_deref())
            .is_some_and(|id| self.codes.get(id).faults.iter().any(|fault| !fault.is_warning));
        self.state.compile_status = if has_errors { code::SPOREOL.number.into() } else { 1 };
        self.set_memo("ZSOURCE", name.clone());
        Ok(())
    }

    /// `SET $ZROUTINES`.
    pub(super) fn set_search_path(&mut self, text: &[u8]) -> Result<()> {
        self.context.host.require_files()?;
        let expanded = crate::device::paths::expand_variables(&self.context.host, text);
        let folders: Vec<PathBuf> =
            Library::parse_search_path(&expanded).into_iter().map(|folder| self.context.host.resolve(folder)).collect();
        if let Some(missing) = folders.iter().find(|folder| !folder.is_dir()) {
            return Err(code::ZROSYNTAX.because(format!("{} is not a folder", missing.display())));
        }
        (self.library.folders, self.library.search_path) =
            (if text.is_empty() { vec![OsStr::from_bytes(b".").into()] } else { folders }, Some(Value::string(text)));
        Ok(())
    }
}
