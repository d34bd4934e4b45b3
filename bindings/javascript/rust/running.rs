//! The requests that need only a context, and so may come from inside a callback too.

use std::time::Duration;

use mlite::{Argument, Context, Error, Limits, Result, Value};

use crate::boundary::ask;
use crate::convert::{Tree, node, read_tree, to_argument, to_value, to_values};
use crate::held::{self, Held};
use crate::item::{Fields, Item};
use crate::lending::lend;

/// JavaScript answers with a value, or with a list that holds what went wrong.
pub fn call_back(context: &mut Context<'_>, topic: &str, details: Vec<Item>) -> Result<Value> {
    match lend(context, || ask(topic, details)) {
        failure @ Item::List(_) => Err(Error::host(failure.into_fields().text())),
        result => to_value(result),
    }
}

pub fn duration(milliseconds: f64) -> Duration {
    Duration::from_micros((milliseconds * 1e3) as u64)
}

fn limits(mut fields: Fields) -> Limits {
    let mut limits = Limits::new();
    if let Some(milliseconds) = fields.number() {
        limits = limits.timeout(duration(milliseconds));
    }
    if let Some(steps) = fields.number() {
        limits = limits.max_steps(steps as u64);
    }
    if let Some(bytes) = fields.number() {
        limits = limits.max_memory(bytes as usize);
    }
    if let Some(levels) = fields.number() {
        limits = limits.max_depth(levels as usize);
    }
    limits
}

fn arguments(fields: Fields) -> Result<Vec<Argument>> {
    fields.0.map(to_argument).collect()
}

fn use_variable(context: &mut Context<'_>, verb: &str, mut fields: Fields) -> Result<Item> {
    let (name, mut subscripts) = (fields.text(), to_values(fields.item())?);
    let mut node = node(context, &name, &subscripts);
    Ok(match verb {
        "get" => node.get()?.as_ref().into(),
        "data" => usize::from(node.data()?).into(),
        "increment" => (&node.increment(to_value(fields.item())?)?).into(),
        "children" => node.children()?.iter().collect(),
        "tree" => read_tree(context, &name, &mut subscripts)?,
        "kill" => node.kill()?.into(),
        "set" => match Tree::of(fields.item())? {
            Tree::Leaf(value) => node.set(value)?.into(),
            branch => node.write(&branch)?.into(),
        },
        "entries" | "descendants" => {
            let mut walk = if verb == "entries" { node.entries() } else { node.descendants() };
            if fields.flag() {
                walk = walk.reversed();
            }
            let start = to_values(fields.item())?;
            if !start.is_empty() {
                walk = walk.starting_at(start);
            }
            Item::Float(held::hold(Held::Cursor(walk.detach())))
        }
        _ => panic!("there is no request {verb}"),
    })
}

fn use_held(context: &mut Context<'_>, mut fields: Fields) -> Result<Item> {
    let id = fields.number().expect("a number was expected");
    Ok(match held::get(id) {
        Held::Program(program) => (&context.run(&program)?).into(),
        Held::Cursor(mut cursor) => {
            let Some(entry) = cursor.step(context)? else { return Ok(Item::Nothing) };
            held::replace(id, Held::Cursor(cursor));
            Item::List(vec![entry.subscripts.iter().collect(), entry.value.as_ref().into()])
        }
        Held::Object(object) => match fields.text().as_str() {
            "class" => object.class().into(),
            "get" => (&context.object(&object).get(&fields.text())?).into(),
            "set" => context.object(&object).set(&fields.text(), to_value(fields.item())?)?.into(),
            _ => (&context.object(&object).call(&fields.text(), &arguments(fields)?)?).into(),
        },
    })
}

pub fn serve(context: &mut Context<'_>, verb: &str, mut fields: Fields) -> Result<Item> {
    let work = |context: &mut Context<'_>| call_back(context, "work", Vec::new()).map(drop);
    Ok(match verb {
        "eval" => (&context.eval(fields.bytes())?).into(),
        "exec" => context.exec(fields.bytes())?.into(),
        "call" => (&context.call(&fields.text(), &arguments(fields)?)?).into(),
        "use" => use_held(context, fields)?,
        "forget" => {
            held::forget(fields.number().expect("a number was expected"));
            Item::Nothing
        }
        "transaction" => context.transaction(work)?.into(),
        "withLimits" => context.with_limits(limits(fields), work)?.into(),
        _ => use_variable(context, verb, fields)?,
    })
}
