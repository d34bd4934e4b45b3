//! Children whose subscripts are integers close together, found by subtraction.

use std::collections::VecDeque;

use super::sorted::Entry;
use super::{Direction, Node};
use crate::value::{Value, View, note_allocation, number};

/// Places for each child: at most so many to take this form, to grow in it, and to stay in it.
const SPREAD_TO_ENTER: u64 = 3;
const SPREAD_TO_GROW: u64 = 6;
const SPREAD_TO_STAY: usize = 12;

const FIRST_CAPACITY: usize = 16;

/// The farthest that a child may be from the next. It bounds the work of `$ORDER`, and of a child that comes and goes
/// beyond an end.
const LONGEST_STEP: usize = 64;

/// A vacant node is a gap. There is none at either end.
#[derive(Clone, Default)]
pub struct Dense {
    first: i64,
    nodes: VecDeque<Node>,
    count: usize,
}

impl Dense {
    /// Whether the form suits some subscripts that are in order, and one more.
    pub fn suits<'a>(subscripts: impl Iterator<Item = &'a Value>, extra: Option<&Value>) -> bool {
        let mut integers = subscripts.map(Value::as_integer);
        let Some(Some(mut least)) = integers.next() else { return false };
        let (mut most, mut count) = (least, 1);
        for integer in integers {
            match integer {
                Some(integer) if integer.abs_diff(most) <= LONGEST_STEP as u64 => most = integer,
                _ => return false,
            }
            count += 1;
        }
        if let Some(extra) = extra {
            let Some(extra) = extra.as_integer() else { return false };
            if extra.abs_diff(extra.clamp(least, most)) > LONGEST_STEP as u64 {
                return false;
            }
            least = least.min(extra);
            most = most.max(extra);
            count += 1;
        }
        most.abs_diff(least) < count * SPREAD_TO_ENTER
    }

    /// Out of range for a subscript on either side.
    #[inline(always)]
    fn index(&self, subscript: i64) -> usize {
        number::narrow(subscript.wrapping_sub(self.first)) as usize
    }

    #[inline(always)]
    pub fn get(&self, subscript: i64) -> Option<&Node> {
        self.nodes.get(self.index(subscript)).filter(|node| !node.is_vacant())
    }

    #[inline(always)]
    pub fn get_mut(&mut self, subscript: i64) -> Option<&mut Node> {
        self.nodes.get_mut(self.index(subscript)).filter(|node| !node.is_vacant())
    }

    #[inline(always)]
    pub fn admits(&self, subscript: i64) -> bool {
        if self.index(subscript) < self.nodes.len() {
            return true;
        }
        let nearest = if subscript < self.first { self.first } else { self.first + (self.nodes.len() as i64 - 1) };
        let step = subscript.abs_diff(nearest);
        step <= LONGEST_STEP as u64 && self.nodes.len() as u64 + step <= (self.count as u64 + 1) * SPREAD_TO_GROW
    }

    #[inline(always)]
    pub fn get_or_insert(&mut self, subscript: i64) -> &mut Node {
        if self.index(subscript) >= self.nodes.len() {
            self.extend_to(subscript);
        }
        let index = self.index(subscript);
        let node = &mut self.nodes[index];
        self.count += usize::from(node.is_vacant());
        node
    }

    fn extend_to(&mut self, subscript: i64) {
        let before = self.nodes.len();
        if before == 0 {
            self.first = subscript;
        }
        while subscript < self.first {
            self.nodes.push_front(Node::default());
            self.first -= 1;
        }
        while self.index(subscript) >= self.nodes.len() {
            self.nodes.push_back(Node::default());
        }
        note_allocation((self.nodes.len() - before) * 2 * size_of::<Node>());
    }

    /// Accounts for a child that has just become vacant, and tells whether any is left.
    pub fn note_vacated(&mut self) -> bool {
        self.count -= 1;
        while self.nodes.pop_back_if(|node| node.is_vacant()).is_some() {}
        while self.nodes.pop_front_if(|node| node.is_vacant()).is_some() {
            self.first += 1;
        }
        self.count > 0
    }

    /// Whether the form no longer suits, now that the child at a subscript has gone.
    pub fn is_thin(&self, vacated: i64) -> bool {
        let index = self.index(vacated);
        if index < self.nodes.len() {
            let before = self.nodes.range(..index).rev().take_while(|node| node.is_vacant()).count();
            let after = self.nodes.range(index..).take_while(|node| node.is_vacant()).count();
            if before + after >= LONGEST_STEP {
                return true;
            }
        }
        self.nodes.len() > self.count * SPREAD_TO_STAY
    }

    #[inline]
    pub fn neighbour(&self, subscript: Option<&Value>, direction: Direction) -> Option<(Value, &Node)> {
        let (forward, length) = (direction == Direction::Forward, self.nodes.len());
        // The index of the first place after the subscript when going forward, and of the first not before it otherwise.
        let place = match subscript.map(Value::view) {
            Some(View::Integer(integer)) => i128::from(integer) + i128::from(forward) - i128::from(self.first),
            Some(View::Decimal { significand, exponent }) => {
                let whole = i128::from(number::Decimal { significand, exponent }.to_integer());
                whole + i128::from(significand > 0) - i128::from(self.first)
            }
            Some(View::String([])) => 0,
            None if forward => 0,
            _ => length as i128,
        };
        let place = place.clamp(0, length as i128) as usize;
        let is_there = |&index: &usize| !self.nodes[index].is_vacant();
        let index = if forward { (place..length).find(is_there) } else { (0..place).rfind(is_there) }?;
        Some((Value::integer(self.first + index as i64), &self.nodes[index]))
    }

    pub fn into_entries(self) -> impl Iterator<Item = Entry> {
        let present = self.nodes.into_iter().enumerate().filter(|(_, node)| !node.is_vacant());
        present.map(move |(index, node)| (Value::integer(self.first + index as i64), node))
    }

    pub fn heap_size(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
    }
}

impl FromIterator<Entry> for Dense {
    fn from_iter<Entries: IntoIterator<Item = Entry>>(entries: Entries) -> Dense {
        let mut dense = Dense { nodes: VecDeque::with_capacity(FIRST_CAPACITY), ..Dense::default() };
        for (subscript, node) in entries {
            *dense.get_or_insert(subscript.as_integer().unwrap_or_default()) = node;
        }
        dense
    }
}
