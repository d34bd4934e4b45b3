//! `%Regex.Matcher`.

use std::sync::Arc;

use super::instance::{Found, new_object};
use crate::builtins::strings::regexes::{expand, regex, replaced, start_offset};
use crate::builtins::{Call, Context};
use crate::fault::Result;
use crate::text::characters;
use crate::text::regex::{Captures, INVALIDREGEX, Options, Regex};
use crate::value::number::narrow;
use crate::value::{Object, Value, note_allocation};

pub const CLASS: &str = "%Regex.Matcher";

pub struct Matcher {
    pattern: Value,
    regex: Arc<Regex>,
    text: Value,
    found: Option<Captures>,
    /// Where `Locate` goes on, unless it has got to the end.
    next: Option<usize>,
}

pub fn new(call: &Call) -> Result<Value> {
    let (pattern, text) = (call.value(0).to_text(), call.value(1).to_text());
    let regex = regex(&pattern.text(), Options::default(), call.context)?;
    Ok(new_object(CLASS, Matcher { pattern, regex, text, found: None, next: Some(0) }, call.context))
}

impl Matcher {
    pub fn heap_size(&self) -> usize {
        let found = self.found.as_ref().map_or(0, Captures::heap_size);
        self.pattern.heap_size() + self.text.heap_size() + found + self.regex.weight() / Arc::strong_count(&self.regex)
    }

    fn search(&mut self, name: &[u8], call: &Call) -> Result<Value> {
        let context = call.context;
        if let Some(text) = call.optional(0)
            && name == b"Match"
        {
            self.text = text.to_text();
        } else if call.optional(0).is_some() || name == b"ResetPosition" {
            self.next = Some(start_offset(&self.text, call.integer(0)?, context)?);
        }
        let options = Options { whole: name == b"Match", ..Options::default() };
        let regex = regex(&self.pattern.text(), options, context)?;
        let text = self.text.text();
        let search = regex.search(&text, self.text.is_ascii(), &context.meter);
        self.found = match (name, self.next) {
            (b"Match", _) => search.find(0)?,
            (b"LookingAt", Some(next)) if call.optional(0).is_some() => search.find_at(next)?,
            (b"LookingAt", _) => search.find_at(0)?,
            (b"Locate", Some(next)) => search.find(next)?,
            _ => None,
        };
        note_allocation(self.found.as_ref().map_or(0, Captures::heap_size));
        if name != b"ResetPosition" {
            self.next = self.found.as_ref().and_then(|found| search.after(found.whole()));
        }
        Ok(self.found.is_some().into())
    }

    fn set_pattern(&mut self, pattern: &Value, context: &Context) -> Result<Value> {
        self.regex = regex(&pattern.text(), Options::default(), context)?;
        self.pattern = pattern.to_text();
        Ok(Value::EMPTY)
    }

    fn substitute_in(&self, call: &Call) -> Result<Value> {
        let Some(found) = &self.found else {
            return Err(INVALIDREGEX.because("there is no match to take groups from"));
        };
        let mut result = Vec::new();
        expand(&mut result, &call.text(0), &self.text.text(), found, &self.regex, call.context)?;
        Ok(result.into())
    }

    fn group(&self, name: &[u8], call: &Call) -> Result<Value> {
        let (group, text) = (narrow(call.integer(0)?) as usize, self.text.text());
        if group > self.regex.groups() {
            return Err(INVALIDREGEX.because("the regex has no such group"));
        }
        let position = |place: usize| Value::from(characters::count(&text[..place], call.context.unit()) + 1);
        Ok(match (name, self.found.as_ref().map(|found| found.last(group))) {
            (b"Group", places) => Value::string(&text[places.flatten().unwrap_or_default()]),
            (_, None) => Value::integer(-2),
            (_, Some(None)) => Value::integer(-1),
            (b"Start", Some(Some(places))) => position(places.start),
            (_, Some(Some(places))) => position(places.end),
        })
    }
}

pub fn property(object: &Object, name: &[u8], call: &Call) -> Found {
    object.with(|matcher: &mut Matcher| match name {
        b"Pattern" => Some(Ok(matcher.pattern.clone())),
        b"Text" => Some(Ok(matcher.text.clone())),
        b"GroupCount" => Some(Ok(matcher.regex.groups().into())),
        b"Group" | b"Start" | b"End" => Some(matcher.group(name, call)),
        _ => None,
    })?
}

pub fn set(object: &Object, name: &[u8], value: &Value, context: &Context) -> Found {
    object.with(|matcher: &mut Matcher| {
        matcher.found = None;
        matcher.next = Some(0);
        match name {
            b"Pattern" => Some(matcher.set_pattern(value, context)),
            b"Text" => {
                matcher.text = value.to_text();
                Some(Ok(Value::EMPTY))
            }
            _ => None,
        }
    })?
}

pub fn method(object: &Object, name: &[u8], call: &Call) -> Found {
    let found = object.with(|matcher: &mut Matcher| {
        Some(match name {
            b"Match" | b"Locate" | b"LookingAt" | b"ResetPosition" => matcher.search(name, call),
            b"ReplaceAll" => replaced(&matcher.text, &matcher.regex, &call.text(0), usize::MAX, call.context),
            b"ReplaceFirst" => replaced(&matcher.text, &matcher.regex, &call.text(0), 1, call.context),
            b"SubstituteIn" => matcher.substitute_in(call),
            _ => return None,
        })
    });
    found?.or_else(|| property(object, name.strip_suffix(b"Get").unwrap_or(name), call))
}
