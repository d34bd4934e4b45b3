//! An engine's standing with the server, over any number of connections.
//!
//! A break is raised once, and the next request connects anew. But after a break that has cost locks, nothing is allowed
//! until the program has given them all up.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::address::Address;
use super::connection::{Connection, Identity, Role};
use super::faults::{COMMITUNKNOWN, DBCONNLOST, Failure, IS_UNKNOWN, LOCKSLOST, Reply, adding};
use super::link::{Link, Pending};
use crate::fault::{Fault, Result, code};
use crate::meter::Meter;
use crate::system::{environment, processes};

/// What a request may have done if its answer never comes.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    None,
    /// Nothing that outlasts the connection.
    Fleeting,
    Commit,
}

pub struct Session {
    pub address: Arc<Address>,
    pub role: Role,
    identity: Identity,
    link: Option<Link>,
    /// How many there have been. What was read on one says nothing of the next, whose server may be another.
    pub connections: u64,
    /// How many names the engine believes that it holds.
    claims: usize,
    process: u32,
}

const GIVE_UP: &str = "LOCK with no argument gives them up, and the database can then be used again";

fn random_number() -> i64 {
    environment::random_numbers().i64(1..)
}

impl Session {
    pub fn new(address: Arc<Address>, role: Role) -> Session {
        let identity = Identity { owner: random_number(), ..Identity::default() };
        Session { address, role, identity, link: None, connections: 0, claims: 0, process: processes::id() }
    }

    pub fn job(&self) -> Option<i64> {
        (self.role == Role::Writer).then_some(self.identity.job)
    }

    pub fn has_link(&self) -> bool {
        self.link.is_some()
    }

    #[inline]
    pub fn is_sound(&self) -> bool {
        self.link.as_ref().is_some_and(|link| link.shared.failure.get().is_none())
    }

    pub fn is_inherited(&self) -> bool {
        self.process != processes::id()
    }

    pub fn note_work(&self) {
        if let Some(link) = &self.link {
            link.shared.is_busy.store(true, Ordering::Relaxed);
        }
    }

    pub fn count_claims(&mut self, change: isize) {
        self.claims = self.claims.saturating_add_signed(change);
        if let Some(link) = &self.link {
            link.shared.has_locks.store(self.claims > 0, Ordering::Relaxed);
        }
    }

    /// Raises a break that has cost locks, if it has not been raised yet.
    pub fn notice_lost_locks(&mut self) -> Result<()> {
        if self.claims > 0 { self.notice_break() } else { Ok(()) }
    }

    fn notice_break(&mut self) -> Result<()> {
        match self.link.as_ref().and_then(|link| link.shared.failure.get().cloned()) {
            Some(failure) => Err(self.fail(failure, Effect::None)),
            None => Ok(()),
        }
    }

    /// After this it has a link.
    pub fn require(&mut self, meter: &Meter) -> Result<()> {
        self.notice_break()?;
        if self.link.is_some() {
            return Ok(());
        }
        if self.claims > 0 {
            return Err(LOCKSLOST
                .because("this process lost its locks with its connection to the database")
                .with_hint(GIVE_UP));
        }
        if self.role == Role::Snapshot && self.connections > 0 {
            return Err(DBCONNLOST.because("the snapshot was lost with its connection to the database"));
        }
        self.identity.epoch = random_number();
        let (address, role, identity, process) = (self.address.clone(), self.role, self.identity, self.process);
        let (link, opened) = Link::start(move || Connection::open(&address, role, identity, process.into()))?;
        self.identity.job = match opened.wait(meter)? {
            Some(Ok(job)) => job,
            Some(Err(failure)) => return Err(self.fail(failure, Effect::None)),
            None => return Err(self.fail(Failure::Ended, Effect::None)),
        };
        self.link = Some(link);
        self.connections += 1;
        Ok(())
    }

    /// `None` if there is no link.
    pub fn send<T: Send + 'static>(
        &self,
        request: impl FnOnce(&mut Connection) -> Reply<T> + Send + 'static,
    ) -> Option<Pending<T>> {
        Some(self.link.as_ref()?.send(request))
    }

    pub fn wait<T>(&mut self, pending: Option<Pending<T>>, effect: Effect, meter: &Meter) -> Result<T> {
        if self.is_inherited() {
            return Err(code::DBFILERR.because("the database was opened before a fork, and only the parent may use it"));
        }
        match pending.map_or(Ok(None), |pending| pending.wait(meter)) {
            Ok(Some(Ok(answer))) => Ok(answer),
            Ok(Some(Err(failure))) => Err(self.fail(failure, effect)),
            Ok(None) => Err(self.notice_break().err().unwrap_or_else(|| self.fail(Failure::Ended, effect))),
            Err(limit) if effect == Effect::None => Err(limit),
            Err(limit) if effect == Effect::Commit => Err(self.abandon(adding(limit, IS_UNKNOWN))),
            Err(limit) => Err(self.abandon(limit)),
        }
    }

    pub fn ask<T: Send + 'static>(
        &mut self,
        effect: Effect,
        meter: &Meter,
        request: impl FnOnce(&mut Connection) -> Reply<T> + Send + 'static,
    ) -> Result<T> {
        self.require(meter)?;
        self.wait(self.send(request), effect, meter)
    }

    pub fn fail(&mut self, failure: Failure, effect: Effect) -> Fault {
        let name = self.address.name();
        self.abandon(match failure {
            Failure::Refused(fault) => fault,
            Failure::Broken(reason) if effect == Effect::Commit => COMMITUNKNOWN
                .because(format!("the connection to {name} broke during a commit, whose outcome is unknown: {reason}"))
                .with_hint("all of it is there or none: read to find out which"),
            Failure::Broken(reason) => DBCONNLOST.because(format!("the connection to {name} is lost: {reason}")),
            Failure::Ended => {
                DBCONNLOST.because(format!("the connection to {name} is lost: this process was taken for dead"))
            }
        })
    }

    /// Drops the connection, for the sake of `fault`.
    pub fn abandon(&mut self, fault: Fault) -> Fault {
        if let Some(link) = self.link.take() {
            link.shared.is_abandoned.store(true, Ordering::Relaxed);
        }
        if self.claims == 0 {
            return fault;
        }
        let fault = adding(fault, "its locks are lost too");
        if fault.hint.is_none() { fault.with_hint(GIVE_UP) } else { fault }
    }

    /// A failure here loses nothing: the server's side of the session then ends by itself.
    pub fn close(&mut self, meter: &Meter) {
        if self.is_sound() {
            let _ = self.wait(self.send(Connection::leave), Effect::None, meter);
        }
        self.link = None;
    }
}
