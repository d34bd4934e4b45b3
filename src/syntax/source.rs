//! A text to be run, and where it came from.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::ast::Span;
use super::class::{Definition, Problem};
use crate::mode::Dialect;

#[derive(Debug, Default)]
pub struct Source {
    /// The routine's or class's name; empty for code that is neither.
    pub name: String,
    pub path: Option<PathBuf>,
    /// The line of its file that it starts on, from 0: an archive has many routines.
    pub first_line: usize,
    pub dialect: Dialect,
    /// What is parsed. Its lines end in LF.
    pub text: Vec<u8>,
    /// What the person wrote, if the text was made from it.
    pub original: Option<Original>,
    /// The class whose code this is.
    pub class: Option<Arc<Definition>>,
    /// The packages that `#import` has named.
    pub imports: Vec<String>,
    pub(super) line_starts: OnceLock<Vec<u32>>,
}

#[derive(Debug)]
pub struct Original {
    pub text: Vec<u8>,
    /// For each line of the parsed text, the line here that it was made from.
    pub lines: Vec<u32>,
    /// What went wrong in the making, with its line here and whether it is only a warning.
    pub problems: Vec<Problem>,
    pub(super) line_starts: OnceLock<Vec<u32>>,
}

/// A place as the person sees it in the file.
pub struct Location<'a> {
    /// From 0.
    pub line: usize,
    pub text: &'a [u8],
    /// The bytes of the line to mark.
    pub marked: std::ops::Range<usize>,
}

fn line_starts(text: &[u8]) -> Vec<u32> {
    let after_breaks = memchr::memchr_iter(b'\n', text).map(|offset| offset + 1);
    std::iter::once(0).chain(after_breaks).filter(|&start| start < text.len()).map(|start| start as u32).collect()
}

impl Source {
    pub fn new(name: String, dialect: Dialect, text: Vec<u8>) -> Source {
        Source { name, dialect, text, ..Source::default() }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| line_starts(&self.text))
    }

    /// The line that holds `offset`, from 0.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset).saturating_sub(1)
    }

    pub fn line_start(&self, index: usize) -> Option<u32> {
        self.line_starts().get(index).copied()
    }

    pub fn line(&self, index: usize) -> Option<&[u8]> {
        let start = self.line_start(index)? as usize;
        let end = match self.line_start(index + 1) {
            Some(next) => next as usize - 1,
            None => super::layout::line_end(&self.text, start),
        };
        Some(&self.text[start..end])
    }

    pub fn locate(&self, span: Span) -> Location<'_> {
        let line = self.line_of(span.start);
        let (text, start) = (self.line(line).unwrap_or_default(), self.line_start(line).unwrap_or(0));
        let [from, to] = [span.start, span.end].map(|offset| (offset.saturating_sub(start) as usize).min(text.len()));
        let Some(original) = &self.original else { return Location { line, text, marked: from..to } };
        let whole = original.locate(original.lines.get(line).copied().unwrap_or(0));
        // The columns hold only as far as the line is as it was written.
        if whole.text.get(..to) == Some(&text[..to]) { Location { marked: from..to, ..whole } } else { whole }
    }
}

impl Original {
    /// A whole line, without its indentation.
    pub fn locate(&self, line: u32) -> Location<'_> {
        let start = self.line_starts.get_or_init(|| line_starts(&self.text)).get(line as usize);
        let start = start.map_or(self.text.len(), |&start| start as usize);
        let text = &self.text[start..super::layout::line_end(&self.text, start)];
        Location { line: line as usize, text, marked: text.len() - text.trim_ascii_start().len()..text.len() }
    }
}
