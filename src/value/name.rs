//! A variable reference with its subscripts evaluated: what indirection resolves to.

use smallvec::SmallVec;

use super::Value;

#[derive(Clone, Debug)]
pub struct Name {
    pub root: Root,
    pub subscripts: SmallVec<[Value; 4]>,
}

#[derive(Clone, Debug)]
pub enum Root {
    /// A local variable, by the index of its slot.
    Local(u32),
    /// A global, by its name without the caret. `environment` holds the operands of an extended reference.
    Global {
        name: Value,
        environment: Option<Box<[Value]>>,
    },
    /// A process-private global, by its name without the `^||`.
    Private(Value),
    Naked,
}
