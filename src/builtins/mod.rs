//! The intrinsic functions: one table, and a file for each family.

mod cache;
mod call;
pub mod clock;
mod intrinsic;
pub mod notation;
mod numbers;
pub mod objectscript;
pub mod special;
pub mod strings;
mod system;
mod table;

pub use call::{Call, Context, bad_argument};
pub use intrinsic::Intrinsic;
pub use table::{
    Builtin, Family, Function, Implementation, MAX_ARGUMENTS, Parameter, Setter, families, find, is_absent,
};
