//! Where the source of routines, classes and include files comes from.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bstr::ByteSlice;
use foldhash::HashMap;

use super::built_in;
use super::index::{self, Budget, Family, Index};
use crate::builtins::Context;
use crate::fault::{Fault, Result, code};
use crate::meter::Meter;
use crate::mode::{Charset, Dialect};
use crate::syntax::class::Definition;
use crate::syntax::file::{self, Document, EXTENSIONS, Kind};
use crate::syntax::{archive, is_name};
use crate::system::errors::describe;
use crate::system::{exposure, files, paths};
use crate::text::lines;
use crate::value::Value;

/// Gives the text of a file name such as `DEMO.m`, `Demo.mac`, `Demo.inc` or `Package.Name.cls`.
pub type Resolver = Box<dyn FnMut(&str) -> Option<String> + Send>;

/// What is so named is the vendor's, so no folder is indexed for it.
const SYSTEM_PREFIXES: [&str; 3] = ["%Library.", "%SYSTEM.", "%occ"];

/// A document, and its file if it has one.
#[derive(Clone)]
pub struct Found {
    pub document: Document,
    pub path: Option<PathBuf>,
}

pub struct ClassFile {
    pub definition: Arc<Definition>,
    pub document: Document,
    pub path: Option<PathBuf>,
}

#[derive(Default)]
pub struct Library {
    folders: Vec<PathBuf>,
    /// That of the document that is being preprocessed.
    beside: Option<PathBuf>,
    is_preprocessing: bool,
    /// Of the folders in which a look-up has missed.
    indexes: Vec<Arc<Index>>,
    /// The folders whose tests are being run. If there are any, M's code too finds a routine anywhere.
    project: Vec<PathBuf>,
    /// What the host has added, and what has been unpacked from archives. The last of a name counts.
    documents: Vec<Found>,
    /// The classes that have been read, by each name that they have been found under.
    classes: HashMap<Box<[u8]>, Arc<ClassFile>>,
    /// The classes that a script has deleted. Their files are still there.
    pub(super) deleted: BTreeSet<String>,
    pub(super) resolver: Option<Resolver>,
    /// How many engines are waiting for this one to run code at their compile time.
    pub(super) depth: usize,
    /// `$ZROUTINES`, once it has been set.
    search_path: Option<Value>,
}

fn unreadable(path: &Path, reason: impl std::fmt::Display) -> Fault {
    code::ZLINKFILE.because(format!("cannot read {}: {reason}", path.display()))
}

/// The documents in a file. One of no known kind is a routine in `dialect`.
pub fn read_documents(path: &Path, charset: Charset, dialect: Dialect) -> Result<Vec<Document>> {
    let file = files::File::open(path).map_err(|error| unreadable(path, describe(&error)))?;
    if exposure::of(&file).is_some() {
        return Err(unreadable(path, "it shows the inside of a process, and is no source"));
    }
    let bytes = files::read_rest(file, archive::LARGEST).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => unreadable(path, "it is larger than the limit of 256 MiB"),
        _ => unreadable(path, describe(&error)),
    })?;
    documents_in(path, bytes, charset, dialect)
}

/// The same, given the file's contents.
pub fn documents_in(path: &Path, bytes: Vec<u8>, charset: Charset, dialect: Dialect) -> Result<Vec<Document>> {
    let text = lines::decode(bytes, charset);
    let kind = Kind::of_path(path).unwrap_or(Kind::of_dialect(dialect));
    if kind == Kind::Archive || archive::has_heading(&text) {
        return archive::unpack(&text).map_err(|reason| unreadable(path, reason));
    }
    Ok(vec![Document::new(file::routine_name(path), kind, text)])
}

/// The document in a file, under the name that it was looked for by.
fn read_as(name: &str, path: PathBuf, charset: Charset) -> Result<Option<Found>> {
    let Some(document) = read_documents(&path, charset, Dialect::Gtm)?.pop() else { return Ok(None) };
    Ok(Some(Found { document: Document { name: name.into(), ..document }, path: Some(path) }))
}

