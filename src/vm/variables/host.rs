//! The host's own reads and writes, by name and subscripts.

use bstr::BStr;

use super::Variable;
use super::cursors::{Visit, Walk};
use crate::compile::Slot;
use crate::fault::{Fault, Result, code};
use crate::store::{Claim, Key, TRIES, Terms};
use crate::syntax::{is_name, significant};
use crate::value::{Direction, Node, Root, Value, max_subscripts, number, too_many_subscripts};
use crate::vm::Machine;

impl Machine {
    /// The slot of a local that the engine has met. The names with `$` are the evaluator's own.
    #[inline(always)]
    fn known_local(&self, name: &[u8]) -> Option<Slot> {
        self.locals.symbols().find(name).filter(|_| name[0] != b'$')
    }

    /// The slot of a local that is to be passed by reference.
    pub fn host_local(&mut self, name: &[u8]) -> Result<Slot> {
        if is_name(name, false) {
            return Ok(self.locals.variable(significant(name)));
        }
        let refusal =
            || code::VAREXPECTED.because(format!("{:?} is not the name of a local variable", BStr::new(name)));
        self.host.reference(name).ok_or_else(refusal)
    }

    /// Starts a reference to `name`, `^name` or `^||name`.
    fn start_named(&mut self, name: &[u8]) -> Result<Variable> {
        if let Some(slot) = self.known_local(name).or_else(|| self.host.reference(name)) {
            return Ok(Variable::Local(slot));
        }
        if let Some(read) = self.plain_name(&Value::string(name))
            && let Some(read) = read.as_name()
            && read.subscripts.is_empty()
        {
            match &read.root {
                &Root::Local(slot) => return Ok(Variable::Local(slot)),
                Root::Global { name, environment: None } => {
                    self.references.key.start(&name.text());
                    return Ok(Variable::Global);
                }
                _ => {}
            }
        }
        Err(code::VAREXPECTED.because(format!("{:?} is not the name of a variable", BStr::new(name))))
    }

    fn locate_named(&mut self, name: &[u8], subscripts: &[Value], is_open: bool) -> Result<Variable> {
        let variable = self.start_named(name)?;
        self.references.path.clear();
        for subscript in subscripts {
            self.references.path.push(subscript.to_subscript(self.context.dialect));
        }
        self.finish_locating(variable, is_open)
    }

    /// Does something to a variable for the host, which leaves the naked indicator alone.
    #[inline]
    fn access<T>(
        &mut self,
        name: &[u8],
        subscripts: &[Value],
        is_open: bool,
        operation: impl FnOnce(&mut Machine, Variable) -> Result<T>,
    ) -> Result<T> {
        if self.host.is_called() {
            self.take_step()?;
        } else {
            self.census.resume();
        }
        let mut naked = None;
        if name.starts_with(b"^") {
            self.start_errand();
            naked = Some(self.references.key.clone());
        }
        let result = self.locate_named(name, subscripts, is_open).and_then(|variable| operation(self, variable));
        self.census.update();
        if let Some(naked) = naked {
            self.references.key = naked;
            // A transaction that has the turn keeps it only while it shows signs of work.
            self.globals.tick(&self.context.meter)?;
            self.globals.pause(&self.context.meter)?;
        }
        result
    }

    /// The same for a write.
    #[inline]
    fn change<T>(
        &mut self,
        name: &[u8],
        subscripts: &[Value],
        operation: impl FnOnce(&mut Machine, Variable) -> Result<T>,
    ) -> Result<T> {
        self.access(name, subscripts, false, |machine, variable| {
            let outcome = operation(machine, variable)?;
            if let Variable::Global = variable {
                machine.note_host_write();
            }
            Ok(outcome)
        })
    }

    /// Does several reads of a variable, which all see one state of it.
    pub fn in_one_state<T, Failure: From<Fault>>(
        &mut self,
        name: &[u8],
        read: impl Fn(&mut Machine) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        if !name.starts_with(b"^") || self.globals.level() > 0 {
            return read(self);
        }
        self.start_errand();
        self.globals.begin(Terms { can_restart: true, ..Terms::default() }, &self.context.meter)?;
        let mut result = read(self);
        for _ in 1..TRIES {
            if self.globals.is_doomed() {
                let restarted = self.globals.restart(&self.context.meter);
                result = restarted.map_err(Failure::from).and_then(|()| read(self));
            }
        }
        let is_doomed = self.globals.is_doomed();
        self.globals.rollback(0, &self.context.meter)?;
        if !is_doomed {
            self.globals.pause(&self.context.meter)?;
            return result;
        }
        // The writers would wait no longer. A snapshot cannot lose, but has to read the whole log first.
        self.begin_snapshot()?;
        let result = read(self);
        self.end_snapshot()?;
        result
    }

