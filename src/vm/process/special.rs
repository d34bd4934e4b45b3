//! The special variables.

use crate::builtins::clock::{self, Moment};
use crate::builtins::special::{ROWS, Special, not_settable};
use crate::device::Variable;
use crate::fault::{Result, code};
use crate::mode::Charset;
use crate::system::{self, environment, processes};
use crate::value::{Value, number};
use crate::vm::Machine;

const VERSION: &str = env!("CARGO_PKG_VERSION");

impl Machine {
    #[inline(never)]
    pub(in crate::vm) fn special(&mut self, row: u8) -> Result<Value> {
        let level = i64::from(self.control.level());
        Ok(match ROWS[usize::from(row)].special {
            Special::Test => self.control.test().into(),
            Special::Device(Variable::Zeof) if self.is_objectscript() => {
                (-number::to_integer(&self.devices.get(Variable::Zeof), self.dialect())?).into()
            }
            Special::Device(variable) => self.devices.get(variable),
            Special::Memo(_) => self.process.recall(row),
            Special::Fixed(text) => text.into(),
            Special::Charset => if self.context.charset == Charset::Utf8 { "UTF-8" } else { "M" }.into(),
            Special::CommandLine => self.process.command_line.clone(),
            Special::CompileStatus => self.routines.compile_status().into(),
            Special::DateForm => self.context.date_form.into(),
            Special::Directory => self.context.host.directory()?.into(),
            Special::Ecode => Value::string(self.control.ecode()),
            Special::ErrorText => self.control.error_text().clone(),
            Special::Estack => i64::from(self.control.estack()).into(),
            Special::Etrap => self.control.trap(false),
            Special::GlobalDirectory => self.process.database.clone(),
            Special::Horolog => Moment::now(None).horolog(),
            Special::InInterrupt => self.watch.is_in_interrupt().into(),
            Special::Job => self.process_id().into(),
            Special::LastJob => self.process.last_job.into(),
            Special::Level => (level + 1).into(),
            Special::MemoryUsed => {
                let bytes = self.memory_used();
                self.context.meter.spend_bytes(bytes)?;
                bytes.into()
            }
            Special::Microseconds => clock::microseconds().into(),
            Special::Mode => if self.process.is_job { "OTHER" } else { "INTERACTIVE" }.into(),
            Special::Namespace => "USER".into(),
            Special::NoLimit => Value::integer(0),
            Special::Pi => Value::decimal(3_141_592_653_589_793_238, -18),
            Special::Position => self.position().into(),
            Special::PreciseHorolog => {
                let Moment { day, second, microsecond, offset } = Moment::now(None);
                format!("{day},{second},{microsecond},{}", -offset).into()
            }
            Special::Quit => self.control.wants_value().into(),
            Special::QuitAnyway => self.process.quits_anyway.into(),
            Special::Reference => self.global_name(self.references.last_global()),
            Special::RoutineName => self.routines.code(self.control.routine()).source.name.as_str().into(),
            Special::Routines => self.routines.library().search_path(),
            Special::ShellStatus => self.process.shell_status.into(),
            Special::Stack => level.into(),
            Special::Status => self.control.status().clone(),
            Special::System if self.is_objectscript() => "localhost:MLITE".into(),
            Special::System => "47,mlite".into(),
            Special::ThrownObject => self.control.thrown().clone(),
            Special::Timeout => self.timeout()?,
            Special::Timestamp => Moment::now(Some(0)).with_fraction(),
            Special::Timezone => (-clock::standard_offset() / 60).into(),
            Special::Tlevel => self.globals.level().into(),
            Special::TransactionLimit => (*self.control.transaction_limit()).into(),
            Special::Trestart => self.control.restarts().into(),
            Special::Uptime => {
                let microseconds = system::clock::uptime().as_micros() as i64;
                number::Decimal { significand: microseconds, exponent: -6 }.to_value(self.dialect())?
            }
            Special::Version if self.is_objectscript() => format!("IRIS for UNIX (mlite {VERSION}) 2024.1").into(),
            Special::Version => {
                let (system, architecture) = (environment::system_name(), environment::ARCHITECTURE);
                format!("GT.M V7.0-005 {system} {architecture} (mlite {VERSION})").into()
            }
            Special::Ztrap if self.is_objectscript() => self.control.handler(),
            Special::Ztrap => self.control.trap(true),
        })
    }

    pub(in crate::vm) fn process_id(&mut self) -> i64 {
        *self.process.id.get_or_insert_with(|| self.context.host.job.unwrap_or_else(|| processes::id().into()))
    }

    pub(in crate::vm) fn set_special(&mut self, row: u8, value: Value) -> Result<()> {
        let dialect = self.dialect();
        match ROWS[usize::from(row)].special {
            _ if !ROWS[usize::from(row)].is_settable => return Err(not_settable(row)),
            Special::Device(variable) => self.devices.set(variable, &value, dialect)?,
            Special::CommandLine => self.process.command_line = value,
            Special::DateForm => self.context.date_form = number::to_integer(&value, dialect)?,
            Special::Directory => self.context.host.set_directory(&value.text())?,
            Special::Ecode => self.control.set_ecode(&value.text(), dialect)?,
            Special::ErrorText => *self.control.error_text() = value,
            Special::Etrap => self.control.set_trap(value, false, dialect),
            Special::GlobalDirectory | Special::Namespace => self.check_environment(&value)?,
            Special::NoLimit if number::to_integer(&value, dialect)? == 0 => {}
            Special::NoLimit => {
                let name = ROWS[usize::from(row)].name;
                return Err(code::UNIMPLOP.because(format!("a limit in ${name} is not supported")));
            }
            Special::QuitAnyway => self.process.quits_anyway = number::is_true(&value, dialect)?,
            Special::Routines => self.set_search_path(&value.text())?,
            Special::Status => *self.control.status() = value,
            Special::Test => self.control.set_test(number::is_true(&value, dialect)?),
            Special::Timeout => {
                self.set_timeout(&value.text())?;
                self.notices_event();
            }
            Special::TransactionLimit => *self.control.transaction_limit() = number::to_integer(&value, dialect)?,
            Special::ThrownObject => *self.control.thrown() = value,
            Special::Ztrap if self.is_objectscript() => self.control.set_handler(value),
            Special::Ztrap => self.control.set_trap(value, true, dialect),
            Special::Memo(_) if ROWS[usize::from(row)].name == "ZSTORAGE" => {
                let kilobytes = match number::to_integer(&value, dialect)? {
                    -1 => i32::MAX.into(),
                    given => given.clamp(256, i32::MAX.into()),
                };
                self.process.remember(row, Value::integer(kilobytes));
            }
            _ => self.process.remember(row, value),
        }
        Ok(())
    }

    pub(in crate::vm) fn hide_special(&mut self, row: u8) -> Result<()> {
        match ROWS[usize::from(row)].special {
            Special::Estack => self.control.hide_estack(),
            Special::Etrap => self.control.hide_trap(false),
            Special::Ztrap if self.is_objectscript() => {
                return Err(code::SVNONEW.because("NEW cannot take $ZTRAP, which each level has anew"));
            }
            Special::Ztrap => self.control.hide_trap(true),
            Special::Memo(_) => {
                self.control.hide_memo(row, self.process.recall(row));
                if ROWS[usize::from(row)].name == "ZYERROR" {
                    self.process.remember(row, Value::EMPTY);
                }
            }
            // These cannot change, so there is nothing to restore.
            _ => {}
        }
        Ok(())
    }
}
