//! ZSTEP.

use crate::compile::{Slot, Stride};
use crate::fault::Result;
use crate::value::Value;
use crate::vm::Machine;

pub(super) struct Step {
    stride: Stride,
    /// The level that it was taken at.
    level: i32,
    /// `None` for whatever `$ZSTEP` is when it arrives.
    action: Option<Value>,
}

impl Machine {
    pub(in crate::vm) fn zstep(&mut self, stride: Stride, action: Slot) -> Result<()> {
        let action = self.optional(action)?.cloned();
        if let Some(action) = &action {
            self.check_commands(&action.text())?;
        }
        self.resume();
        let level = self.watch.hook.paused_level().unwrap_or(self.control.level());
        self.watch.step = Some(Step { stride, level, action });
        self.watch.is_on = true;
        Ok(())
    }

    /// Once its level has been left, any step ends at the very next line.
    pub(super) fn follow_step(&mut self) {
        if let Some(step) = &mut self.watch.step
            && self.control.level() < step.level
        {
            step.stride = Stride::Into;
        }
    }

    /// The action, if the step ends at the line that is beginning. None ends inside an action.
    pub(super) fn take_step_action(&mut self) -> Option<Value> {
        if self.watch.hook.paused_level().is_some() {
            return None;
        }
        let level = self.control.level();
        let step = self.watch.step.take_if(|step| match step.stride {
            Stride::Into => true,
            Stride::Over => level <= step.level,
            Stride::OutOf => false,
        })?;
        Some(step.action.unwrap_or_else(|| self.process.memo("ZSTEP")))
    }
}
