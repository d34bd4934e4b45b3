//! Files of source: their kinds and their names.

use std::path::Path;
use std::sync::Arc;

use bstr::ByteSlice;

use super::class::Definition;
use super::preprocess::{Environment, Expansion, expand};
use super::source::Original;
use super::{Source, class, layout};
use crate::mode::Dialect;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Kind {
    M,
    /// ObjectScript that goes through the preprocessor.
    Routine,
    Include,
    Class,
    /// A `%RO` archive or a Studio XML export.
    Archive,
}

/// The extensions that are looked for, in order.
pub const EXTENSIONS: [(&str, Kind); 8] = [
    ("m", Kind::M),
    ("mac", Kind::Routine),
    ("int", Kind::Routine),
    ("inc", Kind::Include),
    ("cls", Kind::Class),
    ("ro", Kind::Archive),
    ("rsa", Kind::Archive),
    ("xml", Kind::Archive),
];

impl Kind {
    pub fn of_extension(extension: &[u8]) -> Option<Kind> {
        EXTENSIONS.iter().find(|known| extension.eq_ignore_ascii_case(known.0.as_bytes())).map(|known| known.1)
    }

    pub fn of_path(path: &Path) -> Option<Kind> {
        Kind::of_extension(path.extension()?.as_encoded_bytes())
    }

    pub fn of_dialect(dialect: Dialect) -> Kind {
        if dialect == Dialect::Gtm { Kind::M } else { Kind::Routine }
    }
}

/// A routine, an include file or a class, before it is preprocessed. Its text is in UTF-8 or bytes, with LF.
#[derive(Clone)]
pub struct Document {
    pub name: String,
    pub kind: Kind,
    pub text: Vec<u8>,
    /// The line of its file that it starts on, from 0.
    pub first_line: usize,
}

/// The name of the routine in a file: `_X.m` has `%X`.
pub fn routine_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.strip_prefix('_').map_or_else(|| stem.to_string(), |rest| format!("%{rest}"))
}

impl Document {
    pub fn new(name: String, kind: Kind, text: Vec<u8>) -> Document {
        Document { name, kind, text, first_line: 0 }
    }

    /// Of a routine.
    pub fn into_source(mut self, path: Option<&Path>, environment: &mut dyn Environment) -> Source {
        // The line stays, as a comment, so that offsets and line numbers are those of the file.
        if self.text.starts_with(b"#!") {
            self.text[..2].copy_from_slice(b" ;");
        }
        let path = path.map(Path::to_path_buf);
        if self.kind == Kind::M {
            return Source { name: self.name, path, first_line: self.first_line, text: self.text, ..Source::default() };
        }
        let mut lines: Vec<(u32, Vec<u8>)> = (0..).zip(self.text.lines().map(<[u8]>::to_vec)).collect();
        if let Some(name) = declared_name(self.kind, &self.text, true) {
            self.name = name;
            lines.remove(0);
        }
        Source { path, ..self.preprocessed(&lines, None, environment) }
    }

    /// Of a class, whose definition this text is. `lineage` is that class and its ancestors.
    pub fn into_class_source(
        self,
        path: Option<&Path>,
        definition: &Arc<Definition>,
        lineage: &[Arc<Definition>],
        environment: &mut dyn Environment,
    ) -> Source {
        let source = self.preprocessed(&class::translate(definition, lineage), Some(definition), environment);
        let (name, path) = (definition.name.clone(), path.map(Path::to_path_buf));
        Source { name, path, class: Some(definition.clone()), ..source }
    }

    fn preprocessed(
        self,
        lines: &[(u32, Vec<u8>)],
        class: Option<&Definition>,
        environment: &mut dyn Environment,
    ) -> Source {
        let mut problems = Vec::from_iter(class.and_then(|class| class.problem.clone()));
        let Expansion { text, origins: lines, imports } = expand(lines, class, environment, &mut problems);
        let original = Some(Original { text: self.text, lines, problems, line_starts: Default::default() });
        let (name, first_line) = (self.name, self.first_line);
        Source { name, first_line, dialect: Dialect::ObjectScript, text, original, imports, ..Source::default() }
    }
}

/// Whether what follows the word ROUTINE is a name and its attributes, and not the commands of a label.
fn is_header(rest: &[u8]) -> bool {
    let end = layout::name_end(rest, 0, true);
    end > 0 && matches!(rest[end..layout::line_end(rest, end)].trim_ascii(), [] | [b'[', ..])
}

/// The name in `Class Name` or `ROUTINE Name`. Unless the text `is_whole`, its last line may have been cut short.
pub fn declared_name(kind: Kind, text: &[u8], is_whole: bool) -> Option<String> {
    let text = if is_whole { text } else { &text[..text.rfind_byte(b'\n')?] };
    if kind == Kind::Class {
        return class::read_name(text);
    }
    let header = text.strip_prefix(b"ROUTINE ").filter(|rest| kind != Kind::M && is_header(rest))?;
    Some(header[..layout::name_end(header, 0, true)].to_str_lossy().into_owned())
}
