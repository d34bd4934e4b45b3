//! Where the source of routines, classes and include files comes from.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bstr::ByteSlice;
use foldhash::HashMap;

use super::built_in;
use crate::fault::{Fault, Result, code};
use crate::mode::{Charset, Dialect};
use crate::syntax::class::Definition;
use crate::syntax::file::{self, Document, EXTENSIONS, Kind};
use crate::syntax::is_name;
use crate::system::errors::describe;
use crate::system::{files, paths};
use crate::text::lines;
use crate::value::Value;

/// Gives the text of a file name such as `DEMO.m`, `Demo.mac`, `Demo.inc` or `Package.Name.cls`.
pub type Resolver = Box<dyn FnMut(&str) -> Option<String> + Send>;

/// A source's offsets are 32 bits.
const LARGEST_FILE: u64 = 256 << 20;

/// A document, and its file if it has one.
#[derive(Clone)]
pub(super) struct Found {
    pub document: Document,
    pub path: Option<PathBuf>,
}

pub struct ClassFile {
    pub definition: Arc<Definition>,
    pub(super) document: Document,
    pub path: Option<PathBuf>,
}

#[derive(Default)]
pub struct Library {
    folders: Vec<PathBuf>,
    /// What the host has added, and what has been unpacked from archives. The last of a name counts.
    documents: Vec<Found>,
    /// The classes that have been read, by each name that they have been found under.
    classes: HashMap<Box<[u8]>, Arc<ClassFile>>,
    resolver: Option<Resolver>,
    /// `$ZROUTINES`, once it has been set.
    search_path: Option<Value>,
}

fn unreadable(path: &Path, reason: impl std::fmt::Display) -> Fault {
    code::ZLINKFILE.because(format!("cannot read {}: {reason}", path.display()))
}

/// The documents in a file. One of no known kind is a routine in `dialect`.
pub fn read_documents(path: &Path, charset: Charset, dialect: Dialect) -> Result<Vec<Document>> {
    let bytes = files::read(path, LARGEST_FILE).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => unreadable(path, "it is larger than the limit of 256 MiB"),
        _ => unreadable(path, describe(&error)),
    })?;
    let text = lines::decode(bytes, charset);
    let kind = Kind::of_path(path).unwrap_or(Kind::of_dialect(dialect));
    // Source control saves one routine as an archive, under the routine's own extension.
    let has_archive_header = text.starts_with(b"^") && text.lines().nth(1).is_some_and(|line| line.starts_with(b"%RO"));
    if kind == Kind::Archive || has_archive_header {
        return file::unpack(&text).map_err(|reason| unreadable(path, reason));
    }
    Ok(vec![Document::new(file::routine_name(path), kind, text)])
}

/// The source folders of a list in the form of `$ZROUTINES`: `objects(sources more) both library.so`.
pub fn parse_search_path(text: &[u8]) -> Vec<&[u8]> {
    let mut folders = Vec::new();
    for part in text.split_inclusive(|&byte| byte == b')') {
        let Some((before, sources)) = part.split_once_str("(") else {
            folders.extend(part.fields());
            continue;
        };
        folders.extend(before.fields());
        // The folder just before the list is for object files.
        folders.pop();
        folders.extend(sources.trim_end_with(|mark| mark == ')').fields());
    }
    for folder in &mut folders {
        *folder = folder.trim_end_with(|mark| mark == '*');
    }
    folders.retain(|folder| !folder.ends_with(b".so"));
    folders
}

/// The names that a document's file may have in a folder, likeliest first.
fn file_names(name: &str, kinds: &[Kind]) -> Vec<String> {
    let mut stems = Vec::new();
    for dotted in [name.to_string(), name.replace('.', "/")] {
        for stem in [dotted.replace('%', "_"), dotted] {
            if !stems.contains(&stem) {
                stems.push(stem);
            }
        }
    }
    let mut names = Vec::new();
    for (extension, _) in EXTENSIONS.iter().filter(|(_, kind)| kinds.contains(kind)) {
        for extension in [extension.to_string(), extension.to_uppercase()] {
            names.extend(stems.iter().map(|stem| format!("{stem}.{extension}")));
        }
    }
    names
}

impl Library {
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn set_resolver(&mut self, resolver: Option<Resolver>) {
        self.resolver = resolver;
    }

    /// Adds a folder, or the routines of an archive or of one file.
    pub fn add(&mut self, path: &Path, charset: Charset) -> Result<()> {
        if !files::is_file(path) {
            if !self.folders.iter().any(|other| other == path) {
                self.folders.push(path.into());
            }
            return Ok(());
        }
        let mut documents = read_documents(path, charset, Dialect::Gtm)?;
        if Kind::of_path(path).is_none() {
            documents = file::unpack(&documents[0].text).map_err(|reason| unreadable(path, reason))?;
        }
        self.documents.splice(..0, documents.into_iter().map(|document| Found { document, path: Some(path.into()) }));
        Ok(())
    }

