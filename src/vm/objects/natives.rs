//! The methods of `library/` that have `CodeMode = native`.
//!
//! One that needs only its arguments is a builtin, in `builtins/objectscript/classes`. These need the machine.

use super::classes::ClassId;
use crate::builtins::Function;
use crate::builtins::objectscript::{self, INVALIDOREF};
use crate::compile::Slot;
use crate::fault::Result;
use crate::value::{Node, Value, number};
use crate::vm::Machine;

#[derive(Clone, Copy)]
pub(super) enum Native {
    Builtin(Function),
    Machine(fn(&mut Machine, &Arguments) -> Result<Value>),
    /// `%New`, which may go on in ObjectScript.
    New,
}

pub(super) struct Arguments {
    /// The object or the name of the class, and that class.
    pub this: Value,
    pub class: ClassId,
    /// Each actual, and for one that was passed by reference the slot of its array.
    pub actuals: Vec<(Value, Option<Slot>)>,
}

impl Arguments {
    /// `""` if it was left out.
    pub fn value(&self, index: usize) -> Value {
        match self.actuals.get(index) {
            Some((value, _)) if value.is_defined() => value.clone(),
            _ => Value::EMPTY,
        }
    }

    pub fn array(&self, index: usize) -> Option<Slot> {
        self.actuals.get(index)?.1
    }
}

static ROWS: &[(&str, &str, Native)] = &[
    ("%Library.Base", "%ClassName", Native::Machine(class_name)),
    ("%Library.Base", "%Extends", Native::Machine(extends)),
    ("%Library.Base", "%IsA", Native::Machine(is_a)),
    ("%Library.RegisteredObject", "%New", Native::New),
    ("%Core.Json", "Format", Native::Machine(format_json)),
    ("%Core.Datatype", "Derive", Native::Machine(derive)),
    ("%Core.Object", "Allocate", Native::Machine(allocate)),
    ("%Core.Object", "Implements", Native::Machine(implements)),
    ("%Core.Object", "NextProperty", Native::Machine(next_property)),
    ("%Core.Object", "ReadStorage", Native::Machine(read_storage)),
    ("%Core.Object", "WriteStorage", Native::Machine(write_storage)),
];

pub(super) fn find(class: &str, method: &str) -> Option<Native> {
    match ROWS.iter().find(|row| row.0 == class && row.1 == method) {
        Some((.., native)) => Some(*native),
        None => objectscript::native_method(class, method).map(Native::Builtin),
    }
}

fn class_name(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let is_whole = number::is_true(&arguments.value(0), machine.dialect())?;
    Ok(objectscript::class_name(&arguments.this.text(), is_whole))
}

/// A name without a package is one of the class's own package.
fn named_class(machine: &mut Machine, arguments: &Arguments) -> Result<Option<ClassId>> {
    machine.find_class(Some(arguments.class), &arguments.value(0).text())
}

/// An ancestor that mlite lacks is an ancestor all the same.
fn has_missing_ancestor(machine: &Machine, arguments: &Arguments) -> bool {
    machine.objects.class(arguments.class).missing.iter().any(|name| *name.as_bytes() == *arguments.value(0).text())
}

fn extends(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let Some(other) = named_class(machine, arguments)? else {
        return Ok(has_missing_ancestor(machine, arguments).into());
    };
    Ok(machine.objects.extends_named(arguments.class, &machine.objects.class(other).shape.name).into())
}

fn is_a(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let Some(other) = named_class(machine, arguments)? else {
        return Ok(has_missing_ancestor(machine, arguments).into());
    };
    let objects = &machine.objects;
    let is_other = |id| objects.class(id).shape.name == objects.class(other).shape.name;
    Ok(objects.primaries(arguments.class).any(is_other).into())
}

/// An object that holds another many times over may be far smaller than its JSON.
fn format_json(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    objectscript::json_buffer(&arguments.value(0), &machine.context, &|length| machine.check_memory(length))
}

fn derive(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let parent = machine.class_for(&arguments.value(0))?;
    let class = machine.derive_class(parent, &arguments.value(1).text())?;
    Ok(machine.objects.class(class).name.clone())
}

fn allocate(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let class = machine.class_for(&arguments.value(0))?;
    machine.instantiate(class)
}

fn implements(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let class = machine.class_for(&arguments.value(0))?;
    Ok(machine.implements(class, &arguments.value(1).text())?.into())
}

fn next_property(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let class = machine.class_for(&arguments.value(0))?;
    let properties = &machine.objects.class(class).properties;
    let next = properties.get_index_of(&*arguments.value(1).text()).map_or(0, |index| index + 1);
    Ok(properties.get_index(next).map_or(Value::EMPTY, |(name, _)| Value::string(name)))
}

fn storage(machine: &Machine, arguments: &Arguments) -> Result<Slot> {
    let (object, name) = (arguments.value(0), arguments.value(1));
    machine
        .storage(&object, &name.text())
        .ok_or_else(|| INVALIDOREF.because(format!("{object} has no property {name}")))
}

fn read_storage(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let slot = storage(machine, arguments)?;
    if let Some(array) = arguments.array(2) {
        *machine.locals.node_mut(array) = machine.copy_of(slot, &[])?;
    }
    let value = &machine.locals.node(slot).value;
    Ok(if value.is_defined() { value.clone() } else { Value::EMPTY })
}

fn write_storage(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let slot = storage(machine, arguments)?;
    *machine.locals.node_mut(slot) = match arguments.array(2) {
        Some(array) => machine.copy_of(array, &[])?,
        None => Node::leaf(arguments.value(2)),
    };
    Ok(Value::UNDEFINED)
}
