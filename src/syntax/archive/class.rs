//! From an export's `<Class>` to the text of a `.cls` file.
//!
//! Each member and each line of code is put on the line that it has in the export, so that a message points there.

use bstr::ByteSlice;

use super::element::Element;
use crate::syntax::is_name;
use crate::syntax::layout::split_commas;

const MEMBERS: [&str; 10] =
    ["Method", "Property", "Parameter", "Index", "ForeignKey", "Projection", "Query", "Trigger", "XData", "Storage"];

/// The elements of a class that are no keywords.
const CLASS_PARTS: [&str; 8] =
    ["Description", "Import", "IncludeCode", "IncludeGenerator", "Super", "TimeChanged", "TimeCreated", "UDLText"];

/// The same for a member.
const MEMBER_PARTS: [&str; 14] = [
    "ClassMethod",
    "Collection",
    "Default",
    "Description",
    "FormalSpec",
    "Parameter",
    "Properties",
    "ReferencedClass",
    "ReferencedKey",
    "Relationship",
    "ReturnType",
    "ReturnTypeParams",
    "Type",
    "Expression",
];

/// The keywords whose values are code, and those whose values are lists.
const EXPRESSIONS: [&str; 2] = ["InitialExpression", "SqlComputeCode"];
const LISTS: [&str; 6] = ["CompileAfter", "Data", "DependsOn", "GenerateAfter", "PublicList", "SqlComputeOnChange"];

struct Writer {
    text: String,
    /// The line of the export that the text has come to.
    line: usize,
}

pub(super) fn write(class: &Element) -> String {
    let mut writer = Writer { text: String::new(), line: class.line };
    for (tag, word) in [("Import", "Import"), ("IncludeCode", "Include"), ("IncludeGenerator", "IncludeGenerator")] {
        if !class.field(tag).is_empty() {
            writer.push(&format!("{word} ({}) ", class.field(tag)));
        }
    }
    writer.description(class);
    writer.push(&format!("Class {}", class.attribute("name")));
    if !class.field("Super").is_empty() {
        writer.push(&format!(" Extends ({})", class.field("Super")));
    }
    writer.push(&keywords(class, |tag| !CLASS_PARTS.contains(&tag) && !MEMBERS.contains(&tag)));
    writer.push(" {");
    for member in class.children.iter().filter(|child| MEMBERS.contains(&child.tag.as_str())) {
        writer.member(member);
    }
    writer.push("\n}\n");
    writer.text
}

impl Writer {
    fn push(&mut self, text: &str) {
        self.line += text.matches('\n').count();
        self.text.push_str(text);
    }

    fn go_to(&mut self, line: usize) {
        self.push(&"\n".repeat(line.saturating_sub(self.line)));
    }

    fn description(&mut self, element: &Element) {
        let text = element.field("Description");
        for line in text.strip_prefix('\n').unwrap_or(text).lines() {
            self.push(&format!("/// {line}\n"));
        }
    }

    fn member(&mut self, member: &Element) {
        self.push("\n");
        self.go_to(member.line);
        self.description(member);
        self.push(&heading(member));
        if member.tag == "Storage" {
            self.push(&format!(" {{{}\n}}", member.inside.trim_end()));
            return;
        }
        let body_tag = match member.tag.as_str() {
            "Method" => "Implementation",
            "Query" => "SqlQuery",
            "Trigger" => "Code",
            "XData" => "Data",
            _ => "",
        };
        let is_index = member.tag == "Index";
        self.push(&keywords(member, |tag| {
            tag != body_tag && !MEMBER_PARTS.contains(&tag) || is_index && tag == "Type"
        }));
        if body_tag.is_empty() {
            if let Some(default) = member.child("Default") {
                self.push(&format!(" = {}", literal(&default.text)));
            } else if let Some(expression) = member.child("Expression") {
                self.push(&format!(" = {{{}}}", expression.text));
            }
            self.push(";");
            return;
        }
        let mut body = member.field(body_tag);
        let mut line = member.child(body_tag).map_or(0, |child| child.line);
        if let Some(rest) = body.strip_prefix('\n') {
            body = rest;
            line += 1;
        }
        // Empty lines inside the braces would be part of the body.
        self.go_to(line.saturating_sub(1));
        self.push(" {\n");
        self.push(body.strip_suffix('\n').unwrap_or(body));
        self.push("\n}");
    }
}

