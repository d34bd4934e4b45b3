//! Work that is done in a transaction, in a snapshot, or under limits of its own.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Duration;

use super::{Context, Result};
use crate::fault::code;
use crate::vm::{self, Attempt};

/// Limits for [`Context::with_limits`]. Each is as in [`crate::Builder`], and what is not given stays the engine's.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Limits {
    time: Option<Duration>,
    steps: Option<u64>,
    memory: Option<usize>,
    depth: Option<usize>,
}

impl Limits {
    /// The engine's own.
    pub fn new() -> Limits {
        Limits::default()
    }

    /// The longest that a run may take.
    pub fn timeout(self, timeout: Duration) -> Limits {
        Limits { time: Some(timeout), ..self }
    }

    /// The most steps of a run.
    pub fn max_steps(self, steps: u64) -> Limits {
        Limits { steps: Some(steps), ..self }
    }

    /// The most bytes that the engine's data may take, with what it had before.
    pub fn max_memory(self, bytes: usize) -> Limits {
        Limits { memory: Some(bytes), ..self }
    }

    /// The most levels of DO, XECUTE and `$$`.
    pub fn max_depth(self, levels: usize) -> Limits {
        Limits { depth: Some(levels.min(vm::Limits::DEEPEST)), ..self }
    }

    fn over(self, others: vm::Limits) -> vm::Limits {
        vm::Limits {
            time: self.time.or(others.time),
            steps: self.steps.or(others.steps),
            memory: self.memory.or(others.memory),
            depth: self.depth.unwrap_or(others.depth),
        }
    }
}

impl Context<'_> {
    /// Holds back a panic, so that the caller can tidy up before that goes on.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Context<'_>) -> T) -> std::thread::Result<T> {
        catch_unwind(AssertUnwindSafe(|| work(&mut self.reborrow())))
    }

    /// Does `work` as if no other process ran meanwhile. Its writes to globals are committed, and are on disk, if it
    /// gives `Ok`. An error or a panic rolls them back.
    ///
    /// If another process changes what it has read, a read fails with [`crate::ErrorKind::Conflict`], and `work` is
    /// called again whatever it returns. The fourth try is the last, and other writers wait for it. Locals and objects
    /// are not restored between tries.
    ///
    /// Transactions nest: an inner one that fails undoes only its own writes. Scripts may run inside, and begin and end
    /// levels of their own, but cannot end the host's.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// m.set("^stock", 5)?;
    /// let issued = m.transaction(|m| {
    ///     if m.variable("^stock").increment(-8)?.to::<i64>()? < 0 {
    ///         return Err(mlite::Error::host("there is too little"));
    ///     }
    ///     m.exec("set ^issued($increment(^issued))=8")
    /// });
    /// assert!(issued.is_err());
    /// assert_eq!(m.eval("^stock")?, "5");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn transaction<T>(&mut self, mut work: impl FnMut(&mut Context<'_>) -> Result<T>) -> Result<T> {
        let savepoint = self.machine.begin_host_transaction()?;
        loop {
            let outcome = self.attempt(&mut work);
            let attempt = match &outcome {
                Ok(Ok(_)) => Attempt::Succeeded,
                Ok(Err(error)) if !error.is_final() => Attempt::Failed,
                _ => Attempt::Stopped,
            };
            let is_over = self.machine.end_host_transaction(savepoint, attempt);
            let result = outcome.unwrap_or_else(|panic| resume_unwind(panic));
            if is_over? {
                return result;
            }
        }
    }

    /// Does some reading, in which the host and its scripts all see one state of the globals. It holds no writer up, and
    /// is never tried again. A write to a global meanwhile raises `DBPRIVERR`.
    ///
    /// On a database it starts by reading the log, so for a few nodes a [transaction](Context::transaction) is quicker.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// m.exec("set ^account(1)=70,^account(2)=30")?;
    /// assert_eq!(m.snapshot(|m| m.eval("^account(1)+^account(2)"))?, "100");
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn snapshot<T>(&mut self, read: impl FnOnce(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.begin_snapshot()?;
        let outcome = self.attempt(read);
        let ended = self.end_snapshot();
        let value = outcome.unwrap_or_else(|panic| resume_unwind(panic))?;
        ended.map(|()| value)
    }

    /// For the bindings: reads of one variable that see one state, as [`Variable::read`](crate::Variable::read) does.
    /// `read` may be called several times.
    #[doc(hidden)]
    pub fn in_one_state<T>(&mut self, name: &str, read: impl Fn(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.machine.in_one_state(name.as_bytes(), |machine| read(&mut Context { machine }))
    }

    /// Begins a [snapshot](Context::snapshot) that lasts until [`Context::end_snapshot`]. One inside another, or inside
    /// a transaction, sees the same state as that.
    pub fn begin_snapshot(&mut self) -> Result<()> {
        Ok(self.machine.begin_snapshot()?)
    }

    /// Ends the snapshot that was begun last.
    pub fn end_snapshot(&mut self) -> Result<()> {
        Ok(self.machine.end_snapshot()?)
    }

    /// Gives each call that `work` makes these limits, in the place of the engine's. A host function cannot do this: it
    /// is held to its caller's.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// let error = m.with_limits(mlite::Limits::new().max_steps(1000), |m| m.exec("for  set x=1")).unwrap_err();
    /// assert_eq!(error.code(), "STEPLIMIT");
    /// ```
    pub fn with_limits<T>(&mut self, limits: Limits, work: impl FnOnce(&mut Context<'_>) -> Result<T>) -> Result<T> {
        if self.machine.host.is_called() {
            return Err(code::UNIMPLOP
                .because("a host function cannot change the limits of the run that called it")
                .into());
        }
        let usual = self.machine.limits;
        self.machine.set_limits(limits.over(usual));
        let outcome = self.attempt(work);
        self.machine.set_limits(usual);
        outcome.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Waits until all that has been written outside an open transaction would outlast a power cut.
    ///
    /// A single write does not wait. Other processes see it at once, it outlives this one, and it is on disk within a
    /// second.
    pub fn sync(&mut self) -> Result<()> {
        Ok(self.machine.sync()?)
    }
}