    pub(super) fn add_document(&mut self, document: Document) {
        self.documents.push(Found { document, path: None });
    }

    pub(super) fn known_class(&self, name: &[u8]) -> Option<Arc<ClassFile>> {
        self.classes.get(name).cloned()
    }

    /// In the place of any other of its name.
    pub(super) fn add_class(&mut self, file: ClassFile) -> Arc<ClassFile> {
        let file = Arc::new(file);
        if self.classes.contains_key(file.definition.name.as_bytes()) {
            self.forget_class(&file.definition.name);
        }
        self.add_class_name(file.definition.name.as_bytes(), file.clone());
        file
    }

    pub(super) fn add_class_name(&mut self, name: &[u8], file: Arc<ClassFile>) {
        self.classes.insert(name.into(), file);
    }

    pub(super) fn forget_class(&mut self, name: &str) {
        self.classes.retain(|_, file| file.definition.name != name);
    }

    /// Looks in one more folder, before the others, for the length of `action`.
    pub(super) fn with_first_folder<T>(&mut self, folder: &Path, action: impl FnOnce(&mut Library) -> T) -> T {
        self.folders.insert(0, folder.into());
        let result = action(self);
        self.folders.remove(0);
        result
    }

    /// `$ZROUTINES`.
    pub fn search_path(&self) -> Value {
        if let Some(text) = &self.search_path {
            return text.clone();
        }
        let mut all = Vec::new();
        for folder in &self.folders {
            let absolute = paths::absolute(folder).unwrap_or_else(|_| folder.clone());
            all.push(paths::to_bytes(absolute.components().collect::<PathBuf>()));
        }
        match all.first() {
            Some(first) => [first, &b"("[..], &all.join(&b' '), b")"].concat().into(),
            None => Value::EMPTY,
        }
    }

    pub(super) fn set_search_path(&mut self, text: &[u8], folders: Vec<PathBuf>) {
        self.folders = folders;
        self.search_path = Some(Value::string(text));
    }

    pub(super) fn find(&mut self, name: &[u8], kinds: &[Kind], charset: Charset) -> Result<Option<Found>> {
        // A valid name cannot lead out of a folder.
        if !is_name(name, true) {
            return Ok(None);
        }
        let name = &*name.to_str_lossy();
        let is_wanted = |known: &&Found| known.document.name == name && kinds.contains(&known.document.kind);
        if let Some(known) = self.documents.iter().rfind(is_wanted) {
            return Ok(Some(known.clone()));
        }
        if let Some(document) = self.ask_resolver(name, kinds, charset) {
            return Ok(Some(Found { document, path: None }));
        }
        if let Some(path) = self.find_file(name, kinds) {
            let Some(document) = read_documents(&path, charset, Dialect::Gtm)?.pop() else { return Ok(None) };
            return Ok(Some(Found { document: Document { name: name.into(), ..document }, path: Some(path) }));
        }
        Ok(built_in::document(name, kinds).map(|document| Found { document, path: None }))
    }

    fn ask_resolver(&mut self, name: &str, kinds: &[Kind], charset: Charset) -> Option<Document> {
        let resolver = self.resolver.as_mut()?;
        for (extension, kind) in EXTENSIONS.iter().filter(|(_, kind)| kinds.contains(kind)) {
            if let Some(text) = resolver(&format!("{name}.{extension}")) {
                return Some(Document::new(name.into(), *kind, lines::decode(text.into_bytes(), charset)));
            }
        }
        None
    }

    fn find_file(&self, name: &str, kinds: &[Kind]) -> Option<PathBuf> {
        let names = file_names(name, kinds);
        for folder in &self.folders {
            for name in &names {
                let path = folder.join(name);
                if files::is_file(&path) {
                    return Some(path.strip_prefix(".").unwrap_or(&path).into());
                }
            }
        }
        None
    }

    /// The routines that can be found by looking, for suggestions and completion.
    pub fn routine_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for folder in &self.folders {
            for entry in files::list(folder).unwrap_or_default() {
                if matches!(Kind::of_path(&entry.path()), Some(Kind::M | Kind::Routine)) {
                    names.push(file::routine_name(&entry.path()));
                }
            }
        }
        names.extend(self.documents.iter().map(|found| found.document.name.clone()));
        names.extend(built_in::names("m").map(String::from));
        names
    }
}
