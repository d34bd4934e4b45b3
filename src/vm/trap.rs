//! What happens on an error: `$ETRAP`, GT.M's `$ZTRAP`, a device's EXCEPTION, TRY, and ObjectScript's `$ZTRAP`.

use std::sync::Arc;

use super::call::Destination;
use super::frame::Frame;
use super::report::{Report, Trace, position};
use super::{Kind, Machine, Scoped};
use crate::builtins::objectscript;
use crate::compile::{ABSENT, Fragment};
use crate::fault::{Code, Fault, Result, code};
use crate::mode::Dialect;
use crate::syntax::Keyword;
use crate::value::Value;

/// The oldest codes are dropped from a longer `$ECODE`.
const LONGEST_ECODE: usize = 32_767;

static ZTRAP: Code = Code::own("ZTRAP", "ZTRAP");
static USERERROR: Code = Code::own("ZMESSAGE", "SYSTEM");

/// `$ETRAP` or GT.M's `$ZTRAP`: setting one empties the other.
#[derive(Clone, Default)]
pub struct Setting {
    pub text: Value,
    pub is_ztrap: bool,
    pub dialect: Dialect,
    /// The level that set it.
    pub level: i32,
}

/// ObjectScript's `$ZTRAP` at one level.
pub struct Handler {
    pub frame: usize,
    pub entry: Value,
    /// An error in the handler goes to the next one.
    pub is_running: bool,
}

#[derive(Default)]
pub struct Traps {
    pub setting: Setting,
    pub handlers: Vec<Handler>,
    pub ecode: Vec<u8>,
    /// While `$ECODE` has an error: each level as it was then, and the codes raised there.
    pub levels: Vec<(Trace, Vec<u8>)>,
    pub last: Option<Arc<Report>>,
    pub is_dispatching: bool,
}

impl Traps {
    pub fn has_error(&self) -> bool {
        !self.ecode.is_empty()
    }

    pub fn is_set(&self) -> bool {
        !self.setting.text.text().is_empty() || !self.handlers.is_empty()
    }

    pub fn text(&self, is_ztrap: bool) -> Value {
        if self.setting.is_ztrap == is_ztrap { self.setting.text.to_text() } else { Value::EMPTY }
    }
}

/// The last error again, one level down.
pub(super) fn repeated() -> Fault {
    code::REPEATERROR.because("the error has not been cleared")
}

fn codes_of(fault: &Fault, dialect: Dialect) -> String {
    match (fault.code.standard, dialect) {
        ("", Dialect::Gtm) => format!("Z{},", fault.code.number),
        (standard, Dialect::Gtm) => format!("{standard},Z{},", fault.code.number),
        ("", Dialect::ObjectScript) => format!("Z{},", fault.name().replace(' ', "")),
        (standard, Dialect::ObjectScript) => format!("{standard},"),
    }
}

fn append_codes(list: &mut Vec<u8>, codes: &[u8]) {
    if list.is_empty() || list.len() > LONGEST_ECODE {
        *list = b",".to_vec();
    }
    list.extend_from_slice(codes);
}

impl Machine {
    /// Sets things up to go on in a handler, and tells whether there is one.
    pub(super) fn catch(&mut self, mut fault: Fault) -> bool {
        loop {
            let exception = self.devices.take_exception();
            if !fault.is(&code::REPEATERROR) || self.traps.last.is_none() {
                let is_overflow = fault.is(&code::STACKCRIT);
                self.record(fault);
                if exception.is_none() {
                    self.leave_failed_trap(is_overflow);
                }
            }
            self.traps.is_dispatching = true;
            let dispatched = self.dispatch(exception);
            self.traps.is_dispatching = false;
            match dispatched {
                Ok(is_caught) => return is_caught,
                Err(second) => fault = second,
            }
            self.unwind(self.level_index());
        }
    }

    pub(super) fn note_report(&mut self, fault: Fault) -> Arc<Report> {
        self.traps.last.insert(Arc::new(Report { fault, traces: self.traces() })).clone()
    }

    fn record(&mut self, fault: Fault) {
        let Report { fault, traces } = &*self.note_report(fault);
        let (place, dialect) =
            (position(traces), traces.last().map_or(self.dialect(), |trace| trace.code.source.dialect));
        let facility = if fault.code.mnemonic.starts_with("ENO") { "SYSTEM" } else { "GTM" };
        self.state.status =
            format!("{},{place},%{facility}-E-{}, {}", fault.code.number, fault.code.mnemonic, fault.message).into();
        if fault.thrown.is_none() || !fault.is(&objectscript::THROW) {
            self.state.error_text = objectscript::error_text(fault, &place).into();
        }
        let codes = match fault.is(&code::SETECODE) {
            true => self.traps.ecode.get(1..).unwrap_or_default().to_vec(),
            false => codes_of(fault, dialect).into_bytes(),
        };
        if !fault.is(&code::SETECODE) {
            append_codes(&mut self.traps.ecode, &codes);
        }
        let known = self.traps.levels.last().map_or(-1, |(trace, _)| trace.level);
        self.traps.levels.extend(
            traces
                .iter()
                .filter(|trace| trace.kind.is_level() && trace.level > known)
                .map(|trace| (trace.clone(), Vec::new())),
        );
        let level = traces.last().map_or(0, |trace| trace.level);
        self.traps
            .levels
            .iter_mut()
            .filter(|(trace, _)| trace.level == level)
            .for_each(|(_, list)| append_codes(list, &codes));
    }

