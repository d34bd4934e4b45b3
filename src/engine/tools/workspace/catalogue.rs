//! What is kept of each file in the workspace, and the work of finding it out, which is done on another thread.

use std::path::PathBuf;
use std::sync::Arc;

use super::file::{File, settled};
use crate::meter::Meter;
use crate::mode::Charset;
use crate::syntax::survey::{Sort, Target};
use crate::vm::index::{self, Family, Index};

/// How many files are reported at once.
const BATCH: usize = 256;

pub(super) struct Symbol {
    pub name: Box<str>,
    pub sort: Sort,
    pub range: lsp_types::Range,
}

pub struct Summary {
    /// The routine or class itself first.
    pub(super) symbols: Vec<Symbol>,
    /// Of the names that it mentions, sorted. They tell which files a search need read.
    hashes: Vec<u32>,
    /// The globals that it mentions.
    pub(super) globals: Vec<Box<str>>,
}

fn hash(name: &str) -> u32 {
    // A class is mentioned with its package or without.
    let last = name.rsplit('.').next().unwrap_or(name).trim_start_matches('%');
    twox_hash::XxHash3_64::oneshot(last.to_ascii_lowercase().as_bytes()) as u32
}

impl Summary {
    pub(super) fn of(file: &File) -> Summary {
        let mut summary = Summary { symbols: Vec::new(), hashes: Vec::new(), globals: Vec::new() };
        for declaration in &file.survey().declarations {
            let range = file.text.range(&declaration.place);
            summary.symbols.push(Symbol { name: declaration.name.as_str().into(), sort: declaration.sort, range });
        }
        for mention in &file.survey().mentions {
            if mention.target == Target::Global {
                summary.globals.push(mention.name.as_str().into());
            }
            if !matches!(mention.target, Target::Local | Target::Command | Target::Function | Target::Special) {
                summary.hashes.push(hash(&mention.name));
            }
        }
        summary.hashes.sort_unstable();
        summary.hashes.dedup();
        summary.hashes.shrink_to_fit();
        summary.globals.sort_unstable();
        summary.globals.dedup();
        summary.globals.shrink_to_fit();
        summary
    }

    pub(super) fn may_mention(&self, name: &str) -> bool {
        self.hashes.binary_search(&hash(name)).is_ok()
    }
}

/// Which file has each routine and class.
pub struct Names(pub(super) Vec<Arc<Index>>);

pub enum Finding {
    Names(Names),
    /// Files that have been read; how many have in all; and of how many.
    Files(Vec<(PathBuf, Summary)>, usize, usize),
    End,
}

/// A look through the workspace's folders.
pub struct Search {
    pub(super) roots: Vec<PathBuf>,
    /// The files that need not be read again.
    pub(super) known: foldhash::HashSet<PathBuf>,
}

impl Search {
    /// No code is run.
    pub fn run(self, report: impl Fn(Finding)) {
        let (mut indexes, mut paths) = (Vec::new(), Vec::new());
        for root in &self.roots {
            let index = Index::build(root, index::AMPLE, Charset::Utf8, &Meter::default());
            indexes.push(Arc::new(index.unwrap_or_else(|_| Index::empty(root))));
        }
        report(Finding::Names(Names(indexes.clone())));
        for index in &indexes {
            let all =
                [Family::Class, Family::Include, Family::Routine].into_iter().flat_map(|family| index.all(family));
            paths.extend(all.flat_map(|(_, declarations)| declarations).map(|declaration| &declaration.path));
        }
        paths.retain(|path| !self.known.contains(*path));
        for (number, batch) in paths.chunks(BATCH).enumerate() {
            let mut summaries = Vec::new();
            for path in batch {
                // One file must not cost the whole workspace its index.
                if let Ok(Some(summary)) = std::panic::catch_unwind(|| File::read(path).map(|file| Summary::of(&file)))
                {
                    summaries.push((settled(path), summary));
                }
            }
            report(Finding::Files(summaries, number * BATCH + batch.len(), paths.len()));
        }
        report(Finding::End);
    }
}
