//! Finding, compiling and caching code.
//!
//! [`Routines`] offers compiled code by its id, and the [`Library`] that source comes from. The machine offers the id
//! of a routine, a class or a fragment, compiled when first needed; the line that an entry reference means; and
//! `$TEXT`, ZPRINT and ZLINK. The library also tells what its folders declare, and which classes are tests.

mod built_in;
mod classes;
mod codes;
mod entries;
pub mod index;
mod library;
mod loading;
mod preprocess;
mod shelf;
mod templates;
mod test_classes;
mod text;
mod zcompile;

use std::sync::Arc;

use sha2::{Digest, Sha256};

pub use built_in::is_class as is_built_in_class;
pub use codes::CodeId;
pub use entries::Destination;
pub use library::{ClassFile, Found, Library, Resolver, parse_search_path, read_documents};
pub use shelf::Shelf;
pub use test_classes::{TestClass, is_vendors};
#[cfg(feature = "cli")]
pub use {built_in::names as built_in_names, library::documents_in};

use crate::compile::{Code, Options};

pub struct Routines {
    codes: codes::Codes,
    #[expect(clippy::vec_box, reason = "a shelf is large, and moves at each run")]
    shelves: Vec<Box<Shelf>>,
    library: Library,
    options: Options,
    /// The files that routines were compiled from.
    loaded: Vec<loading::Loaded>,
    /// The routine whose labels the host's commands see.
    current: Option<Box<[u8]>>,
    /// `$ZCSTATUS`.
    compile_status: i64,
}

impl Routines {
    pub fn new(options: Options) -> Routines {
        Routines {
            codes: codes::Codes::default(),
            shelves: Vec::new(),
            library: Library::default(),
            options,
            loaded: Vec::new(),
            current: None,
            compile_status: 1,
        }
    }

    #[inline(always)]
    pub fn code(&self, id: CodeId) -> &Arc<Code> {
        self.codes.get(id)
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    pub fn library_mut(&mut self) -> &mut Library {
        &mut self.library
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// It holds for what is compiled from now on, and for all fragments.
    pub fn set_short_circuit(&mut self, is_on: bool) {
        self.options.short_circuit = is_on;
        self.codes.forget_fragments();
    }

    /// The routine whose labels the host's commands see.
    #[inline]
    pub fn current(&self) -> Option<CodeId> {
        self.codes.routine(self.current.as_deref()?)
    }

    pub fn set_current(&mut self, name: &str) {
        self.current = Some(name.as_bytes().into());
    }

    pub fn compile_status(&self) -> i64 {
        self.compile_status
    }

    /// Changes whenever a name may have come to mean other code, or code that it did not have.
    #[inline]
    pub fn revision(&self) -> u64 {
        self.codes.revision()
    }

    /// Changes whenever a call that has found its callee may no longer have the right one.
    #[inline(always)]
    pub fn epoch(&self) -> u64 {
        self.codes.epoch()
    }

    /// Makes every call look for its callee anew.
    pub fn forget_sites(&mut self) {
        self.codes.forget_sites();
    }

    /// Whether a routine's name still leads to this code.
    pub fn is_linked(&self, code: &Arc<Code>) -> bool {
        self.codes.is_linked(code)
    }

    /// The routines that have been compiled, in no order.
    pub fn linked_names(&self) -> impl Iterator<Item = &[u8]> {
        self.codes.routine_names()
    }

    /// Thirty-two hexadecimal digits that differ when the text of a compiled routine does.
    pub fn checksum(&self, name: &[u8]) -> Option<String> {
        let digest = Sha256::digest(&self.code(self.codes.routine(name)?).source.text);
        Some(digest[..16].iter().map(|byte| format!("{byte:02x}")).collect())
    }

    pub fn heap_size(&self) -> usize {
        self.codes.heap_size() + self.library.indexes().iter().map(|index| index.heap_size()).sum::<usize>()
    }
}
