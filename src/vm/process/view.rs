//! VIEW and `$VIEW`.

use bstr::BStr;

use crate::compile::Slot;
use crate::fault::{Result, code};
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::variables::EmptySubscripts;

impl Machine {
    pub(in crate::vm) fn set_view(&mut self, arguments: &[Value]) -> Result<()> {
        let keyword = arguments[0].text().to_ascii_uppercase();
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
            b"FLUSH" | b"DBSYNC" | b"JNLFLUSH" | b"JNLWAIT" => self.globals.flush(&self.context.meter)?,
            b"DBFLUSH" | b"EPOCH" => self.globals.settle(&self.context.meter)?,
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
            _ => {
                return Err(
                    code::VIEWNOTFOUND.because(format!("the VIEW keyword {} is not supported", BStr::new(&keyword)))
                );
            }
        }
        Ok(())
    }

    fn bound_local(&self, name: &Value) -> Option<Slot> {
        self.locals.symbols().find(&name.text()).filter(|&slot| self.locals.is_bound(slot))
    }

    pub(in crate::vm) fn view_setting(&mut self, arguments: &[Value]) -> Result<Value> {
        let keyword = arguments[0].text().to_ascii_uppercase();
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
            b"REGION" | b"GVFIRST" => "DEFAULT".into(),
            b"GVNEXT" => if argument.is_empty() { "DEFAULT" } else { "" }.into(),
            b"RTNNEXT" => {
                let later = self.routines.linked_names().filter(|name| **name > *argument.text());
                later.min().map_or(Value::EMPTY, Value::string)
            }
            _ => {
                return Err(
                    code::VIEWNOTFOUND.because(format!("the $VIEW keyword {} is not supported", BStr::new(&keyword)))
                );
            }
        })
    }
}
