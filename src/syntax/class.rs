//! Class definitions, turned into a routine with a procedure for each class method and parameter.

use bstr::ByteSlice;

use super::layout;
use super::preprocess::{Problem, split_commas};
use super::source::{Class, Parameter};
use crate::fault::code;

#[derive(Default)]
pub struct Translation {
    pub name: Option<String>,
    pub class: Class,
    /// Each with the line of the definition that it comes from.
    pub lines: Vec<(u32, Vec<u8>)>,
    pub problems: Vec<Problem>,
}

struct Reader<'a> {
    text: &'a [u8],
    offset: usize,
    /// An offset whose line is known, and that line.
    counted: (usize, u32),
    translation: Translation,
}

pub fn translate(text: &[u8]) -> Translation {
    let mut reader = Reader { text, offset: 0, counted: (0, 0), translation: Translation::default() };
    if let Err(what) = reader.definition() {
        let line = reader.line_at(reader.offset.min(text.len().saturating_sub(1)));
        reader.translation.problems.push((
            line,
            code::SPOREOL.because(format!("expected {what} in the class definition")),
            false,
        ));
    }
    reader.translation
}

/// The error is what was expected.
type Read<T = ()> = Result<T, &'static str>;

fn names(list: &[u8]) -> impl Iterator<Item = String> {
    list.split_str(",").map(|name| name.trim_ascii().to_str_lossy().into_owned()).filter(|name| !name.is_empty())
}

/// The value of a keyword in `[ Name = value, Flag, Not Flag ]`, in lower case unless it is a list.
fn keyword(keywords: &[u8], name: &str) -> Option<Vec<u8>> {
    split_commas(keywords).into_iter().find_map(|part| {
        let (key, value) = part.split_once_str("=").unwrap_or((part, b"1"));
        let key = key.trim_ascii().to_ascii_lowercase();
        let negated = key.strip_prefix(b"not ").map(<[u8]>::trim_ascii);
        let value =
            if value.contains(&b'(') || name == "publiclist" { value.to_vec() } else { value.to_ascii_lowercase() };
        (negated.unwrap_or(&key) == name.as_bytes()).then(|| {
            if negated.is_some() { b"0".to_vec() } else { value.trim_with(|mark| "() \t\"".contains(mark)).to_vec() }
        })
    })
}

/// A default or a parameter's value as an expression.
fn expression(value: &[u8]) -> Vec<u8> {
    match value.trim_ascii() {
        [b'{', inside @ .., b'}'] => [b"(", inside, b"\n)"].concat().replace("\n", "\n "),
        value @ [b'"' | b'-' | b'+' | b'.' | b'0'..=b'9' | b'$', ..] => value.to_vec(),
        value => [b"\"", value, b"\""].concat(),
    }
}

/// `ByRef name As Type(…) = default` as a formal of a procedure.
fn formal(text: &[u8]) -> Vec<u8> {
    let mut rest = text.trim_ascii().trim_start_with(|mark| mark == '&' || mark == '*');
    if let Some((first, after)) = rest
        .split_once_str(" ")
        .filter(|(first, _)| first.eq_ignore_ascii_case(b"byref") || first.eq_ignore_ascii_case(b"output"))
    {
        rest = if after.trim_ascii().to_ascii_lowercase().starts_with(b"as ") { first } else { after.trim_ascii() };
    }
    let end = layout::name_end(rest, 0, false);
    let mut offset = end;
    while rest.get(offset).is_some_and(|&byte| byte != b'=') {
        offset = layout::bracket_end(rest, offset).unwrap_or(offset + 1);
    }
    let default = rest.get(offset + 1..).map(|value| [b"=", &expression(value)[..]].concat()).unwrap_or_default();
    [&rest[..end], &default, if rest[end..offset].contains_str("...") { b"..." } else { b"" }].concat()
}

impl<'a> Reader<'a> {
    fn line_at(&mut self, offset: usize) -> u32 {
        let (known, line) = if offset < self.counted.0 { (0, 0) } else { self.counted };
        self.counted = (offset, line + memchr::memchr_iter(b'\n', &self.text[known..offset]).count() as u32);
        self.counted.1
    }

