//! Files that hold several documents: `%RO` archives and XML exports.

mod class;
mod element;
mod export;

use bstr::ByteSlice;

pub use element::Element;

use super::file::{Document, Kind};
use super::layout;

/// A source's offsets are 32 bits.
pub const LARGEST: u64 = 256 << 20;

/// Source control saves one routine as an archive, under the routine's own extension.
pub fn has_heading(text: &[u8]) -> bool {
    text.starts_with(b"^") && text.lines().nth(1).is_some_and(|line| line.starts_with(b"%RO"))
}

/// Whether XML looks like an export of routines or classes.
pub fn has_code(text: &[u8]) -> bool {
    text.contains_str("<Routine ") || text.contains_str("<Export") && text.contains_str("<Class ")
}

/// The documents of an archive, or why it is none.
pub fn unpack(text: &[u8]) -> Result<Vec<Document>, String> {
    if text.trim_ascii_start().starts_with(b"<") { export::unpack(&text.to_str_lossy()) } else { unpack_lines(text) }
}

/// Two lines of heading; then for each routine its name, its lines and an empty line.
fn unpack_lines(text: &[u8]) -> Result<Vec<Document>, String> {
    let (mut lines, mut documents) = (text.lines().enumerate().skip(2), Vec::new());
    while let Some((number, heading)) = lines.next().filter(|(_, line)| !line.is_empty()) {
        let mut parts = heading.trim_ascii().split_str("^");
        let name = parts.next().filter(|name| layout::name_end(name, 0, true) == name.len());
        let name = name.ok_or_else(|| format!("line {} of a %RO archive should name a routine", number + 1))?;
        let body = lines
            .by_ref()
            .map(|(_, line)| line)
            .take_while(|line| !line.is_empty())
            .flat_map(|line| line.iter().chain(b"\n"));
        let kind = parts.next().and_then(Kind::of_extension).filter(|&kind| kind != Kind::Archive).unwrap_or(Kind::M);
        documents.push(Document {
            name: name.to_str_lossy().into_owned(),
            kind,
            text: body.copied().collect(),
            first_line: number + 1,
        });
    }
    if documents.is_empty() {
        Err("a %RO archive has two lines of heading, and then routines".into())
    } else {
        Ok(documents)
    }
}
