//! mlite as a C library.
//!
//! # Safety
//! Every function has the same contract. A pointer to one of this library's types is null or one that it gave and that
//! has not been freed. Any other pointer is valid for its length, or if it has none is null or a NUL-terminated string.
//! One thread at a time uses an engine. A callback returns: it neither jumps nor unwinds out.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod builder;
mod code;
mod cursors;
mod engine;
mod errors;
mod functions;
mod objects;
mod raw;
mod reply;
mod status;
mod store;
mod streams;
mod transactions;
mod variables;
