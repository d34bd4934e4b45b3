//! VIEW and `$VIEW`.

use bstr::BStr;

use super::Machine;
use crate::fault::{Result, code};
use crate::value::Value;

#[derive(Default)]
pub struct Settings {
    pub undefined_is_empty: bool,
    /// 0 allows empty subscripts in locals, 1 refuses to create them, and 2 refuses them altogether.
    strictness: u8,
}

impl Settings {
    #[inline]
    pub fn limits_empty_subscripts(&self) -> bool {
        self.strictness > 0
    }

    pub fn refuses_empty_subscript(&self, is_written: bool) -> bool {
        self.strictness + u8::from(is_written) >= 2
    }
}

impl Machine {
    pub(super) fn set_view(&mut self, arguments: &[Value]) -> Result<()> {
        let keyword = arguments[0].text().to_ascii_uppercase();
        match &*keyword {
            b"BADCHAR" | b"NOBADCHAR" => self.context.reject_stray_bytes = keyword == b"BADCHAR",
            b"UNDEF" | b"NOUNDEF" => self.view.undefined_is_empty = keyword == b"NOUNDEF",
            b"LVNULLSUBS" => self.view.strictness = 0,
            b"NOLVNULLSUBS" => self.view.strictness = 1,
            b"NEVERLVNULLSUBS" => self.view.strictness = 2,
            b"FULL_BOOLEAN" | b"FULL_BOOLWARN" | b"NOFULL_BOOLEAN" => {
                self.options.short_circuit = keyword == b"NOFULL_BOOLEAN";
                self.codes.forget_fragments();
            }
            b"FLUSH" | b"DBSYNC" | b"JNLFLUSH" | b"JNLWAIT" => self.globals.flush(&self.context.meter)?,
            b"DBFLUSH" | b"EPOCH" => self.globals.settle(&self.context.meter)?,
            b"LV_GCOL" | b"STP_GCOL" | b"LV_REHASH" => drop(self.sweep_containers()),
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

    pub(super) fn view_setting(&mut self, arguments: &[Value]) -> Result<Value> {
        let (keyword, argument) =
            (arguments[0].text().to_ascii_uppercase(), arguments.get(1).unwrap_or(&Value::EMPTY).clone());
        let references = |machine: &Machine| {
            let slot = machine.symbols.find(&argument.text()).filter(|&slot| !machine.slots[slot as usize].is_vacant());
            slot.map_or((0, 0), |slot| machine.references(slot))
        };
        Ok(match &*keyword {
            b"BADCHAR" => self.context.reject_stray_bytes.into(),
            b"UNDEF" => (!self.view.undefined_is_empty).into(),
            b"LVNULLSUBS" => Value::integer([1, 0, 2][usize::from(self.view.strictness)]),
            b"FULL_BOOLEAN" if self.options.short_circuit => "GT.M Boolean short-circuit".into(),
            b"FULL_BOOLEAN" => "Standard Boolean evaluation side effects".into(),
            b"LINK" => "RECURSIVE".into(),
            b"PATCODE" => "M".into(),
            b"LABELS" => Value::integer(1),
            b"LV_GCOL" => self.sweep_containers().into(),
            b"LV_REF" => (references(self).0 + references(self).1).into(),
            b"LV_CREF" => references(self).1.into(),
            b"REGION" | b"GVFIRST" => "DEFAULT".into(),
            b"GVNEXT" => if argument.is_empty() { "DEFAULT" } else { "" }.into(),
            b"RTNNEXT" => self
                .codes
                .routines
                .keys()
                .filter(|name| ***name > *argument.text())
                .min()
                .map_or(Value::EMPTY, |name| Value::string(name)),
            _ => {
                return Err(
                    code::VIEWNOTFOUND.because(format!("the $VIEW keyword {} is not supported", BStr::new(&keyword)))
                );
            }
        })
    }
}
