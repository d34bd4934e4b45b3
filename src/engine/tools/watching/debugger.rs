//! When a program stops: breakpoints, steps, pauses and errors.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use super::lines::{file_line, file_of};
use super::stop::Stop;
use crate::compile::Code;
use crate::engine::{Engine, Error};
use crate::fault::Result;
use crate::syntax::Source;
use crate::vm::{Machine, Moment, Observer};

#[derive(Clone)]
pub struct Breakpoint {
    pub id: u64,
    /// From 1.
    pub line: usize,
    pub condition: Option<String>,
}

#[derive(Clone, Copy, Default)]
pub enum ErrorStops {
    None,
    /// Those for which no level has a trap or a TRY.
    #[default]
    Uncaught,
    All,
}

pub enum Reason {
    Entry,
    Step,
    Pause,
    /// The program's own BREAK.
    Break,
    Breakpoint(u64),
    /// The breakpoint's condition has failed.
    Condition(u64, Error),
    Error(Error),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Resume {
    Continue,
    Into,
    Over,
    Out,
}

#[derive(Clone, Default)]
struct Wishes {
    /// By canonical path.
    breakpoints: BTreeMap<PathBuf, Vec<Breakpoint>>,
    errors: ErrorStops,
    is_pausing: bool,
}

/// It can be used from any thread, while the program runs.
#[derive(Clone, Default)]
pub struct Debugger {
    wishes: Arc<Mutex<Wishes>>,
    has_news: Arc<AtomicBool>,
}

type Handler = Box<dyn FnMut(&mut Stop, Reason) -> Resume + Send>;

impl Debugger {
    fn wishes(&self) -> MutexGuard<'_, Wishes> {
        self.wishes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change(&self, change: impl FnOnce(&mut Wishes)) {
        change(&mut self.wishes());
        self.has_news.store(true, Ordering::Release);
    }

    /// Replaces those of a file, whose path is canonical.
    pub fn set_breakpoints(&self, file: PathBuf, breakpoints: Vec<Breakpoint>) {
        self.change(|wishes| drop(wishes.breakpoints.insert(file, breakpoints)));
    }

    pub fn set_error_stops(&self, errors: ErrorStops) {
        self.change(|wishes| wishes.errors = errors);
    }

    pub fn pause(&self) {
        self.change(|wishes| wishes.is_pausing = true);
    }

    /// `handler` is called at each stop, and the program goes on when it returns.
    pub fn attach(
        &self,
        engine: &mut Engine,
        stops_on_entry: bool,
        handler: impl FnMut(&mut Stop, Reason) -> Resume + Send + 'static,
    ) {
        self.change(|_| {});
        engine.machine.context.meter.attention = Some(self.has_news.clone());
        engine.machine.set_observer(Some(Box::new(Watcher {
            debugger: self.clone(),
            handler: Box::new(handler),
            wishes: Wishes::default(),
            files: HashMap::default(),
            goal: if stops_on_entry { Goal::Entry } else { Goal::None },
        })));
    }
}

/// What ends the run before any breakpoint does.
enum Goal {
    None,
    Entry,
    Pause,
    /// With the depth and the source that it began in.
    Step(Resume, usize, Arc<Source>),
}

struct Watcher {
    debugger: Debugger,
    handler: Handler,
    /// As they were at the last news.
    wishes: Wishes,
    /// By the address of the source, which is held so that it stays its own.
    files: HashMap<usize, (Arc<Source>, Vec<Breakpoint>)>,
    goal: Goal,
}

/// Steps pass through the built-in library, generated methods and indirection.
fn is_written_by_user(machine: &Machine, code: &Code) -> bool {
    code.source.path.is_some() || code.is_fragment && machine.is_in_users_fragment()
}

impl Watcher {
    fn take_news(&mut self) {
        if !self.debugger.has_news.load(Ordering::Relaxed) || !self.debugger.has_news.swap(false, Ordering::Acquire) {
            return;
        }
        let mut wishes = self.debugger.wishes();
        if std::mem::take(&mut wishes.is_pausing) {
            self.goal = Goal::Pause;
        }
        self.wishes = wishes.clone();
        self.files.clear();
    }

