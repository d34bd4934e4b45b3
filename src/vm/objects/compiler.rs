//! `%Core.Compiler`: defining, checking and deleting classes while a program runs, and entering their generators.

use std::path::Path;

use bstr::ByteSlice;

use super::natives::{Arguments, Native};
use super::xml;
use crate::builtins::objectscript::{NOMETHOD, list_of};
use crate::device::{Devices, Input, Output};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::syntax::archive;
use crate::syntax::class::MemberKind;
use crate::syntax::file::{self, Document, Kind};
use crate::system::files;
use crate::text::MAX_NESTING;
use crate::value::{Value, note_allocation, number};
use crate::vm::Machine;
use crate::vm::routines::{ClassFile, is_built_in_class, read_documents};

static ROWS: &[(&str, Native)] = &[
    ("Serial", Native::Machine(serial)),
    ("HasMethod", Native::Machine(has_method)),
    ("Generate", Native::Machine(generate)),
    ("Check", Native::Machine(check)),
    ("Refresh", Native::Machine(refresh)),
    ("Delete", Native::Machine(delete)),
    ("Classes", Native::Machine(classes)),
    ("Text", Native::Machine(text)),
    ("LoadText", Native::Machine(load_text)),
    ("LoadFile", Native::Machine(load_file)),
    ("Files", Native::Machine(source_files)),
    ("ParseXml", Native::Machine(xml::parse)),
];

pub(super) fn find(class: &str, method: &str) -> Option<Native> {
    ROWS.iter().find(|row| class == "%Core.Compiler" && row.0 == method).map(|row| row.1)
}

fn is_set(machine: &Machine, arguments: &Arguments, index: usize) -> Result<bool> {
    number::is_true(&arguments.value(index), machine.dialect())
}

fn serial(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    Ok(Value::integer(machine.class_for(&arguments.value(0))?.into()))
}

fn has_method(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let class = machine.class_for(&arguments.value(0))?;
    Ok(machine.find_method(class, &arguments.value(1).text())?.is_some().into())
}

/// The generator has devices of its own, since it may be run in the middle of the program's output.
fn generate(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let (class, origin) = (machine.class_for(&arguments.value(0))?, machine.class_for(&arguments.value(1))?);
    let (definition, name) = (machine.objects.class(origin).definition().clone(), arguments.value(2));
    let Some(member) = definition.member(MemberKind::Method, &name.text()).filter(|member| member.is_generator())
    else {
        return Err(NOMETHOD.because(format!("the class {} has no generator {name}", definition.name)));
    };
    let code = machine.class_code(origin);
    let (this, destination) = (machine.objects.class(class).name.clone(), machine.procedure_of(code, member)?);
    let own = Devices::new(Input::Empty, Output::Writer(Box::new(std::io::sink())));
    let programs = std::mem::replace(&mut machine.devices, own);
    let status = machine.call_nested([], |machine, invocation| machine.enter_as(this, destination, invocation));
    let closed = machine.with_devices(|devices, scope| devices.finish(scope));
    machine.devices = programs;
    let status = status?;
    closed?;
    Ok(if status.is_defined() { status } else { true.into() })
}

/// What mlite lacks is no fault of the class's: it is an error only when it is reached.
fn check(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let id = machine.class_for(&arguments.value(0))?;
    let class = machine.objects.class(id);
    if let Some(problem) = problem_of(&class.file) {
        return Ok(problem.as_str().into());
    }
    if let Some(name) = class.missing.iter().find(|name| !name.starts_with('%')) {
        return Ok(format!("its ancestor {name} does not exist").as_str().into());
    }
    let code = machine.class_code(id);
    let mut faults = machine.routines.code(code).faults.iter();
    let first = faults.find(|found| !found.is_warning && !std::ptr::eq(found.fault.code, &code::UNIMPLOP));
    Ok(first.map_or(Value::EMPTY, |found| found.fault.message.to_string().as_str().into()))
}

fn problem_of(file: &ClassFile) -> Option<String> {
    let (line, fault, _) = file.definition.problem.as_ref()?;
    Some(format!("{} cannot be read past line {}: {}", file.definition.name, line + 1, fault.message))
}

