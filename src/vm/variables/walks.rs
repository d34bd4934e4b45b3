//! `$ORDER`, `$NEXT` and `$QUERY`.

use super::operands::readable;
use super::{Variable, not_a_variable};
use crate::compile::{ABSENT, Place, Root, Slot};
use crate::fault::{Result, code};
use crate::store::Key;
use crate::value::{Direction, Node, Value};
use crate::vm::Machine;

/// To `$ORDER` an empty subscript is both where a walk starts and how it ends.
#[inline]
fn next_subscript(parent: Option<&Node>, last: &Value, direction: Direction) -> Option<Value> {
    let from = if last.is_empty() && direction == Direction::Backward { None } else { Some(last) };
    let (subscript, _) = parent?.neighbour(from, direction)?;
    Some(subscript)
}

impl Machine {
    #[inline(always)]
    fn direction(&self, slot: Slot) -> Result<Direction> {
        match self.integer(slot)? {
            1 => Ok(Direction::Forward),
            -1 => Ok(Direction::Backward),
            _ => Err(code::ORDER2.because("the direction must be 1 or -1")),
        }
    }

    #[inline(never)]
    pub(in crate::vm) fn order(&mut self, place: &Place, direction: Slot) -> Result<Value> {
        let direction = self.direction(direction)?;
        if let (&Root::Local(slot), Some((&last, path))) = (&place.root, place.subscripts.split_last()) {
            let last = self.subscript(last)?;
            let parent = self.find_local(slot, path)?;
            return Ok(next_subscript(parent, &last, direction).unwrap_or(Value::EMPTY));
        }
        let variable = self.locate_with(place, true)?;
        self.order_of(variable, direction)
    }

    /// `$ORDER` that gives the temporary `value`, if there is one, the value of the node that it finds.
    pub(in crate::vm) fn order_and_fetch(
        &mut self,
        place: &Place,
        direction: Slot,
        value: Slot,
        keeps_naked: bool,
    ) -> Result<Value> {
        let naked = keeps_naked.then(|| self.references.key.clone());
        let direction = self.direction(direction)?;
        let variable = self.locate_with(place, true)?;
        let next = self.order_of(variable, direction)?;
        self.move_to_sibling(variable, next.clone())?;
        let has_subscripts = match variable {
            Variable::Global => self.references.key.has_subscripts(),
            _ => !self.references.path.is_empty(),
        };
        let is_node = !next.is_empty() && has_subscripts;
        let found = if is_node { self.fetch(variable)? } else { None };
        if value != ABSENT {
            self.locals.store(value, found.unwrap_or_default());
        }
        if let Some(naked) = naked {
            self.references.key = naked;
        }
        Ok(next)
    }

    pub(super) fn order_of(&mut self, variable: Variable, direction: Direction) -> Result<Value> {
        let key = &self.references.key;
        let found = match (variable, self.references.path.split_last()) {
            (Variable::Local(slot), Some((last, path))) => {
                next_subscript(self.locals.node(slot).descendant(path), last, direction)
            }
            (Variable::Local(slot), None) => self.next_local_name(slot, direction),
            (Variable::Global, _) if key.has_subscripts() => self.globals.order(key, direction, &self.context.meter)?,
            (Variable::Global, _) => {
                let name = self.globals.order(key, direction, &self.context.meter)?;
                name.map(|name| Value::concatenation(b"^", &name.text()))
            }
            (Variable::Special(_), _) => return not_a_variable(),
        };
        Ok(found.unwrap_or(Value::EMPTY))
    }

    /// `$ORDER` of a name without subscripts.
    fn next_local_name(&mut self, slot: Slot, direction: Direction) -> Option<Value> {
        self.context.meter.charge(self.locals.prepare_search());
        let name = self.locals.symbols().name(slot)?;
        let names = self.locals.defined().map(|(other, _)| other);
        let next = match direction {
            Direction::Forward => names.filter(|&other| other > name).min(),
            Direction::Backward => names.filter(|&other| other < name).max(),
        };
        next.map(Value::string)
    }

    /// The locals that have data, in order.
    pub fn local_names(&self) -> Vec<&[u8]> {
        let mut names: Vec<_> = self.locals.defined().map(|(name, _)| name).collect();
        names.sort_unstable();
        names
    }

    /// The globals, in order and without their carets.
    pub fn global_names(&mut self) -> Result<Vec<Value>> {
        let mut names = Vec::new();
        let mut last = Key::named(b"");
        while let Some(name) = self.globals.order(&last, Direction::Forward, &self.context.meter)? {
            last = Key::named(&name.text());
            names.push(name);
        }
        Ok(names)
    }

    /// Moves a located variable to the sibling that has another last subscript.
    pub(super) fn move_to_sibling(&mut self, variable: Variable, subscript: Value) -> Result<()> {
        if let Variable::Global = variable
            && self.references.key.pop()
        {
            self.references.key.push(&subscript)?;
        }
        if let Some(last) = self.references.path.last_mut() {
            *last = subscript;
        }
        Ok(())
    }

    /// `$NEXT`.
    pub(in crate::vm) fn next(&mut self, place: &Place) -> Result<Value> {
        let end = Value::integer(-1);
        let variable = self.locate_with(place, true)?;
        let last = match variable {
            Variable::Global => self.references.key.subscripts().last(),
            _ => self.references.path.last().cloned(),
        };
        if last.is_some_and(|last| last.identical(&end)) {
            self.move_to_sibling(variable, Value::EMPTY)?;
        }
        let next = self.order_of(variable, Direction::Forward)?;
        Ok(if next.is_empty() { end } else { next })
    }

    /// `$QUERY`. The temporary `value`, if there is one, gets the value of the node that it finds.
    pub(in crate::vm) fn query(&mut self, place: &Place, direction: Slot, value: Slot) -> Result<Value> {
        let direction = self.direction(direction)?;
        let found = match self.locate_with(place, true)? {
            Variable::Local(slot) => self.query_local(slot, direction)?,
            Variable::Global => self.query_global(place, direction, value != ABSENT)?,
            Variable::Special(_) => return not_a_variable(),
        };
        let (name, found) = found.unwrap_or((Value::EMPTY, Value::UNDEFINED));
        if value != ABSENT {
            self.locals.store(value, found);
        }
        self.context.checked(name)
    }

    fn query_local(&mut self, slot: Slot, direction: Direction) -> Result<Option<(Value, Value)>> {
        let path = &mut self.references.path;
        // Backwards, an empty subscript stands for the end of its level.
        if let Some(last) = path.last_mut()
            && last.is_empty()
            && direction == Direction::Backward
        {
            *last = Value::string(&[u8::MAX; 64]);
        }
        let Some(value) = self.locals.node(slot).query(path, direction) else { return Ok(None) };
        let mut name = self.locals.name(slot).to_vec();
        self.write_path(&mut name, &self.references.path)?;
        Ok(Some((name.into(), readable(value))))
    }

    fn query_global(
        &mut self,
        place: &Place,
        direction: Direction,
        wants_value: bool,
    ) -> Result<Option<(Value, Value)>> {
        let meter = &self.context.meter;
        let Some(key) = self.globals.query(&self.references.key, direction, meter)? else { return Ok(None) };
        self.references.spare.clone_from(key);
        let value = if wants_value { self.globals.get(&self.references.spare, meter)? } else { None };
        let mut name = self.global_name(&self.references.spare);
        if self.is_extended(place) && !self.is_objectscript() {
            name = self.with_environment(&name);
        }
        Ok(Some((name, value.unwrap_or_default())))
    }
}
