//! The operations that are no instructions: reading their operands, and handing them on.

use std::time::Duration;

use super::{Machine, Variable, trap};
use crate::builtins::objectscript;
use crate::compile::{ABSENT, Code, Index, Operation, Slot};
use crate::device::{Command, Device, Parameter, Reading, Scope};
use crate::fault::{Result, code};
use crate::value::notation::write_value;
use crate::value::{Name, Root, Value, number};

impl Machine {
    fn values(&self, slots: &[Slot]) -> Result<Vec<Value>> {
        slots.iter().map(|&slot| self.value(slot).cloned()).collect()
    }

    pub(super) fn parameters(&self, parameters: &[(Parameter, Slot)]) -> Result<Vec<(Parameter, Value)>> {
        parameters.iter().map(|&(parameter, slot)| Ok((parameter, self.value(slot)?.clone()))).collect()
    }

    fn optional_integer(&self, slot: Slot) -> Result<Option<i64>> {
        (slot != ABSENT).then(|| self.integer(slot)).transpose()
    }

    pub(super) fn seconds(&self, slot: Slot) -> Result<Option<Duration>> {
        let seconds = self.optional(slot)?.map(|value| number::to_double(value, self.dialect())).transpose()?;
        Ok(seconds.map(|seconds| Duration::try_from_secs_f64(seconds.clamp(0.0, 1e9)).unwrap_or_default()))
    }

    pub(super) fn on_device(&mut self, operation: impl FnOnce(&mut Device, &Scope) -> Result<()>) -> Result<()> {
        self.with_devices(|devices, scope| devices.with_current(|device| operation(device, scope)))
    }

    /// The slots of some names, sorted.
    pub(super) fn local_slots(&mut self, code: &Code, places: &[Index]) -> Result<Vec<Slot>> {
        self.context.meter.spend(places.len())?;
        let mut slots =
            places.iter().map(|&place| self.local_slot(&code.places[place as usize])).collect::<Result<Vec<_>>>()?;
        slots.sort_unstable();
        slots.dedup();
        Ok(slots)
    }

    #[inline(never)]
    pub(super) fn operate(&mut self, code: &Code, operation: &Operation, to: Slot) -> Result<()> {
        self.take_long_step()?;
        let place = |index: Index| &code.places[index as usize];
        let value = match *operation {
            Operation::Resolve(index) => Value::name(self.name(place(index))?),
            Operation::Name { place: index, depth } => self.name_function(place(index), depth)?,
            Operation::Next(index) => self.next(place(index))?,
            Operation::Literal(slot) => {
                let mut literal = Vec::new();
                write_value(&mut literal, self.value(slot)?, self.context.unit(), self.dialect());
                literal.into()
            }
            Operation::Refer(index) => match self.locate_with(place(index), true)? {
                Variable::Global => {
                    let root = Root::Global { name: Value::string(self.key.name()), environment: None };
                    Value::name(Name { root, subscripts: self.key.subscripts().collect() })
                }
                _ => Value::name(self.name(place(index))?),
            },
            Operation::Order { place: index, direction, value, keeps_naked } => {
                let naked = keeps_naked.then(|| self.key.clone());
                let (direction, variable) = (self.direction(direction)?, self.locate_with(place(index), true)?);
                let next = self.order_of(variable, direction)?;
                self.move_to_sibling(variable, next.clone())?;
                let found = if next.is_empty() || self.path.is_empty() { None } else { self.fetch(variable)? };
                if value != ABSENT {
                    self.store(value, found.unwrap_or_default());
                }
                self.key = naked.unwrap_or_else(|| std::mem::take(&mut self.key));
                next
            }
            Operation::Query { place: index, direction, value } => {
                let (name, found) = self.query(place(index), direction, value != ABSENT)?;
                if value != ABSENT {
                    self.store(value, found);
                }
                self.context.checked(name)?
            }
            Operation::Text(entry) => self.text(entry)?,
            Operation::Stack { level, item } => self.stack(level, item)?,
            Operation::ViewSetting(ref slots) => self.values(slots).and_then(|values| self.view_setting(&values))?,
            Operation::Zdata(index) => {
                (self.aliased(place(index))?.map_or(0, |(_, is_alias)| 100 * i64::from(is_alias))
                    + self.data(place(index))?)
                .into()
            }
            Operation::AliasHandle(index) => {
                self.aliased(place(index))?.map_or(Value::EMPTY, |(slot, _)| format!("{slot:08X}").into())
            }
            Operation::Container(index) => self.container(place(index))?,
            Operation::BitLogic { operator, left, right, length } => objectscript::bit_logic(
                operator,
                self.value(left)?,
                self.value(right)?,
                self.optional_integer(length)?,
                &self.context,
            )?,
            Operation::ListElement { list, index } => {
                objectscript::list_element(self.value(list)?, index, &self.context)?
            }
            Operation::Json { template, ref values } => {
                objectscript::from_json(&self.value(template)?.text(), &self.values(values)?, &self.context)?
            }
            Operation::Property { receiver, name } => {
                objectscript::get_property(self.value(receiver)?, &self.value(name)?.text(), &self.context)?
            }
            Operation::Read { is_code, length, timeout } => {
                let reading = self
                    .optional_integer(length)?
                    .map_or(if is_code { Reading::Code } else { Reading::Line }, Reading::Count);
                let timeout = self.seconds(timeout)?;
                if !self.devices.reads_file() {
                    self.globals.pause(&self.context.meter)?;
                }
                let received = self.with_devices(|devices, scope| devices.read(reading, timeout, scope))?;
                self.test = timeout.map_or(self.test, |_| !received.timed_out);
                self.context.note_scan(&received.value);
                received.value
            }
            _ => return self.perform(code, operation),
        };
        if to != ABSENT {
            self.store(to, value);
        }
        Ok(())
    }

