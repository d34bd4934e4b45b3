//! What dynamic objects and arrays hold.

use indexmap::IndexMap;

use super::buffer::whole_text;
use super::instance::new_object;
use super::{base64, exceptions};
use crate::builtins::objectscript::illegal;
use crate::builtins::objectscript::octets::from_octets;
use crate::builtins::{Call, Context};
use crate::fault::Result;
use crate::value::{Object, Value, note_allocation, number};

pub const OBJECT: &str = "%Library.DynamicObject";
pub const ARRAY: &str = "%Library.DynamicArray";
pub const OBJECT_ITERATOR: &str = "%Iterator.Object";
pub const ARRAY_ITERATOR: &str = "%Iterator.Array";

/// The most holes that one `%Set` may add to an array, so that it cannot ask for all memory.
const MOST_HOLES: usize = 1 << 20;

#[derive(Clone, Default)]
pub enum Member {
    #[default]
    Hole,
    Null,
    Boolean(bool),
    /// A number as JSON spelled it.
    Numeral(Value),
    Value(Value),
}

#[derive(Clone)]
pub enum Dynamic {
    Object(IndexMap<Box<[u8]>, Member, foldhash::fast::RandomState>),
    Array(Vec<Member>),
}

pub struct Cursor {
    pub target: Value,
    pub next: usize,
}

impl Member {
    pub fn value(&self, context: &Context) -> Result<Value> {
        Ok(match self {
            Member::Hole | Member::Null => Value::EMPTY,
            Member::Boolean(truth) => (*truth).into(),
            Member::Numeral(text) => number::from_text(&text.text().to_ascii_uppercase(), context.dialect)?,
            // One that came from a stream may be too long for a string.
            Member::Value(value) => context.checked(value.clone())?,
        })
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Member::Hole => "unassigned",
            Member::Null => "null",
            Member::Boolean(_) => "boolean",
            Member::Numeral(_) => "number",
            Member::Value(value) => match value.as_object().map(|object| object.class()) {
                Some(OBJECT) => "object",
                Some(ARRAY) => "array",
                Some(_) => "oref",
                None if value.is_number() => "number",
                None => "string",
            },
        }
    }

    /// As JSON spells it, but without quotes, and then converted as a type such as `string>base64` says.
    pub fn as_string(&self, kind: &[u8], context: &Context) -> Result<Value> {
        let text = match self {
            Member::Hole | Member::Null => Value::EMPTY,
            Member::Boolean(truth) => truth.to_string().into(),
            Member::Numeral(value) | Member::Value(value) => value.to_text(),
        };
        converted(text, kind, context)
    }

    /// The argument at `index`, as the type after it says. For a stream's type it is a buffer.
    pub fn from_arguments(call: &Call, index: usize) -> Result<Member> {
        Ok(match &*call.text(index + 1) {
            b"" => Member::Value(call.value(index).clone()),
            b"number" => Member::Value(number::from_value(call.value(index), call.context.dialect)?),
            b"boolean" => Member::Boolean(call.is_true(index)?),
            b"null" if call.value(index).is_empty() => Member::Null,
            b"null" => Member::Value(call.value(index).clone()),
            kind if kind.starts_with(b"stream") => {
                Member::Value(converted(whole_text(call.value(index), call.context)?.into(), kind, call.context)?)
            }
            kind => Member::Value(converted(call.value(index).to_text(), kind, call.context)?),
        })
    }
}

fn converted(text: Value, kind: &[u8], context: &Context) -> Result<Value> {
    context.note_scan(&text);
    match kind {
        b"string" | b"stream" => Ok(text),
        b"string>base64" | b"stream>base64" => Ok(base64::encode(&text.text(), context)?.into()),
        b"string<base64" | b"stream<base64" => Ok(from_octets(&base64::decode(&text.text())?, context)),
        _ => Err(illegal(format!("{} is no type that this method takes", bstr::BStr::new(kind)))),
    }
}

impl Dynamic {
    pub fn new(is_array: bool) -> Dynamic {
        if is_array { Dynamic::Array(Vec::new()) } else { Dynamic::Object(IndexMap::default()) }
    }

    pub fn into_value(self, context: &Context) -> Value {
        note_allocation(64 * self.len());
        new_object(if matches!(self, Dynamic::Array(_)) { ARRAY } else { OBJECT }, self, context)
    }

    pub fn len(&self) -> usize {
        match self {
            Dynamic::Object(members) => members.len(),
            Dynamic::Array(members) => members.len(),
        }
    }

