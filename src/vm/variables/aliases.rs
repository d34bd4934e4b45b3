//! GT.M's aliases and containers: `SET *`, `KILL *`, `QUIT *`, `$ZDATA` and `$ZAHANDLE`.

use super::{Locals, Variable};
use crate::compile::{Place, Slot};
use crate::fault::{Fault, Result, code};
use crate::value::{Direction, Node, Value};
use crate::vm::Machine;

fn each_container(array: &mut Node, change: impl Fn(&mut Node, &[Value])) {
    let mut path = Vec::new();
    let mut value = Some(&array.value);
    while let Some(found) = value {
        if Locals::contained(found).is_some() {
            change(array, &path);
        }
        value = array.query(&mut path, Direction::Forward);
    }
}

fn not_local() -> Fault {
    code::ALIASEXPECTED.because("only a local variable can be an alias")
}

impl Machine {
    /// MERGE copies a container as what it reads as.
    pub(super) fn empty_containers(&self, copy: &mut Node) {
        if self.locals.may_have_containers() {
            each_container(copy, |copy, path| copy.descendant_or_insert(path).value = Value::EMPTY);
        }
    }

    /// The handle in a located node, if that is a container.
    fn located_handle(&self, slot: Slot) -> Option<&Value> {
        let value = &self.located(slot)?.value;
        Locals::contained(value).map(|_| value)
    }

    /// The handle of the array that an alias or a container leads to.
    pub(in crate::vm) fn container(&mut self, place: &Place) -> Result<Value> {
        let handle = match self.locate(place)? {
            Variable::Local(slot) if self.references.path.is_empty() => Some(self.locals.handle(slot)),
            Variable::Local(slot) => self.located_handle(slot).cloned(),
            _ => None,
        };
        handle.ok_or_else(|| code::ALIASEXPECTED.because("expected a local name or an alias container"))
    }

    /// `SET *place=`.
    pub(in crate::vm) fn alias(&mut self, place: &Place, handle: Value) -> Result<()> {
        let Some(cell) = Locals::contained(&handle) else {
            return Err(code::ALIASEXPECTED.because("the function gave a value, and not an alias from QUIT *"));
        };
        match self.locate(place)? {
            Variable::Local(slot) if self.references.path.is_empty() => self.locals.bind_to_cell(slot, cell),
            local @ Variable::Local(_) => self.assign(local, handle)?,
            _ => return Err(not_local()),
        }
        Ok(())
    }

    /// `KILL *place`.
    pub(in crate::vm) fn kill_alias(&mut self, place: &Place) -> Result<()> {
        let Variable::Local(slot) = self.locate(place)? else { return Err(not_local()) };
        if self.references.path.is_empty() {
            self.locals.unbind(slot);
        } else if self.located_handle(slot).is_some() {
            self.locals.node_mut(slot).remove_value(&self.references.path);
        }
        Ok(())
    }

    /// `KILL *`.
    pub(in crate::vm) fn kill_all_aliases(&mut self) {
        let all = self.locals_except(&[]);
        // They are chosen first, since the last name of an array is no alias once the others have gone.
        let aliases: Vec<Slot> = all.iter().copied().filter(|&slot| self.locals.is_alias(slot)).collect();
        for slot in aliases {
            self.locals.unbind(slot);
        }
        for slot in all {
            each_container(self.locals.node_mut(slot), Node::remove_value);
        }
    }

    /// Takes away the names that ZWRITE made up for arrays, once its output has been read back.
    pub(in crate::vm) fn forget_unnamed(&mut self) {
        let made_up = self.locals.symbols().named().filter(|(name, _)| name.starts_with(b"$ZWRTAC"));
        let slots: Vec<Slot> = made_up.map(|(_, slot)| slot).collect();
        for slot in slots {
            self.locals.unbind(slot);
        }
    }

    /// `$ZDATA`.
    pub(in crate::vm) fn alias_data(&mut self, place: &Place) -> Result<i64> {
        let is_aliased = match self.locate(place)? {
            Variable::Local(slot) if self.references.path.is_empty() => self.locals.is_alias(slot),
            Variable::Local(slot) => self.located_handle(slot).is_some(),
            _ => false,
        };
        Ok(100 * i64::from(is_aliased) + self.data(place)?)
    }

    /// `$ZAHANDLE`.
    pub(in crate::vm) fn alias_identity(&mut self, place: &Place) -> Result<Value> {
        let array = match self.locate(place)? {
            Variable::Local(slot) if !self.references.path.is_empty() => {
                self.located_handle(slot).and_then(Locals::contained)
            }
            Variable::Local(slot) if self.locals.is_bound(slot) => Some(self.locals.home(slot)),
            _ => None,
        };
        Ok(array.map_or(Value::EMPTY, |slot| format!("{slot:08X}").into()))
    }
}
