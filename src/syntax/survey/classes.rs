//! The members of a class, and what its headings mention.

use std::ops::Range;

use bstr::ByteSlice;

use super::code::Setting;
use super::directives::name_end;
use super::{Declaration, Sort, Survey, Target, string};
use crate::mode::Dialect;
use crate::syntax::ast::Goal;
use crate::syntax::class::{self, Member, MemberKind};
use crate::syntax::highlight::Role;
use crate::syntax::layout;

/// A description is in HTML, with CR LF.
fn plain(description: &str) -> String {
    description.replace('\r', "").trim().into()
}

fn formals_in(heading: &[u8], name_end: usize) -> Vec<String> {
    let start = layout::skip(heading, name_end, |byte| byte.is_ascii_whitespace());
    let end = layout::bracket_end(heading, start).filter(|_| heading.get(start) == Some(&b'('));
    let list = end.map_or(&b""[..], |end| &heading[start + 1..end - 1]);
    layout::split_commas(list)
        .into_iter()
        .map(|formal| string(formal.trim_ascii()))
        .filter(|formal| !formal.is_empty())
        .collect()
}

impl Survey {
    pub(super) fn add_class(&mut self, text: &[u8]) {
        let definition = class::read(text);
        let class = &mut self.declarations[0];
        class.sort = Sort::Class;
        class.place = definition.name_place.clone();
        class.signature = format!("Class {}", class.name);
        if !definition.extends.is_empty() {
            class.signature += &format!(" Extends {}", definition.extends.join(", "));
        }
        class.comment = plain(&definition.description);
        self.extends = definition.extends.clone();
        self.imports = definition.imports.clone();
        self.includes = [&definition.includes[..], &definition.generator_includes].concat();
        let mut start = 0;
        for member in &definition.members {
            let Some(body) = self.member(text, member) else { continue };
            self.headings(text, start..body.start);
            start = body.end;
        }
        self.headings(text, start..text.len());
    }

    /// Gives the place of its body, if it has one.
    fn member(&mut self, text: &[u8], member: &Member) -> Option<Range<usize>> {
        let Range { start, end } = member.extent;
        let body = member.body_start.map(|start| start..end);
        let heading = &text[start..body.as_ref().map_or(end, |body| body.start)];
        let sort = match member.kind {
            MemberKind::Method => Sort::Method,
            MemberKind::Property => Sort::Property,
            MemberKind::Parameter => Sort::Parameter,
            _ => Sort::Other,
        };
        let is_single = member.keywords.raw("Collection").is_none() && !member.type_name.is_empty();
        self.colour(start..name_end(text, start), Role::Command);
        self.colour(member.name_place.clone(), Role::Label);
        self.declarations.push(Declaration {
            sort,
            name: member.name.clone(),
            place: member.name_place.clone(),
            extent: start..end,
            signature: string(heading.trim_ascii()),
            formals: formals_in(heading, member.name_place.end - start),
            comment: plain(&member.description),
            class: is_single.then(|| member.type_name.clone()),
        });
        if let Some(body) = body.clone().filter(|_| member.label.is_some()) {
            self.body(text, member, body);
        }
        body
    }

    fn body(&mut self, text: &[u8], method: &Member, body: Range<usize>) {
        let mut setting = Setting { method: Some(method.name.clone()), ..Setting::of(Dialect::ObjectScript) };
        for formal in method.formals.iter().filter(|formal| !formal.type_name.is_empty()) {
            setting.classes.insert(formal.name.clone(), formal.type_name.clone());
        }
        if method.keywords.is("CodeMode", "expression") {
            let start = layout::skip(text, body.start + 1, |byte| byte.is_ascii_whitespace());
            setting.goal = Goal::Expression;
            return self.add_objectscript(text[start..body.end - 1].trim_ascii_end(), start, setting);
        }
        // The brace becomes a blank, so that what follows it is no label.
        self.add_objectscript(&[b" ", &text[body.start + 1..body.end - 1]].concat(), body.start, setting);
    }

    /// Text outside the bodies. It is read word by word, so a member that is half typed counts too.
    fn headings(&mut self, text: &[u8], part: Range<usize>) {
        let text = &text[..part.end];
        // What the next name is, and whether it is one of a list.
        let (mut offset, mut expected, mut is_list) = (part.start, None, false);
        while let Some(&byte) = text.get(offset) {
            let mut end = name_end(text, offset);
            if let Some(comment) = layout::comment_end(text, offset).filter(|_| byte == b'/') {
                end = comment;
                self.colour(offset..end, Role::Comment);
            } else if byte == b'"' {
                end = layout::string_end(text, offset);
                self.colour(offset..end, Role::String);
            } else if end > offset {
                expected = self.heading_word(text, offset..end, expected, is_list);
            } else if byte == b'(' {
                is_list = expected.is_some();
            } else if !byte.is_ascii_whitespace() && (byte != b',' || !is_list) {
                (expected, is_list) = (None, false);
            }
            offset = end.max(offset + 1);
        }
    }

    /// Gives what the next word is expected to be.
    fn heading_word(
        &mut self,
        text: &[u8],
        place: Range<usize>,
        expected: Option<Target>,
        is_list: bool,
    ) -> Option<Target> {
        let word = text[place.clone()].to_ascii_lowercase();
        let next = match (word.as_bytes(), expected) {
            (b"as" | b"of" | b"extends" | b"references", _) => Some(Target::Class),
            (b"include" | b"includegenerator", None) => Some(Target::Include),
            (b"class" | b"import" | b"byref" | b"output", None) | (b"list" | b"array", Some(_)) => None,
            (_, Some(target)) => {
                self.mention(string(&text[place.clone()]), place.clone(), target.clone());
                self.colour(place, Role::Label);
                return is_list.then_some(target);
            }
            (_, None) => return None,
        };
        self.colour(place, Role::Command);
        next
    }
}
