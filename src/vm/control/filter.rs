//! Running one program for each line of a text.

use std::sync::Arc;

use super::Ending;
use crate::compile::{Fragment, Slot};
use crate::fault::{Result, code};
use crate::syntax::Source;
use crate::syntax::ast::Tree;
use crate::system::errors::describe;
use crate::text::lines::LineReader;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::CodeId;

impl Machine {
    /// Writes the program's value for each line, which is in the variable `line`. For the limits it is all one run.
    pub fn run_filter(
        &mut self,
        source: &Arc<Source>,
        tree: &Tree,
        fragment: Fragment,
        lines: &mut LineReader,
    ) -> Ending {
        self.begin(source.dialect);
        let code = self.program(source, tree, fragment);
        let variable = self.locals.variable(b"line");
        match self.filter_lines(code, variable, lines) {
            Ok(None) => {
                self.devices.give_terminals_back();
                Ending::Finished(None)
            }
            Ok(Some(ending)) => self.abandon(ending),
            Err(fault) => {
                let failed = Ending::Failed(self.note_report(fault));
                self.abandon(failed)
            }
        }
    }

    /// Gives how the program ended the run, if it did. A fault is not the program's, so no trap may take it.
    fn filter_lines(&mut self, code: CodeId, variable: Slot, lines: &mut LineReader) -> Result<Option<Ending>> {
        loop {
            // Whoever feeds lines one at a time gets each answer at once.
            if !lines.has_buffered_line() {
                self.publish()?;
            }
            let line = lines.next_line_and_kind().map_err(|error| code::IOERROR.because(describe(&error)))?;
            let Some((line, is_ascii)) = line else {
                self.census.update();
                return self.publish().map(|()| None);
            };
            self.locals.store(variable, Value::of_text(line, is_ascii));
            if self.context.meter.tick() {
                self.keep_house()?;
            }
            self.push_host_frame(code, 0);
            if let Some(ending) = self.run_to_end(Ok(())) {
                return Ok(Some(ending));
            }
            let value = self.control.result.take();
            self.with_devices(|devices, scope| devices.principal().put_line(&value.text(), scope))?;
        }
    }
}
