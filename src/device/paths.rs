//! File names as `$ZPARSE` and `$ZSEARCH` see them.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

use super::Host;
use crate::fault::Result;
use crate::value::Value;

/// `name` with each `$variable` that the environment has replaced, if the host lets it be read.
pub fn expand_variables(host: &Host, name: &[u8]) -> Vec<u8> {
    let mut parts = name.split(|&byte| byte == b'$');
    let mut expanded = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        let (variable, rest) =
            part.split_at(part.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count());
        let value = host.environment_variable(variable).ok().filter(|value| !value.is_empty());
        expanded.extend_from_slice(&value.unwrap_or_else(|| Value::concatenation(b"$", variable)).text());
        expanded.extend_from_slice(rest);
    }
    expanded
}

/// The folder, name and type of a file: each from the first of `names` that has it.
pub fn parse(host: &Host, names: [&[u8]; 3]) -> Result<[Vec<u8>; 3]> {
    let split = names.map(|name| {
        let name = expand_variables(host, name);
        let (folder, file) = name.split_at(name.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1));
        let (stem, kind) =
            file.split_at(file.iter().rposition(|&byte| byte == b'.').filter(|&dot| dot > 0).unwrap_or(file.len()));
        [folder, stem, kind].map(<[u8]>::to_vec)
    });
    let mut parts = [0, 1, 2]
        .map(|part| split.iter().map(|parts| &parts[part]).find(|part| !part.is_empty()).cloned().unwrap_or_default());
    let mut folder = PathBuf::from(OsStr::from_bytes(&host.directory()?));
    for component in Path::new(OsStr::from_bytes(&parts[0])).components() {
        match component {
            Component::ParentDir => drop(folder.pop()),
            Component::CurDir => {}
            _ => folder.push(component),
        }
    }
    parts[0] = folder.join("").as_os_str().as_bytes().to_vec();
    Ok(parts)
}

/// Whether `name` fits a pattern with `*` and `?`.
pub fn fits(pattern: &[u8], name: &[u8]) -> bool {
    let (mut place, mut offset, mut retry) = (0, 0, None);
    while offset < name.len() {
        match (pattern.get(place), retry) {
            (Some(b'*'), _) => (place, retry) = (place + 1, Some((place + 1, offset))),
            (Some(&wanted), _) if wanted == b'?' || wanted == name[offset] => (place, offset) = (place + 1, offset + 1),
            (_, Some((after, tried))) => (place, offset, retry) = (after, tried + 1, Some((after, tried + 1))),
            _ => return false,
        }
    }
    pattern[place..].iter().all(|&byte| byte == b'*')
}

fn matches(host: &Host, pattern: &[u8]) -> Result<Vec<PathBuf>> {
    let mut found = vec![PathBuf::from("/")];
    for part in parse(host, [pattern, b"", b""])?.concat().split(|&byte| byte == b'/').filter(|part| !part.is_empty()) {
        let inside = |folder: PathBuf| -> Vec<PathBuf> {
            if !part.iter().any(|byte| b"*?".contains(byte)) {
                return vec![folder.join(OsStr::from_bytes(part))];
            }
            let is_wanted = |name: &[u8]| fits(part, name) && (part[0] == b'.' || name[0] != b'.');
            let entries = folder.read_dir().into_iter().flatten().flatten();
            entries.filter(|entry| is_wanted(entry.file_name().as_bytes())).map(|entry| entry.path()).collect()
        };
        found = found.into_iter().flat_map(inside).collect();
    }
    found.retain(|path| path.exists());
    found.sort_by(|left, right| right.as_os_str().cmp(left.as_os_str()));
    Ok(found)
}

/// The next match on a stream. GT.M goes on while the pattern is the same, and ObjectScript while it is empty.
pub fn search(host: &Host, pattern: &[u8], stream: u8, goes_on_when_empty: bool) -> Result<Value> {
    host.require_files()?;
    let mut searches = host.searches.borrow_mut();
    let searches = searches.get_or_insert_default();
    let (mut last, mut remaining) = searches.remove(&stream).unwrap_or_default();
    if if goes_on_when_empty { !pattern.is_empty() } else { last != pattern } {
        (last, remaining) = (pattern.to_vec(), if pattern.is_empty() { Vec::new() } else { matches(host, pattern)? });
    }
    let Some(next) = remaining.pop() else { return Ok(Value::EMPTY) };
    searches.insert(stream, (last, remaining));
    Ok(Value::string(next.as_os_str().as_bytes()))
}
