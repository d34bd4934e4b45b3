//! JSON to dynamic objects and back. Numbers keep their spelling and strings may hold any bytes, as in IRIS, which
//! rules out a general JSON crate.

use super::dynamic::{ARRAY, Dynamic, Member, OBJECT};
use super::exceptions;
use crate::builtins::Context;
use crate::builtins::objectscript::{convert, illegal, numerals};
use crate::fault::{Fault, Result};
use crate::text::MAX_NESTING;
use crate::value::{Object, Value, View};

struct Parser<'a> {
    text: &'a [u8],
    offset: usize,
    /// What each `()` stands for, in a literal.
    values: std::slice::Iter<'a, Value>,
    context: &'a Context,
}

/// The object or array that `text` is. In a literal it has `()` in the place of each of `values`.
pub fn from_json(text: &[u8], values: &[Value], context: &Context) -> Result<Value> {
    let mut parser = Parser { text, offset: 0, values: values.iter(), context };
    context.meter.spend(text.len() / 16)?;
    let is_container = matches!(parser.peek(), Some(b'{' | b'['));
    let member = parser.member(0)?;
    let is_whole = parser.peek().is_none();
    match member {
        Member::Value(value) if is_container && is_whole => Ok(value),
        _ => Err(parser.fault()),
    }
}

impl Parser<'_> {
    fn fault(&self) -> Fault {
        let before = &self.text[..self.offset.min(self.text.len())];
        let line = before.split(|&byte| byte == b'\n').count();
        let column = before.iter().rev().take_while(|&&byte| byte != b'\n').count();
        let (name, code) =
            if self.offset >= self.text.len() { ("Premature end of data", 12) } else { ("Parsing error", 3) };
        exceptions::general(name, code, &format!("Line {line} Offset {}", column + 1), "")
    }

    fn peek(&mut self) -> Option<u8> {
        self.offset += self.text[self.offset..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        self.text.get(self.offset).copied()
    }

    fn eat(&mut self, word: &[u8]) -> bool {
        let found = self.peek().is_some() && self.text[self.offset..].starts_with(word);
        if found {
            self.offset += word.len();
        }
        found
    }

    fn string(&mut self) -> Result<Value> {
        if !self.eat(b"\"") {
            return Err(self.fault());
        }
        let start = self.offset;
        loop {
            self.offset += match self.text[self.offset..] {
                [b'"', ..] => break,
                [b'\\', b'u', ref rest @ ..]
                    if rest.get(..4).is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit)) =>
                {
                    6
                }
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [] | [b'\\' | b'\n', ..] => return Err(self.fault()),
                _ => 1,
            };
        }
        self.offset += 1;
        Ok(convert::decode(&self.text[start..self.offset - 1], b"JSON", self.context))
    }

    fn numeral(&mut self) -> Result<Member> {
        let rest = &self.text[self.offset..];
        let text = &rest
            [..rest.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'.' | b'e' | b'E')).count()];
        let is_valid = matches!(
            text.strip_prefix(b"-").unwrap_or(text),
            [b'0'] | [b'0', b'.' | b'e' | b'E', ..] | [b'1'..=b'9', ..]
        );
        if !is_valid || !numerals::is_numeral(text) || text.ends_with(b".") {
            return Err(self.fault());
        }
        self.offset += text.len();
        Ok(Member::Numeral(Value::string(text)))
    }

    fn member(&mut self, depth: usize) -> Result<Member> {
        Ok(match self.peek() {
            Some(b'{' | b'[') if depth == MAX_NESTING => return Err(too_deep()),
            Some(opening @ (b'{' | b'[')) => {
                Member::Value(crate::stack::deeper(|| self.container(opening == b'[', depth + 1))?)
            }
            Some(b'"') => Member::Value(self.string()?),
            _ if self.values.len() > 0 && self.eat(b"()") => {
                Member::Value(self.values.next().cloned().unwrap_or(Value::EMPTY))
            }
            _ if self.eat(b"true") => Member::Boolean(true),
            _ if self.eat(b"false") => Member::Boolean(false),
            _ if self.eat(b"null") => Member::Null,
            _ => self.numeral()?,
        })
    }

    fn container(&mut self, is_array: bool, depth: usize) -> Result<Value> {
        let (mut dynamic, closing) = (Dynamic::new(is_array), if is_array { b"]" } else { b"}" });
        self.offset += 1;
        let mut is_closed = self.eat(closing);
        while !is_closed {
            match &mut dynamic {
                Dynamic::Array(members) => members.push(self.member(depth)?),
                Dynamic::Object(members) => {
                    let key = self.string()?;
                    if !self.eat(b":") {
                        return Err(self.fault());
                    }
                    members.insert((*key.text()).into(), self.member(depth)?);
                }
            }
            is_closed = self.eat(closing);
            if !is_closed && !self.eat(b",") {
                return Err(self.fault());
            }
        }
        Ok(dynamic.into_value(self.context))
    }
}

