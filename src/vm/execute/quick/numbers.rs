//! Arithmetic and comparison. Integers whose result is exact in both dialects take no call.

use super::strings;
use crate::compile::{ABSENT, Relation, Slot};
use crate::value::Value;
use crate::value::number::{self, EXACT};
use crate::vm::variables::Locals;

#[inline(always)]
fn exact(integer: i64) -> Option<i64> {
    (-EXACT < integer && integer < EXACT).then_some(integer)
}

/// Whether both are so small that no sum or difference of them, or of their multiples in `#`, loses a digit.
#[inline(always)]
fn are_small(left: i64, right: i64) -> bool {
    const HALF: i64 = 1 << 58;
    (left.wrapping_add(HALF) | right.wrapping_add(HALF)) as u64 >> 59 == 0
}

/// The same for one, to which any 32 bits may be added.
#[inline(always)]
pub fn is_small(integer: i64) -> bool {
    matches!(integer >> 58, 0 | -1)
}

#[inline(always)]
pub fn add((left, right): (i64, i64)) -> Option<i64> {
    are_small(left, right).then(|| left + right)
}

#[inline(always)]
pub fn subtract((left, right): (i64, i64)) -> Option<i64> {
    are_small(left, right).then(|| left - right)
}

#[inline(always)]
pub fn multiply((left, right): (i64, i64)) -> Option<i64> {
    exact(left.checked_mul(right)?)
}

#[inline(always)]
pub fn divide((left, right): (i64, i64)) -> Option<i64> {
    (are_small(left, right) && right != 0 && left % right == 0).then(|| left / right)
}

#[inline(always)]
pub fn integer_divide((left, right): (i64, i64)) -> Option<i64> {
    // A shift is many times quicker than a division.
    let is_shift = || left >= 0 && (right as u64).is_power_of_two();
    (are_small(left, right) && right != 0)
        .then(|| if is_shift() { left >> right.trailing_zeros() } else { left / right })
}

#[inline(always)]
pub fn modulo((left, right): (i64, i64)) -> Option<i64> {
    (are_small(left, right) && right > 0)
        .then(|| if right & (right - 1) == 0 { left & (right - 1) } else { left.rem_euclid(right) })
}

#[inline(always)]
pub fn relate(locals: &Locals, relation: Relation, left: Slot, right: Slot) -> Option<bool> {
    match relation {
        Relation::Equals => equals(locals.raw(left), locals.raw(right)),
        Relation::Less => is_less(locals, left, right),
        Relation::Greater => is_less(locals, right, left),
        Relation::Contains => strings::contains(locals, left, right),
        Relation::Follows => strings::follows(locals, left, right),
        _ => None,
    }
}

#[inline(always)]
pub fn truth(value: &Value) -> Option<bool> {
    if value.is_empty() { Some(false) } else { Some(number::whole(value)? != 0) }
}

#[inline(always)]
pub fn equals(left: &Value, right: &Value) -> Option<bool> {
    left.equals_at_a_glance(right).or_else(|| equals_as_short_texts(left, right))
}

/// A number and a string, most often.
#[inline(never)]
fn equals_as_short_texts(left: &Value, right: &Value) -> Option<bool> {
    Some(number::short_text(left)? == number::short_text(right)?)
}

#[inline(always)]
pub fn is_less(locals: &Locals, left: Slot, right: Slot) -> Option<bool> {
    match locals.integers(left, right) {
        Some((left, right)) => Some(left < right),
        None => is_plainly_less(locals.raw(left), locals.raw(right)),
    }
}

#[inline(never)]
fn is_plainly_less(left: &Value, right: &Value) -> Option<bool> {
    Some(number::plain(left)?.compare(number::plain(right)?).is_lt())
}

/// Whether a FOR variable's value lies beyond the limit, if there is one.
#[inline(always)]
pub fn is_past(locals: &Locals, (value, step): (i64, i64), limit: Slot) -> Option<bool> {
    match locals.raw(limit).as_integer() {
        Some(limit) if step < 0 => Some(value < limit),
        Some(limit) => Some(value > limit),
        None => (limit == ABSENT).then_some(false),
    }
}

/// [`step`] by one.
#[inline(always)]
pub fn count(locals: &mut Locals, variable: Slot, limit: Slot) -> Option<bool> {
    let now = locals.raw(variable).as_integer().filter(|&now| is_small(now))?;
    if limit != ABSENT && now >= locals.raw(limit).as_integer()? {
        return Some(false);
    }
    locals.store(variable, Value::integer(now + 1));
    Some(true)
}

/// Steps a FOR variable, and tells whether the loop goes on.
#[inline(always)]
pub fn step(locals: &mut Locals, variable: Slot, step: Slot, limit: Slot) -> Option<bool> {
    let (now, step) = locals.integers(variable, step)?;
    let next = add((now, step))?;
    if is_past(locals, (next, step), limit)? {
        return Some(false);
    }
    locals.store(variable, Value::integer(next));
    Some(true)
}
