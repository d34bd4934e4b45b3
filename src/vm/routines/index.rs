//! What the files under a folder declare, for code that does not lie where its name says.
//!
//! Hidden folders, other languages' packages and links to folders are passed over. The walk takes the nearest files
//! first and has a budget, so a huge folder costs a bounded time and gives the same answers at every run.

use std::collections::{BTreeMap, VecDeque};
use std::io::Read;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

use crate::fault::Result;
use crate::meter::Meter;
use crate::mode::Charset;
use crate::syntax::archive;
use crate::syntax::file::{self, Document, Kind};
use crate::system::exposure;
use crate::system::files::{self, Entry, File};
use crate::text::lines;
use crate::value::note_allocation;

const PASSED_OVER: [&str; 3] = ["node_modules", "__pycache__", "site-packages"];
/// A name is declared in this much of a file, unless a long description comes first.
const SHORT_HEAD: u64 = 2 << 10;
const LONG_HEAD: u64 = 256 << 10;

/// A budget is in entries of folders. Opening a folder or a file counts as several, and so does each kibibyte read.
pub type Budget = usize;
const OPENING: Budget = 8;
/// For a look-up that has missed: some 15,000 classes.
pub const MODEST: Budget = 200_000;
/// For a folder that a person has asked to have searched.
pub const AMPLE: Budget = 20_000_000;

/// A class, a routine and an include file may have one name.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Family {
    Class,
    Routine,
    Include,
}

impl Family {
    pub fn of(kind: Kind) -> Family {
        match kind {
            Kind::Class => Family::Class,
            Kind::Include => Family::Include,
            _ => Family::Routine,
        }
    }
}

/// A file that declares a name.
pub struct Declaration {
    pub path: PathBuf,
    /// If the file is an archive, which would be slow to unpack again for each name.
    pub document: Option<Document>,
    claim: Claim,
}

impl Declaration {
    pub fn is_guess(&self) -> bool {
        self.claim == Claim::Guessed
    }
}

/// Of two files that declare one name the better claim wins, then the one nearer the top, and then the later in the
/// walk, which is the one that IRIS is left with when it has loaded the folder.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Claim {
    /// A class whose heading cannot be read goes by its file's name.
    Guessed,
    /// An archive is often an old build.
    Archived,
    Declared,
    /// The file's name is the last part of the declared one, as that of a stray copy is not.
    Named,
}

#[derive(Default)]
pub struct Index {
    pub root: PathBuf,
    /// The winner first.
    names: BTreeMap<(Family, String), Vec<Declaration>>,
    /// The archives that could not be unpacked, and why.
    pub flaws: Vec<(PathBuf, String)>,
    /// Whether the budget ran out.
    pub is_partial: bool,
    /// What the making of it counts as.
    pub steps: usize,
    size: usize,
}

struct Walk<'a> {
    index: Index,
    budget: Budget,
    charset: Charset,
    meter: &'a Meter,
}

impl Index {
    /// For a folder that is not to be walked.
    #[cfg(feature = "cli")]
    pub fn empty(root: &Path) -> Index {
        Index { root: root.into(), ..Index::default() }
    }

    /// Of a folder, or of one file.
    pub fn build(root: &Path, budget: Budget, charset: Charset, meter: &Meter) -> Result<Index> {
        let mut walk = Walk { index: Index { root: root.into(), ..Index::default() }, budget, charset, meter };
        if files::is_file(root) {
            walk.file(root)?;
        } else {
            walk.folders(root)?;
        }
        note_allocation(walk.index.size);
        Ok(walk.index)
    }

    pub fn find(&self, family: Family, name: &str) -> Option<&Declaration> {
        self.names.get(&(family, name.into()))?.first()
    }

    /// In the order of their names, each with all the files that declare it.
    pub fn all(&self, family: Family) -> impl Iterator<Item = (&str, &[Declaration])> {
        let wanted = self.names.iter().filter(move |((known, _), _)| *known == family);
        wanted.map(|((_, name), declarations)| (name.as_str(), declarations.as_slice()))
    }

    pub fn heap_size(&self) -> usize {
        self.size
    }

