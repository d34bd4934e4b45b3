//! VIEW and `$VIEW`.

use bstr::{BStr, ByteSlice};

use super::region::{Field, REGION, require_region, require_regions};
use crate::compile::Slot;
use crate::fault::{Result, code};
use crate::syntax::is_name;
use crate::value::{Value, number};
use crate::vm::Machine;
use crate::vm::variables::EmptySubscripts;

/// The keywords that may be cut short.
const KEYWORDS: &str = "BADCHAR BREAKMSG DBFLUSH DBSYNC DEVICE DMTERM EPOCH FLUSH FREEBLOCKS FREEZE FULL_BOOLEAN \
    FULL_BOOLWARN GDSCERT GVACCESS_METHOD GVDUPSETNOOP GVFILE GVFIRST GVNEXT GVSRESET GVSTATS JNLACTIVE JNLFILE JNLFLUSH \
    JNLPOOL JNLTRANSACTION JNLWAIT JOBPID LABELS LINK LOGNONTP LOGTPRESTART LV_CREF LV_GCOL LV_REF LV_REHASH LVNULLSUBS \
    NEVERLVNULLSUBS NOBADCHAR NODMTERM NOFULL_BOOLEAN NOISOLATION NOLOGNONTP NOLOGTPRESTART NOLVNULLSUBS NOSTATSHARE \
    NOUNDEF PATCODE POOLLIMIT REGION RESETGVSTATS RTNCHECKSUM RTNNEXT SPSIZE STATSHARE STP_GCOL TOTALBLOCKS TRACE UNDEF";

/// What a program has said that GT.M may leave undone. Doing it all the same is never wrong, so this is only shown.
#[derive(Default)]
pub struct Advice {
    /// The globals whose reads a transaction need not check.
    unisolated: Vec<Vec<u8>>,
    /// Whether a SET that changes nothing must be written.
    writes_duplicates: bool,
}

impl Advice {
    /// A list of globals replaces the last, unless it starts with + or -.
    fn set_unisolated(&mut self, list: &[u8]) -> Result<()> {
        let (sign, list) = match list {
            [sign @ (b'+' | b'-'), rest @ ..] => (Some(*sign), rest),
            _ => (None, list),
        };
        let mut names = Vec::new();
        for name in list.split_str(",").filter(|name| !name.is_empty()) {
            names.push(require_global(name.trim())?.to_vec());
        }
        self.unisolated.retain(|known| sign.is_some() && !names.contains(known));
        if sign != Some(b'-') {
            self.unisolated.extend(names);
        }
        Ok(())
    }
}

fn require_global(name: &[u8]) -> Result<&[u8]> {
    match name {
        [b'^', rest @ ..] if is_name(rest, false) => Ok(name),
        _ => Err(code::VIEWGVN.because(format!("expected the name of a global, but found {:?}", BStr::new(name)))),
    }
}

/// The keyword in capitals, and in full if only one starts so.
fn whole_keyword(given: &Value) -> Result<Vec<u8>> {
    let given = given.text().to_ascii_uppercase();
    let starts = memchr::memmem::find_iter(KEYWORDS.as_bytes(), &given);
    let starts = starts.filter(|&start| start == 0 || KEYWORDS.as_bytes()[start - 1] == b' ');
    let words = starts.filter_map(|start| KEYWORDS[start..].split(' ').next());
    let candidates: Vec<&str> = words.filter(|word| word.len() >= given.len()).collect();
    match candidates[..] {
        [keyword] => Ok(keyword.into()),
        [first, second, ..] if !given.is_empty() => {
            Err(code::VIEWAMBIG.because(format!("the keyword {} could be {first} or {second}", BStr::new(&given))))
        }
        _ => Ok(given),
    }
}

/// The argument after the keyword.
fn required<'a>(keyword: &[u8], arguments: &'a [Value]) -> Result<&'a Value> {
    arguments.get(1).ok_or_else(|| code::VIEWARGCNT.because(format!("{} needs an argument", BStr::new(keyword))))
}

