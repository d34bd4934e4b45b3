//! Objects that leave their engine: as copies in another, or in the host's hands when the engine ends.

use std::sync::Arc;

use foldhash::HashMap;

use super::INVALIDOREF;
use super::dynamic::{ARRAY, Dynamic, Member, release};
use super::memory::members;
use crate::builtins::Context;
use crate::builtins::holders::Holders;
use crate::fault::{Fault, Result};
use crate::value::{Object, Value, note_allocation};

pub fn of_other_engine(object: &Object) -> Fault {
    INVALIDOREF
        .because(format!("the {} belongs to another engine", object.class()))
        .with_hint("only a dynamic object or array can be given to another engine, which gets a copy")
}

struct Copier<'a> {
    context: &'a Context,
    /// By the original's number.
    copies: HashMap<u64, Value>,
    /// Each copy that is still empty, and what its original held.
    unfilled: Vec<(Value, Dynamic)>,
}

impl Copier<'_> {
    fn copy_of(&mut self, object: &Object) -> Result<Value> {
        if let Some(copy) = self.copies.get(&object.id) {
            return Ok(copy.clone());
        }
        let contents = object.with(|dynamic: &mut Dynamic| dynamic.clone()).ok_or_else(|| of_other_engine(object))?;
        note_allocation(64 * contents.len());
        let copy = Dynamic::new(object.class() == ARRAY).into_value(self.context);
        self.copies.insert(object.id, copy.clone());
        self.unfilled.push((copy.clone(), contents));
        Ok(copy)
    }
}

/// Copies a dynamic object or array with all that it holds, cycles included. Any other object is refused.
pub fn copy_from_other_engine(value: &Value, context: &Context) -> Result<Value> {
    let Some(object) = value.as_object() else { return Ok(value.clone()) };
    let mut copier = Copier { context, copies: HashMap::default(), unfilled: Vec::new() };
    let root = copier.copy_of(object)?;
    while let Some((copy, mut contents)) = copier.unfilled.pop() {
        for member in contents.members_mut() {
            if let Member::Value(held) = member
                && let Some(object) = held.as_object()
            {
                *held = copier.copy_of(object)?;
                context.holders.note(&copy, held);
            }
        }
        if let Some(object) = copy.as_object() {
            object.with(|empty: &mut Dynamic| *empty = contents);
        }
    }
    Ok(root)
}

struct Reached {
    /// This is one of its owners.
    object: Arc<Object>,
    held: Vec<u64>,
    /// How many of its owners are objects that were reached.
    holders: usize,
}

/// All that `roots` lead to, by number.
fn reach(roots: Vec<Arc<Object>>) -> HashMap<u64, Reached> {
    let mut reached = HashMap::<u64, Reached>::default();
    let mut pending: Vec<_> = roots.into_iter().map(|root| (root, 0)).collect();
    while let Some((object, holders)) = pending.pop() {
        if let Some(known) = reached.get_mut(&object.id) {
            known.holders += holders;
            continue;
        }
        let mut held = Vec::new();
        for member in members(&object).iter().filter_map(|member| member.downgrade()?.upgrade()) {
            held.push(member.id);
            pending.push((member, 1));
        }
        reached.insert(object.id, Reached { object, held, holders });
    }
    reached
}

/// The cycles end with their engine, whose variables have gone by now. An object that has an owner all the same is the
/// host's, and stays whole with all that it holds.
impl Drop for Holders {
    fn drop(&mut self) {
        let mut unused = reach(self.living());
        let is_hosts = |reached: &&Reached| Arc::strong_count(&reached.object) > reached.holders + 1;
        let mut kept: Vec<u64> = unused.values().filter(is_hosts).map(|reached| reached.object.id).collect();
        while let Some(id) = kept.pop() {
            if let Some(reached) = unused.remove(&id) {
                kept.extend(reached.held);
            }
        }
        for reached in unused.values() {
            release(&reached.object);
        }
    }
}
