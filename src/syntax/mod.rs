//! Text to syntax tree.

pub mod archive;
pub mod ast;
mod build;
pub mod class;
mod commands;
pub mod file;
mod form;
pub mod highlight;
pub mod hints;
mod keyword;
mod layout;
mod lexer;
mod lines;
mod mistakes;
mod nesting;
mod outline;
pub mod preprocess;
pub mod source;
#[cfg(feature = "cli")]
pub mod survey;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/m.rs"
);

pub use build::MACRO;
pub use keyword::{COMMANDS, Keyword, is_spelling};
pub use lines::parse;
pub use nesting::{NESTING, too_deep};
pub use outline::outline;
pub use source::Source;

/// How many characters of a name count.
pub const SIGNIFICANT: usize = 31;

/// The part of a name that counts.
#[inline]
pub fn significant(name: &[u8]) -> &[u8] {
    &name[..name.len().min(SIGNIFICANT)]
}

pub fn is_name(text: &[u8], allows_dots: bool) -> bool {
    !text.is_empty() && layout::name_end(text, 0, allows_dots) == text.len()
}

/// The value of a string literal, given with its quotes.
pub fn string_value(literal: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    let is_closed = literal.iter().filter(|&&byte| byte == b'"').count().is_multiple_of(2);
    match &literal[1..literal.len() - usize::from(is_closed)] {
        inside if inside.contains(&b'"') => bstr::ByteSlice::replace(inside, "\"\"", "\"").into(),
        inside => inside.into(),
    }
}
