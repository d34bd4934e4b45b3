//! LOCK, for the host.

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use super::{Context, Result, Variable};
use crate::store::Claim;

/// A name that [`Variable::lock`] has locked, until this is dropped. Meanwhile it stands for the engine.
#[must_use = "the name is unlocked when this is dropped"]
pub struct Lock<'a> {
    context: Context<'a>,
    /// `None` once it is to outlast the guard.
    claim: Option<Claim>,
}

impl<'a> Variable<'a> {
    /// M's `LOCK +name`, which keeps every other engine from locking this node, its ancestors and its descendants.
    ///
    /// It gives `None` if `timeout` passes first. With no timeout it waits as long as the engine's own allows. No LOCK
    /// command of a script releases the host's lock.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// if let Some(mut m) = m.variable("^bed").at(7).lock(Some(std::time::Duration::from_secs(1)))? {
    ///     m.variable("^bed").at(7).set("Doe")?;
    /// }
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn lock(self, timeout: Option<Duration>) -> Result<Option<Lock<'a>>> {
        let claim = self.machine.host_claim(self.name, &self.subscripts)?;
        if !self.machine.host_lock(&claim, timeout)? {
            return Ok(None);
        }
        Ok(Some(Lock { context: Context { machine: self.machine }, claim: Some(claim) }))
    }

    /// Ends one lock of this name that was [kept](Lock::keep), if there is one.
    pub fn unlock(&mut self) -> Result<()> {
        let claim = self.machine.host_claim(self.name, &self.subscripts)?;
        Ok(self.machine.host_unlock(&claim)?)
    }
}

impl Lock<'_> {
    /// Gives the engine back, and keeps the name locked until [`Variable::unlock`] or the engine's end.
    pub fn keep(mut self) {
        self.claim = None;
    }
}

impl<'a> Deref for Lock<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        &self.context
    }
}

impl<'a> DerefMut for Lock<'a> {
    fn deref_mut(&mut self) -> &mut Context<'a> {
        &mut self.context
    }
}

impl Drop for Lock<'_> {
    fn drop(&mut self) {
        if let Some(claim) = &self.claim {
            // Whoever wants to hear of a failure keeps the lock, and calls `unlock`.
            let _ = self.context.machine.host_unlock(claim);
        }
    }
}
