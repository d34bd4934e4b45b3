//! Python's callables as Rust's readers and writers.

use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use crate::callbacks::Callback;

/// The method of a binary file that gives what is at hand, without waiting for more.
pub fn read_method(file: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
    Ok(file.getattr("read1").or_else(|_| file.getattr("read"))?.unbind())
}

impl io::Read for Callback {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.invoke(|read| {
            let bytes: PyBackedBytes = read.call1((buffer.len(),))?.extract()?;
            let Some(target) = buffer.get_mut(..bytes.len()) else {
                return Err(PyValueError::new_err("read() gave more bytes than it was asked for"));
            };
            target.copy_from_slice(&bytes);
            Ok(bytes.len())
        })
    }
}

impl io::Write for Callback {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.invoke(|write| write.call1((PyBytes::new(write.py(), bytes),)).map(|_| bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
