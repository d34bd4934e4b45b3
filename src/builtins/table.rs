//! The table of intrinsic functions: every family's rows, and look-up by name.

use super::{Builtin, Family, intrinsic, notation, numbers, objectscript, strings, system};
use crate::mode::Dialect;

/// The commonest come first, since look-up is a scan.
static FAMILIES: &[Family] = &[
    ("Variables and control", intrinsic::STANDARD),
    ("Strings", strings::standard::ROWS),
    ("Stripping and translating", strings::stripping::ROWS),
    ("Number formats", numbers::format::ROWS),
    ("Names and literals", notation::ROWS),
    ("Regular expressions", strings::regexes::ROWS),
    ("Bytes", strings::bytes::ROWS),
    ("Case and encodings", &[strings::convert::ROW, objectscript::convert::ROW]),
    ("Dates and times", numbers::dates::ROWS),
    ("GT.M's bit strings", strings::bits::ROWS),
    ("The evaluator", intrinsic::EXTENDED),
    ("The operating system", system::ROWS),
];

pub fn families() -> impl Iterator<Item = &'static Family> {
    FAMILIES.iter().chain(objectscript::FAMILIES)
}

/// The function that `$word(` means in `dialect`.
pub fn find(word: &[u8], dialect: Dialect) -> Option<&'static Builtin> {
    families().find_map(|(_, rows)| rows.iter().find(|row| row.answers_to(word, dialect)))
}

/// Whether `$word(` is a function of the dialect's vendor that needs a server, or that mlite lacks for another reason.
pub fn is_absent(word: &[u8], dialect: Dialect) -> bool {
    const GTM: &str = "ZATRANSFORM ZAUDITLOG ZCALL ZCOLLATE ZFILE ZGETDVI ZGETLKI ZGETSYI ZJOB ZJOBEXAM ZLKID ZPEEK ZPID \
        ZPRIV ZQGBLMOD ZSETPRV ZSYSLOG ZTRI ZTRIGGER";
    const OBJECTSCRIPT: &str = "COMPILE ISVECTOR PREFETCHOFF PREFETCHON PREPROCESS SCONVERT SORTBEGIN SORTEND V \
        VECTOR VECTORDEFINED VECTOROP VIEW WFIND WISWIDE WREVERSE ZBITAND ZBITCOUNT ZBITFIND ZBITGET ZBITLEN ZBITNOT \
        ZBITOR ZBITSET ZBITSTR ZBITXOR ZDASCII ZDCHAR ZISWIDE ZPOSITION ZWBPACK \
        ZWBUNPACK ZWIDTH ZWPACK ZWUNPACK ZZENKAKU";
    let names = if dialect == Dialect::Gtm { GTM } else { OBJECTSCRIPT };
    names.split(' ').any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
}
