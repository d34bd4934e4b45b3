//! The routines of `library/`, which every engine has.

macro_rules! routines {
    ($($name:literal)*) => {
        &[$((concat!("%", $name), include_str!(concat!("../../../library/_", $name, ".m")))),*]
    };
}

static ROUTINES: &[(&str, &str)] = routines!(
    "D" "DATE" "DH" "DO" "EXP" "FL" "FREECNT" "G" "GC" "GCE" "GD" "GI" "GO" "GSE" "GSEL" "H" "HD" "HEX2UTF" "HO"
    "JSWRITE" "LCASE" "MPIECE" "OD" "OH" "PEEKBYNAME" "RANDSTR" "RCE" "RD" "RI" "RO" "RSE" "RSEL" "SQROOT" "T" "TI"
    "TO" "TRIM" "UCASE" "UTF2HEX" "XCMD" "ZSHOWVTOLCL"
    // What several of those share.
    "mliteDialogue" "mliteNames" "mliteRadix" "mliteSource"
);

pub fn routine(name: &str) -> Option<&'static str> {
    ROUTINES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

pub fn routine_names() -> impl Iterator<Item = &'static str> {
    ROUTINES.iter().map(|(name, _)| *name)
}
