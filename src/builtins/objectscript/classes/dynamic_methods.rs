//! The methods of dynamic objects and arrays, and of their iterators.

use super::buffer;
use super::dynamic::{ARRAY, ARRAY_ITERATOR, Cursor, Dynamic, Member, OBJECT_ITERATOR};
use super::instance::{Found, new_object};
use super::json;
use crate::builtins::Call;
use crate::fault::Result;
use crate::value::{Object, Value};

pub fn method(receiver: &Value, object: &Object, name: &[u8], call: &mut Call) -> Found {
    let context = call.context;
    let is_array = object.class() == ARRAY;
    match name {
        // What needs a stream is left to the library.
        b"%ToJSON" if !call.value(0).is_empty() => None,
        b"%Get" if call.text(2).starts_with(b"stream") => None,
        b"%Set" if is_stream(call, 1) => None,
        b"%Push" if is_stream(call, 0) => None,
        b"%ToJSON" => Some(to_json(receiver, call)),
        b"%GetIterator" => {
            let class = if is_array { ARRAY_ITERATOR } else { OBJECT_ITERATOR };
            Some(Ok(new_object(class, Cursor { target: receiver.clone(), next: 0 }, context)))
        }
        b"%Get" => object.with(|dynamic: &mut Dynamic| dynamic.member(call)).map(|member| get(member?, call)),
        b"%Set" => object.with(|dynamic| set(dynamic, receiver, call)),
        b"%Push" if is_array => object.with(|dynamic| push(dynamic, receiver, call)),
        b"%Pop" if is_array => object.with(|dynamic| pop(dynamic, call)),
        b"%Remove" => object.with(|dynamic| remove(dynamic, call)),
        b"%Size" => object.with(|dynamic: &mut Dynamic| Ok(dynamic.len().into())),
        b"%IsDefined" => object.with(|dynamic| is_defined(dynamic, call)),
        b"%GetTypeOf" => object.with(|dynamic: &mut Dynamic| Ok(dynamic.member(call)?.kind().into())),
        _ => None,
    }
}

/// Whether the type after an argument is a stream's, and the library has not yet read that into a buffer.
fn is_stream(call: &Call, index: usize) -> bool {
    call.text(index + 1).starts_with(b"stream")
        && call.value(index).as_object().is_none_or(|object| object.native_class() != Some(buffer::CLASS))
}

fn to_json(receiver: &Value, call: &Call) -> Result<Value> {
    let text = json::to_json(receiver, call.context)?;
    Ok(if call.discarded { call.context.write(&text) } else { text })
}

fn get(member: Member, call: &Call) -> Result<Value> {
    let context = call.context;
    match (member, &*call.text(2)) {
        (Member::Hole, _) => Ok(call.value(1).clone()),
        (member, b"") => member.value(context),
        (member, b"json") => Ok(json::to_text(&member, context, &|length| context.check_length(length))?.into()),
        (member, kind) => member.as_string(kind, context),
    }
}

fn set(dynamic: &mut Dynamic, receiver: &Value, call: &Call) -> Result<Value> {
    call.context.holders.note(receiver, call.value(1));
    let index = dynamic.place(call)?;
    let member = Member::from_arguments(call, 1)?;
    dynamic.set(index, &call.text(0), member, call.context)?;
    Ok(receiver.clone())
}

fn push(array: &mut Dynamic, receiver: &Value, call: &Call) -> Result<Value> {
    call.context.holders.note(receiver, call.value(0));
    let member = Member::from_arguments(call, 0)?;
    array.set(Some(array.len()), b"", member, call.context)?;
    Ok(receiver.clone())
}

/// DO may remove a member that is too long to be a result.
fn removed(member: Member, call: &Call) -> Result<Value> {
    if call.discarded { Ok(Value::EMPTY) } else { member.value(call.context) }
}

fn pop(array: &mut Dynamic, call: &Call) -> Result<Value> {
    let last = array.len().checked_sub(1);
    removed(array.remove(last), call)
}

fn remove(dynamic: &mut Dynamic, call: &Call) -> Result<Value> {
    let index = dynamic.place(call)?;
    removed(dynamic.remove(index), call)
}

fn is_defined(dynamic: &mut Dynamic, call: &Call) -> Result<Value> {
    let is_hole = matches!(dynamic.member(call)?, Member::Hole);
    Ok((!is_hole).into())
}

/// An iterator's `%GetNext(.key,.value,.type)`. With a type, the library gives too long a string as a stream.
pub fn next(iterator: &Object, call: &mut Call) -> Found {
    let Some((key, member)) = iterator.with(advance)? else { return Some(Ok(false.into())) };
    let value = match member.value(call.context) {
        Ok(value) => value,
        Err(_) if member.kind() == "string" && call.variable(2).is_some() => {
            iterator.with(|cursor: &mut Cursor| cursor.next -= 1);
            return None;
        }
        Err(fault) => return Some(Err(fault)),
    };
    call.assign(0, key);
    call.assign(1, value);
    call.assign(2, member.kind().into());
    Some(Ok(true.into()))
}

/// Goes past the next member that is no hole, and gives it with its key.
pub fn advance(cursor: &mut Cursor) -> Option<(Value, Member)> {
    let mut index = cursor.next;
    cursor.target.as_object()?.with(|dynamic: &mut Dynamic| {
        loop {
            let (key, member) = dynamic.entry(index)?;
            index += 1;
            if !matches!(member, Member::Hole) {
                cursor.next = index;
                return Some((key, member));
            }
        }
    })?
}
