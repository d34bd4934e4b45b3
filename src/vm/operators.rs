//! The operators, beyond what the loop does inline.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Machine;
use crate::compile::{ABSENT, Relation, Slot};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::text::pattern::Pattern;
use crate::text::search;
use crate::value::number::{self, EXACT};
use crate::value::{Value, sorts_after};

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
pub fn relate(relation: Relation, (left, right): (i64, i64)) -> Option<bool> {
    match relation {
        Relation::Equals => Some(left == right),
        Relation::Less => Some(left < right),
        Relation::Greater => Some(left > right),
        _ => None,
    }
}

impl Machine {
    #[inline(never)]
    pub(super) fn calculate(
        &mut self,
        to: Slot,
        left: Slot,
        right: Slot,
        exact: impl FnOnce((i64, i64)) -> Option<i64>,
        general: impl FnOnce(&Value, &Value, Dialect) -> Result<Value>,
    ) -> Result<()> {
        let (left, right) = (self.value(left)?, self.value(right)?);
        let value = match number::whole(left).zip(number::whole(right)).and_then(exact) {
            Some(integer) => Value::integer(integer),
            None => general(left, right, self.dialect())?,
        };
        self.store(to, value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn equals(&self, left: Slot, right: Slot) -> Result<bool> {
        self.raw(left).equals_at_a_glance(self.raw(right)).map_or_else(|| self.equals_elsewhere(left, right), Ok)
    }

    #[inline(never)]
    fn equals_elsewhere(&self, left: Slot, right: Slot) -> Result<bool> {
        Ok(self.value(left)?.equals(self.value(right)?))
    }

    #[inline(always)]
    pub(super) fn compare(&self, left: Slot, right: Slot) -> Result<Option<Ordering>> {
        match self.raw(left).as_integer().zip(self.raw(right).as_integer()) {
            Some((left, right)) => Ok(Some(left.cmp(&right))),
            None => self.compare_elsewhere(left, right),
        }
    }

    #[inline(never)]
    fn compare_elsewhere(&self, left: Slot, right: Slot) -> Result<Option<Ordering>> {
        let (left, right) = (self.value(left)?, self.value(right)?);
        match number::whole(left).zip(number::whole(right)) {
            Some((left, right)) => Ok(Some(left.cmp(&right))),
            None => number::compare(left, right, self.dialect()),
        }
    }

    #[inline(never)]
    pub(super) fn relate(&self, relation: Relation, negated: bool, left: Slot, right: Slot) -> Result<bool> {
        let truth = match relation {
            Relation::Equals => self.equals(left, right)?,
            Relation::Less => self.compare(left, right)? == Some(Ordering::Less),
            Relation::Greater => self.compare(left, right)? == Some(Ordering::Greater),
            Relation::And => self.truth(left)? & self.truth(right)?,
            Relation::Or => self.truth(left)? | self.truth(right)?,
            Relation::Contains => {
                let text = self.value(left)?;
                self.note_scan(text);
                search::contains(&text.text(), &self.value(right)?.text(), self.context.unit_for(text)?)
            }
            Relation::Follows => *self.value(left)?.text() > *self.value(right)?.text(),
            Relation::SortsAfter => sorts_after(self.value(left)?, self.value(right)?, self.dialect()),
        };
        Ok(truth != negated)
    }

    pub(super) fn is_past(&self, value: &Value, step: Slot, limit: Slot) -> Result<bool> {
        let (step, limit) = (self.raw(step), self.raw(limit));
        if let (Some(value), Some(step), Some(limit)) = (value.as_integer(), step.as_integer(), limit.as_integer()) {
            return Ok(if step < 0 { value < limit } else { value > limit });
        }
        let is_descending = number::compare(step, &Value::integer(0), self.dialect())? == Some(Ordering::Less);
        Ok(number::compare(value, limit, self.dialect())?
            == Some(if is_descending { Ordering::Less } else { Ordering::Greater }))
    }

    /// Steps a FOR variable upwards, if all are integers and the loop goes on.
    #[inline(always)]
    pub(super) fn count(&mut self, variable: Slot, step: Slot, limit: Slot) -> Option<()> {
        let step = u32::try_from(self.raw(step).as_integer()?).ok()?;
        let limit = if limit == ABSENT { i64::MAX } else { self.raw(limit).as_integer()? };
        let value = &mut self.slots[variable as usize].value;
        let next = value.as_integer().filter(|&now| are_small(now, 0))? + i64::from(step);
        (next <= limit).then(|| *value = Value::integer(next))
    }

    /// Steps a FOR variable, and tells whether the loop goes on.
    #[inline(never)]
    pub(super) fn step(&mut self, variable: Slot, step: Slot, limit: Slot) -> Result<bool> {
        let (now, by) = (self.value(variable)?, self.raw(step));
        let next = match now.as_integer().zip(by.as_integer()).and_then(add) {
            Some(integer) => Value::integer(integer),
            None => number::add(now, by, self.dialect())?,
        };
        let goes_on = limit == ABSENT || !self.is_past(&next, step, limit)?;
        if goes_on {
            self.store(variable, next);
        }
        Ok(goes_on)
    }

    pub(super) fn pattern(&self, text: Slot) -> Result<Arc<Pattern>> {
        let (text, unit) = (self.value(text)?.text(), self.context.unit());
        self.context.cache.get(unit, &[&text], || Pattern::compile(&text, unit))
    }

    pub(super) fn matches(&self, pattern: &Pattern, subject: Slot) -> Result<bool> {
        let subject = self.value(subject)?;
        self.context.unit_for(subject)?;
        pattern.matches(&subject.text(), &self.context.meter)
    }

    /// Counts the steps of going over a value.
    #[inline(always)]
    pub(super) fn note_scan(&self, value: &Value) {
        if value.cursors().is_some() {
            self.context.meter.charge(value.as_bytes().map_or(0, <[u8]>::len) / 512);
        }
    }

    #[inline(always)]
    pub(super) fn counted(&self, value: Value) -> Value {
        self.note_scan(&value);
        value
    }
}
