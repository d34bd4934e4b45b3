//! `%Core.File`: files and folders by name. What the system refuses gives the negative of its error's number.

use std::io;
use std::path::Path;

use super::opening::{self, EMPTYING, error_number, path_of};
use crate::builtins::Call;
use crate::builtins::objectscript::classes::instance::NativeRow;
use crate::builtins::objectscript::illegal;
use crate::device::paths::fits;
use crate::fault::Result;
use crate::system::files::{self, File, Kind};
use crate::system::{clock, environment, paths};
use crate::value::{Node, Value, note_allocation};

const CLASS: &str = "%Core.File";

pub const NATIVES: &[NativeRow] = &[
    (CLASS, "TemporaryDirectory", temporary_folder),
    (CLASS, "Canonical", |call| {
        Ok(paths::canonical(&path_of(call, 0)?).map(paths::to_bytes).unwrap_or_default().into())
    }),
    (CLASS, "Fact", fact),
    (CLASS, "List", list),
    (CLASS, "Fits", matches),
    (CLASS, "CreateDirectory", |call| change(call, files::create_folder)),
    (CLASS, "CreateDirectories", |call| change(call, create_folders)),
    (CLASS, "CreateTemporary", create_temporary),
    (CLASS, "Remove", |call| change(call, files::remove)),
    (CLASS, "RemoveDirectory", |call| change(call, files::remove_folder)),
    (CLASS, "RemoveTree", |call| change(call, files::remove_tree)),
    (CLASS, "Truncate", |call| change(call, |path| File::open_at_once(path, EMPTYING).map(drop))),
    (CLASS, "Copy", copy),
    (CLASS, "Rename", rename),
    (CLASS, "SetAttributes", set_attributes),
    (CLASS, "SetModified", set_modified),
];

fn reported(outcome: io::Result<Value>) -> Result<Value> {
    Ok(outcome.unwrap_or_else(|error| Value::integer(-error_number(&error))))
}

fn change(call: &Call, action: impl FnOnce(&Path) -> io::Result<()>) -> Result<Value> {
    reported(action(&path_of(call, 0)?).map(|()| Value::integer(0)))
}

/// The standard library would take an empty name for a folder that is there.
fn create_folders(folder: &Path) -> io::Result<()> {
    if folder.as_os_str().is_empty() { files::create_folder(folder) } else { files::create_folders(folder) }
}

fn temporary_folder(call: &mut Call) -> Result<Value> {
    call.context.host.require_files()?;
    Ok(paths::to_bytes(environment::temporary_folder().join("")).into())
}

/// `$HOROLOG`, to the millisecond.
fn horolog(microseconds: i64, is_utc: bool) -> Value {
    const DAYS_BEFORE_1970: i64 = 47_117;
    let (second, millisecond) = (microseconds.div_euclid(1_000_000), microseconds.rem_euclid(1_000_000) / 1000);
    let second = second + if is_utc { 0 } else { clock::offset_at(second) };
    let text =
        format!("{},{}.{millisecond:03}", second.div_euclid(86_400) + DAYS_BEFORE_1970, second.rem_euclid(86_400));
    text.trim_end_matches('0').trim_end_matches('.').into()
}

fn fact(call: &mut Call) -> Result<Value> {
    let (path, what, is_utc) = (path_of(call, 0)?, call.text(1), call.is_true(2)?);
    let about = || files::about(&path, *what != *b"own type");
    let number = |number: u64| Value::integer(i64::try_from(number).unwrap_or(i64::MAX));
    reported(match &*what {
        b"type" | b"own type" => about().map(|about| match about.kind {
            Kind::File => "F".into(),
            Kind::Folder => "D".into(),
            Kind::Link => "S".into(),
            Kind::Special => "O".into(),
        }),
        b"size" => about().map(|about| number(about.length)),
        b"attributes" => about().map(|about| number(about.attributes.into())),
        b"modified" => about().map(|about| horolog(about.modified, is_utc)),
        b"created" => about().map(|about| horolog(about.created, is_utc)),
        b"writable" => files::check_writable(&path).map(|()| true.into()),
        b"free space" => files::space(&path).map(|(free, _)| number(free)),
        b"total space" => files::space(&path).map(|(_, total)| number(total)),
        _ => return Err(illegal("that is no fact about a file")),
    })
}

fn list(call: &mut Call) -> Result<Value> {
    let entries = match files::list(&path_of(call, 0)?) {
        Ok(entries) => entries,
        Err(error) => return reported(Err(error)),
    };
    call.context.meter.spend(entries.len())?;
    let mut names: Vec<Vec<u8>> = entries.iter().map(|entry| paths::to_bytes(entry.name())).collect();
    names.sort_unstable();
    if let Some(array) = call.variable(1) {
        *array = Node::leaf(names.len().into());
        for (index, name) in names.iter().enumerate() {
            note_allocation(64);
            array.child_or_insert(&(index + 1).into()).value = Value::string(name);
        }
    }
    Ok(names.len().into())
}

fn matches(call: &mut Call) -> Result<Value> {
    let (name, pattern) = (call.text(0), call.text(1));
    call.context.meter.spend_bytes(name.len().saturating_mul(pattern.len()))?;
    Ok(fits(&pattern, &name).into())
}

fn create_temporary(call: &mut Call) -> Result<Value> {
    let created = files::Temporary::create(&path_of(call, 0)?, &paths::word(&call.text(1)), true);
    reported(created.and_then(files::Temporary::keep).map(|path| paths::to_bytes(path).into()))
}

fn copy(call: &mut Call) -> Result<Value> {
    opening::copy(&path_of(call, 0)?, &path_of(call, 1)?, call.is_true(2)?, call.context)?;
    Ok(Value::integer(0))
}

fn rename(call: &mut Call) -> Result<Value> {
    let new = path_of(call, 1)?;
    change(call, |old| files::rename(old, &new))
}

fn set_attributes(call: &mut Call) -> Result<Value> {
    let attributes = call.integer(1)? as u32;
    change(call, |path| files::set_attributes(path, attributes))
}

fn set_modified(call: &mut Call) -> Result<Value> {
    let mut microseconds = call.integer(1)?.saturating_mul(1000);
    if !call.is_true(2)? {
        // The zone's offset at the local time read as UTC may be the one from before a change of the clocks.
        let second = microseconds.div_euclid(1_000_000);
        microseconds = microseconds.saturating_sub(1_000_000 * clock::offset_at(second - clock::offset_at(second)));
    }
    change(call, |path| files::set_modified(path, microseconds))
}
