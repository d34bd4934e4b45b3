//! The record of errors: `$ECODE`, `$ZSTATUS`, `$ZERROR` and `$STACK()`; and the commands that raise one.

use std::sync::Arc;

use smallvec::SmallVec;

use super::report::{Report, Trace};
use super::{Control, Kind};
use crate::builtins::objectscript;
use crate::compile::{ABSENT, Slot};
use crate::fault::{Code, Fault, Result, code};
use crate::mode::Dialect;
use crate::value::Value;
use crate::vm::Machine;

/// The oldest codes are dropped from a longer `$ECODE`.
const LONGEST_ECODE: usize = 32_767;

static USERERROR: Code = Code::own("ZMESSAGE", "SYSTEM");

#[derive(Clone)]
pub(super) struct Errors {
    ecode: Codes,
    /// While `$ECODE` has an error: each level as it was then.
    levels: Vec<Level>,
    pub last: Option<Arc<Report>>,
    /// `$ZSTATUS`.
    status: Wording,
    /// ObjectScript's `$ZERROR`.
    text: Wording,
    /// `$THROWOBJ`.
    thrown: Value,
}

/// Most programs that trap an error never read its text, so that is written only when asked for.
#[derive(Clone, Default)]
struct Wording {
    text: Value,
    unwritten: Option<Arc<Report>>,
}

impl Wording {
    fn written(&mut self, write: impl FnOnce(&Fault, &str) -> String) -> &mut Value {
        if let Some(report) = self.unwritten.take() {
            self.text = write(&report.fault, &report.position()).into();
        } else if !self.text.is_defined() {
            self.text = Value::EMPTY;
        }
        &mut self.text
    }
}

#[derive(Clone)]
struct Level {
    trace: Trace,
    /// Those raised at this level.
    codes: Codes,
}

type Codes = SmallVec<[u8; 32]>;

impl Default for Errors {
    fn default() -> Errors {
        Errors {
            ecode: Codes::new(),
            levels: Vec::new(),
            last: None,
            status: Wording::default(),
            text: Wording::default(),
            thrown: Value::EMPTY,
        }
    }
}

/// The last error again, one level down.
pub(super) fn repeated() -> Fault {
    code::REPEATERROR.because("the error has not been cleared")
}

fn status_of(fault: &Fault, place: &str) -> String {
    let facility = if fault.code.mnemonic.starts_with("ENO") { "SYSTEM" } else { "GTM" };
    format!("{},{place},%{facility}-E-{}, {}", fault.code.number, fault.code.mnemonic, fault.message)
}

/// Each has a comma after it.
fn codes_of(fault: &Fault, dialect: Dialect) -> Codes {
    let mut codes = Codes::from_slice(fault.code.standard.as_bytes());
    if !codes.is_empty() {
        codes.push(b',');
        if dialect == Dialect::ObjectScript {
            return codes;
        }
    }
    codes.push(b'Z');
    match dialect {
        Dialect::Gtm => codes.extend_from_slice(itoa::Buffer::new().format(fault.code.number).as_bytes()),
        Dialect::ObjectScript => codes.extend(fault.name().bytes().filter(|&byte| byte != b' ')),
    }
    codes.push(b',');
    codes
}

fn append_codes(list: &mut Codes, codes: &[u8]) {
    if list.is_empty() || list.len() > LONGEST_ECODE {
        *list = Codes::from_slice(b",");
    }
    list.extend_from_slice(codes);
}

impl Errors {
    pub fn is_standing(&self) -> bool {
        !self.ecode.is_empty()
    }

    pub fn clear(&mut self) {
        self.ecode.clear();
        self.thaw();
    }

    /// `$STACK()` shows the levels as they are again.
    pub fn thaw(&mut self) {
        self.levels.clear();
    }

    /// `dialect` is for an error outside any code.
    pub fn record(&mut self, report: &Arc<Report>, dialect: Dialect) {
        let Report { fault, traces } = &**report;
        self.status.unwritten = Some(report.clone());
        if fault.thrown.is_none() || !fault.is(&objectscript::THROW) {
            self.text.unwritten = Some(report.clone());
        }
        let codes = if fault.is(&code::SETECODE) {
            self.ecode.get(1..).unwrap_or_default().into()
        } else {
            let dialect = traces.last().map_or(dialect, |trace| trace.code.source.dialect);
            let codes = codes_of(fault, dialect);
            append_codes(&mut self.ecode, &codes);
            codes
        };
        self.freeze(traces, &codes);
    }

    fn freeze(&mut self, traces: &[Trace], codes: &[u8]) {
        let known = self.levels.last().map_or(-1, |level| level.trace.level);
        for trace in traces {
            if trace.kind.is_level() && trace.level > known {
                self.levels.push(Level { trace: trace.clone(), codes: Codes::new() });
            }
        }
        let current = traces.last().map_or(0, |trace| trace.level);
        if let Some(level) = self.levels.iter_mut().find(|level| level.trace.level == current) {
            append_codes(&mut level.codes, codes);
        }
    }

    /// The last error was in the code of a trap of this kind.
    pub fn blame_trap(&mut self, kind: Kind, keeps_status: bool) {
        let blame = if kind == Kind::Etrap { &code::ERRWETRAP } else { &code::ERRWZTRAP };
        append_codes(&mut self.ecode, format!("Z{},", blame.number).as_bytes());
        if !keeps_status {
            self.blame(blame, "the trap's own code failed");
        }
    }

