//! A class's code as a routine: a procedure for each member that has a label.

use std::sync::Arc;

use bstr::ByteSlice;

use super::definition::{Definition, Formal, Keywords, Member, MemberKind, Passing};
use crate::syntax::layout;

/// Each with the line of the definition that it comes from.
type Lines = Vec<(u32, Vec<u8>)>;

/// The include files of a lineage, the oldest's first.
fn includes(lineage: &[Arc<Definition>]) -> Vec<&String> {
    let mut includes = Vec::new();
    for class in lineage.iter().rev() {
        for name in class.includes.iter().chain(&class.generator_includes) {
            if !includes.contains(&name) {
                includes.push(name);
            }
        }
    }
    includes
}

/// A method that has fewer formals than one that it overrides gets the rest of that one's.
fn formals<'a>(method: &'a Member, ancestors: &'a [Arc<Definition>]) -> Vec<&'a Formal> {
    let mut formals: Vec<&Formal> = method.formals.iter().collect();
    for overridden in ancestors.iter().filter_map(|class| class.member(MemberKind::Method, method.name.as_bytes())) {
        for formal in overridden.formals.iter().skip(formals.len()) {
            if formals.iter().any(|own| own.passing == Passing::Rest || own.name == formal.name) {
                return formals;
            }
            formals.push(formal);
        }
    }
    formals
}

/// `lineage` is the class and its ancestors, the nearest first.
pub fn translate(definition: &Definition, lineage: &[Arc<Definition>]) -> Lines {
    let mut lines = Lines::new();
    let ancestors = lineage.get(1..).unwrap_or_default();
    for name in includes(lineage) {
        lines.push((definition.line, format!("#include {name}").into_bytes()));
    }
    for member in &definition.members {
        let Some(label) = &member.label else { continue };
        let value = match member.kind {
            MemberKind::Method => {
                method(&mut lines, label, member, &definition.keywords, ancestors);
                continue;
            }
            MemberKind::Parameter if member.is_live_expression() => member.keywords.text("Default").unwrap_or_default(),
            MemberKind::Parameter => expression(member.keywords.raw("Default").unwrap_or_default()),
            _ => expression(member.keywords.raw("InitialExpression").unwrap_or_default()),
        };
        let value = if value.is_empty() { &b"\"\""[..] } else { &value };
        lines.push((member.line, [label.as_bytes(), b"() PUBLIC { quit ", value, b" }"].concat()));
    }
    lines
}

/// A default as an expression.
fn expression(value: &[u8]) -> Vec<u8> {
    match value {
        [b'{', inside @ .., b'}'] => [b"(", inside, b"\n)"].concat().replace("\n", "\n "),
        [b'"' | b'-' | b'+' | b'.' | b'0'..=b'9' | b'$', ..] => value.to_vec(),
        _ => [b"\"", value, b"\""].concat(),
    }
}

fn formal(formal: &Formal) -> Vec<u8> {
    let mut text = formal.name.clone().into_bytes();
    if let Some(default) = &formal.default {
        text.push(b'=');
        text.extend(expression(default));
    }
    if formal.passing == Passing::Rest {
        text.extend_from_slice(b"...");
    }
    text
}

fn is_code(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    !line.is_empty() && layout::comment_end(line, 0).is_none()
}

/// A generator's procedure has the code that writes the method, and so none of its formals.
fn method(lines: &mut Lines, label: &str, member: &Member, class: &Keywords, ancestors: &[Arc<Definition>]) {
    let keywords = &member.keywords;
    let is_procedure = keywords.flag("ProcedureBlock").or(class.flag("ProcedureBlock")).unwrap_or(true);
    let publics = if is_procedure { keywords.text("PublicList").unwrap_or_default() } else { b"*".to_vec() };
    let formals: Vec<_> =
        if member.is_generator() { Vec::new() } else { formals(member, ancestors).into_iter().map(formal).collect() };
    lines.push((member.line, [label.as_bytes(), b"(", &formals.join(&b','), b") [", &publics, b"] PUBLIC {"].concat()));

    // It goes before the first line of code.
    let mut opening: &[u8] = b"";
    if keywords.is("CodeMode", "expression") {
        opening = b" quit ";
    } else if keywords.is("CodeMode", "call") {
        opening = b" quit $$";
    }
    let mut last = member.body_line;
    for (number, text) in (member.body_line..).zip(member.body.split_str("\n")) {
        last = number;
        if !opening.is_empty() && is_code(text) {
            lines.push((number, [std::mem::take(&mut opening), text.trim_ascii()].concat()));
        } else if number > member.body_line {
            lines.push((number, text.to_vec()));
        } else if !text.trim_ascii().is_empty() {
            lines.push((number, [b" ", text].concat()));
        }
    }
    let is_empty = || !member.body.lines().any(is_code);
    if keywords.has("Abstract") && !member.type_name.is_empty() && is_empty() {
        lines.push((last, b" quit \"\"".to_vec()));
    }
    lines.push((last, b"}".to_vec()));
}
