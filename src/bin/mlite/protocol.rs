//! The framing that the Language Server Protocol and the Debug Adapter Protocol share.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

const LONGEST_HEADER: u64 = 8 << 10;

/// The next message, or why it cannot be understood; `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, a header comes behind the rest of a body.
        if let Some((_, number)) = line.split_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        } else if line.trim().is_empty()
            && let Some(length) = length
        {
            let mut body = Vec::new();
            input.by_ref().take(length).read_to_end(&mut body).ok()?;
            return Some(parse(&body));
        }
    }
}

fn parse(body: &[u8]) -> Result<Value, String> {
    let mended = || serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body)));
    serde_json::from_slice(body).or_else(|_| mended()).map_err(|error| format!("the message is not JSON: {error}"))
}

/// An editor's buffer may hold half of a pair. U+FFFD takes its place, and has the same width.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let length = match unit(rest) {
            Some(0xd800..0xdc00) if matches!(unit(&rest[6..]), Some(0xdc00..0xe000)) => 12,
            Some(0xd800..0xe000) => {
                mended.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[6..];
                continue;
            }
            _ => rest.chars().take(2).map(char::len_utf8).sum(),
        };
        mended += &rest[..length];
        rest = &rest[length..];
    }
    mended + rest
}

pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_bad_message_does_not_spoil_the_next() {
        let mut input = &b"Content-Length: 3\r\n\r\n{\"a\":1}Content-Length: 2\r\nContent-Type: x\r\n\r\n[]"[..];
        assert!(read(&mut input).unwrap().is_err());
        assert_eq!(read(&mut input), Some(Ok(json!([]))));
        assert_eq!(read(&mut input), None);
    }

    #[test]
    fn half_of_a_surrogate_pair_is_replaced() {
        assert_eq!(parse(br#""\ud83d \ud83d\ude00 \\ud83d \ude00""#), Ok(json!("\u{fffd} 😀 \\ud83d \u{fffd}")));
    }
}
