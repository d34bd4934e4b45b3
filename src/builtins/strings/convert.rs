//! GT.M's `$ZCONVERT`.

use std::borrow::Cow;

use bstr::{BStr, ByteSlice};
use unicode_segmentation::UnicodeSegmentation;

use crate::builtins::{Builtin, Call};
use crate::fault::{Result, code};
use crate::mode::{Dialect, Unit};
use crate::text::encoding::Utf16;
use crate::value::{Builder, Value};

pub const ROW: Builtin =
    Builtin::new("ZCONVERT", "(string,mode[,target])", convert).or(&["ZCO*"]).only(Dialect::Gtm).about(
        "Changes case: mode U, L or T. With three arguments, converts between UTF-8, UTF-16, UTF-16LE and UTF-16BE.",
        &[(r#"write $zconvert("straße","U")," ",$zconvert("jane doe","T")"#, "STRASSE Jane Doe")],
    );

fn convert(call: &mut Call) -> Result<Value> {
    if call.optional(2).is_some() {
        return transcode(call);
    }
    let is_plain = call.context.unit_for(call.value(0))? == Unit::Byte;
    let change: fn(&str) -> String = match &*call.text(1) {
        b"U" | b"u" if is_plain => return Ok(with_each_byte(call.value(0), u8::to_ascii_uppercase)),
        b"L" | b"l" if is_plain => return Ok(with_each_byte(call.value(0), u8::to_ascii_lowercase)),
        b"U" | b"u" => str::to_uppercase,
        b"L" | b"l" => str::to_lowercase,
        b"T" | b"t" => title_case,
        mode => {
            let message = format!("$ZCONVERT has no case {:?}: use U, L or T", BStr::new(&mode.to_ascii_uppercase()));
            return Err(code::BADCASECODE.because(message));
        }
    };
    let (text, mut result) = (call.text(0), Builder::default());
    for chunk in ByteSlice::utf8_chunks(&*text) {
        result.extend(change(chunk.valid()).as_bytes());
        result.extend(chunk.invalid());
    }
    Ok(result.finish())
}

/// A value's text with each byte changed. ASCII must stay so, and a zero byte too.
#[inline(always)]
pub fn with_each_byte(value: &Value, change: impl Fn(&u8) -> u8) -> Value {
    if let Some((text, length)) = value.as_short() {
        let mut bytes = text.to_le_bytes();
        for byte in &mut bytes {
            *byte = change(byte);
        }
        return Value::short(length, u128::from_le_bytes(bytes));
    }
    let text = value.text();
    Value::written_by(text.len(), value.is_ascii(), |result| {
        let Some(last) = text.len().checked_sub(16) else {
            for (place, byte) in result.iter_mut().zip(text.iter()) {
                *place = change(byte);
            }
            return text.len();
        };
        // The last block overlaps the one before, so that each is a whole vector.
        for start in (0..last).step_by(16).chain([last]) {
            let (from, to) = (&text[start..start + 16], &mut result[start..start + 16]);
            to.copy_from_slice(&std::array::from_fn::<u8, 16, _>(|index| change(&from[index])));
        }
        text.len()
    })
}

fn title_case(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for word in text.split_inclusive('.').flat_map(str::split_word_bounds) {
        let start = word.find(char::is_alphanumeric).unwrap_or(word.len());
        let mut rest = word[start..].chars();
        result.push_str(&word[..start]);
        match rest.next() {
            Some('Ǆ'..='ǆ') => result.push('ǅ'),
            Some('Ǉ'..='ǉ') => result.push('ǈ'),
            Some('Ǌ'..='ǌ') => result.push('ǋ'),
            Some('Ǳ'..='ǳ') => result.push('ǲ'),
            Some(first) => {
                let mut upper = first.to_uppercase();
                result.extend(upper.next());
                result.extend(upper.flat_map(char::to_lowercase));
            }
            None => {}
        }
        result.push_str(&rest.as_str().to_lowercase());
    }
    result
}

fn transcode(call: &Call) -> Result<Value> {
    let encoding = |index| {
        let name = with_each_byte(call.value(index), u8::to_ascii_uppercase);
        match &*name.text() {
            b"UTF-8" => Ok(None),
            name => Utf16::named(name).map(Some).ok_or_else(|| {
                code::BADCHSET.because(format!("{:?} is none of UTF-8, UTF-16, UTF-16LE and UTF-16BE", BStr::new(name)))
            }),
        }
    };
    let (from, to, text) = (encoding(1)?, encoding(2)?, call.text(0));
    let decoded = match from {
        Some(from) => from.decode(&text).map(Cow::Owned),
        None => str::from_utf8(&text).ok().map(Cow::Borrowed),
    };
    let decoded = decoded.ok_or_else(|| code::BADCHAR.because("the string is not valid in its character set"))?;
    Ok(to.map_or_else(|| Value::from(&*decoded), |to| to.encode(&decoded).into()))
}
