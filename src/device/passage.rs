//! A file that is read or written from end to end, and is no device of the script's.

use super::channel::Channel;
use crate::fault::Result;
use crate::meter::Meter;
use crate::system::files::File;

/// It may be a pipe, so every wait for it is within the limits.
pub struct Passage(Channel);

impl Passage {
    /// The number of bytes read, which is zero at the end.
    pub fn receive(&mut self, buffer: &mut [u8], meter: &Meter) -> Result<usize> {
        let count = self.0.receive(buffer, None, meter)?.unwrap_or(0);
        meter.spend_bytes(count)?;
        Ok(count)
    }

    pub fn send(&mut self, bytes: &[u8], meter: &Meter) -> Result<()> {
        meter.spend_bytes(bytes.len())?;
        self.0.send(bytes, meter)
    }
}

impl From<File> for Passage {
    fn from(file: File) -> Passage {
        Passage(Channel::File(file))
    }
}
