//! Replacing the macros and the `##` functions in a text.

use bstr::ByteSlice;

use super::Preprocessor;
use super::macros::{Macro, macro_name};
use crate::fault::Result;
use crate::syntax::class::MemberKind;
use crate::syntax::layout::{self, split_commas};
use crate::syntax::string_value;

/// A text, and the bytes that it replaces.
type Replacement = Option<(Vec<u8>, usize)>;

fn quoted(text: &[u8]) -> Vec<u8> {
    [b"\"", &text.replace("\"", "\"\"")[..], b"\""].concat()
}

impl Preprocessor<'_> {
    /// One of the program's, or else of the system's, which need no `#include`.
    pub(super) fn definition(&mut self, name: &[u8]) -> Option<&Macro> {
        if !self.macros.contains_key(name) {
            let mut lines = self.environment.system_macro(name)?.lines().map(|line| (0, line.as_bytes()));
            let (_, first) = lines.next()?;
            let (directive, rest) = macro_name(&first[1..]);
            let definition = Macro::new(&rest.trim_ascii()[name.len()..], directive == b"def1arg", &mut lines);
            self.macros.insert(name.to_vec(), definition);
        }
        self.macros.get(name)
    }

    /// The class, and the method that the current line is in.
    fn names(&self) -> (&str, &str) {
        let Some(class) = self.class else { return ("", "") };
        let member = class.members.iter().rfind(|member| member.line <= self.line);
        (&class.name, member.filter(|member| member.kind == MemberKind::Method).map_or("", |method| &method.name))
    }

    /// Runs code now, with those of the preprocessor's variables that it names.
    pub(super) fn compute(&mut self, code: &[u8], is_command: bool, depth: usize) -> Result<Vec<u8>> {
        let code = self.expanded(code, depth + 1)?;
        let (class, method) = self.names();
        let arguments: Vec<_> = split_commas(&self.arguments).into_iter().map(quoted).collect();
        let variables = [
            ("%classname", quoted(class.as_bytes())),
            ("%methodname", quoted(method.as_bytes())),
            ("%literalargs", [b"$listbuild(", &arguments.join(&b',')[..], b")"].concat()),
        ];
        for (name, value) in variables {
            if code.contains_str(name) {
                self.environment.run(&[b"set ", name.as_bytes(), b"=", &value].concat(), true)?;
            }
        }
        self.environment.run(&code, is_command)
    }

    pub(super) fn expanded(&mut self, text: &[u8], depth: usize) -> Result<Vec<u8>> {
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
                    match crate::stack::deeper(|| {
                        if rest[0] == b'$' { self.macro_use(rest, depth) } else { self.function(rest, depth) }
                    })? {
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

    /// What the `$$$name` at the start of `text` comes to.
    fn macro_use(&mut self, text: &[u8], depth: usize) -> Result<Replacement> {
        let (name, rest) = macro_name(&text[3..]);
        let Some(definition) = self.definition(name) else { return Ok(None) };
        let mut length = text.len() - rest.len();
        let mut arguments = &b""[..];
        let body = match layout::parentheses_end(rest, 0).filter(|_| definition.parameters.is_some()) {
            Some(end) => {
                length += end;
                arguments = &rest[1..end - 1];
                definition.with_arguments(arguments)
            }
            None => definition.body.clone(),
        };
        self.spend(body.len(), depth)?;
        let outer = std::mem::replace(&mut self.arguments, arguments.to_vec());
        let expanded = self.expanded(&body, depth + 1);
        self.arguments = outer;
        Ok(Some((expanded?, length)))
    }

    /// What the `##name` at the start of `text` comes to, if it is the preprocessor's.
    fn function(&mut self, text: &[u8], depth: usize) -> Result<Replacement> {
        let (name, rest) = macro_name(&text[2..]);
        let name = name.to_ascii_lowercase();
        if let Some(kind @ (b"lit" | b"quote")) = name.strip_prefix(b"begin") {
            let closing = [b"##end", kind].concat();
            let Some(end) = rest.to_ascii_lowercase().find(&closing) else { return Ok(None) };
            let inside = if kind == b"quote" { quoted(rest[..end].trim_ascii()) } else { rest[..end].to_vec() };
            return Ok(Some((inside, text.len() - rest.len() + end + closing.len())));
        }
        if matches!(&*name, b"class" | b"super") {
            return Ok(None);
        }
        let Some(end) = layout::parentheses_end(rest, 0) else { return Ok(None) };
        let inside = &rest[1..end - 1];
        self.spend(inside.len(), depth)?;
        let replacement = match &*name {
            b"expression" | b"safeexpression" | b"function" => {
                let Ok(value) = self.compute(inside, false, depth) else { return Ok(None) };
                self.expanded(&value, depth + 1)?
            }
            b"quote" => quoted(&inside.lines().map(<[u8]>::trim_ascii).collect::<Vec<_>>().join(&b' ')),
            b"quoteexp" => quoted(&self.expanded(inside, depth + 1)?),
            b"stripq" => match self.expanded(inside.trim_ascii(), depth + 1)? {
                text if text.starts_with(b"\"") => string_value(&text).into_owned(),
                text => text,
            },
            b"lit" => inside.to_vec(),
            b"unique" => {
                self.unique += usize::from(inside.trim_ascii().eq_ignore_ascii_case(b"new"));
                format!("%mmmu{}", self.unique).into_bytes()
            }
            _ => return Ok(None),
        };
        Ok(Some((replacement, text.len() - rest.len() + end)))
    }
}
