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

use crate::repl::DIRECTIVES;

pub struct Helper<'a, 'engine> {
    engine: &'a RefCell<&'engine mut Engine>,
    topics: Vec<Topic>,
    is_coloured: bool,
}

impl<'a, 'engine> Helper<'a, 'engine> {
    pub fn new(engine: &'a RefCell<&'engine mut Engine>) -> Helper<'a, 'engine> {
        Helper { engine, topics: tools::reference(), is_coloured: crate::is_coloured(&std::io::stdout()) }
    }

    fn dialect(&self) -> mlite::Dialect {
        self.engine.borrow().dialect()
    }

    /// The names in the reference that start as `word` does, in its case.
    fn topics(&self, word: &str) -> Vec<String> {
        let (dialect, upper) = (self.dialect(), word.to_uppercase());
        let found = self
            .topics
            .iter()
            .filter(|topic| topic.name.starts_with(&upper) && topic.only.is_none_or(|only| only == dialect));
        let name = |topic: &Topic| {
            if word == upper && word.len() > 1 { topic.name.clone() } else { topic.name.to_lowercase() }
        };
        found
            .filter(|topic| topic.name.starts_with('$') == word.starts_with('$'))
            .map(|topic| name(topic) + &topic.signature[..topic.signature.len().min(1)])
            .collect()
    }

    /// Where the word at the end of `before` starts, and what it could become. `after` is the rest of the line.
    fn candidates(&self, before: &str, after: &str) -> (usize, Vec<String>) {
        let is_part = |mark: char| mark.is_ascii_alphanumeric() || mark == '%';
        let head = before.trim_end_matches(is_part);
        let (word, earlier) = (&before[head.len()..], head.trim_end_matches(|mark| is_part(mark) || mark == '^'));
        let command = earlier
            .trim_end()
            .rsplit(' ')
            .next()
            .unwrap_or_default()
            .split(':')
            .next()
            .unwrap_or_default()
            .to_lowercase();
        let is_entry = earlier.ends_with("$$")
            || earlier.ends_with(' ') && ["d", "do", "g", "goto", "j", "job"].contains(&&*command);
        let is_command = self.is_at_command(head);
        let (start, mut names) = match head.chars().last() {
            Some('$') if !is_entry => return (head.len() - 1, self.topics(&before[head.len() - 1..])),
            Some(':') if head.len() == 1 => (0, DIRECTIVES.map(|directive| directive.0.to_owned()).into()),
            Some('^') if is_entry => (head.len(), Prompt::new(&mut self.engine.borrow_mut()).routines()),
            Some('^') => (head.len() - 1, Prompt::new(&mut self.engine.borrow_mut()).variables("^")),
            _ if is_entry => {
                let routine =
                    after.strip_prefix('^').map(|rest| &rest[..rest.len() - rest.trim_start_matches(is_part).len()]);
                (head.len(), Prompt::new(&mut self.engine.borrow_mut()).labels(routine))
            }
            _ => (head.len(), Prompt::new(&mut self.engine.borrow_mut()).variables("")),
        };
        names.retain(|name| name.starts_with(&before[start..]) && (head.is_empty() || !is_command));
        names.extend(if is_command { self.topics(word) } else { Vec::new() });
        (start, names)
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
        let (mut open, mut is_quoted) = (Vec::new(), false);
        for (offset, mark) in line[..position].char_indices() {
            match (mark, is_quoted) {
                ('"', _) => is_quoted = !is_quoted,
                ('(', false) => open.push(&line[..offset]),
                (')', false) => drop(open.pop()),
                _ => {}
            }
        }
        let topic = open.into_iter().rev().find_map(|before| {
            let word = &before[before.rfind('$').filter(|&dollar| !before[..dollar].ends_with('$'))?..];
            self.topics.iter().find(|topic| !topic.signature.is_empty() && topic.answers_to(word, self.dialect()))
        })?;
        Some(Signature(format!("   {}{}", topic.name, topic.signature)))
    }
}

impl Highlighter for Helper<'_, '_> {
    fn highlight<'line>(&self, line: &'line str, _: usize) -> Cow<'line, str> {
        if !self.is_coloured || line.starts_with(':') {
            return line.into();
        }
        let (mut painted, mut done) = (String::new(), 0);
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
