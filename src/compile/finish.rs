//! The last pass: marks become places, and jumps go straight to where they lead.

use super::{Code, Compiler, Instruction, Target, UNPLACED};

impl Compiler<'_> {
    pub(super) fn finish(mut self) -> Code {
        // Only a mistake leaves a mark without a place: that of a label in a block that was never compiled.
        if self.marks.contains(&UNPLACED) {
            let raise = self.code.instructions.iter().position(|each| matches!(each, Instruction::Raise { .. }));
            for place in &mut self.marks {
                if *place == UNPLACED {
                    *place = raise.unwrap_or(0) as Target;
                }
            }
        }
        for target in self.code.instructions.iter_mut().filter_map(Instruction::target_mut) {
            *target = self.marks[*target as usize];
        }
        for label in &mut self.code.labels {
            label.target = self.marks[label.target as usize];
        }
        if !self.code.is_fragment {
            shorten_jumps(&mut self.code);
        }
        self.code
    }
}

/// The start of a line or of a loop's body is never passed by, since a watcher counts those.
fn shorten_jumps(code: &mut Code) {
    let mut is_counted = vec![false; code.instructions.len() + 1];
    for line in code.lines.iter().filter(|line| line.has_commands) {
        is_counted[line.target as usize] = true;
    }
    for &body in &code.loops {
        is_counted[body as usize] = true;
    }
    // Going backwards finds each forward jump already shortened.
    for index in (0..code.instructions.len()).rev() {
        let mut instruction = code.instructions[index];
        if !matches!(instruction, Instruction::Loop { .. } | Instruction::Repeat { .. } | Instruction::Count { .. })
            && let Some(target) = instruction.target_mut()
            && !is_counted[*target as usize]
            && let Some(&Instruction::Jump { target: further }) = code.instructions.get(*target as usize)
        {
            *target = further;
            code.instructions[index] = instruction;
        }
    }
}
