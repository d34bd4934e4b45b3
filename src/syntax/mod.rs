//! Text to syntax tree.

pub mod ast;
mod keyword;

pub use keyword::Keyword;
