//! Functions on numbers, dates and times.

use super::Family;

pub const FAMILIES: &[Family] = &[];
