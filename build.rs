//! Generates the parser from the grammar, and the table of the files in `library/`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

fn files_in(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().expect("the library can be read") {
        let path = entry.expect("the library can be read").path();
        if path.is_dir() {
            files_in(&path, files);
        } else if path
            .extension()
            .is_some_and(|extension| ["m", "mac", "inc", "cls"].iter().any(|known| extension == *known))
        {
            files.push(path);
        }
    }
}

/// `_Library/File.cls` has `%Library.File.cls`.
fn document_name(path: &Path) -> String {
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    parts.join(".").replacen('_', "%", 1)
}

fn library_table() -> String {
    let library = Path::new(&std::env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it")).join("library");
    let mut files = Vec::new();
    files_in(&library, &mut files);
    let mut rows = Vec::new();
    for path in &files {
        rows.push((document_name(path.strip_prefix(&library).expect("it was found there")), path));
    }
    rows.sort_by_key(|(name, _)| name.to_ascii_lowercase());
    let mut table = String::from("&[\n");
    for (name, path) in rows {
        writeln!(table, "    ({name:?}, include_str!({path:?})),").expect("a string takes any text");
    }
    table + "]\n"
}

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    println!("cargo::rerun-if-changed=library");
    lalrpop::Configuration::new().process_dir("grammar").expect("the grammar has no conflicts");
    let output = Path::new(&std::env::var("OUT_DIR").expect("Cargo sets it")).join("library.rs");
    std::fs::write(output, library_table()).expect("the build folder can be written");
}
