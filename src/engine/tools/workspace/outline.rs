//! What is told of a whole file: its outline and its colours.

use lsp_types::{
    DocumentSymbol, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
    SymbolKind, Uri,
};

use super::Workspace;
use super::file::File;
use crate::syntax::highlight::Role;
use crate::syntax::survey::{Declaration, Sort};

/// Each role, its type of token, and its modifiers as bits.
const TOKENS: [(Role, SemanticTokenType, u32); 9] = [
    (Role::Command, SemanticTokenType::KEYWORD, 0),
    (Role::Comment, SemanticTokenType::COMMENT, 0),
    (Role::Function, SemanticTokenType::FUNCTION, 1),
    (Role::Global, SemanticTokenType::PROPERTY, 0),
    (Role::Label, SemanticTokenType::METHOD, 0),
    (Role::Macro, SemanticTokenType::MACRO, 0),
    (Role::Number, SemanticTokenType::NUMBER, 0),
    (Role::String, SemanticTokenType::STRING, 0),
    (Role::Variable, SemanticTokenType::VARIABLE, 0),
];

pub fn token_legend() -> SemanticTokensLegend {
    let token_types = TOKENS.into_iter().map(|(_, kind, _)| kind).collect();
    SemanticTokensLegend { token_types, token_modifiers: vec![SemanticTokenModifier::DEFAULT_LIBRARY] }
}

pub(super) fn symbol_kind(sort: Sort) -> SymbolKind {
    match sort {
        Sort::Routine => SymbolKind::MODULE,
        Sort::Class => SymbolKind::CLASS,
        Sort::Label => SymbolKind::FUNCTION,
        Sort::Method => SymbolKind::METHOD,
        Sort::Property => SymbolKind::PROPERTY,
        Sort::Macro | Sort::Parameter => SymbolKind::CONSTANT,
        Sort::Other => SymbolKind::STRUCT,
    }
}

#[expect(deprecated, reason = "the type has no constructor, and a field that is deprecated")]
fn symbol(file: &File, declaration: &Declaration, children: Vec<DocumentSymbol>) -> DocumentSymbol {
    DocumentSymbol {
        // An editor refuses an outline that has an empty name.
        name: if declaration.name.trim().is_empty() { "?".into() } else { declaration.name.clone() },
        detail: declaration.comment.lines().next().map(String::from),
        kind: symbol_kind(declaration.sort),
        tags: None,
        deprecated: None,
        range: file.text.range(&declaration.extent),
        selection_range: file.text.range(&declaration.place),
        children: Some(children),
    }
}

impl Workspace {
    pub fn outline(&self, uri: &Uri) -> Option<Vec<DocumentSymbol>> {
        let file = self.file(uri)?;
        let (unit, mut rest) = file.survey().declarations.split_first()?;
        let mut symbols = Vec::new();
        while let Some((outer, after)) = rest.split_first() {
            let count = after.iter().take_while(|inner| inner.extent.end <= outer.extent.end).count();
            let inner = after[..count].iter().map(|inner| symbol(&file, inner, Vec::new()));
            symbols.push(symbol(&file, outer, inner.collect()));
            rest = &after[count..];
        }
        Some(if unit.sort == Sort::Class { vec![symbol(&file, unit, symbols)] } else { symbols })
    }

    pub fn tokens(&self, uri: &Uri) -> Option<SemanticTokens> {
        let file = self.file(uri)?;
        let (mut data, mut last) = (Vec::new(), lsp_types::Position::default());
        for (place, role) in file.new_survey(true).roles? {
            let index = TOKENS.iter().position(|row| row.0 == role)?;
            // Not every editor takes a token of several lines.
            for line in file.text.line_of(place.start)..=file.text.line_of(place.end) {
                let line = file.text.line(line);
                let lsp_types::Range { start, end } =
                    file.text.range(&(place.start.max(line.start)..place.end.min(line.end)));
                if start < end {
                    data.push(SemanticToken {
                        delta_line: start.line - last.line,
                        delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                        length: end.character - start.character,
                        token_type: index as u32,
                        token_modifiers_bitset: TOKENS[index].2,
                    });
                    last = start;
                }
            }
        }
        Some(SemanticTokens { result_id: None, data })
    }
}
