//! Hover and signatures, from the reference and from comments.

use lsp_types::{
    Documentation, Hover, HoverContents, MarkupContent, MarkupKind, ParameterInformation, ParameterLabel,
    SignatureHelp, SignatureInformation, TextDocumentPositionParams,
};

use super::super::{Topic, reference};
use super::Workspace;
use super::resolver::Resolver;
use super::typing::{mended, opened_at};
use crate::mode::Dialect;
use crate::syntax::survey::{Declaration, Mention, Target};

pub(super) struct Description {
    pub signature: String,
    formals: Vec<String>,
    /// In Markdown.
    pub text: String,
}

/// So that a comment shows as it was written, and can bring no link or image.
fn as_markdown(comment: &str) -> String {
    let mut text = String::new();
    for character in comment.chars() {
        match character {
            '\n' => text += "  \n",
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '#' | '|' | '~' | '&' => text.extend(['\\', character]),
            _ => text.push(character),
        }
    }
    text
}

pub(super) fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

fn code_block(code: &str) -> String {
    format!("```\n{}\n```", code.replace("```", "` ` `"))
}

impl Description {
    pub fn of_topic(topic: &Topic) -> Description {
        let names = topic.signature.split(['(', ')', '[', ']', ',']).map(str::trim).filter(|name| !name.is_empty());
        let mut text = String::from(topic.summary);
        for (commands, output) in topic.examples {
            text += &format!("\n\n{}", code_block(&format!("{commands}\n{output}")));
        }
        Description {
            signature: format!("{}{}", topic.name, topic.signature),
            formals: names.map(String::from).collect(),
            text,
        }
    }

    pub fn of_declaration(declaration: &Declaration) -> Description {
        let Declaration { signature, formals, comment, .. } = declaration;
        Description { signature: signature.clone(), formals: formals.clone(), text: as_markdown(comment) }
    }

    fn of_builtin(mention: &Mention, dialect: Dialect) -> Option<Description> {
        let is_function = match mention.target {
            Target::Function => true,
            Target::Special | Target::Command => false,
            _ => return None,
        };
        let is_it =
            |topic: &Topic| topic.answers_to(&mention.name, dialect) && topic.signature.is_empty() != is_function;
        reference().into_iter().find(is_it).as_ref().map(Description::of_topic)
    }

    fn signature_help(self, argument: u32) -> SignatureHelp {
        let units = |offset: usize| self.signature[..offset].encode_utf16().count() as u32;
        let (mut parameters, mut from) = (Vec::new(), self.signature.find('(').unwrap_or(0));
        for formal in &self.formals {
            let Some(start) = self.signature[from..].find(formal).map(|found| from + found) else { break };
            from = start + formal.len();
            let label = ParameterLabel::LabelOffsets([units(start), units(from)]);
            parameters.push(ParameterInformation { label, documentation: None });
        }
        let takes_the_rest = self.formals.last().is_some_and(|last| last.contains("...") || last.contains('…'));
        let argument = if takes_the_rest { argument.min(self.formals.len() as u32 - 1) } else { argument };
        let signature = SignatureInformation {
            label: self.signature,
            documentation: Some(Documentation::MarkupContent(markdown(self.text))),
            parameters: Some(parameters),
            active_parameter: Some(argument),
        };
        SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter: Some(argument) }
    }
}

impl Workspace {
    pub fn hover(&self, request: TextDocumentPositionParams) -> Option<Hover> {
        let file = self.file(&request.text_document.uri)?;
        let offset = file.text.offset(request.position);
        let mention = file.survey().mention_at(offset);
        let description = match mention.and_then(|mention| Description::of_builtin(mention, file.dialect())) {
            Some(description) => description,
            None => Description::of_declaration(&*Resolver::new(self, &file)?.declared_at(&file, offset)?),
        };
        let value = format!("{}\n\n{}", code_block(&description.signature), description.text).trim_end().into();
        let range = mention.map(|mention| file.text.range(&mention.place));
        Some(Hover { contents: HoverContents::Markup(markdown(value)), range })
    }

    /// That of the innermost call. The parentheses of a group or of subscripts are passed over.
    pub fn signature(&self, request: TextDocumentPositionParams) -> Option<SignatureHelp> {
        let file = self.file(&request.text_document.uri)?;
        let offset = file.text.offset(request.position);
        let line_end = file.text.line(file.text.line_of(offset)).end;
        for (opening, commas) in opened_at(&file, offset)?.parentheses.into_iter().rev().take(4) {
            let Some(probe) = opening.checked_sub(1) else { continue };
            let code_end = file.text.as_str()[..line_end].trim_end().trim_end_matches('{').len().max(opening);
            let Some((guess, index)) = mended(&file, opening..code_end, "(x)", probe) else { continue };
            let mentions = &guess.survey().mentions;
            // In label^routine( it is the label that is called.
            let mention = match index.checked_sub(1).map(|before| &mentions[before]) {
                Some(label @ Mention { target: Target::Label(Some(_)), place, .. })
                    if place.end + 1 == mentions[index].place.start =>
                {
                    label
                }
                _ => &mentions[index],
            };
            let declared = Resolver::new(self, &file)?.resolve(&guess, mention);
            let description = declared.map(|declared| Description::of_declaration(&declared));
            if let Some(description) = description.or_else(|| Description::of_builtin(mention, file.dialect())) {
                return Some(description.signature_help(commas));
            }
        }
        None
    }
}
