//! What the language server knows: the open files, the folders around them, and the answers to an editor's questions.

mod catalogue;
mod completion;
mod descriptions;
mod diagnostics;
mod file;
mod fixes;
mod navigation;
mod outline;
mod resolver;
mod text;
mod typing;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use catalogue::Summary;
pub use catalogue::{Finding, Search};
pub use file::path_of;
use file::{File, settled};
use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};
pub use outline::token_legend;
use text::Text;

use crate::engine::{Builder, Engine, Result};
use crate::syntax::file::{EXTENSIONS, Kind};
use crate::system::files;
use crate::vm::index::{Family, Index};

pub struct Workspace {
    /// Its engines run the preprocessor's code, so it must confine them.
    builder: Box<dyn Fn() -> Builder>,
    roots: Vec<PathBuf>,
    indexes: Vec<Arc<Index>>,
    /// Paths here are settled.
    open: BTreeMap<PathBuf, Rc<File>>,
    /// Of the files as they are on disk.
    summaries: BTreeMap<PathBuf, Summary>,
}

impl Workspace {
    pub fn new(builder: impl Fn() -> Builder + 'static) -> Workspace {
        let builder = Box::new(builder);
        Workspace { builder, roots: Vec::new(), indexes: Vec::new(), open: BTreeMap::new(), summaries: BTreeMap::new() }
    }

    pub fn add_root(&mut self, root: &Path) {
        if !self.roots.contains(&settled(root)) {
            self.roots.push(settled(root));
        }
    }

    pub fn remove_root(&mut self, root: &Path) {
        self.roots.retain(|other| *other != settled(root));
        self.summaries.retain(|path, _| self.roots.iter().any(|root| path.starts_with(root)));
    }

    /// The work that brings the workspace up to date with its folders, through [`Workspace::take`].
    pub fn search(&self) -> Search {
        Search { roots: self.roots.clone(), known: self.summaries.keys().cloned().collect() }
    }

    pub fn take(&mut self, finding: Finding) {
        match finding {
            Finding::Names(names) => self.indexes = names.0,
            Finding::Files(summaries, ..) => {
                // What has been saved meanwhile is newer.
                for (path, summary) in summaries {
                    self.summaries.entry(path).or_insert(summary);
                }
            }
            Finding::End => {}
        }
    }

    /// Reads a file again, and tells whether a [`Workspace::search`] is needed, as names may have come or gone.
    pub fn reread(&mut self, uri: &Uri) -> bool {
        let path = path_of(uri);
        if !self.roots.iter().any(|root| path.starts_with(root)) {
            return false;
        }
        let Some(file) = File::read(&path) else {
            self.summaries.retain(|known, _| !known.starts_with(&path) || files::is_file(known));
            return true;
        };
        let old = self.summaries.insert(path, Summary::of(&file));
        old.is_none_or(|old| *old.symbols[0].name != *file.survey().name())
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let path = path_of(&item.uri);
        let by_language = match &*item.language_id {
            "objectscript-class" => Kind::Class,
            language if language.starts_with("objectscript") => Kind::Routine,
            _ => Kind::M,
        };
        let mut file = File::new(path.clone(), Kind::of_path(&path).unwrap_or(by_language), Text::new(&item.text));
        (file.uri, file.version) = (Some(item.uri), Some(item.version));
        self.open.insert(path, Rc::new(file));
    }

    pub fn change(&mut self, change: DidChangeTextDocumentParams) {
        let Some(file) = self.open.get_mut(&path_of(&change.text_document.uri)) else { return };
        let mut text = file.text.clone();
        for edit in change.content_changes {
            match edit.range {
                Some(range) => text.replace(range, &edit.text),
                None => text = Text::new(&edit.text),
            }
        }
        let mut changed = file.with_text(text);
        changed.version = Some(change.text_document.version);
        *file = Rc::new(changed);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(&path_of(uri));
    }

    /// The open files whose diagnostics depend on other files.
    pub fn dependants(&self) -> Vec<Uri> {
        self.open.values().filter(|file| file.kind != Kind::M).filter_map(|file| file.uri.clone()).collect()
    }

    fn file(&self, uri: &Uri) -> Option<Rc<File>> {
        self.file_at(&path_of(uri))
    }

    fn file_at(&self, path: &Path) -> Option<Rc<File>> {
        self.open.get(path).cloned().or_else(|| File::read(path).map(Rc::new))
    }

    fn open_unit(&self, family: Family, name: &str) -> Option<&Rc<File>> {
        let mut files = self.open.values().filter(|file| file.kind != Kind::Archive);
        files.find(|file| Family::of(file.kind) == family && file.declared_name() == name)
    }

    /// It sees the open files as they are in the editor, and never walks a folder.
    fn engine(&self, file: &File) -> Result<Engine> {
        let mut unsaved = foldhash::HashMap::default();
        for open in self.open.values().filter(|open| file.kind != Kind::M && open.kind != Kind::Archive) {
            if let Some((extension, _)) = EXTENSIONS.iter().find(|(_, kind)| *kind == open.kind) {
                unsaved.insert(format!("{}.{extension}", open.declared_name()), open.text.as_str().to_string());
            }
        }
        let mut builder = (self.builder)().resolver(move |name| unsaved.get(name).cloned());
        if let Some(folder) = file.path.as_deref().and_then(Path::parent).filter(|folder| files::is_folder(folder)) {
            builder = builder.routines(folder);
        }
        let mut engine = builder.build()?;
        let library = engine.machine.routines.library_mut();
        library.set_project(&self.roots);
        let mut indexes = self.indexes.clone();
        indexes.extend(library.folders().iter().map(|folder| Arc::new(Index::empty(folder))));
        library.set_indexes(indexes);
        Ok(engine)
    }
}
