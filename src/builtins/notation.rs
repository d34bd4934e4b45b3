//! Functions on names and values as ZWRITE writes them.

use super::Family;

pub const FAMILIES: &[Family] = &[];
