//! The routines, include files and classes of `library/`, which every engine has.

use crate::syntax::file::{Document, EXTENSIONS, Kind};

/// Each file's name, such as `%Library.File.cls`, and its text; in the order of the names in lower case.
static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

fn lower(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().map(|byte| byte.to_ascii_lowercase())
}

/// After `$SYSTEM.` a class's name may be in any case.
pub fn document(name: &str, kinds: &[Kind]) -> Option<Document> {
    for (extension, kind) in EXTENSIONS.iter().filter(|(_, kind)| kinds.contains(kind)) {
        let wanted = format!("{name}.{extension}");
        if let Ok(index) = FILES.binary_search_by(|(file, _)| lower(file).cmp(lower(&wanted))) {
            let (file, text) = FILES[index];
            if file == wanted || name.starts_with("%SYSTEM.") {
                return Some(Document::new(name.into(), *kind, text.into()));
            }
        }
    }
    None
}

/// Those of one extension, without it.
pub fn names(extension: &str) -> impl Iterator<Item = &'static str> {
    FILES.iter().filter_map(move |(file, _)| file.strip_suffix(extension)?.strip_suffix('.'))
}
