//! A variable reference with its subscripts evaluated: what indirection resolves to.
//!
//! A value may be a name, and a name holds values, so the two are one module.

use smallvec::SmallVec;

use super::Value;
use crate::fault::{Fault, code};
use crate::mode::Dialect;

#[derive(Clone, Debug)]
pub struct Name {
    pub root: Root,
    pub subscripts: SmallVec<[Value; 4]>,
}

#[derive(Clone, Debug)]
pub enum Root {
    /// A local variable or a process-private global, by the index of its slot.
    Local(u32),
    /// A global, by its name without the caret. `environment` holds the operands of an extended reference.
    Global {
        name: Value,
        environment: Option<Box<[Value]>>,
    },
    Naked,
    /// A special variable, by the index of its row.
    Special(u8),
}

#[inline]
pub fn max_subscripts(dialect: Dialect) -> usize {
    if dialect == Dialect::Gtm { 31 } else { 255 }
}

#[cold]
pub fn too_many_subscripts(dialect: Dialect) -> Fault {
    code::MAXNRSUBSCRIPTS
        .because(format!("the variable has more than the limit of {} subscripts", max_subscripts(dialect)))
}
