//! References as data: a [`Name`] from a place or a text, and the text of a reference.

use std::hash::BuildHasher;

use smallvec::SmallVec;

use super::{Variable, not_a_variable};
use crate::compile::{Place, Root, Slot};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::store::Key;
use crate::syntax::significant;
use crate::value::notation::{read_name, write_subscripts, write_value};
use crate::value::number::narrow;
use crate::value::{self, Name, Value, max_subscripts, too_many_subscripts};
use crate::vm::Machine;

const REMEMBERED_NAMES: usize = 256;
const LONGEST_REMEMBERED: usize = 256;
/// Of a subscript in a message.
const LONGEST_SHOWN: usize = 1024;

/// The last name read for each hash.
#[derive(Default)]
pub(super) struct Recent(Vec<Reading>);

#[derive(Default)]
struct Reading {
    text: Value,
    dialect: Dialect,
    name: Value,
}

impl Machine {
    /// The [`Name`] that a text is, if its subscripts are all literals.
    pub(in crate::vm) fn plain_name(&mut self, text: &Value) -> Option<Value> {
        let (bytes, dialect) = (text.as_bytes()?, self.dialect());
        let index = foldhash::fast::FixedState::default().hash_one(bytes) as usize % REMEMBERED_NAMES;
        if let Some(known) = self.references.names.0.get(index)
            && known.name.is_defined()
            && known.dialect == dialect
            && known.text.equals(text)
        {
            return Some(known.name.clone());
        }
        let name = Value::name(self.read_plain_name(bytes)?);
        if bytes.len() <= LONGEST_REMEMBERED {
            let recent = &mut self.references.names.0;
            recent.resize_with(REMEMBERED_NAMES, Reading::default);
            recent[index] = Reading { text: text.clone(), dialect, name: name.clone() };
        }
        Some(name)
    }

    fn read_plain_name(&mut self, text: &[u8]) -> Option<Name> {
        let (parsed, length) = read_name(text, self.context.unit(), self.dialect())?;
        if length != text.len() {
            return None;
        }
        let name = significant(parsed.name);
        let root = match &parsed.environment[..] {
            _ if !parsed.global => value::Root::Local(self.locals.variable(name)),
            [] => value::Root::Global { name: Value::string(name), environment: None },
            [first, ..] if *first.text() == *b"^" => value::Root::Local(self.locals.variable(&[b"^||", name].concat())),
            environment => value::Root::Global { name: Value::string(name), environment: Some(environment.into()) },
        };
        Some(Name { root, subscripts: parsed.subscripts })
    }

    /// The reference with its subscripts evaluated, which neither uses nor sets the naked indicator.
    pub(in crate::vm) fn name(&self, place: &Place) -> Result<Name> {
        let bare = |root| Name { root, subscripts: Default::default() };
        let mut name = match &place.root {
            Root::Local(slot) => bare(value::Root::Local(*slot)),
            Root::Special(row) => bare(value::Root::Special(*row)),
            Root::Global { name, environment } => {
                let environment = if environment.is_empty() { None } else { Some(self.values(environment)?.into()) };
                bare(value::Root::Global { name: name.clone(), environment })
            }
            Root::Naked => bare(value::Root::Naked),
            Root::Indirect(slot) => self.locals.raw(*slot).as_name().cloned().unwrap_or(bare(value::Root::Naked)),
        };
        for &slot in &place.subscripts {
            name.subscripts.push(self.subscript(slot)?);
        }
        if name.subscripts.len() > max_subscripts(self.dialect()) {
            return Err(too_many_subscripts(self.dialect()));
        }
        Ok(name)
    }

    /// The same for a reference that takes effect now: a naked one is made whole, and a global sets the indicator.
    pub(in crate::vm) fn refer(&mut self, place: &Place) -> Result<Name> {
        let Variable::Global = self.locate_with(place, true)? else { return self.name(place) };
        let key = &self.references.key;
        let root = value::Root::Global { name: Value::string(key.name()), environment: None };
        Ok(Name { root, subscripts: key.subscripts().collect() })
    }

    /// `$NAME`.
    pub(in crate::vm) fn name_function(&mut self, place: &Place, depth: Slot) -> Result<Value> {
        let depth = self.optional_integer(depth)?.unwrap_or(i64::MAX);
        let depth = usize::try_from(narrow(depth)).map_err(|_| code::FNNAMENEG.because("$NAME's depth is negative"))?;
        let Name { root, mut subscripts } = self.name(place)?;
        let mut text = std::mem::take(&mut self.scratch);
        text.clear();
        match root {
            value::Root::Local(slot) => text.extend_from_slice(self.locals.name(slot)),
            value::Root::Special(_) => return not_a_variable(),
            value::Root::Global { name, environment } => {
                text.push(b'^');
                if let Some(environment) = environment {
                    // It is written as subscripts are, between bars.
                    write_subscripts(&mut text, &environment, self.context.unit(), self.dialect());
                    text[1] = b'|';
                    text.pop();
                    text.push(b'|');
                }
                text.extend_from_slice(&name.text());
            }
            value::Root::Naked => {
                let last = self.references.key.clone();
                self.start_naked()?;
                let parent = std::mem::replace(&mut self.references.key, last);
                text.push(b'^');
                text.extend_from_slice(parent.name());
                subscripts.insert_many(0, parent.subscripts());
            }
        }
        self.write_path(&mut text, &subscripts[..subscripts.len().min(depth)])?;
        let name = Value::string(&text);
        self.scratch = text;
        self.context.checked(name)
    }

    /// Adds a local's subscripts to its name, unless together they are longer than a string can be.
    #[inline]
    pub(super) fn write_path(&self, name: &mut Vec<u8>, path: &[Value]) -> Result<()> {
        self.context.reserve(path.iter().filter_map(Value::as_bytes).map(<[u8]>::len).sum())?;
        write_subscripts(name, path, self.context.unit(), self.dialect());
        Ok(())
    }

    /// For a message, so a long subscript is cut short.
    pub(super) fn local_name(&self, slot: Slot, path: &[Value]) -> Vec<u8> {
        let shown = |subscript: &Value| subscript.part(0, LONGEST_SHOWN).unwrap_or_else(|| subscript.clone());
        let path: Vec<Value> = path.iter().map(shown).collect();
        let mut name = self.locals.name(slot).to_vec();
        write_subscripts(&mut name, &path, self.context.unit(), self.dialect());
        name
    }

    #[inline]
    pub(super) fn is_extended(&self, place: &Place) -> bool {
        match &place.root {
            Root::Global { environment, .. } => !environment.is_empty(),
            Root::Indirect(slot) => {
                let root = self.locals.raw(*slot).as_name().map(|name| &name.root);
                matches!(root, Some(value::Root::Global { environment: Some(_), .. }))
            }
            _ => false,
        }
    }

    /// A global's name as an extended reference to this database.
    #[cold]
    pub(super) fn with_environment(&self, name: &Value) -> Value {
        let mut text = b"^|".to_vec();
        write_value(&mut text, self.process.database(), self.context.unit(), self.dialect());
        text.push(b'|');
        text.extend_from_slice(&name.text()[1..]);
        text.into()
    }

    pub(in crate::vm) fn global_name(&self, key: &Key) -> Value {
        if key.is_empty() {
            return Value::EMPTY;
        }
        let subscripts: SmallVec<[Value; 8]> = key.subscripts().collect();
        let mut name = Vec::with_capacity(64);
        name.push(b'^');
        name.extend_from_slice(key.name());
        write_subscripts(&mut name, &subscripts, self.context.unit(), self.dialect());
        name.into()
    }
}
