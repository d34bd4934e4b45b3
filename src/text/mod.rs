//! Kernels over bytes that know nothing of the evaluator.
