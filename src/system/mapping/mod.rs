//! Part of a file as memory that several processes read and write at once.
#![allow(unsafe_code)]

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web as platform;
    }
}

use std::io;
use std::ops::{Deref, Range};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU32, AtomicU64};

use platform::Region;

use super::files::File;

/// What an offset must be a multiple of, on every system.
pub const GRANULE: u64 = 1 << 16;

/// Whether a map can reach no further than its file did when it was made.
pub const ENDS_WITH_FILE: bool = cfg!(windows);

/// A type that another process may write at any moment.
///
/// # Safety
///
/// It must be made of atomic integers alone, in a fixed layout, so that all its bit patterns are valid.
pub unsafe trait Shared: Sync {}

// SAFETY: an atomic integer.
unsafe impl Shared for AtomicU32 {}
// SAFETY: an atomic integer.
unsafe impl Shared for AtomicU64 {}
// SAFETY: an array adds nothing to its items.
unsafe impl<T: Shared, const N: usize> Shared for [T; N] {}

/// The items that lie in a file from an offset on. It starts with none.
pub struct Mapping<T> {
    region: Option<Region>,
    offset: u64,
    items: NonNull<[T]>,
}

// SAFETY: the mapping owns its memory, and gives only shared references to atomics.
unsafe impl<T: Shared> Send for Mapping<T> {}
// SAFETY: as above.
unsafe impl<T: Shared> Sync for Mapping<T> {}

impl<T: Shared> Mapping<T> {
    pub fn at(offset: u64) -> Mapping<T> {
        assert!(offset.is_multiple_of(GRANULE));
        Mapping { region: None, offset, items: NonNull::slice_from_raw_parts(NonNull::dangling(), 0) }
    }

    /// How long the file must be to hold so many items.
    pub fn end_of(&self, count: usize) -> u64 {
        self.offset.saturating_add((count as u64).saturating_mul(size_of::<T>() as u64))
    }

    /// Reaches to `count` items, which the file must already hold.
    #[inline]
    pub fn cover(&mut self, file: &File, count: usize) -> io::Result<()> {
        if count <= self.items.len() { Ok(()) } else { self.extend(file, count) }
    }

    #[cold]
    fn extend(&mut self, file: &File, count: usize) -> io::Result<()> {
        if file.length()? < self.end_of(count) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let bytes = count * size_of::<T>();
        let region = match &mut self.region {
            Some(region) => {
                // SAFETY: the file is long enough, and nothing borrows the old address.
                unsafe { region.enlarge(bytes)? };
                region
            }
            none => none.insert(Region::map(&file.0, self.offset, bytes)?),
        };
        let start = NonNull::new(region.start().cast()).ok_or(io::ErrorKind::OutOfMemory)?;
        self.items = NonNull::slice_from_raw_parts(start, count);
        Ok(())
    }
}

impl<T: Shared> Deref for Mapping<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the items are mapped, from the start of a page, for as long as `self` is borrowed.
        unsafe { self.items.as_ref() }
    }
}

/// The start of a file, for reading those parts of it that nobody is changing.
#[derive(Default)]
pub struct Readable(Option<memmap2::Mmap>);

impl Readable {
    /// Reaches to `length` bytes, which the file must already hold.
    pub fn cover(&mut self, file: &File, length: usize) -> io::Result<()> {
        if length > self.len() {
            // The old one goes first, so that the two need not fit at once.
            self.0 = None;
            // SAFETY: the bytes are read only where the file's users have agreed to leave them alone.
            self.0 = Some(unsafe { memmap2::MmapOptions::new().len(length).map(&file.0)? });
        }
        Ok(())
    }
}

impl Deref for Readable {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        self.0.as_deref().unwrap_or_default()
    }
}

/// Fails if so many more bytes of a file could not be mapped.
pub fn require_address_space(file: &File, bytes: usize) -> io::Result<()> {
    platform::require_address_space(&file.0, bytes)
}

/// Makes a file long enough for a map of this size, where [`ENDS_WITH_FILE`].
pub fn make_room(file: &File, size: usize) -> io::Result<()> {
    cfg_select! {
        windows => platform::lengthen(&file.0, size as u64),
        _ => {
            let _ = (file, size);
            Ok(())
        }
    }
}

/// Waits until a file's contents would outlast a power cut, with all that any process has written through a mapping.
///
/// No mapping has changed other bytes than these since they were last synced.
pub fn sync(file: &File, changed: Range<u64>) -> io::Result<()> {
    cfg_select! {
        windows => platform::write_back(&file.0, changed)?,
        _ => {
            let _ = changed;
            platform::write_back(&file.0)?;
        }
    }
    file.sync()
}
