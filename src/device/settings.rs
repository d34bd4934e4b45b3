//! How a device has been asked to behave.

use std::path::PathBuf;

use super::faults::unsupported;
use super::terminal::Filter;
use crate::fault::{Result, code};
use crate::mode::Charset;
use crate::text::encoding::Utf16;
use crate::value::Value;

const RECORD_SIZE: usize = 32_767;
pub const UNLIMITED: usize = usize::MAX / 2;

pub struct Settings {
    pub width: usize,
    /// The lines on a page.
    pub length: usize,
    pub wraps: bool,
    /// Without wrapping, whether a long line is written whole or cut off.
    pub is_stream: bool,
    pub is_fixed: bool,
    pub pad: u8,
    pub is_read_only: bool,
    pub is_write_only: bool,
    pub truncates: bool,
    pub is_binary: bool,
    /// With that, for ObjectScript's RAW table: whether a script has each byte as the character with its code.
    pub has_octets: bool,
    /// ObjectScript's mode U, in which nothing ends a READ but its count.
    pub is_undefined: bool,
    /// The bytes, any of which ends a READ in the place of an LF.
    pub terminators: Vec<u8>,
    pub is_deleted_on_close: bool,
    pub encoding: Option<Utf16>,
    pub exception: Option<Value>,
    pub path: Option<PathBuf>,
    /// The device that reads a pipe's standard error, and closes with it.
    pub companion: Option<Value>,
    pub is_independent: bool,
    pub filter: Filter,
}

impl Settings {
    pub fn new(is_file: bool) -> Settings {
        Settings {
            width: if is_file { RECORD_SIZE } else { UNLIMITED },
            length: 66,
            wraps: is_file,
            is_stream: !is_file,
            is_fixed: false,
            pad: b' ',
            is_read_only: false,
            is_write_only: false,
            truncates: false,
            is_binary: false,
            has_octets: false,
            is_undefined: false,
            terminators: Vec::new(),
            is_deleted_on_close: false,
            encoding: None,
            exception: None,
            path: None,
            companion: None,
            is_independent: false,
            filter: Filter::default(),
        }
    }

    /// Zero means the default, with no wrapping.
    pub fn set_record_size(&mut self, size: usize) {
        if size == 0 {
            self.width = RECORD_SIZE;
            self.wraps = false;
        } else {
            self.width = size;
        }
    }

    /// The same, but any other width turns wrapping on.
    pub fn set_width(&mut self, width: usize) {
        self.set_record_size(width);
        self.wraps = width > 0;
    }

    /// Zero means no limit.
    pub fn set_length(&mut self, lines: usize) {
        self.length = if lines == 0 { UNLIMITED } else { lines };
    }

    /// For `ZSHOW "D"`, where zero means no limit.
    pub fn describe_page(&self) -> String {
        let [width, length] = [self.width, self.length].map(|size| if size == UNLIMITED { 0 } else { size });
        format!("WIDTH={width} LENG={length} {}", self.filter.describe())
    }

    /// The same by the name of one of ObjectScript's translation tables.
    pub fn set_table(&mut self, name: &Value, charset: Charset) -> Result<()> {
        let upper = name.text().to_ascii_uppercase();
        let is_raw = matches!(&*upper, b"" | b"RAW" | b"SAME" | b"BIN" | b"LATIN1");
        let named = match &*upper {
            _ if is_raw => self.set_charset(&"M".into()),
            b"UNICODELITTLE" => self.set_charset(&"UTF-16LE".into()),
            b"UNICODEBIG" => self.set_charset(&"UTF-16BE".into()),
            _ => self.set_charset(name),
        };
        named.map_err(|_| unsupported(&format!("the translation table {name} on a device")))?;
        self.has_octets = is_raw && charset != Charset::Bytes;
        Ok(())
    }

    pub fn set_charset(&mut self, name: &Value) -> Result<()> {
        let upper = name.text().to_ascii_uppercase();
        let is_binary = matches!(&*upper, b"M" | b"RAW");
        if is_binary || matches!(&*upper, b"UTF-8" | b"UTF8") {
            self.encoding = None;
        } else {
            let unknown =
                || code::BADCHSET.because(format!("{name} is none of M, UTF-8, UTF-16, UTF-16LE and UTF-16BE"));
            self.encoding = Some(Utf16::named(&upper).ok_or_else(unknown)?);
        }
        self.is_binary = is_binary;
        self.has_octets = false;
        Ok(())
    }
}
