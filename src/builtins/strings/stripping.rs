//! Removing and replacing characters and substrings, in the ways of five systems.

use std::ops::Range;

use bstr::{BStr, ByteSlice};

use crate::builtins::Parameter::{Optional, Value as Plain};
use crate::builtins::positions;
use crate::builtins::{Builtin, Call, Context, bad_argument};
use crate::fault::Result;
use crate::mode::Unit;
use crate::text::strip::{Action, Operands};
use crate::text::table::ByteTable;
use crate::text::translate::{Translation, by_short_lists};
use crate::text::{characters, search};
use crate::value::{Value, number};

pub const ROWS: &[Builtin] = &[
    Builtin::new("TRANSLATE", "(string[,from[,to[,side]]])", translate::<false>).or(&["TR"]).about(
        "Replaces each character of from with the one at its position in to, or deletes it. Side L, R or B keeps to the \
         run of such characters at the left end, the right end, or both.",
        &[(r#"write $translate("a-b c","- ","_")"#, "a_bc"), (r#"write $translate("00700","0","","L")"#, "700")],
    ),
    Builtin::new("ZTRANSLATE", "(string[,from[,to[,side]]])", translate::<true>)
        .spelled(&["ZT*"], &[])
        .about("$TRANSLATE by bytes.", &[(r#"write $ztranslate("aabaa","a","x","B")"#, "xxbxx")]),
    Builtin::new("ZSTRIP", "(string,action[,remchar[,keepchar]])", zstrip).taking(&[Plain, Plain, Optional]).about(
        "Removes characters everywhere (*), or at the start (<), at the end (>) and where they repeat (=). Masks follow: \
         E everything, A letters, L lower case, U upper case, N digits, P punctuation, C controls, W whitespace; then \
         masks with ' to spare. Characters in remchar go too, and those in keepchar are spared from the masks.",
        &[(r#"write $zstrip("  a   b ","<=>W")"#, "a b"), (r#"write $zstrip("$1,250.75","*E'N",,".")"#, "1250.75")],
    ),
    Builtin::new("STRIP", "(string[,operands])", strip).about(
        "NetView's PIPE STRIP. The operands are [BOTH|LEADING|TRAILING] [TO|NOT] [BLANK|/charset/] [limit].",
        &[(r#"write $strip("TAME","LEADING /TA/")"#, "ME"), (r#"write $strip("key value","TRAILING TO")"#, "key ")],
    ),
    Builtin::new("CONVERT", "(from,to,string)", convert).about(
        "MultiValue's order for $TRANSLATE. The command CONVERT from TO to IN target changes a variable, or a part of \
         it: target<field,value,subvalue>, target[start,length], or both.",
        &[(r#"write $convert("+#","&","a+b#")"#, "a&b"), (r#"set x="a-b-c" convert "-" to "+" in x[3,3] write x"#, "a-b+c")],
    ),
    Builtin::new("CHANGE", "(string,old,new[,occurrences[,begin]])", change).taking(&[Plain, Plain, Plain, Optional]).about(
        "Replaces substrings: all, or so many occurrences, starting with the one numbered begin.",
        &[(r#"write $change("a.b.c.d",".","--",1,2)"#, "a.b--c.d")],
    ),
    Builtin::new("REPLACE", "(string,old,new[,start[,count[,nocase]]])", replace).taking(&[Plain, Plain, Plain, Optional]).about(
        "Replaces substrings. The text before the position start is dropped.",
        &[(r#"write $replace("banana","an","_")"#, "b__a")],
    ),
];

#[inline(always)]
fn with_translation<T>(
    [from, to]: [&Value; 2],
    unit: Unit,
    context: &Context,
    action: impl FnOnce(&Translation) -> T,
) -> Result<T> {
    context.cache.with(unit, [from, to, &Value::EMPTY], |[from, to, _]| Ok(Translation::new(from, to, unit)), action)
}

#[inline(always)]
fn through_table(table: &ByteTable, text: &[u8], is_ascii: bool) -> Value {
    Value::written_by(text.len(), is_ascii, |result| table.apply(text, result))
}

/// `$TRANSLATE`, if all three are ASCII and so short that even finding a table would take longer.
#[inline(always)]
pub fn translated_without_table(string: &Value, from: &Value, to: &Value) -> Option<Value> {
    const LONGEST: usize = 32;
    if !(string.is_ascii() && from.is_ascii() && to.is_ascii()) {
        return None;
    }
    let (from, to, short) = (number::short_text(from)?, number::short_text(to)?, number::short_text(string));
    let bytes = short.unwrap_or_default().0.to_le_bytes();
    let text = match short {
        Some((_, length)) => &bytes[..length],
        None => string.as_bytes().filter(|text| text.len() <= LONGEST)?,
    };
    let mut result = [0; LONGEST];
    let length = by_short_lists(text, from, to, &mut result);
    Some(Value::of_text(&result[..length], true))
}

#[inline(always)]
fn translated(string: &Value, table: [&Value; 2], unit: Unit, context: &Context) -> Result<Value> {
    if let Some(result) = translated_without_table(string, table[0], table[1]) {
        return Ok(result);
    }
    let (text, is_ascii) = (string.text(), string.is_ascii());
    with_translation(table, unit, context, |translation| match translation.table(is_ascii) {
        Some(table) => through_table(table, &text, is_ascii && translation.keeps_ascii()),
        None => translation.apply(&text).into(),
    })
}

fn translate<const BYTES: bool>(call: &mut Call) -> Result<Value> {
    let unit = if BYTES { Unit::Byte } else { call.context.unit_for(call.value(0)).map(|_| call.context.unit())? };
    let (leading, trailing) = match *call.value(3).as_bytes().unwrap_or_default() {
        [b'L' | b'l'] => (true, false),
        [b'R' | b'r'] => (false, true),
        [b'B' | b'b'] => (true, true),
        _ => return translated(call.value(0), [call.value(1), call.value(2)], unit, call.context),
    };
    with_translation([call.value(1), call.value(2)], unit, call.context, |translation| {
        translation.apply_at_ends(&call.text(0), leading, trailing).into()
    })
}

fn convert(call: &mut Call) -> Result<Value> {
    translated(call.value(2), [call.value(0), call.value(1)], call.context.unit(), call.context)
}

/// The CONVERT command, as a setter. The arguments are from, to, three indexes, start and length; any of the last
/// five may be left out.
pub fn convert_part(target: &mut Value, call: &Call) -> Result<()> {
    let (text, unit) = (target.text(), call.context.unit());
    let Some(part) = addressed_part(&text, call)? else { return Ok(()) };
    if part.len() == text.len() {
        return translated(target, [call.value(0), call.value(1)], unit, call.context).map(|whole| *target = whole);
    }
    let inside = Value::string(&characters::slice(&text, part.clone(), unit));
    let converted = translated(&inside, [call.value(0), call.value(1)], unit, call.context)?;
    positions::splice(target, part, (b"", 0), &converted.text(), call.context)
}

fn addressed_part(text: &[u8], call: &Call) -> Result<Option<Range<usize>>> {
    let (unit, mut part) = (call.context.unit(), 0..text.len());
    for (argument, mark) in [(2, 254), (3, 253), (4, 252)] {
        // An index of 0, as one that is left out, means all of the level above.
        let Ok(index) = usize::try_from(number::narrow(call.integer(argument)?)) else { return Ok(None) };
        if index == 0 {
            break;
        }
        let mark = characters::encode(mark, unit);
        let marks = search::occurrences(&text[part.clone()], &mark, unit).map(|offset| part.start + offset);
        let starts = std::iter::once(part.start).chain(marks.map(|offset| offset + mark.len()));
        let Some(start) = { starts }.nth(index - 1) else { return Ok(None) };
        part = start..search::find(&text[..part.end], &mark, start, unit).unwrap_or(part.end);
    }
    if call.optional(5).is_some() {
        part.start = characters::advance(
            &text[..part.end],
            part.start,
            number::narrow(call.integer(5)?.max(1)) as usize - 1,
            unit,
        )
        .0;
        part.end =
            characters::advance(&text[..part.end], part.start, number::narrow(call.integer(6)?.max(0)) as usize, unit)
                .0;
    }
    Ok(Some(part))
}

fn zstrip(call: &mut Call) -> Result<Value> {
    let (unit, string) = (call.context.unit(), call.value(0));
    let build = |[action, removed, kept]: [&[u8]; 3]| {
        Action::new(action, removed, kept, unit)
            .map_err(|reason| bad_argument(format!("$ZSTRIP's action {:?} {reason}", BStr::new(action))))
    };
    let apply = |action: &Action| match action.table(string.is_ascii()) {
        Some(table) => through_table(table, &string.text(), string.is_ascii()),
        None => action.apply(&string.text(), string.is_ascii(), |rest| string.substring(rest)),
    };
    call.context.cache.with(unit, [call.value(1), call.value(2), call.value(3)], build, apply)
}

fn strip(call: &mut Call) -> Result<Value> {
    let (unit, text) = (call.context.unit(), call.text(0));
    let build = |[operands, ..]: [&[u8]; 3]| {
        Operands::new(operands, unit).map_err(|reason| {
            bad_argument(format!("$STRIP's operands {reason}"))
                .with_hint("the form is [BOTH|LEADING|TRAILING] [TO|NOT] [BLANK|/charset/] [limit]")
        })
    };
    let apply = |operands: &Operands| call.value(0).substring(&characters::slice(&text, operands.apply(&text), unit));
    call.context.cache.with(unit, [call.value(1), &Value::EMPTY, &Value::EMPTY], build, apply)
}

fn substitute(text: &[u8], places: impl Iterator<Item = Range<usize>>, new: &[u8], context: &Context) -> Result<Value> {
    let (mut result, mut copied) = (Vec::with_capacity(text.len()), 0);
    for place in places {
        context.check_length(result.len() + new.len())?;
        result.extend_from_slice(&text[copied..place.start]);
        result.extend_from_slice(new);
        copied = place.end;
    }
    result.extend_from_slice(&text[copied..]);
    Ok(result.into())
}

fn change(call: &mut Call) -> Result<Value> {
    let (text, old) = (call.text(0), call.text(1));
    let count = usize::try_from(call.integer(3)?).ok().filter(|&count| count > 0).unwrap_or(usize::MAX);
    let found = search::occurrences(&text, &old, call.context.unit())
        .skip(number::narrow(call.integer(4)?.max(1)) as usize - 1);
    substitute(&text, found.take(count).map(|start| start..start + old.len()), &call.text(2), call.context)
}

fn replace(call: &mut Call) -> Result<Value> {
    let unit = call.context.unit();
    let rest = positions::extract(call.value(0), call.integer(3)?, i64::MAX, call.context.unit_for(call.value(0))?);
    let (text, old, count) = (rest.text(), call.text(1), number::narrow(call.integer_or(4, -1)?) as usize);
    let folded = call.is_true(5)?.then(|| [&text, &old].map(|text| fold_in_place(text, unit)));
    let (haystack, needle) = folded.as_ref().map_or((&*text, &*old), |[text, old]| (text, old));
    let found = search::occurrences(haystack, needle, unit).take(count).map(|start| start..start + old.len());
    substitute(&text, found, &call.text(2), call.context)
}

/// Lower case for each letter whose two cases are equally long, so that offsets hold for the original.
fn fold_in_place(text: &[u8], unit: Unit) -> Vec<u8> {
    let mut folded = text.to_ascii_lowercase();
    if unit == Unit::Byte || text.is_ascii() {
        return folded;
    }
    for (start, end, character) in text.char_indices().filter(|found| !found.2.is_ascii()) {
        let lower = character.to_lowercase().to_string();
        if character != '\u{fffd}' && lower.len() == end - start {
            folded[start..end].copy_from_slice(lower.as_bytes());
        }
    }
    folded
}
