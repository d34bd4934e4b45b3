//! The routines, include files and classes of an XML export.

use super::class;
use super::element::Element;
use crate::syntax::file::{Document, Kind};

pub(super) fn unpack(text: &str) -> Result<Vec<Document>, String> {
    let mut documents = Vec::new();
    collect(&Element::parse(text)?, &mut documents);
    if documents.is_empty() {
        return Err("the XML has no <Routine> or <Class> element".into());
    }
    Ok(documents)
}

fn collect(parent: &Element, documents: &mut Vec<Document>) {
    for element in &parent.children {
        let name = element.attribute("name").to_string();
        match element.tag.as_str() {
            "Routine" => documents.push(routine(name, element)),
            "Class" if !name.is_empty() => {
                let text = class::write(element).into_bytes();
                documents.push(Document { name, kind: Kind::Class, text, first_line: element.line });
            }
            _ => collect(element, documents),
        }
    }
}

fn routine(name: String, element: &Element) -> Document {
    let kind = Kind::of_extension(element.attribute("type").as_bytes());
    let kind = kind.filter(|kind| !matches!(kind, Kind::Archive | Kind::Class)).unwrap_or(Kind::Routine);
    let (text, first_line) = match element.text.strip_prefix('\n') {
        Some(text) => (text, element.line + 1),
        None => (element.text.as_str(), element.line),
    };
    Document { name, kind, text: text.into(), first_line }
}
