//! The loop over instructions.

use std::cmp::Ordering;

use super::{Kind, Machine, operators, scope};
use crate::compile::{ABSENT, Code, Instruction};
use crate::fault::Result;
use crate::value::Value;
use crate::value::number::{self, EXACT};

impl Machine {
    /// Runs the top frame and those that follow, until there is none left or there is a fault.
    pub(super) fn run_frames(&mut self) -> Result<()> {
        while let Some(frame) = self.frames.last() {
            let (id, code) = (frame.code, self.codes.get(frame.code).clone());
            self.context.dialect = code.source.dialect;
            self.execute(id, &code)?;
        }
        Ok(())
    }

    /// Runs for as long as the top frame is in this code.
    fn execute(&mut self, id: u32, code: &Code) -> Result<()> {
        let instructions = &code.instructions[..];
        let mut next = self.top().next as usize;

        // The frame learns where execution is only when something else needs to know.
        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(fault) => {
                        self.top_mut().next = next as u32;
                        return Err(fault);
                    }
                }
            };
        }
        macro_rules! transfer {
            ($result:expr) => {{
                self.top_mut().next = next as u32;
                $result?;
                match self.frames.last() {
                    Some(frame) if frame.code == id => next = frame.next as usize,
                    _ => return Ok(()),
                }
            }};
        }
        macro_rules! compute {
            ($to:expr, $result:expr) => {{
                let value = Value::from(attempt!($result));
                self.store($to, value);
            }};
        }
        macro_rules! tick {
            () => {
                if self.context.meter.tick() {
                    attempt!(self.keep_house());
                }
            };
        }
        // Integers whose result is exact in both dialects take no call.
        macro_rules! arithmetic {
            ($to:expr, $left:expr, $right:expr, $exact:expr, $general:path) => {
                match self.raw($left).as_integer().zip(self.raw($right).as_integer()).and_then($exact) {
                    Some(integer) => self.store($to, Value::integer(integer)),
                    None => attempt!(self.calculate($to, $left, $right, $exact, $general)),
                }
            };
        }
        macro_rules! branch {
            ($truth:expr, $when:expr, $tests:expr, $target:expr) => {{
                let is_taken = $truth == $when;
                if $tests {
                    self.test = !is_taken;
                }
                if is_taken {
                    next = $target as usize;
                }
            }};
        }

        loop {
            let instruction = &instructions[next];
            next += 1;
            match *instruction {
                Instruction::Copy { to, from } => compute!(to, self.value(from).cloned()),
                Instruction::Add { to, left, right } => arithmetic!(to, left, right, operators::add, number::add),
                Instruction::Subtract { to, left, right } => {
                    arithmetic!(to, left, right, operators::subtract, number::subtract)
                }
                Instruction::Multiply { to, left, right } => {
                    arithmetic!(to, left, right, operators::multiply, number::multiply)
                }
                Instruction::Divide { to, left, right } => {
                    arithmetic!(to, left, right, operators::divide, number::divide)
                }
                Instruction::IntegerDivide { to, left, right } => {
                    arithmetic!(to, left, right, operators::integer_divide, number::integer_divide);
                }
                Instruction::Modulo { to, left, right } => {
                    arithmetic!(to, left, right, operators::modulo, number::modulo)
                }
                Instruction::Power { to, left, right } => {
                    attempt!(self.calculate(to, left, right, |_| None, number::power))
                }
                Instruction::Number { to, from } => {
                    compute!(to, self.value(from).and_then(|value| number::from_value(value, self.dialect())))
                }
                Instruction::Negate { to, from } => {
                    compute!(to, self.value(from).and_then(|value| number::negate(value, self.dialect())))
                }
                Instruction::Round { to, from, places } => {
                    compute!(
                        to,
                        self.value(from).and_then(|value| number::round(value, places.into(), self.dialect()))
                    );
                }
                Instruction::Truth { negated, to, from } => {
                    compute!(to, self.truth(from).map(|truth| truth != negated))
                }
                Instruction::Relate { relation, negated, to, left, right } => {
                    compute!(to, self.relate(relation, negated, left, right))
                }
                Instruction::Match { negated, to, from, pattern } => {
                    compute!(to, self.matches(&code.patterns[pattern as usize], from).map(|truth| truth != negated));
                }
                Instruction::MatchText { negated, to, from, text } => {
                    compute!(
                        to,
                        self.pattern(text)
                            .and_then(|pattern| self.matches(&pattern, from))
                            .map(|truth| truth != negated)
                    );
                }
                Instruction::Join { count, to, first } => {
                    compute!(to, self.join(&code.operands[first as usize..][..count.into()]))
                }
                Instruction::Append { to, left, right } => attempt!(self.append(to, left, right)),

                Instruction::Ascii { to, string, position } => match self.byte_at(string, position) {
                    Some(byte) => self.store(to, Value::integer(byte.map_or(-1, i64::from))),
                    None => compute!(to, self.ascii(string, position)),
                },
                Instruction::Char { to, code } => match self.raw(code).as_integer() {
                    Some(code @ 0..128) => self.store(to, Value::byte(code as u8)),
                    _ => compute!(to, self.character(code)),
                },
                Instruction::Extract { to, string, from, until } => {
                    match self.byte_at(string, from).filter(|_| from == until) {
                        Some(byte) => self.store(to, byte.map_or(Value::EMPTY, Value::byte)),
                        None => compute!(to, self.extract(string, from, until)),
                    }
                }
                Instruction::Length { to, string } => match self.raw(string).as_ascii() {
                    Some(text) => self.store(to, text.len().into()),
                    None => compute!(to, self.length(string)),
                },
                Instruction::Piece { to, string, delimiter, position } => {
                    compute!(to, self.piece(string, delimiter, position, position))
                }
                Instruction::Pieces { to, first } => {
                    let operands = &code.operands[first as usize..][..4];
                    compute!(to, self.piece(operands[0], operands[1], operands[2], operands[3]))
                }
                Instruction::SetPiece { variable, delimiter, position, from } => {
                    attempt!(self.set_piece(variable, delimiter, position, from))
                }
                Instruction::Function { to, function } => {
                    compute!(to, self.call_function(code, &code.functions[function as usize]));
                    tick!();
                }
                Instruction::Update { place, update } => {
                    attempt!(self.update(&code.places[place as usize], &code.updates[update as usize]))
                }
                Instruction::Special { row, to } => transfer!(self.special(row).map(|value| self.store(to, value))),

                Instruction::GetElement { to, array, subscript } => compute!(to, self.get_local(array, &[subscript])),
                Instruction::SetElement { array, subscript, from } => {
                    attempt!(self.set_element(array, subscript, from))
                }
                Instruction::Get { to, place } => compute!(to, self.get(&code.places[place as usize])),
                Instruction::GetOr { to, place, default } => {
                    compute!(to, self.get_or(&code.places[place as usize], default))
                }
                Instruction::Set { place, from } => transfer!(self.set(&code.places[place as usize], from)),
                Instruction::Data { to, place } => compute!(to, self.data(&code.places[place as usize])),
                Instruction::Order { to, place, direction } => {
                    compute!(to, self.order(&code.places[place as usize], direction))
                }
                Instruction::Increment { to, place, amount } => {
                    compute!(to, self.increment(&code.places[place as usize], amount))
                }
                Instruction::Kill { place } => {
                    attempt!(self.locate(&code.places[place as usize]).and_then(|variable| self.kill(variable)))
                }
                Instruction::New { variable } => self.hide(variable),

                Instruction::Jump { target } => next = target as usize,
                Instruction::Loop { target } => {
                    tick!();
                    next = target as usize;
                }
                Instruction::JumpIf { when, tests, from, target } => {
                    branch!(attempt!(self.truth(from)), when, tests, target)
                }
                Instruction::JumpIfEqual { when, tests, left, right, target } => {
                    branch!(attempt!(self.equals(left, right)), when, tests, target)
                }
                Instruction::JumpIfLess { when, tests, left, right, target } => {
                    branch!(attempt!(self.compare(left, right)).is_some_and(Ordering::is_lt), when, tests, target);
                }
                Instruction::JumpIfDefined { when, from, target } => {
                    branch!(self.node(from).value.is_defined(), when, false, target)
                }
                Instruction::JumpIfTest { when, target } => branch!(self.test, when, false, target),
                Instruction::JumpIfPast { from, step, limit, target } => {
                    branch!(
                        attempt!(self.value(from).and_then(|value| self.is_past(value, step, limit))),
                        true,
                        false,
                        target
                    );
                }
                Instruction::Repeat { variable, step, limit, target } => {
                    tick!();
                    let bound = if limit == ABSENT { Some(EXACT) } else { self.raw(limit).as_integer() };
                    match (self.raw(variable).as_integer(), self.raw(step).as_integer(), bound) {
                        (Some(now), Some(step @ 0..EXACT), Some(bound))
                            if (-EXACT..EXACT).contains(&now) && now + step <= bound.min(EXACT) =>
                        {
                            self.store(variable, Value::integer(now + step));
                            next = target as usize;
                        }
                        _ => branch!(attempt!(self.step(variable, step, limit)), true, false, target),
                    }
                }
                Instruction::SetTest { truth } => self.test = truth,

                Instruction::Call { live, to, call } => {
                    tick!();
                    transfer!(self.call(code, &code.calls[call as usize], live, to));
                }
                Instruction::Block { live, target } => {
                    transfer!(self.push_frame(Kind::Block, id, target, live, ABSENT))
                }
                Instruction::Goto { call } => {
                    tick!();
                    transfer!(self.goto(&code.calls[call as usize]));
                }
                Instruction::Xecute { live, from } => {
                    tick!();
                    transfer!(self.xecute(from, live));
                }
                Instruction::Indirect { fragment, live, to, from } => {
                    tick!();
                    transfer!(self.indirect(fragment, from, live, to));
                }
                Instruction::Dereference { live, temporary } => {
                    tick!();
                    transfer!(self.dereference(temporary, live));
                }
                Instruction::Quit { returns, from } => transfer!(self.quit(from, returns)),
                Instruction::End { from } => transfer!(self.end(from)),

                Instruction::Write { from } => {
                    let value = attempt!(self.value(from).cloned());
                    let scope = scope(&self.context);
                    attempt!(self.devices.with_current(|device| device.write(&value.text(), value.is_ascii(), &scope)));
                    self.note_scan(&value);
                }
                Instruction::NewLine => {
                    attempt!(self.with_devices(|devices, scope| devices.with_current(|device| device.new_line(scope))))
                }
                Instruction::Operation { to, operation } => {
                    transfer!(self.operate(code, &code.operations[operation as usize], to))
                }
                Instruction::Raise { fault } => attempt!(Err(code.faults[fault as usize].fault.clone())),
            }
        }
    }
}
