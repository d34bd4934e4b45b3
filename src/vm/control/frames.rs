//! Frames, and what is undone when one ends.

use super::Control;
use crate::compile::{ABSENT, Slot, Target};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::store::Key;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::CodeId;
use crate::vm::variables::Locals;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Kind {
    /// What the host started.
    Host,
    /// Rust, which has called M in the middle of an instruction.
    Barrier,
    Do,
    Extrinsic,
    /// An argumentless DO.
    Block,
    Xecute,
    /// `$ZINTERRUPT`.
    Interrupt,
    // The rest are no level of the stack: a QUIT, GOTO or NEW in them acts on the level below.
    Indirect,
    Etrap,
    /// Its end runs the line again.
    Ztrap,
    /// A line typed at a BREAK.
    Prompt,
    /// Of ZBREAK or ZSTEP.
    Action,
}

impl Kind {
    #[inline(always)]
    pub fn is_level(self) -> bool {
        (self as u8) < Kind::Indirect as u8
    }

    pub(super) fn is_trap(self) -> bool {
        matches!(self, Kind::Etrap | Kind::Ztrap)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub code: CodeId,
    /// The code whose labels a fragment sees.
    pub routine: CodeId,
    /// The instruction after the one that is running.
    pub next: Target,
    /// Where the caller wants the result.
    pub to: Slot,
    /// How many of the caller's temporaries were spilled.
    pub live: u32,
    /// The mark of the hidden variables at the start.
    pub hidden: u32,
    pub level: i32,
    pub kind: Kind,
    /// The `$TEST` to restore.
    pub test: Option<bool>,
    /// Whether `$ETRAP` has run here, for an error that stands until `$ECODE` is cleared.
    pub is_in_error: bool,
    /// Whether its end takes more than the usual: it has begun a transaction, scoped something, or is an action.
    pub needs_tidying: bool,
}

/// `$ETRAP` or GT.M's `$ZTRAP`: setting one empties the other.
#[derive(Clone, Default)]
pub(super) struct Trap {
    pub text: Value,
    pub is_ztrap: bool,
    pub dialect: Dialect,
    /// The level that set it.
    pub level: i32,
}

/// What comes back when a level ends.
pub(super) enum Scoped {
    Memo {
        row: u8,
        value: Value,
    },
    Estack(i32),
    Trap(Trap),
    /// ObjectScript's `$ZTRAP` was set at this level.
    Handler,
    /// The last global reference before an interrupt.
    Naked(Key),
}

impl Scoped {
    pub fn value(&self) -> Option<&Value> {
        match self {
            Scoped::Memo { value, .. } | Scoped::Trap(Trap { text: value, .. }) => Some(value),
            Scoped::Estack(_) | Scoped::Handler | Scoped::Naked(_) => None,
        }
    }
}

impl Control {
    /// Saves the caller's temporaries, for a frame that is about to be pushed.
    #[inline(always)]
    pub(super) fn spill(&mut self, locals: &mut Locals, live: u32) {
        for index in 0..live as usize {
            let temporary = locals.symbols().temporaries()[index];
            self.spilled.extend(std::iter::once_with(|| locals.take(temporary)));
        }
    }

    #[inline(always)]
    pub(super) fn unspill(&mut self, locals: &mut Locals, live: u32) {
        for index in (0..live as usize).rev() {
            let temporary = locals.symbols().temporaries()[index];
            locals.store(temporary, self.spilled.pop().unwrap_or_default());
        }
    }

    pub(super) fn scope(&mut self, scoped: Scoped) {
        let index = self.level_index();
        self.frames[index].needs_tidying = true;
        self.scoped.push((index, scoped));
    }

    /// NEW `$ESTACK`.
    pub fn hide_estack(&mut self) {
        self.scope(Scoped::Estack(self.estack_base));
        self.estack_base = self.level();
    }

    /// NEW of a special variable that only keeps a text, which is now `value`.
    pub fn hide_memo(&mut self, row: u8, value: Value) {
        self.scope(Scoped::Memo { row, value });
    }
}

impl Machine {
    #[inline]
    pub(super) fn push_host_frame(&mut self, code: CodeId, level: i32) {
        self.control.frames.push(Frame {
            code,
            routine: self.routines.current().unwrap_or(code),
            next: 0,
            to: ABSENT,
            live: 0,
            hidden: self.locals.mark() as u32,
            level,
            kind: Kind::Host,
            test: None,
            is_in_error: false,
            needs_tidying: false,
        });
    }

    #[inline(always)]
    pub(super) fn push_frame(&mut self, kind: Kind, code: CodeId, next: Target, live: u32, to: Slot) -> Result<()> {
        self.check_depth()?;
        self.control.spill(&mut self.locals, live);
        let Frame { routine, level, .. } = *self.control.top();
        self.control.frames.push(Frame {
            code,
            routine,
            next,
            to,
            live,
            hidden: self.locals.mark() as u32,
            level: level + i32::from(kind.is_level()),
            kind,
            test: matches!(kind, Kind::Extrinsic | Kind::Block).then_some(self.control.test),
            is_in_error: false,
            needs_tidying: false,
        });
        Ok(())
    }

    /// Fails if there is no room for another frame.
    #[inline(always)]
    pub(super) fn check_depth(&self) -> Result<()> {
        if self.control.frames.len() > self.limits.depth { self.check_depth_closely() } else { Ok(()) }
    }

    #[cold]
    fn check_depth_closely(&self) -> Result<()> {
        let (limit, top) = (self.limits.depth, self.control.top());
        let has_too_many_levels =
            top.level.max(0) as usize >= limit && top.kind.is_level() && !self.control.traps.is_dispatching();
        // Indirection adds frames and no levels.
        let has_too_many_frames = self.control.frames.len() > limit.saturating_mul(3) + 8;
        if has_too_many_levels || has_too_many_frames {
            return Err(code::STACKCRIT.because(format!("calls nest deeper than the limit of {limit} levels")));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop_frame(&mut self) -> Frame {
        let frame = *self.control.top();
        if frame.kind.is_level() {
            self.locals.restore(frame.hidden as usize);
        }
        self.control.frames.pop();
        self.control.unspill(&mut self.locals, frame.live);
        if let Some(test) = frame.test {
            self.control.test = test;
        }
        if frame.needs_tidying {
            self.tidy(self.control.frames.len());
        }
        frame
    }

    /// The frame at `index` has ended.
    #[cold]
    fn tidy(&mut self, index: usize) {
        self.restore_scoped(self.control.scoped.partition_point(|(owner, _)| *owner < index));
        self.forget_origin(index);
        self.watch.note_end(index);
    }

    /// Undoes what has been scoped, until `count` things are left.
    pub(super) fn restore_scoped(&mut self, count: usize) {
        while self.control.scoped.len() > count
            && let Some((_, scoped)) = self.control.scoped.pop()
        {
            match scoped {
                Scoped::Memo { row, value } => self.process.remember(row, value),
                Scoped::Estack(level) => self.control.estack_base = level,
                Scoped::Trap(trap) => self.control.traps.restore(trap),
                Scoped::Naked(key) => self.references.restore_last_global(key),
                Scoped::Handler => self.control.traps.drop_handler(),
            }
        }
    }

    /// Ends frames until `count` are left, or as many as are waiting for Rust.
    pub(super) fn unwind(&mut self, count: usize) {
        while self.control.frames.len() > count.max(self.control.floor) {
            self.pop_frame();
        }
    }
}
