//! ObjectScript's macros and directives.

use bstr::{BStr, ByteSlice};
use foldhash::HashMap;

use super::layout;
use crate::fault::{Code, Fault, Result};
use crate::text::MAX_NESTING;

pub static PREPROCESSOR: Code = Code::own("PREPROCESSOR", "SYNTAX");

/// What stands for a line that could not be preprocessed, with the reason as its argument.
pub(super) const FAILURE: &str = "$$$PreprocessorFailure";

/// The macros of `%occStatus` and the other system files, which need no `#include`.
const SYSTEM_MACROS: &str = include_str!("system.inc");
/// The most bytes that a file's macros and includes may add to it.
const BUDGET: usize = 16 << 20;

/// What the preprocessor needs from outside.
pub trait Environment {
    fn include(&mut self, name: &[u8]) -> Option<Vec<u8>>;
    /// The value of an expression, or with `is_command` nothing after running commands.
    fn run(&mut self, code: &[u8], is_command: bool) -> Result<Vec<u8>>;
}

/// A line, a fault, and whether it is only a warning.
pub type Problem = (u32, Fault, bool);

#[derive(Clone)]
struct Macro {
    parameters: Option<Vec<Vec<u8>>>,
    takes_all: bool,
    body: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    Waiting,
    /// Also every branch inside one that is not taken.
    Done,
}

struct Preprocessor<'a> {
    environment: &'a mut dyn Environment,
    problems: &'a mut Vec<Problem>,
    macros: HashMap<Vec<u8>, Macro>,
    included: Vec<Vec<u8>>,
    text: Vec<u8>,
    origins: Vec<u32>,
    spent: usize,
    in_comment: bool,
}

/// The text that numbered lines come to, and for each of its lines the number that it came from.
pub fn expand(
    lines: &[(u32, Vec<u8>)],
    environment: &mut dyn Environment,
    problems: &mut Vec<Problem>,
) -> (Vec<u8>, Vec<u32>) {
    let (macros, included, text, origins) = Default::default();
    let mut preprocessor =
        Preprocessor { environment, problems, macros, included, text, origins, spent: 0, in_comment: false };
    preprocessor.lines(&mut SYSTEM_MACROS.lines().map(|line| (0, line.as_bytes())));
    preprocessor.lines(&mut lines.iter().map(|(number, line)| (*number, &line[..])));
    (preprocessor.text, preprocessor.origins)
}

fn macro_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(layout::skip(text, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'%'))
}

/// The parts of `text` between commas that are outside quotes and brackets.
pub(super) fn split_commas(text: &[u8]) -> Vec<&[u8]> {
    let (mut parts, mut start, mut offset) = (Vec::new(), 0, 0);
    while let Some(&byte) = text.get(offset) {
        offset = match byte {
            b'"' => layout::string_end(text, offset),
            b'(' | b'{' => layout::bracket_end(text, offset).unwrap_or(text.len()),
            _ => offset + 1,
        };
        if byte == b',' {
            parts.push(&text[start..offset - 1]);
            start = offset;
        }
    }
    parts.push(&text[start..]);
    parts
}

/// The line without its comment.
fn code_of(line: &[u8]) -> &[u8] {
    let mut offset = 0;
    while offset < line.len() && !matches!(line[offset..], [b';', ..] | [b'/', b'/', ..] | [b'#', b'#', b';', ..]) {
        offset = if line[offset] == b'"' { layout::string_end(line, offset) } else { offset + 1 };
    }
    line[..offset].trim_ascii_end()
}

type Lines<'a, 'b> = &'a mut dyn Iterator<Item = (u32, &'b [u8])>;

