//! Lines, labels, dot blocks and procedures.

use bstr::BStr;
use foldhash::{HashMap, HashSet};

use super::code::{LineStart, Procedure};
use super::{ABSENT, Compiler, Fragment, Index, Instruction, Label, Mark, Slot};
use crate::fault::{Code, code};
use crate::syntax::ast::{self, ArgumentKind, CommandKind, Line, Span};
use crate::syntax::significant;
use crate::value::Value;

static UNREACHABLE: Code = Code::own("UNREACHABLE", "SYNTAX");

/// Where the compiler is.
#[derive(Default)]
pub struct Scope<'a> {
    procedure: Option<Body<'a>>,
    /// Where an argumentless DO on this line goes.
    pub block: Option<Mark>,
    pub has_block_call: bool,
    /// Where a false IF goes.
    pub line_end: Option<Mark>,
    /// Where QUIT goes, inside a loop or a TRY.
    pub exit: Option<Mark>,
    /// Where CONTINUE goes.
    pub next_pass: Option<Mark>,
    pub is_in_try: bool,
}

struct Body<'a> {
    label: Index,
    /// `None` if all are.
    publics: Option<HashSet<&'a [u8]>>,
    privates: HashMap<&'a [u8], Slot>,
    labels: HashMap<&'a [u8], Index>,
}

impl<'a> Compiler<'a> {
    pub(super) fn routine(&mut self) {
        let lines = &self.tree.lines;
        if let Some(fragment @ (Fragment::Value | Fragment::Name | Fragment::Text)) = self.fragment
            && let CommandKind::Simple { arguments, .. } = &lines[0].commands[0].kind
            && let ArgumentKind::Value(value) = arguments[0].kind
        {
            self.whole(|compiler| {
                let result =
                    if fragment == Fragment::Name { compiler.name_of(value) } else { compiler.expression(value) };
                result.map(|from| compiler.emit(Instruction::End { from }))
            });
            return;
        }
        self.declare_labels(lines, None);
        self.code.opens_with_formals = self.opens_with_formals();
        self.lines(lines);
        self.end();
    }

    fn opens_with_formals(&self) -> bool {
        let is_heading = |line: &&Line| line.label.is_none() && (line.commands.is_empty() || line.level > 0);
        let first = self.tree.lines.iter().find(|line| !is_heading(line)).and_then(|line| line.label.as_ref());
        !self.is_objectscript() && first.is_some_and(|label| label.formals.is_some())
    }

    fn end(&mut self) {
        self.emit(if self.fragment.is_some() {
            Instruction::End { from: ABSENT }
        } else {
            Instruction::Quit { returns: false, from: ABSENT }
        });
    }

    fn declare_labels(&mut self, lines: &'a [Line], owner: Option<Index>) {
        for line in lines {
            if let Some(label) = &line.label {
                let (name, target) = (significant(label.name.of(self.text)), self.mark().0);
                let line = self.code.source.line_of(label.name.start) as u32;
                let index = super::push(
                    &mut self.code.labels,
                    Label { name: label.name, line, target, is_private: label.private, owner, ..Label::default() },
                );
                if owner.is_none() && *self.code.by_name.entry(name.into()).or_insert(index) != index {
                    self.report(
                        (code::MULTLAB.because(format!("the label {} is defined twice", BStr::new(name))), label.name),
                        false,
                    );
                }
                if let Some(procedure) = &label.procedure {
                    self.declare_labels(&procedure.body, Some(index));
                }
            }
            for block in line.commands.iter().flat_map(|command| command.kind.blocks()) {
                crate::stack::deeper(|| self.declare_labels(block, owner));
            }
        }
    }

    /// The label that a name means here. A fragment has none: its labels are looked for when it runs.
    pub(super) fn local_label(&self, name: &[u8]) -> Option<Index> {
        let inner = self.scope.procedure.as_ref().and_then(|body| body.labels.get(significant(name)).copied());
        inner.or_else(|| self.code.label(name))
    }

    pub(super) fn is_private(&self, name: Span) -> bool {
        let name = significant(name.of(self.text));
        let publics = self.scope.procedure.as_ref().and_then(|body| body.publics.as_ref());
        name[0] != b'%' && publics.is_some_and(|publics| !publics.contains(name))
    }

    pub(super) fn variable(&mut self, name: Span) -> Slot {
        let (is_private, name) = (self.is_private(name), significant(name.of(self.text)));
        match self.scope.procedure.as_mut().filter(|_| is_private) {
            Some(body) => *body.privates.entry(name).or_insert_with(|| {
                let slot = self.symbols.allocate(Value::string(name));
                self.code.own_slots.push((slot, Value::UNDEFINED));
                slot
            }),
            None => self.symbols.variable(name),
        }
    }

    /// The label of the procedure that is being compiled.
    pub(super) fn procedure_label(&self) -> Option<Index> {
        self.scope.procedure.as_ref().map(|body| body.label)
    }

