//! One socket: what it is, and the bytes that go in and out.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use super::options::Options;
use crate::device::faults::system_fault;
use crate::device::waiting;
use crate::fault::{Result, code};
use crate::meter::{Meter, WAIT_SLICE};
use crate::system::clock::Instant;
use crate::system::errors::describe;
use crate::system::files::{self, File};
use crate::system::paths;
use crate::system::sockets::{self, Address, Ready, Setting};
use crate::value::{Value, note_allocation};

/// The most that is taken from the system at a time.
const CHUNK: usize = 1 << 14;
/// How long a WRITE waits for room after `WRITE /BLOCK("OFF")`.
const IMPATIENCE: Duration = Duration::from_secs(1);

pub enum Origin {
    Listen,
    Connect,
    /// By the listener that has this handle.
    Accepted(Value),
    Principal,
    Passed,
}

/// What a socket was last used for.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Use {
    Nothing,
    Reading,
    Writing,
    Passing,
}

/// The file of a local listener, which goes when that is closed.
pub struct SocketFile(pub Option<PathBuf>);

impl Drop for SocketFile {
    fn drop(&mut self) {
        if let Some(path) = &self.0
            && files::is_socket(path)
        {
            // One that stays is replaced by the next LISTEN with NEWVERSION.
            let _ = files::remove(path);
        }
    }
}

pub struct Socket {
    pub handle: Value,
    pub options: Options,
    pub(super) origin: Origin,
    pub(super) system: sockets::Socket,
    pub(super) is_listening: bool,
    pub(super) own_address: Option<Address>,
    pub(super) peer_address: Option<Address>,
    pub(super) file: SocketFile,
    /// Received, of which `consumed` bytes have been read.
    pub(super) inbox: Vec<u8>,
    pub(super) consumed: usize,
    pub(super) decoder: Option<Box<encoding_rs::Decoder>>,
    pub(super) has_been_read: bool,
    /// Whether a transfer has found that the other end has gone.
    pub has_failed: bool,
    pub(super) last_use: Use,
    /// How the last WRITE /WAIT found it, unless that chose it; and the number of the wait that first found it so.
    pub(super) ready: Ready,
    pub(super) ready_since: u64,
    /// Sockets that have come through this one, ahead of the bytes that name them.
    pub(super) arrivals: Vec<sockets::Socket>,
    /// Whether this end has asked for sockets and is still to get them; and the same of the other end.
    pub(super) has_invited: bool,
    pub(super) is_invited: bool,
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}

/// Tells whether the socket became ready before the deadline.
pub(super) fn wait_for(
    socket: &sockets::Socket,
    wanted: Ready,
    deadline: Option<Instant>,
    meter: &Meter,
) -> Result<bool> {
    let ready = waiting::until(deadline, meter, |slice| match sockets::wait(&[(socket, wanted)], slice) {
        Ok(states) => Ok(states.into_iter().find(|state| state.is_any())),
        Err(error) => Err(system_fault(&error, "waiting for a socket")),
    })?;
    Ok(ready.is_some())
}

/// A host's number, or a path.
pub(super) fn place_of(address: Option<&Address>) -> Value {
    match address {
        Some(Address::Internet(address)) => address.ip().to_string().into(),
        Some(Address::Local(path)) => paths::to_bytes(path).into(),
        None => Value::EMPTY,
    }
}

impl Socket {
    pub(super) fn new(system: sockets::Socket, handle: Value, origin: Origin) -> Socket {
        let mut own_address = system.own_address();
        let mut peer_address = system.peer_address();
        // Only one end of a local connection has a name, and it stands for both.
        if let (Some(Address::Local(own)), Some(Address::Local(peer))) = (&mut own_address, &mut peer_address) {
            if own.as_os_str().is_empty() {
                own.clone_from(peer);
            } else {
                peer.clone_from(own);
            }
        }
        Socket {
            handle,
            options: Options::default(),
            origin,
            is_listening: system.is_listening(),
            system,
            own_address,
            peer_address,
            file: SocketFile(None),
            inbox: Vec::new(),
            consumed: 0,
            decoder: None,
            has_been_read: false,
            has_failed: false,
            last_use: Use::Nothing,
            ready: Ready::default(),
            ready_since: 0,
            arrivals: Vec::new(),
            has_invited: false,
            is_invited: false,
        }
    }

    /// Standard input, if that is a socket. It has no handle yet.
    pub fn standard_input() -> Option<Socket> {
        Some(Socket::new(sockets::Socket::standard_input()?, Value::EMPTY, Origin::Principal))
    }

    pub fn is_standard_output(&self) -> bool {
        self.system.is_standard_output()
    }

    pub fn is_local(&self) -> bool {
        matches!(self.own_address, Some(Address::Local(_)))
    }

    pub fn is_listening(&self) -> bool {
        self.is_listening
    }

    /// What `$KEY` and `$ZKEY` say of it: `event|handle|address`, with a listener's port for its address.
    pub fn key(&self, event: &str) -> Value {
        let place = match &self.own_address {
            Some(Address::Internet(address)) if self.is_listening => Value::integer(address.port().into()),
            own if self.is_listening => place_of(own.as_ref()),
            _ => place_of(self.peer_address.as_ref()),
        };
        [event.as_bytes(), &self.handle.text(), &place.text()].join(&b'|').into()
    }

