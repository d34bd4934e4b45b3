//! ObjectScript's library.

use super::Family;

pub const FAMILIES: &[Family] = &[];
