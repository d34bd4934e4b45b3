//! M (MUMPS) and ObjectScript as a library.
#![allow(dead_code, unused_imports)]

mod builtins;
mod compile;
mod device;
mod fault;
mod meter;
mod mode;
mod store;
mod syntax;
mod text;
mod value;

pub use mode::{Charset, Dialect};
