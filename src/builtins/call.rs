//! What a builtin sees of the evaluator: its arguments, and the engine's settings.

use std::cell::{Cell, RefCell};

use super::cache::Cache;
use super::holders::Holders;
use crate::device::Host;
use crate::fault::{Code, Result, code};
use crate::meter::Meter;
use crate::mode::{Charset, Dialect, Unit};
use crate::text::characters;
use crate::value::{Node, Text, Value, number};

/// The engine's state that builtins share.
pub struct Context {
    pub charset: Charset,
    /// The dialect of the code that is running.
    pub dialect: Dialect,
    /// The host's limit on the bytes of a string, in place of the dialect's own.
    pub max_string: Option<usize>,
    /// `VIEW "BADCHAR"`: whether a stray byte is an error in a character function.
    pub reject_stray_bytes: bool,
    /// `$ZDATEFORM`.
    pub date_form: i64,
    pub host: Host,
    pub meter: Meter,
    pub cache: Cache,
    /// Seeded at first use, so that creating an engine needs no entropy.
    pub random: RefCell<Option<fastrand::Rng>>,
    /// How many objects have been made.
    pub objects: Cell<u64>,
    pub holders: Holders,
    /// What a method called by DO has written. The evaluator sends it to the current device.
    pub output: RefCell<Vec<u8>>,
}

const GTM_STRING_BYTES: usize = 1 << 20;
const OBJECTSCRIPT_STRING_CHARACTERS: usize = 3_641_144;

impl Context {
    pub fn new(charset: Charset, dialect: Dialect) -> Context {
        Context {
            charset,
            dialect,
            max_string: None,
            reject_stray_bytes: false,
            date_form: 0,
            host: Host::default(),
            meter: Meter::default(),
            cache: Cache::default(),
            random: RefCell::default(),
            objects: Cell::default(),
            holders: Default::default(),
            output: RefCell::default(),
        }
    }

    #[inline]
    pub fn unit(&self) -> Unit {
        Unit::of(self.charset, self.dialect)
    }

    #[inline]
    pub fn string_limit(&self) -> usize {
        self.max_string.unwrap_or(match self.dialect {
            Dialect::Gtm => GTM_STRING_BYTES,
            Dialect::ObjectScript => OBJECTSCRIPT_STRING_CHARACTERS,
        })
    }

    /// Accounts for a string of `length` bytes that is about to be built, and fails if it cannot be within the limit.
    ///
    /// ObjectScript's limit is in characters, of up to three bytes each, so there [`Context::checked`] has the last word.
    #[inline]
    pub fn reserve(&self, length: usize) -> Result<()> {
        self.check_length(length)?;
        self.meter.spend_bytes(length)
    }

    /// The same for a string that grows, and whose earlier bytes are accounted for.
    #[inline]
    pub fn check_length(&self, length: usize) -> Result<()> {
        if length > self.string_limit() && (!self.limit_counts_characters() || length / 3 > self.string_limit()) {
            return Err(self.too_long());
        }
        Ok(())
    }

    /// Passes on a result unless it is longer than the limit. The evaluator does this for every builtin.
    #[inline]
    pub fn checked(&self, value: Value) -> Result<Value> {
        match value.as_bytes() {
            Some(bytes) if bytes.len() > self.string_limit() && self.is_too_long(bytes) => Err(self.too_long()),
            _ => Ok(value),
        }
    }

    /// Counts the steps of going over a value.
    #[inline(always)]
    pub fn note_scan(&self, value: &Value) {
        if value.cursors().is_some() {
            self.meter.charge(value.as_bytes().map_or(0, <[u8]>::len) / 512);
        }
    }

    /// The unit in which to count the characters of `value`: bytes, if that comes to the same.
    #[inline(always)]
    pub fn unit_for(&self, value: &Value) -> Result<Unit> {
        if value.is_ascii() {
            return Ok(Unit::Byte);
        }
        if self.reject_stray_bytes {
            self.refuse_strays(&value.text())?;
        }
        Ok(self.unit())
    }

    #[cold]
    pub fn refuse_strays(&self, text: &[u8]) -> Result<()> {
        self.meter.spend_bytes(text.len())?;
        characters::first_stray(text, self.unit()).map_or(Ok(()), |offset| {
            Err(code::BADCHAR.because(format!("$ZCHAR({}) is not a character in UTF-8", text[offset])))
        })
    }

