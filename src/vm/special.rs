//! The special variables.

use super::{Kind, Machine, Scoped};
use crate::builtins::clock::{self, Moment};
use crate::builtins::special::{ROWS, Special, not_settable};
use crate::fault::{Result, code};
use crate::mode::{Charset, Dialect};
use crate::value::{Value, number};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the special variables show that is kept nowhere else.
pub struct State {
    pub command_line: Value,
    /// How the run was started: `$STACK(0)`.
    pub start: Value,
    /// `$ZGBLDIR`.
    pub database: Value,
    pub is_job: bool,
    /// Whether the host is a prompt, where a NEW lasts beyond its line.
    pub is_interactive: bool,
    pub(super) status: Value,
    pub(super) error_text: Value,
    pub(super) thrown: Value,
    pub(super) estack_base: i32,
    pub(super) last_job: i64,
    pub(super) shell_status: i64,
    pub(super) compile_status: i64,
    /// What the host's frame has quit with.
    pub(super) result: Value,
    pub(super) exit_status: u8,
    /// The rows of [`Special::Memo`] that have been set.
    memos: Vec<(u8, Value)>,
    process_id: Option<i64>,
}

impl Default for State {
    fn default() -> State {
        State {
            command_line: Value::EMPTY,
            start: "-direct".into(),
            database: Value::EMPTY,
            is_job: false,
            is_interactive: false,
            status: Value::EMPTY,
            error_text: Value::EMPTY,
            thrown: Value::EMPTY,
            estack_base: 0,
            last_job: 0,
            shell_status: 0,
            compile_status: 1,
            result: Value::UNDEFINED,
            exit_status: 0,
            memos: Vec::new(),
            process_id: None,
        }
    }
}

impl State {
    pub(super) fn remember(&mut self, row: u8, value: Value) {
        self.memos.retain(|memo| memo.0 != row);
        self.memos.push((row, value));
    }

    fn recall(&self, row: u8, first: &str) -> Value {
        self.memos.iter().find(|memo| memo.0 == row).map_or_else(|| first.into(), |memo| memo.1.clone())
    }
}

fn row_named(name: &str) -> u8 {
    crate::builtins::special::find(name.as_bytes(), Dialect::Gtm).unwrap_or_default()
}

impl Machine {
    pub(super) fn memo(&mut self, name: &str) -> Value {
        self.special(row_named(name)).unwrap_or(Value::EMPTY)
    }

    pub(super) fn set_memo(&mut self, name: &str, value: Value) {
        self.state.remember(row_named(name), value);
    }

