//! GT.M's `$ZDATE`.

use bstr::BStr;

use crate::builtins::clock::{Date, MONTHS, WEEKDAYS};
use crate::builtins::{Builtin, Call};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::{Builder, Value, number};

pub const ROWS: &[Builtin] = &[Builtin::new("ZDATE", "(horolog[,picture[,months[,days]]])", format)
    .or(&["ZD"])
    .only(Dialect::Gtm)
    .about(
        "Formats a $HOROLOG value. The picture has YY, YYYY or YEAR, MM, MON, DD, DAY, 12, 24, 60, SS, AM and punctuation. \
         Months and days are lists of names between commas.",
        &[(r#"write $zdate("60000,45296","YYYY-MM-DD 24:60")"#, "2005-04-10 12:34")],
    )];

/// From 1 January 1840 to the end of the year 999,999.
const DAYS: std::ops::RangeInclusive<i64> = -365..=364_570_088;

const LONGEST_PICTURE: usize = 64;

/// The day and the seconds.
fn read_horolog(horolog: &Value) -> Result<(i64, i64)> {
    if let Some(day) = horolog.as_integer() {
        return Ok((day, 0));
    }
    let text = horolog.text();
    let part = |text| number::to_integer(&number::from_text(text, Dialect::Gtm)?, Dialect::Gtm);
    match text.iter().position(|&byte| byte == b',') {
        Some(comma) => Ok((part(&text[..comma])?, part(&text[comma + 1..])?)),
        None => Ok((part(&text)?, 0)),
    }
}

/// Each code is as long as what stands for it, so `text` is as long as the picture. Months and days get our names, and
/// `note_name` is told the offset of each, the argument that may have another, and its index there.
#[inline(always)]
fn write_codes(
    picture: &[u8],
    (date, seconds): (Date, u32),
    text: &mut [u8],
    mut note_name: impl FnMut(usize, usize, usize),
) -> Result<()> {
    let two = |number: u32| [b'0' + (number / 10) as u8, b'0' + (number % 10) as u8];
    let three = |name: &str| {
        let name = name.as_bytes();
        [name[0], name[1].to_ascii_uppercase(), name[2].to_ascii_uppercase()]
    };
    let mut offset = 0;
    while offset < picture.len() {
        let place = &mut text[offset..];
        offset += match picture[offset..] {
            [mark @ (b'+' | b'-' | b'.' | b',' | b'/' | b':' | b';' | b'*' | b' '), ..] => put(place, [mark]),
            [b'M', b'M', ..] => put(place, two(date.month as u32)),
            [b'D', b'D', ..] => put(place, two(date.day as u32)),
            [b'1', b'2', ..] => put(place, two((seconds / 3600 + 11) % 12 + 1)),
            [b'2', b'4', ..] => put(place, two(seconds / 3600)),
            [b'6', b'0', ..] => put(place, two(seconds / 60 % 60)),
            [b'S', b'S', ..] => put(place, two(seconds % 60)),
            [b'A', b'M', ..] => put(place, if seconds < 43_200 { *b"AM" } else { *b"PM" }),
            [b'Y', b'E', b'A', b'R', ..] => put_digits(&mut place[..4], date.year as u32),
            [b'Y', b'Y', ..] => {
                let width = picture[offset..].iter().take_while(|&&byte| byte == b'Y').count();
                put_digits(&mut place[..width], date.year as u32)
            }
            [b'M', b'O', b'N', ..] => {
                note_name(offset, 2, date.month as usize - 1);
                put(place, three(MONTHS[date.month as usize - 1]))
            }
            [b'D', b'A', b'Y', ..] => {
                note_name(offset, 3, date.weekday());
                put(place, three(WEEKDAYS[date.weekday()]))
            }
            ref rest => {
                return Err(code::ZDATEFMT.because(format!("$ZDATE's picture has no code at {:?}", BStr::new(rest))));
            }
        };
    }
    Ok(())
}

#[inline(always)]
fn put<const COUNT: usize>(place: &mut [u8], bytes: [u8; COUNT]) -> usize {
    place[..COUNT].copy_from_slice(&bytes);
    COUNT
}

/// Fills a place with a number's last digits, and gives their count.
#[inline(always)]
fn put_digits(place: &mut [u8], mut number: u32) -> usize {
    for digit in place.iter_mut().rev() {
        *digit = b'0' + (number % 10) as u8;
        number /= 10;
    }
    place.len()
}

fn format(call: &mut Call) -> Result<Value> {
    let (day, seconds) = read_horolog(call.value(0))?;
    if !DAYS.contains(&day) {
        return Err(code::ZDATEBADDATE.because(format!("the day {day} is outside the years 1840 to 999999")));
    }
    if !(0..86_400).contains(&seconds) {
        return Err(code::ZDATEBADTIME.because(format!("the time {seconds} is outside 0 to 86399 seconds")));
    }
    let (date, given) = (Date::from_day(day), call.text(1));
    if given.len() > LONGEST_PICTURE {
        return Err(code::ZDATEFMT.because("$ZDATE's picture is longer than 64 characters"));
    }
    let is_long = call.context.date_form > 1 || call.context.date_form == 1 && date.year >= 2000;
    let picture: &[u8] = match &*given {
        b"" | b"1" if is_long => b"MM/DD/YEAR",
        b"" | b"1" => b"MM/DD/YY",
        b"2" => b"DD-MON-YY",
        picture => picture,
    };
    let (mut text, mut names) = ([0; LONGEST_PICTURE], Vec::new());
    write_codes(picture, (date, seconds as u32), &mut text, |offset, argument, index| {
        if !call.value(argument).is_empty() {
            names.push((offset, argument, index));
        }
    })?;
    if names.is_empty() {
        return Ok(Value::of_text(&text[..picture.len()], true));
    }
    let (mut result, mut copied) = (Builder::default(), 0);
    for (offset, argument, index) in names {
        result.extend(&text[copied..offset]);
        result.extend(call.text(argument).split(|&byte| byte == b',').nth(index).unwrap_or_default());
        copied = offset + 3;
    }
    result.extend(&text[copied..picture.len()]);
    Ok(result.finish())
}
