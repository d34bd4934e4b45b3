//! Running code: the loop over instructions, their quick ways, the operators, and calls of builtins.
//!
//! It has no state of its own. The machine offers to run the frames that there are, and to compile a pattern.

mod functions;
mod instructions;
mod operations;
mod operators;
mod quick;
mod strings;
