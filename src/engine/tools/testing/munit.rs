//! What an M-Unit routine says of itself: its marked labels, and its XTENT and XTROU tables.

use bstr::ByteSlice;

#[derive(Default)]
pub(super) struct Outline {
    /// Each with its line, from 0.
    labels: Vec<(String, usize)>,
    /// Those marked `@TEST` or `!TEST` in the order of the text, and then those of XTENT.
    pub tests: Vec<String>,
    /// Those marked `!TEST`. If there are any, no other is run.
    pub chosen: Vec<String>,
    /// Those of XTROU, each with its line.
    pub routines: Vec<(String, usize)>,
}

fn starts_with_mark(comment: &[u8], mark: &[u8]) -> bool {
    comment.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark))
}

/// The name in `;;name;description`. A table ends at the first line that has none.
fn table_entry(line: &[u8]) -> Option<String> {
    let name = line.trim_start().strip_prefix(b";;")?.split_str(";").next()?.trim();
    if name.is_empty() { None } else { Some(name.to_str_lossy().into_owned()) }
}

/// A quick look, which most routines fail.
fn may_have_tests(text: &[u8]) -> bool {
    let has_mark = memchr::memchr2_iter(b'@', b'!', text).any(|offset| starts_with_mark(&text[offset + 1..], b"TEST"));
    has_mark || text.contains_str("XTENT") || text.contains_str("XTROU")
}

impl Outline {
    pub fn read(text: &[u8]) -> Outline {
        let mut outline = Outline::default();
        if !may_have_tests(text) {
            return outline;
        }
        let lines: Vec<&[u8]> = text.lines().collect();
        for (number, line) in lines.iter().enumerate() {
            let length = line.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'%').count();
            if length == 0 {
                continue;
            }
            let label = line[..length].to_str_lossy().into_owned();
            // Any kind of blank will do, so that a test that was pasted from a page is not passed over.
            let rest = line[length..].strip_prefix(b"()").unwrap_or(&line[length..]).trim_start();
            let comment =
                rest.strip_prefix(b";").unwrap_or_default().trim_start_with(|mark| mark.is_whitespace() || mark == ';');
            if starts_with_mark(comment, b"!TEST") {
                outline.chosen.push(label.clone());
            }
            if starts_with_mark(comment, b"@TEST") || starts_with_mark(comment, b"!TEST") {
                outline.tests.push(label.clone());
            }
            outline.labels.push((label, number));
        }
        let table = |start: Option<usize>| {
            let rows = lines.iter().enumerate().skip(start.map_or(lines.len(), |start| start + 1));
            rows.map_while(|(number, line)| Some((table_entry(line)?, number)))
        };
        for (test, _) in table(outline.line_of("XTENT")) {
            if !outline.tests.contains(&test) {
                outline.tests.push(test);
            }
        }
        outline.routines = table(outline.line_of("XTROU")).collect();
        outline
    }

    pub fn line_of(&self, label: &str) -> Option<usize> {
        self.labels.iter().find(|(known, _)| known == label).map(|(_, line)| *line)
    }
}
