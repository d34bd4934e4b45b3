//! Things built from a builtin's arguments, such as regexes and translation tables, kept for the next call.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;

use crate::fault::Result;
use crate::mode::Unit;
use crate::value::Value;

/// Entries come in pairs that share a hash, so that two keys in one loop cannot keep evicting each other.
const PAIRS: usize = 128;
/// Longer keys are not kept, which bounds the memory of what grows with its key.
const LONGEST_KEY: usize = 4096;
/// The bytes that all else may take.
const HEAVIEST: usize = 64 << 20;

#[derive(Default)]
pub struct Cache {
    pairs: RefCell<Vec<[Option<Entry>; 2]>>,
    recent: RefCell<Vec<Option<Recent>>>,
    weight: Cell<usize>,
}

/// An entry under the very values that it was last found for, which takes no look at their bytes to find again.
struct Recent {
    unit: Unit,
    key: [Value; 3],
    built: Arc<dyn Any + Send + Sync>,
}

struct Entry {
    unit: Unit,
    key: Vec<Box<[u8]>>,
    built: Arc<dyn Any + Send + Sync>,
}

impl Cache {
    /// Does something with the `T` for up to three arguments. `action` must not use the cache.
    #[inline(always)]
    pub fn with<T: Any + Send + Sync, Output>(
        &self,
        unit: Unit,
        key: [&Value; 3],
        build: impl FnOnce([&[u8]; 3]) -> Result<T>,
        action: impl FnOnce(&T) -> Output,
    ) -> Result<Output> {
        let mixed = key[0].fingerprint().rotate_left(14) ^ key[1].fingerprint().rotate_left(7) ^ key[2].fingerprint();
        let index = (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58) as usize;
        if let Some(Some(recent)) = self.recent.borrow().get(index)
            && recent.unit == unit
            && recent.key[0].identical(key[0])
            && recent.key[1].identical(key[1])
            && recent.key[2].identical(key[2])
            && let Some(built) = recent.built.downcast_ref()
        {
            return Ok(action(built));
        }
        self.remember(index, unit, key, build).map(|built| action(&built))
    }

    #[inline(never)]
    fn remember<T: Any + Send + Sync>(
        &self,
        index: usize,
        unit: Unit,
        key: [&Value; 3],
        build: impl FnOnce([&[u8]; 3]) -> Result<T>,
    ) -> Result<Arc<T>> {
        let texts = key.map(Value::text);
        let texts = [&*texts[0], &texts[1], &texts[2]];
        let built = self.get(unit, &texts, || build(texts))?;
        if texts.iter().all(|part| part.len() <= LONGEST_KEY) {
            let mut recent = self.recent.borrow_mut();
            recent.resize_with(64, Default::default);
            recent[index] = Some(Recent { unit, key: key.map(Value::clone), built: built.clone() });
        }
        Ok(built)
    }

    /// For a `build` whose result is far larger than its key: empties the cache if that is due.
    pub fn make_room(&self, weight: usize) {
        if self.weight.replace(self.weight.get() + weight) > HEAVIEST {
            self.pairs.take();
            self.weight.set(weight);
        }
    }

    /// The `T` for `key` and `unit`, from `build` if it is not here yet.
    pub fn get<T: Any + Send + Sync>(
        &self,
        unit: Unit,
        key: &[&[u8]],
        build: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let index = FixedState::default().hash_one((TypeId::of::<T>(), key)) as usize % PAIRS;
        for entry in self.pairs.borrow().get(index).into_iter().flatten().flatten() {
            if entry.unit == unit
                && entry.key.iter().map(|part| &**part).eq(key.iter().copied())
                && let Ok(built) = entry.built.clone().downcast()
            {
                return Ok(built);
            }
        }
        let built = Arc::new(build()?);
        if key.iter().all(|part| part.len() <= LONGEST_KEY) {
            let mut pairs = self.pairs.borrow_mut();
            pairs.resize_with(PAIRS, Default::default);
            let entry = Entry { unit, key: key.iter().map(|&part| part.into()).collect(), built: built.clone() };
            pairs[index] = [Some(entry), pairs[index][0].take()];
        }
        Ok(built)
    }
}
