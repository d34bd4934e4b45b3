//! The `$LIST` family.

use bstr::ByteSlice;

use super::element::{Element, Elements, OMITTED, push};
use super::illegal;
use crate::builtins::Parameter::{Conditional, MaybeUndefined, Optional, Position, Value as Plain, Variable};
use crate::builtins::positions::splice;
use crate::builtins::{Builtin, Call, Context};
use crate::fault::{Code, Result};
use crate::text::search;
use crate::value::{Value, number};

static NULLVALUE: Code = Code::own("NULLVALUE", "NULL VALUE");
static RANGE: Code = Code::own("LISTRANGE", "RANGE");

pub const ROWS: &[Builtin] = &[
    Builtin::new("LISTBUILD", "([element...])", build).or(&["LB"]).taking(&[MaybeUndefined]).about(
        "A list. An argument that is left out, or is an undefined variable, gives an omitted element. SET of it unpacks a list.",
        &[(r#"set $listbuild(a,b)=$listbuild("x",2) write b,a"#, "2x")],
    ),
    Builtin::new("LIST", "(list[,position[,end]])", list).or(&["LI"]).taking(&[Plain, Position]).settable(set_list).about(
        "An element, or with end a sublist. * is the last position. It can be SET.",
        &[(r#"write $list($listbuild("a","b"),*)"#, "b")],
    ),
    Builtin::new("LISTGET", "(list[,position[,default]])", get).or(&["LG"]).taking(&[Plain, Position, Optional]).about(
        "An element, or the default if it is omitted or not there.",
        &[(r#"write $listget($listbuild(1,,3),2,"none")"#, "none")],
    ),
    Builtin::new("LISTLENGTH", "(list)", |call| elements(call, &call.text(0)).total().map(Value::from))
        .or(&["LL"])
        .about("The number of elements.", &[("write $listlength($listbuild(1,,3))", "3")]),
    Builtin::new("LISTVALID", "(value)", |call| Ok(elements(call, &call.text(0)).total().is_ok().into()))
        .or(&["LV"])
        .about("Whether the value is a list.", &[(r#"write $listvalid("abc")"#, "0")]),
    Builtin::new("LISTDATA", "(list[,position[,.value]])", data).or(&["LD"]).taking(&[Plain, Position, Variable]).about(
        "Whether an element has a value, which is then copied.",
        &[("write $listdata($listbuild(1,,3),2)", "0")],
    ),
    Builtin::new("LISTFIND", "(list,value[,after])", find).or(&["LF"]).about("The position of an element, or 0.", &[(r#"write $listfind($listbuild("a","b"),"b")"#, "2")]),
    Builtin::new("LISTNEXT", "(list,.pointer,.value)", next).taking(&[Plain, Variable]).about(
        "Steps through a list from a pointer of 0, and gives 0 after the last element.",
        &[("set at=0 for  quit:'$listnext($listbuild(1,2),at,v)  write v", "12")],
    ),
    Builtin::new("LISTSAME", "(list,list)", same).or(&["LS"]).about("Whether the elements are equal as text.", &[(r#"write $listsame($listbuild(1),$listbuild("1"))"#, "1")]),
    Builtin::new("LISTFROMSTRING", "(string[,delimiter[,flags]])", from_string).or(&["LFS"]).taking(&[Plain, Optional]).about(
        "A list of the pieces. Flag 1 omits empty ones, and 2 reads quoted ones.",
        &[(r#"write $list($listfromstring("a,b"),2)"#, "b")],
    ),
    Builtin::new("LISTTOSTRING", "(list[,delimiter[,flags]])", to_string).or(&["LTS"]).taking(&[Plain, Optional]).about(
        "The elements between delimiters. Flag 1 allows omitted ones, 2 quotes where needed, and 4 quotes all strings.",
        &[(r#"write $listtostring($listbuild(1,"b"),"-")"#, "1-b")],
    ),
    Builtin::new("LISTUPDATE", "(list,position[,element...])", update).or(&["LU"]).taking(&[Plain, Position, Conditional]).about(
        "A copy with elements replaced from a position on. condition:value replaces only if the condition is true.",
        &[(r#"write $listtostring($listupdate($listbuild(1,2,3),2,"x"))"#, "1,x,3")],
    ),
];

fn elements<'a>(call: &Call<'a>, text: &'a [u8]) -> Elements<'a> {
    Elements::new(call.value(0), text, call.context)
}

pub fn from_values<'a>(values: impl IntoIterator<Item = &'a Value>, context: &Context) -> Result<Value> {
    let mut list = Vec::with_capacity(64);
    for value in values {
        context.check_length(list.len() + value.text().len())?;
        push(&mut list, value, context.unit());
    }
    Ok(list.into())
}

pub fn to_values(list: &Value, context: &Context) -> Result<Vec<Value>> {
    Elements::new(list, &list.text(), context).map(|element| element?.value(context)).collect()
}

fn build(call: &mut Call) -> Result<Value> {
    if call.arguments.is_empty() {
        Ok(Value::string(OMITTED))
    } else {
        from_values(call.arguments.iter().copied(), call.context)
    }
}

/// The position at `index`, where -1 is an old spelling of `*`.
fn position(call: &Call, index: usize, list: &Elements) -> Result<usize> {
    let given = call.integer_or(index, 1)?;
    let position = match (call.is_from_end(index), given) {
        (true, offset) => offset.saturating_add(list.clone().total()? as i64),
        (false, -1) => list.clone().total()? as i64,
        (false, position) => position,
    };
    usize::try_from(number::narrow(position)).map_err(|_| RANGE.because("the position is before the start of the list"))
}

/// The element at the second argument's position, or none.
fn element(call: &Call) -> Result<Value> {
    let text = call.text(0);
    let mut list = elements(call, &text);
    let found = position(call, 1, &list)?.checked_sub(1).map(|before| list.after(before)).transpose()?.flatten();
    found.map_or(Ok(Value::UNDEFINED), |element| element.value(call.context))
}

/// The text of the elements from one position to another, and how many are missing before the first.
fn span(mut list: Elements, from: usize, to: usize) -> Result<(std::ops::Range<usize>, usize)> {
    let before = from.max(1) - 1;
    let (missing, start) = (before - list.pass(before)?, list.offset);
    for element in list.by_ref().take(to.saturating_sub(before)) {
        element?;
    }
    Ok((start..list.offset, missing))
}

fn list(call: &mut Call) -> Result<Value> {
    if call.optional(2).is_none() {
        return Some(element(call)?)
            .filter(Value::is_defined)
            .ok_or_else(|| NULLVALUE.because("the list has no value at that position"));
    }
    let text = call.text(0);
    let list = elements(call, &text);
    let (from, to) = (position(call, 1, &list)?, position(call, 2, &list)?);
    Ok(call.value(0).substring(&text[span(list, from, to)?.0]))
}

fn set_list(target: &mut Value, call: &Call) -> Result<()> {
    let (text, mut new) = (target.text(), Vec::new());
    let list = Elements::new(target, &text, call.context);
    let from = position(call, 1, &list)?;
    let to = if call.optional(2).is_some() { position(call, 2, &list)? } else { from };
    match call.optional(2) {
        Some(_) => elements(call, &call.text(0)).total().map(|_| new.extend_from_slice(&call.text(0)))?,
        None if from == 0 => return Err(NULLVALUE.because("a list has no position 0")),
        None => push(&mut new, call.value(0), call.context.unit()),
    }
    let (places, missing) = span(list, from, to)?;
    splice(target, places, (OMITTED, missing), &new, call.context)
}

fn get(call: &mut Call) -> Result<Value> {
    Ok(Some(element(call)?).filter(Value::is_defined).unwrap_or_else(|| call.value(2).clone()))
}

fn data(call: &mut Call) -> Result<Value> {
    Ok(Some(element(call)?).filter(Value::is_defined).map(|value| call.assign(2, value)).is_some().into())
}

fn find(call: &mut Call) -> Result<Value> {
    let (text, after) = (call.text(0), call.integer(2)?);
    if after < -1 {
        return Err(RANGE.because("the position is before the start of the list"));
    }
    for (index, element) in elements(call, &text).enumerate() {
        let value = element?.value(call.context)?;
        if index >= number::narrow(after) as usize && value.is_defined() && value.equals(call.value(1)) {
            return Ok((index + 1).into());
        }
    }
    Ok(Value::integer(0))
}

fn next(call: &mut Call) -> Result<Value> {
    let (text, context) = (call.text(0), call.context);
    let mut list = elements(call, &text);
    let pointer = call.variable(1).map(|pointer| pointer.value.clone()).filter(Value::is_defined);
    let pointer = pointer
        .ok_or_else(|| crate::fault::code::UNDEF.because("$LISTNEXT's pointer has no value: set it to 0 first"))?;
    list.offset = number::narrow(number::to_integer(&pointer, context.dialect)?.max(0)) as usize;
    let element: Option<Element> = list.next().transpose()?;
    call.assign(1, element.as_ref().map_or(0, |element| element.whole.end).into());
    Ok(element.map(|element| element.value(context)).transpose()?.map(|value| call.assign(2, value)).is_some().into())
}

fn same(call: &mut Call) -> Result<Value> {
    let (left, right) = (to_values(call.value(0), call.context)?, to_values(call.value(1), call.context)?);
    let is_same =
        |(left, right): (&Value, &Value)| left.is_defined() == right.is_defined() && *left.text() == *right.text();
    Ok((left.len() == right.len() && left.iter().zip(&right).all(is_same)).into())
}

fn delimiter(call: &Call) -> Value {
    call.optional(1).map_or_else(|| ",".into(), Value::to_text)
}

fn from_string(call: &mut Call) -> Result<Value> {
    let (text, delimiter, flags, unit) = (call.text(0), delimiter(call), call.integer(2)?, call.context.unit());
    let (delimiter, mut list, mut start) = (delimiter.text(), Vec::new(), 0);
    if delimiter.is_empty() {
        return Err(illegal("$LISTFROMSTRING's delimiter is empty"));
    }
    while start <= text.len() && !text.is_empty() {
        let (mut quoted, mut end) = (Vec::new(), start);
        if flags & 2 != 0 && text.get(start) == Some(&b'"') {
            end += crate::value::notation::read_string_part(&text[start..], unit, &mut quoted).unwrap_or(0);
        }
        let after = search::find(&text, &delimiter, end, unit).unwrap_or(text.len());
        let piece = if end > start && end == after { &quoted } else { &text[start..after] };
        push(&mut list, &if after == start && flags & 1 != 0 { Value::UNDEFINED } else { Value::string(piece) }, unit);
        start = after + delimiter.len();
    }
    Ok(list.into())
}

fn to_string(call: &mut Call) -> Result<Value> {
    let (delimiter, flags, mut result) = (delimiter(call), call.integer(2)?, Vec::new());
    for (index, value) in to_values(call.value(0), call.context)?.iter().enumerate() {
        if !value.is_defined() && flags & 1 == 0 {
            return Err(NULLVALUE.because("the list has an omitted element; flag 1 allows that"));
        }
        let (text, delimiter) = (value.text(), delimiter.text());
        call.context.check_length(result.len() + delimiter.len())?;
        result.extend_from_slice(if index > 0 { &delimiter } else { b"" });
        let needs_quotes =
            || text.find_byteset(b"\"\r\n").is_some() || !delimiter.is_empty() && text.contains_str(&*delimiter);
        if flags & 2 != 0 && needs_quotes() || flags & 4 != 0 && value.as_bytes().is_some() {
            result.extend([b"\"", &text.replace("\"", "\"\"")[..], b"\""].concat());
        } else {
            result.extend_from_slice(&text);
        }
    }
    Ok(result.into())
}

fn update(call: &mut Call) -> Result<Value> {
    let (from, mut list) = (position(call, 1, &elements(call, &call.text(0)))?, call.value(0).to_text());
    if from == 0 {
        return Err(RANGE.because("a list has no position 0"));
    }
    for (offset, value) in call.arguments[2..].iter().enumerate().filter(|(_, value)| value.is_defined()) {
        set_list(
            &mut list,
            &Call::new(call.context, &[value, &Value::integer((from as i64).saturating_add(offset as i64))]),
        )?;
    }
    Ok(list)
}