    pub fn host_get(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Option<Value>> {
        self.access(name, subscripts, false, Machine::fetch)
    }

    #[inline(always)]
    pub fn host_set(&mut self, name: &[u8], subscripts: &[Value], value: Value) -> Result<()> {
        let value = self.admit(value)?;
        match self.known_local(name) {
            Some(slot) if subscripts.is_empty() => self.locals.store(slot, value),
            _ => self.host_assign(name, subscripts, value)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn host_assign(&mut self, name: &[u8], subscripts: &[Value], value: Value) -> Result<()> {
        self.change(name, subscripts, |machine, variable| machine.assign(variable, value))
    }

    pub fn host_kill(&mut self, name: &[u8], subscripts: &[Value]) -> Result<()> {
        self.change(name, subscripts, Machine::kill)
    }

    pub fn host_data(&mut self, name: &[u8], subscripts: &[Value]) -> Result<i64> {
        self.access(name, subscripts, false, Machine::data_of)
    }

    pub fn host_increment(&mut self, name: &[u8], subscripts: &[Value], amount: &Value) -> Result<Value> {
        let amount = number::from_value(amount, self.dialect())?;
        self.change(name, subscripts, |machine, variable| machine.add_to(variable, amount))
    }

    pub fn host_step(&mut self, name: &[u8], subscripts: &[Value], walk: &Walk) -> Result<Option<Visit>> {
        self.access(name, subscripts, false, |machine, variable| machine.step_below(variable, walk))
    }

    /// What LOCK calls a node.
    pub fn host_claim(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Claim> {
        self.access(name, subscripts, false, |machine, variable| {
            let name = match variable {
                Variable::Local(slot) => machine.locals.name(slot).to_vec(),
                _ => [b"^", machine.references.key.name()].concat(),
            };
            Ok(Claim { name: Key::of(&name, &machine.references.path)?, is_shared: false })
        })
    }

    /// The subscripts of a node's children.
    pub fn host_children(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Vec<Value>> {
        let start = [subscripts, &[Value::EMPTY]].concat();
        self.in_one_state(name, |machine| machine.access(name, &start, true, Machine::siblings))
    }

    /// The subscripts at the last level of a variable that has been located at that level's start.
    fn siblings(&mut self, variable: Variable) -> Result<Vec<Value>> {
        let mut siblings = Vec::new();
        if let Variable::Local(slot) = variable {
            // A walk would miss an empty subscript.
            self.references.path.pop();
            if let Some(parent) = self.located(slot) {
                siblings.extend(parent.children().map(|(subscript, _)| subscript));
            }
            return Ok(siblings);
        }
        loop {
            let next = self.order_of(variable, Direction::Forward)?;
            if next.is_empty() {
                return Ok(siblings);
            }
            siblings.push(next.clone());
            self.move_to_sibling(variable, next)?;
        }
    }

    pub fn host_order(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Value> {
        self.access(name, subscripts, true, |machine, variable| machine.order_of(variable, Direction::Forward))
    }

    pub fn host_tree(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Node> {
        self.in_one_state(name, |machine| machine.access(name, subscripts, false, Machine::tree))
    }

    /// Replaces a variable and all below it, whole or not at all.
    pub fn host_replace(&mut self, name: &[u8], subscripts: &[Value], tree: Node) -> Result<()> {
        self.start_errand();
        self.change(name, subscripts, |machine, variable| {
            let (depth, _) = tree.extent();
            if subscripts.len() + depth > max_subscripts(machine.dialect()) {
                return Err(too_many_subscripts(machine.dialect()));
            }
            let level = machine.globals.level();
            machine.globals.begin(Terms::default(), &machine.context.meter)?;
            let committed = machine.replace_and_commit(variable, tree);
            committed.and(machine.globals.rollback(level, &machine.context.meter))
        })
    }

    fn replace_and_commit(&mut self, variable: Variable, tree: Node) -> Result<()> {
        self.kill(variable)?;
        self.graft(variable, tree)?;
        // It reads nothing, and so meets no conflict.
        self.globals.commit(&self.context.meter).map(drop)
    }
}
