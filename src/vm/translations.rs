//! `$TRANSLATE` of ASCII, which programs call so often on so little text that finding the table is most of the work.

use std::sync::Arc;

use super::Machine;
use crate::compile::Slot;
use crate::mode::Unit;
use crate::text::translate::Translation;
use crate::value::Value;

const PLACES: usize = 16;
/// A text up to this long is translated on the stack.
const SHORT: usize = 128;

/// The last table for each pair of operands, with the very values that it was made from.
#[derive(Default)]
pub struct Translations(Vec<Option<([Value; 2], Arc<Translation>)>>);

impl Machine {
    /// `None` unless the operands are all ASCII strings, and the text is short.
    #[inline(never)]
    pub(super) fn translate_short(&mut self, operands: &[Slot]) -> Option<Value> {
        static NONE: Value = Value::EMPTY;
        let (&[string, from], rest) = operands.split_first_chunk()?;
        let raw = |slot: Slot| &self.slots[slot as usize].value;
        let text = raw(string).as_ascii().filter(|text| text.len() <= SHORT)?;
        let key = [raw(from), rest.first().map_or(&NONE, |&into| raw(into))];
        let index = (from + 5 * rest.first().unwrap_or(&0)) as usize % PLACES;
        let is_known = |known: &[Value; 2]| known[0].identical(key[0]) && known[1].identical(key[1]);
        if !self.translations.0.get(index).is_some_and(|known| known.as_ref().is_some_and(|known| is_known(&known.0))) {
            let [from, into] = key.map(|part| part.as_ascii().filter(|part| part.len() <= 2 * SHORT));
            let (from, into) = (from?, into?);
            let built =
                self.context.cache.get(Unit::Byte, &[from, into, b""], || Ok(Translation::new(from, into, Unit::Byte)));
            self.translations.0.resize_with(PLACES, Default::default);
            self.translations.0[index] = Some((key.map(Value::clone), built.ok()?));
        }
        let mut result = [0; SHORT];
        let length = self.translations.0[index].as_ref()?.1.table(true)?.apply(text, &mut result);
        Some(Value::of_text(&result[..length], true))
    }
}
