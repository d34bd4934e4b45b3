//! Functions that ask the operating system.

use super::Family;

pub const FAMILIES: &[Family] = &[];
