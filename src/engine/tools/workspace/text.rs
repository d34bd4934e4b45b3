//! A file's text, and the way between its offsets and an editor's positions, which count in UTF-16.

use std::ops::Range;

use lsp_types::Position;

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '%'
}

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Its lines end in LF, whatever they do in the editor.
#[derive(Clone, Default)]
pub struct Text {
    text: String,
    /// Whether the editor has a byte-order mark before it.
    has_mark: bool,
    line_starts: Vec<usize>,
    /// After each character outside ASCII: the offset in bytes, and in UTF-16.
    wide: Vec<(usize, usize)>,
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Text {
    pub fn new(text: &str) -> Text {
        let bare = text.strip_prefix(BYTE_ORDER_MARK);
        let mut new = Text { text: with_line_feeds(bare.unwrap_or(text)), has_mark: bare.is_some(), ..Text::default() };
        new.measure();
        new
    }

    fn measure(&mut self) {
        self.line_starts = vec![0];
        self.line_starts.extend(memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|offset| offset + 1));
        self.wide.clear();
        if self.text.is_ascii() {
            return;
        }
        let mut units = 0;
        for (offset, character) in self.text.char_indices() {
            units += character.len_utf16();
            if !character.is_ascii() {
                self.wide.push((offset + character.len_utf8(), units));
            }
        }
    }

    pub fn replace(&mut self, range: lsp_types::Range, new: &str) {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        if range.start == Position::new(0, 0) && range.end != range.start {
            self.has_mark = false;
        }
        self.text.replace_range(start.min(end)..end.max(start), &with_line_feeds(new));
        if !self.has_mark && self.text.starts_with(BYTE_ORDER_MARK) {
            self.text.remove(0);
            self.has_mark = true;
        }
        self.measure();
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// From 0, and without its end. Past the last line it is empty.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        start..self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    fn units(&self, offset: usize) -> usize {
        let offset = self.text.floor_char_boundary(offset);
        let (bytes, units) = self.wide[..self.wide.partition_point(|wide| wide.0 <= offset)].last().unwrap_or(&(0, 0));
        units + offset - bytes
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let column = self.units(offset) - self.units(self.line_starts[line]) + usize::from(self.has_mark && line == 0);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, place: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(place.start), self.position(place.end))
    }

    /// A position beyond its line is at the line's end, and one inside a character at its start.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let column = position.character.saturating_sub((self.has_mark && position.line == 0).into());
        let wanted = self.units(line.start) + column as usize;
        let (bytes, units) = self.wide[..self.wide.partition_point(|wide| wide.1 <= wanted)].last().unwrap_or(&(0, 0));
        self.text.floor_char_boundary((bytes + wanted - units).min(line.end))
    }

    /// The offset that is so many characters after `start`, within its line.
    pub fn advance(&self, start: usize, characters: usize) -> usize {
        let end = self.line(self.line_of(start)).end;
        self.text[start..end].char_indices().nth(characters).map_or(end, |(offset, _)| start + offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_a_count_of_utf16() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..200 {
            let typed: String = (0..30).map(|_| ["a", "é", "語", "😀", "\n", "\r\n"][random.usize(..6)]).collect();
            let text = Text::new(&typed);
            for (offset, _) in text.as_str().char_indices() {
                let lines: Vec<&str> = text.as_str()[..offset].split('\n').collect();
                let expected =
                    Position::new(lines.len() as u32 - 1, lines[lines.len() - 1].encode_utf16().count() as u32);
                assert_eq!((text.position(offset), text.offset(expected)), (expected, offset), "{typed:?}");
            }
        }
    }

    #[test]
    fn an_edit_may_reach_past_the_end_or_into_a_character() {
        let mut text = Text::new("\u{feff}a😀b\r\nc");
        text.replace(lsp_types::Range::new(Position::new(0, 3), Position::new(0, 99)), "x");
        text.replace(lsp_types::Range::new(Position::new(9, 0), Position::new(9, 9)), "\r\nd");
        assert_eq!(text.as_str(), "ax\nc\nd");
    }
}
