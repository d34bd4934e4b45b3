//! The matcher for patterns of any size: each atom turns the places where it can start into those where it can end.

use foldhash::HashSet;

use super::{Atom, Element};
use crate::fault::Result;
use crate::meter::Meter;
use crate::mode::Unit;
use crate::text::{characters, classes};

/// Indexes of characters, in order and each once.
type Places = Vec<usize>;

struct Sweep<'a> {
    codes: Vec<u32>,
    unit: Unit,
    meter: &'a Meter,
}

pub(super) fn matches(atoms: &[Atom], text: &[u8], unit: Unit, meter: &Meter) -> Result<bool> {
    let sweep = Sweep { codes: characters::codes(text, unit).collect(), unit, meter };
    Ok(sweep.sequence(atoms, vec![0])?.last() == Some(&sweep.codes.len()))
}

impl Sweep<'_> {
    fn sequence(&self, atoms: &[Atom], starts: Places) -> Result<Places> {
        atoms.iter().try_fold(starts, |starts, atom| match atom.element {
            _ if starts.is_empty() => Ok(starts),
            Element::Classes(wanted) => self.run_of_classes(atom, wanted, &starts),
            _ => self.repetition(atom, starts),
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

    fn repetition(&self, atom: &Atom, mut front: Places) -> Result<Places> {
        for _ in 0..atom.least {
            let next = self.once(&atom.element, &front)?;
            if next == front {
                break;
            }
            front = next;
        }
        // A place that was reached in fewer repeats has nothing more to offer.
        let mut seen: HashSet<usize> = front.iter().copied().collect();
        for _ in atom.least..atom.most {
            front = self.once(&atom.element, &front)?;
            front.retain(|&place| seen.insert(place));
            if front.is_empty() {
                break;
            }
        }
        let mut ends: Places = seen.into_iter().collect();
        ends.sort_unstable();
        Ok(ends)
    }

    fn once(&self, element: &Element, starts: &[usize]) -> Result<Places> {
        self.meter.spend(starts.len() + 1)?;
        let mut ends = Places::new();
        match element {
            Element::Literal(literal) => {
                let found = starts.iter().filter(|&&start| self.codes[start..].starts_with(literal));
                ends.extend(found.map(|start| start + literal.len()));
            }
            Element::Alternatives(all) => {
                for atoms in all {
                    ends.extend(stacker::maybe_grow(32 << 10, 1 << 20, || self.sequence(atoms, starts.to_vec()))?);
                }
                ends.sort();
                ends.dedup();
            }
            Element::Classes(_) => {}
        }
        Ok(ends)
    }
}
