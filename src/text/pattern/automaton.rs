//! Glushkov's automaton: a bit for each character of the pattern, once its repeat counts are written out.

use super::{Atom, Element};
use crate::mode::Unit;
use crate::text::characters;
use crate::text::classes::{self, Classes};

type States = u64;

/// The state before any character.
const START: States = 1;
/// Bounds the work on parts that take no state, such as `9999(9999"")`.
const MOST_STEPS: usize = 4096;

pub struct Automaton {
    unit: Unit,
    /// What each state takes: a character of some classes, or one code.
    tests: Vec<(Classes, u32)>,
    follows: [States; States::BITS as usize],
    /// The states that may follow themselves, those that the next may follow, and those that any other may.
    repeating: States,
    advancing: States,
    leaping: States,
    by_ascii: [States; 128],
    accepting: States,
    /// Those of them that take any text, as a last `.E` does.
    conclusive: States,
    steps: usize,
}

/// Of a part of the pattern: the states that it can start and end with, and whether it can be empty.
#[derive(Clone, Copy)]
struct Part {
    first: States,
    last: States,
    optional: bool,
}

const EMPTY: Part = Part { first: 0, last: 0, optional: true };

fn each(mut states: States) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let state = (states != 0).then_some(states.trailing_zeros() as usize % 64)?;
        states &= states - 1;
        Some(state)
    })
}

impl Automaton {
    /// `None` if the pattern has too many characters.
    pub fn build(atoms: &[Atom], unit: Unit) -> Option<Box<Automaton>> {
        let tests = vec![(0, u32::MAX)];
        let mut automaton = Box::new(Automaton {
            unit,
            tests,
            follows: [0; _],
            repeating: 0,
            advancing: 0,
            leaping: 0,
            by_ascii: [0; _],
            accepting: 0,
            conclusive: 0,
            steps: 0,
        });
        let whole = automaton.sequence(atoms)?;
        automaton.accepting = automaton.join(Part { first: START, last: START, optional: false }, whole).last;
        automaton.by_ascii = std::array::from_fn(|code| automaton.taking(code as u32));
        for (index, follows) in automaton.follows.into_iter().enumerate() {
            let state = START << index;
            automaton.repeating |= follows & state;
            automaton.advancing |= follows >> 1 & state;
            automaton.leaping |= if follows & !(state | state << 1) != 0 { state } else { 0 };
        }
        for state in each(automaton.accepting & automaton.repeating) {
            if automaton.tests[state].0 == classes::EVERYTHING {
                automaton.conclusive |= START << state;
            }
        }
        Some(automaton)
    }

    fn taking(&self, code: u32) -> States {
        let class = classes::of(code, self.unit);
        self.tests.iter().rfold(0, |states, test| states << 1 | States::from(test.0 & class != 0 || test.1 == code))
    }

    fn join(&mut self, left: Part, right: Part) -> Part {
        each(left.last).for_each(|state| self.follows[state] |= right.first);
        Part {
            first: left.first | if left.optional { right.first } else { 0 },
            last: right.last | if right.optional { left.last } else { 0 },
            optional: left.optional && right.optional,
        }
    }

    fn sequence(&mut self, atoms: &[Atom]) -> Option<Part> {
        let mut whole = EMPTY;
        for atom in atoms {
            let is_unbounded = atom.most == usize::MAX;
            let copies = if is_unbounded { atom.least.max(1) } else { atom.most };
            for index in 0..copies {
                let mut copy = self.element(&atom.element)?;
                if is_unbounded && index + 1 == copies {
                    self.join(copy, copy);
                }
                copy.optional |= index >= atom.least;
                whole = self.join(whole, copy);
            }
        }
        Some(whole)
    }

    fn element(&mut self, element: &Element) -> Option<Part> {
        self.steps = Some(self.steps + 1).filter(|&steps| steps < MOST_STEPS)?;
        match element {
            Element::Classes(classes) => self.state((*classes, u32::MAX)),
            Element::Literal(codes) => codes.iter().try_fold(EMPTY, |whole, &code| {
                let next = self.state((0, code))?;
                Some(self.join(whole, next))
            }),
            Element::Alternatives(all) => all.iter().try_fold(Part { optional: false, ..EMPTY }, |any, atoms| {
                let Part { first, last, optional } = crate::stack::deeper(|| self.sequence(atoms))?;
                Some(Part { first: any.first | first, last: any.last | last, optional: any.optional || optional })
            }),
        }
    }

    fn state(&mut self, test: (Classes, u32)) -> Option<Part> {
        let state = START.checked_shl(self.tests.len() as u32)?;
        self.tests.push(test);
        Some(Part { first: state, last: state, optional: false })
    }

    pub fn accepts(&self, text: &[u8]) -> bool {
        let (mut states, mut offset) = (START, 0);
        while offset < text.len() {
            let code;
            (code, offset) = characters::next(text, offset, self.unit);
            let taking = self.by_ascii.get(code as usize).copied().unwrap_or_else(|| self.taking(code));
            let near = states & self.repeating | (states & self.advancing) << 1;
            let following = each(states & self.leaping).fold(near, |next, state| next | self.follows[state]);
            if following & taking == states {
                if states & self.conclusive != 0 {
                    return true;
                }
                // While the states stay as they are, no step waits for the one before.
                let stays =
                    |byte: u8| self.by_ascii.get(usize::from(byte)).is_some_and(|taking| following & taking == states);
                offset += text[offset..].iter().take_while(|&&byte| stays(byte)).count();
            }
            states = following & taking;
            if states == 0 {
                return false;
            }
        }
        states & self.accepting != 0
    }
}