    fn add(&mut self, kind: Kind, name: String, declaration: Declaration) {
        let text = declaration.document.as_ref().map_or(0, |document| document.text.len());
        self.size += 256 + name.len() + declaration.path.as_os_str().len() + text;
        let rivals = self.names.entry((Family::of(kind), name)).or_default();
        let rank = |file: &Declaration| (file.claim, std::cmp::Reverse(file.path.components().count()));
        let place = rivals.partition_point(|rival| rank(rival) > rank(&declaration));
        rivals.insert(place, declaration);
    }
}

impl Walk<'_> {
    /// Tells whether the budget allowed it.
    fn spend(&mut self, cost: Budget) -> Result<bool> {
        let steps = 16 * cost.min(self.budget);
        self.meter.spend(steps)?;
        self.index.steps += steps;
        match self.budget.checked_sub(cost) {
            Some(left) => self.budget = left,
            None => self.index.is_partial = true,
        }
        Ok(!self.index.is_partial)
    }

    fn folders(&mut self, root: &Path) -> Result<()> {
        let mut waiting = VecDeque::from([root.to_path_buf()]);
        while let Some(folder) = waiting.pop_front() {
            let mut entries = files::list_at_most(&folder, self.budget).unwrap_or_default();
            if !self.spend(OPENING + entries.len())? {
                break;
            }
            entries.sort_by_cached_key(Entry::name);
            for entry in entries {
                let name = entry.name();
                if name.as_encoded_bytes().starts_with(b".") || PASSED_OVER.iter().any(|other| name == *other) {
                    continue;
                }
                if entry.is_folder() {
                    waiting.push_back(entry.path());
                } else {
                    self.file(&entry.path())?;
                }
            }
        }
        Ok(())
    }

    /// The start of a file, as text. It is empty if the file cannot be read, or the budget has run out.
    fn head(&mut self, path: &Path, length: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        // Opening a named pipe would wait for ever.
        if !self.spend(OPENING)? || !files::is_file(path) {
            return Ok(bytes);
        }
        let affordable = (self.budget as u64 + 1) << 10;
        let Some(file) = File::open(path).ok().filter(|file| exposure::of(file).is_none()) else { return Ok(bytes) };
        let read = file.take(length.min(affordable)).read_to_end(&mut bytes);
        if read.is_err() || !self.spend(bytes.len() >> 10)? {
            return Ok(Vec::new());
        }
        Ok(lines::decode(bytes, self.charset))
    }

    fn file(&mut self, path: &Path) -> Result<()> {
        let Some(kind) = Kind::of_path(path) else { return Ok(()) };
        let path = path.strip_prefix(".").unwrap_or(path);
        let mut declared = None;
        if kind != Kind::M {
            let head = self.head(path, SHORT_HEAD)?;
            if kind == Kind::Archive || archive::has_heading(&head) {
                return self.archive(path, &head);
            }
            declared = file::declared_name(kind, &head, false);
            if declared.is_none() && kind == Kind::Class {
                declared = file::declared_name(kind, &self.head(path, LONG_HEAD)?, true);
            }
        }
        if self.index.is_partial {
            return Ok(());
        }
        let stem = file::routine_name(path);
        let last_part = |name: &str| name.rsplit(['.', '%']).next().unwrap_or_default().to_ascii_lowercase();
        let claim = match &declared {
            Some(name) if last_part(name) != last_part(&stem) => Claim::Declared,
            None if kind == Kind::Class => Claim::Guessed,
            _ => Claim::Named,
        };
        self.index.add(kind, declared.unwrap_or(stem), Declaration { path: path.into(), document: None, claim });
        Ok(())
    }

    fn archive(&mut self, path: &Path, head: &[u8]) -> Result<()> {
        let is_xml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
        if head.is_empty() || is_xml && !head.contains_str("<Export") {
            return Ok(());
        }
        let text = self.head(path, archive::LARGEST)?;
        if self.index.is_partial || is_xml && !archive::has_code(&text) {
            return Ok(());
        }
        match archive::unpack(&text) {
            Ok(documents) => {
                for document in documents {
                    let (kind, name) = (document.kind, document.name.clone());
                    let declaration =
                        Declaration { path: path.into(), document: Some(document), claim: Claim::Archived };
                    self.index.add(kind, name, declaration);
                }
            }
            Err(reason) if is_xml => self.index.flaws.push((path.into(), reason)),
            // Keys have the extension `.rsa` too.
            Err(_) => {}
        }
        Ok(())
    }
}
