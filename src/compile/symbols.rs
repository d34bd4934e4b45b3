//! Which slot stands for what, in one engine.

use foldhash::HashMap;

use super::{ABSENT, Slot};
use crate::value::{Value, note_allocation};

/// The variable that holds the object or the class of the running method. No program can spell its name.
pub const THIS: Slot = ABSENT + 1;

pub struct Symbols {
    /// The public variables. A short name is its [`Value::as_short_rank`], which hashes and compares without a loop.
    by_short_name: HashMap<u128, Slot>,
    by_long_name: HashMap<Box<[u8]>, Slot>,
    /// The name of each slot, or undefined. Those of private variables are here alone.
    names: Vec<Value>,
    /// The public local variables, less those that the evaluator has found to be idle.
    awake: Vec<Slot>,
    temporaries: Vec<Slot>,
    free: Vec<Slot>,
}

#[inline(always)]
fn short(name: &[u8]) -> Option<u128> {
    if name.len() < 16 { Value::string(name).as_short_rank() } else { None }
}

impl Default for Symbols {
    fn default() -> Symbols {
        Symbols {
            by_short_name: HashMap::default(),
            by_long_name: HashMap::default(),
            names: vec![Value::UNDEFINED, "$this".into()],
            awake: Vec::new(),
            temporaries: Vec::new(),
            free: Vec::new(),
        }
    }
}

impl Symbols {
    /// One more than the highest slot.
    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// Near enough, without a walk: a long name is in its table and in the list of names.
    pub fn heap_size(&self) -> usize {
        self.names.len() * size_of::<Value>()
            + self.by_short_name.capacity() * size_of::<(u128, Slot)>()
            + self.by_long_name.capacity() * 128
    }

    /// A slot that nothing else has. It may be given a name for messages.
    #[inline]
    pub fn allocate(&mut self, name: Value) -> Slot {
        let slot = self.free.pop().unwrap_or_else(|| {
            note_allocation(64);
            self.names.push(Value::UNDEFINED);
            self.names.len() as Slot - 1
        });
        self.names[slot as usize] = name;
        slot
    }

    /// Gives the first of so many new slots in a row.
    pub fn allocate_run(&mut self, count: usize) -> Slot {
        let first = self.count();
        self.names.resize(first + count, Value::UNDEFINED);
        first as Slot
    }

    #[inline]
    pub fn rename(&mut self, slot: Slot, name: Value) {
        self.names[slot as usize] = name;
    }

    #[inline]
    pub fn release(&mut self, slot: Slot) {
        self.free.push(slot);
    }

    #[inline(always)]
    pub fn find(&self, name: &[u8]) -> Option<Slot> {
        match short(name) {
            Some(key) => self.by_short_name.get(&key).copied(),
            None => self.by_long_name.get(name).copied(),
        }
    }

    /// The slot of a public variable. A process-private global is one too, under a name that starts with `^||`.
    #[inline]
    pub fn variable(&mut self, name: &[u8]) -> Slot {
        self.find(name).unwrap_or_else(|| {
            note_allocation(128);
            let slot = self.allocate(Value::string(name));
            match short(name) {
                Some(key) => self.by_short_name.insert(key, slot),
                None => self.by_long_name.insert(name.into(), slot),
            };
            if !matches!(name.first(), Some(b'^' | b'$')) {
                self.awake.push(slot);
            }
            slot
        })
    }

    pub fn temporary(&mut self, index: u32) -> Slot {
        while self.temporaries.len() <= index as usize {
            let slot = self.allocate(Value::UNDEFINED);
            self.temporaries.push(slot);
        }
        self.temporaries[index as usize]
    }

    #[inline]
    pub fn temporaries(&self) -> &[Slot] {
        &self.temporaries
    }

    /// `None` for a constant or a temporary.
    #[inline]
    pub fn name(&self, slot: Slot) -> Option<&[u8]> {
        self.names.get(slot as usize)?.as_bytes()
    }

    /// Every variable, private ones too.
    pub fn named(&self) -> impl Iterator<Item = (&[u8], Slot)> {
        (0..).zip(&self.names).filter_map(|(slot, name)| Some((name.as_bytes()?, slot)))
    }

    #[inline]
    pub fn awake(&self) -> &[Slot] {
        &self.awake
    }

    #[inline]
    pub fn awake_mut(&mut self) -> &mut Vec<Slot> {
        &mut self.awake
    }
}
