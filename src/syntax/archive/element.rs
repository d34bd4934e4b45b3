//! XML as a tree that knows its lines.

use quick_xml::Reader;
use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use crate::text::MAX_NESTING;

#[derive(Default)]
pub struct Element<'a> {
    pub tag: String,
    pub attributes: Vec<(String, String)>,
    /// Its own text, whether that was escaped or in CDATA.
    pub text: String,
    /// All between its tags, as it is written.
    pub inside: &'a str,
    pub children: Vec<Element<'a>>,
    /// That on which its opening tag ends, from 0.
    pub line: usize,
    /// How much of its parent's text comes before it.
    pub place: usize,
}

fn malformed(reason: impl std::fmt::Display) -> String {
    format!("the XML is malformed: {reason}")
}

impl<'a> Element<'a> {
    fn open(tag: &BytesStart, line: usize) -> Result<Element<'a>, String> {
        let mut element = Element { tag: tag.name().as_ref().to_string(), line, ..Element::default() };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            let value = unescape(&attribute.value).map_err(malformed)?;
            element.attributes.push((attribute.key.as_ref().to_string(), value.into_owned()));
        }
        Ok(element)
    }

    fn adopt(&mut self, child: Element<'a>) {
        self.children.push(Element { place: self.text.len(), ..child });
    }

    /// An element without a tag, whose children are those of the text.
    pub fn parse(text: &'a str) -> Result<Element<'a>, String> {
        let mut reader = Reader::from_str(text);
        let mut current = Element::default();
        // The elements around the current one, each with the offset at which that child's inside starts.
        let mut outer: Vec<(Element, usize)> = Vec::new();
        let (mut line, mut end) = (0, 0);
        loop {
            let event = reader.read_event().map_err(|error| format!("line {}: {}", line + 1, malformed(error)))?;
            let start = end;
            end = (reader.buffer_position() as usize).clamp(start, text.len());
            line += memchr::memchr_iter(b'\n', &text.as_bytes()[start..end]).count();
            match event {
                Event::Start(_) if outer.len() >= MAX_NESTING => {
                    return Err("the XML nests deeper than the limit of 256 levels".into());
                }
                Event::Start(tag) => outer.push((std::mem::replace(&mut current, Element::open(&tag, line)?), end)),
                Event::Empty(tag) => current.adopt(Element::open(&tag, line)?),
                Event::End(_) => {
                    let (parent, from) = outer.pop().ok_or_else(|| malformed("a tag closes nothing"))?;
                    current.inside = text.get(from..start).unwrap_or_default();
                    let child = std::mem::replace(&mut current, parent);
                    current.adopt(child);
                }
                Event::Text(part) => current.text.push_str(&part),
                Event::CData(part) => current.text.push_str(&part),
                Event::GeneralRef(name) => match name.resolve_char_ref().map_err(malformed)? {
                    Some(character) => current.text.push(character),
                    None => {
                        let unknown = || malformed(format!("&{}; is no entity", &*name));
                        current.text.push_str(resolve_predefined_entity(&name).ok_or_else(unknown)?);
                    }
                },
                Event::Eof if outer.is_empty() => return Ok(current),
                Event::Eof => return Err(malformed(format!("<{}> is not closed", current.tag))),
                _ => {}
            }
        }
    }

    /// Empty if it has none.
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.iter().find(|(known, _)| known == name).map_or("", |(_, value)| value)
    }

    pub fn child(&self, tag: &str) -> Option<&Element<'a>> {
        self.children.iter().find(|child| child.tag == tag)
    }

    /// The text of a child, or nothing.
    pub fn field(&self, tag: &str) -> &str {
        self.child(tag).map_or("", |child| &child.text)
    }
}
