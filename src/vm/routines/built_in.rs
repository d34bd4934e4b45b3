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

/// The line of a `%occ` include file that defines a macro, and those after it. Such a file has only definitions.
pub fn system_macro(name: &[u8]) -> Option<&'static str> {
    for (_, text) in FILES.iter().filter(|(file, _)| file.starts_with("%occ")) {
        for start in memchr::memmem::find_iter(text.as_bytes(), name) {
            let (before, after) = (&text.as_bytes()[..start], text.as_bytes().get(start + name.len()));
            let directive = [&b"#define "[..], b"#def1arg "].into_iter().find(|directive| before.ends_with(directive));
            if let Some(directive) = directive
                && !after.is_some_and(u8::is_ascii_alphanumeric)
            {
                return Some(&text[start - directive.len()..]);
            }
        }
    }
    None
}

pub fn is_class(name: &str) -> bool {
    names("cls").any(|known| known == name)
}

/// Those of one extension, without it.
pub fn names(extension: &str) -> impl Iterator<Item = &'static str> {
    FILES.iter().filter_map(move |(file, _)| file.strip_suffix(extension)?.strip_suffix('.'))
}
