//! Children with any subscripts: sorted runs, and a sorted list of the bounds between them.
//!
//! A run's length grows with the cube root of the whole, which keeps both kinds of insertion short. A search first
//! tries where the last one ended, so that `$ORDER` and the references that follow it search nothing.

use std::cell::{Cell, OnceCell};
use std::cmp::Ordering;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::{Direction, Node};
use crate::value::{Value, collate, note_allocation};

pub type Entry = (Value, Node);

/// Where a subscript is, or where it would go.
type Place = Result<usize, usize>;

type Hint = Cell<(u16, u16)>;

const SHORTEST_RUN: usize = 32;

#[derive(Clone, Default)]
pub struct Sorted {
    /// None is empty, but the only one.
    runs: Vec<Vec<Entry>>,
    /// `bounds[n]` sorts after all of run `n`, and not after any of the next.
    bounds: Vec<Value>,
    count: usize,
    /// The insertions left until it is worth asking again whether another form would suit.
    patience: usize,
    last: Cell<(u32, u32)>,
    /// By a hash of a subscript, where it was last found. An insertion may have moved it since.
    hints: OnceCell<Box<[Hint]>>,
}

#[inline(always)]
fn same(left: &Value, right: &Value) -> bool {
    left.identical(right) || !right.is_plain() && left.as_bytes() == right.as_bytes()
}

/// The index of a subscript in a short list.
#[inline(always)]
pub fn scan(entries: &[Entry], subscript: &Value) -> Option<usize> {
    if subscript.is_plain() {
        entries.iter().position(|entry| entry.0.identical(subscript))
    } else {
        entries.iter().position(|entry| same(&entry.0, subscript))
    }
}

#[inline]
pub fn search(entries: &[Entry], subscript: &Value) -> Place {
    search_by(entries, subscript, |entry| &entry.0)
}

/// A number to within a few parts in 10^16, unless it is very large or very small.
#[inline(always)]
fn roughly(value: &Value) -> Option<f64> {
    static TENTHS: [f64; 16] =
        [1.0, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15];
    let (significand, exponent) = value.as_decimal()?;
    Some(significand as f64 * TENTHS.get(exponent.wrapping_neg() as usize)?)
}

#[inline(always)]
fn rounded_up(number: f64) -> i64 {
    let whole = number as i64;
    whole.saturating_add(i64::from((whole as f64) < number))
}

/// Looks at the subscript's kind once, outside the loop.
#[inline(always)]
fn search_by<T>(items: &[T], subscript: &Value, key: impl Fn(&T) -> &Value) -> Place {
    let generally = |item: &T| collate(key(item), subscript);
    let are_ends_whole =
        || [items.first(), items.last()].into_iter().flatten().all(|end| key(end).as_integer().is_some());
    if let Some(wanted) = subscript.as_integer().filter(|_| are_ends_whole()) {
        items.binary_search_by(|item| key(item).as_integer().map_or_else(|| generally(item), |own| own.cmp(&wanted)))
    } else if let Some(wanted) = roughly(subscript) {
        // Those that are plainly less are passed with no branch on their exponents. Seldom is another as near.
        let below = wanted - wanted.abs() * 1e-14;
        let bounds = [1.0, 10.0, 100.0, 1000.0].map(|scale| rounded_up(below * scale));
        let is_less = |item: &T| match key(item).as_decimal() {
            Some((significand, exponent @ -3..=0)) => significand < bounds[-exponent as usize],
            _ => roughly(key(item)).map_or_else(|| generally(item).is_lt(), |own| own < below),
        };
        let index = items.partition_point(is_less);
        match items.get(index).map(generally) {
            Some(Ordering::Less) => items.binary_search_by(generally),
            Some(Ordering::Equal) => Ok(index),
            _ => Err(index),
        }
    } else if subscript.is_empty() {
        if items.first().is_some_and(|first| key(first).is_empty()) { Ok(0) } else { Err(0) }
    } else if let Some(wanted) = subscript.as_short_rank() {
        items.binary_search_by(|item| key(item).as_short_rank().map_or_else(|| generally(item), |own| own.cmp(&wanted)))
    } else {
        items.binary_search_by(generally)
    }
}

