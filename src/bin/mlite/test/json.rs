//! One object a line.

use std::io::{self, Write};

use mlite::tools::testing::{Outcome, Suite, Verdict};

use super::report::Reporter;

pub struct Json<Output>(pub Output);

impl<Output: Write> Reporter for Json<Output> {
    fn test(&mut self, suite: &Suite, outcome: Outcome) -> io::Result<()> {
        let result = match outcome.verdict {
            Verdict::Passed => "passed",
            Verdict::Failed => "failed",
            Verdict::Error => "error",
            Verdict::Skipped => "skipped",
        };
        let seconds = outcome.duration.as_micros() as f64 / 1e6;
        let mut object =
            serde_json::json!({ "suite": suite.name, "test": outcome.test, "result": result, "seconds": seconds });
        if let Some(message) = outcome.message {
            object["message"] = message.into();
        }
        if outcome.verdict >= Verdict::Failed {
            object["file"] = outcome.place.as_ref().map(|(file, _)| file.display().to_string()).into();
            object["line"] = outcome.place.map(|(_, line)| line).into();
            if !outcome.output.is_empty() {
                object["output"] = outcome.output.into();
            }
        }
        self.0.write_all(format!("{object}\n").as_bytes())?;
        self.0.flush()
    }
}
