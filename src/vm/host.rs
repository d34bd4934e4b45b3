//! What the host starts, and how it ends.

use std::sync::Arc;

use super::call::{Destination, Invocation};
use super::frame::Frame;
use super::process::HALTED;
use super::{Kind, Machine, Report, Variable};
use crate::compile::{ABSENT, Fragment};
use crate::device::OUTPUTCLOSED;
use crate::fault::{Fault, Result, code};
use crate::meter;
use crate::mode::Dialect;
use crate::store::Terms;
use crate::syntax::ast::Tree;
use crate::syntax::{Keyword, Source};
use crate::value::{self, Direction, Node, Value};

pub enum Ending {
    Finished(Option<Value>),
    Halted(u8),
    Failed(Arc<Report>),
}

pub enum Argument<'a> {
    Value(Value),
    /// The name of a local variable.
    Reference(&'a [u8]),
}

impl Machine {
    /// Starts the count towards the limits.
    #[inline]
    pub fn begin(&mut self, dialect: Dialect) {
        self.context.dialect = dialect;
        self.context.meter.start(self.limits.steps, self.limits.time);
        self.census.resume();
    }

    #[inline]
    pub(super) fn push_host_frame(&mut self, code: u32, level: i32) {
        let (saved, routine) = (
            self.saved.len() as u32,
            self.library.current.as_ref().and_then(|name| self.codes.routines.get(name)).copied().unwrap_or(code),
        );
        self.frames.push(Frame {
            code,
            routine,
            next: 0,
            to: ABSENT,
            live: 0,
            saved,
            level,
            kind: Kind::Host,
            test: None,
            is_in_error: false,
            started_transaction: false,
        });
    }

    /// Runs commands, or gives the value of an expression.
    pub fn run_text(&mut self, text: &[u8], fragment: Fragment, dialect: Dialect) -> Ending {
        self.begin(dialect);
        let code = self.fragment(text, fragment, dialect);
        self.push_host_frame(code, if fragment == Fragment::Arguments(Keyword::Do) { -1 } else { 0 });
        self.run(Ok(()))
    }

    #[inline]
    pub fn run_program(&mut self, source: &Arc<Source>, tree: &Tree, fragment: Fragment) -> Ending {
        self.begin(source.dialect);
        let code = self.program(source, tree, fragment);
        self.push_host_frame(code, 0);
        self.run(Ok(()))
    }

    /// Runs a routine from its first line, as level 0.
    pub fn run_routine(&mut self, id: u32) -> Ending {
        self.begin(self.codes.get(id).source.dialect);
        self.test = !self.is_objectscript();
        let code = self.fragment(b"", Fragment::Commands, self.dialect());
        self.push_host_frame(code, -1);
        let label = self.codes.get(id).line_entry(0).and_then(|entry| entry.1);
        let target = label.map_or(0, |label| self.codes.get(id).labels[label as usize].target);
        let entered = self.enter_code(
            Destination { code: id, target, label },
            Invocation { base: self.saved.len(), has_actuals: false, live: 0, to: ABSENT },
        );
        self.run(entered)
    }

    /// Calls `label^routine` or `Package.Class.Method`, and gives its value if it has one.
    pub fn run_call(&mut self, entry: &[u8], arguments: Vec<Argument>, dialect: Dialect) -> Ending {
        self.begin(dialect);
        let (code, to) = (self.fragment(b"", Fragment::Commands, dialect), self.variable(b"$result"));
        self.push_host_frame(code, -1);
        let invocation = Invocation { base: self.saved.len(), has_actuals: !arguments.is_empty(), live: 0, to };
        for argument in arguments {
            let actual = match argument {
                Argument::Value(value) => value,
                Argument::Reference(name) => {
                    let slot = self.variable(name);
                    self.link_to(slot)
                }
            };
            self.push_actual(actual);
        }
        let entered = match (entry.iter().position(|&byte| byte == b'^'), entry.iter().rposition(|&byte| byte == b'.'))
        {
            (None, Some(dot)) => self.call_class(Value::string(&entry[..dot]), &entry[dot + 1..], invocation),
            (caret, _) => {
                let found = self.find_line(
                    &entry[..caret.unwrap_or(entry.len())],
                    None,
                    caret.map(|caret| &entry[caret + 1..]),
                );
                found.and_then(|destination| self.enter_code(destination, invocation))
            }
        };
        let entered = entered.inspect_err(|_| self.drop_actuals(invocation.base));
        match (self.run(entered), self.slots[to as usize].value.take()) {
            (Ending::Finished(_), value) => Ending::Finished(Some(value).filter(Value::is_defined)),
            (ending, _) => ending,
        }
    }

    #[inline(always)]
    fn run(&mut self, start: Result<()>) -> Ending {
        match start.and_then(|()| self.run_frames()).err().and_then(|fault| self.recover(fault)) {
            Some(ending) => self.abandon(ending),
            None => {
                self.census.update();
                let published = self.publish();
                let result = Some(self.state.result.take()).filter(Value::is_defined);
                published.map_or_else(|fault| Ending::Failed(self.note_report(fault)), |()| Ending::Finished(result))
            }
        }
    }

