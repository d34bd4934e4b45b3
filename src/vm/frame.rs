//! Frames, and what is undone when one ends.

use super::{Machine, trap};
use crate::compile::{ABSENT, Slot, Target};
use crate::fault::{Fault, Result, code};
use crate::value::{Node, Value, note_allocation};

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Kind {
    /// What the host started.
    Host,
    Do,
    Extrinsic,
    /// An argumentless DO.
    Block,
    Xecute,
    // The rest are no level of the stack: a QUIT, GOTO or NEW in them acts on the level below.
    Indirect,
    Etrap,
    /// Its end runs the line again.
    Ztrap,
    /// A line typed at a BREAK.
    Prompt,
}

impl Kind {
    #[inline(always)]
    pub fn is_level(self) -> bool {
        (self as u8) < Kind::Indirect as u8
    }
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub code: u32,
    /// The code whose labels a fragment sees.
    pub routine: u32,
    /// The instruction after the one that is running.
    pub next: Target,
    /// Where the caller wants the result.
    pub to: Slot,
    /// How many of the caller's temporaries were spilled.
    pub live: u32,
    /// The length of the saved stack at the start.
    pub saved: u32,
    /// `$STACK`. It is -1 where the host calls a label, which is then level 0.
    pub level: i32,
    pub kind: Kind,
    /// The `$TEST` to restore.
    pub test: Option<bool>,
    /// Whether `$ETRAP` has run here, for an error that stands until `$ECODE` is cleared.
    pub is_in_error: bool,
    pub started_transaction: bool,
}

/// A variable's hidden binding. An absent slot stands for the top entry of the scoped stack.
pub struct Saved {
    pub slot: Slot,
    pub node: Node,
}

pub enum Scoped {
    /// An exclusive NEW, with the variables that it left alone.
    Except(Box<[Slot]>),
    Special(u8, Value),
    Estack(i32),
    Trap(trap::Setting),
    /// ObjectScript's `$ZTRAP` was set at this level.
    Handler,
}

