//! The ordered map behind globals, which a host can supply.

/// An ordered map from bytes to bytes.
pub trait Store: Send {}