    /// Puts another error before the last one in `$ZSTATUS`.
    pub fn blame(&mut self, Code { number, mnemonic, .. }: &Code, message: &str) {
        let status = self.status.written(status_of).to_string();
        let (_, after_number) = status.split_once(',').unwrap_or_default();
        let (place, cause) = after_number.split_once(",%").unwrap_or_default();
        self.status.text = format!("{number},{place},%GTM-E-{mnemonic}, {message},%{cause}").into();
    }
}

impl Control {
    pub fn ecode(&self) -> &[u8] {
        &self.errors.ecode
    }

    /// `$ZSTATUS`, which a program may set.
    pub fn status(&mut self) -> &mut Value {
        self.errors.status.written(status_of)
    }

    /// ObjectScript's `$ZERROR`, likewise.
    pub fn error_text(&mut self) -> &mut Value {
        self.errors.text.written(objectscript::error_text)
    }

    /// `$THROWOBJ`, likewise.
    pub fn thrown(&mut self) -> &mut Value {
        &mut self.errors.thrown
    }

    pub(super) fn clear_ecode(&mut self) {
        self.errors.clear();
        for frame in &mut self.frames {
            frame.is_in_error = false;
        }
    }

    pub fn set_ecode(&mut self, value: &[u8], dialect: Dialect) -> Result<()> {
        let is_code = |code: &[u8]| dialect == Dialect::ObjectScript || matches!(code, [b'M' | b'U' | b'Z', ..]);
        match value {
            [] => {
                self.clear_ecode();
                Ok(())
            }
            [b',', list @ .., b','] if list.split(|&byte| byte == b',').all(is_code) => {
                self.errors.ecode = value.into();
                Err(code::SETECODE.because(format!("$ECODE was set to {}", bstr::BStr::new(value))))
            }
            _ => Err(code::INVECODEVAL
                .because("$ECODE takes codes that start with M, U or Z, with a comma before and after each")),
        }
    }
}

impl Machine {
    pub(super) fn note_report(&mut self, fault: Fault) -> Arc<Report> {
        let report = Arc::new(Report { fault, traces: self.traces() });
        self.control.errors.last = Some(report.clone());
        report
    }

    /// `$STACK(level[,item])`. While `$ECODE` has an error, the levels are as they were at that error.
    pub(in crate::vm) fn stack(&self, level: Slot, item: Slot) -> Result<Value> {
        let level = self.integer(level)?;
        let item = self.optional(item)?.map(|item| item.text().to_ascii_uppercase());
        let levels = &self.control.errors.levels;
        if level == -1 && item.is_none() {
            let frozen = levels.last().map_or(0, |frozen| frozen.trace.level);
            return Ok(i64::from(frozen.max(self.control.level())).into());
        }
        let frozen = levels.iter().find(|frozen| i64::from(frozen.trace.level) == level);
        let trace = match frozen {
            _ if level < 0 => None,
            Some(frozen) => Some(frozen.trace.clone()),
            None => self.trace_of_level(level),
        };
        Ok(match (item.as_deref(), trace) {
            (None | Some(b"PLACE" | b"MCODE" | b"ECODE"), None) => Value::EMPTY,
            (None, Some(_)) if level == 0 => self.process.start().clone(),
            (None, Some(Trace { kind: Kind::Extrinsic, .. })) => "$$".into(),
            (None, Some(Trace { kind: Kind::Xecute, .. })) => "XECUTE".into(),
            (None, Some(Trace { kind: Kind::Interrupt, .. })) => "ZINTR".into(),
            (None, _) => "DO".into(),
            (Some(b"PLACE"), Some(trace)) => trace.entry_reference().unwrap_or_else(|| "@".into()).into(),
            (Some(b"MCODE"), Some(Trace { code, span, .. })) => {
                Value::string(code.source.line(code.source.line_of(span.start)).unwrap_or_default())
            }
            (Some(b"ECODE"), _) => frozen.map_or(Value::EMPTY, |frozen| Value::string(&frozen.codes)),
            _ => return Err(code::INVSTACODE.because("$STACK's item is none of PLACE, MCODE and ECODE")),
        })
    }

    /// THROW. Without an exception it raises the last error again.
    pub(in crate::vm) fn throw(&self, exception: Slot) -> Result<()> {
        if exception == ABSENT && self.control.errors.last.is_some() {
            return Err(repeated());
        }
        Err(self.fault_for(self.value(exception)?))
    }

    pub(in crate::vm) fn zmessage(&self, number: Slot, texts: &[Slot]) -> Result<()> {
        let number = self.integer(number)?;
        let texts: Vec<String> = self.values(texts)?.iter().map(Value::to_string).collect();
        Err(match code::numbered(number).filter(|code| **code != code::REPEATERROR) {
            Some(code) if texts.is_empty() => code.because("the program raised this error with ZMESSAGE"),
            Some(code) => code.because(texts.join(", ")),
            None if (1..200).contains(&number) => {
                crate::device::system_fault(&crate::system::errors::numbered(number as i32), "ZMESSAGE")
            }
            None => USERERROR.because(format!("the program raised the unknown error {number}")),
        })
    }
}