    pub(super) fn lines(&mut self, lines: &'a [Line]) {
        let starts: Vec<Mark> = (0..=lines.len()).map(|_| self.mark()).collect();
        // For each line, the next one that is no deeper.
        let mut after = vec![lines.len(); lines.len()];
        for index in (0..lines.len()).rev() {
            after[index] = index + 1;
            while lines.get(after[index]).is_some_and(|next| next.level > lines[index].level) {
                after[index] = after[after[index]];
            }
        }
        if lines.first().is_some_and(|first| first.level > 0) {
            self.jump(starts[lines.iter().position(|line| line.level == 0).unwrap_or(lines.len())]);
        }
        let mut dead_until = 0;
        for (index, line) in lines.iter().enumerate() {
            let mut below = std::iter::successors(Some(index + 1), |&next| after.get(next).copied())
                .take_while(|&next| next < after[index]);
            let block = below.find(|&next| lines[next].level == line.level + 1);
            self.scope.block = block.map(|next| starts[next]);
            self.scope.has_block_call = false;
            self.place_mark(starts[index]);
            let reported = self.code.faults.len();
            self.line(line);
            // As in GT.M, what is wrong in a line that never runs is no error.
            if index < dead_until {
                for fault in &mut self.code.faults[reported..] {
                    fault.is_warning = true;
                }
            }
            if after[index] > index + 1 && (block != Some(index + 1) || !self.scope.has_block_call) {
                let end = match block {
                    Some(block) if self.scope.has_block_call => block,
                    _ => after[index],
                };
                if index >= dead_until {
                    self.report_unreachable(&lines[index + 1..end]);
                }
                dead_until = dead_until.max(end);
            }
            if lines.get(after[index]).map_or(0, |next| next.level) < line.level {
                self.emit(Instruction::Quit { returns: false, from: ABSENT });
            } else if after[index] > index + 1 {
                self.jump(starts[after[index]]);
            }
        }
        self.place_mark(starts[lines.len()]);
    }

    fn report_unreachable(&mut self, lines: &[Line]) {
        let first = lines.iter().take_while(|line| line.label.is_none()).find_map(|line| line.commands.first());
        if let Some(command) = first {
            self.report(
                (UNREACHABLE.because("no argumentless DO leads to this line, so it never runs"), command.span),
                true,
            );
        }
    }

    fn line(&mut self, line: &'a Line) {
        self.span = line.span;
        let label = line
            .label
            .as_deref()
            .map(|label| (label, self.code.labels.partition_point(|other| other.name.start < label.name.start)));
        match label {
            Some((ast::Label { procedure: Some(_), .. }, _)) => self.end(),
            Some((ast::Label { formals: Some(_), name, .. }, index))
                if !self.is_objectscript() && (index > 0 || !self.code.opens_with_formals) =>
            {
                let name = BStr::new(name.of(self.text));
                self.fail(
                    code::FALLINTOFLST
                        .because(format!("execution fell into {name}, which has a formal list: a QUIT is missing")),
                );
            }
            _ => {}
        }
        self.code.lines.push(LineStart {
            start: line.span.start,
            target: self.here(),
            has_commands: !line.commands.is_empty(),
        });
        if let Some((label, index)) = label {
            self.place_mark(Mark(self.code.labels[index].target));
            match &label.procedure {
                Some(procedure) => self.procedure(label, procedure, index),
                None => self.formals(label, index),
            }
        }
        let end = self.mark();
        let outer = self.scope.line_end.replace(end);
        self.commands(&line.commands);
        self.scope.line_end = outer;
        self.place_mark(end);
    }

    fn formals(&mut self, label: &'a ast::Label, index: usize) {
        let Some(formals) = &label.formals else { return };
        let mut slots = Vec::new();
        for formal in formals {
            let slot = self.variable(formal.name);
            if slots.len() < 256 && slots.contains(&slot) {
                self.raise((code::MULTFORMPARM.because("the formal list has this name twice"), formal.name), false);
            }
            slots.push(slot);
            let Some(default) = formal.default else { continue };
            let given = self.mark();
            self.emit(Instruction::JumpIfDefined { when: true, from: slot, target: given.0 });
            self.whole(|compiler| compiler.expression_into(default, slot));
            self.place_mark(given);
        }
        self.code.labels[index].formals = Some(slots.into());
        self.code.labels[index].is_variadic = formals.last().is_some_and(|last| last.variadic);
    }

    fn procedure(&mut self, label: &'a ast::Label, procedure: &'a ast::Procedure, index: usize) {
        let inner = (index as Index + 1..)
            .zip(&self.code.labels[index + 1..])
            .take_while(|(_, label)| label.owner == Some(index as Index));
        let labels = inner.map(|(index, label)| (significant(label.name.of(self.text)), index)).collect();
        let publics =
            procedure.publics.as_ref().map(|names| names.iter().map(|name| significant(name.of(self.text))).collect());
        let body = Body { label: index as Index, publics, privates: HashMap::default(), labels };
        let outer = std::mem::replace(&mut self.scope, Scope { procedure: Some(body), ..Scope::default() });
        self.formals(label, index);
        self.lines(&procedure.body);
        self.end();
        let formals: HashSet<Slot> = self.code.labels[index].formals.iter().flatten().copied().collect();
        let privates = self.scope.procedure.iter().flat_map(|body| body.privates.values());
        let privates = privates.copied().filter(|slot| !formals.contains(slot)).collect();
        self.code.labels[index].procedure = Some(Procedure { privates, end: self.here() });
        self.scope = outer;
    }
}
