//! A file, whether it is open in the editor or not, and its survey.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_types::{Location, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use super::text::Text;
use crate::mode::{Charset, Dialect};
use crate::syntax::file::{self, Document, Kind};
use crate::syntax::survey::Survey;
use crate::system::{files, paths};
use crate::text::lines;

/// No more than this is checked or surveyed.
pub const LARGEST: usize = 16 << 20;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');

/// With its links resolved, even if the file itself does not exist.
pub fn settled(path: &Path) -> PathBuf {
    let in_folder = || Some(paths::canonical(path.parent()?).ok()?.join(path.file_name()?));
    paths::canonical(path).ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

/// What is no file, such as an untitled buffer, has its whole URI for a path.
pub fn path_of(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.as_str().strip_prefix("file://") else { return uri.as_str().into() };
    let path: Vec<u8> = percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).collect();
    match &path[..] {
        [b'/', drive, b':', ..] if drive.is_ascii_alphabetic() => settled(&paths::from_bytes(&path[1..])),
        [b'/', ..] => settled(&paths::from_bytes(&path)),
        _ => settled(&paths::from_bytes(&[b"//", &path[..]].concat())),
    }
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let with_slashes = |byte| if paths::is_separator(byte) { b'/' } else { byte };
    let bytes: Vec<u8> = paths::to_bytes(path).into_iter().map(with_slashes).collect();
    let opening = match bytes[..] {
        [b'/', b'/', ..] => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    format!("file:{opening}{}", percent_encode(&bytes, ESCAPED)).parse().ok()
}

pub struct File {
    /// Absent for the built-in library and for what is in an archive.
    pub path: Option<PathBuf>,
    /// As the editor spells it, if it has the file open.
    pub uri: Option<Uri>,
    pub version: Option<i32>,
    /// The one that the file's name gives.
    name: String,
    pub kind: Kind,
    pub text: Text,
    survey: OnceCell<Survey>,
}

impl File {
    pub fn new(path: PathBuf, kind: Kind, text: Text) -> File {
        let name = file::routine_name(&path);
        File { path: Some(path), uri: None, version: None, name, kind, text, survey: OnceCell::new() }
    }

    pub fn read(path: &Path) -> Option<File> {
        let kind = Kind::of_path(path).filter(|&kind| kind != Kind::Archive && files::is_file(path))?;
        let text = lines::decode(files::read(path, LARGEST as u64).ok()?, Charset::Utf8);
        Some(File::new(path.into(), kind, Text::new(&String::from_utf8_lossy(&text))))
    }

    pub fn of_document(Document { name, kind, text, .. }: Document, path: Option<PathBuf>) -> File {
        let text = Text::new(&String::from_utf8_lossy(&text));
        File { path, uri: None, version: None, name, kind, text, survey: OnceCell::new() }
    }

    pub fn with_text(&self, text: Text) -> File {
        let (path, uri, name) = (self.path.clone(), self.uri.clone(), self.name.clone());
        File { path, uri, version: self.version, name, kind: self.kind, text, survey: OnceCell::new() }
    }

    pub fn dialect(&self) -> Dialect {
        if self.kind == Kind::M { Dialect::Gtm } else { Dialect::ObjectScript }
    }

    pub fn is_too_large(&self) -> bool {
        self.text.as_str().len() > LARGEST
    }

    /// It is known without a survey.
    pub fn declared_name(&self) -> String {
        file::declared_name(self.kind, self.text.as_str().as_bytes(), true).unwrap_or_else(|| self.name.clone())
    }

    pub fn document(&self) -> Document {
        Document::new(self.name.clone(), self.kind, self.text.as_str().into())
    }

    pub fn new_survey(&self, wants_roles: bool) -> Survey {
        let text = if self.is_too_large() { "" } else { self.text.as_str() };
        Survey::of(&self.name, self.kind, text.as_bytes(), wants_roles)
    }

    pub fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| self.new_survey(false))
    }

    pub fn location(&self, place: &Range<usize>) -> Option<Location> {
        let uri = self.uri.clone().or_else(|| uri_of(self.path.as_ref()?))?;
        Some(Location::new(uri, self.text.range(place)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_comes_back_from_its_uri() {
        let folder = tempfile::tempdir().unwrap();
        let path = settled(&folder.path().join("Å b#%20.m"));
        let uri = uri_of(&path).unwrap();
        assert!(uri.as_str().starts_with("file:///") && uri.as_str().ends_with("/%C3%85%20b%23%2520.m"), "{uri:?}");
        assert_eq!(path_of(&uri), path);
    }
}
