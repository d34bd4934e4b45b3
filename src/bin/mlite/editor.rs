//! The line editor's help: completion, hints, colours, and knowing when an entry goes on.

use std::borrow::Cow;
use std::cell::RefCell;

use mlite::Engine;
use mlite::tools::{self, Prompt, Role, Topic};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Result};

use crate::colour;
use crate::directives::DIRECTIVES;

fn is_part_of_name(mark: char) -> bool {
    mark.is_ascii_alphanumeric() || mark == '%'
}

/// Whether a label or a routine's name comes after `head`.
fn is_at_entry(head: &str) -> bool {
    let earlier = head.trim_end_matches(|mark| is_part_of_name(mark) || mark == '^');
    if !earlier.ends_with(' ') {
        return earlier.ends_with("$$");
    }
    let last_word = earlier.trim_end().rsplit(' ').next().unwrap_or_default();
    let (command, _condition) = last_word.split_once(':').unwrap_or((last_word, ""));
    ["d", "do", "g", "goto", "j", "job"].contains(&&*command.to_lowercase())
}

/// The routine's name in a text that starts with `^name`.
fn routine_at(text: &str) -> Option<&str> {
    text.strip_prefix('^')?.split(|mark| !is_part_of_name(mark)).next()
}

pub struct Helper<'a, 'engine> {
    engine: &'a RefCell<&'engine mut Engine>,
    topics: Vec<Topic>,
    is_coloured: bool,
}

impl<'a, 'engine> Helper<'a, 'engine> {
    pub fn new(engine: &'a RefCell<&'engine mut Engine>) -> Helper<'a, 'engine> {
        Helper { engine, topics: tools::reference(), is_coloured: colour::suits_output() }
    }

    fn dialect(&self) -> mlite::Dialect {
        self.engine.borrow().dialect()
    }

    /// The names in the reference that start as `word` does, in its case.
    fn topics(&self, word: &str) -> Vec<String> {
        let dialect = self.dialect();
        let upper = word.to_uppercase();
        let is_upper = word == upper && word.len() > 1;
        let mut names = Vec::new();
        for topic in &self.topics {
            let fits = topic.name.starts_with(&upper) && topic.name.starts_with('$') == word.starts_with('$');
            if !fits || topic.only.is_some_and(|only| only != dialect) {
                continue;
            }
            let mut name = if is_upper { topic.name.clone() } else { topic.name.to_lowercase() };
            if let Some(parenthesis) = topic.signature.chars().next() {
                name.push(parenthesis);
            }
            names.push(name);
        }
        names
    }

    /// Where the word at the end of `before` starts, and what it could become. `after` is the rest of the line.
    fn candidates(&self, before: &str, after: &str) -> (usize, Vec<String>) {
        let head = before.trim_end_matches(is_part_of_name);
        let word = &before[head.len()..];
        let is_entry = is_at_entry(head);
        let is_command = self.is_at_command(head);
        let (start, mut names) = match head.chars().last() {
            Some('$') if !is_entry => return (head.len() - 1, self.topics(&before[head.len() - 1..])),
            Some(':') if head.len() == 1 => (0, DIRECTIVES.map(|directive| directive.0.to_owned()).into()),
            Some('^') if is_entry => (head.len(), Prompt::new(&mut self.engine.borrow_mut()).routines()),
            Some('^') => (head.len() - 1, Prompt::new(&mut self.engine.borrow_mut()).variables("^")),
            _ if is_entry => (head.len(), Prompt::new(&mut self.engine.borrow_mut()).labels(routine_at(after))),
            _ => (head.len(), Prompt::new(&mut self.engine.borrow_mut()).variables("")),
        };
        names.retain(|name| name.starts_with(&before[start..]));
        if is_command {
            // Only at the start of a line may an expression stand in a command's place.
            if !head.is_empty() {
                names.clear();
            }
            names.extend(self.topics(word));
        }
        (start, names)
    }

    /// The builtin function whose name is at the end of `text`.
    fn function_ending(&self, text: &str) -> Option<&Topic> {
        let (before, word) = text.split_at(text.rfind('$')?);
        if before.ends_with('$') {
            return None;
        }
        self.topics.iter().find(|topic| !topic.signature.is_empty() && topic.answers_to(word, self.dialect()))
    }

    /// Whether a command word would be taken for one after `head`.
    fn is_at_command(&self, head: &str) -> bool {
        let parts = tools::highlight(format!("{head}quit"), self.dialect());
        parts.last().is_some_and(|(place, role)| place.start == head.len() && *role == Role::Command)
    }
}

impl rustyline::Helper for Helper<'_, '_> {}

impl Completer for Helper<'_, '_> {
    type Candidate = String;

    fn complete(&self, line: &str, position: usize, _: &Context<'_>) -> Result<(usize, Vec<String>)> {
        if line.starts_with(":load ") {
            let (start, files) = FilenameCompleter::new().complete_path(line, position)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        let (start, mut names) = self.candidates(&line[..position], &line[position..]);
        names.sort();
        names.dedup();
        Ok((start, names))
    }
}

/// Shown after the line, and never inserted.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper<'_, '_> {
    type Hint = Signature;

    fn hint(&self, line: &str, position: usize, _: &Context<'_>) -> Option<Signature> {
        // The text before each parenthesis that is still open.
        let mut open = Vec::new();
        let mut is_quoted = false;
        for (offset, mark) in line[..position].char_indices() {
            match mark {
                '"' => is_quoted = !is_quoted,
                '(' if !is_quoted => open.push(&line[..offset]),
                ')' if !is_quoted => _ = open.pop(),
                _ => {}
            }
        }
        let topic = open.into_iter().rev().find_map(|before| self.function_ending(before))?;
        Some(Signature(format!("   {}{}", topic.name, topic.signature)))
    }
}

impl Highlighter for Helper<'_, '_> {
    fn highlight<'line>(&self, line: &'line str, _: usize) -> Cow<'line, str> {
        if !self.is_coloured || line.starts_with(':') {
            return line.into();
        }
        let mut painted = String::new();
        let mut done = 0;
        for (place, role) in tools::highlight(line, self.dialect()) {
            let style = match role {
                Role::Command => "1;34",
                Role::Comment => "2",
                Role::Function => "35",
                Role::Global | Role::Label => "33",
                Role::Number => "36",
                Role::String => "32",
                _ => continue,
            };
            let (Some(plain), Some(part)) = (line.get(done..place.start), line.get(place.clone())) else { continue };
            painted += &format!("{plain}\x1b[{style}m{part}\x1b[0m");
            done = place.end;
        }
        (painted + &line[done..]).into()
    }

    fn highlight_hint<'hint>(&self, hint: &'hint str) -> Cow<'hint, str> {
        if self.is_coloured { format!("\x1b[2m{hint}\x1b[0m").into() } else { hint.into() }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_coloured && kind != CmdKind::MoveCursor
    }
}

impl Validator for Helper<'_, '_> {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        Ok(if tools::is_incomplete(context.input(), self.dialect()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}
