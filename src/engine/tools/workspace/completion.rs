//! What can stand where a person is typing.

use std::collections::BTreeMap;
use std::rc::Rc;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionTextEdit, Documentation, TextDocumentPositionParams,
    TextEdit,
};

use super::super::reference;
use super::Workspace;
use super::catalogue::Summary;
use super::descriptions::{Description, markdown};
use super::file::File;
use super::navigation::scope_of;
use super::resolver::{Resolver, declared_in};
use super::text::is_in_name;
use super::typing::{mended, opened_at};
use crate::mode::Dialect;
use crate::syntax::file::Kind;
use crate::syntax::survey::{Mention, Sort, Target};
use crate::vm::built_in_names;
use crate::vm::index::Family;

/// With more, the editor is told to ask again at the next key.
const MOST: usize = 300;
/// It stands for the word that is being typed.
const PLACEHOLDER: &str = "zzzz";

struct Offers {
    /// What has been typed of the word.
    typed: String,
    range: lsp_types::Range,
    items: BTreeMap<String, CompletionItem>,
    is_incomplete: bool,
}

impl Offers {
    fn add(&mut self, name: &str, kind: CompletionItemKind, describe: impl FnOnce() -> Option<Description>) {
        let fits = name.get(..self.typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(&self.typed));
        if !fits || name == PLACEHOLDER || self.items.contains_key(name) {
            return;
        }
        if self.items.len() == MOST {
            self.is_incomplete = true;
            return;
        }
        let (detail, text) = describe().map(|description| (description.signature, description.text)).unzip();
        let item = CompletionItem {
            label: name.into(),
            kind: Some(kind),
            detail,
            documentation: text
                .filter(|text| !text.is_empty())
                .map(|text| Documentation::MarkupContent(markdown(text))),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(self.range, name.into()))),
            ..CompletionItem::default()
        };
        self.items.insert(name.into(), item);
    }

    fn add_declared(&mut self, files: &[Rc<File>], sorts: &[Sort]) {
        for declared in files.iter().flat_map(declared_in).filter(|declared| sorts.contains(&declared.sort)) {
            let kind = match declared.sort {
                Sort::Label => CompletionItemKind::FUNCTION,
                Sort::Method => CompletionItemKind::METHOD,
                Sort::Property => CompletionItemKind::PROPERTY,
                _ => CompletionItemKind::CONSTANT,
            };
            self.add(&declared.name, kind, || Some(Description::of_declaration(&declared)));
        }
    }

    /// Commands, or else functions and special variables, in the case that has been typed.
    fn add_builtins(&mut self, dialect: Dialect, are_commands: bool) {
        let is_upper = self.typed.contains(char::is_uppercase);
        for topic in reference() {
            if topic.name.starts_with('$') == are_commands || topic.only.is_some_and(|only| only != dialect) {
                continue;
            }
            let kind = match topic.signature {
                _ if are_commands => CompletionItemKind::KEYWORD,
                "" => CompletionItemKind::VARIABLE,
                _ => CompletionItemKind::FUNCTION,
            };
            let name = if is_upper { topic.name.clone() } else { topic.name.to_lowercase() };
            self.add(&name, kind, || Some(Description::of_topic(&topic)));
        }
    }

    fn add_locals(&mut self, file: &File, offset: usize) {
        let scope = scope_of(file, offset);
        for mention in &file.survey().mentions {
            if mention.target == Target::Local && scope.contains(&mention.place.start) {
                self.add(&mention.name, CompletionItemKind::VARIABLE, || None);
            }
        }
        for method in file.survey().declarations.iter().filter(|method| method.extent == scope) {
            for formal in &method.formals {
                let mut words = formal.split([' ', '=', '.', '&', '*']).filter(|word| !word.is_empty());
                let is_passing = |word: &&str| ["byref", "output", "byval"].contains(&&*word.to_lowercase());
                self.add(
                    words.find(|word| !is_passing(word)).unwrap_or_default(),
                    CompletionItemKind::VARIABLE,
                    || None,
                );
            }
        }
    }
}

