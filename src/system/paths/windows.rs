//! Names are UTF-16. A byte that is not UTF-8 stands as a lone surrogate from U+DC80 on, and so comes back unchanged.

use std::ffi::{OsStr, OsString};
use std::os::windows::ffi::{OsStrExt, OsStringExt};

const STRAY: u16 = 0xdc00;

pub fn from_bytes(bytes: &[u8]) -> OsString {
    let mut units = Vec::new();
    for chunk in bytes.utf8_chunks() {
        units.extend(chunk.valid().encode_utf16());
        units.extend(chunk.invalid().iter().map(|&byte| STRAY + u16::from(byte)));
    }
    OsString::from_wide(&units)
}

pub fn to_bytes(text: &OsStr) -> Vec<u8> {
    let mut bytes = Vec::new();
    for character in char::decode_utf16(text.encode_wide()) {
        match character.map_err(|lone| lone.unpaired_surrogate().wrapping_sub(STRAY)) {
            Ok(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Err(byte @ 0x80..=0xff) => bytes.push(byte as u8),
            Err(_) => bytes.extend("\u{fffd}".bytes()),
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_come_back() {
        assert_eq!(from_bytes("é😀".as_bytes()), "é😀");
        let bytes = b"a\xff\xe2\x82 \xed\xa0\x80\xf0\x9f\x98\x80\x80";
        assert_eq!(to_bytes(&from_bytes(bytes)), bytes);
    }
}
