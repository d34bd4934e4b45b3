//! `$BIT` and its family. IRIS keeps its encoding private, so this one is ours: a mark, a digit that counts the
//! unused bits of the last character, and then six bits in each printable character, lowest first.

use super::OUTOFRANGE;
use crate::builtins::Parameter::{MaybeUndefined, Optional, Value as Plain};
use crate::builtins::{Builtin, Call, Context, Intrinsic, bad_argument};
use crate::fault::{Result, code};
use crate::value::number::narrow;
use crate::value::{Value, View};

const MARK: u8 = 0x1f;
const WIDTH: usize = 6;
const ZERO: u8 = b'@' - 1;

pub const ROWS: &[Builtin] = &[
    Builtin::new("BIT", "(bits,position)", get).taking(&[MaybeUndefined, Plain]).settable(set).about(
        "The bit at a position from 1, which is 0 beyond the end. It can be SET.",
        &[("set $bit(b,3)=1 write $bit(b,2),$bit(b,3)", "01")],
    ),
    Builtin::new("BITCOUNT", "(bits[,bit])", count)
        .taking(&[MaybeUndefined, Plain])
        .about("The length, or how many bits are 0 or 1.", &[("write $bitcount($factor(7),1)", "3")]),
    Builtin::new("BITFIND", "(bits,bit[,from[,direction]])", find).taking(&[MaybeUndefined, Plain, Optional]).about(
        "The position of the next such bit, or with -1 the previous one; or 0.",
        &[("write $bitfind($factor(8),1)", "4")],
    ),
    Builtin::intrinsic("BITLOGIC", "(expression[,length])", Intrinsic::BitLogic).about(
        "Combines bit strings with &, |, ^ and ~, from left to right.",
        &[("set a=$factor(6),b=$factor(3) write $bitcount($bitlogic(a^b),1)", "2")],
    ),
    Builtin::new("FACTOR", "(number[,scale])", factor)
        .about("The bits of a whole number, lowest first.", &[("write $bit($factor(5),3)", "1")]),
];

struct Bits<'a> {
    groups: &'a [u8],
    length: usize,
}

impl Bits<'_> {
    fn of(text: &[u8]) -> Result<Bits<'_>> {
        match *text {
            [] => Ok(Bits { groups: &[], length: 0 }),
            [MARK, unused @ b'0'..=b'5', ref groups @ ..] if !groups.is_empty() => {
                Ok(Bits { groups, length: groups.len() * WIDTH - usize::from(unused - b'0') })
            }
            _ => Err(code::INVBITSTR.because("the value is not a bit string made by $BIT")),
        }
    }

    fn get(&self, index: usize) -> bool {
        index < self.length && self.groups[index / WIDTH].wrapping_sub(ZERO) >> (index % WIDTH) & 1 == 1
    }
}

fn build(length: usize, bit: impl Fn(usize) -> bool, context: &Context) -> Result<Value> {
    context.reserve(length / WIDTH)?;
    let group =
        |start: usize| ZERO + (start..length.min(start + WIDTH)).rfold(0, |sum, index| sum << 1 | u8::from(bit(index)));
    let mut text = Vec::new();
    if length > 0 {
        let unused = length.next_multiple_of(WIDTH) - length;
        text.extend([MARK, b'0' + unused as u8]);
    }
    text.extend((0..length).step_by(WIDTH).map(group));
    Ok(text.into())
}

fn get(call: &mut Call) -> Result<Value> {
    Ok(Bits::of(&call.text(0))?.get((narrow(call.integer(1)?) as usize).wrapping_sub(1)).into())
}

fn set(target: &mut Value, call: &Call) -> Result<()> {
    let index = usize::try_from(narrow(call.integer(1)?.saturating_sub(1)))
        .map_err(|_| OUTOFRANGE.because("a bit's position is less than 1"))?;
    let (text, bit) = (target.text(), call.is_true(0)?);
    let bits = Bits::of(&text)?;
    call.context.check_length(index / WIDTH + 3)?;
    let (length, old) =
        (bits.length.max(index + 1), bits.groups.get(index / WIDTH).map_or(0, |group| group.wrapping_sub(ZERO) & 63));
    let (unused, group) = (
        b'0' + (length.next_multiple_of(WIDTH) - length) as u8,
        ZERO + (old & !(1 << (index % WIDTH)) | u8::from(bit) << (index % WIDTH)),
    );
    let more = vec![ZERO; length.div_ceil(WIDTH) + 2 - text.len()];
    target.append(&more);
    if !(target.overwrite(0, &[MARK, unused]) && target.overwrite(2 + index / WIDTH, &[group])) {
        let mut text = target.text().to_vec();
        (text[0], text[1], text[2 + index / WIDTH]) = (MARK, unused, group);
        *target = text.into();
    }
    Ok(())
}

fn count(call: &mut Call) -> Result<Value> {
    let (text, wanted) = (call.text(0), call.optional(1).map(|_| call.is_true(1)).transpose()?);
    let bits = Bits::of(&text)?;
    Ok(wanted.map_or(bits.length, |wanted| (0..bits.length).filter(|&index| bits.get(index) == wanted).count()).into())
}

fn find(call: &mut Call) -> Result<Value> {
    let (text, wanted, from) = (call.text(0), call.is_true(1)?, narrow(call.integer(2)?.max(0)) as usize);
    let bits = Bits::of(&text)?;
    let is_wanted = |&index: &usize| bits.get(index) == wanted;
    let found = match call.integer_or(3, 1)? {
        1 => (from.max(1) - 1..bits.length).find(is_wanted),
        -1 => (0..if from == 0 { bits.length } else { from.min(bits.length) }).rfind(is_wanted),
        _ => return Err(bad_argument("$BITFIND's direction must be 1 or -1")),
    };
    Ok(found.map_or(0, |index| index + 1).into())
}

fn factor(call: &mut Call) -> Result<Value> {
    let (dialect, scale) = (call.context.dialect, format!("1E{}", call.integer(1)?.clamp(-200, 200)));
    let scaled = crate::value::number::round(
        &crate::value::number::multiply(call.value(0), &scale.into(), dialect)?,
        0,
        dialect,
    )?;
    let number = match scaled.view() {
        View::Double(double) if !double.is_finite() => 0,
        View::Double(double) if double.abs() < u64::MAX as f64 => double.abs() as u64,
        View::Integer(integer) => integer.unsigned_abs(),
        _ => return Err(bad_argument("$FACTOR takes a number of less than 2**63")),
    };
    if number == 0 {
        return Ok(Value::EMPTY);
    }
    build(64 - number.leading_zeros() as usize, |index| number >> index & 1 == 1, call.context)
}

/// One operator of `$BITLOGIC`: `&`, `|`, `^`, `~` (of `left`), or `=` for `left` alone.
pub fn bit_logic(operator: u8, left: &Value, right: &Value, length: Option<i64>, context: &Context) -> Result<Value> {
    let (left, right) = (left.text(), right.text());
    let (left, right) = (Bits::of(&left)?, Bits::of(&right)?);
    let bit = |index| match operator {
        b'&' => left.get(index) & right.get(index),
        b'|' => left.get(index) | right.get(index),
        b'^' => left.get(index) ^ right.get(index),
        _ => left.get(index) != (operator == b'~'),
    };
    build(length.map_or(left.length.max(right.length), |length| narrow(length.max(0)) as usize), bit, context)
}