    /// An error while another is being handled ends the level that was handling it.
    fn leave_failed_trap(&mut self, is_overflow: bool) {
        let own =
            self.frames.iter().rposition(|frame| frame.kind != Kind::Indirect).map(|index| self.frames[index].kind);
        let handling = match own {
            Some(kind @ (Kind::Etrap | Kind::Ztrap)) => {
                let second = if kind == Kind::Etrap { &code::ERRWETRAP } else { &code::ERRWZTRAP };
                append_codes(&mut self.traps.ecode, format!("Z{},", second.number).as_bytes());
                if !is_overflow {
                    let cause = self.state.status.to_string();
                    let (place, cause) =
                        cause.split_once(',').and_then(|rest| rest.1.split_once(",%")).unwrap_or_default();
                    let (number, name) = (second.number, second.mnemonic);
                    self.state.status =
                        format!("{number},{place},%GTM-E-{name}, the trap's own code failed,%{cause}").into();
                }
                // `$ETRAP` is tried again a level down, and a `$ZTRAP` that fails is given up.
                let setting = Some(&self.traps.setting).filter(|setting| kind == Kind::Ztrap && setting.is_ztrap);
                let origin =
                    setting.and_then(|setting| self.frames.iter().position(|frame| frame.level >= setting.level));
                origin.or(Some(self.level_index()))
            }
            _ => self.frames.iter().rposition(|frame| frame.is_in_error),
        };
        if let Some(index) = handling.filter(|&index| self.find_try().is_none_or(|(inner, _)| inner < index)) {
            // A lock that cannot be given up stays held, and the error in hand matters more.
            let _ = self.roll_back(0);
            self.unwind(index);
        }
    }

    /// The innermost frame that is in a TRY, and the index of that handler.
    fn find_try(&self) -> Option<(usize, usize)> {
        self.frames.iter().enumerate().rev().find_map(|(index, frame)| {
            let handlers = &self.codes.get(frame.code).handlers;
            Some((index, handlers.iter().position(|handler| handler.body.contains(&frame.next.wrapping_sub(1)))?))
        })
    }

    fn dispatch(&mut self, exception: Option<Value>) -> Result<bool> {
        if let Some(code) = exception {
            self.unwind(self.level_index() + 1);
            return self.run_fragment(Kind::Ztrap, &code.text(), Fragment::Commands, 0, ABSENT).map(|()| true);
        }
        let tried = self.find_try();
        let armed = self.traps.handlers.iter().rposition(|handler| !handler.is_running && !handler.entry.is_empty());
        let armed = armed.filter(|&index| tried.is_none_or(|(frame, _)| frame < self.traps.handlers[index].frame));
        let catcher = armed.map(|index| self.traps.handlers[index].frame).or(tried.map(|(frame, _)| frame));
        while let Some(level) = self.frames.last().map(|frame| frame.level).filter(|&level| level >= 0) {
            let Setting { text, is_ztrap, dialect, level: set_at } = self.traps.setting.clone();
            if catcher.is_some_and(|frame| {
                text.text().is_empty() || set_at <= self.frames[frame].level || level <= self.frames[frame].level
            }) {
                return match (armed, tried) {
                    (Some(index), _) => self.enter_handler(index),
                    (_, tried) => {
                        tried.into_iter().for_each(|(frame, handler)| self.enter_catch(frame, handler));
                        Ok(())
                    }
                }
                .map(|()| true);
            }
            let index = self.level_index();
            if self.frames[index..].iter().any(|frame| frame.kind == Kind::Prompt) {
                return self.prompt_again().map(|()| true);
            }
            if !text.text().is_empty() {
                self.unwind(index + 1);
                self.top_mut().is_in_error = !is_ztrap;
                let code = self.fragment(&text.text(), Fragment::Commands, dialect);
                self.push_frame(if is_ztrap { Kind::Ztrap } else { Kind::Etrap }, code, 0, 0, ABSENT)?;
                return self.call_error_hook().map(|()| true);
            }
            self.unwind(index);
        }
        Ok(false)
    }

    /// `$ZYERROR`, which runs before the trap does.
    fn call_error_hook(&mut self) -> Result<()> {
        let entry = self.memo("ZYERROR");
        if entry.is_empty()
            || self.frames.iter().filter(|frame| matches!(frame.kind, Kind::Etrap | Kind::Ztrap)).count() > 1
        {
            return Ok(());
        }
        self.run_fragment(Kind::Indirect, &entry.text(), Fragment::Arguments(Keyword::Do), 0, ABSENT)
    }

