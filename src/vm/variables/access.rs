//! Getting, setting and killing one node of a variable of any kind.

use super::operands::readable;
use super::{EmptySubscripts, Spared, Variable, not_a_variable};
use crate::compile::{Label, Place, Root, Slot};
use crate::fault::{Result, code};
use crate::value::{Node, Value, number};
use crate::vm::Machine;

#[inline(always)]
fn value_of(node: Option<&Node>) -> Option<Value> {
    node.map(|node| readable(&node.value)).filter(Value::is_defined)
}

impl Machine {
    /// The node of a local that has been located.
    #[inline]
    pub(in crate::vm) fn located(&self, slot: Slot) -> Option<&Node> {
        self.locals.node(slot).descendant(&self.references.path)
    }

    pub(in crate::vm) fn fetch(&mut self, variable: Variable) -> Result<Option<Value>> {
        match variable {
            Variable::Local(slot) => Ok(value_of(self.located(slot))),
            Variable::Global => self.globals.get(&self.references.key, &self.context.meter),
            Variable::Special(row) => self.special(row).map(Some),
        }
    }

    /// The same where having no value is an error.
    pub(super) fn read(&mut self, variable: Variable) -> Result<Value> {
        match (self.fetch(variable)?, variable) {
            (Some(value), _) => Ok(value),
            (None, Variable::Local(slot)) => self.undefined(slot, &self.references.path).cloned(),
            (None, _) => self.undefined_global(),
        }
    }

    #[cold]
    fn undefined_global(&self) -> Result<Value> {
        if self.references.rules.undefined_is_empty {
            return Ok(Value::EMPTY);
        }
        let name = self.global_name(&self.references.key);
        Err(code::GVUNDEF.because(format!("the global {name} has no value")).with_subject(name.to_string()))
    }

    #[inline(never)]
    pub(in crate::vm) fn get(&mut self, place: &Place) -> Result<Value> {
        if let Root::Local(slot) = place.root {
            return self.get_local(slot, &place.subscripts);
        }
        let variable = self.locate(place)?;
        self.read(variable)
    }

    #[inline(never)]
    pub(in crate::vm) fn get_or(&mut self, place: &Place, default: Slot) -> Result<Value> {
        let found = if let Root::Local(slot) = place.root {
            value_of(self.find_local(slot, &place.subscripts)?)
        } else {
            let variable = self.locate(place)?;
            self.fetch(variable)?
        };
        let default = self.value(default)?;
        Ok(found.unwrap_or_else(|| default.clone()))
    }

    pub(in crate::vm) fn assign(&mut self, variable: Variable, value: Value) -> Result<()> {
        match variable {
            Variable::Local(slot) => {
                let path = &self.references.path;
                if self.references.rules.empty_subscripts != EmptySubscripts::Allowed
                    && path.iter().any(Value::is_empty)
                {
                    self.check_empty_subscript(variable, true)?;
                }
                self.locals.node_mut(slot).descendant_or_insert(path).value = value;
                Ok(())
            }
            Variable::Global => {
                self.context.note_scan(&value);
                self.globals.set(&self.references.key, &value, &self.context.meter)
            }
            Variable::Special(row) => self.set_special(row, value),
        }
    }

    #[inline(never)]
    pub(in crate::vm) fn set(&mut self, place: &Place, from: Slot) -> Result<()> {
        let value = self.value(from)?.clone();
        if let (&Root::Local(slot), &[first, second]) = (&place.root, &*place.subscripts) {
            let (first, second) = (self.subscript(first)?, self.subscript(second)?);
            if !first.is_empty() && !second.is_empty() {
                self.locals.node_mut(slot).child_or_insert(&first).child_or_insert(&second).value = value;
                return Ok(());
            }
        }
        let variable = self.locate(place)?;
        self.assign(variable, value)
    }

    #[inline(never)]
    pub(in crate::vm) fn data(&mut self, place: &Place) -> Result<i64> {
        if let Root::Local(slot) = place.root {
            return Ok(self.find_local(slot, &place.subscripts)?.map_or(0, Node::data));
        }
        let variable = self.locate(place)?;
        self.data_of(variable)
    }

