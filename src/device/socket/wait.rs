//! `WRITE /WAIT`, `$ZKEY`, and the accepting of connections.

use std::time::Duration;

use super::set::Sockets;
use super::single::{Origin, Socket};
use crate::device::scope::Scope;
use crate::device::waiting;
use crate::fault::{Result, code};
use crate::system::clock::Instant;
use crate::system::errors::describe;
use crate::system::sockets::{self, Ready};
use crate::value::Value;

impl Sockets {
    /// Makes current the socket that has been ready longest, or a new connection, and gives the value for `$KEY`.
    pub fn wait(
        &mut self,
        wanted: Ready,
        handle: Option<&Value>,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<Option<Value>> {
        let only = handle.map(|handle| self.find(&handle.text())).transpose()?;
        waiting::until(deadline, scope.meter, |slice| {
            let Some(index) = self.survey(wanted, only, slice)? else { return Ok(None) };
            let socket = &mut self.list[index];
            if socket.is_listening {
                return self.accept_from(index, scope);
            }
            self.current = index;
            let event = match std::mem::take(&mut socket.ready) {
                Ready::TO_READ => "READ",
                Ready::TO_WRITE => "WRITE",
                _ => "READWRITE",
            };
            Ok(Some(socket.key(event)))
        })
    }

    /// Notes how each socket is, and gives the one whose turn it is.
    fn survey(&mut self, wanted: Ready, only: Option<usize>, mut longest: Duration) -> Result<Option<usize>> {
        let mut watched = Vec::new();
        for (index, socket) in self.list.iter().enumerate() {
            let is_meant = only.is_none_or(|only| only == index);
            let to_read = is_meant && wanted.to_read;
            let to_write = is_meant && wanted.to_write && !socket.options.blocks;
            if to_read && !socket.unread().is_empty() {
                longest = Duration::ZERO;
            }
            watched.push((&socket.system, Ready { to_read, to_write }));
        }
        let asked: Vec<Ready> = watched.iter().map(|&(_, asked)| asked).collect();
        let states = sockets::wait(&watched, longest)
            .map_err(|error| code::SOCKWAIT.because(format!("the wait failed: {}", describe(&error))))?;
        self.waits += 1;
        for ((socket, mut state), asked) in self.list.iter_mut().zip(states).zip(asked) {
            state.to_read |= asked.to_read && !socket.unread().is_empty();
            if !socket.ready.is_any() {
                socket.ready_since = self.waits;
            }
            socket.ready = state;
        }
        let ready = self.list.iter().enumerate().filter(|(_, socket)| socket.ready.is_any());
        Ok(ready.min_by_key(|(_, socket)| (socket.ready_since, !socket.is_listening)).map(|(index, _)| index))
    }

    /// If the current socket listens and has a connection waiting, makes that current and gives the value for `$KEY`.
    pub fn accept(&mut self, scope: &Scope) -> Result<Option<Value>> {
        self.accept_from(self.current, scope)
    }

    fn accept_from(&mut self, index: usize, scope: &Scope) -> Result<Option<Value>> {
        let listener = &mut self.list[index];
        listener.ready = Ready::default();
        let accepted = listener.system.accept().map_err(|error| {
            code::SOCKACPT.because(format!("a connection could not be accepted: {}", describe(&error)))
        })?;
        let Some(system) = accepted else { return Ok(None) };
        let mut socket = Socket::new(system, scope.host.new_handle(), Origin::Accepted(listener.handle.clone()));
        socket.set_options(listener.options.clone())?;
        let key = socket.key("CONNECT");
        self.add(socket);
        Ok(Some(key))
    }

    /// `$ZKEY`.
    pub fn ready_keys(&self) -> Value {
        let mut keys = Vec::new();
        for socket in &self.list {
            if socket.ready.to_read || !socket.unread().is_empty() {
                keys.push(socket.key(if socket.is_listening { "LISTENING" } else { "READ" }).text().to_vec());
            }
            if socket.ready.to_write {
                keys.push(socket.key("WRITE").text().to_vec());
            }
        }
        keys.join(&b';').into()
    }
}
