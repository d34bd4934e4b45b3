//! What VIEW can change about variables.

#[derive(Clone, Copy, Default)]
pub struct Rules {
    /// NOUNDEF.
    pub undefined_is_empty: bool,
    pub empty_subscripts: EmptySubscripts,
}

/// Whether a local may have the empty string as a subscript.
#[derive(Clone, Copy, Default, Eq, PartialEq)]
pub enum EmptySubscripts {
    #[default]
    Allowed,
    NotCreated,
    Refused,
}
