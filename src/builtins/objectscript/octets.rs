//! Binary data, which ObjectScript holds as characters up to 255; and characters beyond 65535, which it holds as two.

use std::borrow::Cow;

use super::illegal;
use crate::builtins::Parameter::{Position, Value as Plain};
use crate::builtins::{Builtin, Call, Context, bad_argument, positions};
use crate::fault::Result;
use crate::mode::{Dialect, Unit};
use crate::text::characters;
use crate::value::{Value, number};

pub const ROWS: &[Builtin] = &[
    Builtin::new("ZHEX", "(value)", hex).spelled(&[], &["ZH"]).about(
        "A number in hexadecimal, or the value of a string of hexadecimal digits.",
        &[(r#"write $zhex(255)," ",$zhex("ff")"#, "FF 255")],
    ),
    Builtin::new("ZBOOLEAN", "(left,right,table)", boolean).spelled(&[], &["ZB"]).about(
        "A bitwise operation on integers or strings. The table is 1 for AND, 6 for XOR and 7 for OR.",
        &[("write $zboolean(12,10,6)", "6")],
    ),
    Builtin::new("ZCRC", "(string,mode[,seed])", checksum).about(
        "A checksum: mode 0 is the sum, 1 XOR, 4 XMODEM, 5 CCITT, 6 CRC-16, 7 CRC-32 and 8 Murmur3.",
        &[(r#"write $zcrc("123456789",7)"#, "3421780262")],
    ),
    Builtin::new("ZCYC", "(string)", |call| {
        Ok(i64::from(octets(&call.text(0), call.context)?.iter().fold(0, |all, byte| all ^ byte)).into())
    })
    .spelled(&[], &["ZC"])
    .about("The XOR of the bytes.", &[(r#"write $zcyc("ABC")"#, "64")]),
    Builtin::new("ZWCHAR", "(integer)", pack::<2>)
        .spelled(&[], &["ZWC"])
        .about("Two bytes, lowest first.", &[("write $zwchar(25185)", "ab")]),
    Builtin::new("ZLCHAR", "(integer)", pack::<4>)
        .spelled(&[], &["ZLC"])
        .about("Four bytes, lowest first.", &[("write $zlchar(1684234849)", "abcd")]),
    Builtin::new("ZQCHAR", "(integer)", pack::<8>)
        .spelled(&[], &["ZQC"])
        .about("Eight bytes, lowest first.", &[("write $length($zqchar(1))", "8")]),
    Builtin::new("ZWASCII", "(string[,position])", unpack::<2>)
        .spelled(&[], &["ZWA"])
        .about("Undoes $ZWCHAR.", &[(r#"write $zwascii("ab")"#, "25185")]),
    Builtin::new("ZLASCII", "(string[,position])", unpack::<4>)
        .spelled(&[], &["ZLA"])
        .about("Undoes $ZLCHAR.", &[("write $zlascii($zlchar(7))", "7")]),
    Builtin::new("ZQASCII", "(string[,position])", unpack::<8>)
        .spelled(&[], &["ZQA"])
        .about("Undoes $ZQCHAR.", &[("write $zqascii($zqchar(7))", "7")]),
    Builtin::new("WCHAR", "(code...)", wide_char)
        .or(&["WC"])
        .about("$CHAR, for codes above 65535 too.", &[("write $wchar(128512)", "😀")]),
    Builtin::new("WLENGTH", "(string)", |call| Ok(positions::length(call.value(0), wide(call)).into()))
        .or(&["WL"])
        .about("$LENGTH, with a surrogate pair as one character.", &[(r#"write $wlength("a😀")"#, "2")]),
    Builtin::new("WASCII", "(string[,position])", |call| {
        Ok(positions::ascii(call.value(0), call.integer_or(1, 1)?, wide(call)).into())
    })
    .or(&["WA"])
    .about("$ASCII, with a surrogate pair as one character.", &[(r#"write $wascii("😀")"#, "128512")]),
    Builtin::new("WEXTRACT", "(string[,from[,to]])", wide_extract)
        .or(&["WE"])
        .taking(&[Plain, Position])
        .about("$EXTRACT, with a surrogate pair as one character.", &[(r#"write $wextract("😀a",2)"#, "a")]),
];

/// The bytes that a string of characters up to 255 stands for. A stray byte stands for itself.
pub fn octets<'a>(text: &'a [u8], context: &Context) -> Result<Cow<'a, [u8]>> {
    if text.is_ascii() || context.unit() == Unit::Byte {
        return Ok(text.into());
    }
    let byte = |code| {
        u8::try_from(code % characters::STRAY)
            .map_err(|_| illegal("binary data has a character above 255; $ZCONVERT to UTF8 first"))
    };
    characters::codes(text, context.unit()).map(byte).collect::<Result<Vec<u8>>>().map(Cow::Owned)
}

#[inline]
pub fn push_octets(text: &mut Vec<u8>, bytes: &[u8], unit: Unit) {
    for &byte in bytes {
        characters::push(text, byte.into(), unit);
    }
}

pub fn from_octets(bytes: &[u8], context: &Context) -> Value {
    if bytes.is_ascii() {
        return Value::of_text(bytes, true);
    }
    let mut text = Vec::with_capacity(bytes.len());
    push_octets(&mut text, bytes, context.unit());
    text.into()
}

/// In the gtm dialect, a number of 19 digits is exact only as a string.
pub fn exact_integer(integer: i64, context: &Context) -> Value {
    let value = Value::integer(integer);
    if context.dialect == Dialect::Gtm && integer.unsigned_abs() >= number::EXACT as u64 {
        value.to_text()
    } else {
        value
    }
}

fn hex(call: &mut Call) -> Result<Value> {
    let (value, text) = (call.value(0), call.text(0));
    let digits = text.iter().map_while(|&byte| char::from(byte).to_digit(16));
    match value.as_integer() {
        Some(integer) => Ok(format!("{integer:X}").into()),
        None if value.is_number() || text.is_empty() || digits.clone().skip_while(|&digit| digit == 0).count() > 16 => {
            Err(bad_argument("$ZHEX takes an integer, or a string of up to 16 hexadecimal digits"))
        }
        None => Ok(exact_integer(digits.fold(0, |sum, digit| sum << 4 | i64::from(digit)), call.context)),
    }
}

fn boolean(call: &mut Call) -> Result<Value> {
    let (left, right, table) = (call.value(0), call.value(1), call.integer(2)?);
    if !(0..16).contains(&table) || [left, right].iter().any(|value| value.is_number() && value.as_integer().is_none())
    {
        return Err(bad_argument("$ZBOOLEAN takes integers or strings, and a table from 0 to 15"));
    }
    let apply = |left: i64, right: i64| {
        let cases = [left & right, left & !right, !left & right, !left & !right];
        (0..4).filter(|bit| table >> bit & 1 == 1).fold(0, |all, bit| all | cases[bit])
    };
    if let (Some(left), Some(right)) = (left.as_integer(), right.as_integer()) {
        return Ok(exact_integer(apply(left, right), call.context));
    }
    let operand = |value: &Value| match value.as_integer() {
        Some(integer) => Ok(integer.to_le_bytes()[..(8 - integer.leading_zeros() as usize / 8).max(1)].to_vec()),
        None => octets(&value.text(), call.context).map(Cow::into_owned),
    };
    let (first, second) = (operand(left)?, operand(right)?);
    let bytes: Vec<u8> =
        first.iter().zip(second.iter().cycle()).map(|(&left, &right)| apply(left.into(), right.into()) as u8).collect();
    Ok(if second.is_empty() { left.clone() } else { from_octets(&bytes, call.context) })
}

fn checksum(call: &mut Call) -> Result<Value> {
    static LONG: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    let (text, seed) = (call.text(0), call.integer(2)?);
    let bytes = octets(&text, call.context)?;
    let short = |algorithm: &'static crc::Algorithm<u16>| {
        let (crc, start) = (crc::Crc::<u16>::new(algorithm), seed as u16 ^ algorithm.xorout);
        let mut digest = crc.digest_with_initial(if algorithm.refin { start.reverse_bits() } else { start });
        digest.update(&bytes);
        i64::from(digest.finalize())
    };
    Ok(Value::integer(match call.integer(1)? {
        0 => bytes.iter().fold(seed, |sum, &byte| sum.wrapping_add(byte.into())),
        1 => bytes.iter().fold(seed, |sum, &byte| sum ^ i64::from(byte)),
        4 => short(&crc::CRC_16_XMODEM),
        5 => short(&crc::CRC_16_IBM_SDLC),
        6 => short(&crc::CRC_16_ARC),
        7 => {
            let mut digest = LONG.digest_with_initial((!(seed as u32)).reverse_bits());
            digest.update(&bytes);
            digest.finalize().into()
        }
        8 => murmur3::murmur3_32(&mut &*bytes, seed as u32).unwrap_or_default().into(),
        mode => return Err(bad_argument(format!("$ZCRC's mode {mode} is not supported")).of_lack()),
    }))
}

fn pack<const BYTES: usize>(call: &mut Call) -> Result<Value> {
    let integer = call.integer(0)?;
    let fits = BYTES == 8 || (0..1 << (8 * BYTES).min(62)).contains(&integer);
    Ok(if fits { from_octets(&integer.to_le_bytes()[..BYTES], call.context) } else { Value::EMPTY })
}

fn unpack<const BYTES: usize>(call: &mut Call) -> Result<Value> {
    let from = call.integer_or(1, 1)?;
    let part = positions::extract(call.value(0), from, from.saturating_add(BYTES as i64 - 1), call.context.unit());
    let bytes = octets(&part.text(), call.context)?.into_owned();
    Ok(exact_integer(
        if bytes.len() == BYTES { bytes.iter().rfold(0, |sum, &byte| sum << 8 | i64::from(byte)) } else { -1 },
        call.context,
    ))
}

fn wide(call: &Call) -> Unit {
    Unit::of(call.context.charset, Dialect::Gtm)
}

fn wide_char(call: &mut Call) -> Result<Value> {
    let codes = (0..call.arguments.len()).map(|index| call.integer(index)).collect::<Result<Vec<_>>>()?;
    Ok(codes
        .into_iter()
        .filter_map(|code| characters::from_code(code, wide(call)))
        .flat_map(|encoded| encoded.to_vec())
        .collect::<Vec<u8>>()
        .into())
}

fn wide_extract(call: &mut Call) -> Result<Value> {
    let last = || positions::length(call.value(0), wide(call));
    let from = call.position_or(1, 1, last)?;
    Ok(positions::extract(call.value(0), from, call.position_or(2, from, last)?, wide(call)))
}
