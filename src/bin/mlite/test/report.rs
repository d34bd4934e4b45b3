//! What the formats have in common.

use std::io;
use std::time::Duration;

use mlite::tools::testing::{Outcome, Suite, Verdict};

/// It is told of each test as that ends.
pub trait Reporter {
    fn test(&mut self, suite: &Suite, outcome: Outcome) -> io::Result<()>;

    fn end_suite(&mut self, _: &Suite) -> io::Result<()> {
        Ok(())
    }

    fn end(&mut self, _: &Tally) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub errors: usize,
    pub skipped: usize,
    pub duration: Duration,
}

impl Tally {
    pub fn add(&mut self, outcome: &Outcome) {
        self.duration += outcome.duration;
        match outcome.verdict {
            Verdict::Passed => self.passed += 1,
            Verdict::Failed => self.failed += 1,
            Verdict::Error => self.errors += 1,
            Verdict::Skipped => self.skipped += 1,
        }
    }

    pub fn has_gone_wrong(&self) -> bool {
        self.failed + self.errors > 0
    }
}

/// What a test says may hold controls, which would command a terminal and which XML forbids.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.replace("\r\n", "\n").chars() {
        let is_unfit = character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
        if is_unfit && !matches!(character, '\n' | '\t') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
