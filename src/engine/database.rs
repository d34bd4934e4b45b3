//! Opening the database that a path or a URL names.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::fault::Result;
use crate::meter::Meter;
#[cfg(feature = "postgres")]
use crate::store::postgres;
use crate::store::{Globals, file};
use crate::system::paths;
use crate::vm::Machine;

struct Opened {
    globals: Globals,
    /// What scripts and people are shown.
    name: OsString,
    /// What a job is given.
    place: OsString,
    password: Option<String>,
}

/// The text of a place that is a URL.
pub fn url_in(place: &Path) -> Option<String> {
    let text = place.to_string_lossy();
    (text.starts_with("postgres://") || text.starts_with("postgresql://")).then(|| text.into())
}

fn open_file(path: &Path, is_read_only: bool, meter: &Meter) -> Result<Opened> {
    let backend = if is_read_only { file::open_read_only(path, meter)? } else { file::open(path, meter)? };
    let name = OsString::from(paths::absolute(path).unwrap_or_else(|_| path.into()));
    Ok(Opened { globals: Globals::new(backend), place: name.clone(), name, password: None })
}

#[cfg(feature = "postgres")]
fn open_url(url: &str, is_read_only: bool, meter: &Meter) -> Result<Opened> {
    let address = postgres::Address::parse(url)?;
    let (name, place, password) =
        (address.name().into(), address.url(false).into(), address.get("password").map(String::from));
    Ok(Opened { globals: Globals::new(postgres::open(address, is_read_only, meter)?), name, place, password })
}

#[cfg(not(feature = "postgres"))]
fn open_url(_: &str, _: bool, _: &Meter) -> Result<Opened> {
    Err(crate::fault::code::UNIMPLOP
        .because("this mlite was built without PostgreSQL")
        .with_hint("turn on the feature postgres"))
}

/// `program` is what JOB starts.
pub(super) fn attach(machine: &mut Machine, place: &Path, is_read_only: bool, program: Option<PathBuf>) -> Result<()> {
    let Opened { globals, name, place, password } = match url_in(place) {
        Some(url) => open_url(&url, is_read_only, &machine.context.meter)?,
        None => open_file(place, is_read_only, &machine.context.meter)?,
    };
    machine.context.host.job = globals.job();
    machine.globals = globals;
    machine.process.set_database(paths::to_bytes(name).into());
    if let Some(program) = program {
        let mut command = vec![program.into(), "--db".into(), place];
        if is_read_only {
            command.push("--read-only".into());
        }
        machine.process.set_job_command(command, password);
    }
    Ok(())
}
