//! Functions on strings.

use super::Family;

pub const FAMILIES: &[Family] = &[];
