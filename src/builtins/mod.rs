//! The intrinsic functions: one table, and a file for each family.

mod cache;
mod call;
pub mod notation;
pub mod numbers;
pub mod objectscript;
pub mod strings;
pub mod system;
mod table;

pub use call::{Call, Context};
pub use table::{Builtin, Family, Implementation, Parameter, all, find, is_spelling};