/// All before the keywords.
fn heading(member: &Element) -> String {
    let word = match member.tag.as_str() {
        "Method" if member.field("ClassMethod") == "1" => "ClassMethod",
        "Property" if member.field("Relationship") == "1" => "Relationship",
        tag => tag,
    };
    let name = member.attribute("name");
    let is_bare = is_name(name.as_bytes(), false) || name.starts_with('"');
    let mut text = format!("{word} {}", if is_bare { name.into() } else { quoted(name) });
    match member.tag.as_str() {
        "Method" | "Query" => text += &format!("({})", formals(member.field("FormalSpec"))),
        "Index" if member.child("Properties").is_none() => return text,
        "Index" => return format!("{text} On ({})", member.field("Properties").replace(':', " As ")),
        "ForeignKey" => {
            let [from, class, key] = ["Properties", "ReferencedClass", "ReferencedKey"].map(|tag| member.field(tag));
            return format!("{text}({from}) References {class}({key})");
        }
        "Storage" => return text,
        _ => {}
    }
    let type_name = member.field(if member.tag == "Method" { "ReturnType" } else { "Type" });
    match member.field("Collection") {
        collection @ ("list" | "array") => {
            text += &format!(" As {collection} Of {}", if type_name.is_empty() { "%String" } else { type_name });
        }
        _ if type_name.is_empty() => {}
        _ => text += &format!(" As {type_name}"),
    }
    let mut parameters = Vec::from_iter(member.child("ReturnTypeParams").map(|child| child.text.clone()));
    for parameter in member.children.iter().filter(|child| child.tag == "Parameter") {
        parameters.push(format!("{} = {}", parameter.attribute("name"), literal(parameter.attribute("value"))));
    }
    if !parameters.is_empty() {
        text += &format!("({})", parameters.join(", "));
    }
    text
}

/// From `&name:Type=default,…`.
fn formals(specification: &str) -> String {
    let mut all = Vec::new();
    for formal in split_commas(specification.as_bytes()) {
        let formal = formal.to_str_lossy();
        let (passing, rest) = match formal.trim().split_at_checked(1) {
            Some(("&", rest)) => ("ByRef ", rest),
            Some(("*", rest)) => ("Output ", rest),
            _ => ("", formal.trim()),
        };
        match rest.split_once(':').filter(|(name, _)| !name.contains('=')) {
            Some((name, typed)) => all.push(format!("{passing}{name} As {typed}")),
            None => all.push(format!("{passing}{rest}")),
        }
    }
    all.join(", ")
}

fn keywords(element: &Element, is_keyword: impl Fn(&str) -> bool) -> String {
    let mut all = Vec::new();
    for Element { tag, text, .. } in element.children.iter().filter(|child| is_keyword(&child.tag)) {
        let is_word = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let is_constant =
            is_number(text) || text.starts_with('"') && text.matches('"').count() == 2 && text.ends_with('"');
        all.push(match tag.as_str() {
            _ if text.starts_with('{') && tag == "InitialExpression" => format!("{tag} = {text}"),
            _ if EXPRESSIONS.contains(&tag.as_str()) && is_constant => format!("{tag} = {text}"),
            _ if EXPRESSIONS.contains(&tag.as_str()) => format!("{tag} = {{{text}}}"),
            _ if LISTS.contains(&tag.as_str()) => format!("{tag} = ({text})"),
            _ if is_word => format!("{tag} = {text}"),
            _ => format!("{tag} = {}", quoted(text)),
        });
    }
    if all.is_empty() { String::new() } else { format!(" [ {} ]", all.join(", ")) }
}

fn is_number(text: &str) -> bool {
    text.parse::<i32>().is_ok_and(|number| number.to_string() == text)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn literal(text: &str) -> String {
    if is_number(text) { text.into() } else { quoted(text) }
}