    fn peek(&mut self) -> Option<u8> {
        // A semicolon ends a member here, and starts no comment.
        loop {
            self.offset = layout::skip(self.text, self.offset, |byte| byte.is_ascii_whitespace());
            match layout::comment_end(self.text, self.offset).filter(|_| self.text[self.offset] == b'/') {
                Some(end) => self.offset = end,
                None => return self.text.get(self.offset).copied(),
            }
        }
    }

    fn word(&mut self) -> &'a [u8] {
        let (first, start) = (self.peek(), self.offset);
        self.offset = match first {
            Some(b'"') => layout::string_end(self.text, start),
            _ => layout::skip(self.text, start, |byte| {
                byte.is_ascii_alphanumeric() || matches!(byte, b'%' | b'.' | b'_' | 128..)
            }),
        };
        &self.text[start..self.offset]
    }

    fn eat_word(&mut self, wanted: &str) -> bool {
        let start = self.offset;
        let found = self.word().eq_ignore_ascii_case(wanted.as_bytes());
        self.offset = if found { self.offset } else { start };
        found
    }

    /// What stands in the brackets that come next, if they do.
    fn bracketed(&mut self, opening: u8) -> Read<Option<&'a [u8]>> {
        if self.peek() != Some(opening) {
            return Ok(None);
        }
        let end = layout::bracket_end(self.text, self.offset).ok_or("a closing bracket")?;
        Ok(Some(&self.text[std::mem::replace(&mut self.offset, end) + 1..end - 1]))
    }

    fn list(&mut self) -> Read<&'a [u8]> {
        Ok(self.bracketed(b'(')?.unwrap_or_else(|| self.word()))
    }

    fn definition(&mut self) -> Read {
        loop {
            let (word, line) = (self.word().to_ascii_lowercase(), self.line_at(self.offset));
            match &*word {
                b"include" => names(self.list()?)
                    .for_each(|name| self.translation.lines.push((line, format!("#include {name}").into_bytes()))),
                b"import" => names(self.list()?).for_each(|name| self.translation.class.imports.push(name)),
                b"includegenerator" => drop(self.list()?),
                b"class" => break,
                _ => return Err("the word Class"),
            }
        }
        self.translation.name = Some(self.word().to_str_lossy().into_owned());
        if self.eat_word("extends") {
            self.translation.class.extends = names(self.list()?).collect();
        }
        let keywords = self.bracketed(b'[')?.unwrap_or_default();
        self.offset += self.peek().filter(|&next| next == b'{').map(|_| 1).ok_or("`{`")?;
        while self.peek().ok_or("`}`")? != b'}' {
            self.member(keywords)?;
        }
        Ok(())
    }

    fn member(&mut self, class_keywords: &[u8]) -> Read {
        let (kind, name) = (self.word().to_ascii_lowercase(), self.word());
        let line = self.line_at(self.offset);
        let description = match &*kind {
            b"classmethod" => return self.class_method(name, line, class_keywords),
            b"parameter" => return self.parameter(name, line),
            b"property" | b"relationship" | b"index" | b"foreignkey" | b"projection" => {
                return self.skip_to(b';').map(|_| self.offset += 1);
            }
            b"method" => "an instance method",
            b"query" => "a query",
            b"clientmethod" | b"clientclassmethod" | b"trigger" | b"xdata" | b"storage" => "not a method of the server",
            _ => return Err("a member, such as ClassMethod"),
        };
        self.translation.class.unsupported.push((name.to_str_lossy().into_owned(), description));
        self.skip_to(b'{')?;
        self.body(kind == b"method").map(drop)
    }

    /// Goes to a mark outside quotes and brackets, and gives what it passed.
    fn skip_to(&mut self, mark: u8) -> Read<&'a [u8]> {
        let start = self.offset;
        loop {
            self.offset = match self.peek().ok_or("the end of the member")? {
                byte if byte == mark => return Ok(&self.text[start..self.offset]),
                b'"' => layout::string_end(self.text, self.offset),
                b'(' | b'[' | b'{' => layout::bracket_end(self.text, self.offset).ok_or("a closing bracket")?,
                _ => self.offset + 1,
            };
        }
    }

    /// The text between the braces that come next. In another language quotes and braces need not balance, so there
    /// the body ends at a brace in the first column that a member or the end of the class follows.
    fn body(&mut self, is_code: bool) -> Read<&'a [u8]> {
        let (text, start) = (self.text, self.offset);
        let ends_member = |&end: &usize| {
            let rest = text[end..].trim_ascii_start();
            let word = rest[..layout::name_end(rest, 0, false)].to_ascii_lowercase();
            let members = "classmethod method property parameter index xdata storage query trigger relationship foreignkey projection clientmethod";
            rest.trim_ascii() == b"}"
                || rest.starts_with(b"/")
                || members.split(' ').any(|member| member.as_bytes() == word)
        };
        let by_column = || text[start..].find_iter("\n}").map(|offset| start + offset + 2).find(ends_member);
        let balanced = || layout::bracket_end(text, start);
        let is_on_own_line = text[..start].ends_with(b"\n");
        let end = if is_code || !is_on_own_line {
            balanced().filter(ends_member).or_else(by_column).or_else(balanced)
        } else {
            by_column().or_else(balanced)
        };
        self.offset = end.ok_or("the brace that ends the member")?;
        Ok(&text[start + 1..self.offset - 1])
    }

    fn parameter(&mut self, name: &[u8], line: u32) -> Read {
        let is_code = self.eat_word("as") && self.word().eq_ignore_ascii_case(b"COSEXPRESSION");
        self.bracketed(b'[')?;
        let mut value = expression(self.skip_to(b';')?.trim_ascii().strip_prefix(b"=").unwrap_or_default());
        self.offset += 1;
        if is_code && value.starts_with(b"\"") {
            value = super::string_value(&value).into_owned();
        }
        let label = self.translation.class.parameters.len().to_string();
        self.translation.lines.push((line, [label.as_bytes(), b"() PUBLIC { quit ", &value, b" }"].concat()));
        self.translation.class.parameters.push(Parameter { name: name.to_str_lossy().into_owned(), label });
        Ok(())
    }

    fn class_method(&mut self, name: &[u8], line: u32, class_keywords: &[u8]) -> Read {
        let formals = self.bracketed(b'(')?.ok_or("a formal list")?;
        if self.eat_word("as") {
            self.word();
            self.bracketed(b'(')?;
        }
        let keywords = self.bracketed(b'[')?.unwrap_or_default();
        self.peek().filter(|&next| next == b'{').ok_or("the method's body")?;
        let (mode, first) = (keyword(keywords, "codemode").unwrap_or_default(), self.line_at(self.offset));
        let is_native = keyword(keywords, "language")
            .or_else(|| keyword(class_keywords, "language"))
            .is_none_or(|language| language == b"objectscript" || language == b"cache");
        let body = self.body(is_native)?;
        let obstacle = match &*mode {
            _ if !is_native => Some("written in another language"),
            b"objectgenerator" | b"generator" => Some("a generator"),
            _ if layout::name_end(name, 0, false) < name.len() => {
                Some("named with characters that a label cannot have")
            }
            _ => None,
        };
        if let Some(obstacle) = obstacle {
            self.translation.class.unsupported.push((name.to_str_lossy().into_owned(), obstacle));
            return Ok(());
        }
        let is_procedure = keyword(keywords, "procedureblock")
            .or_else(|| keyword(class_keywords, "procedureblock"))
            .is_none_or(|truth| truth != b"0");
        let publics = if is_procedure { keyword(keywords, "publiclist").unwrap_or_default() } else { b"*".to_vec() };
        let formals: Vec<Vec<u8>> = split_commas(formals).into_iter().map(formal).collect();
        self.translation
            .lines
            .push((line, [name, b"(", &formals.join(&b','), b") [", &publics, b"] PUBLIC {"].concat()));
        let mut opening: &[u8] = match &*mode {
            b"expression" => b" quit ",
            b"call" => b" quit $$",
            _ => b"",
        };
        for (number, text) in (first..)
            .zip(body.split_str("\n"))
            .filter(|(number, text)| *number > first || !text.trim_ascii().is_empty())
        {
            let is_code = !text.trim_ascii().is_empty() && layout::comment_end(text.trim_ascii(), 0).is_none();
            let text = match is_code && !opening.is_empty() {
                true => [std::mem::take(&mut opening), text.trim_ascii()].concat(),
                false => [if number == first { &b" "[..] } else { b"" }, text].concat(),
            };
            self.translation.lines.push((number, text));
        }
        let last = self.line_at(self.offset);
        self.translation.lines.push((last, b"}".to_vec()));
        Ok(())
    }
}
