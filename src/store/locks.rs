//! M's LOCK.
#![allow(unused_variables)]

use std::collections::BTreeMap;
use std::time::Duration;

use super::Key;
use crate::fault::Result;
use crate::meter::Meter;

/// A name to lock. The key's name has its caret if it is a global's: `^a` and `a` are different locks.
#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Claim {
    pub name: Key,
    /// ObjectScript's `#"S"`.
    pub shared: bool,
}

/// The locks held at one moment, with their counts.
#[derive(Clone, Debug, Default)]
pub struct Held(BTreeMap<Claim, u32>);

/// One engine's locks. Call `Globals::synchronize` before anything that takes or releases one.
#[derive(Default)]
pub struct Locks {
    held: Held,
}

impl Locks {
    /// Adds one to the count of every claim, or of none if the time runs out.
    pub fn acquire(&mut self, claims: &[Claim], timeout: Option<Duration>, meter: &Meter) -> Result<bool> {
        claims.iter().for_each(|claim| *self.held.0.entry(claim.clone()).or_default() += 1);
        Ok(true)
    }

    /// Takes one from a claim's count, if it is held.
    pub fn release(&mut self, claim: &Claim) -> Result<()> {
        self.held.0.entry(claim.clone()).and_modify(|count| *count -= 1);
        self.held.0.retain(|_, count| *count > 0);
        Ok(())
    }

    pub fn release_all(&mut self) -> Result<()> {
        self.held.0.clear();
        Ok(())
    }

    /// How many times a claim is held.
    pub fn count(&self, claim: &Claim) -> u32 {
        self.held.0.get(claim).copied().unwrap_or(0)
    }

    /// What is held and how many times, in the order of `ZSHOW "L"`.
    pub fn list(&self) -> Vec<(&Claim, u32)> {
        self.held.0.iter().map(|(claim, &count)| (claim, count)).collect()
    }

    pub fn snapshot(&self) -> Held {
        self.held.clone()
    }

    /// Gives up whatever has been acquired since the snapshot.
    pub fn restore(&mut self, snapshot: &Held) -> Result<()> {
        self.held = snapshot.clone();
        Ok(())
    }
}