fn too_deep() -> Fault {
    illegal("the JSON nests deeper than the limit of 256 levels, or an object holds itself")
}

/// Fails if the JSON may not grow to this length.
type Check<'a> = &'a dyn Fn(usize) -> Result<()>;

pub fn to_json(value: &Value, context: &Context) -> Result<Value> {
    Ok(to_text(&entity(value)?, context, &|length| context.check_length(length))?.into())
}

pub fn entity(value: &Value) -> Result<Member> {
    if !value.as_object().is_some_and(is_dynamic) {
        return Err(illegal("only a dynamic object or array can be JSON"));
    }
    Ok(Member::Value(value.clone()))
}

pub fn to_text(member: &Member, context: &Context, check: Check) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    write(&mut text, member, 0, context, check)?;
    Ok(text)
}

fn is_dynamic(object: &Object) -> bool {
    matches!(object.class(), OBJECT | ARRAY)
}

fn write(text: &mut Vec<u8>, member: &Member, depth: usize, context: &Context, check: Check) -> Result<()> {
    check(text.len())?;
    context.meter.spend(1)?;
    match member {
        Member::Hole | Member::Null => text.extend_from_slice(b"null"),
        Member::Boolean(truth) => text.extend_from_slice(truth.to_string().as_bytes()),
        Member::Numeral(spelling) => text.extend_from_slice(&spelling.text()),
        Member::Value(value) => match value.view() {
            View::Double(double) if !double.is_finite() => return Err(illegal("JSON has no INF or NAN")),
            View::Object(_) if depth == MAX_NESTING => return Err(too_deep()),
            View::Object(object) if is_dynamic(object) => write_container(text, object, depth, context, check)?,
            _ if value.is_number() => write_number(text, &value.text()),
            _ => {
                text.push(b'"');
                text.extend(convert::encode(&value.text(), b"JSON", context));
                text.push(b'"');
            }
        },
    }
    Ok(())
}

fn write_container(text: &mut Vec<u8>, object: &Object, depth: usize, context: &Context, check: Check) -> Result<()> {
    let is_array = object.class() == ARRAY;
    text.push(if is_array { b'[' } else { b'{' });
    let mut index = 0;
    // A member may be this very object, so it is not held while one is written.
    while let Some((key, member)) = object.with(|dynamic: &mut Dynamic| dynamic.entry(index)).flatten() {
        if index > 0 {
            text.push(b',');
        }
        if !is_array {
            write(text, &Member::Value(key), depth, context, check)?;
            text.push(b':');
        }
        crate::stack::deeper(|| write(text, &member, depth + 1, context, check))?;
        index += 1;
    }
    text.push(if is_array { b']' } else { b'}' });
    Ok(())
}

/// JSON wants the zero before a point that M leaves out.
fn write_number(text: &mut Vec<u8>, canonical: &[u8]) {
    let (sign, digits) = canonical.split_at(usize::from(canonical.starts_with(b"-")));
    text.extend_from_slice(sign);
    if digits.starts_with(b".") {
        text.push(b'0');
    }
    text.extend_from_slice(digits);
}
