//! From a place to a variable: evaluating subscripts, and naked and extended references.

use super::{EmptySubscripts, Spared, Variable};
use crate::compile::{Code, Index, Place, Root, Slot};
use crate::fault::{Result, code};
use crate::value::{self, Value, max_subscripts, too_many_subscripts};
use crate::vm::Machine;

impl Machine {
    #[inline]
    pub(in crate::vm) fn locate(&mut self, place: &Place) -> Result<Variable> {
        self.locate_with(place, false)
    }

    /// With `is_open`, the last subscript may be empty, as where a walk starts.
    pub(super) fn locate_with(&mut self, place: &Place, is_open: bool) -> Result<Variable> {
        self.references.path.clear();
        let name = match place.root {
            Root::Indirect(slot) => self.locals.raw(slot).as_name(),
            _ => None,
        };
        if let Some(name) = name {
            self.references.path.extend_from_slice(&name.subscripts);
        }
        for &slot in &place.subscripts {
            let subscript = self.subscript(slot)?;
            self.references.path.push(subscript);
        }
        let variable = match (&place.root, name.map(|name| &name.root)) {
            (&Root::Local(slot), _) | (_, Some(&value::Root::Local(slot))) => Variable::Local(slot),
            (&Root::Special(row), _) | (_, Some(&value::Root::Special(row))) => Variable::Special(row),
            (Root::Global { name, environment }, _) => {
                if let Some(&slot) = environment.first() {
                    self.check_environment(self.value(slot)?)?;
                }
                self.references.key.start(&name.text());
                Variable::Global
            }
            (_, Some(value::Root::Global { name, environment })) => {
                if let Some([first, ..]) = environment.as_deref() {
                    self.check_environment(first)?;
                }
                self.references.key.start(&name.text());
                Variable::Global
            }
            _ => {
                self.start_naked()?;
                Variable::Global
            }
        };
        self.finish_locating(variable, is_open)
    }

    /// Checks the path, and for a global adds it to the key.
    #[inline]
    pub(super) fn finish_locating(&mut self, variable: Variable, is_open: bool) -> Result<Variable> {
        let path = &self.references.path;
        if path.len() > max_subscripts(self.dialect()) {
            return Err(too_many_subscripts(self.dialect()));
        }
        if let Variable::Global = variable {
            for subscript in path {
                self.references.key.push(subscript)?;
            }
        }
        let closed = &path[..path.len().saturating_sub(is_open.into())];
        if closed.iter().any(Value::is_empty) {
            self.check_empty_subscript(variable, false)?;
        }
        Ok(variable)
    }

    #[inline]
    pub(super) fn start_naked(&mut self) -> Result<()> {
        let (key, added) = (&mut self.references.key, self.references.path.len());
        if !key.pop() {
            return Err(
                code::GVNAKED.because("a naked reference needs an earlier reference to a global with subscripts")
            );
        }
        // Each subscript takes at least two bytes, so a short key needs no count.
        if key.as_bytes().len() / 2 + added > 31 && key.depth() + added > max_subscripts(self.context.dialect) {
            return Err(too_many_subscripts(self.dialect()));
        }
        Ok(())
    }

    /// Sets the naked indicator, as a reference would. GT.M reports no fault of a reference that it skips.
    pub(in crate::vm) fn touch(&mut self, place: &Place) -> Result<()> {
        match self.locate_with(place, true) {
            Err(fault) if fault.is(&code::UNDEF) => Err(fault),
            _ => Ok(()),
        }
    }

    /// There is one set of globals, so an extended reference can name that one only.
    #[cold]
    pub(in crate::vm) fn check_environment(&self, name: &Value) -> Result<()> {
        if name.is_empty()
            || name.equals(self.process.database())
            || self.is_objectscript() && name.text().eq_ignore_ascii_case(b"USER")
        {
            return Ok(());
        }
        Err(code::ZGBLDIRACC
            .because(format!("other global directories and namespaces, such as {name}, are not supported"))
            .of_lack())
    }

    /// Of a local.
    pub(super) fn refuses_empty_subscript(&self, is_written: bool) -> bool {
        match self.references.rules.empty_subscripts {
            _ if self.is_objectscript() => true,
            EmptySubscripts::Allowed => false,
            EmptySubscripts::NotCreated => is_written,
            EmptySubscripts::Refused => true,
        }
    }

    #[cold]
    pub(super) fn check_empty_subscript(&self, variable: Variable, is_written: bool) -> Result<()> {
        let (code, name, mark) = match variable {
            Variable::Global => (&code::NULSUBSC, self.global_name(&self.references.key), ""),
            Variable::Local(slot) if self.refuses_empty_subscript(is_written) => {
                (&code::LVNULLSUBS, self.local_name(slot, &self.references.path).into(), "*")
            }
            _ => return Ok(()),
        };
        Err(code.because(format!("{name} has an empty subscript")).with_subject(format!("{mark}{name}")))
    }

    /// The slot of a place that must be a local's name and no more.
    #[inline]
    pub(in crate::vm) fn local_slot(&mut self, place: &Place) -> Result<Slot> {
        if let (&Root::Local(slot), []) = (&place.root, &*place.subscripts) {
            return Ok(slot);
        }
        match self.locate(place)? {
            Variable::Local(slot) if self.references.path.is_empty() => Ok(slot),
            _ => Err(code::VAREXPECTED.because("expected the name of a local variable, without subscripts")),
        }
    }

    /// The slots of some names, sorted.
    pub(in crate::vm) fn local_slots(&mut self, code: &Code, places: &[Index]) -> Result<Spared> {
        self.context.meter.spend(places.len())?;
        let mut slots = Spared::new();
        for &place in places {
            slots.push(self.local_slot(&code.places[place as usize])?);
        }
        slots.sort_unstable();
        slots.dedup();
        Ok(slots)
    }
}
