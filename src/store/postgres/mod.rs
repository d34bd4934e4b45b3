//! Globals in PostgreSQL. docs/postgresql.md says what they promise, and how.
//!
//! From the top: `database` is the backend; `writer`, `claims` and `reader` do its work; `session` has what becomes of a
//! broken connection, `link` the thread that has the connection, and `connection` the SQL.

mod address;
mod ahead;
mod cache;
mod checks;
mod claims;
mod connection;
mod database;
mod defaults;
mod faults;
mod link;
mod opening;
mod reader;
mod reading;
mod session;
mod spans;
mod tls;
mod writer;

pub use address::Address;
pub use defaults::with_defaults;

use super::backend::Backend;
use crate::fault::Result;
use crate::meter::Meter;
use connection::Role;

/// The tables are made if need be, unless it is only to be read.
pub fn open(address: Address, is_read_only: bool, meter: &Meter) -> Result<Box<dyn Backend>> {
    let role = if is_read_only { Role::Reader } else { Role::Writer };
    Ok(Box::new(database::Database::open(address.into(), role, meter)?))
}
