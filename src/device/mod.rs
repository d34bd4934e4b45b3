//! The world outside the engine: terminal, files, pipes and processes, behind the host's permission.

/// What the host has granted, and the engine's own view of the operating system.
#[derive(Default)]
pub struct Host {}
