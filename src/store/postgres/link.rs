//! The thread that has a connection.
//!
//! It keeps the locks alive while the engine is busy or blocked, lets the engine give up on a wait, and keeps the
//! driver's runtime away from any that the host has.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::connection::{Connection, Open};
use super::faults::{Failure, Reply};
use crate::fault::{Result, code};
use crate::meter::Meter;
use crate::system::clock::Instant;
use crate::system::threads;

/// Between two signs of life, with locks and without. The server waits ten seconds for one.
const PULSE: Duration = Duration::from_secs(1);
const SLOW_PULSE: Duration = Duration::from_secs(5);
/// A turn ends by itself when its engine has been blocked for this long.
const LONGEST_IDLE_TURN: Duration = Duration::from_millis(500);
/// A limit or an interrupt lets a request go on for this long, since to give up on one may cost the connection.
const GRACE: Duration = Duration::from_millis(200);

type Job = Box<dyn FnOnce(&mut Connection) -> Reply<()> + Send>;

#[derive(Default)]
pub struct Shared {
    /// Once it is set, the thread has ended or is about to.
    pub failure: OnceLock<Failure>,
    pub has_locks: AtomicBool,
    /// Set by the engine as it works, and cleared by the thread.
    pub is_busy: AtomicBool,
    /// Whether the engine has given up, so that what is still to do must not be done.
    pub is_abandoned: AtomicBool,
}

/// When it is dropped, the thread leaves the server.
pub struct Link {
    jobs: Sender<Job>,
    pub shared: Arc<Shared>,
}

pub struct Pending<T>(Receiver<Reply<T>>);

impl<T> Pending<T> {
    /// The outer error is the meter's. `None` if the thread has ended without starting on it.
    pub fn wait(&self, meter: &Meter) -> Result<Option<Reply<T>>> {
        let since = Instant::now();
        loop {
            match self.0.recv_timeout(GRACE) {
                Ok(reply) => return Ok(Some(reply)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => meter.check_wait(since)?,
            }
        }
    }
}

fn serve(connection: &mut Connection, jobs: &Receiver<Job>, shared: &Shared) -> Reply<()> {
    let mut renewed = Instant::now();
    loop {
        let patience = if connection.open == Open::Turn { LONGEST_IDLE_TURN } else { PULSE };
        match jobs.recv_timeout(patience) {
            _ if shared.is_abandoned.load(Ordering::Relaxed) => return connection.leave(),
            Ok(job) => job(connection)?,
            Err(RecvTimeoutError::Disconnected) => return connection.leave(),
            Err(RecvTimeoutError::Timeout) => {
                if connection.open == Open::Turn && !shared.is_busy.swap(false, Ordering::Relaxed) {
                    connection.end()?;
                }
            }
        }
        let is_urgent = shared.has_locks.load(Ordering::Relaxed) || connection.open != Open::None;
        if renewed.elapsed() >= if is_urgent { PULSE } else { SLOW_PULSE } {
            renewed = Instant::now();
            connection.renew()?;
        }
    }
}

impl Link {
    /// Gives the `$JOB` too, once it is connected.
    pub fn start(open: impl FnOnce() -> Reply<Connection> + Send + 'static) -> Result<(Link, Pending<i64>)> {
        let ((sender, jobs), (answer, opened)) = (mpsc::channel(), mpsc::channel());
        let link = Link { jobs: sender, shared: Arc::default() };
        let shared = link.shared.clone();
        let work = move || match open() {
            Ok(mut connection) => {
                let _ = answer.send(Ok(connection.identity.job));
                if let Err(failure) = serve(&mut connection, &jobs, &shared) {
                    shared.failure.get_or_init(|| failure);
                }
            }
            Err(failure) => drop(answer.send(Err(failure))),
        };
        threads::leave_running("mlite-postgres", work)
            .map_err(|error| code::DBFILERR.because(format!("cannot start a thread for the database: {error}")))?;
        Ok((link, Pending(opened)))
    }

    /// Requests are carried out in their order. One that fails ends the connection.
    pub fn send<T: Send + 'static>(
        &self,
        request: impl FnOnce(&mut Connection) -> Reply<T> + Send + 'static,
    ) -> Pending<T> {
        let (answer, pending) = mpsc::channel();
        let _ = self.jobs.send(Box::new(move |connection| {
            let reply = request(connection);
            let outcome = reply.as_ref().map(drop).map_err(Failure::clone);
            let _ = answer.send(reply);
            outcome
        }));
        Pending(pending)
    }
}