impl Machine {
    #[inline(always)]
    pub(super) fn top(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    #[inline(always)]
    pub(super) fn top_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// The index of the frame that is the current level.
    pub(super) fn level_index(&self) -> usize {
        self.frames.iter().rposition(|frame| frame.kind.is_level()).unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn push_frame(&mut self, kind: Kind, code: u32, next: Target, live: u32, to: Slot) -> Result<()> {
        let Frame { routine, level, .. } = *self.top();
        if self.frames.len() > self.limits.depth {
            self.check_depth(level)?;
        }
        for index in 0..live as usize {
            let temporary = self.symbols.temporaries()[index];
            self.spilled.push(self.slots[temporary as usize].value.take());
        }
        self.frames.push(Frame {
            code,
            routine,
            next,
            to,
            live,
            saved: self.saved.len() as u32,
            level: level + i32::from(kind.is_level()),
            kind,
            test: matches!(kind, Kind::Extrinsic | Kind::Block).then_some(self.test),
            is_in_error: false,
            started_transaction: false,
        });
        Ok(())
    }

    #[cold]
    fn check_depth(&self, level: i32) -> Result<()> {
        // Indirection adds frames and no levels.
        let limit = self.limits.depth;
        if level.max(0) as usize >= limit && self.top().kind.is_level() && !self.traps.is_dispatching
            || self.frames.len() > limit.saturating_mul(3) + 8
        {
            return Err(code::STACKCRIT.because(format!("calls nest deeper than the limit of {limit} levels")));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop_frame(&mut self) -> Frame {
        let frame = *self.top();
        if frame.kind.is_level() {
            self.restore(frame.saved as usize);
        }
        self.frames.pop();
        for index in (0..frame.live as usize).rev() {
            let temporary = self.symbols.temporaries()[index];
            self.slots[temporary as usize].value = self.spilled.pop().unwrap_or_default();
        }
        self.test = frame.test.unwrap_or(self.test);
        if frame.started_transaction {
            self.forget_origin(self.frames.len());
        }
        frame
    }

    /// Ends frames until `count` are left.
    pub(super) fn unwind(&mut self, count: usize) {
        while self.frames.len() > count {
            self.pop_frame();
        }
    }

    /// NEW.
    #[inline(always)]
    pub(super) fn hide(&mut self, slot: Slot) {
        let node = &mut self.slots[slot as usize];
        self.saved.extend(std::iter::once_with(|| Saved { slot, node: node.take() }));
    }

    pub(super) fn scope(&mut self, scoped: Scoped) {
        self.saved.push(Saved { slot: ABSENT, node: Node::default() });
        self.scoped.push(scoped);
    }

    /// The public locals that are bound to anything, but for those in `spared`, which is sorted.
    pub(super) fn locals_except(&self, spared: &[Slot]) -> Vec<Slot> {
        self.context.meter.charge(self.symbols.count() / 16);
        let is_chosen = |slot: &Slot| !self.slots[*slot as usize].is_vacant() && spared.binary_search(slot).is_err();
        self.symbols.locals().map(|pair| pair.1).filter(is_chosen).collect()
    }

    pub(super) fn hide_except(&mut self, spared: Box<[Slot]>) {
        self.locals_except(&spared).into_iter().for_each(|slot| self.hide(slot));
        note_allocation(size_of_val(&*spared));
        self.scope(Scoped::Except(spared));
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, count: usize) {
        while self.saved.len() > count
            && let Some(last) = self.saved.last_mut()
        {
            let (slot, node) = (last.slot, last.node.take());
            std::mem::forget(self.saved.pop());
            if slot == ABSENT { self.restore_scoped() } else { self.bind(slot, node) }
        }
    }

    /// Replaces a variable's binding, and not just its data.
    #[inline(always)]
    pub(super) fn bind(&mut self, slot: Slot, node: Node) {
        let old = &mut self.slots[slot as usize];
        if old.value.is_plain() && !old.has_children() {
            return std::mem::forget(std::mem::replace(old, node));
        }
        let old = std::mem::replace(old, node);
        self.discard(old);
    }

    #[cold]
    fn restore_scoped(&mut self) {
        match self.scoped.pop() {
            Some(Scoped::Except(spared)) => {
                self.locals_except(&spared).into_iter().for_each(|slot| self.bind(slot, Node::default()))
            }
            Some(Scoped::Special(row, value)) => self.state.remember(row, value),
            Some(Scoped::Estack(level)) => self.state.estack_base = level,
            Some(Scoped::Trap(setting)) => self.traps.setting = setting,
            Some(Scoped::Handler) => drop(self.traps.handlers.pop()),
            None => {}
        }
    }

    /// The value that a frame ends with. It is moved out of a temporary, since sharing costs two atomic operations.
    #[inline(always)]
    fn result(&mut self, from: Slot) -> Result<Value> {
        if !self.raw(from).is_plain() && self.symbols.temporaries().first() == Some(&from) {
            return Ok(self.slots[from as usize].value.take());
        }
        self.value(from).cloned()
    }

    #[inline(always)]
    pub(super) fn quit(&mut self, from: Slot, returns: bool) -> Result<()> {
        let frame = self.top();
        let is_usual = frame.kind.is_level()
            && frame.kind != Kind::Host
            && !(frame.is_in_error | frame.started_transaction | returns);
        match (is_usual, from, frame.to) {
            (true, ABSENT, ABSENT) => drop(self.pop_frame()),
            (true, 1.., to @ 1..) => {
                let value = self.result(from)?;
                self.pop_frame();
                self.store(to, value);
            }
            _ => {
                return self
                    .optional(from)
                    .map(Option::<&Value>::cloned)
                    .and_then(|value| self.quit_with(value, returns));
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn quit_with(&mut self, value: Option<Value>, returns: bool) -> Result<()> {
        let is_left = |frame: &Frame| frame.kind.is_level() && !(returns && frame.kind == Kind::Block);
        let index = self.frames.iter().rposition(is_left).unwrap_or(0);
        let Frame { kind, level, started_transaction, .. } = self.frames[index];
        // The host takes a value or none from what it calls.
        let is_lenient = kind == Kind::Host || level == 0;
        if value.is_some() && kind != Kind::Extrinsic && !is_lenient && !self.is_objectscript() {
            return Err(code::NOTEXTRINSIC.because("QUIT has a value, but this was not called as a function, with $$"));
        }
        if started_transaction
            && kind != Kind::Host
            && self.globals.level() > 0
            && !self.is_objectscript()
            && self.transaction.first_begun_in(index).is_some()
        {
            return Err(code::TPQUIT.because("QUIT would leave the level that began the open transaction"));
        }
        self.unwind(index + 1);
        if kind == Kind::Host {
            self.state.result = value.clone().unwrap_or_default();
            self.keep_bindings();
        }
        let frame = self.pop_frame();
        if frame.is_in_error && self.traps.has_error() {
            return Err(trap::repeated());
        }
        match value {
            _ if frame.to == ABSENT => {}
            None if !is_lenient => return Err(no_value()),
            value => self.store(frame.to, value.unwrap_or_default()),
        }
        Ok(())
    }

    /// At a prompt, a NEW lasts beyond its line.
    fn keep_bindings(&mut self) {
        if self.state.is_interactive {
            self.top_mut().saved = self.saved.len() as u32;
        }
    }

    /// The end of a fragment.
    #[inline]
    pub(super) fn end(&mut self, from: Slot) -> Result<()> {
        match self.top().kind {
            Kind::Host if from != ABSENT && !self.top().is_in_error => {
                self.state.result = self.result(from)?;
                self.keep_bindings();
                self.pop_frame();
            }
            Kind::Indirect => {
                let value = self.result(from)?;
                let to = self.pop_frame().to;
                if to != ABSENT {
                    self.store(to, value);
                }
            }
            Kind::Etrap => {
                // As in GT.M, the level's own transactions end with it.
                let index = self.level_index();
                if let Some(level) = self.transaction.first_begun_in(index).filter(|_| !self.is_objectscript()) {
                    self.trollback(Some(level as i64))?;
                }
                let wants_value = self.frames[index].kind == Kind::Extrinsic;
                return self.quit_with(wants_value.then_some(Value::EMPTY), false);
            }
            Kind::Ztrap => {
                self.pop_frame();
                let Frame { code, next, .. } = *self.top();
                let lines = &self.codes.get(code).lines;
                self.top_mut().next =
                    lines[..lines.partition_point(|line| line.1 < next)].last().map_or(0, |line| line.1);
            }
            Kind::Prompt => {
                self.pop_frame();
                return self.prompt(None);
            }
            _ => return self.quit(from, false),
        }
        Ok(())
    }
}

pub(super) fn no_value() -> Fault {
    code::QUITARGREQD.because("the function ended without a value: its QUIT needs one")
}
