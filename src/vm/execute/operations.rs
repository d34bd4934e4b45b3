//! The operations that are no instructions: each is handed to the room that does it.

use crate::builtins::objectscript;
use crate::compile::{ABSENT, Code, Index, Operation, Slot};
use crate::device::Command;
use crate::fault::Result;
use crate::value::Value;
use crate::value::notation::write_value;
use crate::vm::Machine;

impl Machine {
    /// Those that give a value.
    #[inline(never)]
    pub(super) fn operate(&mut self, code: &Code, operation: &Operation, to: Slot) -> Result<()> {
        self.take_long_step()?;
        let place = |index: Index| &code.places[index as usize];
        let value = match *operation {
            Operation::Resolve(index) => Value::name(self.name(place(index))?),
            Operation::Refer(index) => Value::name(self.refer(place(index))?),
            Operation::Name { place: index, depth } => self.name_function(place(index), depth)?,
            Operation::Next(index) => self.next(place(index))?,
            Operation::Literal(slot) => {
                let mut literal = Vec::new();
                write_value(&mut literal, self.value(slot)?, self.context.unit(), self.dialect());
                literal.into()
            }
            Operation::Order { place: index, direction, value, keeps_naked } => {
                self.order_and_fetch(place(index), direction, value, keeps_naked)?
            }
            Operation::Query { place: index, direction, value } => self.query(place(index), direction, value)?,
            Operation::Text(entry) => self.text(entry)?,
            Operation::Stack { level, item } => self.stack(level, item)?,
            Operation::ViewSetting(ref slots) => self.view_setting(&self.values(slots)?)?,
            Operation::Zdata(index) => self.alias_data(place(index))?.into(),
            Operation::AliasHandle(index) => self.alias_identity(place(index))?,
            Operation::Container(index) => self.container(place(index))?,
            Operation::BitLogic { operator, left, right, length } => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                objectscript::bit_logic(operator, left, right, self.optional_integer(length)?, &self.context)?
            }
            Operation::ListElement { list, index } => {
                objectscript::list_element(self.value(list)?, index, &self.context)?
            }
            Operation::Json { template, ref values } => {
                objectscript::from_json(&self.value(template)?.text(), &self.values(values)?, &self.context)?
            }
            Operation::PropertyVariable(index) => self.property_variable(&code.properties[index as usize])?,
            Operation::ClassName(object) => self.class_name(object)?,
            Operation::Examine { file, codes } => self.examine_job(file, codes)?,
            Operation::SocketItem(ref arguments) => self.socket_item(arguments)?,
            Operation::Mnemonic { word, ref arguments } => {
                return self.waiting(code, |machine| machine.control_device(word, arguments, to));
            }
            Operation::Read { is_code, length, timeout } => {
                return self.waiting(code, |machine| {
                    let value = machine.read_device(is_code, length, timeout)?;
                    machine.locals.store(to, value);
                    Ok(())
                });
            }
            _ => return self.perform(code, operation),
        };
        if to != ABSENT {
            self.locals.store(to, value);
        }
        Ok(())
    }

    /// Those that give none.
    fn perform(&mut self, code: &Code, operation: &Operation) -> Result<()> {
        let place = |index: Index| &code.places[index as usize];
        match *operation {
            Operation::Touch(index) => self.touch(place(index))?,
            Operation::SetSpecial { row, from } => self.set_special(row, self.value(from)?.clone())?,
            Operation::NewSpecial(row) => self.hide_special(row)?,
            Operation::NewExcept(ref places) => {
                let spared = self.local_slots(code, places)?;
                self.hide_except(spared);
            }
            Operation::KillExcept(ref places) => {
                let spared = self.local_slots(code, places)?;
                self.kill_except(&spared);
            }
            Operation::KillPrivates(label) => self.kill_privates(&code.labels[label as usize]),
            Operation::KillValue(index) => self.kill_value(place(index))?,
            Operation::Merge { to, from } => self.merge(place(to), place(from))?,
            Operation::Alias { to, from } => {
                let handle = self.container(place(from))?;
                self.alias(place(to), handle)?;
            }
            Operation::AliasResult { to, from } => {
                let handle = self.locals.take(from);
                self.alias(place(to), handle)?;
            }
            Operation::KillAlias(Some(index)) => self.kill_alias(place(index))?,
            Operation::KillAlias(None) => self.kill_all_aliases(),
            Operation::ForgetUnnamed => self.forget_unnamed(),

            Operation::FormFeed => self.form_feed()?,
            Operation::Tab(column) => self.tab(self.integer(column)?)?,
            Operation::WriteCode(code) => self.write_code(self.integer(code)?)?,
            Operation::Device { command: Command::Open, name, ref parameters, timeout, space } => {
                self.waiting(code, |machine| machine.command_device(Command::Open, name, parameters, timeout, space))?
            }
            Operation::Device { command, name, ref parameters, timeout, space } => {
                self.command_device(command, name, parameters, timeout, space)?
            }
            Operation::Show(ref selection) => self.show(code, selection.as_ref())?,
            Operation::ShowValue(slot) => self.show_value(slot)?,
            Operation::Zshow { codes, to } => self.zshow(codes, to.map(place))?,
            Operation::Print { from, until } => self.print(from, until)?,

            Operation::Lock { sign, ref names, kind, timeout } => {
                self.waiting(code, |machine| machine.lock(code, sign, names, kind, timeout))?
            }
            Operation::Job { call, ref parameters, timeout } => {
                self.job(&code.calls[call as usize], parameters, timeout)?
            }
            Operation::Tstart { ref restart, id, live } => self.start_transaction(code, restart, id, live)?,
            Operation::Tcommit => {
                self.commit()?;
                self.interrupt_after_transaction(code)?;
            }
            Operation::Trestart => self.trestart()?,
            Operation::Trollback(level) => {
                self.trollback(self.optional_integer(level)?)?;
                self.interrupt_after_transaction(code)?;
            }

            Operation::Break { live } => self.break_to_prompt(live)?,
            Operation::SetBreakpoint { entry, action, count } => self.set_breakpoint(entry, action, count)?,
            Operation::RemoveBreakpoint(entry) => self.remove_breakpoint(entry)?,
            Operation::Step { stride, action } => self.zstep(stride, action)?,
            Operation::Continue => self.resume(),
            Operation::Fail(ref fault) => return Err(fault.clone()),
            Operation::Halt(status) => return Err(self.halt(self.optional_integer(status)?.unwrap_or(0))),
            Operation::Hang(seconds) => self.waiting(code, |machine| machine.hang(seconds))?,
            Operation::Compile(files) => self.zcompile(&self.value(files)?.clone())?,
            Operation::Link(name) => self.zlink(self.optional(name)?.cloned())?,
            Operation::Message { number, ref texts } => self.zmessage(number, texts)?,
            Operation::Shell(command) => self.shell(command)?,
            Operation::Throw(exception) => self.throw(exception)?,
            Operation::Trap { name, passes } => {
                let name = self.value(name)?.clone();
                return Err(self.control.ztrap(&name, passes));
            }
            Operation::Unwind { level, entry } => self.zgoto(self.optional_integer(level)?, entry)?,
            Operation::View(ref slots) => self.set_view(&self.values(slots)?)?,
            _ => {}
        }
        Ok(())
    }
}