    pub(super) fn data_of(&mut self, variable: Variable) -> Result<i64> {
        match variable {
            Variable::Local(slot) => Ok(self.located(slot).map_or(0, Node::data)),
            Variable::Global => self.globals.data(&self.references.key, &self.context.meter).map(i64::from),
            Variable::Special(_) => not_a_variable(),
        }
    }

    #[inline(never)]
    pub(in crate::vm) fn increment(&mut self, place: &Place, amount: Slot) -> Result<Value> {
        let amount = number::from_value(self.value(amount)?, self.dialect())?;
        let variable = self.locate(place)?;
        self.add_to(variable, amount)
    }

    #[inline(always)]
    pub(super) fn add_to(&mut self, variable: Variable, amount: Value) -> Result<Value> {
        let dialect = self.dialect();
        let mut add = |old: Option<Value>| number::add(&old.unwrap_or(Value::integer(0)), &amount, dialect);
        match variable {
            Variable::Global => self.globals.increment(&self.references.key, &mut add, &self.context.meter),
            Variable::Special(_) => not_a_variable(),
            local => {
                let sum = add(self.fetch(local)?)?;
                self.assign(local, sum.clone())?;
                Ok(sum)
            }
        }
    }

    #[inline(never)]
    pub(in crate::vm) fn kill_place(&mut self, place: &Place) -> Result<()> {
        if let (&Root::Local(slot), subscripts @ ([_] | [_, _])) = (&place.root, &*place.subscripts) {
            let path = [self.subscript(subscripts[0])?, self.subscript(subscripts[subscripts.len() - 1])?];
            if !path[0].is_empty() && !path[1].is_empty() {
                self.locals.node_mut(slot).remove(&path[..subscripts.len()]);
                return Ok(());
            }
        }
        let variable = self.locate(place)?;
        self.kill(variable)
    }

    pub(super) fn kill(&mut self, variable: Variable) -> Result<()> {
        match variable {
            Variable::Local(slot) => {
                self.locals.node_mut(slot).remove(&self.references.path);
                Ok(())
            }
            Variable::Global => self.globals.kill(&self.references.key, &self.context.meter),
            Variable::Special(_) => not_a_variable(),
        }
    }

    /// ZKILL.
    pub(in crate::vm) fn kill_value(&mut self, place: &Place) -> Result<()> {
        match self.locate(place)? {
            Variable::Local(slot) => {
                self.locals.node_mut(slot).remove_value(&self.references.path);
                Ok(())
            }
            Variable::Global => self.globals.kill_value(&self.references.key, &self.context.meter),
            Variable::Special(_) => not_a_variable(),
        }
    }

    /// The public locals that are bound, but for those in `spared`, which is sorted.
    pub(in crate::vm) fn locals_except(&mut self, spared: &[Slot]) -> Vec<Slot> {
        self.context.meter.charge(self.locals.prepare_search());
        self.locals.bound_except(spared)
    }

    /// Exclusive KILL. As the standard has it, an array goes if any of its names is not spared.
    pub(in crate::vm) fn kill_except(&mut self, spared: &[Slot]) {
        for slot in self.locals_except(spared) {
            self.locals.kill(slot);
        }
    }

    /// What an argumentless KILL does in a procedure, besides killing the public variables.
    pub(in crate::vm) fn kill_privates(&mut self, label: &Label) {
        let formals = label.formals.as_deref().unwrap_or_default();
        let privates = label.procedure.as_ref().map_or(&[][..], |body| &body.privates);
        self.context.meter.charge(formals.len() + privates.len());
        for &slot in formals.iter().chain(privates) {
            self.locals.kill(slot);
        }
    }

    /// Exclusive NEW, which looks at the names in use now and again when its level ends.
    pub(in crate::vm) fn hide_except(&mut self, spared: Spared) {
        self.context.meter.charge(2 * self.locals.prepare_exclusion(&spared, !self.watch.has_observer()));
        self.locals.hide_except(spared);
    }
}
