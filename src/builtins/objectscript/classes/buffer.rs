//! `%Core.Buffer`: text of any length, and a place in it. Streams keep their contents in one, or a window on a file.

use std::ops::Range;

use super::instance::{NativeRow, new_object, with_state};
use crate::builtins::{Call, Context};
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::characters;
use crate::value::number::narrow;
use crate::value::{Value, note_allocation};

pub const CLASS: &str = "%Core.Buffer";

pub const NATIVES: &[NativeRow] = &[
    (CLASS, "New", new),
    (CLASS, "Append", append),
    (CLASS, "Length", |call| with_state(call, 0, |buffer: &mut Buffer| Ok(buffer.length.into()))),
    (CLASS, "Passed", |call| with_state(call, 0, |buffer: &mut Buffer| Ok(buffer.passed.into()))),
    (CLASS, "MoveTo", move_to),
    (CLASS, "Read", read),
    (CLASS, "ReadLine", read_line),
];

/// The most bytes that one character takes.
pub const WIDEST: usize = 4;

#[derive(Clone, Default)]
pub struct Buffer {
    pub text: Vec<u8>,
    /// The offset of the next character to be read.
    pub place: usize,
    /// How many characters come before that.
    pub passed: usize,
    /// How many there are in all.
    length: usize,
}

impl Buffer {
    pub fn of(text: Vec<u8>, context: &Context) -> Buffer {
        note_allocation(text.len());
        Buffer { length: characters::count(&text, context.unit()), text, place: 0, passed: 0 }
    }

    pub fn into_value(self, context: &Context) -> Value {
        new_object(CLASS, self, context)
    }

    pub fn is_at_end(&self) -> bool {
        self.place == self.text.len()
    }

    /// Bytes, if that comes to the same.
    fn unit(&self, context: &Context) -> Unit {
        if self.length == self.text.len() { Unit::Byte } else { context.unit() }
    }

    /// Goes past up to `count` characters that come before the offset `end`, and gives their places.
    pub fn pass(&mut self, count: usize, end: usize, unit: Unit) -> Range<usize> {
        let start = self.place;
        let (place, passed) = characters::advance(&self.text[..end], start, count, unit);
        self.place = place;
        self.passed += passed;
        start..place
    }

    /// There must be so many characters before the place.
    pub fn go_back(&mut self, count: usize, unit: Unit) {
        self.place = match unit {
            Unit::Byte => self.place.saturating_sub(count),
            _ => characters::retreat(&self.text, self.place, count, unit),
        };
        self.passed = self.passed.saturating_sub(count);
    }

    /// Up to `count` characters.
    pub fn take(&mut self, count: usize, unit: Unit) -> Value {
        let places = self.pass(count, self.text.len(), unit);
        Value::string(&characters::slice(&self.text, places, unit))
    }

    /// The same, but no further than a terminator that has been found. Tells whether it went past that too.
    pub fn take_line(&mut self, count: usize, terminator: Option<Range<usize>>, unit: Unit) -> (Value, bool) {
        let is_whole = |places: &Range<usize>| {
            characters::is_boundary(&self.text, places.start, unit)
                && characters::is_boundary(&self.text, places.end, unit)
        };
        let Some(terminator) = terminator.filter(is_whole) else { return (self.take(count, unit), false) };
        let places = self.pass(count, terminator.start, unit);
        let line = Value::string(&characters::slice(&self.text, places, unit));
        let is_ended = self.place == terminator.start;
        if is_ended {
            self.pass(usize::MAX, terminator.end, unit);
        }
        (line, is_ended)
    }
}

/// An argument that counts characters. A negative one counts none.
pub fn count_of(call: &Call, index: usize) -> Result<usize> {
    Ok(usize::try_from(narrow(call.integer(index)?)).unwrap_or(0))
}

/// The text of an argument, which may be a buffer.
pub fn whole_text(value: &Value, context: &Context) -> Result<Vec<u8>> {
    let held = value.as_object().and_then(|object| object.with(|buffer: &mut Buffer| buffer.text.clone()));
    let text = held.unwrap_or_else(|| value.text().to_vec());
    context.meter.spend_bytes(text.len())?;
    Ok(text)
}

fn new(call: &mut Call) -> Result<Value> {
    Ok(Buffer::of(whole_text(call.value(0), call.context)?, call.context).into_value(call.context))
}

fn append(call: &mut Call) -> Result<Value> {
    with_state(call, 0, |buffer: &mut Buffer| {
        for index in 1..call.arguments.len() {
            let (text, unit) = (call.text(index), call.context.unit_for(call.value(index))?);
            call.context.meter.spend_bytes(text.len())?;
            let room = buffer.text.capacity();
            characters::append(&mut buffer.text, &text, unit);
            note_allocation(buffer.text.capacity() - room);
            buffer.length += characters::count(&text, unit);
        }
        buffer.place = 0;
        buffer.passed = 0;
        Ok(buffer.length.into())
    })
}

fn move_to(call: &mut Call) -> Result<Value> {
    let wanted = count_of(call, 1)?;
    with_state(call, 0, |buffer: &mut Buffer| {
        let unit = buffer.unit(call.context);
        if wanted < buffer.passed / 2 {
            buffer.place = 0;
            buffer.passed = 0;
        }
        let start = buffer.place;
        if wanted < buffer.passed {
            buffer.go_back(buffer.passed - wanted, unit);
        } else {
            buffer.pass(wanted - buffer.passed, buffer.text.len(), unit);
        }
        if unit != Unit::Byte {
            call.context.meter.spend_bytes(start.abs_diff(buffer.place))?;
        }
        Ok((!buffer.is_at_end()).into())
    })
}

fn read(call: &mut Call) -> Result<Value> {
    let count = count_of(call, 1)?;
    let (text, is_at_end) = with_state(call, 0, |buffer: &mut Buffer| {
        Ok((buffer.take(count, buffer.unit(call.context)), buffer.is_at_end()))
    })?;
    call.context.note_scan(&text);
    call.assign(2, is_at_end.into());
    Ok(text)
}

fn read_line(call: &mut Call) -> Result<Value> {
    let (count, terminator) = (count_of(call, 1)?, call.text(2));
    let (line, is_ended, is_at_end) = with_state(call, 0, |buffer: &mut Buffer| {
        let rest = &buffer.text[buffer.place..];
        let reach = count.saturating_mul(WIDEST).saturating_add(terminator.len());
        let found = match &*terminator {
            [] => None,
            terminator => memchr::memmem::find(&rest[..reach.min(rest.len())], terminator),
        };
        let places = found.map(|offset| buffer.place + offset..buffer.place + offset + terminator.len());
        let (line, is_ended) = buffer.take_line(count, places, buffer.unit(call.context));
        Ok((line, is_ended, buffer.is_at_end()))
    })?;
    call.context.note_scan(&line);
    call.assign(3, is_ended.into());
    call.assign(4, is_at_end.into());
    Ok(line)
}
