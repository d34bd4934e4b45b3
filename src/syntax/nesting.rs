//! The fault of code that nests too deeply, which the lexer, the parser and the compiler all raise.

use crate::fault::{Code, Fault};

pub static NESTING: Code = Code::own("NESTING", "SYNTAX");

pub fn too_deep() -> Fault {
    NESTING.because("the code nests deeper than the limit of 256 levels")
}