impl Machine {
    pub(in crate::vm) fn set_view(&mut self, arguments: &[Value]) -> Result<()> {
        let keyword = whole_keyword(&arguments[0])?;
        let argument = arguments.get(1);
        let dialect = self.dialect();
        let is_on = || argument.map_or(Ok(false), |argument| number::is_true(argument, dialect));
        let is = |word: &str| argument.is_some_and(|argument| argument.text().eq_ignore_ascii_case(word.as_bytes()));
        let rules = self.references.rules_mut();
        match &*keyword {
            b"BADCHAR" | b"NOBADCHAR" => self.context.reject_stray_bytes = keyword == b"BADCHAR",
            b"UNDEF" | b"NOUNDEF" => rules.undefined_is_empty = keyword == b"NOUNDEF",
            b"LVNULLSUBS" => rules.empty_subscripts = EmptySubscripts::Allowed,
            b"NOLVNULLSUBS" => rules.empty_subscripts = EmptySubscripts::NotCreated,
            b"NEVERLVNULLSUBS" => rules.empty_subscripts = EmptySubscripts::Refused,
            b"FULL_BOOLEAN" | b"FULL_BOOLWARN" | b"NOFULL_BOOLEAN" => {
                self.routines.set_short_circuit(keyword == b"NOFULL_BOOLEAN")
            }
            b"FLUSH" | b"DBSYNC" | b"JNLFLUSH" | b"JNLWAIT" => {
                require_regions(argument)?;
                self.globals.flush(&self.context.meter)?;
            }
            b"DBFLUSH" | b"EPOCH" => {
                require_regions(argument)?;
                self.globals.settle(&self.context.meter)?;
            }
            b"LV_GCOL" | b"STP_GCOL" | b"LV_REHASH" => {
                self.locals.sweep_containers();
            }
            b"TRACE" => self.set_trace(&arguments[1..])?,
            b"BREAKMSG" => {
                let mask = arguments.get(1).unwrap_or(&Value::integer(0)).clone();
                self.watch.set_messages(crate::value::number::to_integer(&mask, self.dialect())?);
            }
            // A routine can always be linked again while it is running.
            b"LINK" => {}
            b"JOBPID" => self.context.host.numbers_job_files = is_on()?,
            b"RESETGVSTATS" | b"GVSRESET" => {
                require_regions(argument)?;
                self.globals.reset_counts();
            }
            b"NOISOLATION" => self.process.advice.set_unisolated(&argument.unwrap_or(&Value::EMPTY).text())?,
            b"GVDUPSETNOOP" => self.process.advice.writes_duplicates = !is_on()?,
            // There is no pool of buffers to take a share of.
            b"POOLLIMIT" => require_regions(argument)?,
            // These ask for what is always so.
            b"NODMTERM" | b"NOLOGNONTP" | b"NOLOGTPRESTART" | b"NOSTATSHARE" => {}
            b"GDSCERT" if !is_on()? => {}
            b"LABELS" if is("LOWER") => {}
            b"PATCODE" if is("M") => {}
            b"PATCODE" => return Err(code::PATTABNOTFND.because("the one table of pattern codes is M")),
            _ => {
                return Err(code::VIEWNOTFOUND
                    .because(format!("the VIEW keyword {} is not supported", BStr::new(&keyword)))
                    .of_lack());
            }
        }
        Ok(())
    }

    fn region_setting(&mut self, keyword: &[u8]) -> Result<Value> {
        Ok(match keyword {
            b"FREEBLOCKS" => self.region_field(Field::FreeBlocks)?,
            b"TOTALBLOCKS" => self.region_field(Field::TotalBlocks)?,
            b"GVFILE" => self.region_field(Field::File)?,
            // GT.M's name for a database that is mapped into memory.
            b"GVACCESS_METHOD" => "MM".into(),
            b"GVSTATS" => self.statistics().into(),
            b"GVNEXT" | b"JNLFILE" => Value::EMPTY,
            // It is not frozen, and has no journal and no limit on buffers.
            _ => Value::integer(0),
        })
    }

    /// `KIND:OPEN`, from the device's line in ZSHOW, or nothing.
    fn device_state(&mut self, name: &[u8]) -> Value {
        let start = [name, b" OPEN "].concat();
        for line in self.with_devices(|devices, scope| devices.describe(scope)) {
            if let Some(kind) = line.strip_prefix(&start[..]).and_then(|rest| rest.fields().next()) {
                return [kind, b":OPEN"].concat().into();
            }
        }
        Value::EMPTY
    }

