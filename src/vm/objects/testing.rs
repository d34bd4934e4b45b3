//! The native methods of `%Core.Test`, by which `%UnitTest` and `%ut` tell `mlite test` what they see.

use super::natives::{Arguments, Native};
use crate::fault::{Result, code};
use crate::system::{files, paths};
use crate::value::{Value, notation};
use crate::vm::Machine;
use crate::vm::control::{ASSERTION, Note};
use crate::vm::routines::index::{self, Family};

static ROWS: &[(&str, Native)] = &[
    ("Fail", Native::Machine(fail)),
    ("Find", Native::Machine(find_tests)),
    ("Literal", Native::Machine(literal)),
    ("Log", Native::Machine(log)),
    ("NoteError", Native::Machine(note_error)),
    ("Skip", Native::Machine(skip)),
];

pub(super) fn find(class: &str, method: &str) -> Option<Native> {
    ROWS.iter().find(|row| class == "%Core.Test" && row.0 == method).map(|row| row.1)
}

fn fail(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    // These stand in a message, where a control would break the line or command the terminal.
    let [description, values] = [0, 1].map(|index| arguments.value(index).to_string().replace(char::is_control, " "));
    Ok(machine.note_failure(ASSERTION.because(description), values).into())
}

fn skip(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    Ok(machine.note(Note::Skip(arguments.value(0).to_string())).into())
}

fn note_error(machine: &mut Machine, _: &Arguments) -> Result<Value> {
    machine.note_last_error();
    Ok(Value::UNDEFINED)
}

fn log(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    machine.with_devices(|devices, scope| {
        let device = devices.principal();
        device.end_line(scope)?;
        device.write(&arguments.value(0).text(), false, scope)?;
        device.end_line(scope)
    })?;
    Ok(Value::UNDEFINED)
}

fn literal(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let mut text = Vec::new();
    notation::write_value(&mut text, &arguments.value(0), machine.context.unit(), machine.dialect());
    Ok(text.into())
}

/// Makes a folder one of the routine folders, and gives a line for each of its tests: class, method and file.
fn find_tests(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let (context, library) = (&machine.context, machine.routines.library_mut());
    let mut names = Vec::new();
    let mut root = None;
    if arguments.value(0).is_empty() {
        names.extend(library.class_names(context)?);
    } else {
        context.host.require_files()?;
        let folder = context.host.resolve(&arguments.value(0).text());
        if !files::is_folder(&folder) {
            return Err(code::ZROSYNTAX.because(format!("{} is not a folder", folder.display())));
        }
        library.add(&folder, context.charset)?;
        let index = library.index(&folder, index::AMPLE, context)?;
        names.extend(index.all(Family::Class).map(|(name, _)| name.to_string()));
        root = Some((folder, index));
    }
    let mut lines = Vec::new();
    for name in names {
        context.meter.spend(64)?;
        let Some(class) = library.test_class(&name, context)? else { continue };
        if let Some((fault, ..)) = class.flaw {
            return Err(fault);
        }
        let mut place = Vec::new();
        if let Some((folder, index)) = &root
            && let Some(parent) = index.find(Family::Class, &name).and_then(|found| found.path.parent())
        {
            place = paths::to_bytes(parent.strip_prefix(folder.strip_prefix(".").unwrap_or(folder)).unwrap_or(parent));
        }
        for method in &class.methods {
            lines.push([name.as_bytes(), method.as_bytes(), &place].join(&b'\t'));
        }
    }
    Ok(lines.join(&b'\n').into())
}
