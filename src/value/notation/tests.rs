use bstr::BString;

use super::*;
use crate::mode::{Dialect, Unit};
use crate::value::Value;

const MODES: [(Unit, Dialect); 4] = [
    (Unit::Byte, Dialect::Gtm),
    (Unit::CodePoint, Dialect::Gtm),
    (Unit::Byte, Dialect::ObjectScript),
    (Unit::Utf16, Dialect::ObjectScript),
];

fn written(value: &Value, (unit, dialect): (Unit, Dialect)) -> BString {
    let mut out = Vec::new();
    write_value(&mut out, value, unit, dialect);
    out.into()
}

#[test]
fn each_mode_has_its_own_unprintable_characters() {
    let value = Value::string(b"a\"\x01\x7f\xc2\xad\xff");
    let expected: [&[u8]; 4] = [
        b"\"a\"\"\"_$C(1,127)_\"\xc2\xad\"_$C(255)",
        b"\"a\"\"\"_$C(1,127,173)_$ZCH(255)",
        b"\"a\"\"\"_$c(1,127)_\"\xc2\xad\xff\"",
        b"\"a\"\"\"_$c(1,127)_\"\xc2\xad\"_$ZCH(255)",
    ];
    assert_eq!(MODES.map(|mode| written(&value, mode)), expected);
}

#[test]
fn long_runs_of_codes_are_split_where_gtm_splits_them() {
    let value = Value::from([&[1; 200][..], &[255; 200], &[1; 300]].concat());
    let text = written(&value, MODES[1]);
    let calls = text.split(|&byte| byte == b'_').map(|call| call.split(|&byte| byte == b',').count());
    assert_eq!(calls.collect::<Vec<_>>(), [200, 57, 143, 114, 186]);
}

#[test]
fn what_is_written_reads_back() {
    let pieces: [&[u8]; 14] = [
        b"\"",
        b"_",
        b"a",
        b"0",
        b"1",
        b".",
        b"-",
        b"\0",
        b"\x80",
        b"\xff",
        b"\xc3\xa9",
        b"\xf0\x9f\x98\x80",
        b"\xed\xa0\x80",
        b"123456789",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let bytes: Vec<u8> =
            (0..random.usize(..6)).flat_map(|_| pieces[random.usize(..pieces.len())]).copied().collect();
        for (unit, dialect) in MODES {
            let text = written(&Value::string(&bytes), (unit, dialect));
            let (value, length) = read_value(&[&text[..], b",1"].concat(), unit, dialect).expect("a literal");
            assert_eq!((&*value.text(), length), (&bytes[..], text.len()), "{text:?}");
        }
    }
}

#[test]
fn a_name_is_taken_apart() {
    let text = br#"^|"a",2|%x1(10,"b"_$C(9),"")=1"#;
    let (name, length) = read_name(text, Unit::Byte, Dialect::Gtm).unwrap();
    assert_eq!((name.global, name.name, &text[length..]), (true, &b"%x1"[..], &b"=1"[..]));
    assert_eq!(format!("{:?} {:?}", name.environment, name.subscripts), r#"["a", 2] [10, "b\t", ""]"#);
    let mut out = Vec::new();
    write_subscripts(&mut out, &name.subscripts, Unit::Byte, Dialect::Gtm);
    assert_eq!(out, br#"(10,"b"_$C(9),"")"#);
}

#[test]
fn only_objectscript_has_dots_in_the_names_of_globals() {
    let length = |text: &str, dialect| read_name(text.as_bytes(), Unit::Byte, dialect).unwrap().1;
    assert_eq!(["^a.b.", "a.b"].map(|text| length(text, Dialect::ObjectScript)), [4, 1]);
    assert_eq!(length("^a.b", Dialect::Gtm), 2);
}

#[test]
fn anything_that_needs_evaluating_is_refused() {
    let texts =
        r#" ^ 1a ^(1) a( a() a(1 a(1,) a(x) a(1+1) a(01) a(1E3) a(-) a("b) a("b"_) a("b"_x) a($C(256)) a($C(1 ^|x|a"#;
    for text in texts.split(' ') {
        assert!(read_name(text.as_bytes(), Unit::Byte, Dialect::Gtm).is_none(), "{text}");
    }
}
