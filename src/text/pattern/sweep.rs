//! The matcher for patterns of any size: each atom turns the places where it can start into those where it can end.

use std::cell::Cell;

use foldhash::HashSet;

use super::{Atom, Element};
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::mode::Unit;
use crate::text::{characters, classes};

const MOST_REMEMBERED: usize = 8_000_000;

/// Indexes of characters, in order and each once.
type Places = Vec<usize>;

/// The places from which each unbounded atom has been repeated already, with the same rest of the pattern to come.
/// Trying one again could find nothing new, and nested atoms would take exponential time.
type Tried = HashSet<(*const Atom, usize)>;

struct Sweep<'a> {
    codes: Vec<u32>,
    unit: Unit,
    meter: &'a Meter,
    /// The places that the alternatives around the present one are keeping.
    held: Cell<usize>,
}

pub(super) fn matches(atoms: &[Atom], text: &[u8], unit: Unit, meter: &Meter) -> Result<bool> {
    let sweep = Sweep { codes: characters::codes(text, unit).collect(), unit, meter, held: Cell::new(0) };
    Ok(sweep.sequence(atoms, vec![0], &mut Tried::default())?.last() == Some(&sweep.codes.len()))
}

impl Sweep<'_> {
    fn sequence(&self, atoms: &[Atom], starts: Places, tried: &mut Tried) -> Result<Places> {
        atoms.iter().try_fold(starts, |starts, atom| match atom.element {
            _ if starts.is_empty() => Ok(starts),
            Element::Classes(wanted) => self.run_of_classes(atom, wanted, &starts),
            _ if atom.most == usize::MAX => self.unbounded(atom, starts, tried),
            _ if (atom.least, atom.most) == (1, 1) => self.once(&atom.element, &starts, tried),
            _ => self.bounded(atom, starts, tried),
        })
    }

    fn run_of_classes(&self, atom: &Atom, wanted: classes::Classes, starts: &[usize]) -> Result<Places> {
        let (mut ends, mut reach) = (Places::new(), 0);
        for &start in starts {
            reach = reach.max(start);
            let belongs = |&code: &u32| classes::of(code, self.unit) & wanted != 0;
            while reach - start < atom.most && self.codes.get(reach).is_some_and(belongs) {
                reach += 1;
            }
            ends.extend((start + atom.least).max(ends.last().map_or(0, |last| last + 1))..=reach);
        }
        self.meter.spend((reach - starts[0]) / 8 + 1)?;
        Ok(ends)
    }

    fn exactly(&self, count: usize, element: &Element, mut front: Places, tried: &Tried) -> Result<Places> {
        for _ in 0..count {
            let next = self.afresh(element, &front, tried.len())?;
            if next == front {
                break;
            }
            front = next;
        }
        Ok(front)
    }

    fn unbounded(&self, atom: &Atom, starts: Places, tried: &mut Tried) -> Result<Places> {
        let mut front = self.exactly(atom.least.saturating_sub(1), &atom.element, starts, tried)?;
        let mut ends = if atom.least == 0 { front.clone() } else { Places::new() };
        loop {
            front.retain(|&place| tried.insert((atom, place)));
            if front.is_empty() {
                ends.sort();
                ends.dedup();
                return Ok(ends);
            }
            self.check_room(tried.len().max(ends.len()))?;
            front = self.once(&atom.element, &front, tried)?;
            ends.extend(&front);
        }
    }

    fn bounded(&self, atom: &Atom, starts: Places, tried: &Tried) -> Result<Places> {
        let mut front = self.exactly(atom.least, &atom.element, starts, tried)?;
        // A place that was reached in fewer repeats has nothing more to offer.
        let mut seen: HashSet<usize> = front.iter().copied().collect();
        for _ in atom.least..atom.most {
            front = self.afresh(&atom.element, &front, tried.len() + seen.len())?;
            front.retain(|&place| seen.insert(place));
            if front.is_empty() {
                break;
            }
        }
        let mut ends: Places = seen.into_iter().collect();
        ends.sort_unstable();
        Ok(ends)
    }

    fn check_room(&self, more: usize) -> Result<()> {
        if self.held.get() + more > MOST_REMEMBERED {
            return Err(code::PATMAXLEN.because("the pattern has more than its limit of 8,000,000 places to remember"));
        }
        Ok(())
    }

    /// [`Sweep::once`] with a new memory of what has been tried, while the caller keeps so many places.
    fn afresh(&self, element: &Element, starts: &[usize], kept: usize) -> Result<Places> {
        let outer = self.held.replace(self.held.get() + kept);
        self.once(element, starts, &mut Tried::default()).inspect(|_| self.held.set(outer))
    }

    fn once(&self, element: &Element, starts: &[usize], tried: &mut Tried) -> Result<Places> {
        self.meter.spend(starts.len() + 1)?;
        let mut ends = Places::new();
        match element {
            Element::Literal(literal) => {
                for &start in starts
                    .iter()
                    .filter(|&&start| literal.first().is_none_or(|first| self.codes.get(start) == Some(first)))
                {
                    self.meter.spend(literal.len() / 16)?;
                    ends.extend(self.codes[start..].starts_with(literal).then_some(start + literal.len()));
                }
            }
            Element::Alternatives(all) => {
                let outer = self.held.get();
                for atoms in all {
                    self.held.set(outer + starts.len().max(ends.len()));
                    self.check_room(tried.len())?;
                    ends.extend(crate::stack::deeper(|| self.sequence(atoms, starts.to_vec(), tried))?);
                    self.meter.spend(ends.len() / 4)?;
                    ends.sort();
                    ends.dedup();
                }
                self.held.set(outer);
            }
            Element::Classes(_) => {}
        }
        Ok(ends)
    }
}
