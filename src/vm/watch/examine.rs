//! `$ZJOBEXAM`: ZSHOW to a file.

use std::io::Write;

use crate::compile::Slot;
use crate::device::{self, system_fault};
use crate::fault::Result;
use crate::system::files::File;
use crate::system::paths;
use crate::value::Value;
use crate::vm::Machine;

impl Machine {
    /// Gives the file's name.
    pub(in crate::vm) fn examine_job(&mut self, file: Slot, codes: Slot) -> Result<Value> {
        let file = self.optional(file)?.cloned().unwrap_or(Value::EMPTY);
        let codes = self.optional(codes)?.cloned().unwrap_or_else(|| "*".into());
        match self.write_examination(&file.text(), &codes.text()) {
            // It is what an interrupt does unless told otherwise, and that must not end the program.
            Err(fault) if self.watch.is_in_interrupt() && !crate::meter::is_final(&fault) => Ok(Value::EMPTY),
            other => other,
        }
    }

    fn write_examination(&mut self, file: &[u8], codes: &[u8]) -> Result<Value> {
        self.context.host.require_files()?;
        let mut text = Vec::new();
        for line in self.status_lines(codes)? {
            text.extend_from_slice(&line.text());
            text.push(b'\n');
        }
        self.watch.examinations += 1;
        let default = format!("GTM_JOBEXAM.ZSHOW_DMP_{}_{}", self.process_id(), self.watch.examinations);
        let name = device::paths::parse(&self.context.host, &[file, default.as_bytes()])?.joined();
        let path = paths::from_bytes(&name);
        let written = File::create(&path).and_then(|mut file| file.write_all(&text));
        written.map_err(|error| system_fault(&error, format!("writing {}", path.display())))?;
        Ok(name.into())
    }
}
