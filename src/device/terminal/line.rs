//! The characters of a READ so far, and the bytes that keep the screen showing them.

use crate::mode::Unit;
use crate::text::characters;

/// `$X` and `$Y`.
#[derive(Clone, Copy, Eq, PartialEq)]
pub struct Cursor {
    pub x: usize,
    pub y: usize,
}

pub struct Line {
    codes: Vec<u32>,
    /// The index of the character that the cursor is on.
    point: usize,
    unit: Unit,
    /// Where the first character stands.
    pub origin: Cursor,
    /// Where a row ends.
    width: usize,
    /// The cursor's, on its row.
    column: usize,
    /// The echo that has not been sent yet.
    pub(super) echo: Vec<u8>,
}

impl Line {
    pub fn new(origin: Cursor, width: usize, unit: Unit) -> Line {
        Line { codes: Vec::new(), point: 0, unit, origin, width, column: origin.x, echo: Vec::new() }
    }

    pub fn codes(&self) -> &[u32] {
        &self.codes
    }

    pub(super) fn unit(&self) -> Unit {
        self.unit
    }

    pub(super) fn point(&self) -> usize {
        self.point
    }

    pub fn text(&self) -> Vec<u8> {
        let mut text = Vec::new();
        for &code in &self.codes {
            characters::push(&mut text, code, self.unit);
        }
        text
    }

    fn columns_of(&self, code: u32) -> usize {
        if self.unit == Unit::Byte { 1 } else { characters::columns(&characters::encode(code, self.unit), self.unit) }
    }

    /// The columns from the margin of the first row to a character.
    fn offset_of(&self, index: usize) -> usize {
        self.origin.x + self.codes[..index].iter().map(|&code| self.columns_of(code)).sum::<usize>()
    }

    /// The same for the line's end.
    pub fn end(&self) -> usize {
        self.offset_of(self.codes.len())
    }

    /// Starts the next row if this one is full.
    pub(super) fn wrap(&mut self) {
        if self.column >= self.width {
            self.echo.push(b'\n');
            self.column = 0;
        }
    }

    fn show(&mut self, code: u32) {
        characters::push(&mut self.echo, code, self.unit);
        self.column += self.columns_of(code);
    }

    /// Adds a character to a line that is not being edited.
    pub(super) fn push(&mut self, code: u32) {
        self.show(code);
        self.codes.push(code);
        self.point += 1;
    }

    /// Takes the last character off such a line. As in GT.M, one that is shown on a row above stays.
    pub(super) fn pop(&mut self, is_shown: bool) {
        let Some(&last) = self.codes.last() else { return };
        let columns = self.columns_of(last);
        if is_shown && columns > self.column {
            return;
        }
        self.codes.pop();
        self.point -= 1;
        self.column = self.column.saturating_sub(columns);
        self.echo.extend(b"\x08 \x08".repeat(columns));
    }

    /// Takes every character off such a line, wherever it is shown.
    pub(super) fn clear(&mut self, is_shown: bool) {
        for _ in 0..self.codes.len() {
            self.pop(is_shown);
        }
        if !self.codes.is_empty() {
            self.set(&[]);
        }
    }

    /// Moves the cursor on the screen between two offsets.
    fn travel(&mut self, from: usize, to: usize) {
        let (row, wanted_row) = (from / self.width, to / self.width);
        let column = if wanted_row > row { 0 } else { from % self.width };
        self.column = to % self.width;
        self.echo.extend(b"\n".repeat(wanted_row.saturating_sub(row)));
        self.echo.extend(b"\x1b[A".repeat(row.saturating_sub(wanted_row)));
        self.echo.extend(b"\x08".repeat(column.saturating_sub(self.column)));
        self.echo.extend(b"\x1b[C".repeat(self.column.saturating_sub(column)));
    }

    /// Puts the cursor on a character, or at the end if there are fewer.
    pub(super) fn move_to(&mut self, index: usize) {
        let index = index.min(self.codes.len());
        self.travel(self.offset_of(self.point), self.offset_of(index));
        self.point = index;
    }

    /// Blanks the screen from the cursor to the line's end.
    fn blank_rest(&mut self) {
        let (start, end) = (self.offset_of(self.point), self.end());
        for _ in start..end {
            self.show(b' '.into());
            self.wrap();
        }
        self.travel(end, start);
    }

    /// Replaces characters at the cursor, draws the rest again, and leaves the cursor at the end.
    pub(super) fn splice(&mut self, removed: usize, added: &[u32]) {
        self.blank_rest();
        let end = self.point.saturating_add(removed).min(self.codes.len());
        self.codes.splice(self.point..end, added.iter().copied());
        while let Some(&code) = self.codes.get(self.point) {
            self.show(code);
            self.wrap();
            self.point += 1;
        }
    }

    /// The same, but the cursor stays.
    pub(super) fn replace(&mut self, removed: usize, added: &[u32]) {
        let point = self.point;
        self.splice(removed, added);
        self.move_to(point);
    }

    /// Replaces the whole line.
    pub(super) fn set(&mut self, codes: &[u32]) {
        self.move_to(0);
        self.splice(usize::MAX, codes);
    }
}