    /// The key and the member at a place in the order.
    pub fn entry(&self, index: usize) -> Option<(Value, Member)> {
        match self {
            Dynamic::Object(members) => {
                members.get_index(index).map(|(key, member)| (Value::string(key), member.clone()))
            }
            Dynamic::Array(members) => members.get(index).map(|member| (index.into(), member.clone())),
        }
    }

    /// Each key and value.
    pub fn values(&self) -> Vec<Value> {
        let mut values = Vec::new();
        for (key, member) in (0..self.len()).filter_map(|index| self.entry(index)) {
            values.push(key);
            values.push(match member {
                Member::Value(value) | Member::Numeral(value) => value,
                _ => Value::EMPTY,
            });
        }
        values
    }

    pub fn members_mut(&mut self) -> impl Iterator<Item = &mut Member> {
        let (named, numbered) = match self {
            Dynamic::Object(members) => (Some(members.values_mut()), None),
            Dynamic::Array(members) => (None, Some(members.iter_mut())),
        };
        named.into_iter().flatten().chain(numbered.into_iter().flatten())
    }

    /// Takes out the objects that this holds.
    fn take_objects(&mut self) -> Vec<Value> {
        let object = |member: &mut Member| match std::mem::take(member) {
            Member::Value(value) if value.as_object().is_some() => Some(value),
            _ => None,
        };
        self.members_mut().filter_map(object).collect()
    }

    /// Where the first argument's member is, or would be in an array.
    pub fn place(&self, call: &Call) -> Result<Option<usize>> {
        match self {
            Dynamic::Object(members) => Ok(members.get_index_of(&*call.text(0))),
            Dynamic::Array(_) => match usize::try_from(number::narrow(call.integer(0)?)) {
                Ok(index) => Ok(Some(index)),
                Err(_) => Err(exceptions::general("<INDEX OUT OF BOUNDS>", 26, "", "an array's index is negative")),
            },
        }
    }

    pub fn member(&self, call: &Call) -> Result<Member> {
        Ok(self.place(call)?.and_then(|index| self.entry(index)).map(|entry| entry.1).unwrap_or_default())
    }

    pub fn set(&mut self, index: Option<usize>, key: &[u8], member: Member, context: &Context) -> Result<()> {
        note_allocation(64 + key.len());
        match (self, index) {
            (Dynamic::Object(members), _) => drop(members.insert(key.into(), member)),
            (Dynamic::Array(members), Some(index)) if index <= members.len() + MOST_HOLES => {
                let holes = index.saturating_sub(members.len()).saturating_mul(size_of::<Member>());
                context.meter.spend_bytes(holes)?;
                note_allocation(holes);
                members.resize_with(members.len().max(index + 1), Member::default);
                members[index] = member;
            }
            _ => return Err(illegal("the index is beyond the array's end by more than the limit of 1,048,576")),
        }
        Ok(())
    }

    pub fn remove(&mut self, index: Option<usize>) -> Member {
        let Some(index) = index.filter(|&index| index < self.len()) else { return Member::Hole };
        match self {
            Dynamic::Object(members) => members.shift_remove_index(index).map(|entry| entry.1).unwrap_or_default(),
            Dynamic::Array(members) => members.remove(index),
        }
    }
}

/// A chain of objects may be far longer than the stack is deep, so what only this one holds is emptied in a loop.
impl Drop for Dynamic {
    fn drop(&mut self) {
        let mut pending = self.take_objects();
        while let Some(value) = pending.pop() {
            if let Some(object) = value.as_object()
                && value.owners() == 1
                && let Some(held) = object.with(Dynamic::take_objects)
            {
                pending.extend(held);
            }
        }
    }
}

/// Makes a dynamic object or array let go of the objects that it holds.
pub fn release(object: &Object) {
    object.with(Dynamic::take_objects);
}

/// At most `most` keys and values, from the one at `start`. Other kinds of object have none.
#[cfg(feature = "cli")]
pub fn dynamic_members(object: &Object, start: usize, most: usize, context: &Context) -> Vec<(Value, Value)> {
    let entries = object.with(|dynamic: &mut Dynamic| {
        (start..dynamic.len()).take(most).filter_map(|index| dynamic.entry(index)).collect::<Vec<_>>()
    });
    let with_value = |(key, member): (Value, Member)| (key, member.value(context).unwrap_or(Value::EMPTY));
    entries.unwrap_or_default().into_iter().map(with_value).collect()
}
