use super::Exposure;
use crate::system::files::File;

/// These systems show no process as a file.
pub fn exposure(_: &File) -> Option<Exposure> {
    None
}
