//! Functions on names and values as ZWRITE writes them.

use bstr::BStr;

use super::{Builtin, Call, Context};
use crate::fault::{Result, code};
use crate::value::Value;
use crate::value::notation::{ParsedName, read_name, read_value, write_value};
use crate::value::number::narrow;

pub const ROWS: &[Builtin] = &[
    Builtin::new("QLENGTH", "(name)", |call| Ok(parse(&call.text(0), call.context)?.subscripts.len().into()))
        .or(&["QL"])
        .about("The number of subscripts in a name as $NAME gives it.", &[(r#"write $qlength("^a(1,2)")"#, "2")]),
    Builtin::new("QSUBSCRIPT", "(name,position)", subscript).or(&["QS"]).about(
        "A subscript of such a name; at 0 the variable, and at -1 its environment.",
        &[(r#"write $qsubscript("^a(1,""x"")",2)"#, "x")],
    ),
    Builtin::new("ZWRITE", "(value[,direction])", literal).spelled(&["ZWR*"], &[]).about(
        "The value as a literal. With direction 1, the value of such a literal.",
        &[(r#"write $zwrite("a"_$char(9))"#, r#""a"_$C(9)"#)],
    ),
];

/// Takes apart a name as `$NAME` gives it.
pub fn parse<'a>(text: &'a [u8], context: &Context) -> Result<ParsedName<'a>> {
    match read_name(text, context.unit(), context.dialect) {
        Some((name, length)) if length == text.len() => Ok(name),
        _ => Err(code::NOCANONICNAME.because(format!("{:?} is not a name with literal subscripts", BStr::new(text)))),
    }
}

fn subscript(call: &mut Call) -> Result<Value> {
    let text = call.text(0);
    let name = parse(&text, call.context)?;
    Ok(match call.integer(1)? {
        ..-1 => return Err(code::NOSUBSCRIPT.because("$QSUBSCRIPT's position is below -1")),
        -1 if text.starts_with(b"^||") => Value::EMPTY,
        -1 => name.environment.first().cloned().unwrap_or(Value::EMPTY),
        0 if text.starts_with(b"^||") => Value::concatenation(b"^||", name.name),
        0 => Value::concatenation(if name.global { b"^" } else { b"" }, name.name),
        position => name.subscripts.get(narrow(position) as usize - 1).cloned().unwrap_or(Value::EMPTY),
    })
}

fn literal(call: &mut Call) -> Result<Value> {
    if call.optional(1).is_none() && call.value(0).as_decimal().is_some() {
        return Ok(call.value(0).to_text());
    }
    let (text, unit, dialect) = (call.text(0), call.context.unit(), call.context.dialect);
    if call.is_true(1)? {
        let is_number = text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'));
        let read = read_value(&text, unit, dialect).filter(|(_, length)| *length == text.len());
        return Ok(
            read.map_or_else(|| if is_number { call.value(0).clone() } else { Value::EMPTY }, |(value, _)| value)
        );
    }
    let mut literal = Vec::with_capacity(text.len() + 16);
    write_value(&mut literal, call.value(0), unit, dialect);
    Ok(literal.into())
}
