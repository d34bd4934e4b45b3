//! How far to read ahead: further and further for a read that goes on where an earlier one ended.

use std::collections::VecDeque;

use super::connection::Window;
use super::spans::common_length;
use crate::value::Direction;

const FEWEST: usize = 32;
pub const MOST: usize = 4096;
/// A program often walks an index and the records that it leads to at once.
const MOST_WALKS: usize = 8;

struct Walk {
    /// What would be read next.
    next: Window,
    /// How much the first and last keys of its latest read had in common.
    closeness: usize,
}

#[derive(Default)]
pub struct Walks(VecDeque<Walk>);

impl Walk {
    fn leads_to(&self, bound: &[u8], direction: Direction) -> bool {
        let is_onward =
            if direction == Direction::Forward { *bound >= *self.next.bound } else { *bound <= *self.next.bound };
        self.next.direction == direction
            && is_onward
            && common_length(bound, &self.next.bound) + 1 >= self.closeness.max(3)
    }
}

impl Walks {
    pub fn lead_to(&self, bound: &[u8], direction: Direction) -> bool {
        self.0.iter().any(|walk| walk.leads_to(bound, direction))
    }

    pub fn window(&mut self, bound: &[u8], direction: Direction) -> Window {
        let walk =
            self.0.iter().position(|walk| walk.leads_to(bound, direction)).and_then(|index| self.0.remove(index));
        Window { bound: bound.into(), direction, most: walk.map_or(FEWEST, |walk| walk.next.most) }
    }

    /// A window was full, and ended at `edge`. Gives the one that would follow.
    pub fn note(&mut self, window: &Window, edge: &[u8]) -> Window {
        let next = Window { bound: edge.into(), direction: window.direction, most: (4 * window.most).min(MOST) };
        self.0.retain(|walk| walk.next.bound != window.bound);
        self.0.truncate(MOST_WALKS - 1);
        self.0.push_front(Walk { next: next.clone(), closeness: common_length(&window.bound, edge) });
        next
    }
}