    /// Has a method write to the current device. Gives the 1 that such a method returns.
    pub fn write(&self, text: &Value) -> Value {
        self.output.borrow_mut().extend_from_slice(&text.text());
        Value::integer(1)
    }

    fn limit_counts_characters(&self) -> bool {
        self.max_string.is_none() && self.unit() == Unit::Utf16
    }

    #[cold]
    fn is_too_long(&self, bytes: &[u8]) -> bool {
        let units = |&byte: &u8| usize::from(byte & 0xc0 != 0x80) + usize::from(byte >= 0xf0);
        !self.limit_counts_characters() || bytes.iter().map(units).sum::<usize>() > self.string_limit()
    }

    #[cold]
    fn too_long(&self) -> crate::fault::Fault {
        let unit = if self.limit_counts_characters() { "characters" } else { "bytes" };
        code::MAXSTRLEN
            .because(format!("the string would be longer than the limit of {} {unit}", self.string_limit()))
            .with_hint("--max-string raises the limit")
    }
}

/// One call of a builtin or of a built-in method. Arguments count from 0.
pub struct Call<'a> {
    pub context: &'a Context,
    /// An argument that was left out is undefined. Every other one is defined, unless its parameter allows otherwise.
    pub arguments: &'a [&'a Value],
    /// The variables passed by name, by position. The evaluator takes them out for the call and puts them back.
    pub variables: &'a mut [(usize, Node)],
    /// A bit for each argument written `*` or `*+n`. Its value is the offset from the end: 0, or `n`.
    pub from_end: u32,
    /// Whether DO made the call, so that nobody wants the result.
    pub discarded: bool,
}

impl<'a> Call<'a> {
    pub fn new(context: &'a Context, arguments: &'a [&'a Value]) -> Call<'a> {
        Call { context, arguments, variables: &mut [], from_end: 0, discarded: false }
    }

    /// The argument, unless it was left out.
    #[inline]
    pub fn optional(&self, index: usize) -> Option<&'a Value> {
        self.arguments.get(index).copied().filter(|value| value.is_defined())
    }

    /// The argument, or `""` if it was left out.
    #[inline]
    pub fn value(&self, index: usize) -> &'a Value {
        static EMPTY: Value = Value::EMPTY;
        self.optional(index).unwrap_or(&EMPTY)
    }

    #[inline]
    pub fn text(&self, index: usize) -> Text<'a> {
        self.value(index).text()
    }

    /// The argument's integer interpretation, or `default` if it was left out.
    #[inline]
    pub fn integer_or(&self, index: usize, default: i64) -> Result<i64> {
        self.optional(index).map_or(Ok(default), |value| number::to_integer(value, self.context.dialect))
    }

    #[inline]
    pub fn integer(&self, index: usize) -> Result<i64> {
        self.integer_or(index, 0)
    }

    #[inline]
    pub fn is_true(&self, index: usize) -> Result<bool> {
        number::is_true(self.value(index), self.context.dialect)
    }

    /// A position, from 1. One written with `*` counts from what `last` gives.
    #[inline]
    pub fn position_or(&self, index: usize, default: i64, last: impl FnOnce() -> usize) -> Result<i64> {
        let position = self.integer_or(index, default)?;
        Ok(if self.is_from_end(index) { position.saturating_add(last() as i64) } else { position })
    }

    /// Gives a value to the variable at `index`, if one was passed.
    pub fn assign(&mut self, index: usize, value: Value) {
        if let Some(variable) = self.variable(index) {
            variable.value = value;
        }
    }

    #[inline]
    pub fn is_from_end(&self, index: usize) -> bool {
        index < 32 && self.from_end >> index & 1 != 0
    }

    /// The variable passed at `index`, to read and change. Leaving it without a value or children kills it.
    pub fn variable(&mut self, index: usize) -> Option<&mut Node> {
        self.variables.iter_mut().find(|(position, _)| *position == index).map(|(_, node)| node)
    }
}

/// A builtin's argument is not one that it takes. `message` names the builtin.
#[cold]
pub fn bad_argument(message: impl Into<std::borrow::Cow<'static, str>>) -> crate::fault::Fault {
    static BADARGUMENT: Code = Code::own("BADARGUMENT", "FUNCTION");
    BADARGUMENT.because(message)
}
