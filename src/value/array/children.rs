//! The children of one node, in whichever of three forms suits their number and their subscripts.

use super::dense::Dense;
use super::sorted::{self, Entry, Sorted};
use super::{Direction, Node};
use crate::value::{Value, note_allocation};

/// The most entries that are kept in a plain list.
const FEW: usize = 8;

#[derive(Clone)]
pub enum Children {
    Few(Vec<Entry>),
    Dense(Dense),
    Sorted(Box<Sorted>),
}

impl Default for Children {
    fn default() -> Children {
        Children::Few(Vec::new())
    }
}

impl Children {
    #[inline(always)]
    pub fn get(&self, subscript: &Value) -> Option<&Node> {
        match self {
            Children::Dense(dense) => dense.get(subscript.as_integer()?),
            Children::Few(entries) => sorted::scan(entries, subscript).map(|index| &entries[index].1),
            Children::Sorted(sorted) => sorted.get(subscript),
        }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, subscript: &Value) -> Option<&mut Node> {
        match self {
            Children::Dense(dense) => dense.get_mut(subscript.as_integer()?),
            Children::Few(entries) => sorted::scan(entries, subscript).map(|index| &mut entries[index].1),
            Children::Sorted(sorted) => sorted.get_mut(subscript),
        }
    }

    #[inline(always)]
    pub fn get_or_insert(&mut self, subscript: &Value) -> &mut Node {
        let suits = match self {
            Children::Dense(dense) => subscript.as_integer().is_some_and(|integer| dense.admits(integer)),
            Children::Few(entries) => entries.len() < FEW || sorted::scan(entries, subscript).is_some(),
            Children::Sorted(sorted) => !sorted.is_due_for_review(),
        };
        if !suits {
            self.reshape(Some(subscript));
        }
        match self {
            Children::Dense(dense) => dense.get_or_insert(subscript.as_integer().unwrap_or_default()),
            Children::Few(entries) => insert_among_few(entries, subscript),
            Children::Sorted(sorted) => sorted.get_or_insert(subscript),
        }
    }

    /// Takes the form that suits the entries and one more subscript. Each change is paid for by as many insertions
    /// or removals as there are entries.
    #[cold]
    fn reshape(&mut self, subscript: Option<&Value>) {
        let is_dense = match self {
            Children::Dense(_) => false,
            Children::Few(entries) => Dense::suits(entries.iter().map(|entry| &entry.0), subscript),
            Children::Sorted(sorted) => {
                sorted.note_review();
                if !Dense::suits(sorted.subscripts(), subscript) {
                    return;
                }
                true
            }
        };
        let entries = std::mem::take(self).into_entries();
        *self =
            if is_dense { Children::Dense(entries.collect()) } else { Children::Sorted(Box::new(entries.collect())) };
    }

    /// Removes a child that is there, and tells whether any is left.
    pub fn remove(&mut self, subscript: &Value) -> bool {
        match self {
            Children::Few(entries) => {
                if let Some(index) = sorted::scan(entries, subscript) {
                    entries.remove(index);
                }
                !entries.is_empty()
            }
            Children::Dense(dense) => {
                let any = dense.note_vacated();
                if any && dense.is_thin(subscript.as_integer().unwrap_or_default()) {
                    self.reshape(None);
                }
                any
            }
            Children::Sorted(sorted) => sorted.remove(subscript),
        }
    }

    #[inline]
    pub fn neighbour(&self, subscript: Option<&Value>, direction: Direction) -> Option<(Value, &Node)> {
        let entry = match self {
            Children::Dense(dense) => return dense.neighbour(subscript, direction),
            Children::Sorted(sorted) => sorted.neighbour(subscript, direction),
            Children::Few(entries) => {
                let place = subscript.map(|subscript| match sorted::scan(entries, subscript) {
                    Some(index) => Ok(index),
                    None => sorted::search(entries, subscript),
                });
                entries.get(sorted::step(place, entries.len(), direction))
            }
        };
        entry.map(|(subscript, node)| (subscript.clone(), node))
    }

    pub fn into_entries(self) -> Box<dyn Iterator<Item = Entry>> {
        match self {
            Children::Few(entries) => Box::new(entries.into_iter()),
            Children::Dense(dense) => Box::new(dense.into_entries()),
            Children::Sorted(sorted) => Box::new(sorted.into_entries()),
        }
    }

    pub fn heap_size(&self) -> usize {
        size_of::<Children>()
            + match self {
                Children::Few(entries) => entries.capacity() * size_of::<Entry>(),
                Children::Dense(dense) => dense.heap_size(),
                Children::Sorted(sorted) => sorted.heap_size(),
            }
    }
}

fn insert_among_few<'a>(entries: &'a mut Vec<Entry>, subscript: &Value) -> &'a mut Node {
    let index = sorted::scan(entries, subscript).unwrap_or_else(|| {
        let (Ok(index) | Err(index)) = sorted::search(entries, subscript);
        // Most nodes of a deep array have one or two children, and should not pay for four.
        if entries.is_empty() {
            entries.reserve_exact(2);
        }
        note_allocation(2 * size_of::<Entry>());
        entries.insert(index, (subscript.clone(), Node::default()));
        index
    });
    &mut entries[index].1
}
