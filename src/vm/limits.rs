//! The host's limits, and the housekeeping that a busy script pauses for.

use std::collections::HashSet;
use std::time::Duration;

use super::trap::Setting;
use super::{Machine, Scoped};
use crate::builtins::objectscript;
use crate::compile::Slot;
use crate::fault::Result;
use crate::meter::MEMORYLIMIT;
use crate::value::{Node, Value, allocated};

/// The bytes that may be allocated between two looks at the limits, however few steps that takes.
const ALLOCATION_INTERVAL: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub depth: usize,
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    pub memory: Option<usize>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { depth: 10_000, steps: None, time: None, memory: None }
    }
}

/// Counting live data takes a walk over it, so that is done only when what has been allocated since could pass the limit.
#[derive(Default)]
pub struct Census {
    /// At most what is in use.
    estimate: usize,
    counted: usize,
    /// The thread's running total when the estimate was made.
    reading: usize,
}

impl Census {
    /// A run may be on another thread than the last.
    pub fn resume(&mut self) {
        self.reading = allocated();
    }

    pub fn update(&mut self) {
        let reading = allocated();
        self.estimate =
            self.estimate.saturating_add(reading.wrapping_sub(std::mem::replace(&mut self.reading, reading)));
    }
}

impl Machine {
    /// For after work whose size depends on the data, which counts even in code that has no loop or call.
    #[inline(always)]
    pub(super) fn keep_house_if_due(&mut self) -> Result<()> {
        let is_due = self.context.meter.is_due() || allocated().wrapping_sub(self.census.reading) > ALLOCATION_INTERVAL;
        if is_due { self.keep_house() } else { Ok(()) }
    }

    /// For work that counts as one step but may walk all the data. It looks at the clock each time.
    #[inline(always)]
    pub(super) fn take_long_step(&mut self) -> Result<()> {
        self.context.meter.charge(1);
        self.context.meter.check()?;
        self.keep_house_if_due()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn keep_house(&mut self) -> Result<()> {
        self.context.meter.refill()?;
        self.globals.tick(&self.context.meter)?;
        self.with_devices(|devices, scope| devices.tick(scope))?;
        self.reserve_memory(0)
    }

    /// Fails if `bytes` more would pass the limit on memory.
    pub(super) fn reserve_memory(&mut self, bytes: usize) -> Result<()> {
        self.census.update();
        let Some(limit) = self.limits.memory else { return Ok(()) };
        // Near the limit, a sixteenth of it is the least that is worth another count.
        let stacks = self.saved.len() * size_of::<super::Saved>();
        if self.census.estimate + stacks + bytes > limit.max(self.census.counted + limit / 16) {
            self.census.counted = self.memory_used();
            self.census.estimate = self.census.counted;
            self.check_memory(bytes)?;
        }
        crate::value::note_allocation(bytes);
        Ok(())
    }

    /// A copy of the node at `path` of a local, unless that would pass the limit.
    pub(super) fn copy_of(&mut self, slot: Slot, path: &[Value]) -> Result<Node> {
        let original = self.node(slot).descendant(path).filter(|_| self.limits.memory.is_some());
        if let Some(size) = original.map(|node| node.heap_size(&mut |_| 0)) {
            self.reserve_memory(size)?;
        }
        Ok(self.node(slot).descendant(path).cloned().unwrap_or_default())
    }

    /// [`Machine::reserve_memory`] by the last count alone.
    pub(super) fn check_memory(&self, bytes: usize) -> Result<()> {
        match self.limits.memory {
            Some(limit) if self.census.counted + bytes > limit => Err(MEMORYLIMIT
                .because(format!("the script needs more than its limit of {limit} bytes of memory"))
                .with_hint("--max-memory sets the limit")),
            _ => Ok(()),
        }
    }

    pub(super) fn memory_used(&mut self) -> usize {
        let mut seen = HashSet::new();
        let mut measure = |value: &Value| {
            let subscripts =
                value.as_name().iter().flat_map(|name| &name.subscripts).map(Value::heap_size).sum::<usize>();
            value.heap_size()
                + subscripts
                + value.as_object().map_or(0, |object| objectscript::heap_size(object, &mut seen))
        };
        let nodes = self.slots.iter().chain(self.saved.iter().map(|saved| &saved.node));
        let variables: usize = nodes.map(|node| 2 * size_of::<Node>() + node.heap_size(&mut measure)).sum();
        let temporaries: usize = self.spilled.iter().map(|value| size_of::<Value>() + measure(value)).sum();
        let hidden: usize = self
            .scoped
            .iter()
            .map(|scoped| match scoped {
                Scoped::Except(spared) => size_of_val(&**spared),
                Scoped::Special(_, value) | Scoped::Trap(Setting { text: value, .. }) => measure(value),
                Scoped::Estack(_) | Scoped::Handler => 0,
            })
            .sum();
        let handlers: usize = self.traps.handlers.iter().map(|handler| measure(&handler.entry)).sum();
        let others = [
            self.globals.heap_size(),
            self.devices.heap_size(),
            self.transaction.heap_size(),
            self.codes.bytes,
            self.symbols.heap_size(),
            self.context.holders.heap_size(&mut seen),
        ];
        variables + temporaries + hidden + handlers + others.iter().sum::<usize>()
    }
}