    /// The same for one that is new.
    pub fn first_key(&self) -> Value {
        self.key(if self.is_listening { "LISTENING" } else { "ESTABLISHED" })
    }

    /// Takes new options, and passes on to the system what they change.
    pub fn set_options(&mut self, options: Options) -> Result<()> {
        for &(setting, value) in &options.settings {
            let applies = !self.is_local() || setting == Setting::SendBuffer;
            if applies && self.options.asked(setting) != Some(value) {
                self.system.set(setting, value).map_err(|error| {
                    code::SETSOCKOPTERR.because(format!("the socket refused an option: {}", describe(&error)))
                })?;
            }
        }
        self.options = options;
        Ok(())
    }

    /// `WRITE /LISTEN`.
    pub fn set_queue(&self, length: i64) -> Result<()> {
        if !self.is_listening {
            return Err(code::LISTENPASSBND.because(format!("the socket {} was not made by LISTEN", self.handle)));
        }
        self.system.listen(length.clamp(1, i32::MAX.into()) as i32).map_err(|error| {
            code::SOCKLISTEN.because(format!("the socket {} cannot listen: {}", self.handle, describe(&error)))
        })
    }

    /// Received, and not yet read.
    pub fn unread(&self) -> &[u8] {
        &self.inbox[self.consumed..]
    }

    /// Takes over what another process had received from it and not read.
    pub fn inherit(&mut self, unread: &[u8]) {
        note_allocation(unread.len());
        self.inbox.extend_from_slice(unread);
    }

    /// A second handle, for a job.
    pub fn to_file(&self) -> io::Result<File> {
        self.system.to_file()
    }

    /// Closes a socket that lives on in another process.
    pub fn hand_over(mut self) {
        self.file.0 = None;
    }

    /// Notes what it is used for, and tells whether it was last used otherwise. Sockets and data may not share a connection.
    pub(super) fn turn_to(&mut self, next: Use) -> Result<bool> {
        if self.last_use != Use::Nothing && (self.last_use == Use::Passing) != (next == Use::Passing) {
            let message = format!("the socket {} cannot carry both data and other sockets", self.handle);
            return Err(code::SOCKPASSDATAMIX.because(message));
        }
        let last = std::mem::replace(&mut self.last_use, next);
        Ok(last != next && last != Use::Nothing)
    }

    /// Tells whether it was last read.
    pub fn turn_to_writing(&mut self) -> Result<bool> {
        self.turn_to(Use::Writing)
    }

    /// Tells whether it was last written.
    pub fn turn_to_reading(&mut self) -> Result<bool> {
        self.turn_to(Use::Reading)
    }

    /// Adds to the inbox. Gives the count, which is zero at the end; or `None` if the deadline passed.
    pub(super) fn fill(&mut self, deadline: Option<Instant>, meter: &Meter) -> Result<Option<io::Result<usize>>> {
        self.inbox.drain(..self.consumed);
        self.consumed = 0;
        let mut chunk = [0; CHUNK];
        // A peer that never pauses must not keep the limits away.
        meter.check()?;
        while wait_for(&self.system, Ready::TO_READ, deadline, meter)? {
            let received = match self.last_use {
                Use::Passing => self.system.receive_with(&mut chunk, &mut self.arrivals),
                _ => self.system.receive(&mut chunk),
            };
            match received {
                Ok(count) => self.inherit(&chunk[..count]),
                Err(ref error) if is_transient(error) => {
                    meter.check()?;
                    continue;
                }
                Err(_) => {}
            }
            return Ok(Some(received));
        }
        Ok(None)
    }

    /// Sends all the bytes. The inner error is the connection's, and the outer one a limit's.
    pub fn send(&self, bytes: &[u8], meter: &Meter) -> Result<io::Result<()>> {
        self.send_with(bytes, &[], meter)
    }

    pub(super) fn send_with(
        &self,
        mut bytes: &[u8],
        mut sockets: &[&sockets::Socket],
        meter: &Meter,
    ) -> Result<io::Result<()>> {
        let since = Instant::now();
        while !bytes.is_empty() {
            match self.system.send_with(bytes, sockets) {
                Ok(count) => {
                    bytes = &bytes[count..];
                    sockets = &[];
                }
                Err(error) if is_transient(&error) && (self.options.blocks || since.elapsed() < IMPATIENCE) => {
                    meter.check_wait(since)?;
                    if let Err(error) = sockets::wait(&[(&self.system, Ready::TO_WRITE)], WAIT_SLICE) {
                        return Ok(Err(error));
                    }
                }
                Err(error) => return Ok(Err(error)),
            }
        }
        Ok(Ok(()))
    }

    pub(super) fn heap_size(&self) -> usize {
        let delimiters: usize = self.options.delimiters.iter().map(Vec::capacity).sum();
        let texts = self.handle.text().len() + self.options.form_feed.capacity() + delimiters;
        size_of::<Socket>() + self.inbox.capacity() + texts
    }
}
