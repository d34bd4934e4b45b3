//! Directives and macros. They are noted and then masked, byte for byte, so that the parser can take the rest.

use bstr::ByteSlice;

use super::code::{Setting, comment_above};
use super::{Declaration, Sort, Survey, Target, string};
use crate::syntax::highlight::Role;
use crate::syntax::layout;

pub(super) fn name_end(text: &[u8], start: usize) -> usize {
    layout::skip(text, start, |byte| byte.is_ascii_alphanumeric() || matches!(byte, b'%' | b'.' | 128..))
}

/// Past any lines that `##continue` joins on.
fn directive_end(text: &[u8], mut start: usize) -> usize {
    loop {
        let end = layout::line_end(text, start);
        if end == text.len() || !text[start..end].to_ascii_lowercase().trim_ascii_end().ends_with(b"##continue") {
            return end;
        }
        start = end + 1;
    }
}

impl Survey {
    pub(super) fn add_objectscript(&mut self, text: &[u8], base: usize, mut setting: Setting) {
        let mut masked = text.to_vec();
        // The last byte of the line so far that is no blank, and the end of the directive that it is in.
        let (mut offset, mut last, mut directive) = (0, None, 0);
        while let Some(&byte) = text.get(offset) {
            let mut end = offset + 1;
            if let Some(comment) = layout::comment_end(text, offset) {
                end = comment.max(end);
            } else if byte == b'"' {
                end = layout::string_end(text, offset).max(end);
            } else if byte == b'#'
                && last.is_none()
                && offset >= directive
                && text.get(end).is_some_and(u8::is_ascii_alphabetic)
            {
                directive = directive_end(text, offset);
                self.directive(text, offset..directive, base, &mut setting);
                masked[offset..directive].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            } else if text[offset..].starts_with(b"$$$") {
                end = layout::name_end(text, offset + 3, false);
                self.mention(string(&text[offset + 3..end]), base + offset + 3..base + end, Target::Macro);
                self.colour(base + offset..base + end, Role::Macro);
                if offset >= directive {
                    // An unknown function, so that its arguments are parsed too.
                    masked[offset..end].fill(b'z');
                    let is_command = matches!(last, None | Some(b'{' | b'}')) && end > offset + 3;
                    masked[offset..offset + 3].copy_from_slice(if is_command { b"w $" } else { b"$zz" });
                    setting.masked.push(offset..end);
                }
            }
            if byte == b'\n' {
                last = None;
            } else if !layout::is_blank(byte) {
                last = Some(byte);
            }
            offset = end;
        }
        self.add_code(&masked, base, setting);
    }

    fn directive(&mut self, text: &[u8], whole: std::ops::Range<usize>, base: usize, setting: &mut Setting) {
        let word_end = name_end(text, whole.start + 1);
        let start = layout::skip(text, word_end, layout::is_blank);
        let end = name_end(text, start);
        let (name, place) = (string(&text[start..end]), base + start..base + end);
        self.colour(base + whole.start..base + word_end, Role::Command);
        match &*text[whole.start + 1..word_end].to_ascii_lowercase() {
            b"define" | b"def1arg" if start < end => {
                let list = text[end..whole.end].strip_prefix(b"(").and_then(|rest| rest.split_once_str(")"));
                let formals =
                    list.iter().flat_map(|(list, _)| list.split_str(",")).map(|formal| string(formal.trim_ascii()));
                self.colour(place.clone(), Role::Macro);
                self.declarations.push(Declaration {
                    sort: Sort::Macro,
                    name,
                    place,
                    extent: base + whole.start..base + whole.end,
                    signature: string(&text[whole.clone()]),
                    formals: formals.collect(),
                    comment: comment_above(text, whole.start).join("\n"),
                    class: None,
                });
            }
            b"ifdef" | b"ifndef" | b"undef" => self.mention(name, place, Target::Macro),
            b"include" => {
                self.includes.push(name.clone());
                self.mention(name, place, Target::Include);
            }
            b"import" => {
                self.imports.extend(text[start..whole.end].split_str(",").map(|name| string(name.trim_ascii())))
            }
            b"dim" => {
                let Some(found) = text[start..whole.end].to_ascii_lowercase().find(" as ") else { return };
                let class_start = layout::skip(text, start + found + 4, layout::is_blank);
                let class = string(&text[class_start..name_end(text, class_start)]);
                for variable in text[start..start + found].split_str(",") {
                    setting.classes.insert(string(variable.trim_ascii()), class.clone());
                }
                self.mention(class, base + class_start..base + name_end(text, class_start), Target::Class);
            }
            _ => {}
        }
    }
}
