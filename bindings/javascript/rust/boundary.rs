//! The functions that JavaScript calls, and those that it supplies in the import module `binding`.

use std::cell::{Cell, RefCell};

use crate::item::Item;

#[link(wasm_import_module = "binding")]
unsafe extern "C" {
    /// JavaScript reads the item there, and leaves its answer with [`inbox`].
    fn answer(question: *const u8);
    pub safe fn is_interrupted() -> bool;
}

thread_local! {
    static INBOX: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
    static OUTBOX: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn received() -> Item {
    Item::read(&mut &INBOX.take()[..])
}

/// Where JavaScript is to write an item of this length.
#[unsafe(no_mangle)]
extern "C" fn inbox(length: usize) -> *mut u8 {
    let mut bytes = vec![0; length];
    let start = bytes.as_mut_ptr();
    INBOX.set(bytes);
    start
}

/// Does what the item in the inbox asks. The reply stays where it is until the next request.
#[unsafe(no_mangle)]
extern "C" fn request() -> *const u8 {
    let mut bytes = Vec::new();
    crate::serve(received().into_fields()).write(&mut bytes);
    OUTBOX.with_borrow_mut(|outbox| {
        *outbox = bytes;
        outbox.as_ptr()
    })
}

/// Puts a question to JavaScript.
pub fn ask(topic: &str, details: impl IntoIterator<Item = Item>) -> Item {
    let mut bytes = Vec::new();
    Item::from_iter([topic.into()].into_iter().chain(details)).write(&mut bytes);
    // SAFETY: the bytes are a whole item, and are only read.
    unsafe { answer(bytes.as_ptr()) };
    received()
}
