//! Things built from a builtin's arguments, such as regexes and translation tables, kept for the next call.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;

use crate::fault::Result;
use crate::mode::Unit;

/// Entries come in pairs that share a hash, so that two keys in one loop cannot keep evicting each other.
const PAIRS: usize = 128;
/// Longer keys are not kept, which bounds the cache's memory.
const LONGEST_KEY: usize = 4096;

#[derive(Default)]
pub struct Cache {
    pairs: RefCell<Vec<[Option<Entry>; 2]>>,
}

struct Entry {
    unit: Unit,
    key: Vec<Box<[u8]>>,
    built: Arc<dyn Any + Send + Sync>,
}

impl Cache {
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
