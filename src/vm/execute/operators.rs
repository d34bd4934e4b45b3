//! The operators, on any operands.

use std::cmp::Ordering;
use std::sync::Arc;

use super::quick::numbers;
use crate::compile::{ABSENT, Relation, Slot};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::text::pattern::Pattern;
use crate::text::search;
use crate::value::number::Decimal;
use crate::value::{Value, number, sorts_after};
use crate::vm::Machine;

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
        let (left, right) = (self.scanned(left)?, self.scanned(right)?);
        let (left, right) = (number::from_value(left, self.dialect())?, number::from_value(right, self.dialect())?);
        let value = match left.as_integer().zip(right.as_integer()).and_then(exact) {
            Some(integer) => Value::integer(integer),
            None => general(&left, &right, self.dialect())?,
        };
        self.locals.store(to, value);
        Ok(())
    }

    /// The general way of [`Instruction::AddSmall`](crate::compile::Instruction::AddSmall).
    #[inline(never)]
    pub(super) fn add_constant(&mut self, to: Slot, left: Slot, right: Slot, amount: i32) -> Result<()> {
        if amount < 0 {
            self.calculate(to, left, right, numbers::subtract, number::subtract)
        } else {
            self.calculate(to, left, right, numbers::add, number::add)
        }
    }

    #[inline(always)]
    pub(super) fn convert(&self, from: Slot, operator: impl FnOnce(&Value, Dialect) -> Result<Value>) -> Result<Value> {
        operator(self.scanned(from)?, self.dialect())
    }

    #[inline(never)]
    pub(super) fn equals(&self, left: Slot, right: Slot) -> Result<bool> {
        Ok(self.scanned(left)?.equals(self.scanned(right)?))
    }

    #[inline(never)]
    pub(super) fn is_less(&self, left: Slot, right: Slot) -> Result<bool> {
        Ok(number::compare(self.scanned(left)?, self.scanned(right)?, self.dialect())? == Some(Ordering::Less))
    }

    #[inline(never)]
    pub(super) fn relate(&self, relation: Relation, left: Slot, right: Slot) -> Result<bool> {
        Ok(match relation {
            Relation::Equals => self.equals(left, right)?,
            Relation::Less => self.is_less(left, right)?,
            Relation::Greater => {
                // The left operand is the first to be found undefined.
                self.scanned(left)?;
                self.is_less(right, left)?
            }
            Relation::And => self.truth(left)? & self.truth(right)?,
            Relation::Or => self.truth(left)? | self.truth(right)?,
            Relation::Contains => {
                let text = self.scanned(left)?;
                search::contains(&text.text(), &self.scanned(right)?.text(), self.context.unit_for(text)?)
            }
            Relation::Follows => *self.scanned(left)?.text() > *self.scanned(right)?.text(),
            Relation::SortsAfter => sorts_after(self.scanned(left)?, self.scanned(right)?, self.dialect()),
        })
    }

    #[inline(never)]
    pub(super) fn is_past(&self, value: &Value, step: Slot, limit: Slot) -> Result<bool> {
        let (step, limit) = (self.locals.raw(step), self.locals.raw(limit));
        if let (Some(value), Some(step), Some(limit)) = (Decimal::of(value), Decimal::of(step), Decimal::of(limit)) {
            return Ok(if step.significand < 0 { value.compare(limit).is_lt() } else { value.compare(limit).is_gt() });
        }
        let is_descending = number::compare(step, &Value::integer(0), self.dialect())? == Some(Ordering::Less);
        Ok(number::compare(value, limit, self.dialect())?
            == Some(if is_descending { Ordering::Less } else { Ordering::Greater }))
    }

    /// Steps a FOR variable, and tells whether the loop goes on.
    #[inline(never)]
    pub(super) fn step(&mut self, variable: Slot, step: Slot, limit: Slot) -> Result<bool> {
        let next = number::add(self.scanned(variable)?, self.locals.raw(step), self.dialect())?;
        let goes_on = limit == ABSENT || !self.is_past(&next, step, limit)?;
        if goes_on {
            self.locals.store(variable, next);
        }
        Ok(goes_on)
    }

    pub(in crate::vm) fn pattern(&self, text: Slot) -> Result<Arc<Pattern>> {
        let (text, unit) = (self.value(text)?.text(), self.context.unit());
        self.context.meter.spend(text.len() / 16)?;
        self.context.cache.get(unit, &[&text], || Pattern::compile(&text, unit))
    }

    pub(super) fn matches(&self, pattern: &Pattern, subject: Slot) -> Result<bool> {
        let subject = self.value(subject)?;
        self.context.unit_for(subject)?;
        pattern.matches_known(&subject.text(), subject.is_ascii(), &self.context.meter)
    }
}
