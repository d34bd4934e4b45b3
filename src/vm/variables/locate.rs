//! From a place to a variable: evaluating subscripts, and naked and extended references.

use super::{EmptySubscripts, References, Spared, Variable};
use crate::compile::{Code, Index, Place, Root, Slot};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::store::{Encodings, Key};
use crate::value::{self, Name, Value, max_subscripts, too_many_subscripts};
use crate::vm::Machine;

/// Adds a subscript that is not short, and tells whether it could.
#[inline(never)]
fn push_other(key: &mut Key, value: &Value, may_be_empty: bool, dialect: Dialect) -> bool {
    if !value.is_defined() || value.is_empty() && !may_be_empty {
        return false;
    }
    if value.is_plainly_subscript() { key.push(value).is_ok() } else { key.push(&value.to_subscript(dialect)).is_ok() }
}

impl Machine {
    #[inline]
    pub(in crate::vm) fn locate(&mut self, place: &Place) -> Result<Variable> {
        self.locate_with(place, false)
    }

    /// With `is_open`, the last subscript may be empty, as where a walk starts.
    #[inline]
    pub(super) fn locate_with(&mut self, place: &Place, is_open: bool) -> Result<Variable> {
        if self.locate_global(place, is_open) { Ok(Variable::Global) } else { self.locate_any(place, is_open) }
    }

    /// Builds a global's key straight from the slots. Declines, with nothing changed, whatever could fail.
    #[inline(never)]
    fn locate_global(&mut self, place: &Place, is_open: bool) -> bool {
        let (dialect, References { key, spare, encodings, .. }) = (self.context.dialect, &mut self.references);
        let (mut depth, mut named) = (place.subscripts.len(), &[][..]);
        match &place.root {
            Root::Global { name, environment } if environment.is_empty() => spare.start_from(name),
            Root::Naked if spare.start_beside(key) => depth += spare.depth_at_most(),
            &Root::Indirect(slot) => match self.locals.raw(slot).as_name() {
                Some(Name { root: value::Root::Global { name, environment: None }, subscripts }) => {
                    spare.start_from(name);
                    named = subscripts;
                }
                _ => return false,
            },
            _ => return false,
        }
        if depth + named.len() > max_subscripts(dialect) {
            return false;
        }
        let encodings = encodings.get_or_insert_with(Encodings::new);
        for (index, subscript) in named.iter().enumerate() {
            let may_be_empty = is_open && place.subscripts.is_empty() && index + 1 == named.len();
            if !encodings.push(spare, subscript) && !push_other(spare, subscript, may_be_empty, dialect) {
                return false;
            }
        }
        for (index, &slot) in place.subscripts.iter().enumerate() {
            let value = &self.locals.node(slot).value;
            if !encodings.push(spare, value) {
                self.context.note_scan(value);
                if !push_other(spare, value, is_open && index + 1 == place.subscripts.len(), dialect) {
                    return false;
                }
            }
        }
        std::mem::swap(key, spare);
        true
    }

    #[inline(never)]
    fn locate_any(&mut self, place: &Place, is_open: bool) -> Result<Variable> {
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
