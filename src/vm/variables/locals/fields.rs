//! The slots of instances' properties. An instance has a run of them, which a later one with as many takes over.

use super::Locals;
use crate::compile::Slot;
use crate::value::{Value, note_allocation};

impl Locals {
    /// Gives the first of the slots, which get these values.
    pub fn allocate_fields(&mut self, values: &[Value]) -> Slot {
        let base = match self.free_fields.get_mut(values.len()).and_then(Vec::pop) {
            Some(base) => base,
            None => {
                note_allocation(64 * values.len());
                let base = self.symbols.allocate_run(values.len());
                self.make_room();
                base
            }
        };
        for (node, value) in self.nodes[base as usize..].iter_mut().zip(values) {
            node.value = value.clone();
        }
        base
    }

    pub fn free_fields(&mut self, base: Slot, count: usize) {
        if count == 0 {
            return;
        }
        for slot in base..base + count as Slot {
            self.unbind(slot);
            self.symbols.rename(slot, Value::UNDEFINED);
        }
        if self.free_fields.len() <= count {
            self.free_fields.resize_with(count + 1, Vec::new);
        }
        self.free_fields[count].push(base);
    }

    /// For messages, `$NAME` and `$QUERY`.
    pub fn name_field(&mut self, slot: Slot, name: Value) {
        self.symbols.rename(slot, name);
    }

    /// Lets go of any objects in the temporaries from `live` on, but for the one in `spared`.
    pub fn clear_temporaries(&mut self, live: u32, spared: Slot) {
        for &slot in self.symbols.temporaries().iter().skip(live as usize) {
            let value = &mut self.nodes[slot as usize].value;
            if slot != spared && value.as_object().is_some() {
                *value = Value::UNDEFINED;
            }
        }
    }
}
