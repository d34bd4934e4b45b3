//! The control mnemonics of a SOCKET device: `WRITE /WAIT` and its like.

use std::time::Duration;

use bstr::{BStr, ByteSlice};

use crate::device::faults::unsupported;
use crate::device::scope::Scope;
use crate::device::socket::Sockets;
use crate::device::stream::Device;
use crate::device::waiting::deadline_after;
use crate::fault::{Result, code};
use crate::system::sockets::Ready;
use crate::value::{Value, number};

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Control {
    Accept,
    Block,
    Listen,
    Pass,
    Tls,
    Wait,
}

/// What a control mnemonic has come to.
#[derive(Default)]
pub struct Controlled {
    pub timed_out: bool,
    /// For the variable that /ACCEPT is given.
    pub handles: Option<Value>,
}

impl Control {
    /// Any start of its name will do.
    pub fn named(word: &[u8]) -> Option<Control> {
        use Control::*;
        let names =
            [("ACCEPT", Accept), ("BLOCK", Block), ("LISTEN", Listen), ("PASS", Pass), ("TLS", Tls), ("WAIT", Wait)];
        let word = word.to_ascii_uppercase();
        names.into_iter().find(|(name, _)| name.as_bytes().starts_with(&word)).map(|(_, control)| control)
    }

    /// Which of its arguments is a timeout.
    pub fn timeout_index(self) -> Option<usize> {
        match self {
            Control::Wait => Some(0),
            Control::Pass => Some(1),
            Control::Accept => Some(2),
            _ => None,
        }
    }
}

fn wanted(what: Option<&Value>) -> Result<Ready> {
    let Some(what) = what else { return Ok(Ready { to_read: true, to_write: true }) };
    let words = what.text().to_ascii_uppercase();
    let ready = Ready { to_read: words.contains_str("READ"), to_write: words.contains_str("WRITE") };
    if !ready.is_any() {
        return Err(code::SOCKWAITARG.because(format!("WRITE /WAIT waits for READ or WRITE, and not for {what}")));
    }
    Ok(ready)
}

impl Device {
    /// An argument is `None` if it was left out.
    pub(in crate::device) fn control(
        &mut self,
        word: &[u8],
        arguments: &[Option<Value>],
        timeout: Option<Duration>,
        pool: &mut Option<Box<Sockets>>,
        scope: &Scope,
    ) -> Result<Controlled> {
        let mut outcome = Controlled::default();
        let (sockets, control) = match (&mut self.sockets, Control::named(word)) {
            (Some(sockets), Some(control)) => (sockets, control),
            (None, None) => return self.write_mnemonic(word, scope).map(|()| outcome),
            (None, Some(_)) => {
                let message = format!("/{} needs a SOCKET device, and {} is none", BStr::new(word), self.name);
                return Err(code::INVCTLMNE.because(message));
            }
            (Some(_), None) => {
                return Err(code::INVCTLMNE
                    .because(format!("a SOCKET device has no control mnemonic /{}", BStr::new(word)))
                    .with_hint("it has /WAIT, /LISTEN, /PASS, /ACCEPT and /BLOCK"));
            }
        };
        let argument = |index: usize| arguments.get(index).and_then(Option::as_ref);
        let integer = |index| argument(index).map(|value| number::to_integer(value, scope.dialect)).transpose();
        let rest = |first: usize| arguments.get(first..).unwrap_or_default();
        let deadline = deadline_after(timeout);
        match control {
            Control::Wait => {
                let key = sockets.wait(wanted(argument(1))?, argument(2), deadline, scope)?;
                outcome.timed_out = key.is_none();
                self.key = key.unwrap_or(Value::EMPTY);
            }
            Control::Listen => {
                let socket = sockets.current()?;
                socket.set_queue(integer(0)?.unwrap_or(1))?;
                self.key = socket.first_key();
            }
            Control::Pass => {
                let handles: Vec<&Value> = rest(2).iter().flatten().collect();
                let pool = pool.get_or_insert_default();
                outcome.timed_out = !sockets.current()?.pass(pool, &handles, integer(0)?, deadline, scope)?;
                self.status = Value::integer(0);
            }
            Control::Accept => {
                let pool = pool.get_or_insert_default();
                outcome.handles = sockets.current()?.accept_passed(pool, rest(3), integer(1)?, deadline, scope)?;
                outcome.timed_out = outcome.handles.is_none();
                self.status = Value::integer(0);
            }
            Control::Block if argument(0).is_some_and(|word| word.text().eq_ignore_ascii_case(b"OFF")) => {
                sockets.current()?.options.blocks = false;
            }
            Control::Block => return Err(unsupported("WRITE /BLOCK with anything but \"OFF\"")),
            Control::Tls => return Err(unsupported("TLS").with_hint("put a proxy that speaks it in front")),
        }
        Ok(outcome)
    }
}
