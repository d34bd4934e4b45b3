//! Local arrays, reached straight from the slots of their subscripts.

use bstr::BStr;

use super::Variable;
use super::operands::readable;
use crate::compile::Slot;
use crate::fault::{Result, code};
use crate::value::{Node, Value};
use crate::vm::Machine;

impl Machine {
    #[inline(always)]
    pub(super) fn find_local(&self, slot: Slot, subscripts: &[Slot]) -> Result<Option<&Node>> {
        let mut node = self.locals.node(slot);
        for (index, &subscript) in subscripts.iter().enumerate() {
            let subscript = self.subscript(subscript)?;
            let Some(child) = node.child(&subscript) else {
                if index + 1 < subscripts.len() || subscript.is_empty() {
                    self.check_subscripts(slot, &subscripts[index..])?;
                }
                return Ok(None);
            };
            node = child;
        }
        Ok(Some(node))
    }

    /// The subscripts that a search did not get to must be valid all the same.
    #[inline(never)]
    fn check_subscripts(&self, slot: Slot, subscripts: &[Slot]) -> Result<()> {
        for &subscript in subscripts {
            if self.value(subscript)?.is_empty() && self.refuses_empty_subscript(false) {
                let name = BStr::new(self.locals.name(slot));
                return Err(code::LVNULLSUBS
                    .because(format!("{name} has an empty subscript"))
                    .with_subject(format!("*{name}(\"\")")));
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(in crate::vm) fn get_local(&self, slot: Slot, subscripts: &[Slot]) -> Result<Value> {
        match self.find_local(slot, subscripts)? {
            Some(node) if node.value.is_defined() => Ok(readable(&node.value)),
            _ => self.undefined_element(slot, subscripts),
        }
    }

    #[inline(always)]
    pub(in crate::vm) fn get_variable_or(&self, variable: Slot, default: Slot) -> Result<Value> {
        let (value, default) = (&self.locals.node(variable).value, self.value(default)?);
        Ok(if value.is_defined() { readable(value) } else { default.clone() })
    }

    #[cold]
    fn undefined_element(&self, slot: Slot, subscripts: &[Slot]) -> Result<Value> {
        let path = subscripts.iter().map(|&subscript| self.subscript(subscript)).collect::<Result<Vec<_>>>()?;
        self.undefined(slot, &path).cloned()
    }

    #[inline(never)]
    pub(in crate::vm) fn set_element(&mut self, array: Slot, subscript: Slot, from: Slot) -> Result<()> {
        let subscript = self.subscript(subscript)?;
        let value = self.value(from)?.clone();
        if subscript.is_empty() {
            self.references.path = vec![Value::EMPTY];
            self.check_empty_subscript(Variable::Local(array), true)?;
        }
        self.locals.node_mut(array).child_or_insert(&subscript).value = value;
        Ok(())
    }
}
