//! A class as it is written, with nothing inherited and no name looked up.

use std::ops::Range;

use bstr::ByteSlice;

use crate::fault::Fault;
use crate::syntax::layout::split_commas;
use crate::syntax::string_value;

/// A line, a fault, and whether it is only a warning.
pub type Problem = (u32, Fault, bool);

#[derive(Debug, Default)]
pub struct Definition {
    pub name: String,
    pub description: String,
    /// From 0, as all lines here are.
    pub line: u32,
    /// In bytes, as all places here are.
    pub name_place: Range<usize>,
    pub extends: Vec<String>,
    pub imports: Vec<String>,
    pub includes: Vec<String>,
    pub generator_includes: Vec<String>,
    pub keywords: Keywords,
    pub members: Vec<Member>,
    /// Where the reading stopped, if it did not get to the end.
    pub problem: Option<Problem>,
}

#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub enum MemberKind {
    /// With the keyword ClassMethod, if it is one.
    #[default]
    Method,
    /// With the keyword Relationship, if it is one.
    Property,
    Parameter,
    Index,
    ForeignKey,
    Projection,
    Query,
    Trigger,
    XData,
    Storage,
}

#[derive(Debug, Default)]
pub struct Member {
    pub kind: MemberKind,
    /// Without any quotes.
    pub name: String,
    pub description: String,
    pub line: u32,
    pub name_place: Range<usize>,
    /// From its first word to its end.
    pub extent: Range<usize>,
    /// The offset of the brace that opens its body.
    pub body_start: Option<usize>,
    /// What follows `As`, as it is written. For `list Of` and `array Of` there is the keyword Collection too.
    pub type_name: String,
    /// Those in parentheses after the type.
    pub type_parameters: Keywords,
    /// Those in brackets. A parameter's value is here as Default, what an index is on as Properties, and a foreign
    /// key's parts as Properties, ReferencedClass and ReferencedKey.
    pub keywords: Keywords,
    pub formals: Vec<Formal>,
    /// What stands between its braces, and the line of the first.
    pub body: Vec<u8>,
    pub body_line: u32,
    /// Of the procedure that has a method's code, or that computes a parameter or a property's first value.
    pub label: Option<String>,
}

#[derive(Debug, Default)]
pub struct Formal {
    pub name: String,
    pub passing: Passing,
    pub type_name: String,
    pub type_parameters: Keywords,
    /// As it is written.
    pub default: Option<Vec<u8>>,
}

#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub enum Passing {
    #[default]
    Value,
    Reference,
    Output,
    /// `name...`
    Rest,
}

/// Names, each with its value as it is written. A name alone has `1`, and one after `Not` has `0`.
#[derive(Debug, Default)]
pub struct Keywords(pub Vec<(String, Vec<u8>)>);

impl Keywords {
    pub(super) fn read(text: &[u8]) -> Keywords {
        let mut keywords = Keywords::default();
        for part in split_commas(text) {
            match part.split_once_str("=") {
                Some((name, value)) => keywords.add(name.trim_ascii(), value.trim_ascii()),
                None => match *part.fields().collect::<Vec<_>>() {
                    [not, name] if not.eq_ignore_ascii_case(b"not") => keywords.add(name, b"0"),
                    [name, ..] => keywords.add(name, b"1"),
                    [] => {}
                },
            }
        }
        keywords
    }

    pub(super) fn add(&mut self, name: &[u8], value: &[u8]) {
        self.0.push((name.to_str_lossy().into_owned(), value.to_vec()));
    }

    /// The value as it is written. The name may be in any case.
    pub fn raw(&self, name: &str) -> Option<&[u8]> {
        self.0.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| &value[..])
    }

    /// The value without any quotes, braces or parentheses around it.
    pub fn text(&self, name: &str) -> Option<Vec<u8>> {
        self.raw(name).map(Keywords::unwrapped)
    }

    pub fn unwrapped(value: &[u8]) -> Vec<u8> {
        match value {
            [b'"', ..] => string_value(value).into_owned(),
            [b'{', inside @ .., b'}'] | [b'(', inside @ .., b')'] => inside.trim_ascii().to_vec(),
            _ => value.to_vec(),
        }
    }

    /// Whether the value is this word, in any case.
    pub fn is(&self, name: &str, word: &str) -> bool {
        self.text(name).is_some_and(|value| value.eq_ignore_ascii_case(word.as_bytes()))
    }

    /// `None` if the keyword is not given.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.text(name).map(|value| value != b"0")
    }

    pub fn has(&self, name: &str) -> bool {
        self.flag(name) == Some(true)
    }
}

impl Definition {
    pub fn member(&self, kind: MemberKind, name: &[u8]) -> Option<&Member> {
        self.members.iter().find(|member| member.kind == kind && member.name.as_bytes() == name)
    }

    pub fn package(&self) -> Option<&str> {
        self.name.rsplit_once('.').map(|(package, _)| package)
    }
}

impl Member {
    pub fn is_generator(&self) -> bool {
        self.keywords.is("CodeMode", "generator") || self.keywords.is("CodeMode", "objectgenerator")
    }

    /// Whether a parameter's value is worked out anew at each use.
    pub fn is_live_expression(&self) -> bool {
        self.type_name.eq_ignore_ascii_case("COSEXPRESSION")
    }
}
