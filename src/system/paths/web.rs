use std::ffi::{OsStr, OsString};

pub fn from_bytes(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}

pub fn to_bytes(text: &OsStr) -> Vec<u8> {
    text.as_encoded_bytes().to_vec()
}
