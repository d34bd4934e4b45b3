//! The methods of dynamic objects and arrays, and of their iterators.

use super::dynamic::{ARRAY, ARRAY_ITERATOR, Cursor, Dynamic, Member, OBJECT_ITERATOR, release};
use super::instance::{Found, new_object};
use super::json;
use crate::builtins::Call;
use crate::fault::Result;
use crate::value::{Object, Value};

pub fn method(receiver: &Value, object: &Object, name: &[u8], call: &mut Call) -> Found {
    let context = call.context;
    let is_array = object.class() == ARRAY;
    match name {
        b"%ToJSON" => Some(to_json(receiver, call)),
        b"%GetIterator" => {
            let class = if is_array { ARRAY_ITERATOR } else { OBJECT_ITERATOR };
            Some(Ok(new_object(class, Cursor { target: receiver.clone(), next: 0 }, context)))
        }
        b"%Get" => object.with(|dynamic| get(dynamic, call)),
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

fn to_json(receiver: &Value, call: &Call) -> Result<Value> {
    let text = json::to_json(receiver, call.context)?;
    Ok(if call.discarded { call.context.write(&text) } else { text })
}

fn get(dynamic: &mut Dynamic, call: &Call) -> Result<Value> {
    match dynamic.member(call)? {
        Member::Hole => Ok(call.value(1).clone()),
        member => member.value(call.context),
    }
}

fn set(dynamic: &mut Dynamic, receiver: &Value, call: &Call) -> Result<Value> {
    call.context.holders.note(receiver, call.value(1), release);
    let index = dynamic.place(call)?;
    let member = Member::from_arguments(call, 1)?;
    dynamic.set(index, &call.text(0), member, call.context)?;
    Ok(receiver.clone())
}

fn push(array: &mut Dynamic, receiver: &Value, call: &Call) -> Result<Value> {
    call.context.holders.note(receiver, call.value(0), release);
    let member = Member::from_arguments(call, 0)?;
    array.set(Some(array.len()), b"", member, call.context)?;
    Ok(receiver.clone())
}

fn pop(array: &mut Dynamic, call: &Call) -> Result<Value> {
    let last = array.len().checked_sub(1);
    array.remove(last).value(call.context)
}

fn remove(dynamic: &mut Dynamic, call: &Call) -> Result<Value> {
    let index = dynamic.place(call)?;
    dynamic.remove(index).value(call.context)
}

fn is_defined(dynamic: &mut Dynamic, call: &Call) -> Result<Value> {
    let is_hole = matches!(dynamic.member(call)?, Member::Hole);
    Ok((!is_hole).into())
}

/// An iterator's `%GetNext(.key,.value,.type)`.
pub fn next(iterator: &Object, call: &mut Call) -> Result<Value> {
    let Some((key, member)) = iterator.with(advance).flatten() else { return Ok(false.into()) };
    call.assign(0, key);
    call.assign(1, member.value(call.context)?);
    call.assign(2, member.kind().into());
    Ok(true.into())
}

/// Goes past the next member that is no hole, and gives it with its key.
fn advance(cursor: &mut Cursor) -> Option<(Value, Member)> {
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
