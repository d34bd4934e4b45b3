//! The matcher for patterns that leave no choice, such as `3.30A1","1.E`: each part takes all that it can.
//!
//! Its cost does not grow with the repeat counts. It reads only text in which each byte is a character.

use super::{Atom, Element};
use crate::mode::Unit;
use crate::text::classes::{self, Classes, EVERYTHING};

/// Longer literals are left to the other matchers.
const MOST_RUNS: usize = 256;

/// From `least` to `most` characters, each of one of the classes or with the code.
struct Run {
    least: usize,
    most: usize,
    classes: Classes,
    code: Option<u8>,
}

pub struct Greedy {
    runs: Vec<Run>,
    /// The index of the run that takes what the others leave. Those after it have a fixed length.
    elastic: usize,
    /// The sum of those lengths.
    tail: usize,
}

impl Run {
    #[inline(always)]
    fn takes(&self, byte: u8) -> bool {
        match self.code {
            Some(code) => byte == code,
            None => classes::of_byte(byte) & self.classes != 0,
        }
    }

    fn overlaps(&self, other: &Run) -> bool {
        match (self.code, other.code) {
            (Some(code), _) => other.takes(code),
            (_, Some(code)) => self.takes(code),
            _ => self.classes & other.classes != 0,
        }
    }

    /// How many bytes at the start of `text` it can take.
    #[inline(always)]
    fn length_in(&self, text: &[u8]) -> usize {
        let text = &text[..text.len().min(self.most)];
        if self.classes == EVERYTHING {
            return text.len();
        }
        let mut length = 0;
        // Eight at a time take one branch.
        while self.code.is_none()
            && let Some(eight) = text[length..].first_chunk::<8>()
            && eight.iter().fold(0, |all, &byte| all | classes::of_byte(byte)) & !self.classes == 0
        {
            length += 8;
        }
        while length < text.len() && self.takes(text[length]) {
            length += 1;
        }
        length
    }
}

impl Greedy {
    /// `None` if the pattern leaves a choice.
    pub fn build(atoms: &[Atom], unit: Unit) -> Option<Greedy> {
        let byte = |code: u32| u8::try_from(code).ok().filter(|byte| byte.is_ascii() || unit == Unit::Byte);
        let mut runs = Vec::new();
        for &Atom { least, most, ref element } in atoms {
            match element {
                &Element::Classes(classes) => runs.push(Run { least, most, classes, code: None }),
                Element::Literal(codes) if codes.len() == 1 || (least, most) == (1, 1) => {
                    for &code in codes.iter().take(MOST_RUNS + 1) {
                        runs.push(Run { least, most, classes: 0, code: Some(byte(code)?) });
                    }
                }
                _ => return None,
            }
            if runs.len() > MOST_RUNS {
                return None;
            }
        }
        let last = runs.len().checked_sub(1)?;
        let elastic = runs.iter().rposition(|run| run.least < run.most).unwrap_or(last);
        for (index, run) in runs[..elastic].iter().enumerate().filter(|(_, run)| run.least < run.most) {
            // It must not be able to take what a later run could start with.
            for next in &runs[index + 1..=elastic] {
                if run.overlaps(next) {
                    return None;
                }
                if next.least > 0 {
                    break;
                }
            }
        }
        let tail = runs[elastic + 1..].iter().fold(0, |sum: usize, run| sum.saturating_add(run.least));
        Some(Greedy { runs, elastic, tail })
    }

    #[inline]
    pub fn accepts(&self, text: &[u8]) -> bool {
        let Some(length) = text.len().checked_sub(self.tail) else { return false };
        let (head, tail) = text.split_at(length);
        let (first, last) = self.runs.split_at(self.elastic + 1);
        take_all(last, tail) && take_all(first, head)
    }
}

#[inline(always)]
fn take_all(runs: &[Run], mut text: &[u8]) -> bool {
    for run in runs {
        let length = run.length_in(text);
        if length < run.least {
            return false;
        }
        text = &text[length..];
    }
    text.is_empty()
}
