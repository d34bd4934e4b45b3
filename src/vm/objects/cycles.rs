//! Frees instances that only each other keep alive, as the two sides of a relationship do.
//!
//! An instance is in use if it has more owners than the properties of the instances that were walked account for, or
//! if one that is in use refers to it. So what the walk cannot see into, such as a dynamic object, errs towards keeping.

use indexmap::IndexMap;

use crate::compile::Slot;
use crate::fault::Result;
use crate::value::{Node, Value};
use crate::vm::Machine;

struct Visit {
    /// This is one of its owners.
    object: Value,
    /// The instances that its properties hold, by their places in the walk.
    targets: Vec<usize>,
    referrers: usize,
    is_in_use: bool,
}

/// By the instance's number.
type Walk = IndexMap<u64, Visit, foldhash::fast::FixedState>;

fn visit(walk: &mut Walk, object: &Value) -> Option<usize> {
    let entry = walk.entry(object.as_object().filter(|object| object.as_instance().is_some())?.id);
    let place = entry.index();
    entry.or_insert_with(|| Visit { object: object.clone(), targets: Vec::new(), referrers: 0, is_in_use: false });
    Some(place)
}

fn mark_those_in_use(walk: &mut Walk) {
    let is_held = |&place: &usize| walk[place].object.owners() > walk[place].referrers + 1;
    let mut pending: Vec<usize> = (0..walk.len()).filter(is_held).collect();
    while let Some(place) = pending.pop() {
        if !std::mem::replace(&mut walk[place].is_in_use, true) {
            pending.append(&mut walk[place].targets);
        }
    }
}

impl Machine {
    /// The slots of an instance's properties; none if it is another engine's.
    fn fields_of(&self, object: &Value) -> std::ops::Range<Slot> {
        let Some(instance) = object.as_object().and_then(|object| object.as_instance()) else { return 0..0 };
        let Ok(class) = self.objects.class_of(instance) else { return 0..0 };
        instance.base..instance.base + self.objects.class(class).properties.len() as Slot
    }

    /// Looks at up to `allowance` nodes from `roots` on, and tells how many it did. The caller must own no root.
    pub(super) fn break_cycles(&mut self, roots: Vec<Value>, allowance: usize) -> Result<usize> {
        let mut walk = Walk::default();
        for root in roots {
            visit(&mut walk, &root);
        }
        let (mut holders, steps) = self.follow_references(&mut walk, allowance);
        mark_those_in_use(&mut walk);
        holders.retain(|&(place, _)| !walk[place].is_in_use);
        for (_, slot) in holders {
            *self.locals.node_mut(slot) = Node::leaf(Value::EMPTY);
        }
        self.context.meter.spend(steps)?;
        Ok(steps)
    }

    /// Gives each property that holds an instance, with its object's place, and the number of nodes seen.
    fn follow_references(&self, walk: &mut Walk, allowance: usize) -> (Vec<(usize, Slot)>, usize) {
        let (mut holders, mut steps, mut place) = (Vec::new(), 0, 0);
        let mut nodes = Vec::new();
        while place < walk.len() && steps < allowance {
            for slot in self.fields_of(&walk[place].object) {
                let known = walk[place].targets.len();
                nodes.push(self.locals.node(slot));
                while let Some(node) = nodes.pop() {
                    let before = nodes.len();
                    nodes.extend(node.children().take(allowance - steps).map(|(_, child)| child));
                    steps += nodes.len() - before;
                    if let Some(target) = visit(walk, &node.value) {
                        walk[target].referrers += 1;
                        walk[place].targets.push(target);
                    }
                }
                if walk[place].targets.len() > known {
                    holders.push((place, slot));
                }
                steps = allowance.min(steps + 1);
            }
            place += 1;
        }
        (holders, steps)
    }
}
