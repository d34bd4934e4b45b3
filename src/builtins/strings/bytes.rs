//! GT.M's functions that count bytes or columns.

use super::standard::{ascii, char, extract, find, length, piece, set_extract, set_piece};
use crate::builtins::numbers::format::justify;
use crate::builtins::{Builtin, Call};
use crate::fault::Result;
use crate::mode::Dialect::Gtm;
use crate::text::characters;
use crate::value::Value;
use crate::value::number::narrow;

pub const ROWS: &[Builtin] = &[
    Builtin::new("ZASCII", "(string[,position])", ascii::<true>)
        .spelled(&["ZA", "ZAS*"], &[])
        .about("$ASCII of a byte.", &[(r#"write $zascii("é")"#, "195")]),
    Builtin::new("ZCHAR", "(code...)", char::<true>)
        .spelled(&["ZC*"], &[])
        .about("$CHAR of bytes.", &[("write $zchar(195,169)", "é")]),
    Builtin::new("ZEXTRACT", "(string[,from[,to]])", extract::<true>)
        .spelled(&["ZE*"], &[])
        .settable(set_extract::<true>)
        .about("$EXTRACT by bytes. It can be SET.", &[(r#"write $zextract("éa",3)"#, "a")]),
    Builtin::new("ZFIND", "(string,substring[,from])", find::<true>)
        .spelled(&["ZF*"], &[])
        .about("$FIND by bytes.", &[(r#"write $zfind("éa","a")"#, "4")]),
    Builtin::new("ZJUSTIFY", "(value,width[,decimals])", justify::<true>)
        .spelled(&["ZJ*"], &[])
        .about("$JUSTIFY by bytes.", &[(r#"write "[",$zjustify("é",3),"]""#, "[ é]")]),
    Builtin::new("ZLENGTH", "(string[,delimiter])", length::<true>)
        .spelled(&["ZL*"], &[])
        .about("$LENGTH by bytes.", &[(r#"write $zlength("é")"#, "2")]),
    Builtin::new("ZPIECE", "(string,delimiter[,from[,to]])", piece::<true>)
        .spelled(&["ZPI*"], &[])
        .settable(set_piece::<true>)
        .about("$PIECE by bytes. It can be SET.", &[(r#"write $zpiece("éa",$zchar(169),2)"#, "a")]),
    Builtin::new("ZSUBSTR", "(string[,from[,bytes]])", substring).spelled(&["ZSU*"], &[]).about(
        "The whole characters from a character position that fit in so many bytes.",
        &[(r#"write $zsubstr("aéb",1,2)"#, "a")],
    ),
    Builtin::new("ZWIDTH", "(string)", width)
        .spelled(&["ZW*"], &[])
        .only(Gtm)
        .about("The columns that the string takes on a terminal.", &[(r#"write $zwidth("名a")"#, "3")]),
];

fn substring(call: &mut Call) -> Result<Value> {
    let (text, unit, from) = (call.text(0), call.context.unit_for(call.value(0))?, call.integer(1)?);
    let start = characters::advance(&text, 0, narrow(from.max(1)) as usize - 1, unit).0;
    let bytes = call.integer_or(2, i64::MAX)?;
    let end = start + (narrow(bytes.max(0)) as usize).min(text.len() - start);
    Ok(call.value(0).substring(&text[start..characters::sequence_start(&text, end, unit).max(start)]))
}

fn width(call: &mut Call) -> Result<Value> {
    call.context.unit_for(call.value(0))?;
    Ok(characters::columns(&call.text(0), call.context.unit()).into())
}
