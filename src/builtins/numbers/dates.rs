//! GT.M's `$ZDATE`.

use bstr::BStr;

use crate::builtins::clock::{Date, MONTHS, WEEKDAYS};
use crate::builtins::{Builtin, Call};
use crate::fault::{Result, code};
use crate::mode::Dialect;
use crate::value::{Value, number};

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

fn format(call: &mut Call) -> Result<Value> {
    let horolog = call.text(0);
    let part = |index| {
        let text = horolog.splitn(2, |&byte| byte == b',').nth(index).unwrap_or_default();
        number::to_integer(&Value::string(text), Dialect::Gtm)
    };
    let (day, seconds) = (part(0)?, part(1)?);
    if !DAYS.contains(&day) {
        return Err(code::ZDATEBADDATE.because(format!("the day {day} is outside the years 1840 to 999999")));
    }
    if !(0..86_400).contains(&seconds) {
        return Err(code::ZDATEBADTIME.because(format!("the time {seconds} is outside 0 to 86399 seconds")));
    }
    let (date, given, mut text) = (Date::from_day(day), call.text(1), Vec::new());
    let is_long = call.context.date_form > 1 || call.context.date_form == 1 && date.year >= 2000;
    let mut picture: &[u8] = match &*given {
        b"" | b"1" if is_long => b"MM/DD/YEAR",
        b"" | b"1" => b"MM/DD/YY",
        b"2" => b"DD-MON-YY",
        picture => picture,
    };
    let name = |argument, index: usize, default: &str| match call.text(argument) {
        names if names.is_empty() => default[..3].to_ascii_uppercase().into_bytes(),
        names => names.split(|&byte| byte == b',').nth(index).unwrap_or_default().to_vec(),
    };
    while let Some(&first) = picture.first() {
        let digits = |number: i64, width: usize| {
            (format!("{:0width$}", number % 10i64.pow(width.min(9) as u32)).into_bytes(), width)
        };
        let (written, length) = match picture {
            _ if given.len() > 64 => {
                return Err(code::ZDATEFMT.because("$ZDATE's picture is longer than 64 characters"));
            }
            [b'Y', b'E', b'A', b'R', ..] => digits(date.year, 4),
            [b'Y', b'Y', ..] => digits(date.year, picture.iter().take_while(|&&byte| byte == b'Y').count()),
            [b'M', b'M', ..] => digits(date.month, 2),
            [b'D', b'D', ..] => digits(date.day, 2),
            [b'M', b'O', b'N', ..] => (name(2, date.month as usize - 1, MONTHS[date.month as usize - 1]), 3),
            [b'D', b'A', b'Y', ..] => (name(3, date.weekday(), WEEKDAYS[date.weekday()]), 3),
            [b'1', b'2', ..] => digits((seconds / 3600 + 11) % 12 + 1, 2),
            [b'2', b'4', ..] => digits(seconds / 3600, 2),
            [b'6', b'0', ..] => digits(seconds / 60 % 60, 2),
            [b'S', b'S', ..] => digits(seconds % 60, 2),
            [b'A', b'M', ..] => (if seconds < 43_200 { b"AM" } else { b"PM" }.to_vec(), 2),
            _ if b"+-.,/:;* ".contains(&first) => (vec![first], 1),
            _ => {
                return Err(code::ZDATEFMT.because(format!("$ZDATE's picture has no code at {:?}", BStr::new(picture))));
            }
        };
        text.extend(written);
        picture = &picture[length..];
    }
    Ok(text.into())
}
