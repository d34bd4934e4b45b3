//! From code to the lines that a person wrote. They are counted from 1.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::compile::Code;
use crate::engine::{Engine, Result};
use crate::syntax::Source;
use crate::system::paths;
use crate::vm;

/// The file whose lines a source can be matched with. A class in XML has none, since its text is put together anew.
pub(super) fn file_of(source: &Source) -> Option<PathBuf> {
    let path = source.path.as_deref()?;
    if source.class.is_some() && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
        return None;
    }
    paths::canonical(path).ok()
}

/// The line of the file that a line of the parsed text was made from.
pub(super) fn file_line(source: &Source, line: usize) -> usize {
    let written = match &source.original {
        Some(original) => original.lines.get(line).copied().unwrap_or(0) as usize,
        None => line,
    };
    source.first_line + written + 1
}

pub(super) fn lines_of(code: &Code) -> impl Iterator<Item = usize> {
    code.lines.iter().filter_map(|line| code.line_begun_at(line.target)).map(|line| file_line(&code.source, line))
}

/// The lines of a file at which execution can arrive. Only its preprocessor's code is run.
pub fn executable_lines(engine: &mut Engine, path: &Path) -> Result<BTreeSet<usize>> {
    let mut lines = BTreeSet::new();
    for document in vm::read_documents(path, engine.machine.context.charset, engine.dialect())? {
        if vm::index::Family::of(document.kind) == vm::index::Family::Include {
            continue;
        }
        let code = engine.compile_document(document, Some(path));
        if file_of(&code.source).is_some() {
            lines.extend(lines_of(&code));
        }
    }
    Ok(lines)
}