    fn enter_catch(&mut self, frame: usize, handler: usize) {
        self.unwind(frame + 1);
        let code = self.codes.get(self.top().code).clone();
        let exception = self
            .traps
            .last
            .as_ref()
            .map(|report| objectscript::exception(&report.fault, &position(&report.traces), &self.context));
        self.store(code.handlers[handler].exception, exception.unwrap_or(Value::EMPTY));
        self.top_mut().next = code.handlers[handler].target;
        self.traps.levels.clear();
    }

    fn enter_handler(&mut self, index: usize) -> Result<()> {
        let handler = &mut self.traps.handlers[index];
        handler.is_running = true;
        let (frame, entry) = (handler.frame, handler.entry.clone());
        let (entry, Frame { routine, next, .. }) = (entry.text(), self.frames[frame]);
        let name = entry.strip_prefix(b"*").unwrap_or(&entry);
        if name.len() == entry.len() {
            self.unwind(frame + 1);
        }
        self.state.thrown =
            self.traps.last.as_ref().and_then(|report| objectscript::thrown(&report.fault)).unwrap_or(Value::EMPTY);
        self.top_mut().routine = routine;
        let code = self.codes.get(routine);
        let owner = code.procedure_at(next.saturating_sub(1));
        match code.labels.iter().find(|label| label.owner == owner && code.label_name(label) == name) {
            Some(label) => {
                self.go_to(Destination { code: routine, target: label.target, label: None });
                Ok(())
            }
            None => self.run_fragment(Kind::Indirect, name, Fragment::Arguments(Keyword::Goto), 0, ABSENT),
        }
    }

    pub(super) fn set_ecode(&mut self, value: &[u8]) -> Result<()> {
        let is_code = |code: &[u8]| matches!(code, [b'M' | b'U' | b'Z', ..]);
        match value {
            [] => {
                self.traps.ecode.clear();
                self.traps.levels.clear();
                self.frames.iter_mut().for_each(|frame| frame.is_in_error = false);
                Ok(())
            }
            [b',', list @ .., b','] if self.is_objectscript() || list.split(|&byte| byte == b',').all(is_code) => {
                self.traps.ecode = value.to_vec();
                Err(code::SETECODE.because(format!("$ECODE was set to {}", bstr::BStr::new(value))))
            }
            _ => Err(code::INVECODEVAL
                .because("$ECODE takes codes that start with M, U or Z, with a comma before and after each")),
        }
    }

    pub(super) fn set_trap(&mut self, text: Value, is_ztrap: bool) {
        let (frame, level) = (self.level_index(), self.top().level);
        if is_ztrap && self.is_objectscript() {
            if self.traps.handlers.pop_if(|handler| handler.frame == frame).is_none() {
                self.scope(Scoped::Handler);
            }
            return self.traps.handlers.push(Handler { frame, entry: text, is_running: false });
        }
        // The trap that is displaced comes back when this level ends.
        if self.traps.setting.is_ztrap != is_ztrap && !self.traps.setting.text.text().is_empty() && !text.is_empty() {
            self.scope(Scoped::Trap(self.traps.setting.clone()));
        }
        self.traps.setting = Setting { text, is_ztrap, dialect: self.dialect(), level };
    }

    pub(super) fn hide_trap(&mut self, is_ztrap: bool) {
        self.scope(Scoped::Trap(self.traps.setting.clone()));
        if is_ztrap || self.traps.setting.is_ztrap {
            self.traps.setting = Setting { is_ztrap, ..Setting::default() };
        }
    }

    /// ObjectScript's ZTRAP command.
    pub(super) fn ztrap(&mut self, name: &Value, passes: bool) -> Fault {
        match self.traps.last {
            Some(_) if passes => {
                let frame = self.level_index();
                self.traps
                    .handlers
                    .iter_mut()
                    .filter(|handler| handler.frame == frame)
                    .for_each(|handler| handler.is_running = true);
                repeated()
            }
            _ => {
                let mut fault = ZTRAP.because("the program raised this error with ZTRAP");
                fault.name = Some(format!("Z{}", name.to_string().chars().take(4).collect::<String>()));
                fault
            }
        }
    }
}

/// ZMESSAGE.
pub(super) fn message(number: i64, texts: &[String]) -> Fault {
    match code::numbered(number).filter(|code| **code != code::REPEATERROR) {
        Some(code) if texts.is_empty() => code.because("the program raised this error with ZMESSAGE"),
        Some(code) => code.because(texts.join(", ")),
        None if (1..200).contains(&number) => {
            crate::device::system_fault(&std::io::Error::from_raw_os_error(number as i32), "ZMESSAGE")
        }
        None => USERERROR.because(format!("the program raised the unknown error {number}")),
    }
}