    fn breakpoints_in(&mut self, code: &Code) -> &[Breakpoint] {
        if code.source.path.is_none() {
            return &[];
        }
        let (_, breakpoints) = self.files.entry(Arc::as_ptr(&code.source).addr()).or_insert_with(|| {
            let breakpoints = file_of(&code.source).and_then(|file| self.wishes.breakpoints.get(&file));
            (code.source.clone(), breakpoints.cloned().unwrap_or_default())
        });
        breakpoints
    }

    fn hit(&mut self, machine: &mut Machine, code: &Code, line: usize) -> Option<Reason> {
        let line = file_line(&code.source, line);
        for Breakpoint { id, condition, .. } in self.breakpoints_in(code).iter().filter(|point| point.line == line) {
            let Some(condition) = condition else { return Some(Reason::Breakpoint(*id)) };
            match Stop::new(machine, true).holds(condition) {
                Ok(true) => return Some(Reason::Breakpoint(*id)),
                Ok(false) => {}
                Err(error) => return Some(Reason::Condition(*id, error)),
            }
        }
        None
    }

    fn arrival(&self, machine: &Machine, code: &Code, begins_line: bool, begins_pass: bool) -> Option<Reason> {
        let depth = machine.call_depth();
        let (has_arrived, reason) = match self.goal {
            Goal::None => return None,
            Goal::Entry => (begins_line && !code.is_fragment, Reason::Entry),
            // The library may be where the program is stuck.
            Goal::Pause => return (begins_line || begins_pass).then_some(Reason::Pause),
            Goal::Step(_, start, _) if depth < start => (true, Reason::Step),
            Goal::Step(Resume::Into, ..) => (begins_line, Reason::Step),
            Goal::Step(Resume::Over, start, _) => (begins_line && depth == start, Reason::Step),
            Goal::Step(..) => return None,
        };
        (has_arrived && is_written_by_user(machine, code)).then_some(reason)
    }

    fn reason(&mut self, machine: &mut Machine, moment: Moment) -> Option<Reason> {
        match moment {
            Moment::Instruction { code, line, begins_pass } => {
                let hit = line.and_then(|line| self.hit(machine, code, line));
                hit.or_else(|| self.arrival(machine, code, line.is_some(), begins_pass))
            }
            Moment::Wait => matches!(self.goal, Goal::Pause).then_some(Reason::Pause),
            Moment::Break => Some(Reason::Break),
            Moment::Error { report, has_handler } => match self.wishes.errors {
                ErrorStops::None => None,
                ErrorStops::Uncaught if has_handler => None,
                _ => Some(Reason::Error(Error::from_report(report))),
            },
        }
    }
}

impl Observer for Watcher {
    fn cares_about(&mut self, code: &Code, depth: usize) -> bool {
        self.take_news();
        let is_on_the_way = match &self.goal {
            Goal::None => false,
            Goal::Entry | Goal::Pause | Goal::Step(Resume::Into, ..) => true,
            // A deeper call of the same code could come back without leaving it.
            Goal::Step(_, start, source) => depth <= *start || Arc::ptr_eq(source, &code.source),
        };
        is_on_the_way || !self.breakpoints_in(code).is_empty()
    }

    fn notice(&mut self, machine: &mut Machine, moment: Moment) -> Result<()> {
        self.take_news();
        let Some(reason) = self.reason(machine, moment) else { return Ok(()) };
        machine.publish()?;
        let mut stop = Stop::new(machine, matches!(moment, Moment::Instruction { .. } | Moment::Wait));
        // An entry that does not exist fails before there is anything to show.
        let Some(source) = stop.source() else { return Ok(()) };
        let resume = (self.handler)(&mut stop, reason);
        self.goal =
            if resume == Resume::Continue { Goal::None } else { Goal::Step(resume, machine.call_depth(), source) };
        // The time of a stop is not the program's.
        machine.context.meter.start(machine.limits.steps, machine.limits.time);
        machine.context.meter.check_interrupt()
    }

    fn takes_breaks(&self) -> bool {
        true
    }
}
