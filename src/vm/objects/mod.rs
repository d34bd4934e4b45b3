//! Classes and their instances, and calls of whatever is not a label.
//!
//! The machine offers a call of any such callee once its actuals have been pushed, the reading and setting of a
//! property, the making and throwing of exceptions, and the freeing of instances that have been dropped. [`Objects`]
//! tells when that is due, and takes the host's functions.
//!
//! The system classes are ObjectScript, in `library/`. A method there with `CodeMode = native` has a row in `natives`.

mod classes;
mod compiler;
mod cycles;
mod devices;
mod dispatch;
mod exceptions;
mod host;
mod instances;
mod methods;
mod native;
mod natives;
mod parameters;
mod persistence;
mod properties;
mod reflection;
mod testing;
mod xml;

use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
pub use host::HostFunction;
use indexmap::IndexMap;

use super::routines::CodeId;
use crate::value::{Dropped, Remains};

#[derive(Default)]
pub struct Objects {
    /// A class that is defined anew gets a new entry, and its old instances keep the old one.
    classes: Vec<classes::Class>,
    /// By full name.
    by_name: HashMap<Box<[u8]>, classes::ClassId>,
    /// The class whose code each is, which is the one that its names and private members are seen from.
    owners: HashMap<CodeId, classes::ClassId>,
    /// What call sites remember, by index.
    methods: Vec<methods::Method>,
    constants: IndexMap<(classes::ClassId, Box<[u8]>), parameters::Constant, RandomState>,
    remains: Arc<Remains>,
    /// Dropped instances that have been taken from there, the next last.
    pending: Vec<Dropped>,
    /// How many instances are alive whose end can be seen: they have `%OnClose`, or are persistent.
    closers: usize,
    /// Whether dropped instances are being freed further down the stack.
    is_settling: bool,
    /// What the code takes that scripts have loaded.
    loaded_size: usize,
    persistence: persistence::Persistence,
    host_functions: HashMap<Box<[u8]>, HostFunction>,
}

impl Objects {
    pub fn register(&mut self, name: &str, function: HostFunction) {
        self.host_functions.insert(name.as_bytes().into(), function);
    }

    /// Whether [`Machine::settle`](super::Machine::settle) may have anything to do.
    #[inline(always)]
    pub fn needs_settling(&self) -> bool {
        self.remains.needs_attention()
    }

    /// The properties of an instance, and where each is kept.
    #[cfg(feature = "cli")]
    pub(in crate::vm) fn property_slots(&self, object: &crate::value::Object) -> impl Iterator<Item = (&[u8], u32)> {
        let own = object.as_instance().and_then(|instance| Some((self.class_of(instance).ok()?, instance.base)));
        own.into_iter().flat_map(|(class, base)| self.class(class).properties.keys().map(|name| &**name).zip(base..))
    }

    fn class(&self, id: classes::ClassId) -> &classes::Class {
        &self.classes[id as usize]
    }

    fn class_mut(&mut self, id: classes::ClassId) -> &mut classes::Class {
        &mut self.classes[id as usize]
    }

    /// Near enough, without a walk.
    pub fn heap_size(&self) -> usize {
        self.classes.iter().map(classes::Class::heap_size).sum::<usize>()
            + self.methods.len() * 256
            + self.loaded_size
            + self.persistence.heap_size()
    }
}