impl Preprocessor<'_> {
    fn lines(&mut self, lines: Lines) {
        let (mut branches, mut last) = (Vec::<Branch>::new(), 0);
        while let Some((number, line)) = lines.next() {
            let (trimmed, is_active) =
                (line.trim_ascii_start(), branches.last().is_none_or(|&branch| branch == Branch::Taken));
            let done = match trimmed {
                [b'#', b';', ..] | [b'#', b'#', b';', ..] | [b'/', b'/', b'/', ..]
                    if !self.in_comment && (trimmed[0] == b'#' || line[0] == b'/') =>
                {
                    Ok(())
                }
                [b'#', first, ..] if first.is_ascii_alphabetic() && !self.in_comment => {
                    self.directive(&trimmed[1..], number, is_active, &mut branches, lines)
                }
                _ if is_active => self.code(line, number, lines),
                _ => Ok(()),
            };
            if let Err(fault) = done {
                self.emit(
                    format!(" {FAILURE}({})", fault.message.replace(['(', ')', '"', '\n'], "'")).as_bytes(),
                    number,
                );
            }
            last = number;
        }
        if !branches.is_empty() {
            self.problems.push((last, PREPROCESSOR.because("an #if has no #endif"), false));
        }
    }

    fn emit(&mut self, text: &[u8], number: u32) {
        self.text.extend(text.iter().chain(b"\n"));
        self.origins.extend(text.split_str("\n").map(|_| number));
    }

    fn code(&mut self, line: &[u8], number: u32, lines: Lines) -> Result<()> {
        let mut whole = line.to_vec();
        // A macro's arguments may run over several lines.
        let is_open = |text: &[u8]| {
            let code = code_of(&text[text.rfind("\n").unwrap_or(0)..]).len() + text.rfind("\n").unwrap_or(0);
            text[..code]
                .find_iter("$$$")
                .take(16)
                .map(|start| macro_name(&text[start + 3..]).1)
                .any(|rest| rest.starts_with(b"(") && layout::bracket_end(rest, 0).is_none())
        };
        for _ in 0..MAX_NESTING {
            if self.in_comment || !is_open(&whole) {
                break;
            }
            let Some((_, next)) = lines.next() else { break };
            whole.extend(b"\n".iter().chain(next));
        }
        let expanded = self.expanded(&whole, 0)?;
        self.emit(&expanded, number);
        Ok(())
    }

    fn directive(
        &mut self,
        text: &[u8],
        number: u32,
        is_active: bool,
        branches: &mut Vec<Branch>,
        lines: Lines,
    ) -> Result<()> {
        let (word, rest) = macro_name(text);
        let (word, rest) = (word.to_ascii_lowercase(), rest.trim_ascii());
        let name = macro_name(rest.strip_prefix(b"$$$").unwrap_or(rest)).0;
        let unmatched = || PREPROCESSOR.because(format!("#{} has no #if", BStr::new(&word)));
        match &*word {
            b"if" | b"ifdef" | b"ifndef" | b"ifundef" => {
                let branch = if is_active {
                    let is_true = match &*word {
                        b"if" => self.condition(rest, number),
                        b"ifdef" => self.macros.contains_key(name),
                        _ => !self.macros.contains_key(name),
                    };
                    if is_true { Branch::Taken } else { Branch::Waiting }
                } else {
                    Branch::Done
                };
                branches.push(branch);
            }
            b"else" | b"elseif" | b"elif" => {
                let branch = branches.last_mut().ok_or_else(unmatched)?;
                *branch = match *branch {
                    Branch::Waiting if word == b"else" || self.condition(rest, number) => Branch::Taken,
                    Branch::Waiting => Branch::Waiting,
                    _ => Branch::Done,
                };
            }
            b"endif" => drop(branches.pop().ok_or_else(unmatched)?),
            b"define" | b"def1arg" => {
                let definition = Macro::new(&rest[name.len()..], word == b"def1arg", lines);
                if is_active {
                    self.macros.insert(name.to_vec(), definition);
                }
            }
            _ if !is_active => {}
            b"undef" => drop(self.macros.remove(name)),
            b"include" => self.include(&rest[..layout::name_end(rest, 0, true)], number)?,
            b"dim" => self.dim(rest, number, lines)?,
            b"execute" => {
                if let Err(fault) = self.compute(rest, true, 0) {
                    self.problems.push((number, fault, true));
                }
            }
            b"import" | b"show" | b"noshow" | b"sqlcompile" => {}
            _ => return Err(PREPROCESSOR.because(format!("#{} is not a directive", BStr::new(&word)))),
        }
        Ok(())
    }

    /// One that cannot be worked out here is false, with a warning.
    fn condition(&mut self, text: &[u8], number: u32) -> bool {
        let expression = [b"''(", &text[..layout::arguments_end(text, 0)], b")"].concat();
        match self.compute(&expression, false, 0) {
            Ok(truth) => truth == b"1",
            Err(fault) => {
                self.problems.push((number, fault, true));
                false
            }
        }
    }

    fn compute(&mut self, code: &[u8], is_command: bool, depth: usize) -> Result<Vec<u8>> {
        let code = self.expanded(code, depth + 1)?;
        self.environment.run(&code, is_command)
    }

    fn include(&mut self, name: &[u8], number: u32) -> Result<()> {
        if self.included.iter().any(|other| other == name) {
            return Ok(());
        }
        let Some(text) = self.environment.include(name) else {
            if !name.starts_with(b"%occ") {
                self.problems.push((
                    number,
                    PREPROCESSOR.because(format!("the include file {}.inc is in no routine folder", BStr::new(name))),
                    true,
                ));
            }
            return Ok(());
        };
        self.spend(text.len(), self.included.len())?;
        self.included.push(name.to_vec());
        let mut lines = text.lines().skip(usize::from(text.starts_with(b"ROUTINE "))).map(|line| (number, line));
        crate::stack::deeper(|| self.lines(&mut lines));
        self.included.pop();
        Ok(())
    }

    /// `#dim a,b As Type = value`, which is a SET if it has a value.
    fn dim(&mut self, text: &[u8], number: u32, lines: Lines) -> Result<()> {
        let (code, mut offset) = (code_of(text), 0);
        while code.get(offset).is_some_and(|&byte| byte != b'=') {
            offset = layout::bracket_end(text, offset).unwrap_or(offset + 1);
        }
        if offset >= code.len() {
            return Ok(());
        }
        let value = &text[offset + 1..];
        let names: Vec<&[u8]> =
            split_commas(&text[..offset]).into_iter().map(|part| macro_name(part.trim_ascii()).0).collect();
        self.code(&[b" set (", &names.join(&b',')[..], b")=", value].concat(), number, lines)
    }

    fn spend(&mut self, bytes: usize, depth: usize) -> Result<()> {
        self.spent += bytes + 16;
        if depth >= MAX_NESTING {
            return Err(PREPROCESSOR.because("macros or includes nest deeper than the limit of 256 levels"));
        }
        if self.spent > BUDGET {
            return Err(PREPROCESSOR.because("macros expand to more than the limit of 16 MiB"));
        }
        Ok(())
    }

    fn expanded(&mut self, text: &[u8], depth: usize) -> Result<Vec<u8>> {
        let (mut result, mut offset) = (Vec::with_capacity(text.len()), 0);
        while offset < text.len() {
            let rest = &text[offset..];
            let length = match rest {
                _ if self.in_comment => match rest.find("*/") {
                    Some(end) => {
                        self.in_comment = false;
                        end + 2
                    }
                    None => rest.len(),
                },
                [b'/', b'*', ..] => {
                    self.in_comment = true;
                    2
                }
                [b';', ..] | [b'/', b'/', ..] => layout::line_end(rest, 0),
                [b'"', ..] => layout::string_end(rest, 0),
                [b'$', b'$', b'$', ..] | [b'#', b'#', ..] => {
                    match crate::stack::deeper(|| self.replacement(rest, depth))? {
                        Some((replacement, length)) => {
                            result.extend(replacement);
                            offset += length;
                            continue;
                        }
                        None => 2,
                    }
                }
                _ => 1,
            };
            result.extend_from_slice(&rest[..length]);
            offset += length;
        }
        Ok(result)
    }

    /// What the macro or `##` function at the start of `text` comes to, and the bytes that it takes.
    fn replacement(&mut self, text: &[u8], depth: usize) -> Result<Option<(Vec<u8>, usize)>> {
        let (name, rest) = macro_name(&text[if text[0] == b'$' { 3 } else { 2 }..]);
        let arguments = || {
            let end = layout::parentheses_end(rest, 0)?;
            Some((&rest[1..end - 1], text.len() - rest.len() + end))
        };
        if text[0] == b'#' {
            let name = name.to_ascii_lowercase();
            if name == b"class" {
                return Ok(None);
            }
            let Some((inside, length)) = arguments() else { return Ok(None) };
            self.spend(inside.len(), depth)?;
            let replacement = match &*name {
                b"expression" | b"safeexpression" | b"function" => {
                    let Ok(value) = self.compute(inside, false, depth) else { return Ok(None) };
                    self.expanded(&value, depth + 1)?
                }
                b"quote" | b"quoteexp" => [b"\"", &inside.replace("\"", "\"\"")[..], b"\""].concat(),
                b"lit" => inside.to_vec(),
                _ => return Ok(None),
            };
            return Ok(Some((replacement, length)));
        }
        let Some(definition) = self.macros.get(name) else { return Ok(None) };
        let (body, length) = match definition.parameters.as_ref().and_then(|_| arguments()) {
            Some((inside, length)) => (definition.with_arguments(inside), length),
            None => (definition.body.clone(), text.len() - rest.len()),
        };
        self.spend(body.len(), depth)?;
        Ok(Some((self.expanded(&body, depth + 1)?, length)))
    }
}

impl Macro {
    /// From what follows the name, and the lines that `##continue` adds.
    fn new(text: &[u8], takes_all: bool, lines: Lines) -> Macro {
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

    fn with_arguments(&self, inside: &[u8]) -> Vec<u8> {
        let arguments = if self.takes_all { vec![inside] } else { split_commas(inside) };
        let (mut result, mut rest) = (Vec::new(), &self.body[..]);
        while result.len() <= BUDGET
            && let Some(start) = rest.find("%")
        {
            let end = layout::name_end(rest, start, false);
            let index = self.parameters.iter().flatten().position(|parameter| *parameter == rest[start..end]);
            result.extend_from_slice(&rest[..start]);
            match index {
                Some(index) => result.extend_from_slice(arguments.get(index).copied().unwrap_or_default().trim_ascii()),
                None => result.extend_from_slice(&rest[start..end]),
            }
            rest = &rest[end..];
        }
        [&result, rest].concat()
    }
}
