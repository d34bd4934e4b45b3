//! GT.M's bit strings: a byte that counts the unused bits at the end, and then the bits, highest first.

use crate::builtins::{Builtin, Call};
use crate::fault::{Result, code};
use crate::mode::Dialect::Gtm;
use crate::value::Value;

const LONGEST: i64 = 253_952;

pub const ROWS: &[Builtin] = &[
    Builtin::new("ZBITSTR", "(length[,bit])", new)
        .or(&["ZBITST*"])
        .only(Gtm)
        .about("A bit string of zeros, or of ones.", &[("write $zbitcount($zbitstr(9,1))", "9")]),
    Builtin::new("ZBITLEN", "(bits)", |call| Ok(Bits::of(call, 0)?.length.into()))
        .or(&["ZBITL*"])
        .only(Gtm)
        .about("The number of bits.", &[("write $zbitlen($zbitstr(9))", "9")]),
    Builtin::new("ZBITCOUNT", "(bits)", count)
        .or(&["ZBITC*"])
        .only(Gtm)
        .about("The number of ones.", &[("write $zbitcount($zbitstr(9))", "0")]),
    Builtin::new("ZBITGET", "(bits,position)", get)
        .or(&["ZBITG*"])
        .only(Gtm)
        .about("The bit at a position.", &[("write $zbitget($zbitstr(9,1),9)", "1")]),
    Builtin::new("ZBITSET", "(bits,position,bit)", set)
        .or(&["ZBITS*"])
        .only(Gtm)
        .about("A copy with one bit changed.", &[("write $zbitget($zbitset($zbitstr(9),2,1),2)", "1")]),
    Builtin::new("ZBITFIND", "(bits,bit[,from])", find).or(&["ZBITF*"]).only(Gtm).about(
        "The position after the first such bit, or 0.",
        &[("write $zbitfind($zbitset($zbitstr(9),4,1),1)", "5")],
    ),
    Builtin::new("ZBITNOT", "(bits)", |call| combine(call, 0, usize::min, |left, _| !left))
        .or(&["ZBITN*"])
        .only(Gtm)
        .about("Every bit inverted.", &[("write $zbitcount($zbitnot($zbitstr(9)))", "9")]),
    Builtin::new("ZBITAND", "(bits,bits)", |call| combine(call, 1, usize::min, |left, right| left & right))
        .or(&["ZB*"])
        .only(Gtm)
        .about("The AND, as long as the shorter.", &[("write $zbitcount($zbitand($zbitstr(9,1),$zbitstr(3,1)))", "3")]),
    Builtin::new("ZBITOR", "(bits,bits)", |call| combine(call, 1, usize::max, |left, right| left | right))
        .or(&["ZBITO*"])
        .only(Gtm)
        .about("The OR, as long as the longer.", &[("write $zbitcount($zbitor($zbitstr(9),$zbitstr(3,1)))", "3")]),
    Builtin::new("ZBITXOR", "(bits,bits)", |call| combine(call, 1, usize::min, |left, right| left ^ right))
        .or(&["ZBITX*"])
        .only(Gtm)
        .about("The XOR, as long as the shorter.", &[("write $zbitcount($zbitxor($zbitstr(9,1),$zbitstr(3)))", "3")]),
];

struct Bits {
    /// The whole string, with its first byte.
    bytes: Vec<u8>,
    length: usize,
}

impl Bits {
    fn of(call: &Call, index: usize) -> Result<Bits> {
        match *call.text(index) {
            ref bytes @ [unused @ 0..8, ref data @ ..] if data.len() * 8 >= unused.into() => {
                Ok(Bits { bytes: bytes.to_vec(), length: data.len() * 8 - usize::from(unused) })
            }
            _ => Err(code::INVBITSTR.because("the value is not a bit string made by $ZBITSTR")),
        }
    }

    fn from_bytes(length: usize, byte: impl Fn(usize) -> u8) -> Value {
        let unused = (length.wrapping_neg() % 8) as u8;
        std::iter::once(unused).chain((1..=length.div_ceil(8)).map(byte)).collect::<Vec<u8>>().into()
    }

    fn get(&self, index: usize) -> bool {
        self.bytes[1 + index / 8] & 0x80 >> (index % 8) != 0
    }

    fn index(&self, position: i64) -> Result<usize> {
        let index = (position as usize).wrapping_sub(1);
        let outside = || code::INVBITPOS.because(format!("a string of {} bits has no bit {position}", self.length));
        if index < self.length { Ok(index) } else { Err(outside()) }
    }
}

fn new(call: &mut Call) -> Result<Value> {
    let (length, fill) = (call.integer(0)?, if call.integer(1)? == 0 { 0 } else { u8::MAX });
    if !(1..=LONGEST).contains(&length) {
        return Err(code::INVBITLEN.because("a bit string has from 1 to 253,952 bits"));
    }
    let length = length as usize;
    Ok(Bits::from_bytes(length, |index| fill << (index * 8).saturating_sub(length)))
}

fn count(call: &mut Call) -> Result<Value> {
    let bits = Bits::of(call, 0)?;
    Ok((0..bits.length).filter(|&index| bits.get(index)).count().into())
}

fn get(call: &mut Call) -> Result<Value> {
    let bits = Bits::of(call, 0)?;
    Ok(bits.get(bits.index(call.integer(1)?)?).into())
}

fn set(call: &mut Call) -> Result<Value> {
    let mut bits = Bits::of(call, 0)?;
    let index = bits.index(call.integer(1)?)?;
    if bits.get(index) != (call.integer(2)? != 0) {
        bits.bytes[1 + index / 8] ^= 0x80 >> (index % 8);
    }
    Ok(bits.bytes.into())
}

fn find(call: &mut Call) -> Result<Value> {
    let (bits, wanted, from) = (Bits::of(call, 0)?, call.integer(1)? != 0, call.integer(2)?.max(1) as usize);
    Ok((from - 1..bits.length).find(|&index| bits.get(index) == wanted).map_or(0, |index| index + 2).into())
}

fn combine(call: &Call, other: usize, length: fn(usize, usize) -> usize, operator: fn(u8, u8) -> u8) -> Result<Value> {
    let (left, right) = (Bits::of(call, 0)?, Bits::of(call, other)?);
    let byte = |bits: &Bits, index: usize| bits.bytes.get(index).copied().unwrap_or(0);
    Ok(Bits::from_bytes(length(left.length, right.length), |index| operator(byte(&left, index), byte(&right, index))))
}
