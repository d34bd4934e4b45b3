//! Indirection and XECUTE. A plain name, which is most indirection, is read without being compiled.

use super::frames::Scoped;
use super::{Invocation, Kind};
use crate::compile::{ABSENT, Fragment, Place, Root, Slot};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::syntax::Keyword;
use crate::value::Value;
use crate::vm::Machine;

impl Machine {
    #[inline(never)]
    pub(in crate::vm) fn indirect(&mut self, fragment: Fragment, from: Slot, live: u32, to: Slot) -> Result<()> {
        let text = self.scanned(from)?.clone();
        if matches!(fragment, Fragment::Name | Fragment::Value)
            && let Some(name) = self.plain_name(&text)
        {
            let result = if fragment == Fragment::Value { self.get_named(name, live)? } else { name };
            self.locals.store(to, result);
            return Ok(());
        }
        if let Fragment::Arguments(keyword @ (Keyword::Do | Keyword::Goto)) = fragment
            && let Some(destination) = self.routines.plain_entry(&text.text(), self.control.routine())
        {
            if keyword == Keyword::Goto {
                self.go_to(destination);
                return Ok(());
            }
            return self.enter_code(destination, Invocation { base: self.locals.mark(), has_actuals: false, live, to });
        }
        self.run_fragment(Kind::Indirect, &text.text(), fragment, live, to)
    }

    #[inline]
    fn get_named(&mut self, name: Value, live: u32) -> Result<Value> {
        let temporary = self.locals.temporary(live);
        self.locals.store(temporary, name);
        self.get(&Place { root: Root::Indirect(temporary), subscripts: Box::default() })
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

    /// Runs commands before the top frame's next instruction. Any of its code's temporaries may be live.
    pub(in crate::vm) fn enter_action(&mut self, kind: Kind, text: &[u8], temporaries: u32) -> Result<()> {
        let code = self.fragment(text, Fragment::Commands, Dialect::Gtm);
        self.push_frame(kind, code, 0, temporaries, ABSENT)?;
        let test = self.control.test;
        let frame = self.control.top_mut();
        frame.needs_tidying = true;
        // An event can come anywhere, so it must leave no mark.
        if kind.is_level() {
            frame.test = Some(test);
            self.control.scope(Scoped::Naked(self.references.last_global().clone()));
        }
        Ok(())
    }

    #[inline(never)]
    pub(in crate::vm) fn xecute(&mut self, from: Slot, live: u32) -> Result<()> {
        let text = self.scanned(from)?.clone();
        self.run_fragment(Kind::Xecute, &text.text(), Fragment::Commands, live, ABSENT)
    }

    #[inline(never)]
    pub(in crate::vm) fn dereference(&mut self, temporary: Slot, live: u32) -> Result<()> {
        let text = self.locals.raw(temporary).clone();
        let [b'@', ref rest @ ..] = *text.text() else { return Ok(()) };
        self.run_fragment(Kind::Indirect, rest, Fragment::Value, live, temporary)?;
        // The new value may start with `@` too.
        let caller = self.control.frames.len() - 2;
        self.control.frames[caller].next -= 1;
        Ok(())
    }
}