    #[inline(never)]
    pub(super) fn special(&mut self, row: u8) -> Result<Value> {
        let (level, state) = (i64::from(self.top().level), &self.state);
        Ok(match ROWS[usize::from(row)].special {
            Special::Test => self.test.into(),
            Special::Device(variable) => self.devices.get(variable),
            Special::Memo(first) => state.recall(row, first),
            Special::Fixed(text) => text.into(),
            Special::Charset => if self.context.charset == Charset::Utf8 { "UTF-8" } else { "M" }.into(),
            Special::CommandLine => state.command_line.clone(),
            Special::CompileStatus => state.compile_status.into(),
            Special::DateForm => self.context.date_form.into(),
            Special::Directory => self.context.host.directory()?.into(),
            Special::Ecode => Value::string(&self.traps.ecode),
            Special::ErrorText => state.error_text.clone(),
            Special::Estack => (level - i64::from(state.estack_base)).into(),
            Special::Etrap => self.traps.text(false),
            Special::GlobalDirectory => state.database.clone(),
            Special::Horolog => Moment::now(None).horolog(),
            Special::Job => self.process_id().into(),
            Special::LastJob => state.last_job.into(),
            Special::Level => (level + 1).into(),
            Special::MemoryUsed => {
                let bytes = self.memory_used();
                self.context.meter.spend_bytes(bytes)?;
                bytes.into()
            }
            Special::Microseconds => clock::microseconds().into(),
            Special::Mode => if state.is_job { "OTHER" } else { "INTERACTIVE" }.into(),
            Special::Namespace => "USER".into(),
            Special::Pi => Value::decimal(3_141_592_653_589_793_238, -18),
            Special::Position => self.position().into(),
            Special::PreciseHorolog => {
                let Moment { day, second, microsecond, offset } = Moment::now(None);
                format!("{day},{second},{microsecond},{}", -offset).into()
            }
            Special::Quit => (self.frames[self.level_index()].kind == Kind::Extrinsic).into(),
            Special::Reference => self.global_name(&self.key),
            Special::RoutineName => self.codes.get(self.top().routine).source.name.as_str().into(),
            Special::Routines => self.library.search_path(),
            Special::ShellStatus => state.shell_status.into(),
            Special::Stack => level.into(),
            Special::Status => state.status.clone(),
            Special::System if self.is_objectscript() => "localhost:MLITE".into(),
            Special::System => "47,mlite".into(),
            Special::ThrownObject => state.thrown.clone(),
            Special::Timestamp => Moment::now(Some(0)).with_fraction(),
            Special::Timezone => (-clock::standard_offset() / 60).into(),
            Special::Tlevel => self.globals.level().into(),
            Special::Trestart => self.transaction.restarts.into(),
            Special::Uptime => {
                let time = rustix::time::clock_gettime(rustix::time::ClockId::Monotonic);
                number::Decimal { significand: time.tv_sec * 1_000_000 + time.tv_nsec / 1000, exponent: -6 }
                    .to_value(self.dialect())?
            }
            Special::Version if self.is_objectscript() => format!("IRIS for UNIX (mlite {VERSION}) 2024.1").into(),
            Special::Version => format!("GT.M V7.0-005 Linux {} (mlite {VERSION})", std::env::consts::ARCH).into(),
            Special::Ztrap if self.is_objectscript() => {
                self.traps.handlers.last().map_or(Value::EMPTY, |handler| handler.entry.clone())
            }
            Special::Ztrap => self.traps.text(true),
        })
    }

    fn process_id(&mut self) -> i64 {
        *self.state.process_id.get_or_insert_with(|| self.context.host.job.unwrap_or_else(|| std::process::id().into()))
    }

    pub(super) fn set_special(&mut self, row: u8, value: Value) -> Result<()> {
        let dialect = self.dialect();
        match ROWS[usize::from(row)].special {
            _ if !ROWS[usize::from(row)].is_settable => return Err(not_settable(row)),
            Special::Device(variable) => self.devices.set(variable, &value, dialect)?,
            Special::CommandLine => self.state.command_line = value,
            Special::DateForm => self.context.date_form = number::to_integer(&value, dialect)?,
            Special::Directory => self.context.host.set_directory(&value.text())?,
            Special::Ecode => self.set_ecode(&value.text())?,
            Special::ErrorText => self.state.error_text = value,
            Special::Etrap => self.set_trap(value, false),
            Special::GlobalDirectory | Special::Namespace => self.check_environment(&value)?,
            Special::Routines => self.set_search_path(&value.text())?,
            Special::Status => self.state.status = value,
            Special::Test => self.test = number::is_true(&value, dialect)?,
            Special::ThrownObject => self.state.thrown = value,
            Special::Ztrap => self.set_trap(value, true),
            _ => self.state.remember(row, value),
        }
        Ok(())
    }

    pub(super) fn hide_special(&mut self, row: u8) -> Result<()> {
        match ROWS[usize::from(row)].special {
            Special::Estack => {
                self.scope(Scoped::Estack(self.state.estack_base));
                self.state.estack_base = self.top().level;
            }
            Special::Etrap => self.hide_trap(false),
            Special::Ztrap if self.is_objectscript() => {
                return Err(code::SVNONEW.because("NEW cannot take $ZTRAP, which each level has anew"));
            }
            Special::Ztrap => self.hide_trap(true),
            Special::Memo(first) => self.scope(Scoped::Special(row, self.state.recall(row, first))),
            // These cannot change, so there is nothing to restore.
            _ => {}
        }
        Ok(())
    }
}
