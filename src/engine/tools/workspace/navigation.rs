//! Definitions, references, and the search for symbols.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use lsp_types::{Location, OneOf, ReferenceParams, TextDocumentPositionParams, WorkspaceSymbol};

use super::Workspace;
use super::catalogue::{Summary, Symbol};
use super::file::{File, uri_of};
use super::outline::symbol_kind;
use super::resolver::{Declared, Resolver};
use crate::syntax::survey::{Mention, Sort, Target};

const MOST_SYMBOLS: usize = 500;

/// The method that holds a place, or else the whole file: M's locals have no scope that the text shows.
pub(super) fn scope_of(file: &File, offset: usize) -> Range<usize> {
    let mut methods = file.survey().declarations.iter().filter(|declaration| declaration.sort == Sort::Method);
    methods.find(|method| method.extent.contains(&offset)).map_or(0..usize::MAX, |method| method.extent.clone())
}

fn uses_of_local(file: &File, local: &Mention) -> Vec<Location> {
    let scope = scope_of(file, local.place.start);
    let is_use = |other: &&Mention| {
        other.target == Target::Local && other.name == local.name && scope.contains(&other.place.start)
    };
    file.survey().mentions.iter().filter(is_use).filter_map(|other| file.location(&other.place)).collect()
}

/// How well a name answers a query that is in lower case; less is better.
fn rank(name: &str, query: &str) -> Option<u8> {
    let windows = || name.as_bytes().windows(query.len().max(1));
    match windows().position(|part| part.eq_ignore_ascii_case(query.as_bytes())) {
        _ if query.is_empty() => Some(2),
        Some(0) => Some(u8::from(name.len() > query.len())),
        Some(_) => Some(2),
        None => None,
    }
}

impl Workspace {
    /// Of every file, as it is in the editor if it is open.
    pub(super) fn each_summary(&self, mut visit: impl FnMut(&Path, &Summary)) {
        for (path, file) in &self.open {
            visit(path, &Summary::of(file));
        }
        for (path, summary) in self.summaries.iter().filter(|(path, _)| !self.open.contains_key(*path)) {
            visit(path, summary);
        }
    }

    fn symbol_location(&self, path: &Path, symbol: &Symbol) -> Option<Location> {
        let uri = self.open.get(path).and_then(|file| file.uri.clone()).or_else(|| uri_of(path))?;
        Some(Location::new(uri, symbol.range))
    }

    pub fn definition(&self, request: TextDocumentPositionParams) -> Option<Vec<Location>> {
        let file = self.file(&request.text_document.uri)?;
        let offset = file.text.offset(request.position);
        let mut all = Vec::new();
        match file.survey().mention_at(offset) {
            // The object's class is not known, so any may be meant.
            Some(Mention { name, target: Target::Member(None), .. }) => self.each_summary(|path, summary| {
                let members =
                    summary.symbols.iter().filter(|symbol| matches!(symbol.sort, Sort::Method | Sort::Property));
                all.extend(
                    members
                        .filter(|member| *member.name == **name)
                        .filter_map(|member| self.symbol_location(path, member)),
                );
            }),
            _ => {
                let declared = Resolver::new(self, &file)?.declared_at(&file, offset)?;
                all.push(declared.0.location(&declared.place)?);
            }
        }
        Some(all)
    }

    /// In the files whose summaries pass, the mentions that do.
    fn mentions(
        &self,
        may_have: impl Fn(&Path, &Summary) -> bool,
        mut is_wanted: impl FnMut(&Rc<File>, &Mention) -> bool,
    ) -> Vec<Location> {
        let mut all = Vec::new();
        self.each_summary(|path, summary| {
            let Some(file) = may_have(path, summary).then(|| self.file_at(path)).flatten() else { return };
            let wanted = file.survey().mentions.iter().filter(|mention| is_wanted(&file, mention));
            all.extend(wanted.filter_map(|mention| file.location(&mention.place)));
        });
        all
    }

    fn uses(&self, declared: &Declared, resolver: &mut Resolver) -> Vec<Location> {
        let unit = declared.0.survey().name();
        let may_have = |path: &Path, summary: &Summary| {
            let is_own = declared.0.path.as_deref() == Some(path);
            summary.may_mention(&declared.name) && (declared.sort != Sort::Label || is_own || summary.may_mention(unit))
        };
        self.mentions(may_have, |file, mention| {
            let may_be =
                mention.name == declared.name || declared.sort == Sort::Class && mention.target == Target::Class;
            may_be && resolver.resolve(file, mention).as_ref() == Some(declared)
        })
    }

    pub fn references(&self, request: ReferenceParams) -> Option<Vec<Location>> {
        let file = self.file(&request.text_document_position.text_document.uri)?;
        let offset = file.text.offset(request.text_document_position.position);
        match file.survey().mention_at(offset) {
            Some(local @ Mention { target: Target::Local, .. }) => return Some(uses_of_local(&file, local)),
            Some(Mention { name, target: Target::Global, .. }) => {
                let has = |_: &Path, summary: &Summary| summary.globals.iter().any(|global| **global == **name);
                return Some(self.mentions(has, |_, other| other.target == Target::Global && other.name == *name));
            }
            _ => {}
        }
        let mut resolver = Resolver::new(self, &file)?;
        let declared = resolver.declared_at(&file, offset)?;
        let mut all =
            Vec::from_iter(declared.0.location(&declared.place).filter(|_| request.context.include_declaration));
        all.extend(self.uses(&declared, &mut resolver));
        Some(all)
    }

    /// The query is part of a name, in any case, or `label^routine`.
    pub fn symbols(&self, query: &str) -> Vec<WorkspaceSymbol> {
        let query = query.to_ascii_lowercase();
        let (name, unit) = query.split_once('^').unwrap_or((&query, ""));
        let mut ranked: [Vec<WorkspaceSymbol>; 3] = Default::default();
        self.each_summary(|path, summary| {
            let container = &summary.symbols[0].name;
            let Some(unit_rank) = rank(container, unit) else { return };
            for (index, symbol) in summary.symbols.iter().enumerate() {
                let Some(rank) = rank(&symbol.name, name) else { continue };
                let list = &mut ranked[if unit.is_empty() { rank } else { rank.max(unit_rank) } as usize];
                if list.len() < MOST_SYMBOLS
                    && let Some(location) = self.symbol_location(path, symbol)
                {
                    list.push(WorkspaceSymbol {
                        name: if symbol.sort == Sort::Label {
                            format!("{}^{container}", symbol.name)
                        } else {
                            symbol.name.to_string()
                        },
                        kind: symbol_kind(symbol.sort),
                        tags: None,
                        container_name: (index > 0).then(|| container.to_string()),
                        location: OneOf::Left(location),
                        data: None,
                    });
                }
            }
        });
        ranked.into_iter().flatten().take(MOST_SYMBOLS).collect()
    }
}
