//! What the text typed at a prompt is: commands, an expression or the definition of labels; and whether it is all there.

use std::ops::Range;

use crate::mode::Dialect;
use crate::syntax::ast::{Command, CommandKind, Goal, Line, Tree};
use crate::syntax::highlight::{self, Role};
use crate::syntax::{self, Keyword};

/// How an entry reads best. A lone word that could be a command is taken for a variable if it `is_variable`.
pub(super) fn reading(text: &[u8], dialect: Dialect, is_variable: bool) -> (Goal, Tree) {
    let definition = match as_definition(text, dialect) {
        // A routine often starts with a name and a comment, which is an expression too.
        Some(tree) if is_clean(&tree.lines) && tree.lines[0].commands.is_empty() => return (Goal::Routine, tree),
        other => other,
    };
    let goals = if is_variable { [Goal::Expression, Goal::Commands] } else { [Goal::Commands, Goal::Expression] };
    for goal in goals {
        let tree = syntax::parse(text, dialect, goal);
        let has_label = tree.lines.first().is_some_and(|first| first.label.is_some());
        if is_clean(&tree.lines) && !has_label {
            return (goal, tree);
        }
    }
    match definition {
        Some(tree) => (Goal::Routine, tree),
        None => (Goal::Commands, syntax::parse(text, dialect, Goal::Commands)),
    }
}

/// Whether an expression can only be a variable with simple subscripts, so that evaluating those twice does no harm.
pub(super) fn is_plain_reference(text: &[u8]) -> bool {
    let code: Vec<u8> = text.split(|&byte| byte == b'"').step_by(2).flatten().copied().collect();
    let root = code.split(|&byte| byte == b'(').next().unwrap_or_default();
    let is_root = match root.strip_prefix(b"^") {
        Some(global) => syntax::is_name(global.strip_prefix(b"||").unwrap_or(global), true),
        None => syntax::is_name(root, false),
    };
    let subscripts = &code[root.len()..];
    let has_member = subscripts.windows(2).any(|pair| pair[0] == b'.' && !pair[1].is_ascii_digit());
    let mut depth = 0;
    let is_one_list = subscripts.iter().rev().skip(1).rev().all(|byte| {
        depth += i32::from(*byte == b'(') - i32::from(*byte == b')');
        depth > 0
    });
    is_root && is_one_list && !has_member && !subscripts.iter().any(|byte| b"$@^#".contains(byte))
}

/// The entry as a routine, if it starts with a label and has more to show that one was meant.
fn as_definition(text: &[u8], dialect: Dialect) -> Option<Tree> {
    if starts_with_command(text, dialect) {
        return None;
    }
    let tree = syntax::parse(text, dialect, Goal::Routine);
    let first = tree.lines.first()?;
    let label = first.label.as_ref()?;
    let has_comment = first.span.of(text).contains(&b';');
    let has_code_after_formals = label.formals.is_some() && text.contains(&b' ');
    if tree.lines.len() > 1 || has_comment || has_code_after_formals { Some(tree) } else { None }
}

fn starts_with_command(text: &[u8], dialect: Dialect) -> bool {
    let length = text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let (word, rest) = text.split_at(length);
    Keyword::find(word, dialect).is_some() && !rest.starts_with(b"(")
}

fn is_clean(lines: &[Line]) -> bool {
    for line in lines {
        let is_faulty = line.commands.iter().any(|command| matches!(command.kind, CommandKind::Invalid(_)));
        if is_faulty || !line.blocks().all(is_clean) {
            return false;
        }
    }
    true
}

/// The parts of an entry that have a role, in order, by their offsets in bytes.
pub fn highlight(text: impl AsRef<[u8]>, dialect: Dialect) -> Vec<(Range<usize>, Role)> {
    let text = text.as_ref();
    let goal = if text.starts_with(b"$") { Goal::Expression } else { reading(text, dialect, false).0 };
    highlight::highlight(text, dialect, goal)
}

/// Whether an entry goes on in another line: it has an open brace, a dot block, or a label whose code has not ended.
/// An empty line ends any but the first.
pub fn is_incomplete(text: impl AsRef<[u8]>, dialect: Dialect) -> bool {
    let text = text.as_ref();
    let (goal, tree) = reading(text, dialect, false);
    let Some(last) = tree.lines.last() else { return false };
    if last.is_unfinished {
        return !text.ends_with(b"\n\n");
    }
    if text.ends_with(b"\n") {
        return false;
    }
    if last.level > 0 || last.commands.iter().any(opens_dot_block) {
        return true;
    }
    goal == Goal::Routine && !ends_definition(last)
}

fn opens_dot_block(command: &Command) -> bool {
    matches!(&command.kind, CommandKind::Simple { keyword: Keyword::Do, arguments } if arguments.is_empty())
}

/// Whether nothing runs on from this line to the next: it is a whole procedure, or it always quits.
fn ends_definition(line: &Line) -> bool {
    if line.label.as_ref().is_some_and(|label| label.procedure.is_some()) {
        return true;
    }
    if line.commands.iter().any(governs_rest_of_line) {
        return false;
    }
    let Some(last) = line.commands.last() else { return false };
    let quits = matches!(last.kind, CommandKind::Simple { keyword: Keyword::Quit | Keyword::Return, .. });
    quits && last.condition.is_none()
}

fn governs_rest_of_line(command: &Command) -> bool {
    matches!(
        command.kind,
        CommandKind::Simple { keyword: Keyword::If | Keyword::Else, .. } | CommandKind::For { body: None, .. }
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_goes_on_until_what_it_opened_is_closed() {
        let open = [
            "if 1 {",
            "if 1 {\n write 1\n",
            "for { if 1 { write 1 }",
            "try { write 1 }",
            "try { write 1 } catch {",
            "twice(n) {",
            "for i=1:1:3 do",
            "do\n . write 1",
            "twice(n) set n=n*2",
            "sign(n) quit:n<0 -1",
            "sign(n) if n<0 quit -1",
        ];
        let closed = [
            "",
            "if 1 { write 1 }",
            "if 1 {\n\n",
            "write (1",
            "write \"{\"",
            "try { write 1 } catch { }",
            "twice(n) { quit n*2 }",
            "do\n . write 1\n",
            "twice(n) quit n*2",
        ];
        for text in open {
            assert!(is_incomplete(text, Dialect::ObjectScript), "{text:?}");
        }
        for text in closed {
            assert!(!is_incomplete(text, Dialect::ObjectScript), "{text:?}");
        }
    }
}
