//! M (MUMPS) and ObjectScript as a library, with no server and no set-up.
//!
//! ```
//! let mut m = mlite::Engine::new();
//! m.set("name", "  Jane ")?;
//! m.register("twice", |n: i64| n * 2);
//! assert_eq!(m.eval(r#"$ZSTRIP(name,"<>W")_$&twice(21)"#)?, "Jane42");
//!
//! let rule = m.compile("dose*weight>limit")?;
//! m.exec("set dose=1.5,weight=80,limit=100")?;
//! assert!(m.run(&rule)?.to::<bool>()?);
//! # Ok::<(), mlite::Error>(())
//! ```
//!
//! An [`Engine`] can reach no file, process or environment variable until its [`Builder`] grants that.

#![cfg_attr(not(test), deny(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types))]

mod builtins;
mod compile;
mod device;
mod engine;
mod fault;
mod meter;
mod mode;
mod stack;
mod store;
mod syntax;
mod system;
mod text;
mod value;
mod vm;

#[doc(hidden)]
pub use engine::tools;
pub use engine::{
    Argument, Builder, Context, Cursor, Engine, Entries, Entry, Error, ErrorKind, FromValue, HostFunction, Interrupt,
    IntoValue, Limits, Lock, Object, Permission, Place, Program, Result, Store, Value, Variable,
};
pub use mode::{Charset, Dialect};

/// Makes tests of the Rust in the manual.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/embedding.md"))]
struct Manual;
