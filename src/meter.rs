//! The limits on time and steps, and the host's interrupt, in a form that any long loop can consult cheaply.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::fault::{Code, Fault, Result, code};
use crate::system::clock::Instant;

pub static TIMELIMIT: Code = Code::own("TIMELIMIT", "TIME LIMIT");
pub static STEPLIMIT: Code = Code::own("STEPLIMIT", "STEP LIMIT");
pub static MEMORYLIMIT: Code = Code::own("MEMORYLIMIT", "MEMORY LIMIT");
pub static INTERRUPTED: Code = Code::own("INTERRUPTED", "INTERRUPT");
/// A wait has been broken off for an event. No script sees this.
pub static SUMMONED: Code = Code::own("SUMMONED", "INTERRUPT");

/// Whether `fault` is the host stopping the script, which no trap may catch.
pub fn is_final(fault: &Fault) -> bool {
    [&TIMELIMIT, &STEPLIMIT, &MEMORYLIMIT, &INTERRUPTED].iter().any(|code| fault.is(code))
}

/// The same, or a limit that a trap may catch.
pub fn is_limit(fault: &Fault) -> bool {
    is_final(fault) || fault.is(&code::MAXSTRLEN) || fault.is(&code::STACKCRIT)
}

/// What Ctrl-C at the principal device does.
#[derive(Clone, Copy, Default, Eq, PartialEq)]
pub enum CtrlC {
    #[default]
    Stops,
    Trapped,
    Ignored,
}

/// A control character that CTRAP names has been typed.
pub fn trapped(character: u32) -> Fault {
    let key = char::from(b'@' + character as u8);
    code::CTRAP.because(format!("Ctrl-{key} was typed, and CTRAP has $C({character})"))
}

/// Steps between two looks at the clock and the interrupt flag.
const INTERVAL: i64 = 2048;

/// The longest that a blocked operation may wait before it calls [`Meter::check`] again.
pub const WAIT_SLICE: Duration = Duration::from_millis(10);

/// How long tidying up may wait, after a run that has used all its time.
const GRACE: Duration = Duration::from_millis(100);

/// A step is a pass of a loop, a call, or about as much work in a builtin: 64 bytes scanned, one node visited.
#[derive(Default)]
pub struct Meter {
    /// Steps until the evaluator's next housekeeping.
    fuel: Cell<i64>,
    /// The fuel level at which a builtin next checks the limits. It sinks below zero while one runs long.
    floor: Cell<i64>,
    /// The fuel level at the last refill.
    granted: Cell<i64>,
    steps_left: Cell<Option<i64>>,
    deadline: Cell<Option<Instant>>,
    /// Outside a run, the longest that any one wait may take.
    patience: Cell<Option<Duration>>,
    has_timed_out: Cell<bool>,
    interrupt: Arc<AtomicBool>,
    /// Set from outside to have `$ZINTERRUPT` run.
    signal: OnceCell<Arc<AtomicBool>>,
    /// Set from outside to have the debugger look in.
    pub attention: Option<Arc<AtomicBool>>,
    /// When `$ZTIMEOUT` expires.
    alarm: Cell<Option<Instant>>,
    /// Whether the command that is running can be broken off for one of those events.
    is_summonable: Cell<bool>,
    /// Set from outside when Ctrl-C is typed.
    pub ctrl_c_flag: Option<&'static AtomicBool>,
    ctrl_c: Cell<CtrlC>,
    /// The host's own test of whether to stop.
    pub watch: Option<Box<dyn Fn() -> bool + Send>>,
}

impl Meter {
    /// Starts the count for one run.
    #[inline]
    pub fn start(&self, steps: Option<u64>, time: Option<Duration>) {
        self.steps_left.set(steps.map(|steps| i64::try_from(steps).unwrap_or(i64::MAX)));
        self.deadline.set(time.and_then(|time| Instant::now().checked_add(time)));
        self.patience.set(None);
        self.has_timed_out.set(false);
        self.grant(INTERVAL);
    }

    /// Starts work of the host's own, in which only the waits have a limit.
    #[inline]
    pub fn start_errand(&self, patience: Option<Duration>) {
        self.start(None, None);
        self.patience.set(patience);
    }

    /// The same for tidying up after a run, which must not take as long again if that has timed out.
    pub fn wind_up(&self, patience: Option<Duration>) {
        let has_timed_out = self.has_timed_out.get();
        self.start_errand(if has_timed_out { Some(GRACE) } else { patience });
        self.has_timed_out.set(has_timed_out);
    }

    pub fn interrupt_flag(&self) -> &Arc<AtomicBool> {
        &self.interrupt
    }

    pub fn hears_ctrl_c(&self) -> bool {
        self.ctrl_c_flag.is_some()
    }

    pub fn ctrl_c(&self) -> CtrlC {
        self.ctrl_c.get()
    }

    /// One that was typed while it was ignored is forgotten. Tells whether there was any.
    pub fn set_ctrl_c(&self, answer: CtrlC) -> bool {
        self.ctrl_c.replace(answer) == CtrlC::Ignored && self.take_ctrl_c()
    }

    fn take_ctrl_c(&self) -> bool {
        self.ctrl_c_flag.is_some_and(|flag| flag.swap(false, Ordering::Relaxed))
    }

