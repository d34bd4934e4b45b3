//! How far to read ahead: further and further for a read that goes on where an earlier one ended.

use std::collections::VecDeque;

use super::reading::Window;
use super::spans::common_length;
use crate::value::Direction;

const FEWEST: usize = 32;
pub const MOST: usize = 8192;
/// A program often walks an index and the records that it leads to at once.
const MOST_WALKS: usize = 8;

struct Walk {
    /// What would be read next.
    next: Window,
    /// How much the first and last keys of its latest read had in common.
    closeness: usize,
    /// The count of reads at which enough of that can have been used.
    used_at: u64,
}

#[derive(Default)]
pub struct Walks {
    latest: VecDeque<Walk>,
    reads: u64,
}

impl Walk {
    fn leads_to(&self, bound: &[u8], direction: Direction, reads: u64) -> bool {
        let is_onward =
            if direction == Direction::Forward { *bound >= *self.next.bound } else { *bound <= *self.next.bound };
        self.next.direction == direction
            && is_onward
            && reads >= self.used_at
            && common_length(bound, &self.next.bound) + 1 >= self.closeness.max(3)
    }
}

impl Walks {
    #[inline]
    pub fn count_read(&mut self) {
        self.reads += 1;
    }

    pub fn lead_to(&self, bound: &[u8], direction: Direction) -> bool {
        self.latest.iter().any(|walk| walk.leads_to(bound, direction, self.reads))
    }

    pub fn window(&mut self, bound: &[u8], direction: Direction) -> Window {
        let walk = self
            .latest
            .iter()
            .position(|walk| walk.leads_to(bound, direction, self.reads))
            .and_then(|index| self.latest.remove(index));
        Window { bound: bound.into(), direction, most: walk.map_or(FEWEST, |walk| walk.next.most) }
    }

    /// A window was full, and ended at `edge`. Gives the one that would follow.
    pub fn note(&mut self, window: &Window, edge: &[u8]) -> Window {
        let next = Window { bound: edge.into(), direction: window.direction, most: (4 * window.most).min(MOST) };
        self.latest.retain(|walk| walk.next.bound != window.bound);
        self.latest.truncate(MOST_WALKS - 1);
        self.latest.push_front(Walk {
            next: next.clone(),
            closeness: common_length(&window.bound, edge),
            used_at: self.reads + window.most as u64 / 4,
        });
        next
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_walk_that_uses_what_it_gets_reads_further() {
        for (reads, expected) in [(1, FEWEST), (FEWEST, 4 * FEWEST)] {
            let mut walks = Walks::default();
            let first = walks.window(b"name10", Direction::Forward);
            walks.note(&first, b"name42");
            (0..reads).for_each(|_| walks.count_read());
            assert_eq!(walks.window(b"name43", Direction::Forward).most, expected);
        }
    }
}
