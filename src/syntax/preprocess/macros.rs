//! A macro's definition, and the cutting of text that goes with one.

use bstr::ByteSlice;

use crate::syntax::layout::{self, split_commas};

/// The most bytes that a file's macros and includes may add to it.
pub(super) const BUDGET: usize = 16 << 20;

#[derive(Clone)]
pub(super) struct Macro {
    pub parameters: Option<Vec<Vec<u8>>>,
    takes_all: bool,
    pub body: Vec<u8>,
}

pub(super) fn macro_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(layout::skip(text, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'%'))
}

/// The line without its comment.
pub(super) fn code_of(line: &[u8]) -> &[u8] {
    let mut offset = 0;
    while offset < line.len() && !matches!(line[offset..], [b';', ..] | [b'/', b'/', ..] | [b'#', b'#', b';', ..]) {
        offset = if line[offset] == b'"' { layout::string_end(line, offset) } else { offset + 1 };
    }
    line[..offset].trim_ascii_end()
}

pub(super) type Lines<'a, 'b> = &'a mut dyn Iterator<Item = (u32, &'b [u8])>;

impl Macro {
    /// From what follows the name, and the lines that `##continue` adds.
    pub fn new(text: &[u8], takes_all: bool, lines: Lines) -> Macro {
        let end = layout::parentheses_end(text, 0);
        let parameters =
            end.map(|end| text[1..end - 1].split_str(",").map(|name| name.trim_ascii().to_vec()).collect());
        let (mut body, mut line) = (Vec::new(), &text[end.unwrap_or(0)..]);
        loop {
            let kept = line.trim_ascii_end().len().saturating_sub(10);
            let goes_on = line[kept..].trim_ascii_end().eq_ignore_ascii_case(b"##continue");
            body.extend_from_slice(code_of(if goes_on { &line[..kept] } else { line }));
            if !goes_on {
                break;
            }
            let Some((_, next)) = lines.next() else { break };
            body.extend_from_slice(b"\n ");
            line = next;
        }
        Macro { parameters, takes_all, body: body.trim_ascii().to_vec() }
    }

    pub fn with_arguments(&self, inside: &[u8]) -> Vec<u8> {
        let arguments = if self.takes_all { vec![inside] } else { split_commas(inside) };
        let (mut result, mut rest) = (Vec::new(), &self.body[..]);
        while result.len() <= BUDGET
            && let Some(start) = rest.find("%")
        {
            let end = layout::name_end(rest, start, false);
            let index = self.parameters.iter().flatten().position(|parameter| *parameter == rest[start..end]);
            result.extend_from_slice(&rest[..start]);
            match index {
                Some(index) => {
                    let argument = arguments.get(index).copied().unwrap_or_default();
                    // A blank before an argument may be all that parts it from a command.
                    if argument.starts_with(b" ") && result.last().is_some_and(u8::is_ascii_alphabetic) {
                        result.push(b' ');
                    }
                    result.extend_from_slice(argument.trim_ascii());
                }
                None => result.extend_from_slice(&rest[start..end]),
            }
            rest = &rest[end..];
        }
        [&result, rest].concat()
    }
}
