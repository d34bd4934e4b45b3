//! The loop over instructions.

use std::hint::cold_path;

use super::quick::{numbers, strings};
use crate::compile::{ABSENT, Code, Instruction, Relation, Target, Tests};
use crate::fault::Result;
use crate::value::Value;
use crate::value::number;
use crate::vm::Machine;
use crate::vm::routines::{CodeId, Shelf};

impl Machine {
    /// Runs the top frame and those that follow, until there is none left or there is a fault.
    #[inline(always)]
    pub(in crate::vm) fn run_frames(&mut self) -> Result<()> {
        let mut shelf = self.routines.take_shelf();
        let mut outcome = Ok(());
        while outcome.is_ok()
            && let Some((id, next)) = self.control.place_above_floor()
        {
            shelf.put(id, &self.routines);
            let template;
            let (shelf, code) = match shelf.get(id, &self.routines) {
                Some(code) => (&*shelf, code),
                None => {
                    template = self.routines.code(id).clone();
                    (Shelf::empty(), &*template)
                }
            };
            outcome = if self.watch.is_on() {
                self.run_watched(shelf, id, code, next)
            } else {
                self.execute(shelf, (id, code), next, &code.instructions)
            };
        }
        self.routines.return_shelf(shelf);
        outcome
    }

    /// Runs for as long as the top frame is in this code or, while nothing watches, in any on the shelf. After the
    /// first, it takes its instructions from `instructions`, which are the code's own unless it is being watched.
    #[inline(never)]
    pub(in crate::vm) fn execute<'run>(
        &mut self,
        shelf: &'run Shelf,
        (mut id, mut code): (CodeId, &'run Code),
        start: Target,
        mut instructions: &'run [Instruction],
    ) -> Result<()> {
        self.context.dialect = code.source.dialect;
        let mut instruction = &code.instructions[start as usize];
        let mut next = start + 1;

        // The frame learns where execution is only when something else needs to know.
        macro_rules! note_place {
            () => {
                self.control.note_place(next)
            };
        }
        macro_rules! jump {
            ($target:expr) => {
                next = $target
            };
        }
        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(fault) => {
                        cold_path();
                        note_place!();
                        return Err(fault);
                    }
                }
            };
        }
        macro_rules! go_to {
            ($other:expr, $next:expr) => {{
                if $other != id {
                    let Some(other) = shelf.get($other, &self.routines) else { return Ok(()) };
                    if self.watch.is_on() || self.control.place_above_floor().is_none() {
                        return Ok(());
                    }
                    (id, code, instructions) = ($other, other, &other.instructions);
                    self.context.dialect = code.source.dialect;
                }
                jump!($next)
            }};
        }
        macro_rules! follow_top_frame {
            () => {{
                let Some((other, place)) = self.control.place() else { return Ok(()) };
                go_to!(other, place)
            }};
        }
        macro_rules! transfer {
            ($result:expr) => {{
                note_place!();
                $result?;
                follow_top_frame!()
            }};
        }
        // What may take long, or allocate much, is followed by a look at the limits.
        macro_rules! work {
            ($result:expr) => {{
                let outcome = attempt!($result);
                attempt!(self.keep_house_if_due());
                outcome
            }};
        }
        macro_rules! give {
            ($to:expr, $value:expr) => {{
                let value = Value::from($value);
                if value.is_plain() { self.locals.store($to, value) } else { attempt!(self.store_long($to, value)) }
            }};
        }
        // The quick way gives a value or declines.
        macro_rules! either {
            ($to:expr, $quick:expr, $general:expr) => {
                match $quick {
                    Some(value) => give!($to, value),
                    None => {
                        cold_path();
                        work!($general.map(|value| self.locals.store($to, Value::from(value))))
                    }
                }
            };
        }
        macro_rules! compute {
            ($to:expr, $result:expr) => {
                give!($to, attempt!($result))
            };
        }
        // Returns to the hook, with one instruction taken that has not been run, or none.
        macro_rules! give_way {
            ($unrun:expr) => {{
                self.control.note_place(next - $unrun);
                return Ok(());
            }};
        }
        macro_rules! tick {
            () => {
                tick!(1)
            };
            ($unrun:expr) => {
                if self.context.meter.tick() {
                    attempt!(self.keep_house());
                    if self.notices_event() {
                        give_way!($unrun);
                    }
                }
            };
        }
        macro_rules! arithmetic {
            ($to:expr, $left:expr, $right:expr, $operator:ident) => {
                match self.locals.integers($left, $right).and_then(numbers::$operator) {
                    Some(integer) => self.locals.store($to, Value::integer(integer)),
                    None if self.locals.raw($left).is_number() && self.locals.raw($right).is_number() => {
                        cold_path();
                        compute!(
                            $to,
                            number::$operator(self.locals.raw($left), self.locals.raw($right), self.dialect())
                        )
                    }
                    None => {
                        cold_path();
                        work!(self.calculate($to, $left, $right, numbers::$operator, number::$operator))
                    }
                }
            };
        }
        macro_rules! decide {
            ($quick:expr, $general:expr) => {
                match $quick {
                    Some(truth) => truth,
                    None => {
                        cold_path();
                        work!($general)
                    }
                }
            };
        }
        macro_rules! branch {
            ($truth:expr, $when:expr, $tests:expr, $target:expr) => {{
                if $truth == $when {
                    if $tests != Tests::Never {
                        self.control.set_test(false);
                    }
                    jump!($target);
                } else if $tests == Tests::Always {
                    self.control.set_test(true);
                }
            }};
        }

        loop {
            match *instruction {
                Instruction::Copy { to, from } => {
                    if !self.locals.copy_plain(to, from) {
                        cold_path();
                        note_place!();
                        self.copy(to, from)?;
                    }
                }
                Instruction::Add { to, left, right } => arithmetic!(to, left, right, add),
                Instruction::AddSmall { to, left, right, amount } => match self.locals.raw(left).as_integer() {
                    Some(integer) if numbers::is_small(integer) => {
                        self.locals.store(to, Value::integer(integer + i64::from(amount)))
                    }
                    _ => {
                        cold_path();
                        work!(self.add_constant(to, left, right, amount))
                    }
                },
                Instruction::Subtract { to, left, right } => arithmetic!(to, left, right, subtract),
                Instruction::Multiply { to, left, right } => arithmetic!(to, left, right, multiply),
                Instruction::Divide { to, left, right } => arithmetic!(to, left, right, divide),
                Instruction::IntegerDivide { to, left, right } => arithmetic!(to, left, right, integer_divide),
                Instruction::Modulo { to, left, right } => arithmetic!(to, left, right, modulo),
                Instruction::Power { to, left, right } => {
                    // ObjectScript works out most powers to 192 bits.
                    self.context.meter.charge(if self.is_objectscript() { 64 } else { 0 });
                    work!(self.calculate(to, left, right, |_| None, number::power))
                }
                Instruction::Number { to, from } => {
                    either!(to, number::whole(self.locals.raw(from)), self.convert(from, number::from_value))
                }
                Instruction::Negate { to, from } => {
                    compute!(to, self.convert(from, number::negate))
                }
                Instruction::Round { to, from, places } => {
                    compute!(to, self.convert(from, |value, dialect| number::round(value, places.into(), dialect)));
                }
                Instruction::Truth { negated, to, from } => {
                    let truth = decide!(numbers::truth(self.locals.raw(from)), self.truth(from));
                    self.locals.store(to, (truth != negated).into())
                }
                Instruction::Relate { relation, negated, to, left, right } => {
                    let truth = decide!(
                        numbers::relate(&self.locals, relation, left, right),
                        self.relate(relation, left, right)
                    );
                    self.locals.store(to, (truth != negated).into())
                }
                Instruction::Match { negated, to, from, pattern } => {
                    compute!(to, self.matches(&code.patterns[pattern as usize], from).map(|truth| truth != negated));
                }
                Instruction::MatchText { negated, to, from, text } => {
                    let pattern = attempt!(self.pattern(text));
                    compute!(to, self.matches(&pattern, from).map(|truth| truth != negated));
                }
                Instruction::Join { count, to, first } => {
                    let operands = &code.operands[first as usize..][..count.into()];
                    either!(to, strings::join(&self.locals, operands, &self.context), self.join(operands))
                }
                Instruction::Append { to, left, right } => {
                    if to != left || strings::append(&mut self.locals, to, right, &self.context).is_none() {
                        work!(self.append(to, left, right))
                    }
                }

                Instruction::Ascii { to, string, position } => {
                    let code = strings::byte_at(&self.locals, string, position).map(|byte| byte.map_or(-1, i64::from));
                    either!(to, code, self.ascii(string, position))
                }
                Instruction::Char { to, code } => {
                    let byte = self.locals.raw(code).as_integer().filter(|code| (0..128).contains(code));
                    either!(to, byte.map(|byte| Value::byte(byte as u8)), self.character(code))
                }
                Instruction::Extract { to, string, from, until } => {
                    either!(
                        to,
                        strings::extract(&self.locals, string, from, until, &self.context),
                        self.extract(string, from, until)
                    )
                }
                Instruction::Length { to, string } => {
                    either!(to, self.locals.raw(string).as_ascii().map(<[u8]>::len), self.length(string))
                }
                Instruction::Piece { to, string, delimiter, position } => {
                    let operands = [string, delimiter, position, position];
                    either!(
                        to,
                        strings::piece(&self.locals, operands, &self.context),
                        self.piece(string, delimiter, position, position)
                    )
                }
                Instruction::Pieces { to, first } => {
                    let operands @ [string, delimiter, from, until] =
                        std::array::from_fn(|index| code.operands[first as usize + index]);
                    either!(
                        to,
                        strings::piece(&self.locals, operands, &self.context),
                        self.piece(string, delimiter, from, until)
                    )
                }
                Instruction::SetPiece { variable, delimiter, position, from } => {
                    work!(self.set_piece(variable, delimiter, position, from))
                }
                Instruction::Line { to, label, offset } => {
                    compute!(to, self.line_of_own(code, &code.labels[label as usize], offset))
                }
                Instruction::Function { to, function } => {
                    compute!(to, self.call_function(code, &code.functions[function as usize]));
                    tick!(0);
                }
                Instruction::Translate { has_fixed_lists, to, function } => {
                    let site = &code.functions[function as usize];
                    either!(
                        to,
                        strings::translate(&self.locals, &site.arguments, has_fixed_lists, &self.context),
                        self.call_function(code, site)
                    );
                    tick!();
                }
                Instruction::Update { place, update } => {
                    work!(self.update(&code.places[place as usize], &code.updates[update as usize]))
                }
                Instruction::Special { row, to } => {
                    note_place!();
                    give!(to, self.special(row)?)
                }

                Instruction::GetElement { to, array, subscript } => compute!(to, self.get_local(array, &[subscript])),
                Instruction::SetElement { array, subscript, from } => {
                    attempt!(self.set_element(array, subscript, from))
                }
                Instruction::AppendTo { place, left, right } => {
                    work!(self.append_to(&code.places[place as usize], left, right))
                }
                Instruction::GetVariableOr { to, variable, default } => {
                    compute!(to, self.get_variable_or(variable, default))
                }
                Instruction::KillVariable { variable } => self.locals.kill(variable),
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
                Instruction::Kill { place } => attempt!(self.kill_place(&code.places[place as usize])),
                Instruction::New { count, first } => {
                    self.locals.hide_all(&code.operands[first as usize..][..count as usize])
                }
                Instruction::GetProperty { to, receiver, property } => {
                    let site = &code.properties[property as usize];
                    match site.known_slot(self.locals.raw(receiver)).map(|slot| self.locals.raw(slot)) {
                        Some(value) if value.is_present() => self.locals.store(to, value.clone()),
                        _ => transfer!(self.get_property(site, to)),
                    }
                }
                Instruction::SetProperty { receiver, property, from } => {
                    let site = &code.properties[property as usize];
                    match site.known_slot(self.locals.raw(receiver)) {
                        Some(to) if self.locals.copy_plain(to, from) => {}
                        Some(to) => transfer!(self.copy(to, from)),
                        None => transfer!(self.set_property(site, from)),
                    }
                }
                Instruction::Settle { live } => {
                    if self.objects.needs_settling() {
                        transfer!(self.settle(Some((live, ABSENT))))
                    }
                }

                Instruction::Jump { target } => jump!(target),
                Instruction::Loop { target } => {
                    tick!();
                    jump!(target);
                }
                Instruction::JumpIf { when, tests, from, target } => {
                    let truth = decide!(numbers::truth(self.locals.raw(from)), self.truth(from));
                    branch!(truth, when, tests, target)
                }
                Instruction::JumpIfEqual { when, tests, left, right, target } => {
                    let is_equal = decide!(
                        numbers::equals(self.locals.raw(left), self.locals.raw(right)),
                        self.equals(left, right)
                    );
                    branch!(is_equal, when, tests, target)
                }
                Instruction::JumpIfLess { when, tests, left, right, target } => {
                    let is_less = decide!(numbers::is_less(&self.locals, left, right), self.is_less(left, right));
                    branch!(is_less, when, tests, target)
                }
                Instruction::JumpIfContains { when, tests, left, right, target } => {
                    let quick = strings::contains(&self.locals, left, right);
                    branch!(decide!(quick, self.relate(Relation::Contains, left, right)), when, tests, target)
                }
                Instruction::JumpIfFollows { when, tests, left, right, target } => {
                    let quick = strings::follows(&self.locals, left, right);
                    branch!(decide!(quick, self.relate(Relation::Follows, left, right)), when, tests, target)
                }
                Instruction::JumpIfData { when, tests, variable, target } => {
                    branch!(!self.locals.node(variable).is_vacant(), when, tests, target)
                }
                Instruction::JumpIfDefined { when, from, target } => {
                    branch!(self.locals.node(from).value.is_defined(), when, Tests::Never, target)
                }
                Instruction::JumpIfTest { when, target } => branch!(self.control.test(), when, Tests::Never, target),
                Instruction::JumpIfPast { from, step, limit, target } => {
                    let quick =
                        self.locals.integers(from, step).and_then(|pair| numbers::is_past(&self.locals, pair, limit));
                    branch!(
                        decide!(quick, self.value(from).and_then(|value| self.is_past(value, step, limit))),
                        true,
                        Tests::Never,
                        target
                    )
                }
                Instruction::Repeat { variable, step, limit, target } => {
                    tick!();
                    let goes_on = decide!(
                        numbers::step(&mut self.locals, variable, step, limit),
                        self.step(variable, step, limit)
                    );
                    branch!(goes_on, true, Tests::Never, target)
                }
                Instruction::Count { variable, step, limit, target } => {
                    tick!();
                    let goes_on =
                        decide!(numbers::count(&mut self.locals, variable, limit), self.step(variable, step, limit));
                    branch!(goes_on, true, Tests::Never, target)
                }
                Instruction::SetTest { truth } => self.control.set_test(truth),

                Instruction::Call { live, to, call } => {
                    tick!();
                    let site = &code.calls[call as usize];
                    match site.shortcut.get() {
                        Some(Some(shortcut)) if self.take_shortcut(shortcut, next, live, to) => {
                            go_to!(shortcut.code, shortcut.target)
                        }
                        _ => transfer!(self.call(code, site, live, to)),
                    }
                }
                Instruction::Parameter { live, to, call } => match self.known_parameter(&code.calls[call as usize]) {
                    Some(value) => self.locals.store(to, value),
                    None => transfer!(self.call(code, &code.calls[call as usize], live, to)),
                },
                Instruction::Block { live, target } => {
                    transfer!(self.enter_block(id, target, live))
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
                Instruction::Quit { returns: true, from }
                    if self.control.is_in_block() || self.control.is_in_fragment() =>
                {
                    transfer!(self.quit_in_general(from, true))
                }
                Instruction::Quit { from, .. } => {
                    self.quit(from, next)?;
                    follow_top_frame!()
                }
                Instruction::End { from } => transfer!(self.end(from)),

                Instruction::Write { from } => work!(self.write(from)),
                Instruction::NewLine => attempt!(self.new_line()),
                Instruction::Operation { to, operation } => {
                    transfer!(self.operate(code, &code.operations[operation as usize], to));
                    if self.watch.is_on() {
                        return Ok(());
                    }
                }
                Instruction::Raise { fault } => attempt!(Err(code.faults[fault as usize].fault.clone())),
                Instruction::Pause => give_way!(1),
            }
            // Code ends with an instruction that leaves it.
            instruction = &instructions[next as usize];
            next += 1;
        }
    }
}
