//! JSON to dynamic objects and back. Numbers keep their spelling and strings may hold any bytes, as in IRIS, which
//! rules out a general JSON crate.

use super::dynamic::{Dynamic, Member};
use super::exceptions;
use crate::builtins::Context;
use crate::builtins::objectscript::{convert, illegal, numerals};
use crate::fault::{Fault, Result};
use crate::text::MAX_NESTING;
use crate::value::{Value, View};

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
    match (parser.peek(), parser.member(0)?, parser.peek()) {
        (Some(b'{' | b'['), Member::Value(value), None) => Ok(value),
        _ => Err(parser.fault()),
    }
}

impl Parser<'_> {
    fn fault(&self) -> Fault {
        let before = &self.text[..self.offset.min(self.text.len())];
        let (line, column) = (
            before.split(|&byte| byte == b'\n').count(),
            before.iter().rev().take_while(|&&byte| byte != b'\n').count(),
        );
        let (name, code) =
            if self.offset >= self.text.len() { ("Premature end of data", 12) } else { ("Parsing error", 3) };
        exceptions::general(name, code, &format!("Line {line} Offset {}", column + 1), "", self.context)
    }

    fn peek(&mut self) -> Option<u8> {
        self.offset += self.text[self.offset..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        self.text.get(self.offset).copied()
    }

    fn eat(&mut self, word: &[u8]) -> bool {
        let found = self.peek().is_some() && self.text[self.offset..].starts_with(word);
        self.offset += if found { word.len() } else { 0 };
        found
    }

    fn string(&mut self) -> Result<Value> {
        let start = self.eat(b"\"").then_some(self.offset).ok_or_else(|| self.fault())?;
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
                    let key = self.string().and_then(|key| if self.eat(b":") { Ok(key) } else { Err(self.fault()) })?;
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

pub fn to_json(value: &Value, context: &Context) -> Result<Value> {
    let mut text = Vec::new();
    value
        .as_object()
        .and_then(|object| object.with(|_: &mut Dynamic| ()))
        .ok_or_else(|| illegal("only a dynamic object or array can be JSON"))?;
    write(&mut text, &Member::Value(value.clone()), 0, context).map(|()| text.into())
}

fn write(text: &mut Vec<u8>, member: &Member, depth: usize, context: &Context) -> Result<()> {
    context.check_length(text.len()).and(context.meter.spend(1))?;
    let Member::Value(value) = member else {
        match member {
            Member::Boolean(truth) => text.extend_from_slice(truth.to_string().as_bytes()),
            Member::Numeral(spelling) => text.extend_from_slice(&spelling.text()),
            _ => text.extend_from_slice(b"null"),
        }
        return Ok(());
    };
    match value.view() {
        View::Double(double) if !double.is_finite() => return Err(illegal("JSON has no INF or NAN")),
        View::Object(_) if depth == MAX_NESTING => return Err(too_deep()),
        View::Object(object)
            if let Some(is_array) = object.with(|dynamic: &mut Dynamic| matches!(dynamic, Dynamic::Array(_))) =>
        {
            text.push(if is_array { b'[' } else { b'{' });
            for (index, (key, member)) in
                (0..).map_while(|index| object.with(|dynamic: &mut Dynamic| dynamic.entry(index))?).enumerate()
            {
                text.extend((index > 0).then_some(b','));
                if !is_array {
                    write(text, &Member::Value(key), depth, context).map(|()| text.push(b':'))?;
                }
                crate::stack::deeper(|| write(text, &member, depth + 1, context))?;
            }
            text.push(if is_array { b']' } else { b'}' });
        }
        _ if value.is_number() => {
            text.extend(format!("^{value}").replace("^.", "0.").replace("^-.", "-0.").trim_start_matches('^').bytes())
        }
        _ => text.extend([b"\"", &convert::encode(&value.text(), b"JSON", context)[..], b"\""].concat()),
    }
    Ok(())
}
