//! The common cases of instructions, which need only the slots and cannot fail.
//!
//! Each gives the result of the general way, or declines with `None`.

pub mod numbers;
pub mod strings;
