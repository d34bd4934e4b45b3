//! One step of the host's walk over a variable. A walk is only a place, so the variable may change between two steps.

use super::operands::readable;
use super::{Variable, not_a_variable};
use crate::fault::Result;
use crate::store::Key;
use crate::value::{Direction, Node, Value};
use crate::vm::Machine;

#[derive(Clone, Debug)]
pub struct Walk {
    /// Whether it visits every descendant that has a value, and not just the children.
    pub is_deep: bool,
    pub direction: Direction,
    /// The subscripts below the variable where it is. There are none before it starts.
    pub place: Vec<Value>,
    /// Whether the node there has yet to be visited.
    pub includes_place: bool,
}

/// A node's subscripts below the variable, and its value.
pub type Visit = (Vec<Value>, Option<Value>);

fn visit(place: Vec<Value>, value: &Value) -> Visit {
    (place, Some(readable(value)).filter(Value::is_defined))
}

fn step_in_local(root: &Node, walk: &Walk, mut place: Vec<Value>) -> Option<Visit> {
    if walk.includes_place
        && !place.is_empty()
        && let Some(node) = root.descendant(&place).filter(|node| !walk.is_deep || node.value.is_defined())
    {
        return Some(visit(place, &node.value));
    }
    if !walk.is_deep {
        let (subscript, child) = root.neighbour(place.first(), walk.direction)?;
        return Some(visit(vec![subscript], &child.value));
    }
    if walk.direction == Direction::Forward || !place.is_empty() {
        let value = root.query(&mut place, walk.direction)?;
        return Some(visit(place, value));
    }
    let mut last = root;
    while let Some((subscript, child)) = last.neighbour(None, Direction::Backward) {
        place.push(subscript);
        last = child;
    }
    (!place.is_empty()).then(|| visit(place, &last.value))
}

impl Machine {
    /// The next node of a walk below a variable that has been located.
    pub(super) fn step_below(&mut self, variable: Variable, walk: &Walk) -> Result<Option<Visit>> {
        let depth = if walk.is_deep { usize::MAX } else { 1 };
        let mut place: Vec<_> = walk.place.iter().take(depth).map(|part| part.to_subscript(self.dialect())).collect();
        // As with `$ORDER`, to start at the empty subscript is to start at either end.
        if walk.includes_place && matches!(&place[..], [only] if only.is_empty()) {
            place.clear();
        }
        match variable {
            Variable::Local(slot) => Ok(self.located(slot).and_then(|root| step_in_local(root, walk, place))),
            Variable::Global => {
                let mut key = self.references.key.clone();
                if place.is_empty() {
                    place.push(Value::EMPTY);
                }
                for subscript in &place {
                    key.push(subscript)?;
                }
                if walk.is_deep { self.next_descendant(key, walk) } else { self.next_child(key, walk) }
            }
            Variable::Special(_) => not_a_variable(),
        }
    }

    fn next_child(&mut self, mut key: Key, walk: &Walk) -> Result<Option<Visit>> {
        let meter = &self.context.meter;
        if !walk.includes_place || self.globals.data(&key, meter)? == 0 {
            let Some(subscript) = self.globals.order(&key, walk.direction, meter)? else { return Ok(None) };
            key.pop();
            key.push(&subscript)?;
        }
        Ok(Some((key.subscripts_under(&self.references.key).collect(), self.globals.get(&key, meter)?)))
    }

    fn next_descendant(&mut self, mut key: Key, walk: &Walk) -> Result<Option<Visit>> {
        let (root, meter) = (&self.references.key, &self.context.meter);
        let mut value = if walk.includes_place { self.globals.get(&key, meter)? } else { None };
        // Another process may remove a node just after it is found.
        while value.is_none() {
            match self.globals.query(&key, walk.direction, meter)? {
                Some(next) if root.contains(next) && next != root => key.clone_from(next),
                _ => return Ok(None),
            }
            value = self.globals.get(&key, meter)?;
        }
        Ok(Some((key.subscripts_under(root).collect(), value)))
    }
}
