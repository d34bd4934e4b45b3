//! mlite as a Python package.

mod access;
mod callbacks;
mod context;
mod convert;
mod engine;
mod errors;
mod functions;
mod handles;
mod object;
mod store;
mod streams;
mod tree;

#[pyo3::pymodule]
mod _mlite {
    #[pymodule_export]
    use crate::context::{Context, Program};
    #[pymodule_export]
    use crate::convert::{Object, Reference};
    #[pymodule_export]
    use crate::engine::{Engine, Interrupt};
}
