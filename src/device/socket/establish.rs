//! CONNECT and LISTEN. Each tries again until its deadline while the cause may pass, and gives `None` if it fails.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::Duration;

use super::address::{Target, resolve};
use super::options::Options;
use super::single::{Origin, Socket, SocketFile, wait_for};
use crate::device::scope::Scope;
use crate::device::waiting;
use crate::fault::{Code, Result, code};
use crate::system::clock::{self, Instant};
use crate::system::errors::describe;
use crate::system::sockets::{self, Address, Ready};
use crate::system::{files, paths};
use crate::value::Value;

const PAUSE: Duration = Duration::from_millis(100);
/// The least time that a connection is given, so that a timeout of zero makes one real attempt.
const LEAST_PATIENCE: Duration = Duration::from_millis(100);
/// How many connections may wait until `WRITE /LISTEN` says otherwise.
const QUEUE: i32 = 128;

/// Repeats an attempt, with pauses, while it fails in one of the `passing` ways.
fn retry(
    passing: &[ErrorKind],
    deadline: Option<Instant>,
    scope: &Scope,
    mut attempt: impl FnMut() -> Result<io::Result<sockets::Socket>>,
) -> Result<Option<io::Result<sockets::Socket>>> {
    let mut next = Instant::now();
    waiting::until(deadline, scope.meter, |slice| {
        if Instant::now() < next {
            clock::sleep(slice);
            return Ok(None);
        }
        let outcome = attempt()?;
        next = Instant::now() + PAUSE;
        Ok(if outcome.as_ref().is_err_and(|error| passing.contains(&error.kind())) { None } else { Some(outcome) })
    })
}

/// A lasting failure is an error only with `IOERROR="TRAP"`.
fn unless_failed(
    outcome: Option<io::Result<sockets::Socket>>,
    options: &Options,
    code: &'static Code,
    place: &Value,
) -> Result<Option<sockets::Socket>> {
    match outcome {
        Some(Err(error)) if options.traps => Err(code.because(format!("{}: {place}", describe(&error)))),
        outcome => Ok(outcome.and_then(io::Result::ok)),
    }
}

fn connect_to(address: &Address, deadline: Option<Instant>, scope: &Scope) -> Result<io::Result<sockets::Socket>> {
    let socket = match sockets::Socket::start_connecting(address) {
        Ok(socket) => socket,
        failed => return Ok(failed),
    };
    let deadline = deadline.map(|deadline| deadline.max(Instant::now() + LEAST_PATIENCE));
    if !wait_for(&socket, Ready::TO_WRITE, deadline, scope.meter)? {
        return Ok(Err(ErrorKind::TimedOut.into()));
    }
    Ok(socket.finish_connecting().map(|()| socket))
}

pub fn connect(
    place: &Value,
    handle: Value,
    options: Options,
    deadline: Option<Instant>,
    scope: &Scope,
) -> Result<Option<Socket>> {
    use ErrorKind::{ConnectionRefused, ConnectionReset, NotFound, TimedOut, WouldBlock};
    let passing = [ConnectionRefused, ConnectionReset, NotFound, TimedOut, WouldBlock];
    scope.host.require_network()?;
    let Target::At(addresses) = resolve(&place.text(), true, scope)? else { return Ok(None) };
    let outcome = retry(&passing, deadline, scope, || {
        let mut failure = io::Error::from(ErrorKind::AddrNotAvailable);
        for address in &addresses {
            match connect_to(address, deadline, scope)? {
                Ok(socket) => return Ok(Ok(socket)),
                // One address that may yet answer is reason enough to try again.
                Err(_) if passing.contains(&failure.kind()) => {}
                Err(error) => failure = error,
            }
        }
        Ok(Err(failure))
    })?;
    let Some(system) = unless_failed(outcome, &options, &code::OPENCONN, place)? else { return Ok(None) };
    let mut socket = Socket::new(system, handle, Origin::Connect);
    socket.set_options(options)?;
    Ok(Some(socket))
}

/// For a local socket, `replaces` removes one that has its name, and `protect` sees the file before anyone can connect.
pub fn listen(
    place: &Value,
    handle: Value,
    options: Options,
    (replaces, protect): (bool, impl Fn(&Path) -> io::Result<()>),
    deadline: Option<Instant>,
    scope: &Scope,
) -> Result<Option<Socket>> {
    scope.host.require_network()?;
    let target = resolve(&place.text(), false, scope)?;
    let mut file = SocketFile(None);
    let mut attempt = || -> io::Result<sockets::Socket> {
        let socket = match &target {
            Target::Port(port) => sockets::Socket::bind_everywhere(*port)?,
            Target::At(addresses) => match addresses.first().ok_or(ErrorKind::AddrNotAvailable)? {
                address @ Address::Local(path) => {
                    if replaces && files::is_socket(path) {
                        files::remove(path)?;
                    }
                    let socket = sockets::Socket::bind(address)?;
                    file.0 = paths::absolute(path).ok();
                    protect(path)?;
                    socket
                }
                address => sockets::Socket::bind(address)?,
            },
        };
        socket.listen(QUEUE)?;
        Ok(socket)
    };
    let outcome = retry(&[ErrorKind::AddrInUse], deadline, scope, || Ok(attempt()))?;
    let Some(system) = unless_failed(outcome, &options, &code::SOCKBIND, place)? else { return Ok(None) };
    let mut socket = Socket::new(system, handle, Origin::Listen);
    socket.file = file;
    socket.set_options(options)?;
    Ok(Some(socket))
}