fn refresh(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    machine.forget_class(&arguments.value(0).to_string());
    Ok(Value::UNDEFINED)
}

fn delete(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let Some(file) = machine.class_file(None, &arguments.value(0).text())? else { return Ok(false.into()) };
    let name = &file.definition.name;
    if is_built_in_class(name) {
        return Ok(false.into());
    }
    machine.routines.library_mut().delete_class(name);
    machine.forget_class(name);
    Ok(true.into())
}

fn classes(machine: &mut Machine, _: &Arguments) -> Result<Value> {
    let names = machine.routines.library_mut().class_names(&machine.context)?;
    machine.context.meter.spend(names.len())?;
    list_of(&names.iter().map(|name| name.as_str().into()).collect::<Vec<Value>>(), &machine.context)
}

fn text(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let file = machine.class_file(None, &arguments.value(0).text())?;
    Ok(file.map_or(Value::EMPTY, |file| Value::string(&file.document.text)))
}

/// Gives a list of the documents' names, each with its extension. Nothing is loaded unless all can be.
fn load(machine: &mut Machine, documents: Vec<Document>, path: Option<&Path>, is_listing: bool) -> Result<Value> {
    let (mut names, mut named) = (Vec::new(), Vec::new());
    for mut document in documents {
        machine.context.meter.spend(document.text.len())?;
        if let Some(name) = file::declared_name(document.kind, &document.text, true) {
            document.name = name;
        }
        let extension = match document.kind {
            Kind::Class => "cls",
            Kind::Include => "inc",
            Kind::M => "int",
            _ => "mac",
        };
        if document.kind == Kind::Class && !is_listing {
            if is_built_in_class(&document.name) {
                return Err(code::ZLINKFILE.because(format!("the class {} is built in", document.name)));
            }
            if let Some(problem) = problem_of(&ClassFile::read(document.clone(), None)) {
                return Err(code::SPOREOL.because(problem));
            }
        }
        names.push(format!("{}.{extension}", document.name).as_str().into());
        named.push(document);
    }
    if !is_listing {
        for document in named {
            // A class has its text and its members, and old instances keep them after it has been replaced.
            let size = 2 * document.text.len() + 1024;
            machine.objects.loaded_size += size;
            note_allocation(size);
            machine.load(document, path);
        }
    }
    list_of(&names, &machine.context)
}

fn load_text(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let text = arguments.value(0).text().replace("\r\n", "\n");
    let documents = if text.trim_ascii_start().starts_with(b"<") {
        archive::unpack(&text).map_err(|reason| code::ZLINKFILE.because(reason))?
    } else {
        vec![Document::new("the text".into(), Kind::Class, text)]
    };
    load(machine, documents, None, is_set(machine, arguments, 1)?)
}

fn load_file(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    machine.context.host.require_files()?;
    let path = machine.context.host.resolve(&arguments.value(0).text());
    let documents = read_documents(&path, machine.context.charset, Dialect::ObjectScript)?;
    load(machine, documents, Some(&path), is_set(machine, arguments, 1)?)
}

fn source_files(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    machine.context.host.require_files()?;
    let root = machine.context.host.resolve(&arguments.value(0).text());
    let depth = if is_set(machine, arguments, 1)? { MAX_NESTING } else { 0 };
    let (mut folders, mut found) = (vec![(root, depth)], Vec::new());
    while let Some((folder, depth)) = folders.pop() {
        let unreadable = |_| code::ZLINKFILE.because(format!("the folder {} cannot be read", folder.display()));
        for entry in files::list(&folder).map_err(unreadable)? {
            machine.context.meter.spend(64)?;
            if !entry.is_folder() {
                found.extend(Kind::of_path(&entry.path()).map(|_| entry.path()));
            } else if depth > 0 {
                folders.push((entry.path(), depth - 1));
            }
        }
    }
    found.sort();
    let names: Vec<Value> = found.into_iter().map(|path| crate::system::paths::to_bytes(path).into()).collect();
    list_of(&names, &machine.context)
}