/// The index next to a place, or at an end if there is no place. It is out of range if the list ends there.
#[inline(always)]
pub fn step(place: Option<Place>, length: usize, direction: Direction) -> usize {
    match (direction, place) {
        (Direction::Forward, None) => 0,
        (Direction::Forward, Some(Ok(index))) => index + 1,
        (Direction::Forward, Some(Err(index))) => index,
        (Direction::Backward, None) => length.wrapping_sub(1),
        (Direction::Backward, Some(Ok(index) | Err(index))) => index.wrapping_sub(1),
    }
}

impl Sorted {
    #[inline(always)]
    fn locate(&self, subscript: &Value) -> (usize, Place) {
        let (run, index) = (self.last.get().0 as usize, self.last.get().1 as usize);
        if let Some(entries) = self.runs.get(run)
            && let Some(entry) = entries.get(index)
        {
            if same(&entry.0, subscript) {
                return (run, Ok(index));
            }
            if index + 1 == entries.len() && run == self.bounds.len() && collate(&entry.0, subscript) == Ordering::Less
            {
                return (run, Err(index + 1));
            }
        }
        self.locate_afar(subscript)
    }

    #[inline(never)]
    fn locate_afar(&self, subscript: &Value) -> (usize, Place) {
        // A queue takes its first child, and would find no hint for it.
        if self.runs[0].first().is_some_and(|first| first.0.identical(subscript)) {
            self.last.set((0, 0));
            return (0, Ok(0));
        }
        let hash = match subscript.as_bytes() {
            Some(text) if !subscript.is_short() => FixedState::default().hash_one(text),
            _ => subscript.fingerprint().wrapping_mul(0x9e37_79b9_7f4a_7c15),
        };
        let bucket = |hints: &[Hint]| ((u128::from(hash) * hints.len() as u128) >> 64) as usize;
        if let Some((run, index)) = self.hints.get().map(|hints| hints[bucket(hints)].get())
            && let Some(entry) = self.runs.get(usize::from(run)).and_then(|run| run.get(usize::from(index)))
            && same(&entry.0, subscript)
        {
            self.last.set((run.into(), index.into()));
            return (run.into(), Ok(index.into()));
        }
        let (run, place @ (Ok(index) | Err(index))) = self.at_an_end(subscript).unwrap_or_else(|| {
            let run = search_by(&self.bounds, subscript, |bound| bound).map_or_else(|run| run, |bound| bound + 1);
            (run, search(&self.runs[run], subscript))
        });
        self.last.set((run as u32, index as u32));
        if place.is_ok() {
            let hints = self.hints.get_or_init(|| vec![Hint::default(); 3 * self.count].into());
            hints[bucket(hints)].set((run as u16, index as u16));
        }
        (run, place)
    }

    /// The place, unless it is between the first child and the last. Queues and stacks use no other.
    #[inline(always)]
    fn at_an_end(&self, subscript: &Value) -> Option<(usize, Place)> {
        match collate(subscript, &self.runs[0].first()?.0) {
            Ordering::Less => return Some((0, Err(0))),
            Ordering::Equal => return Some((0, Ok(0))),
            Ordering::Greater => {}
        }
        let (run, entries) = (self.bounds.len(), self.runs.last()?);
        match collate(subscript, &entries.last()?.0) {
            Ordering::Less => None,
            Ordering::Equal => Some((run, Ok(entries.len() - 1))),
            Ordering::Greater => Some((run, Err(entries.len()))),
        }
    }

    #[inline]
    pub fn get(&self, subscript: &Value) -> Option<&Node> {
        let (run, place) = self.locate(subscript);
        Some(&self.runs[run][place.ok()?].1)
    }

    pub fn get_mut(&mut self, subscript: &Value) -> Option<&mut Node> {
        let (run, place) = self.locate(subscript);
        Some(&mut self.runs[run][place.ok()?].1)
    }