    fn perform(&mut self, code: &Code, operation: &Operation) -> Result<()> {
        let place = |index: Index| &code.places[index as usize];
        match *operation {
            // GT.M reports no fault of a reference that it skips.
            Operation::Touch(index) => match self.locate_with(place(index), true) {
                Err(fault) if fault.is(&code::UNDEF) => return Err(fault),
                _ => {}
            },
            Operation::SetProperty { receiver, name, ref indices, from } => {
                objectscript::set_property(
                    self.value(receiver)?,
                    &self.value(name)?.text(),
                    &self.values(indices)?,
                    self.value(from)?,
                    &self.context,
                )?;
            }
            Operation::SetSpecial { row, from } => self.assign(Variable::Special(row), self.value(from)?.clone())?,
            Operation::NewSpecial(row) => self.hide_special(row)?,
            Operation::NewExcept(ref places) => {
                self.local_slots(code, places).map(|spared| self.hide_except(spared.into()))?
            }
            Operation::KillExcept(ref places) => {
                self.local_slots(code, places).map(|spared| self.kill_except(&spared))?
            }
            Operation::KillPrivates(label) => self.kill_privates(&code.labels[label as usize]),
            Operation::KillValue(index) => self.locate(place(index)).and_then(|variable| self.kill_value(variable))?,
            Operation::Merge { to, from } => self.merge(place(to), place(from))?,
            Operation::Alias { to, from } => {
                self.container(place(from)).and_then(|handle| self.alias(place(to), handle))?
            }
            Operation::AliasResult { to, from } => {
                let handle = self.slots[from as usize].value.take();
                self.alias(place(to), handle)?;
            }
            Operation::KillAlias(index) => self.kill_alias(index.map(place))?,

            Operation::FormFeed => self.on_device(Device::form_feed)?,
            Operation::Tab(column) => {
                self.integer(column).and_then(|column| self.on_device(|device, scope| device.tab(column, scope)))?
            }
            Operation::WriteCode(code) => {
                self.integer(code).and_then(|code| self.on_device(|device, scope| device.write_code(code, scope)))?
            }
            Operation::Mnemonic(word) => {
                let word = self.value(word)?.clone();
                self.on_device(|device, scope| device.write_mnemonic(&word.text(), scope))?;
            }
            Operation::Device { command, name, ref parameters, timeout, space } => {
                let (name, parameters, timeout, space) = (
                    self.value(name)?.to_text(),
                    self.parameters(parameters)?,
                    self.seconds(timeout)?,
                    self.value(space)?.clone(),
                );
                if command == Command::Open && !space.text().is_empty() {
                    self.publish()?;
                }
                let succeeded = self.with_devices(|devices, scope| match command {
                    Command::Open => devices.open(&name, &parameters, timeout, &space.text(), scope),
                    Command::Use => devices.select(&name.text(), &parameters, scope).map(|()| true),
                    _ => devices.close(&name.text(), &parameters, scope).map(|()| true),
                })?;
                self.test = timeout.map_or(self.test, |_| succeeded);
            }
            Operation::Show(ref selection) => self.show(code, selection.as_ref())?,
            Operation::ShowValue(slot) => self.show_value(slot)?,
            Operation::Zshow { codes, to } => self.zshow(codes, to.map(place))?,
            Operation::Print { from, until } => self.print(from, until)?,

            Operation::Lock { sign, ref names, timeout } => {
                self.lock(sign, names.iter().map(|&index| place(index)), timeout)?
            }
            Operation::Job { call, ref parameters, timeout } => {
                self.job(&code.calls[call as usize], parameters, timeout)?
            }
            Operation::Tstart { ref restart, id, live } => self.start_transaction(code, restart, id, live)?,
            Operation::Tcommit => self.commit()?,
            Operation::Trestart => self.trestart()?,
            Operation::Trollback(level) => self.trollback(self.optional_integer(level)?)?,

            Operation::Break { live } => self.prompt(Some(live))?,
            Operation::Continue => self.resume(),
            Operation::Fail(ref fault) => return Err(fault.clone()),
            Operation::Halt(status) => return Err(self.halt(self.optional_integer(status)?.unwrap_or(0))),
            Operation::Hang(seconds) => self.hang(self.seconds(seconds)?.unwrap_or_default())?,
            Operation::Link(name) => self.zlink(self.optional(name)?.cloned())?,
            Operation::Message { number, ref texts } => {
                return Err(trap::message(
                    self.integer(number)?,
                    &self.values(texts)?.iter().map(Value::to_string).collect::<Vec<_>>(),
                ));
            }
            Operation::Shell(command) => self.shell(&self.value(command)?.clone().text())?,
            Operation::Throw(ABSENT) if self.traps.last.is_some() => return Err(trap::repeated()),
            Operation::Throw(exception) => return Err(objectscript::exception_fault(self.value(exception)?)),
            Operation::Trap { name, passes } => return Err(self.ztrap(&self.value(name)?.clone(), passes)),
            Operation::Unwind { level, entry } => self.zgoto(self.optional_integer(level)?, entry)?,
            Operation::View(ref slots) => self.values(slots).and_then(|values| self.set_view(&values))?,
            _ => {}
        }
        Ok(())
    }
}
