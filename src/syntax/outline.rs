//! A syntax tree as indented text, for people to read.

use std::fmt::{Debug, Write};

use bstr::BStr;

use super::ast::{CommandKind, ExpressionKind, Line, Span, Step, Tree};

struct Outline<'a> {
    tree: &'a Tree,
    source: &'a [u8],
    text: String,
}

pub fn outline(tree: &Tree, source: &[u8]) -> String {
    let mut outline = Outline { tree, source, text: String::new() };
    outline.lines(&tree.lines, 0);
    outline.text
}

/// The name of an enum's variant.
fn variant(value: &dyn Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}

impl Outline<'_> {
    fn node(&mut self, depth: usize, name: &str, span: Span) {
        let first_line = span.of(self.source).split(|&byte| byte == b'\n').next().unwrap_or_default();
        let _ = writeln!(
            self.text,
            "{:indent$}{name}  {}",
            "",
            BStr::new(&first_line[..first_line.len().min(100)]),
            indent = depth * 2
        );
    }

    fn lines(&mut self, lines: &[Line], depth: usize) {
        for line in lines {
            if let Some(label) = &line.label {
                self.node(depth, "Label", label.name);
            }
            let depth = depth + line.level as usize;
            for command in &line.commands {
                let name = match &command.kind {
                    CommandKind::Simple { keyword, .. } => keyword.name().into(),
                    CommandKind::Invalid(fault) => format!("Invalid {}", fault.code.mnemonic),
                    kind => variant(kind).to_uppercase(),
                };
                self.node(depth, &name, command.span);
                self.expressions(
                    self.tree.expressions.partition_point(|expression| expression.span.end <= command.span.end),
                    command.span,
                    depth + 1,
                );
            }
            for block in line.blocks() {
                self.lines(block, depth + 1);
            }
        }
    }

    /// The outermost of the expressions before `end` that lie within `span`. Each comes just after its own parts.
    fn expressions(&mut self, end: usize, span: Span, depth: usize) {
        let (all, mut outermost, mut start) = (&self.tree.expressions, Vec::new(), u32::MAX);
        for index in (0..end).rev().take_while(|&index| all[index].span.start >= span.start && depth < 64) {
            if all[index].span.start < start {
                outermost.push(index);
                start = all[index].span.start;
            }
        }
        for index in outermost.into_iter().rev() {
            let name = match &all[index].kind {
                ExpressionKind::Chain { steps, .. } => {
                    let name = |step: &Step| match step {
                        Step::Binary { operator, negated, .. } => {
                            format!("{}{operator:?}", if *negated { "Not" } else { "" })
                        }
                        Step::Match { negated, .. } => format!("{}Match", if *negated { "Not" } else { "" }),
                    };
                    steps.iter().map(name).collect::<Vec<_>>().join(",")
                }
                ExpressionKind::Variable { root, .. } => variant(root),
                kind => variant(kind),
            };
            self.node(depth, &name, all[index].span);
            self.expressions(index, all[index].span, depth + 1);
        }
    }
}