    /// Goes on after a fault for as long as traps take each one. Gives how the run ended, unless it finished.
    #[cold]
    pub(super) fn recover(&mut self, mut fault: Fault) -> Option<Ending> {
        loop {
            if let Some(ending) = self.stop(&fault) {
                return Some(ending);
            }
            // An error in a transaction that cannot commit may come from reading two states of the database.
            let outcome = if self.can_restart() && self.globals.is_doomed() {
                self.restart()
            } else if self.catch(fault) {
                self.context.meter.spend(16)
            } else {
                return self.traps.last.take().map(Ending::Failed);
            };
            fault = outcome.and_then(|()| self.run_frames()).err()?;
        }
    }

    /// The ending for a fault that no trap may catch.
    fn stop(&mut self, fault: &Fault) -> Option<Ending> {
        if fault.is(&HALTED) {
            return Some(Ending::Halted(self.state.exit_status));
        }
        (meter::is_final(fault) || fault.is(&OUTPUTCLOSED)).then(|| Ending::Failed(self.note_report(fault.clone())))
    }

    /// Leaves the engine ready for another run, after one that halted or failed.
    #[cold]
    pub(super) fn abandon(&mut self, ending: Ending) -> Ending {
        self.unwind(0);
        self.state.result = Value::UNDEFINED;
        self.traps.ecode.clear();
        self.traps.levels.clear();
        self.context.meter.clear_interrupt();
        self.context.meter.wind_up(self.limits.time);
        let rolled_back = self.roll_back(0);
        self.census.update();
        match (self.publish().and(rolled_back), ending) {
            (Err(fault), Ending::Halted(_)) => Ending::Failed(self.note_report(fault)),
            (_, ending) => ending,
        }
    }

    /// Locates `name`, `^name` or `^||name` with subscripts, for the host.
    fn locate_named(&mut self, name: &[u8], subscripts: &[Value], is_open: bool) -> Result<Variable> {
        self.path.clear();
        let variable = match self.symbols.find(name).filter(|_| name[0] != b'$') {
            Some(slot) => Variable::Local(slot),
            None => match self
                .plain_name(&Value::string(name))
                .as_ref()
                .and_then(Value::as_name)
                .filter(|name| name.subscripts.is_empty())
                .map(|name| &name.root)
            {
                Some(&value::Root::Local(slot)) => Variable::Local(slot),
                Some(value::Root::Global { name, environment: None }) => {
                    self.key.start(&name.text());
                    Variable::Global
                }
                _ => {
                    return Err(
                        code::VAREXPECTED.because(format!("{:?} is not the name of a variable", bstr::BStr::new(name)))
                    );
                }
            },
        };
        self.path.extend(subscripts.iter().map(|subscript| subscript.to_subscript(self.context.dialect)));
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
        let naked = name.starts_with(b"^").then(|| {
            self.context.meter.start_errand(self.limits.time);
            self.key.clone()
        });
        let result = self.locate_named(name, subscripts, is_open).and_then(|variable| operation(self, variable));
        self.census.update();
        let Some(naked) = naked else { return result };
        self.key = naked;
        self.globals.pause(&self.context.meter).and(result)
    }

    pub fn host_get(&mut self, name: &[u8], subscripts: &[Value]) -> Result<Option<Value>> {
        self.access(name, subscripts, false, Machine::fetch)
    }

    #[inline(always)]
    pub fn host_set(&mut self, name: &[u8], subscripts: &[Value], value: Value) -> Result<()> {
        let value = self.context.checked(value)?;
        match self.symbols.find(name).filter(|_| subscripts.is_empty() && name[0] != b'$') {
            Some(slot) => self.store(slot, value),
            None => self.host_assign(name, subscripts, value)?,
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
        self.access(name, &[subscripts, &[Value::EMPTY]].concat(), true, |machine, variable| {
            let mut children = Vec::new();
            if let Variable::Local(slot) = variable {
                children.extend(
                    machine
                        .node(slot)
                        .descendant(&machine.path[..subscripts.len()])
                        .into_iter()
                        .flat_map(Node::children)
                        .map(|child| child.0),
                );
                return Ok(children);
            }
            while let Some(next) = Some(machine.order_of(variable, Direction::Forward)?).filter(|next| !next.is_empty())
            {
                children.push(next.clone());
                machine.move_to_sibling(variable, next)?;
            }
            Ok(children)
        })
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
            if machine.path.len() + tree.extent().0 > value::max_subscripts(machine.dialect()) {
                return Err(value::too_many_subscripts(machine.dialect()));
            }
            let level = machine.globals.level();
            machine.globals.begin(Terms::default(), &machine.context.meter)?;
            let stored = machine.kill(variable).and_then(|()| machine.graft(variable, tree));
            // It reads nothing, and so meets no conflict.
            let committed = stored.and_then(|()| machine.globals.commit(&machine.context.meter).map(drop));
            committed.and(machine.globals.rollback(level, &machine.context.meter))
        })
    }

    /// At exit: rolls back any transaction, releases the locks, and closes the database and the devices.
    pub fn close(&mut self) -> Result<()> {
        self.context.meter.wind_up(self.limits.time);
        let closed = self.globals.close(&self.context.meter);
        closed.and(self.with_devices(|devices, scope| devices.finish(scope)))
    }
}
