//! Sets of characters, taken from `regex-syntax`'s Unicode tables.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

pub fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

pub fn contains(class: &ClassUnicode, character: char) -> bool {
    let ranges = class.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < character)).is_some_and(|range| range.start() <= character)
}

/// The set that `source` is in the `regex` crate's syntax.
fn parsed(source: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(source).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.chars().next().map(|only| range(only, only)),
        _ => None,
    }
}

pub fn dot(dot_all: bool) -> ClassUnicode {
    let mut class = range('\0', char::MAX);
    if !dot_all {
        ['\n', '\r'].into_iter().for_each(|end| class.difference(&range(end, end)));
    }
    class
}

/// The set of an escape such as `\d`. Its capital stands for all other characters.
pub fn escaped(letter: char, xml_schema: bool) -> Option<ClassUnicode> {
    let mut class = parsed(match (letter.to_ascii_lowercase(), xml_schema) {
        ('d', _) => r"\d",
        ('s', false) => r"\s",
        ('s', true) => r"[ \t\n\r]",
        ('w', false) => r"\w",
        ('w', true) => r"[^\p{P}\p{Z}\p{C}]",
        ('h', false) => r"[\t\p{Zs}]",
        ('i', true) => r"[\p{L}\p{Nl}_:]",
        ('c', true) => r"[\p{L}\p{Nl}\p{Nd}\p{M}_:.\xb7-]",
        _ => return None,
    })?;
    if letter.is_ascii_uppercase() {
        class.negate();
    }
    Some(class)
}

/// The set of `\p{name}` or `[:name:]`.
pub fn named(name: &str) -> Option<ClassUnicode> {
    let source = match name.to_ascii_lowercase().as_str() {
        "alnum" => r"[\p{Alphabetic}\d]",
        "ascii" | "isbasiclatin" => r"[\x00-\x7f]",
        "islatin-1supplement" => r"[\x80-\xff]",
        "blank" => r"[\t\p{Zs}]",
        "graph" => r"[^\s\p{Cc}\p{Cn}]",
        "print" => r"[^\p{Cc}\p{Cn}\p{Zl}\p{Zp}]",
        "word" => r"\w",
        "xdigit" => r"[0-9A-Fa-f]",
        _ if name.contains('}') => return None,
        _ => &format!(r"\p{{{name}}}"),
    };
    parsed(source)
}
