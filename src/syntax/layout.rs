//! Scans of text that need no tokens: blanks, comments, strings and brackets.

use crate::text::MAX_NESTING;

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// The offset after the bytes at `offset` that belong.
#[inline]
pub fn skip(text: &[u8], offset: usize, belongs: impl Fn(u8) -> bool) -> usize {
    offset + text[offset..].iter().take_while(|&&byte| belongs(byte)).count()
}

#[inline]
pub fn line_end(text: &[u8], offset: usize) -> usize {
    memchr::memchr(b'\n', &text[offset..]).map_or(text.len(), |length| offset + length)
}

/// The end of the name at `offset`, or `offset` if none starts there. A dot counts only between other characters.
#[inline]
pub fn name_end(text: &[u8], offset: usize, allows_dots: bool) -> usize {
    if !matches!(text.get(offset), Some(b'%' | b'A'..=b'Z' | b'a'..=b'z')) {
        return offset;
    }
    let mut end = skip(text, offset + 1, |byte| byte.is_ascii_alphanumeric());
    while allows_dots && matches!(text[end..], [b'.', next, ..] if next.is_ascii_alphanumeric()) {
        end = skip(text, end + 1, |byte| byte.is_ascii_alphanumeric());
    }
    end
}

/// The end of the label at `offset`: a name, or digits.
#[inline]
pub fn label_end(text: &[u8], offset: usize) -> usize {
    name_end(text, offset, false).max(skip(text, offset, |byte| byte.is_ascii_digit()))
}

/// The end of the ObjectScript comment at `offset`, if one starts there.
pub fn comment_end(text: &[u8], offset: usize) -> Option<usize> {
    match text[offset..] {
        [b';', ..] | [b'/', b'/', ..] | [b'#', b';', ..] | [b'#', b'#', b';', ..] => Some(line_end(text, offset)),
        [b'/', b'*', ref rest @ ..] => memchr::memmem::find(rest, b"*/").map(|length| offset + length + 4),
        _ => None,
    }
}

/// Whether a comment starts at `offset` and never ends.
pub fn is_open_comment(text: &[u8], offset: usize) -> bool {
    text[offset..].starts_with(b"/*") && comment_end(text, offset).is_none()
}

/// The offset after ObjectScript's blanks and comments, and after line breaks too if it may `cross_lines`.
pub fn skip_layout(text: &[u8], mut offset: usize, cross_lines: bool) -> usize {
    loop {
        offset = skip(text, offset, |byte| is_blank(byte) || cross_lines && byte == b'\n');
        match comment_end(text, offset) {
            Some(end) => offset = end,
            None => return offset,
        }
    }
}

/// The offset after the quoted run that starts at `offset`, or the end of the line.
pub fn string_end(text: &[u8], offset: usize) -> usize {
    let end = skip(text, offset + 1, |byte| !matches!(byte, b'"' | b'\n'));
    end + usize::from(text.get(end) == Some(&b'"'))
}

/// The offset after the bracket that closes the one at `offset`, strings and comments aside.
///
/// It gives up on brackets that nest too deep to be valid, so that many open ones do not each scan to the end.
pub fn bracket_end(text: &[u8], offset: usize) -> Option<usize> {
    bracket_end_within(text, offset, MAX_NESTING + 1)
}

/// [`bracket_end`], if the bracket is a parenthesis.
pub fn parentheses_end(text: &[u8], start: usize) -> Option<usize> {
    if text.get(start) == Some(&b'(') { bracket_end(text, start) } else { None }
}

pub fn bracket_end_within(text: &[u8], mut offset: usize, deepest: usize) -> Option<usize> {
    let opening = *text.get(offset)?;
    let closing = [(b'(', b')'), (b'{', b'}'), (b'[', b']'), (b'<', b'>')].iter().find(|pair| pair.0 == opening)?.1;
    let mut depth = 0usize;
    loop {
        let byte = *text.get(offset)?;
        depth = depth + usize::from(byte == opening) - usize::from(byte == closing);
        offset = match byte {
            _ if depth == 0 => return Some(offset + 1),
            _ if depth > deepest => return None,
            b'/' if opening == b'{' && is_open_comment(text, offset) => return None,
            b'"' if opening != b'<' => string_end(text, offset),
            // Among keywords, braces hold code, to which a square bracket is an operator.
            b'{' if opening == b'[' => bracket_end_within(text, offset, deepest)?,
            _ => comment_end(text, offset).filter(|_| opening == b'{').unwrap_or(offset + 1),
        };
    }
}

/// Where arguments that are not parsed end: at the first blank outside quotes and parentheses.
pub fn arguments_end(text: &[u8], mut offset: usize) -> usize {
    let mut depth = 0usize;
    loop {
        match text.get(offset) {
            None | Some(b'\n') => return offset,
            Some(b' ' | b'\t' | b'}') if depth == 0 => return offset,
            Some(b'"') => offset = string_end(text, offset) - 1,
            Some(b'(') => depth += 1,
            Some(b')') => depth = depth.saturating_sub(1),
            _ => {}
        }
        offset += 1;
    }
}

/// The parts of `text` between commas that are outside quotes and brackets.
pub fn split_commas(text: &[u8]) -> Vec<&[u8]> {
    let (mut parts, mut start, mut offset) = (Vec::new(), 0, 0);
    while let Some(&byte) = text.get(offset) {
        offset = match byte {
            b'"' => string_end(text, offset),
            b'(' | b'{' => bracket_end(text, offset).unwrap_or(text.len()),
            _ => offset + 1,
        };
        if byte == b',' {
            parts.push(&text[start..offset - 1]);
            start = offset;
        }
    }
    parts.push(&text[start..]);
    parts
}
