//! UTF-16, as `$ZCONVERT` and a file's CHSET name it; and bytes as the characters up to 255.

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Utf16 {
    /// With a byte-order mark. Read as big-endian without one.
    Marked,
    Little,
    Big,
}

impl Utf16 {
    /// By its name in upper case.
    pub fn named(name: &[u8]) -> Option<Utf16> {
        match name {
            b"UTF-16" => Some(Utf16::Marked),
            b"UTF-16LE" => Some(Utf16::Little),
            b"UTF-16BE" => Some(Utf16::Big),
            _ => None,
        }
    }

    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        let (encoding, rest) = match (self, bytes) {
            (Utf16::Marked, [0xff, 0xfe, rest @ ..]) | (Utf16::Little, rest) => (encoding_rs::UTF_16LE, rest),
            (Utf16::Marked, [0xfe, 0xff, rest @ ..]) | (_, rest) => (encoding_rs::UTF_16BE, rest),
        };
        encoding.decode_without_bom_handling_and_without_replacement(rest).map(Into::into)
    }

    /// Turns the bytes from `start` on into UTF-8. `decoder` keeps half a character until the next call.
    pub fn decode_more(self, decoder: &mut Option<Box<encoding_rs::Decoder>>, bytes: &mut Vec<u8>, start: usize) {
        let order = if self == Utf16::Little { encoding_rs::UTF_16LE } else { encoding_rs::UTF_16BE };
        let decoder = decoder.get_or_insert_with(|| Box::new(order.new_decoder()));
        let mut decoded = String::with_capacity(2 * (bytes.len() - start) + 16);
        // The room is ample, and a malformed unit is replaced, so there is no outcome to look at.
        let _ = decoder.decode_to_string(&bytes[start..], &mut decoded, false);
        bytes.splice(start.., decoded.into_bytes());
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = (self == Utf16::Marked).then_some(0xfeff).into_iter().chain(text.encode_utf16());
        units.flat_map(if self == Utf16::Big { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
    }
}

/// Each byte as the character that has its code.
pub fn widened(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

/// Undoes [`widened`]. A character above 255 has no byte, and stays as it is.
pub fn narrowed(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    loop {
        text = match *text {
            [lead @ 0xc2..=0xc3, last @ 0x80..=0xbf, ref rest @ ..] => {
                bytes.push(lead << 6 | last & 0x3f);
                rest
            }
            [byte, ref rest @ ..] => {
                bytes.push(byte);
                rest
            }
            [] => return bytes,
        };
    }
}
