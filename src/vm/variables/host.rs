//! The host's own reads and writes, by name and subscripts.

use bstr::BStr;

use super::Variable;
use crate::compile::Slot;
use crate::fault::{Result, code};
use crate::store::Terms;
use crate::value::{Direction, Node, Root, Value, max_subscripts, too_many_subscripts};
use crate::vm::Machine;

impl Machine {
    /// The slot of a local that the engine has met. The names with `$` are the evaluator's own.
    #[inline(always)]
    fn known_local(&self, name: &[u8]) -> Option<Slot> {
        self.locals.symbols().find(name).filter(|_| name[0] != b'$')
    }

    /// Starts a reference to `name`, `^name` or `^||name`.
    fn start_named(&mut self, name: &[u8]) -> Result<Variable> {
        if let Some(slot) = self.known_local(name) {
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
        self.census.resume();
        let mut naked = None;
        if name.starts_with(b"^") {
            self.context.meter.start_errand(self.limits.time);
            naked = Some(self.references.key.clone());
        }
        let result = self.locate_named(name, subscripts, is_open).and_then(|variable| operation(self, variable));
        self.census.update();
        if let Some(naked) = naked {
            self.references.key = naked;
            self.globals.pause(&self.context.meter)?;
        }
        result
    }

    pub fn host_get(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Option<Value>> {
        self.access(name, subscripts, false, Machine::fetch)
    }

    #[inline(always)]
    pub fn host_set(&mut self, name: &[u8], subscripts: &[Value], value: Value) -> Result<()> {
        let value = self.context.checked(value)?;
        match self.known_local(name) {
            Some(slot) if subscripts.is_empty() => self.locals.store(slot, value),
            _ => self.host_assign(name, subscripts, value)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn host_assign(&mut self, name: &[u8], subscripts: &[Value], value: Value) -> Result<()> {
        self.access(name, subscripts, false, |machine, variable| machine.assign(variable, value))
    }

    pub fn host_kill(&mut self, name: &[u8], subscripts: &[Value]) -> Result<()> {
        self.access(name, subscripts, false, Machine::kill)
    }

    /// The subscripts of a node's children.
    pub fn host_children(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Vec<Value>> {
        self.access(name, &[subscripts, &[Value::EMPTY]].concat(), true, Machine::siblings)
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
        self.access(name, subscripts, false, Machine::tree)
    }

    /// Replaces a variable and all below it, whole or not at all.
    pub fn host_replace(&mut self, name: &[u8], subscripts: &[Value], tree: Node) -> Result<()> {
        self.context.meter.start(None, None);
        self.access(name, subscripts, false, |machine, variable| {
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
