//! Text that is parsed once and run many times.

use std::sync::Arc;

use super::{Error, Result};
use crate::compile::{self, Fragment, Options, Symbols};
use crate::mode::Dialect;
use crate::syntax::ast::Tree;
use crate::syntax::{self, Source};

/// An expression or commands from [`crate::Engine::compile`]. It is cheap to clone, and engines on any threads may share it.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) source: Arc<Source>,
    pub(super) tree: Arc<Tree>,
    pub(super) fragment: Fragment,
}

impl Program {
    pub(super) fn new(text: &[u8], dialect: Dialect, options: Options) -> Result<Program> {
        Program::of_kind(text, Fragment::Value, dialect, options).or_else(|as_expression| {
            Program::of_kind(text, Fragment::Commands, dialect, options)
                .map_err(|as_commands| further(as_expression, as_commands))
        })
    }

    pub(super) fn of_kind(text: &[u8], fragment: Fragment, dialect: Dialect, options: Options) -> Result<Program> {
        let (source, tree) = (
            Arc::new(Source::new(String::new(), dialect, text.to_vec())),
            syntax::parse(text, dialect, fragment.goal()),
        );
        let code = compile::compile(&source, &tree, Some(fragment), options, &mut Symbols::default());
        Error::all_in(&code)
            .into_iter()
            .find(|error| !error.is_warning())
            .map_or(Ok(Program { source, tree: Arc::new(tree), fragment }), Err)
    }
}

/// Of two readings that fail, the one that got further is likelier to be what was meant.
pub(super) fn further(as_expression: Error, as_commands: Error) -> Error {
    let reach = |error: &Error| error.place().map(|place| (place.line(), place.column()));
    let is_word_and_more = as_commands.code() == "INVCMD" && as_expression.code() == "INDEXTRACHARS";
    if reach(&as_commands) >= reach(&as_expression) || is_word_and_more { as_commands } else { as_expression }
}
