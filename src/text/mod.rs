//! Kernels over bytes that know nothing of the evaluator.

mod ascii;
pub mod characters;
pub mod classes;
pub mod encoding;
pub mod lines;
pub mod marks;
pub mod pattern;
pub mod regex;
#[cfg(test)]
pub mod samples;
pub mod search;
pub mod strip;
pub mod table;
pub mod translate;

pub use ascii::is_ascii;

/// How deep parentheses, blocks, patterns, regexes, macros and JSON may nest.
pub const MAX_NESTING: usize = 256;