    fn bound_local(&self, name: &Value) -> Option<Slot> {
        self.locals.symbols().find(&name.text()).filter(|&slot| self.locals.is_bound(slot))
    }

    pub(in crate::vm) fn view_setting(&mut self, arguments: &[Value]) -> Result<Value> {
        let keyword = whole_keyword(&arguments[0])?;
        let empty = Value::EMPTY;
        let argument = arguments.get(1).unwrap_or(&empty);
        let rules = self.references.rules();
        Ok(match &*keyword {
            b"BADCHAR" => self.context.reject_stray_bytes.into(),
            b"UNDEF" => (!rules.undefined_is_empty).into(),
            b"LVNULLSUBS" => match rules.empty_subscripts {
                EmptySubscripts::NotCreated => Value::integer(0),
                EmptySubscripts::Allowed => Value::integer(1),
                EmptySubscripts::Refused => Value::integer(2),
            },
            b"FULL_BOOLEAN" if self.routines.options().short_circuit => "GT.M Boolean short-circuit".into(),
            b"FULL_BOOLEAN" => "Standard Boolean evaluation side effects".into(),
            b"LINK" => "RECURSIVE".into(),
            b"BREAKMSG" => self.watch.messages().into(),
            b"PATCODE" => "M".into(),
            b"LABELS" => Value::integer(1),
            b"LV_GCOL" => self.locals.sweep_containers().into(),
            b"LV_REF" => match self.bound_local(argument) {
                Some(slot) => (self.locals.name_count(slot) + self.locals.container_count(slot)).into(),
                None => Value::integer(0),
            },
            b"LV_CREF" => self.bound_local(argument).map_or(0, |slot| self.locals.container_count(slot)).into(),
            b"GVFIRST" => REGION.into(),
            b"GVNEXT" if required(&keyword, arguments)?.is_empty() => REGION.into(),
            b"REGION" if required(&keyword, arguments)?.text().starts_with(b"^") => REGION.into(),
            b"REGION" => return Err(code::NOTGBL.because("REGION needs the name of a global, with its caret")),
            b"FREEBLOCKS" | b"FREEZE" | b"GVACCESS_METHOD" | b"GVFILE" | b"GVNEXT" | b"GVSTATS" | b"JNLACTIVE"
            | b"JNLFILE" | b"POOLLIMIT" | b"TOTALBLOCKS" => {
                require_region(&required(&keyword, arguments)?.text())?;
                self.region_setting(&keyword)?
            }
            b"PEEKBYNAME" => self.peek_by_name(&arguments[1..])?,
            b"DMTERM" | b"GDSCERT" | b"JNLTRANSACTION" | b"LOGNONTP" | b"LOGTPRESTART" | b"STATSHARE" => {
                Value::integer(0)
            }
            b"JNLPOOL" => "No replication instance defined".into(),
            b"JOBPID" => self.context.host.numbers_job_files.into(),
            b"GVDUPSETNOOP" => (!self.process.advice.writes_duplicates).into(),
            b"NOISOLATION" => {
                let name = require_global(&required(&keyword, arguments)?.text())?.to_vec();
                self.process.advice.unisolated.contains(&name).into()
            }
            b"DEVICE" => self.device_state(&required(&keyword, arguments)?.text()),
            b"SPSIZE" => {
                let bytes = self.memory_used();
                self.context.meter.spend_bytes(bytes)?;
                format!("{bytes},{bytes},0").into()
            }
            b"RTNCHECKSUM" => self.routines.checksum(&required(&keyword, arguments)?.text()).unwrap_or_default().into(),
            b"RTNNEXT" => {
                let later = self.routines.linked_names().filter(|name| **name > *argument.text());
                later.min().map_or(Value::EMPTY, Value::string)
            }
            _ => {
                return Err(code::VIEWNOTFOUND
                    .because(format!("the $VIEW keyword {} is not supported", BStr::new(&keyword)))
                    .of_lack());
            }
        })
    }
}
