//! The methods of dynamic objects and arrays, and of their iterators.

use super::dynamic::{ARRAY, ARRAY_ITERATOR, Cursor, Dynamic, Member, OBJECT_ITERATOR, release};
use super::instance::{Found, new_object};
use super::json;
use crate::builtins::Call;
use crate::fault::Result;
use crate::value::{Object, Value};

pub fn method(receiver: &Value, object: &Object, name: &[u8], call: &mut Call) -> Found {
    let (context, is_array) = (call.context, object.class == ARRAY);
    match name {
        b"%Set" => context.holders.note(receiver, call.value(1), release),
        b"%Push" => context.holders.note(receiver, call.value(0), release),
        b"%ToJSON" if call.discarded => return Some(json::to_json(receiver, context).map(|text| context.write(&text))),
        b"%ToJSON" => return Some(json::to_json(receiver, context)),
        b"%GetIterator" => {
            return Some(Ok(new_object(
                if is_array { ARRAY_ITERATOR } else { OBJECT_ITERATOR },
                Cursor { target: receiver.clone(), next: 0 },
                context,
            )));
        }
        _ => {}
    }
    object.with(|dynamic: &mut Dynamic| {
        Some(match name {
            b"%Get" => dynamic.member(call).and_then(|member| {
                if let Member::Hole = member { Ok(call.value(1).clone()) } else { member.value(context) }
            }),
            b"%Set" => dynamic
                .place(call)
                .and_then(|index| dynamic.set(index, &call.text(0), Member::from_arguments(call, 1)?, context))
                .map(|()| receiver.clone()),
            b"%Push" if is_array => Member::from_arguments(call, 0)
                .and_then(|member| dynamic.set(Some(dynamic.len()), b"", member, context))
                .map(|()| receiver.clone()),
            b"%Pop" if is_array => dynamic.remove(dynamic.len().checked_sub(1)).value(context),
            b"%Remove" => dynamic.place(call).and_then(|index| dynamic.remove(index).value(context)),
            b"%Size" => Ok(dynamic.len().into()),
            b"%IsDefined" => dynamic.member(call).map(|member| (!matches!(member, Member::Hole)).into()),
            b"%GetTypeOf" => dynamic.member(call).map(|member| member.kind().into()),
            _ => return None,
        })
    })?
}

/// An iterator's `%GetNext(.key,.value,.type)`.
pub fn next(iterator: &Object, call: &mut Call) -> Result<Value> {
    let step = |cursor: &mut Cursor| {
        let is_there = |(_, (_, member)): &(usize, (Value, Member))| !matches!(member, Member::Hole);
        let (index, entry) = cursor.target.as_object()?.with(|dynamic: &mut Dynamic| {
            (cursor.next..).map_while(|index| Some((index, dynamic.entry(index)?))).find(is_there)
        })??;
        cursor.next = index + 1;
        Some(entry)
    };
    let Some((key, member)) = iterator.with(step).flatten() else { return Ok(false.into()) };
    call.assign(0, key);
    call.assign(1, member.value(call.context)?);
    call.assign(2, member.kind().into());
    Ok(true.into())
}
