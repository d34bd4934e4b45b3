use std::os::fd::AsRawFd;

use rustix::fs::{PROC_SUPER_MAGIC, fstatfs};

use super::Exposure;
use crate::system::files::File;

pub fn exposure(File(file): &File) -> Option<Exposure> {
    if fstatfs(file).is_ok_and(|system| system.f_type != PROC_SUPER_MAGIC) {
        return None;
    }
    // One of /proc whose name cannot be learnt counts as the worst.
    let Ok(path) = std::fs::read_link(format!("/proc/thread-self/fd/{}", file.as_raw_fd())) else {
        return Some(Exposure::Memory);
    };
    // The name of one whose process or thread has ended is followed by " (deleted)".
    match path.file_name()?.to_str()?.split(' ').next()? {
        "environ" => Some(Exposure::Environment),
        "mem" | "kcore" => Some(Exposure::Memory),
        _ => None,
    }
}