    /// Whether anything could stop a run.
    pub fn is_watched(&self) -> bool {
        self.deadline.get().is_some()
            || self.patience.get().is_some()
            || self.alarm.get().is_some()
            || self.steps_left.get().is_some()
            || self.watch.is_some()
            || Arc::strong_count(&self.interrupt) > 1
    }

    /// Counts work done, and fails if a limit has been passed.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        let fuel = self.fuel.get() - steps as i64;
        self.fuel.set(fuel);
        if fuel < self.floor.get() {
            self.floor.set(fuel - INTERVAL);
            return self.check();
        }
        Ok(())
    }

    /// Counts work that is done already. The next step looks at the limits.
    #[inline(always)]
    pub fn charge(&self, steps: usize) {
        self.fuel.set(self.fuel.get() - steps as i64);
    }

    /// Fails if the host has interrupted. A short run would otherwise end before it looked.
    #[inline(always)]
    pub fn check_interrupt(&self) -> Result<()> {
        if self.interrupt.load(Ordering::Relaxed) { self.check() } else { Ok(()) }
    }

    /// An interrupt stops one run.
    pub fn clear_interrupt(&self) {
        self.interrupt.store(false, Ordering::Relaxed);
        self.take_ctrl_c();
    }

    /// Counts the work of going over `length` bytes.
    #[inline]
    pub fn spend_bytes(&self, length: usize) -> Result<()> {
        self.spend(length / 64)
    }

    /// Counts one step of the evaluator, and tells whether it is time for [`Meter::refill`] and housekeeping.
    #[inline(always)]
    pub fn tick(&self) -> bool {
        let fuel = self.fuel.get() - 1;
        self.fuel.set(fuel);
        fuel < 0
    }

    /// The same question, without a step.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.fuel.get() < 0
    }

    /// Checks the limits and grants the steps until the next housekeeping.
    pub fn refill(&self) -> Result<()> {
        self.check()?;
        self.steps_left.set(self.steps_left.get().map(|left| left - self.spent()));
        self.grant(INTERVAL);
        Ok(())
    }

    /// Fails if the host has interrupted, or the time or the steps have run out.
    #[inline(never)]
    pub fn check(&self) -> Result<()> {
        match self.ctrl_c.get() {
            CtrlC::Stops if self.take_ctrl_c() => self.interrupt.store(true, Ordering::Relaxed),
            CtrlC::Trapped if self.take_ctrl_c() => return Err(trapped(3)),
            _ => {}
        }
        if self.interrupt.load(Ordering::Relaxed) || self.watch.as_ref().is_some_and(|watch| watch()) {
            return Err(INTERRUPTED.because("the script was interrupted"));
        }
        if self.steps_left.get().is_some_and(|left| self.spent() > left) {
            return Err(STEPLIMIT.because("the script ran past its limit of steps"));
        }
        if self.deadline.get().is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(self.time_out("the script ran past its time limit"));
        }
        Ok(())
    }

    /// The same, during a wait for another process that began at `since`.
    pub fn check_wait(&self, since: Instant) -> Result<()> {
        if self.patience.get().is_some_and(|patience| since.elapsed() >= patience) {
            return Err(self.time_out("a wait for another process ran past the time limit"));
        }
        self.check()
    }

    /// The same where the wait could be begun again with nothing lost, so that an event may break it off.
    pub fn check_idle(&self, since: Instant) -> Result<()> {
        self.check_wait(since)?;
        if self.is_summonable.get() && self.has_event() {
            return Err(SUMMONED.because("the wait was interrupted"));
        }
        Ok(())
    }

    #[inline]
    pub fn set_summonable(&self, is_summonable: bool) {
        self.is_summonable.set(is_summonable);
    }

    pub fn signal_flag(&self) -> &Arc<AtomicBool> {
        self.signal.get_or_init(Arc::default)
    }

    pub fn set_alarm(&self, after: Option<Duration>) {
        self.alarm.set(after.and_then(|after| Instant::now().checked_add(after)));
        self.hurry();
    }

    pub fn time_to_alarm(&self) -> Option<Duration> {
        Some(self.alarm.get()?.saturating_duration_since(Instant::now()))
    }

    /// Whether the signal has come, the debugger is wanted, or the alarm is due.
    pub fn has_event(&self) -> bool {
        self.signal.get().into_iter().chain(&self.attention).any(|flag| flag.load(Ordering::Relaxed))
            || self.time_to_alarm() == Some(Duration::ZERO)
    }

    pub fn take_signal(&self) -> bool {
        self.signal.get().is_some_and(|signal| signal.swap(false, Ordering::Relaxed))
    }

    pub fn take_alarm(&self) -> bool {
        self.time_to_alarm() == Some(Duration::ZERO) && self.alarm.take().is_some()
    }

    /// Brings the next housekeeping forward to the next step.
    pub fn hurry(&self) {
        let unused = self.fuel.get().max(0);
        self.granted.set(self.granted.get() - unused);
        self.fuel.set(self.fuel.get() - unused);
    }

    fn time_out(&self, message: &'static str) -> Fault {
        self.has_timed_out.set(true);
        TIMELIMIT.because(message).with_hint("--timeout sets the limit")
    }

    fn spent(&self) -> i64 {
        self.granted.get() - self.fuel.get()
    }

    fn grant(&self, steps: i64) {
        let steps = self.steps_left.get().map_or(steps, |left| steps.min(left));
        self.fuel.set(steps);
        self.granted.set(steps);
        self.floor.set(0);
    }
}
