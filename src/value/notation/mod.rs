//! Values and names as ZWRITE and `$NAME` write them, and read back.

mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::{ParsedName, read_name, read_string_part, read_value};
pub use write::{write_subscripts, write_value};
