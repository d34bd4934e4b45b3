//! A store that is written in Python.

use std::io;
use std::ops::Bound;

use pyo3::prelude::*;

use crate::callbacks::Callback;

fn ask(store: &Callback, method: &str, key: &[u8]) -> io::Result<Option<Vec<u8>>> {
    store.invoke(|store| store.call_method1(method, (key,))?.extract())
}

/// The engine asks for no other kinds of range than these two.
impl mlite::Store for Callback {
    fn get(&mut self, key: &[u8]) -> io::Result<Option<Vec<u8>>> {
        ask(self, "get", key)
    }

    fn first(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>> {
        let (Bound::Included(start), Bound::Unbounded) = range else { return Err(io::ErrorKind::Unsupported.into()) };
        ask(self, "first_from", start)
    }

    fn last(&mut self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> io::Result<Option<Vec<u8>>> {
        let (Bound::Unbounded, Bound::Excluded(end)) = range else { return Err(io::ErrorKind::Unsupported.into()) };
        ask(self, "last_before", end)
    }

    fn write(&mut self, changes: Vec<(Vec<u8>, Option<Vec<u8>>)>) -> io::Result<()> {
        self.invoke(|store| store.call_method1("write", (changes,)).map(drop))
    }
}
