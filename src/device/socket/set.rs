//! The sockets of a device or of the pool.

use bstr::BStr;

use super::single::Socket;
use crate::fault::{Result, code};
use crate::value::Value;

pub struct Sockets {
    pub(super) list: Vec<Socket>,
    /// An index in `list`, unless that is empty.
    pub(super) current: usize,
    /// How many times WRITE /WAIT has looked at them.
    pub(super) waits: u64,
    /// `$ZB`. `$KEY` is the same after a READ, but tells of connections too.
    pub delimiter: Value,
    /// Whether the last transfer failed, for `$ZA`.
    pub has_failed: bool,
    /// False for a principal device whose output goes elsewhere.
    pub take_writes: bool,
}

impl Default for Sockets {
    fn default() -> Sockets {
        Sockets {
            list: Vec::new(),
            current: 0,
            waits: 0,
            delimiter: Value::EMPTY,
            has_failed: false,
            take_writes: true,
        }
    }
}

impl Sockets {
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn current(&mut self) -> Result<&mut Socket> {
        let Some(socket) = self.list.get_mut(self.current) else {
            self.has_failed = true;
            return Err(code::NOSOCKETINDEV
                .because("the device has no socket")
                .with_hint("CONNECT, LISTEN or ATTACH gives it one"));
        };
        Ok(socket)
    }

    pub(super) fn position(&self, handle: &[u8]) -> Option<usize> {
        self.list.iter().position(|socket| *socket.handle.text() == *handle)
    }

    pub(super) fn find(&self, handle: &[u8]) -> Result<usize> {
        self.position(handle).ok_or_else(|| {
            code::SOCKNOTFND
                .because(format!("there is no socket {} here", BStr::new(handle)))
                .suggesting(handle, self.list.iter().map(|socket| socket.handle.text().to_vec()))
        })
    }

    pub fn get(&self, handle: &[u8]) -> Result<&Socket> {
        Ok(&self.list[self.find(handle)?])
    }

    pub fn require_free(&self, handle: &[u8]) -> Result<()> {
        match self.position(handle) {
            Some(_) => Err(code::SOCKETEXIST.because(format!("there is a socket {} already", BStr::new(handle)))),
            None => Ok(()),
        }
    }

    /// It becomes the current one.
    pub fn add(&mut self, socket: Socket) {
        self.current = self.list.len();
        self.list.push(socket);
    }

    pub fn select(&mut self, handle: &[u8]) -> Result<()> {
        self.current = self.find(handle)?;
        Ok(())
    }

    pub fn remove(&mut self, handle: &[u8]) -> Result<Socket> {
        let index = self.find(handle)?;
        if self.current >= index {
            self.current = self.current.saturating_sub(1);
        }
        Ok(self.list.remove(index))
    }

    /// ATTACH and DETACH.
    pub fn move_to(&mut self, other: &mut Sockets, handle: &[u8]) -> Result<()> {
        self.find(handle)?;
        other.require_free(handle)?;
        other.add(self.remove(handle)?);
        Ok(())
    }

    pub fn heap_size(&self) -> usize {
        self.list.iter().map(Socket::heap_size).sum()
    }
}
