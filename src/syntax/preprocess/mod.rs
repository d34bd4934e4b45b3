//! ObjectScript's macros and directives.

mod expansion;
mod macros;

use bstr::{BStr, ByteSlice};
use foldhash::HashMap;
use macros::{BUDGET, Lines, Macro, code_of, macro_name};

use super::class::{Definition, Problem};
use super::layout::{self, split_commas};
use crate::fault::{Code, Result};
use crate::text::MAX_NESTING;

pub static PREPROCESSOR: Code = Code::own("PREPROCESSOR", "SYNTAX");

/// What stands for a line that could not be preprocessed, with the reason as its argument.
pub(super) const FAILURE: &str = "$$$PreprocessorFailure";

/// What the preprocessor needs from outside.
pub trait Environment {
    fn include(&mut self, name: &[u8]) -> Option<Vec<u8>>;
    /// The line that defines one of the system's macros, and those after it.
    fn system_macro(&self, name: &[u8]) -> Option<&'static str>;
    /// The value of an expression, or with `is_command` nothing after running commands.
    fn run(&mut self, code: &[u8], is_command: bool) -> Result<Vec<u8>>;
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
    class: Option<&'a Definition>,
    macros: HashMap<Vec<u8>, Macro>,
    included: Vec<Vec<u8>>,
    expansion: Expansion,
    /// The number of the line in hand.
    line: u32,
    /// Those of the macro that is being replaced.
    arguments: Vec<u8>,
    /// How many variables `##unique` has made.
    unique: usize,
    spent: usize,
    in_comment: bool,
}

/// What numbered lines come to.
#[derive(Default)]
pub struct Expansion {
    pub text: Vec<u8>,
    /// For each line of the text, the number of the one that it came from.
    pub origins: Vec<u32>,
    /// The packages of `#import`.
    pub imports: Vec<String>,
}

/// `class` is the one whose code the lines are.
pub fn expand(
    lines: &[(u32, Vec<u8>)],
    class: Option<&Definition>,
    environment: &mut dyn Environment,
    problems: &mut Vec<Problem>,
) -> Expansion {
    let mut preprocessor = Preprocessor {
        environment,
        problems,
        class,
        macros: HashMap::default(),
        included: Vec::new(),
        expansion: Expansion::default(),
        line: 0,
        arguments: Vec::new(),
        unique: 0,
        spent: 0,
        in_comment: false,
    };
    preprocessor.lines(&mut lines.iter().map(|(number, line)| (*number, &line[..])));
    preprocessor.expansion
}

impl Preprocessor<'_> {
    fn lines(&mut self, lines: Lines) {
        let (mut branches, mut last) = (Vec::<Branch>::new(), 0);
        while let Some((number, line)) = lines.next() {
            let (trimmed, is_active) =
                (line.trim_ascii_start(), branches.last().is_none_or(|&branch| branch == Branch::Taken));
            self.line = number;
            let done = match trimmed {
                // As in IRIS, a blank line is no line: it ends no dot block, and is not a routine's first.
                [] => Ok(()),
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
        self.expansion.text.extend(text.iter().chain(b"\n"));
        self.expansion.origins.extend(text.split_str("\n").map(|_| number));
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
                        b"ifdef" => self.definition(name).is_some(),
                        _ => self.definition(name).is_none(),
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
            b"import" => {
                for package in code_of(rest).split_str(",") {
                    self.expansion.imports.push(package.trim_ascii().to_str_lossy().into_owned());
                }
            }
            b"show" | b"noshow" | b"sqlcompile" => {}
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

    fn include(&mut self, name: &[u8], number: u32) -> Result<()> {
        // The macros of the system's own files are always there.
        if name.starts_with(b"%occ") || self.included.iter().any(|other| other == name) {
            return Ok(());
        }
        let Some(text) = self.environment.include(name) else {
            self.problems.push((
                number,
                PREPROCESSOR.because(format!("the include file {}.inc is in no routine folder", BStr::new(name))),
                true,
            ));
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
}
