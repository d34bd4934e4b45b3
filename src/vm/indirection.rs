//! Indirection and XECUTE. A plain name, which is most indirection, is read without being compiled.

use std::hash::BuildHasher;

use super::call::{Destination, Invocation};
use super::{Kind, Machine};
use crate::compile::{ABSENT, Fragment, Place, Root, Slot};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::syntax::{Keyword, significant};
use crate::value::notation::read_name;
use crate::value::{self, Name, Value};

const REMEMBERED_NAMES: usize = 256;

/// The last name read for each hash: its text, its dialect, and the [`Name`].
#[derive(Default)]
pub struct Names(Vec<(Value, Dialect, Value)>);

impl Machine {
    /// The [`Name`] that a text is, if its subscripts are all literals.
    pub(super) fn plain_name(&mut self, text: &Value) -> Option<Value> {
        let (bytes, dialect) = (text.as_bytes()?, self.dialect());
        let index = foldhash::fast::FixedState::default().hash_one(bytes) as usize % REMEMBERED_NAMES;
        if let Some((_, _, name)) =
            self.names.0.get(index).filter(|known| known.0.equals(text) && known.1 == dialect && known.2.is_defined())
        {
            return Some(name.clone());
        }
        let (parsed, _) =
            read_name(bytes, self.context.unit(), dialect).filter(|(_, length)| *length == bytes.len())?;
        let name = significant(parsed.name);
        let root = match &parsed.environment[..] {
            _ if !parsed.global => value::Root::Local(self.variable(name)),
            [] => value::Root::Global { name: Value::string(name), environment: None },
            [first, ..] if *first.text() == *b"^" => value::Root::Local(self.variable(&[b"^||", name].concat())),
            environment => value::Root::Global { name: Value::string(name), environment: Some(environment.into()) },
        };
        let name = Value::name(Name { root, subscripts: parsed.subscripts });
        if bytes.len() <= REMEMBERED_NAMES {
            self.names.0.resize_with(REMEMBERED_NAMES, Default::default);
            self.names.0[index] = (text.clone(), dialect, name.clone());
        }
        Some(name)
    }

    #[inline(never)]
    pub(super) fn indirect(&mut self, fragment: Fragment, from: Slot, live: u32, to: Slot) -> Result<()> {
        let text = self.scanned(from)?.clone();
        if matches!(fragment, Fragment::Name | Fragment::Value)
            && let Some(mut result) = self.plain_name(&text)
        {
            if fragment == Fragment::Value {
                let temporary = self.symbols.temporary(live);
                self.make_room();
                self.store(temporary, result);
                result = self.get(&Place { root: Root::Indirect(temporary), subscripts: Box::default() })?;
            }
            self.store(to, result);
            return Ok(());
        }
        if let Fragment::Arguments(keyword @ (Keyword::Do | Keyword::Goto)) = fragment
            && let Some(destination) = self.plain_entry(&text.text())
        {
            if keyword == Keyword::Do {
                return self
                    .enter_code(destination, Invocation { base: self.saved.len(), has_actuals: false, live, to });
            }
            self.go_to(destination);
            return Ok(());
        }
        self.run_fragment(Kind::Indirect, &text.text(), fragment, live, to)
    }

    /// Where `name` or `name^routine` leads, if that is all the text is and the routine has been loaded.
    fn plain_entry(&self, text: &[u8]) -> Option<Destination> {
        let (label, id) = match text.iter().position(|&byte| byte == b'^') {
            Some(caret) if !text.contains(&b'.') => (&text[..caret], *self.codes.routines.get(&text[caret + 1..])?),
            _ => (text, self.top().routine),
        };
        let code = self.codes.get(id);
        let index = *code.by_name.get(label)?;
        let label = &code.labels[index as usize];
        (!label.is_private).then_some(Destination { code: id, target: label.target, label: Some(index) })
    }

    #[inline]
    pub(super) fn run_fragment(
        &mut self,
        kind: Kind,
        text: &[u8],
        fragment: Fragment,
        live: u32,
        to: Slot,
    ) -> Result<()> {
        let code = self.fragment(text, fragment, self.dialect());
        self.push_frame(kind, code, 0, live, to)
    }

    #[inline(never)]
    pub(super) fn xecute(&mut self, from: Slot, live: u32) -> Result<()> {
        let text = self.scanned(from)?.clone();
        self.run_fragment(Kind::Xecute, &text.text(), Fragment::Commands, live, ABSENT)
    }

    #[inline(never)]
    pub(super) fn dereference(&mut self, temporary: Slot, live: u32) -> Result<()> {
        let text = self.raw(temporary).clone();
        let [b'@', ref rest @ ..] = *text.text() else { return Ok(()) };
        self.run_fragment(Kind::Indirect, rest, Fragment::Value, live, temporary)?;
        // The new value may start with `@` too.
        let caller = self.frames.len() - 2;
        self.frames[caller].next -= 1;
        Ok(())
    }
}
