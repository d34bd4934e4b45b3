//! The host's limits, and the housekeeping that a busy script pauses for.

use std::collections::HashSet;
use std::time::Duration;

use super::Machine;
use crate::builtins::objectscript;
use crate::fault::Result;
use crate::meter::MEMORYLIMIT;
use crate::value::{Value, allocated, note_allocation};

/// The bytes that may be allocated between two looks at the limits, however few steps that takes.
const ALLOCATION_INTERVAL: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub depth: usize,
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    pub memory: Option<usize>,
}

impl Limits {
    /// The most that `depth` may be.
    pub const DEEPEST: usize = i32::MAX as usize / 4;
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
        self.estimate = self.estimate.saturating_add(reading.wrapping_sub(self.reading));
        self.reading = reading;
    }
}

impl Machine {
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
        // A count that another limit allowed may be far too high by now.
        self.census.counted = 0;
    }

    /// For after work whose size depends on the data, which counts even in code that has no loop or call.
    #[inline(always)]
    pub(super) fn keep_house_if_due(&mut self) -> Result<()> {
        let is_due = self.context.meter.is_due() || allocated().wrapping_sub(self.census.reading) > ALLOCATION_INTERVAL;
        if is_due { self.keep_house() } else { Ok(()) }
    }

    /// For each pass of a loop of the evaluator's own.
    #[inline(always)]
    pub(super) fn take_step(&mut self) -> Result<()> {
        self.context.meter.charge(1);
        self.keep_house_if_due()
    }

    /// For work that counts as one step but may walk all the data. It looks at the clock each time.
    #[inline(always)]
    pub(super) fn take_long_step(&mut self) -> Result<()> {
        self.take_step()?;
        self.context.meter.check()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn keep_house(&mut self) -> Result<()> {
        self.context.meter.refill()?;
        // Only the loop over instructions can give way to an event, so the next step must look too.
        if self.has_new_event() {
            self.context.meter.hurry();
        }
        self.locals.review_parking();
        self.control.check_transaction_time()?;
        self.globals.tick(&self.context.meter)?;
        if self.devices.is_output_due() {
            self.globals.share_writes(&self.context.meter)?;
            self.with_devices(|devices, scope| devices.send_due_output(scope))?;
        }
        self.reserve_memory(0)
    }

    /// Fails if `bytes` more would pass the limit on memory.
    pub(super) fn reserve_memory(&mut self, bytes: usize) -> Result<()> {
        self.census.update();
        let Some(limit) = self.limits.memory else { return Ok(()) };
        // Near the limit, a sixteenth of it is the least that is worth another count.
        let threshold = limit.max(self.census.counted + limit / 16);
        if self.census.estimate + self.locals.stack_size() + bytes > threshold {
            self.census.counted = self.memory_used();
            self.census.estimate = self.census.counted;
            self.check_memory(bytes)?;
        }
        note_allocation(bytes);
        Ok(())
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
            let mut size = value.heap_size();
            if let Some(name) = value.as_name() {
                size += name.subscripts.iter().map(Value::heap_size).sum::<usize>();
            }
            if let Some(object) = value.as_object() {
                size += objectscript::heap_size(object, &mut seen);
            }
            size
        };
        self.locals.heap_size(&mut measure)
            + self.control.heap_size(&mut measure)
            + self.routines.heap_size()
            + self.objects.heap_size()
            + self.globals.heap_size()
            + self.devices.heap_size()
            + self.context.holders.heap_size(&mut seen)
    }
}
