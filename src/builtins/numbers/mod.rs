//! Functions on numbers, dates and times.

pub mod dates;
pub mod format;