fn word_start(text: &str, offset: usize) -> usize {
    text[..offset].trim_end_matches(is_in_name).len()
}

impl Workspace {
    fn add_units(&self, offers: &mut Offers, family: Family) {
        let (kind, extensions) = match family {
            Family::Class => (CompletionItemKind::CLASS, &["cls"][..]),
            Family::Include => (CompletionItemKind::FILE, &["inc"][..]),
            Family::Routine => (CompletionItemKind::MODULE, &["m", "mac"][..]),
        };
        for file in self.open.values().filter(|file| file.kind != Kind::Archive && Family::of(file.kind) == family) {
            offers.add(&file.declared_name(), kind, || None);
        }
        for (name, _) in self.indexes.iter().flat_map(|index| index.all(family)) {
            offers.add(name, kind, || None);
        }
        for name in extensions.iter().flat_map(|extension| built_in_names(extension)) {
            let short = name.strip_prefix("%Library.").filter(|_| !offers.typed.contains('.'));
            offers.add(&short.map_or(name.into(), |short| format!("%{short}")), kind, || None);
        }
    }

    fn add_for(&self, offers: &mut Offers, file: &Rc<File>, mention: &Mention) -> Option<()> {
        let mut resolver = Resolver::new(self, file)?;
        match &mention.target {
            Target::Routine => self.add_units(offers, Family::Routine),
            Target::Include => self.add_units(offers, Family::Include),
            Target::Class => self.add_units(offers, Family::Class),
            Target::Label(None) => offers.add_declared(std::slice::from_ref(file), &[Sort::Label]),
            Target::Label(Some(name)) => offers.add_declared(&[resolver.unit(Family::Routine, name)?], &[Sort::Label]),
            Target::Member(owner) => {
                offers.add_declared(&resolver.owner(file, owner.as_ref()?)?, &[Sort::Method, Sort::Property])
            }
            Target::Parameter(owner) => {
                offers.add_declared(&resolver.owner(file, owner.as_ref()?)?, &[Sort::Parameter])
            }
            Target::Macro => offers.add_declared(&resolver.macro_files(file), &[Sort::Macro]),
            Target::Function | Target::Special => offers.add_builtins(file.dialect(), false),
            Target::Command => offers.add_builtins(file.dialect(), true),
            Target::Local => offers.add_locals(file, mention.place.start),
            Target::Global => {
                // The half-typed name is a placeholder here, and so is not offered.
                let own = Summary::of(file);
                for global in self.summaries.values().chain([&own]).flat_map(|summary| &summary.globals) {
                    offers.add(global, CompletionItemKind::FIELD, || None);
                }
            }
            Target::Inherited => {}
        }
        Some(())
    }

    pub fn completions(&self, request: TextDocumentPositionParams) -> Option<CompletionList> {
        let file = self.file(&request.text_document.uri).filter(|file| !file.is_too_large())?;
        let (text, offset) = (file.text.as_str(), file.text.offset(request.position));
        if opened_at(&file, offset)?.is_in_string {
            return None;
        }
        let mut start = word_start(text, offset);
        let end = text.len() - text[offset..].trim_start_matches(char::is_alphanumeric).len();
        // No name is a command, so where that one means nothing a command is tried.
        let as_command =
            || mended(&file, start..end, "quit", start).filter(|_| text[..start].ends_with([' ', '\t', '.', '{', '}']));
        let (guess, index) = mended(&file, start..end, PLACEHOLDER, start).or_else(as_command)?;
        let mention = &guess.survey().mentions[index];
        start = mention.place.start.min(start);
        let (typed, range) = (text[start..offset].into(), file.text.range(&(start..offset)));
        let mut offers = Offers { typed, range, items: BTreeMap::new(), is_incomplete: false };
        self.add_for(&mut offers, &guess, mention)?;
        Some(CompletionList { is_incomplete: offers.is_incomplete, items: offers.items.into_values().collect() })
    }
}
