//! A line that is half typed, and the guesses at its rest that make it parse.

use std::ops::Range;
use std::rc::Rc;

use super::file::File;
use super::text::Text;
use crate::mode::Dialect;
use crate::syntax::survey::Mention;

/// The parentheses that are open at an offset, outermost first, each with the commas after it.
pub struct Opened {
    pub parentheses: Vec<(usize, u32)>,
    pub is_in_string: bool,
}

/// `None` in a comment.
pub fn opened_at(file: &File, offset: usize) -> Option<Opened> {
    let text = file.text.as_str().as_bytes();
    let mut opened = Opened { parentheses: Vec::new(), is_in_string: false };
    for index in file.text.line(file.text.line_of(offset)).start..offset {
        match text[index] {
            b'"' => opened.is_in_string = !opened.is_in_string,
            _ if opened.is_in_string => {}
            b';' if file.dialect() == Dialect::Gtm
                || !opened.parentheses.is_empty()
                || index == 0
                || text[index - 1] <= b' ' =>
            {
                return None;
            }
            b'/' if file.dialect() == Dialect::ObjectScript && text[index..].starts_with(b"//") => return None,
            b'(' => opened.parentheses.push((index, 0)),
            b')' => drop(opened.parentheses.pop()),
            b',' => opened.parentheses.last_mut().into_iter().for_each(|(_, commas)| *commas += 1),
            _ => {}
        }
    }
    Some(opened)
}

/// The file with `filler` in place of a part of a line, mended so that there is a mention at `probe`; and its index.
pub fn mended(file: &File, part: Range<usize>, filler: &str, probe: usize) -> Option<(Rc<File>, usize)> {
    let text = file.text.as_str();
    let rest = &text[part.end..file.text.line(file.text.line_of(part.end)).end];
    let closers = ")".repeat(opened_at(file, part.start)?.parentheses.len());
    let brace = if rest.trim_end().ends_with('{') { " {" } else { "" };
    let endings = ["", ".x()", "=1", ":1)", ".x=1"].map(|ending| format!("{closers}{ending}{brace}"));
    for ending in std::iter::once(rest).chain(endings.iter().map(String::as_str)) {
        let guess = [&text[..part.start], filler, ending, &text[part.end + rest.len()..]].concat();
        let guess = file.with_text(Text::new(&guess));
        let holds = |mention: &Mention| mention.place.contains(&probe);
        if let Some(index) = guess.survey().mentions.iter().position(holds) {
            return Some((Rc::new(guess), index));
        }
    }
    None
}
