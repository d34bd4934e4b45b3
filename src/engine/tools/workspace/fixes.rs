//! The edits that hints suggest.

use std::ops::Range;

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};

use super::Workspace;
use super::text::is_in_name;
use crate::mode::Dialect;
use crate::syntax::{Keyword, hints};

/// Its title, and the parts of the line that it replaces.
type Fix = (String, Vec<(Range<usize>, String)>);

/// The name in the marked part that is nearest to the suggestion gives way to it.
fn respelling(line: &str, marked: Range<usize>, suggestion: &str, dialect: Dialect) -> Option<Fix> {
    let bare = suggestion.trim_start_matches(['$', '^']);
    let end =
        marked.end + line[marked.end..].find(|character| !is_in_name(character)).unwrap_or(line.len() - marked.end);
    let words = line[marked.start..end].split(|character| !is_in_name(character)).filter(|word| !word.is_empty());
    let word = words.min_by_key(|word| strsim::osa_distance(&word.to_uppercase(), &bare.to_uppercase()))?;
    let start = word.as_ptr().addr() - line.as_ptr().addr();
    let is_function = line[..start].ends_with('$') && !line[..start].ends_with("$$");
    let is_command = start == marked.start && Keyword::find(bare.as_bytes(), dialect).is_some();
    // A function or a command keeps the case that it was typed in.
    let new = if (is_function || is_command) && !word.contains(char::is_uppercase) {
        bare.to_lowercase()
    } else {
        bare.into()
    };
    Some((format!("Change to {new}"), vec![(start..start + word.len(), new)]))
}

/// After the command without arguments that is nearest before the fault.
fn second_blank(line: &str, offset: usize, dialect: Dialect) -> Option<Fix> {
    let words: Vec<&str> = line.split(' ').collect();
    let index = line[..offset].matches(' ').count();
    let lacking = (index.saturating_sub(2)..=index).find(|&index| {
        words
            .get(index..index + 2)
            .is_some_and(|pair| hints::lacks_blank(pair[0].as_bytes(), pair[1].as_bytes(), dialect))
    })?;
    let end = words[..=lacking].join(" ").len();
    Some(("Add the second blank".into(), vec![(end..end, " ".into())]))
}

fn without_blanks(line: &str, offset: usize) -> Fix {
    let is_part = |character: char| character == ' ' || hints::OPERATORS.contains(character);
    let start = line[..offset].trim_end_matches(is_part).len();
    let end = line.len() - line[offset..].trim_start_matches(is_part).len();
    ("Remove the blanks".into(), vec![(start..end, line[start..end].replace(' ', ""))])
}

fn plain_quotes(line: &str, offset: usize) -> Fix {
    let quotes = line[offset..].match_indices(|character| hints::TYPOGRAPHIC_QUOTES.contains(character));
    // Only this string's, since a later one may rightly hold such marks.
    let edits = quotes.take(2).map(|(start, quote)| (offset + start..offset + start + quote.len(), "\"".into()));
    ("Use plain quotes".into(), edits.collect())
}

fn fix(hint: &str, line: &str, marked: Range<usize>, dialect: Dialect) -> Option<Fix> {
    match hint {
        hints::TWO_BLANKS => second_blank(line, marked.start, dialect),
        hints::FIRST_COLUMN => Some(("Indent the command".into(), vec![(0..0, " ".into())])),
        hints::TYPOGRAPHIC => Some(plain_quotes(line, marked.start)),
        hints::BLANK_BY_OPERATOR => Some(without_blanks(line, marked.start)),
        hints::OPEN_COMMENT => {
            Some(("End the comment on this line".into(), vec![(line.len()..line.len(), " */".into())]))
        }
        _ => respelling(line, marked, hint.strip_prefix("did you mean ")?.strip_suffix('?')?, dialect),
    }
}

impl Workspace {
    pub fn fixes(&self, request: CodeActionParams) -> Option<Vec<CodeAction>> {
        let uri = request.text_document.uri;
        let file = self.file(&uri)?;
        let mut actions = Vec::new();
        for diagnostic in self.diagnostics(&uri)?.diagnostics {
            let number = diagnostic.range.start.line;
            let Some((_, hint)) = diagnostic.message.rsplit_once('\n') else { continue };
            if !(request.range.start.line..=request.range.end.line).contains(&number) {
                continue;
            }
            let line = file.text.line(number as usize);
            let [start, end] =
                [diagnostic.range.start, diagnostic.range.end].map(|end| file.text.offset(end) - line.start);
            let Some((title, parts)) = fix(hint, &file.text.as_str()[line.clone()], start..end, file.dialect()) else {
                continue;
            };
            let edit = |(part, new): (Range<usize>, String)| {
                TextEdit::new(file.text.range(&(line.start + part.start..line.start + part.end)), new)
            };
            actions.push(CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                edit: Some(WorkspaceEdit::new([(uri.clone(), parts.into_iter().map(edit).collect())].into())),
                is_preferred: Some(true),
                diagnostics: Some(vec![diagnostic]),
                ..CodeAction::default()
            });
        }
        Some(actions)
    }
}
