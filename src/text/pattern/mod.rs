//! M's pattern match. None of its three matchers backtracks.

mod automaton;
mod greedy;
mod parse;
mod sweep;

use std::sync::OnceLock;

use automaton::Automaton;
use greedy::Greedy;
pub use parse::extent;

use super::classes::Classes;
use crate::fault::Result;
use crate::meter::Meter;
use crate::mode::Unit;

pub struct Pattern {
    atoms: Vec<Atom>,
    unit: Unit,
    /// Built at the first match, if the pattern leaves no choice.
    greedy: OnceLock<Option<Greedy>>,
    /// Built when first needed, if the pattern is small enough to have one.
    automaton: OnceLock<Option<Box<Automaton>>>,
}

struct Atom {
    least: usize,
    /// `usize::MAX` if there is no bound.
    most: usize,
    element: Element,
}

enum Element {
    Classes(Classes),
    Literal(Vec<u32>),
    Alternatives(Vec<Vec<Atom>>),
}

impl Pattern {
    pub fn compile(text: &[u8], unit: Unit) -> Result<Pattern> {
        Ok(Pattern { atoms: parse::parse(text, unit)?, unit, greedy: OnceLock::new(), automaton: OnceLock::new() })
    }

    pub fn matches(&self, text: &[u8], meter: &Meter) -> Result<bool> {
        self.matches_known(text, text.is_ascii(), meter)
    }

    /// The same for a caller that knows whether the text is ASCII.
    #[inline]
    pub fn matches_known(&self, text: &[u8], is_ascii: bool, meter: &Meter) -> Result<bool> {
        meter.spend(text.len() / 16)?;
        if (is_ascii || self.unit == Unit::Byte)
            && let Some(greedy) = self.greedy.get_or_init(|| Greedy::build(&self.atoms, self.unit))
        {
            return Ok(greedy.accepts(text));
        }
        match self.automaton.get_or_init(|| Automaton::build(&self.atoms, self.unit)) {
            Some(automaton) => Ok(automaton.accepts(text)),
            None => sweep::matches(&self.atoms, text, self.unit, meter),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::samples::{self, UNITS};

    fn random_pattern(random: &mut fastrand::Rng, depth: usize) -> String {
        let atom = |random: &mut fastrand::Rng| {
            let count = [".", "1", "2", "1.", ".1", "1.2", "0", "2."][random.usize(..8)];
            match random.usize(..if depth > 0 { 9 } else { 7 }) {
                index @ ..7 => format!("{count}{}", ["A", "N", "LP", "E", "\"a\"", "\"aé\"", "\"\""][index]),
                _ => format!("{count}({},{})", random_pattern(random, depth - 1), random_pattern(random, depth - 1)),
            }
        };
        (0..random.usize(1..3)).map(|_| atom(random)).collect()
    }

    #[test]
    fn the_matchers_agree() {
        let (mut random, meter, mut matched) = (fastrand::Rng::with_seed(6), Meter::default(), 0);
        for unit in UNITS.into_iter().cycle().take(3000) {
            let (source, text) = (random_pattern(&mut random, 2), samples::text(&mut random, 4, unit));
            let pattern = Pattern::compile(source.as_bytes(), unit).unwrap();
            let expected = sweep::matches(&pattern.atoms, &text, unit, &meter).unwrap();
            assert_eq!(pattern.matches(&text, &meter).unwrap(), expected, "{source} {text:?}");
            matched += usize::from(expected);
        }
        assert!(matched > 300);
    }

    #[test]
    fn taking_all_that_one_can_misses_no_match() {
        let (mut random, meter, mut matched) = (fastrand::Rng::with_seed(7), Meter::default(), 0);
        for _ in 0..8000 {
            let source = random_pattern(&mut random, 0) + &random_pattern(&mut random, 0);
            let atoms = parse::parse(source.as_bytes(), Unit::Byte).unwrap();
            let Some(greedy) = Greedy::build(&atoms, Unit::Byte) else { continue };
            for _ in 0..10 {
                let text = samples::text(&mut random, 5, Unit::Byte);
                let expected = sweep::matches(&atoms, &text, Unit::Byte, &meter).unwrap();
                assert_eq!(greedy.accepts(&text), expected, "{source} {text:?}");
                matched += usize::from(expected);
            }
        }
        assert!(matched > 300);
    }

    #[test]
    fn nested_repetition_does_not_explode() {
        for source in [".(.(.A,.E))1N", ".(.(.99A,1.99E))1N", &format!("{}1.99A{}1N", "1.(".repeat(60), ")".repeat(60))]
        {
            let pattern = Pattern::compile(source.as_bytes(), Unit::Byte).unwrap();
            assert!(!pattern.matches(&[b'a'; 300], &Meter::default()).unwrap());
        }
    }
}
