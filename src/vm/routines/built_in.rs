//! The routines of `library/`, which every engine has.

macro_rules! routines {
    ($($name:literal)*) => {
        &[$((concat!("%", $name), include_str!(concat!("../../../library/_", $name, ".m")))),*]
    };
}

static ROUTINES: &[(&str, &str)] = routines!("D" "DH" "H" "HD" "LCASE" "MPIECE" "RSEL" "T" "TRIM" "UCASE" "XCMD");

pub fn routine(name: &str) -> Option<&'static str> {
    ROUTINES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

pub fn routine_names() -> impl Iterator<Item = &'static str> {
    ROUTINES.iter().map(|(name, _)| *name)
}
