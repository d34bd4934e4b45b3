//! What an engine has asked of its globals, and what its store holds.

/// How many of each kind of operation there have been.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub sets: u64,
    pub kills: u64,
    pub gets: u64,
    pub data: u64,
    pub orders: u64,
    pub reverse_orders: u64,
    pub queries: u64,
}

/// The room that a store takes, in bytes.
#[derive(Clone, Copy, Default)]
pub struct Space {
    pub total: u64,
    pub free: u64,
}
