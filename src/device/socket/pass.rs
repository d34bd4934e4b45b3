//! `WRITE /PASS` and `/ACCEPT`: sockets of the pool go to another process over a local connection.
//!
//! The end that accepts sends [`INVITATION`]. Only then does the other send [`PARCEL`], a length, and for each socket
//! its handle and its unread bytes, each after its own length. The sockets travel with the first byte. So a /PASS that
//! times out has sent nothing, and a parcel that comes too late for one /ACCEPT is there for the next.

use std::io;
use std::ops::Range;

use super::set::Sockets;
use super::single::{Origin, Socket, Use};
use crate::device::scope::Scope;
use crate::fault::{Code, Fault, Result, code};
use crate::system::clock::Instant;
use crate::system::errors::{self, describe};
use crate::system::sockets::MOST_PASSED;
use crate::value::Value;

const INVITATION: u8 = b'?';
const PARCEL: u8 = b'!';
const LARGEST_PARCEL: usize = 1 << 22;

fn push_counted(bytes: &mut Vec<u8>, part: &[u8]) {
    bytes.extend((part.len() as u32).to_be_bytes());
    bytes.extend(part);
}

/// The first part and the rest, if all of that part is there.
fn split_counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u32::from_be_bytes(*length) as usize)
}

fn failure(code: &'static Code, error: &io::Error) -> Fault {
    code.because(format!("the sockets could not be passed: {}", describe(error)))
}

fn not_a_parcel() -> Fault {
    code::SOCKNOTPASSED.because("the other end sent something other than sockets")
}

impl Socket {
    fn begin_passing(&mut self, peer: Option<i64>, code: &'static Code, scope: &Scope) -> Result<()> {
        scope.host.require_network()?;
        if !self.is_local() {
            return Err(code::LOCALSOCKREQ.because("sockets can be passed only over a LOCAL socket"));
        }
        if self.is_listening {
            return Err(code::CONNSOCKREQ.because("sockets can be passed only over a connection"));
        }
        if let Some(wanted) = peer {
            let found = self.system.peer_process().map_err(|error| failure(code, &error))?;
            if found != wanted {
                let message = format!("the process at the other end is {found}, and not {wanted}");
                return Err(code::PEERPIDMISMATCH.because(message));
            }
        }
        self.turn_to(Use::Passing).map(drop)
    }

    /// Takes note of invitations, and gives the place in the inbox of a parcel that has come whole.
    fn sort_inbox(&mut self) -> Result<Option<Range<usize>>> {
        let mut parcel = None;
        let mut start = self.consumed;
        while let Some(&mark) = self.inbox.get(start) {
            if mark == INVITATION {
                self.is_invited = true;
                self.inbox.remove(start);
            } else if mark != PARCEL || !self.has_invited || parcel.is_some() {
                return Err(not_a_parcel());
            } else if let Some((contents, rest)) = split_counted(&self.inbox[start + 1..]) {
                start = self.inbox.len() - rest.len();
                parcel = Some(start - contents.len()..start);
            } else {
                break;
            }
        }
        if self.inbox.len() > 2 * LARGEST_PARCEL || self.arrivals.len() > MOST_PASSED {
            return Err(not_a_parcel());
        }
        Ok(parcel)
    }

    /// Tells whether anything came before the deadline.
    fn hear(&mut self, code: &'static Code, deadline: Option<Instant>, scope: &Scope) -> Result<bool> {
        match self.fill(deadline, scope.meter)? {
            None => Ok(false),
            Some(Ok(0)) => Err(failure(code, &errors::connection_reset())),
            Some(Ok(_)) => Ok(true),
            Some(Err(error)) => Err(failure(code, &error)),
        }
    }

    /// Tells whether the sockets have gone.
    pub fn pass(
        &mut self,
        pool: &mut Sockets,
        handles: &[&Value],
        peer: Option<i64>,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<bool> {
        self.begin_passing(peer, &code::SOCKPASS, scope)?;
        if handles.is_empty() {
            return Err(code::NOSOCKHANDLE.because("WRITE /PASS names no socket"));
        }
        let mut sockets = Vec::new();
        let mut contents = Vec::new();
        for handle in handles {
            let socket = pool.get(&handle.text())?;
            sockets.push(&socket.system);
            push_counted(&mut contents, &handle.text());
            push_counted(&mut contents, socket.unread());
            if sockets.len() > MOST_PASSED || contents.len() > LARGEST_PARCEL {
                return Err(code::SOCKPASS.because("one WRITE /PASS takes up to 64 sockets, with 4 MiB unread"));
            }
        }
        self.sort_inbox()?;
        while !self.is_invited {
            if !self.hear(&code::SOCKPASS, deadline, scope)? {
                return Ok(false);
            }
            self.sort_inbox()?;
        }
        self.is_invited = false;
        let mut parcel = vec![PARCEL];
        push_counted(&mut parcel, &contents);
        self.send_with(&parcel, &sockets, scope.meter)?.map_err(|error| failure(&code::SOCKPASS, &error))?;
        for handle in handles {
            // A handle may have been named twice.
            if let Ok(socket) = pool.remove(&handle.text()) {
                socket.hand_over();
            }
        }
        Ok(true)
    }

    /// Gives the handles of the sockets that have come, with bars between. `handles` replace the sender's.
    pub fn accept_passed(
        &mut self,
        pool: &mut Sockets,
        handles: &[Option<Value>],
        peer: Option<i64>,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<Option<Value>> {
        self.begin_passing(peer, &code::SOCKACCEPT, scope)?;
        if !self.has_invited {
            self.send(&[INVITATION], scope.meter)?.map_err(|error| failure(&code::SOCKACCEPT, &error))?;
            self.has_invited = true;
        }
        let places = loop {
            if let Some(places) = self.sort_inbox()? {
                break places;
            }
            if !self.hear(&code::SOCKACCEPT, deadline, scope)? {
                return Ok(None);
            }
        };
        self.has_invited = false;
        self.consumed = places.end;
        let mut contents = &self.inbox[places];
        let mut names = Vec::new();
        for (index, system) in self.arrivals.drain(..).enumerate() {
            let (sent_handle, rest) = split_counted(contents).ok_or_else(not_a_parcel)?;
            let (unread, rest) = split_counted(rest).ok_or_else(not_a_parcel)?;
            contents = rest;
            let mut handle = handles.get(index).cloned().flatten().unwrap_or_else(|| Value::string(sent_handle));
            while pool.position(&handle.text()).is_some() {
                handle = scope.host.new_handle();
            }
            names.push(handle.text().to_vec());
            let mut socket = Socket::new(system, handle, Origin::Passed);
            socket.inherit(unread);
            pool.add(socket);
        }
        if names.is_empty() || !contents.is_empty() {
            return Err(not_a_parcel());
        }
        Ok(Some(names.join(&b'|').into()))
    }
}
