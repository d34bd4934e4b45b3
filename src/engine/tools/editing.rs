//! What an editor shows of a routine that is in no file.

use std::ops::Range;

use crate::engine::{Engine, Error, Place, Result};
use crate::mode::Dialect;
use crate::syntax::ast::Goal;
use crate::syntax::highlight::{self, Role};

/// [`Engine::check`] for what [`Engine::load`] takes.
pub fn check(engine: &mut Engine, name: &str, source: &[u8]) -> Result<Vec<Error>> {
    let document = engine.document(name, source)?;
    Ok(engine.check_document(document, None))
}

/// How many characters an error marks, from the column of its place on.
pub fn width(place: &Place) -> usize {
    place.width()
}

/// The parts of a routine that have a role, in order, by their offsets in bytes.
pub fn highlight(source: &[u8], dialect: Dialect) -> Vec<(Range<usize>, Role)> {
    highlight::highlight(source, dialect, Goal::Routine)
}
