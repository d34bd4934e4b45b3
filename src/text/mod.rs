//! Kernels over bytes that know nothing of the evaluator.

pub mod characters;
pub mod classes;
#[cfg(test)]
pub mod samples;
