//! ObjectScript's dates and times, to text and back.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::{ILLEGALVALUE, OUTOFRANGE, illegal};
use crate::builtins::Parameter::{Optional, Value as Plain};
use crate::builtins::clock::{self, Date, MONTHS, Moment, SECONDS_IN_A_DAY, UNIX_DAY, WEEKDAYS};
use crate::builtins::{Builtin, Call, bad_argument};
use crate::fault::{Result, code};
use crate::mode::Dialect::ObjectScript;
use crate::value::{Value, number};

const LAST_DAY: i64 = 2_980_013;
/// 1 January of the year 1.
const FIRST_DAY: i64 = -672_045;

pub const ROWS: &[Builtin] = &[
    Builtin::new("ZDATE", "(day[,format[,months[,years[,start[,end[,least[,most[,fallback[,locale]]]]]]]]])", |call| or_fallback(call, 8, write_date(call, 2, whole(&call.text(0), 0))))
        .or(&["ZD"])
        .only(ObjectScript)
        .taking(&[Plain, Optional])
        .about("A $HOROLOG day as text. Format 1 is MM/DD/YYYY, 3 is YYYY-MM-DD, 4 is DD/MM/YYYY and 8 is YYYYMMDD; there are 15.", &[("write $zdate(60000,3)", "2005-04-10")]),
    Builtin::new("ZDATEH", "(text[,format[,months[,years[,start[,end[,least[,most[,fallback[,locale]]]]]]]]])", |call| or_fallback(call, 8, read_date(call, 2, &call.text(0)).map(Value::from)))
        .or(&["ZDH"])
        .taking(&[Plain, Optional])
        .about("A date's $HOROLOG day.", &[(r#"write $zdateh("2005-04-10",3)"#, "60000")]),
    Builtin::new("ZTIME", "(seconds[,format[,precision[,fallback[,locale]]]])", |call| or_fallback(call, 3, write_time(call, 1, &call.text(0))))
        .spelled(&[], &["ZT"])
        .taking(&[Plain, Optional])
        .about("Seconds since midnight as text. Formats 1 and 2 have 24 hours, and 3 and 4 AM or PM; 2 and 4 have no seconds.", &[("write $ztime(47459,3)", "01:10:59PM")]),
    Builtin::new("ZTIMEH", "(text[,format[,fallback[,locale]]])", |call| or_fallback(call, 2, read_time(&call.text(0)).and_then(|(seconds, fraction)| number::from_text(format!("{seconds}{fraction}").as_bytes(), ObjectScript))))
        .or(&["ZTH"])
        .taking(&[Plain, Optional])
        .about("A time's seconds since midnight.", &[(r#"write $ztimeh("01:02:05")"#, "3725")]),
    Builtin::new("ZDATETIME", "(horolog[,date[,time[,precision[,months[,years[,start[,end[,least[,most[,fallback[,locale]]]]]]]]]]])", |call| or_fallback(call, 10, write_both(call)))
        .or(&["ZDT"])
        .taking(&[Plain, Optional])
        .about("A $HOROLOG value as text. Time formats 5 to 8 add the zone. Date format -2 gives Unix time, and -3 UTC.", &[(r#"write $zdatetime("60000,3725",3)"#, "2005-04-10 01:02:05")]),
    Builtin::new("ZDATETIMEH", "(text[,date[,time[,months[,years[,start[,end[,least[,most[,fallback[,locale]]]]]]]]]])", |call| or_fallback(call, 9, read_both(call)))
        .or(&["ZDTH"])
        .taking(&[Plain, Optional])
        .about("A date and time's $HOROLOG value.", &[(r#"write $zdatetimeh("2005-04-10 01:02:05",3)"#, "60000,3725")]),
    Builtin::new("NOW", "([minutes])", |call| Ok(Moment::now(Some(call.optional(0).map_or(Ok(clock::standard_offset()), |_| call.integer(0).map(|west| -60 * west.clamp(-1440, 1440)))?)).with_fraction()))
        .about("$HOROLOG with fractions of a second, in standard time or so many minutes west of UTC.", &[(r#"write $now()?5N1","1.N.1(1"."1.N)"#, "1")]),
];

fn or_fallback(call: &Call, index: usize, result: Result<Value>) -> Result<Value> {
    if let Err(fault) = &result
        && (fault.is(&ILLEGALVALUE) || fault.is(&OUTOFRANGE))
        && let Some(fallback) = call.optional(index)
    {
        return Ok(fallback.clone());
    }
    result
}

/// An option, where -1 and the empty string ask for the default.
fn option(call: &Call, index: usize, default: i64) -> Result<i64> {
    let given = call.integer(index)?;
    Ok(if given == -1 || call.value(index).is_empty() { default } else { given })
}

/// A piece of a `$HOROLOG` value, which must be whole.
fn whole(horolog: &[u8], piece: usize) -> Result<i64> {
    let number = number::from_text(horolog.split_str(",").nth(piece).unwrap_or_default(), ObjectScript)?;
    number.as_integer().ok_or_else(|| illegal("the day is not a whole number"))
}

/// `options` is the index of the list of months, which the other options of a date follow.
fn checked(call: &Call, options: usize, day: i64) -> Result<i64> {
    let (least, most) =
        (option(call, options + 4, 0)?.max(FIRST_DAY), option(call, options + 5, LAST_DAY)?.min(LAST_DAY));
    if (least..=most).contains(&day) {
        Ok(day)
    } else {
        Err(OUTOFRANGE.because(format!("the day {day} is outside {least} to {most}")))
    }
}

fn month_names(call: &Call, options: usize, length: usize) -> Result<Vec<Cow<'static, str>>> {
    let given = call.text(options);
    let given = given.to_str_lossy();
    let names: Vec<Cow<str>> = match given.chars().next().filter(|_| given != "-1") {
        Some(delimiter) => given.split(delimiter).skip(1).map(|name| name.to_owned().into()).collect(),
        None => MONTHS.iter().map(|name| name[..length.min(name.len())].into()).collect(),
    };
    if names.len() == 12 {
        Ok(names)
    } else {
        Err(illegal("the list of months needs twelve names, each after a delimiter"))
    }
}

/// The days in which a year has two digits.
fn window(call: &Call, options: usize) -> Result<std::ops::RangeInclusive<i64>> {
    let start = |year: i64| Date::new(year.clamp(1, 9999), 1, 1).map_or(0, |date| date.number);
    let this_year = || Date::from_day(Moment::now(None).day).year;
    let (first, last) = match option(call, options + 1, 0)? {
        0 | 1 => (start(1900), start(2000) - 1),
        3 => {
            let first = option(call, options + 2, start(1900))?;
            (first, option(call, options + 3, first.saturating_add(36_524))?)
        }
        2 => (FIRST_DAY, LAST_DAY),
        5 => {
            let first = this_year().saturating_sub(option(call, options + 2, 50)?);
            let ahead = option(call, options + 3, -1)?;
            let end =
                if ahead < 0 { first.saturating_add(100) } else { this_year().saturating_add(ahead).saturating_add(1) };
            (start(first), start(end) - 1)
        }
        4 => (1, 0),
        6 => (start(this_year() / 100 * 100), start(this_year() / 100 * 100 + 100) - 1),
        _ => return Err(bad_argument("the option for years is outside 0 to 6")),
    };
    Ok(first..=last)
}

fn unknown_format(format: i64) -> crate::fault::Fault {
    match format {
        16..=21 => code::UNIMPLOP.because("Japanese and Hijri dates are not supported"),
        _ => bad_argument(format!("there is no format {format} of dates or times")),
    }
}

fn write_date(call: &Call, options: usize, day: Result<i64>) -> Result<Value> {
    let (format, date) = (option(call, 1, 1)?, Date::from_day(checked(call, options, day?)?));
    let Date { year, month, day, number } = date;
    let (shown, width) = if window(call, options)?.contains(&number) { (year % 100, 2) } else { (year, 4) };
    let short = format_args!("{shown:0width$}");
    let name = &month_names(call, options, if format == 9 { 9 } else { 3 })?[month as usize - 1];
    Ok(Value::from(match format {
        0 | 2 => format!("{day:02} {name} {short}"),
        1 => format!("{month:02}/{day:02}/{short}"),
        3 => format!("{year:04}-{month:02}-{day:02}"),
        4 | 15 => format!("{day:02}/{month:02}/{short}"),
        5 | 9 => format!("{name} {day}, {year:04}"),
        6 => format!("{name} {day} {year:04}"),
        7 => format!("{name} {day:02} {short}"),
        8 => format!("{year:04}{month:02}{day:02}"),
        10 => date.weekday().to_string(),
        11 => WEEKDAYS[date.weekday()][..3].into(),
        12 => WEEKDAYS[date.weekday()].into(),
        13 => format!("{day}/{month}/{}", year + 543),
        14 => format!("{:03}", number - Date::new(year, 1, 1).map_or(0, |first| first.number) + 1),
        _ => return Err(unknown_format(format)),
    }))
}

fn read_date(call: &Call, options: usize, text: &[u8]) -> Result<i64> {
    let format = option(call, 1, 1)?;
    let invalid = || illegal(format!("{:?} is not a date in that format", text.as_bstr()));
    let text = text.to_str_lossy().to_lowercase();
    if !matches!(format, 0..=9 | 13 | 15) {
        return Err(unknown_format(format));
    }
    let names = month_names(call, options, 9)?;
    let today = || Date::from_day(Moment::now(None).day);
    let is_free = matches!(format, 5..=9 | 15);
    if is_free && let Some(rest) = text.strip_prefix('t') {
        let offset = if rest.is_empty() { Ok(0) } else { rest.parse::<i32>() };
        if let Ok(offset) = offset {
            return checked(call, options, today().number + i64::from(offset));
        }
    }
    let mut parts: Vec<&str> =
        text.split(|mark: char| !mark.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
    if let [only] = parts[..]
        && only.is_ascii()
        && (only.len() == 8 || only.len() == 6)
        && is_free
    {
        let year = only.len() - 4;
        let ordered = [&only[..year], &only[year..year + 2], &only[year + 2..]];
        let day = date_of(call, options, ordered, 0)?.ok_or_else(invalid)?;
        return checked(call, options, day);
    }
    let this_year = today().year.to_string();
    if parts.len() == 2 && format != 3 {
        parts.push(&this_year);
    }
    let named = parts.iter().position(|part| part.starts_with(char::is_alphabetic));
    let mut month = String::new();
    if let Some(index) = named {
        let word = parts[index];
        let is_meant = |name: &Cow<str>| word.len() >= name.len().min(3) && name.to_lowercase().starts_with(word);
        let months_before = names.iter().position(is_meant).ok_or_else(invalid)?;
        month = (months_before + 1).to_string();
    }
    let ordered = match (&parts[..], named, format) {
        (&[year, month, day], None, 3 | 5..=9 | 15) if year.len() == 4 => [year, month, day],
        (&[day, _, year], Some(1), 0 | 2 | 5..=9 | 15) | (&[_, day, year], Some(0), 5..=9 | 15) => [year, &month, day],
        (&[day, month, year], None, 4 | 13 | 15) | (&[month, day, year], None, 1 | 5..=9) => [year, month, day],
        _ => return Err(invalid()),
    };
    checked(call, options, date_of(call, options, ordered, if format == 13 { 543 } else { 0 })?.ok_or_else(invalid)?)
}

fn date_of(call: &Call, options: usize, parts: [&str; 3], era: i64) -> Result<Option<i64>> {
    let ([Ok(year), Ok(month), Ok(day)], window) = (parts.map(str::parse::<u16>), window(call, options)?) else {
        return Ok(None);
    };
    let in_year = |year: i64| Date::new(year, month.into(), day.into()).map(|date| date.number);
    let centuries = [1900, 2000, 1800, 2100].into_iter().filter_map(|century| in_year(century + i64::from(year)));
    Ok(match parts[0].len() {
        2 => centuries.clone().find(|day| window.contains(day)).or(in_year(1900 + i64::from(year))),
        4 => in_year(i64::from(year) - era),
        _ => None,
    })
}

/// The whole seconds of a time, and its decimals with their point.
fn seconds_of(text: &[u8]) -> Result<(i64, String)> {
    let number = number::from_text(text, ObjectScript)?;
    let (seconds, text) = (number::to_integer(&number, ObjectScript)?, number.to_string());
    if !(0..SECONDS_IN_A_DAY).contains(&seconds) || text.starts_with('-') {
        return Err(illegal(format!("the time {text} is outside 0 to 86399 seconds")));
    }
    Ok((seconds, text[text.find('.').unwrap_or(text.len())..].into()))
}

fn clock_text(format: i64, precision: i64, (seconds, fraction): (i64, String)) -> Result<String> {
    let (hour, minute, precision) = (seconds / 3600, seconds / 60 % 60, precision.clamp(0, 9) as usize);
    let decimals = if precision == 0 {
        String::new()
    } else {
        format!(".{:0<precision$.precision$}", fraction.trim_start_matches('.'))
    };
    let rest = if format % 2 == 1 { format!(":{:02}{decimals}", seconds % 60) } else { String::new() };
    let half = if hour < 12 { "AM" } else { "PM" };
    match format {
        1 | 2 => Ok(format!("{hour:02}:{minute:02}{rest}")),
        3 | 4 => Ok(format!("{:02}:{minute:02}{rest}{half}", (hour + 11) % 12 + 1)),
        _ => Err(bad_argument(format!("there is no format {format} of times"))),
    }
}

fn write_time(call: &Call, format: usize, text: &[u8]) -> Result<Value> {
    clock_text(option(call, format, 1)?, call.integer(format + 1)?, seconds_of(text)?).map(Value::from)
}

fn read_time(text: &[u8]) -> Result<(i64, String)> {
    let upper = text.trim_ascii().to_ascii_uppercase().to_str_lossy().into_owned();
    let parse = || {
        let (clock, half) = upper.split_at(upper.find(['A', 'P']).unwrap_or(upper.len()));
        let (clock, fraction) = clock.trim_end().split_at(clock.find('.').unwrap_or(clock.trim_end().len()));
        let parts = clock
            .split(':')
            .map(|part| part.parse::<u8>().ok().filter(|&part| part < 60).map(i64::from))
            .collect::<Option<Vec<_>>>()?;
        let hour = match (half, parts[0]) {
            ("", hour @ ..24) if parts.len() > 1 => hour,
            ("AM" | "A" | "PM" | "P", hour @ 1..=12) => hour % 12 + if half.starts_with('P') { 12 } else { 0 },
            _ => return None,
        };
        let seconds = hour * 3600 + parts.get(1).unwrap_or(&0) * 60 + parts.get(2).unwrap_or(&0);
        if parts.len() > 3 || !fraction.bytes().skip(1).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        Some((seconds, fraction.trim_end_matches('0').trim_end_matches('.').into()))
    };
    parse().ok_or_else(|| illegal(format!("{:?} is not a time", text.as_bstr())))
}

/// Seconds since `$HOROLOG`'s day 0, moved by the local zone's offset: to UTC with -1, and from it with 1.
fn shifted(seconds: i64, direction: i64) -> i64 {
    let unix = seconds - UNIX_DAY * SECONDS_IN_A_DAY;
    seconds + direction * clock::offset_at(if direction < 0 { unix - clock::offset_at(unix) } else { unix })
}

fn horolog(seconds: i64, fraction: &str) -> Value {
    format!("{},{}{fraction}", seconds.div_euclid(SECONDS_IN_A_DAY), seconds.rem_euclid(SECONDS_IN_A_DAY)).into()
}

fn write_both(call: &Call) -> Result<Value> {
    let (text, format) = (call.text(0), option(call, 2, 1)?);
    let (second, fraction) = seconds_of(text.split_str(",").nth(1).unwrap_or_default())?;
    let local = checked(call, 4, whole(&text, 0)?)? * SECONDS_IN_A_DAY + second;
    let (shown, zone) = match (call.integer(1)?, format) {
        (-2, _) => return number::add(&(local - UNIX_DAY * SECONDS_IN_A_DAY).into(), &fraction.into(), ObjectScript),
        (-3, _) => return Ok(horolog(shifted(local, -1), &fraction)),
        (_, 5 | 6) => {
            let minutes = (local - shifted(local, -1)) / 60;
            (
                local,
                format!("{}{:02}:{:02}", if minutes < 0 { '-' } else { '+' }, minutes.abs() / 60, minutes.abs() % 60),
            )
        }
        (_, 7 | 8) => (shifted(local, -1), "Z".into()),
        _ => (local, String::new()),
    };
    let time = clock_text(
        if zone.is_empty() { format } else { 2 - format % 2 },
        call.integer(3)?,
        (shown.rem_euclid(SECONDS_IN_A_DAY), fraction),
    )?;
    Ok(format!(
        "{}{}{time}{zone}",
        write_date(call, 4, Ok(shown.div_euclid(SECONDS_IN_A_DAY)))?,
        if zone.is_empty() { ' ' } else { 'T' }
    )
    .into())
}

fn read_both(call: &Call) -> Result<Value> {
    let text = call.text(0);
    match call.integer(1)? {
        -2 => {
            let fraction = text.find(".").map_or("".into(), |point| text[point..].to_str_lossy());
            return Ok(horolog(call.integer(0)?.clamp(-1 << 50, 1 << 50) + UNIX_DAY * SECONDS_IN_A_DAY, &fraction));
        }
        -3 => {
            let (second, fraction) = seconds_of(text.split_str(",").nth(1).unwrap_or_default())?;
            return Ok(horolog(shifted(checked(call, 3, whole(&text, 0)?)? * SECONDS_IN_A_DAY + second, 1), &fraction));
        }
        _ => {}
    }
    let Some(start) = text.find(":").and_then(|colon| text[..colon].rfind_byteset(b" T")) else {
        return Ok(horolog(read_date(call, 3, &text)? * SECONDS_IN_A_DAY, ""));
    };
    let (time, zone) =
        text[start + 1..].split_at(text[start + 1..].find_byteset(b"+-Z").unwrap_or(text.len() - start - 1));
    let (second, fraction) = read_time(time)?;
    let given = read_date(call, 3, &text[..start])? * SECONDS_IN_A_DAY + second;
    let local = match zone {
        [] => given,
        [b'Z'] => shifted(given, 1),
        [sign, offset @ ..] => shifted(given + read_time(offset)?.0 * if *sign == b'-' { 1 } else { -1 }, 1),
    };
    Ok(horolog(local, &fraction))
}