    pub fn get_or_insert(&mut self, subscript: &Value) -> &mut Node {
        let (run, index) = match self.locate(subscript) {
            (run, Ok(index)) => (run, index),
            (run, Err(index)) => self.insert(run, index, (subscript.clone(), Node::default())),
        };
        &mut self.runs[run][index].1
    }

    fn insert(&mut self, mut run: usize, mut index: usize, entry: Entry) -> (usize, usize) {
        let length = self.runs[run].len();
        if length == self.runs[run].capacity() && length >= SHORTEST_RUN && length.saturating_pow(3) / 4 >= self.count {
            // Subscripts that come in order, or in the opposite one, leave full runs behind them.
            let is_at_an_end = (run, index) == (self.bounds.len(), length) || (run, index) == (0, 0);
            let middle = if is_at_an_end { index } else { length / 2 };
            let mut upper = Vec::with_capacity(length);
            upper.extend(self.runs[run].drain(middle..));
            self.bounds.insert(run, upper.first().unwrap_or(&entry).0.clone());
            self.runs.insert(run + 1, upper);
            if index > middle || middle == length {
                (run, index) = (run + 1, index - middle);
            }
        }
        note_allocation(2 * size_of::<Entry>());
        self.runs[run].insert(index, entry);
        self.count += 1;
        self.patience = self.patience.saturating_sub(1);
        self.last.set((run as u32, index as u32));
        (run, index)
    }

    /// Tells whether any child is left.
    pub fn remove(&mut self, subscript: &Value) -> bool {
        if let (run, Ok(index)) = self.locate(subscript) {
            self.runs[run].remove(index);
            self.count -= 1;
            self.last.set((run as u32, index.saturating_sub(1) as u32));
            if self.runs[run].is_empty() && self.count > 0 {
                self.runs.remove(run);
                self.bounds.remove(run.saturating_sub(1));
            }
        }
        self.count > 0
    }

    pub fn neighbour(&self, subscript: Option<&Value>, direction: Direction) -> Option<&Entry> {
        let forward = direction == Direction::Forward;
        let (mut run, place) = match subscript {
            // Nothing sorts before it.
            Some(subscript) if subscript.is_empty() => (0, Some(search(&self.runs[0], subscript))),
            Some(subscript) => {
                let (run, place) = self.locate(subscript);
                (run, Some(place))
            }
            None => (if forward { 0 } else { self.bounds.len() }, None),
        };
        let mut index = step(place, self.runs[run].len(), direction);
        if index >= self.runs[run].len() {
            run = if forward { run + 1 } else { run.checked_sub(1)? };
            index = step(None, self.runs.get(run)?.len(), direction);
        }
        self.last.set((run as u32, index as u32));
        self.runs[run].get(index)
    }

    #[inline(always)]
    pub fn is_due_for_review(&self) -> bool {
        self.patience == 0
    }

    pub fn note_review(&mut self) {
        self.patience = self.count.max(SHORTEST_RUN);
        self.hints.take();
    }

    pub fn subscripts(&self) -> impl Iterator<Item = &Value> {
        self.runs.iter().flatten().map(|entry| &entry.0)
    }

    pub fn into_entries(self) -> impl Iterator<Item = Entry> {
        self.runs.into_iter().flatten()
    }

    pub fn heap_size(&self) -> usize {
        let runs = self.runs.iter().map(|run| (run.capacity() + 1) * size_of::<Entry>());
        size_of::<Sorted>() + self.hints.get().map_or(0, |hints| size_of_val(&**hints)) + runs.sum::<usize>()
    }
}

/// From entries that are in order.
impl FromIterator<Entry> for Sorted {
    fn from_iter<Entries: IntoIterator<Item = Entry>>(entries: Entries) -> Sorted {
        let mut sorted = Sorted { runs: vec![Vec::with_capacity(SHORTEST_RUN / 2)], ..Sorted::default() };
        for entry in entries {
            let run = sorted.bounds.len();
            sorted.insert(run, sorted.runs[run].len(), entry);
        }
        sorted.note_review();
        sorted
    }
}
