//! The code that has run lately, held apart from the machine so that it can be read while the machine changes.

use std::sync::Arc;

use super::{CodeId, Routines};
use crate::compile::Code;

const PLACES: usize = 128;

/// With it the loop over instructions passes from one code to another without counting references.
pub struct Shelf([Option<Arc<Code>>; PLACES]);

impl Shelf {
    /// For running a template, which must be let go as soon as it is left.
    pub fn empty() -> &'static Shelf {
        static EMPTY: Shelf = Shelf([const { None }; PLACES]);
        &EMPTY
    }

    /// `None` if the id's place is empty or holds other code.
    #[inline(always)]
    pub fn get(&self, id: CodeId, routines: &Routines) -> Option<&Code> {
        let code = self.0[id as usize % PLACES].as_ref()?;
        Arc::ptr_eq(code, routines.code(id)).then_some(&**code)
    }

    #[inline(always)]
    pub fn put(&mut self, id: CodeId, routines: &Routines) {
        // A template is changed in place, so nothing may hold it between its runs.
        if self.get(id, routines).is_none() && routines.code(id).literals.is_empty() {
            self.0[id as usize % PLACES] = Some(routines.code(id).clone());
        }
    }
}

impl Routines {
    /// Each run has a shelf to itself, also one that starts in the middle of another.
    #[inline(always)]
    pub fn take_shelf(&mut self) -> Box<Shelf> {
        self.shelves.pop().unwrap_or_else(|| Box::new(Shelf([const { None }; PLACES])))
    }

    #[inline(always)]
    pub fn return_shelf(&mut self, shelf: Box<Shelf>) {
        if self.shelves.len() < 4 {
            self.shelves.push(shelf);
        }
    }
}
