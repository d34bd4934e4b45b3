//! Classes, and calls of what is not a label: methods, parameters, and functions in Rust.
//!
//! The machine offers the call of any such callee, once its actuals have been pushed. [`Objects`] takes the host's
//! functions.

mod classes;
mod dispatch;
mod native;

use foldhash::HashMap;

use crate::fault::Result;
use crate::value::Value;

pub type HostFunction = Box<dyn FnMut(&[&Value]) -> Result<Value> + Send>;

#[derive(Default)]
pub struct Objects {
    classes: classes::Classes,
    host_functions: HashMap<Box<[u8]>, HostFunction>,
}

impl Objects {
    pub fn register(&mut self, name: &str, function: HostFunction) {
        self.host_functions.insert(name.as_bytes().into(), function);
    }
}
