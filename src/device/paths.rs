//! File names as `$ZPARSE` and `$ZSEARCH` see them.

use std::path::{Component, Path, PathBuf};

use super::host::{Host, Search};
use crate::fault::Result;
use crate::system::{files, paths};
use crate::value::Value;

/// `name` with each `$variable` that the environment has replaced, if the host lets it be read.
pub fn expand_variables(host: &Host, name: &[u8]) -> Vec<u8> {
    let mut parts = name.split(|&byte| byte == b'$');
    let mut expanded = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        let length = part.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        let (variable, rest) = part.split_at(length);
        match host.environment_variable(variable) {
            Ok(value) if !value.is_empty() => expanded.extend_from_slice(&value.text()),
            _ => {
                expanded.push(b'$');
                expanded.extend_from_slice(variable);
            }
        }
        expanded.extend_from_slice(rest);
    }
    expanded
}

/// A file's name in parts, which joined are the whole.
#[derive(Default)]
pub struct Parts {
    /// With a slash at its end.
    pub folder: Vec<u8>,
    pub stem: Vec<u8>,
    /// With its dot.
    pub extension: Vec<u8>,
}

impl Parts {
    /// Takes from `name` the parts that are still missing.
    fn complete_from(&mut self, name: &[u8]) {
        let file_start = name.iter().rposition(|&byte| paths::is_separator(byte)).map_or(0, |slash| slash + 1);
        let (folder, file) = name.split_at(file_start);
        let (stem, extension) = match file.iter().rposition(|&byte| byte == b'.') {
            Some(dot @ 1..) => file.split_at(dot),
            _ => file.split_at(file.len()),
        };
        if self.folder.is_empty() {
            self.folder = folder.to_vec();
        }
        if self.stem.is_empty() {
            self.stem = stem.to_vec();
        }
        if self.extension.is_empty() {
            self.extension = extension.to_vec();
        }
    }

    pub fn joined(&self) -> Vec<u8> {
        [&self.folder[..], &self.stem, &self.extension].concat()
    }
}

/// Each part is from the first of `names` that has it. The folder is made absolute.
pub fn parse(host: &Host, names: &[&[u8]]) -> Result<Parts> {
    let mut parts = Parts::default();
    for name in names {
        parts.complete_from(&expand_variables(host, name));
    }
    let mut folder = paths::from_bytes(&host.directory()?);
    for component in paths::from_bytes(&parts.folder).components() {
        match component {
            Component::ParentDir => _ = folder.pop(),
            Component::CurDir => {}
            _ => folder.push(component),
        }
    }
    parts.folder = paths::to_bytes(folder.join(""));
    Ok(parts)
}

/// Whether `name` fits a pattern with `*` and `?`.
pub fn fits(pattern: &[u8], name: &[u8]) -> bool {
    let mut place = 0;
    let mut offset = 0;
    // The place after the last star, and the offset up to which that star has taken the name.
    let mut star = None;
    while offset < name.len() {
        match pattern.get(place) {
            Some(b'*') => {
                place += 1;
                star = Some((place, offset));
            }
            Some(&wanted) if wanted == b'?' || wanted == name[offset] => {
                place += 1;
                offset += 1;
            }
            _ => {
                let Some((after, taken)) = star else { return false };
                place = after;
                offset = taken + 1;
                star = Some((place, offset));
            }
        }
    }
    pattern[place..].iter().all(|&byte| byte == b'*')
}

/// Adds what in a folder may be meant by one part of a pattern.
fn add_matches(folder: &Path, part: &[u8], found: &mut Vec<PathBuf>) {
    if !part.contains(&b'*') && !part.contains(&b'?') {
        found.push(folder.join(paths::from_bytes(part)));
        return;
    }
    for entry in files::list(folder).unwrap_or_default() {
        let name = paths::to_bytes(entry.name());
        let is_hidden = name.starts_with(b".") && !part.starts_with(b".");
        if fits(&paths::folded(part), &paths::folded(&name)) && !is_hidden {
            found.push(entry.path());
        }
    }
}

/// Last first.
pub fn matches(host: &Host, pattern: &[u8]) -> Result<Vec<PathBuf>> {
    let pattern = parse(host, &[pattern])?.joined();
    let root = paths::from_bytes(&pattern).ancestors().last().map(PathBuf::from).unwrap_or_default();
    let below = pattern.get(paths::to_bytes(&root).len()..).unwrap_or_default();
    let mut found = vec![root];
    for part in below.split(|&byte| paths::is_separator(byte)).filter(|part| !part.is_empty()) {
        for folder in std::mem::take(&mut found) {
            add_matches(&folder, part, &mut found);
        }
    }
    found.retain(|path| files::exists(path));
    found.sort_by(|left, right| right.as_os_str().cmp(left.as_os_str()));
    Ok(found)
}

/// The next match on a stream. GT.M goes on while the pattern is the same, and ObjectScript while it is empty.
pub fn search(host: &Host, pattern: &[u8], stream: u8, goes_on_when_empty: bool) -> Result<Value> {
    host.require_files()?;
    let mut searches = host.searches.borrow_mut();
    let searches = searches.get_or_insert_default();
    let mut search = searches.remove(&stream).unwrap_or_default();
    let goes_on = if goes_on_when_empty { pattern.is_empty() } else { search.pattern == pattern };
    if !goes_on {
        if pattern.is_empty() {
            return Ok(Value::EMPTY);
        }
        search = Search { pattern: pattern.to_vec(), remaining: matches(host, pattern)? };
    }
    let Some(next) = search.remaining.pop() else { return Ok(Value::EMPTY) };
    searches.insert(stream, search);
    Ok(Value::string(&paths::to_bytes(next)))
}
