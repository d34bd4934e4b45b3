//! Local arrays, reached straight from the slots of their subscripts.

use super::slots::readable;
use super::{Machine, Variable};
use crate::compile::{Label, Slot};
use crate::fault::Result;
use crate::value::{Direction, Node, Value};

/// `$ORDER`, to which an empty subscript is both where a walk starts and how it ends.
#[inline]
pub(super) fn next_subscript(parent: &Node, last: &Value, direction: Direction) -> Option<Value> {
    let from = Some(last).filter(|last| !last.is_empty() || direction == Direction::Forward);
    parent.neighbour(from, direction).map(|(subscript, _)| subscript)
}

impl Machine {
    #[inline(always)]
    pub(super) fn subscript(&self, slot: Slot) -> Result<Value> {
        let value = self.raw(slot);
        if value.is_plain() && value.is_plainly_subscript() {
            Ok(value.clone())
        } else {
            self.converted_subscript(slot)
        }
    }

    #[inline(never)]
    fn converted_subscript(&self, slot: Slot) -> Result<Value> {
        Ok(self.scanned(slot)?.to_subscript(self.dialect()))
    }

    #[inline(always)]
    pub(super) fn find_local(&self, slot: Slot, subscripts: &[Slot]) -> Result<Option<&Node>> {
        let mut node = self.node(slot);
        for (index, &subscript) in subscripts.iter().enumerate() {
            let subscript = self.subscript(subscript)?;
            match node.child(&subscript) {
                Some(child) => node = child,
                None if index + 1 == subscripts.len() && !subscript.is_empty() => return Ok(None),
                None => return self.check_subscripts(slot, &subscripts[index..]).map(|()| None),
            }
        }
        Ok(Some(node))
    }

    /// The subscripts that a search did not get to must be valid all the same.
    #[inline(never)]
    fn check_subscripts(&self, slot: Slot, subscripts: &[Slot]) -> Result<()> {
        for &subscript in subscripts {
            if self.value(subscript)?.is_empty() && (self.is_objectscript() || self.view.refuses_empty_subscript(false))
            {
                let name = bstr::BStr::new(self.symbols.name(slot).unwrap_or_default());
                return Err(crate::fault::code::LVNULLSUBS
                    .because(format!("{name} has an empty subscript"))
                    .with_subject(format!("*{name}(\"\")")));
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn get_local(&self, slot: Slot, subscripts: &[Slot]) -> Result<Value> {
        match self.find_local(slot, subscripts)? {
            Some(node) if node.value.is_defined() => Ok(readable(&node.value)),
            _ => self.undefined_element(slot, subscripts),
        }
    }

    #[cold]
    fn undefined_element(&self, slot: Slot, subscripts: &[Slot]) -> Result<Value> {
        let path = subscripts.iter().map(|&subscript| self.subscript(subscript)).collect::<Result<Vec<_>>>()?;
        self.undefined(slot, &path).cloned()
    }

    #[inline(never)]
    pub(super) fn set_element(&mut self, array: Slot, subscript: Slot, from: Slot) -> Result<()> {
        let (subscript, value) = (self.subscript(subscript)?, self.value(from)?.clone());
        if subscript.is_empty() {
            self.path = vec![Value::EMPTY];
            self.check_empty_subscript(Variable::Local(array), true)?;
        }
        self.node_mut(array).child_or_insert(&subscript).value = value;
        Ok(())
    }

    /// The variables that have data, in order.
    pub fn defined_locals(&self) -> Vec<(&[u8], Slot)> {
        let mut all: Vec<_> = self.symbols.locals().filter(|&(_, slot)| !self.node(slot).is_vacant()).collect();
        all.sort_unstable();
        all
    }

    /// `$ORDER` of a name without subscripts.
    pub(super) fn next_local_name(&self, slot: Slot, direction: Direction) -> Option<Value> {
        self.context.meter.charge(self.symbols.count() / 16);
        let name = self.symbols.name(slot)?;
        let names = self.symbols.locals().filter(|&(_, slot)| !self.node(slot).is_vacant()).map(|pair| pair.0);
        match direction {
            Direction::Forward => names.filter(|&other| other > name).min(),
            Direction::Backward => names.filter(|&other| other < name).max(),
        }
        .map(Value::string)
    }

    /// What an argumentless KILL does in a procedure, besides killing the public variables.
    pub(super) fn kill_privates(&mut self, label: &Label) {
        for &slot in label.formals.iter().flatten().chain(label.procedure.iter().flat_map(|body| &body.privates)) {
            self.context.meter.charge(1);
            *self.node_mut(slot) = Node::default();
        }
    }

    /// Exclusive KILL.
    pub(super) fn kill_except(&mut self, spared: &[Slot]) {
        let chosen = self.locals_except(spared);
        // As the standard has it, an array goes if any of its names is not spared.
        chosen.into_iter().for_each(|slot| *self.node_mut(slot) = Node::default());
    }
}
