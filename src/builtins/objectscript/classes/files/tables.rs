//! Translation tables: how a file's bytes stand for characters.

use bstr::BStr;
use encoding_rs::{EncoderResult, Encoding};

use crate::builtins::Context;
use crate::builtins::objectscript::octets::octets;
use crate::fault::{Result, code};
use crate::text::encoding::Utf16;

#[derive(Clone, Copy, PartialEq)]
pub enum Table {
    /// Each byte is the character with its code.
    Raw,
    /// A byte that is part of no character is kept as it is, as READ keeps it.
    Utf8,
    Other(&'static Encoding),
}

static OTHERS: [(&str, &Encoding); 24] = [
    ("UnicodeLittle", &encoding_rs::UTF_16LE_INIT),
    ("UnicodeBig", &encoding_rs::UTF_16BE_INIT),
    ("Latin2", &encoding_rs::ISO_8859_2_INIT),
    ("Latin3", &encoding_rs::ISO_8859_3_INIT),
    ("Latin4", &encoding_rs::ISO_8859_4_INIT),
    ("Latin6", &encoding_rs::ISO_8859_10_INIT),
    ("Latin9", &encoding_rs::ISO_8859_15_INIT),
    ("LatinC", &encoding_rs::ISO_8859_5_INIT),
    ("LatinG", &encoding_rs::ISO_8859_7_INIT),
    ("LatinH", &encoding_rs::ISO_8859_8_INIT),
    ("CP866", &encoding_rs::IBM866_INIT),
    ("CP874", &encoding_rs::WINDOWS_874_INIT),
    ("CP1250", &encoding_rs::WINDOWS_1250_INIT),
    ("CP1251", &encoding_rs::WINDOWS_1251_INIT),
    ("CP1252", &encoding_rs::WINDOWS_1252_INIT),
    ("CP1253", &encoding_rs::WINDOWS_1253_INIT),
    ("CP1255", &encoding_rs::WINDOWS_1255_INIT),
    ("CP1256", &encoding_rs::WINDOWS_1256_INIT),
    ("CP1257", &encoding_rs::WINDOWS_1257_INIT),
    ("KOI8R", &encoding_rs::KOI8_R_INIT),
    ("SJIS", &encoding_rs::SHIFT_JIS_INIT),
    ("EUC", &encoding_rs::EUC_JP_INIT),
    ("GB18030", &encoding_rs::GB18030_INIT),
    ("Big5", &encoding_rs::BIG5_INIT),
];

impl Table {
    pub fn named(name: &[u8]) -> Result<Table> {
        match &*name.to_ascii_uppercase() {
            b"" | b"RAW" | b"SAME" | b"BIN" | b"LATIN1" => Ok(Table::Raw),
            b"UTF8" | b"UTF-8" => Ok(Table::Utf8),
            _ => match OTHERS.iter().find(|(known, _)| known.as_bytes().eq_ignore_ascii_case(name)) {
                Some((_, encoding)) => Ok(Table::Other(encoding)),
                None => {
                    Err(code::UNIMPLOP.because(format!("the translation table {} is not supported", BStr::new(name))))
                }
            },
        }
    }

    /// The table whose byte-order mark these bytes start with, and the mark's length.
    pub fn marked(bytes: &[u8]) -> Option<(Table, usize)> {
        let (encoding, length) = Encoding::for_bom(bytes)?;
        Some((if encoding == encoding_rs::UTF_8 { Table::Utf8 } else { Table::Other(encoding) }, length))
    }

    /// Adds the bytes for a text. A code page has a question mark for each character that it lacks.
    pub fn encode(self, text: &[u8], bytes: &mut Vec<u8>, context: &Context) -> Result<()> {
        match self {
            Table::Raw => bytes.extend_from_slice(&octets(text, context)?),
            Table::Utf8 => bytes.extend_from_slice(text),
            Table::Other(encoding) => encode_other(encoding, &String::from_utf8_lossy(text), bytes),
        }
        Ok(())
    }
}

fn encode_other(encoding: &'static Encoding, mut text: &str, bytes: &mut Vec<u8>) {
    if encoding == encoding_rs::UTF_16LE {
        return bytes.extend(Utf16::Little.encode(text));
    }
    if encoding == encoding_rs::UTF_16BE {
        return bytes.extend(Utf16::Big.encode(text));
    }
    let mut encoder = encoding.new_encoder();
    let mut block = [0; 1024];
    while !text.is_empty() {
        let (outcome, read, written) = encoder.encode_from_utf8_without_replacement(text, &mut block, false);
        bytes.extend_from_slice(&block[..written]);
        if matches!(outcome, EncoderResult::Unmappable(_)) {
            bytes.push(b'?');
        }
        text = &text[read..];
    }
}
