//! How one socket has been asked to behave.

use std::time::Duration;

use bstr::{BStr, ByteSlice};

use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::system::sockets::Setting;
use crate::value::{Value, number};

const MOST_DELIMITERS: usize = 64;
/// Enough for 64 characters of any kind.
const LONGEST_DELIMITER: usize = 256;
const LARGEST_BUFFER: i64 = 1 << 20;
const LONGEST_QUIET: i64 = 999;

/// What OPTIONS may name.
pub const NAMED_SETTINGS: [(&str, Setting); 5] = [
    ("KEEPALIVE", Setting::KeepAlive),
    ("KEEPCNT", Setting::KeepCount),
    ("KEEPIDLE", Setting::KeepIdle),
    ("KEEPINTVL", Setting::KeepInterval),
    ("SNDBUF", Setting::SendBuffer),
];

/// The device parameters that mean something to a socket alone.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum SocketParameter {
    Attach,
    BufferSize,
    Connect,
    Delay(bool),
    /// With no value there are none.
    Delimiters,
    Detach,
    /// With no value nothing is sent.
    FormFeed,
    Handle,
    IoError,
    Listen,
    MoreReadTime,
    Options,
    SystemBufferSize,
}

/// A connection that is accepted starts with its listener's.
#[derive(Clone)]
pub struct Options {
    pub delimiters: Vec<Vec<u8>>,
    pub form_feed: Vec<u8>,
    /// Whether a failure is an error, or only shows in `$DEVICE`.
    pub traps: bool,
    /// MOREREADTIME: the silence that ends a READ which nothing else would end.
    pub quiet: Option<Duration>,
    /// ZBFSIZE. It is only reported: the buffer grows as a READ needs.
    pub buffer_size: i64,
    /// Whether a WRITE waits for room however long that takes.
    pub blocks: bool,
    /// What has been asked of the system.
    pub settings: Vec<(Setting, u32)>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            delimiters: Vec::new(),
            form_feed: Vec::new(),
            traps: false,
            quiet: None,
            buffer_size: 1024,
            blocks: true,
            settings: Vec::new(),
        }
    }
}

/// Colons part them, and a slash takes the next character as it is.
fn parse_delimiters(list: &[u8]) -> Result<Vec<Vec<u8>>> {
    let mut delimiters = Vec::new();
    let mut delimiter = Vec::new();
    let mut bytes = list.iter().copied();
    loop {
        let byte = bytes.next();
        match byte {
            Some(b'/') => delimiter.extend(bytes.next()),
            None | Some(b':') if delimiter.is_empty() => {}
            None | Some(b':') => delimiters.push(std::mem::take(&mut delimiter)),
            Some(byte) => delimiter.push(byte),
        }
        if delimiter.len() > LONGEST_DELIMITER || delimiters.len() > MOST_DELIMITERS {
            return Err(code::DELIMSIZNA.because("a socket may have 64 delimiters, of up to 64 characters each"));
        }
        if byte.is_none() {
            return Ok(delimiters);
        }
    }
}

impl Options {
    pub fn asked(&self, wanted: Setting) -> Option<u32> {
        self.settings.iter().find(|(setting, _)| *setting == wanted).map(|&(_, value)| value)
    }

    fn ask(&mut self, wanted: Setting, value: u32) {
        self.settings.retain(|(setting, _)| *setting != wanted);
        self.settings.push((wanted, value));
    }

    pub fn set(&mut self, parameter: SocketParameter, value: &Value, dialect: Dialect) -> Result<()> {
        let text = if value.is_defined() { value.text().to_vec() } else { Vec::new() };
        let size = || match number::to_integer(value, dialect)? {
            size @ 1..=LARGEST_BUFFER => Ok(size),
            _ => Err(code::ILLESOCKBFSIZE.because(format!("a socket's buffer of {value} is outside 1 to 1,048,576"))),
        };
        match parameter {
            SocketParameter::BufferSize => self.buffer_size = size()?,
            SocketParameter::Delay(delays) => self.ask(Setting::NoDelay, (!delays).into()),
            SocketParameter::Delimiters => self.delimiters = parse_delimiters(&text)?,
            SocketParameter::FormFeed => self.form_feed = text,
            SocketParameter::IoError => self.traps = matches!(text.first(), Some(b'T' | b't')),
            SocketParameter::MoreReadTime => self.set_quiet(number::to_integer(value, dialect)?)?,
            SocketParameter::Options => self.set_named(&text)?,
            SocketParameter::SystemBufferSize => {
                self.ask(Setting::ReceiveBuffer, number::to_integer(value, dialect)?.clamp(0, i32::MAX.into()) as u32)
            }
            // The others choose a socket.
            _ => {}
        }
        Ok(())
    }

    fn set_quiet(&mut self, milliseconds: i64) -> Result<()> {
        self.quiet = match milliseconds {
            ..0 => None,
            0..=LONGEST_QUIET => Some(Duration::from_millis(milliseconds as u64)),
            _ => return Err(code::MRTMAXEXCEEDED.because("MOREREADTIME is above the limit of 999")),
        };
        Ok(())
    }

    fn set_named(&mut self, list: &[u8]) -> Result<()> {
        for option in list.split_str(",").filter(|option| !option.is_empty()) {
            let (name, value) = option.split_once_str("=").unwrap_or((option, b""));
            let named = NAMED_SETTINGS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()));
            let (Some(&(_, setting)), Ok(value @ 0..)) = (named, value.to_str_lossy().parse::<i32>()) else {
                return Err(code::DEVICEOPTION
                    .because(format!("{} is not an option of a socket", BStr::new(option)))
                    .with_hint("there are KEEPALIVE, KEEPCNT, KEEPIDLE, KEEPINTVL and SNDBUF, each with =number"));
            };
            self.ask(setting, value as u32);
        }
        Ok(())
    }
}
