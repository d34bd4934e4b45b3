//! GT.M's bit strings: a byte that counts the unused bits at the end, and then the bits, highest first.

use crate::builtins::{Builtin, Call};
use crate::fault::{Result, code};
use crate::mode::Dialect::Gtm;
use crate::value::Value;
use crate::value::number::narrow;

const LONGEST: i64 = 253_952;

pub const ROWS: &[Builtin] = &[
    Builtin::new("ZBITSTR", "(length[,bit])", new)
        .or(&["ZBITST*"])
        .only(Gtm)
        .about("A bit string of zeros, or of ones.", &[("write $zbitcount($zbitstr(9,1))", "9")]),
    Builtin::new("ZBITLEN", "(bits)", |call| Ok(Bits::of(&call.text(0))?.length.into()))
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

struct Bits<'a> {
    /// Without the string's first byte. The unused bits may be anything.
    bytes: &'a [u8],
    length: usize,
}

impl Bits<'_> {
    #[inline(always)]
    fn of(text: &[u8]) -> Result<Bits<'_>> {
        match *text {
            [unused @ 0..8, ref bytes @ ..] if bytes.len() * 8 >= unused.into() => {
                Ok(Bits { bytes, length: bytes.len() * 8 - usize::from(unused) })
            }
            _ => Err(code::INVBITSTR.because("the value is not a bit string made by $ZBITSTR")),
        }
    }

    /// The string of so many bits, whose bytes `write` fills.
    #[inline(always)]
    fn written_by(length: usize, write: impl FnOnce(&mut [u8])) -> Value {
        Value::written_by(1 + length.div_ceil(8), false, |text| {
            text[0] = (length.wrapping_neg() % 8) as u8;
            write(&mut text[1..]);
            text.len()
        })
    }

    fn get(&self, index: usize) -> bool {
        self.bytes[index / 8] & 0x80 >> (index % 8) != 0
    }

    #[inline]
    fn index(&self, position: i64) -> Result<usize> {
        let index = (narrow(position) as usize).wrapping_sub(1);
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
    Ok(Bits::written_by(length, |bytes| {
        bytes.fill(fill);
        bytes[bytes.len() - 1] <<= length.wrapping_neg() % 8;
    }))
}

fn count(call: &mut Call) -> Result<Value> {
    let text = call.text(0);
    let bits = Bits::of(&text)?;
    let (words, bytes) = bits.bytes.as_chunks();
    let in_words: usize = words.iter().map(|&word| u64::from_ne_bytes(word).count_ones() as usize).sum();
    let in_bytes: usize = bytes.iter().map(|byte| byte.count_ones() as usize).sum();
    let unused = (bits.length..8 * bits.bytes.len()).filter(|&index| bits.get(index)).count();
    Ok((in_words + in_bytes - unused).into())
}

fn get(call: &mut Call) -> Result<Value> {
    let text = call.text(0);
    let bits = Bits::of(&text)?;
    Ok(bits.get(bits.index(call.integer(1)?)?).into())
}

fn set(call: &mut Call) -> Result<Value> {
    let text = call.text(0);
    let bits = Bits::of(&text)?;
    let index = bits.index(call.integer(1)?)?;
    if bits.get(index) == (call.integer(2)? != 0) {
        return Ok(call.value(0).to_text());
    }
    Ok(Bits::written_by(bits.length, |bytes| {
        bytes.copy_from_slice(bits.bytes);
        bytes[index / 8] ^= 0x80 >> (index % 8);
    }))
}

fn find(call: &mut Call) -> Result<Value> {
    let text = call.text(0);
    let (bits, wanted) = (Bits::of(&text)?, call.integer(1)? != 0);
    let mut index = narrow(call.integer(2)?.max(1)) as usize - 1;
    let without = [if wanted { 0 } else { u8::MAX }; 8];
    while index < bits.length {
        if bits.bytes[index / 8..].first_chunk() == Some(&without) {
            index = index / 8 * 8 + 64;
        } else if bits.get(index) == wanted {
            return Ok((index + 2).into());
        } else {
            index += 1;
        }
    }
    Ok(Value::integer(0))
}

/// The operator must not mind the order of its operands. Where one has ended, the other's bytes stand.
fn combine(
    call: &Call,
    other: usize,
    length: fn(usize, usize) -> usize,
    operator: impl Fn(u8, u8) -> u8,
) -> Result<Value> {
    let texts = (call.text(0), call.text(other));
    let (left, right) = (Bits::of(&texts.0)?, Bits::of(&texts.1)?);
    let (longer, shorter) = if left.length > right.length { (&left, &right) } else { (&right, &left) };
    Ok(Bits::written_by(length(left.length, right.length), |bytes| {
        bytes.copy_from_slice(&longer.bytes[..bytes.len()]);
        for (byte, &other) in bytes.iter_mut().zip(shorter.bytes) {
            *byte = operator(*byte, other);
        }
    }))
}
