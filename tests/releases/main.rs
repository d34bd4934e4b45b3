//! What was written against a release still builds, and still gets its answers.
//!
//! Each folder here has a release's examples and its tests of the public API, exactly as they were. Never edit one: a
//! failure means that today's crate has broken a promise. `.ci/run` runs them, and says why it skips two.

// They use only some of their helpers here, and need not please today's lints.
#![allow(dead_code, clippy::all)]

#[rustfmt::skip]
#[path = "0.1.0"]
mod release_0_1_0 {
    mod embedding;
    mod limits;
    mod properties;
    mod sandbox;
    pub mod support;

    mod examples {
        mod hl7;
        mod host_functions;
        mod rule;
        mod threads;
        mod untrusted;
    }
}

use release_0_1_0::support;
