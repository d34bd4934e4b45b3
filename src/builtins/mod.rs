//! The intrinsic functions: one table, and a file for each family.

mod cache;
mod call;
pub mod clock;
mod holders;
mod intrinsic;
pub mod notation;
mod numbers;
pub mod objectscript;
pub mod positions;
mod row;
pub mod special;
pub mod strings;
mod system;
mod table;

pub use call::{Call, Context, bad_argument};
pub use row::{Builtin, Family, Function, Implementation, Intrinsic, MAX_ARGUMENTS, Parameter, Setter};
pub use table::{families, find, is_absent};