fn declares_another_name(Found { document, .. }: &Found) -> bool {
    file::declared_name(document.kind, &document.text, true).is_some_and(|declared| declared != document.name)
}

/// The source folders of a list in the form of `$ZROUTINES`: `objects(sources more) both library.so`.
pub fn parse_search_path(text: &[u8]) -> Vec<&[u8]> {
    if let Some(separator) = paths::LIST_SEPARATOR.filter(|separator| text.contains(separator)) {
        return text.split(|&byte| byte == separator).map(<[u8]>::trim_ascii).filter(|name| !name.is_empty()).collect();
    }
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

    /// The same classes, for an engine that runs code at this one's compile time and must change nothing here.
    pub(super) fn for_compile_time(&self) -> Library {
        let is_needed = |found: &&Found| matches!(found.document.kind, Kind::Class | Kind::Include);
        Library {
            folders: self.folders.clone(),
            indexes: self.indexes.clone(),
            documents: self.documents.iter().filter(is_needed).cloned().collect(),
            classes: self.classes.clone(),
            deleted: self.deleted.clone(),
            depth: self.depth + 1,
            ..Library::default()
        }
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
            documents = archive::unpack(&documents[0].text).map_err(|reason| unreadable(path, reason))?;
        }
        if let [only] = &documents[..]
            && let Some(name) = file::declared_name(only.kind, &only.text, true).filter(|name| *name != only.name)
        {
            documents.push(Document { name, ..only.clone() });
        }
        self.documents.splice(..0, documents.into_iter().map(|document| Found { document, path: Some(path.into()) }));
        Ok(())
    }

    pub(super) fn add_document(&mut self, document: Document) {
        self.documents.push(Found { document, path: None });
    }

    pub fn known_class(&self, name: &[u8]) -> Option<Arc<ClassFile>> {
        self.classes.get(name).cloned()
    }

    /// In the place of any other of its name.
    pub(super) fn add_class(&mut self, file: ClassFile) -> Arc<ClassFile> {
        let file = Arc::new(file);
        self.deleted.remove(&file.definition.name);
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

    /// Its name means nothing until it is loaded again.
    pub fn delete_class(&mut self, name: &str) {
        self.forget_class(name);
        self.deleted.insert(name.into());
    }

    /// Looks in the folder of a document before the others, for the length of `action`.
    pub(super) fn while_preprocessing<T>(
        &mut self,
        folder: Option<&Path>,
        action: impl FnOnce(&mut Library) -> T,
    ) -> T {
        self.beside = folder.map(Path::to_path_buf);
        self.is_preprocessing = true;
        let result = action(self);
        self.beside = None;
        self.is_preprocessing = false;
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
            Some(_)
                if let Some(separator) = paths::LIST_SEPARATOR
                    && all.iter().any(|folder| folder.contains(&b' ')) =>
            {
                [all.join(&separator), vec![separator]].concat().into()
            }
            Some(first) => [first, &b"("[..], &all.join(&b' '), b")"].concat().into(),
            None => Value::EMPTY,
        }
    }

    pub(super) fn set_search_path(&mut self, text: &[u8], folders: Vec<PathBuf>) {
        self.folders = folders;
        self.search_path = Some(Value::string(text));
    }

    pub fn find(&mut self, name: &[u8], kinds: &[Kind], context: &Context) -> Result<Option<Found>> {
        // A valid name cannot lead out of a folder.
        if !is_name(name, true) {
            return Ok(None);
        }
        let name = &*name.to_str_lossy();
        let is_wanted = |known: &&Found| known.document.name == name && kinds.contains(&known.document.kind);
        if let Some(known) = self.documents.iter().rfind(is_wanted) {
            return Ok(Some(known.clone()));
        }
        if let Some(document) = self.ask_resolver(name, kinds, context.charset) {
            return Ok(Some(Found { document, path: None }));
        }
        if let Some(path) = self.find_file(name, kinds) {
            let found = read_as(name, path, context.charset)?;
            // The file serves even if it declares another name, but only if no other declares this one.
            if found.as_ref().is_some_and(declares_another_name) {
                return Ok(self.find_declared(name, kinds[0], context)?.or(found));
            }
            return Ok(found);
        }
        if let Some(document) = built_in::document(name, kinds)
            && !self.is_projects_own(name, kinds[0])
        {
            return Ok(Some(Found { document, path: None }));
        }
        self.find_declared(name, kinds[0], context)
    }

    /// Whether a routine is under the folders whose tests are being run, as their own `%ut` may be.
    fn is_projects_own(&self, name: &str, kind: Kind) -> bool {
        let mut indexes = self.indexes.iter().filter(|index| self.project.contains(&index.root));
        Family::of(kind) == Family::Routine && indexes.any(|index| index.find(Family::Routine, name).is_some())
    }

    fn find_declared(&mut self, name: &str, kind: Kind, context: &Context) -> Result<Option<Found>> {
        let family = Family::of(kind);
        // M asks all the time whether a routine is there, and expects GT.M's answer.
        let is_plain_m = family == Family::Routine && context.dialect == Dialect::Gtm && !name.contains('.');
        if is_plain_m && self.project.is_empty() || SYSTEM_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) {
            return Ok(None);
        }
        for number in 0..self.folders.len() {
            let index = self.index(&self.folders[number].clone(), index::MODEST, context)?;
            let Some(declaration) = index.find(family, name) else { continue };
            let path = declaration.path.clone();
            if let Some(document) = declaration.document.clone() {
                return Ok(Some(Found { document, path: Some(path) }));
            }
            if files::is_file(&path) {
                return read_as(name, path, context.charset);
            }
        }
        Ok(None)
    }

    /// It is made once.
    pub fn index(&mut self, root: &Path, budget: Budget, context: &Context) -> Result<Arc<Index>> {
        if let Some(known) = self.indexes.iter().find(|index| index.root == root) {
            return Ok(known.clone());
        }
        // Compiling cannot fail, and what it makes is kept. So there a limit is noticed once the walk has ended.
        let unlimited = Meter::default();
        let meter = if self.is_preprocessing { &unlimited } else { &context.meter };
        let index = Arc::new(Index::build(root, budget, context.charset, meter)?);
        if self.is_preprocessing {
            context.meter.charge(index.steps);
        }
        self.indexes.push(index.clone());
        Ok(index)
    }

    pub fn indexes(&self) -> &[Arc<Index>] {
        &self.indexes
    }

    /// Takes the indexes that another engine has made, or with none forgets its own.
    pub fn set_indexes(&mut self, indexes: Vec<Arc<Index>>) {
        self.indexes = indexes;
    }

    /// Looks in these folders before the others, and has M's code too look under all of them.
    pub fn set_project(&mut self, first: &[PathBuf]) {
        self.folders.retain(|folder| !first.contains(folder));
        self.folders.splice(..0, first.iter().cloned());
        self.project = first.into();
    }

    /// In order: those that are built in, that have been loaded, and that are under the folders.
    pub fn class_names(&mut self, context: &Context) -> Result<BTreeSet<String>> {
        let mut names = self.own_class_names(context)?;
        names.extend(built_in::names("cls").map(String::from));
        Ok(names)
    }

    /// The same, less the built-in ones that have not been read.
    pub fn own_class_names(&mut self, context: &Context) -> Result<BTreeSet<String>> {
        let mut names: BTreeSet<String> = self.classes.values().map(|file| file.definition.name.clone()).collect();
        for Found { document, .. } in self.documents.iter().filter(|found| found.document.kind == Kind::Class) {
            names.extend(file::declared_name(Kind::Class, &document.text, true));
        }
        for folder in self.folders.clone() {
            let index = self.index(&folder, index::MODEST, context)?;
            let declared = index.all(Family::Class).filter(|(_, files)| !files[0].is_guess());
            names.extend(declared.map(|(name, _)| name.to_string()));
        }
        names.retain(|name| !self.deleted.contains(name));
        Ok(names)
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
        for folder in self.beside.iter().chain(&self.folders) {
            for name in &names {
                let path = folder.join(name);
                if files::is_file(&path) && files::is_spelled_so(folder, name.as_ref()) {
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
