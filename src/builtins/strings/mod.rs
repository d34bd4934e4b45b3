//! Functions on strings.

pub mod bits;
pub mod bytes;
pub mod convert;
pub mod pieces;
pub mod regexes;
pub mod standard;
pub mod stripping;
