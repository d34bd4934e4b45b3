//! `%Core.Json`: what passes between dynamic objects and streams, in buffers, since it may be too long for a string.

use super::buffer::{Buffer, whole_text};
use super::dynamic::{Dynamic, Member};
use super::instance::{NativeRow, with_state};
use super::{dynamic_methods, json};
use crate::builtins::{Call, Context};
use crate::fault::Result;
use crate::value::Value;

const CLASS: &str = "%Core.Json";

pub const NATIVES: &[NativeRow] = &[
    (CLASS, "Parse", |call| json::from_json(&whole_text(call.value(0), call.context)?, &[], call.context)),
    (CLASS, "Member", member),
    (CLASS, "Next", next),
    (CLASS, "Copy", copy),
];

/// A buffer with an entity's JSON. `check` is told how long that has grown.
pub fn json_buffer(entity: &Value, context: &Context, check: &dyn Fn(usize) -> Result<()>) -> Result<Value> {
    let text = json::to_text(&json::entity(entity)?, context, check)?;
    Ok(Buffer::of(text, context).into_value(context))
}

fn member(call: &mut Call) -> Result<Value> {
    let context = call.context;
    let member = with_state(call, 0, |dynamic: &mut Dynamic| dynamic.member(&Call::new(context, &[call.value(1)])))?;
    let text = member.as_string(&call.text(2), context)?;
    Ok(Buffer::of(whole_text(&text, context)?, context).into_value(context))
}

fn next(call: &mut Call) -> Result<Value> {
    let Some((key, Member::Value(text))) = with_state(call, 0, |cursor| Ok(dynamic_methods::advance(cursor)))? else {
        return Ok(Value::EMPTY);
    };
    call.assign(1, key);
    Ok(Buffer::of(whole_text(&text, call.context)?, call.context).into_value(call.context))
}

fn copy(call: &mut Call) -> Result<Value> {
    let copy = with_state(call, 0, |dynamic: &mut Dynamic| Ok(dynamic.clone()))?;
    call.context.meter.spend(copy.len())?;
    Ok(copy.into_value(call.context))
}
