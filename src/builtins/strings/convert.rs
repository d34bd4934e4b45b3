//! GT.M's `$ZCONVERT`.

use bstr::{BStr, ByteSlice};
use unicode_segmentation::UnicodeSegmentation;

use crate::builtins::{Builtin, Call};
use crate::fault::{Result, code};
use crate::mode::{Dialect, Unit};
use crate::text::encoding::Utf16;
use crate::value::Value;

pub const ROW: Builtin =
    Builtin::new("ZCONVERT", "(string,mode[,target])", convert).or(&["ZCO*"]).only(Dialect::Gtm).about(
        "Changes case: mode U, L or T. With three arguments, converts between UTF-8, UTF-16, UTF-16LE and UTF-16BE.",
        &[(r#"write $zconvert("straße","U")," ",$zconvert("jane doe","T")"#, "STRASSE Jane Doe")],
    );

fn convert(call: &mut Call) -> Result<Value> {
    let (text, mode) = (call.text(0), call.text(1).to_ascii_uppercase());
    if call.optional(2).is_some() {
        return transcode(call);
    }
    let is_plain = call.context.unit_for(call.value(0))? == Unit::Byte;
    let change: fn(&str) -> String = match *mode {
        [b'U'] if is_plain => return Ok(text.to_ascii_uppercase().into()),
        [b'L'] if is_plain => return Ok(text.to_ascii_lowercase().into()),
        [b'U'] => str::to_uppercase,
        [b'L'] => str::to_lowercase,
        [b'T'] => title_case,
        _ => {
            return Err(
                code::BADCASECODE.because(format!("$ZCONVERT has no case {:?}: use U, L or T", BStr::new(&mode)))
            );
        }
    };
    let chunks =
        ByteSlice::utf8_chunks(&*text).map(|chunk| [change(chunk.valid()).as_bytes(), chunk.invalid()].concat());
    Ok(chunks.collect::<Vec<_>>().concat().into())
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
    let encoding = |index| match call.text(index).to_ascii_uppercase() {
        name if name == b"UTF-8" => Ok(None),
        name => Utf16::named(&name).map(Some).ok_or_else(|| {
            code::BADCHSET.because(format!("{:?} is none of UTF-8, UTF-16, UTF-16LE and UTF-16BE", BStr::new(&name)))
        }),
    };
    let (from, to, text) = (encoding(1)?, encoding(2)?, call.text(0));
    let decoded = from.map_or_else(|| String::from_utf8(text.to_vec()).ok(), |from| from.decode(&text));
    let decoded = decoded.ok_or_else(|| code::BADCHAR.because("the string is not valid in its character set"))?;
    Ok(to.map_or_else(|| decoded.as_bytes().to_vec(), |to| to.encode(&decoded)).into())
}
