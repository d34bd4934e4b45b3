//! Variables, by their subscripts.

use ::serde::Serialize;
use ::serde::de::DeserializeOwned;

use super::{Context, IntoValue, Result, Value, serde};
use crate::value;
use crate::vm::Machine;

/// A local or global variable, or a node of one, from [`crate::Engine::variable`]. Subscripts are data, never code.
///
/// ```
/// let mut m = mlite::Engine::new();
/// m.variable("^bed").at("ICU").at(10).set("Doe")?;
/// m.variable("^bed").at("ICU").at(9).set("Roe")?;
/// assert_eq!(m.variable("^bed").at("ICU").children()?, ["9", "10"]);
/// assert_eq!(m.eval(r#"^bed("ICU",10)"#)?, "Doe");
/// # Ok::<(), mlite::Error>(())
/// ```
#[must_use]
pub struct Variable<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) name: &'a [u8],
    pub(super) subscripts: Vec<value::Value>,
}

impl Context<'_> {
    /// As [`crate::Engine::variable`].
    pub fn variable<'a>(&'a mut self, name: &'a str) -> Variable<'a> {
        Variable::new(self.machine, name)
    }
}

impl<'a> Variable<'a> {
    pub(super) fn new(machine: &'a mut Machine, name: &'a str) -> Variable<'a> {
        Variable { machine, name: name.as_bytes(), subscripts: Vec::new() }
    }

    /// The child with this subscript.
    pub fn at(mut self, subscript: impl Into<Value>) -> Variable<'a> {
        self.subscripts.push(subscript.into().0);
        self
    }

    /// The node's own value, if it has one.
    pub fn get(&mut self) -> Result<Option<Value>> {
        Ok(self.machine.host_get(self.name, &self.subscripts)?.map(Value))
    }

    /// Gives the node a value. On a database it does not wait for the disk: see [`Context::sync`].
    pub fn set(&mut self, value: impl IntoValue) -> Result<()> {
        Ok(self.machine.host_set(self.name, &self.subscripts, value.into_value()?.0)?)
    }

    /// M's `$DATA`: 1 if the node has a value, and 10 more if it has children.
    pub fn data(&mut self) -> Result<u8> {
        Ok(self.machine.host_data(self.name, &self.subscripts)? as u8)
    }

    /// Adds to the node's value, or to 0 if it has none, and gives the sum: M's `$INCREMENT`. No other process's write
    /// comes between the read and the write.
    pub fn increment(&mut self, amount: impl IntoValue) -> Result<Value> {
        Ok(Value(self.machine.host_increment(self.name, &self.subscripts, &amount.into_value()?.0)?))
    }

    /// Removes the node and all below it.
    pub fn kill(&mut self) -> Result<()> {
        Ok(self.machine.host_kill(self.name, &self.subscripts)?)
    }

    /// The subscripts of the node's children, in M's order, as they were at one moment.
    pub fn children(&mut self) -> Result<Vec<Value>> {
        Ok(self.machine.host_children(self.name, &self.subscripts)?.into_iter().map(Value).collect())
    }

    /// The subscript of the next child after `previous`, which starts empty: M's `$ORDER`.
    pub fn child_after(&mut self, previous: impl Into<Value>) -> Result<Option<Value>> {
        let path = [&self.subscripts[..], &[previous.into().0]].concat();
        Ok(Some(self.machine.host_order(self.name, &path)?).filter(|next| !next.is_empty()).map(Value))
    }

    /// Replaces the node and all below it with a tree, whole or not at all.
    ///
    /// A struct or a map has a child for each key, and a sequence has children from 1. A `bool` is 1 or 0. `None` and an
    /// empty collection leave no node. The key `""` stands for a node's own value, beside its children.
    ///
    /// ```
    /// let mut m = mlite::Engine::new();
    /// m.variable("order").write(&serde_json::json!({"drug": "aspirin", "doses": [75, 37.5]}))?;
    /// m.exec(r#"set order("doses",3)=order("doses",2)/2"#)?;
    /// assert_eq!(m.variable("order").at("doses").read::<Vec<f64>>()?, [75.0, 37.5, 18.75]);
    /// # Ok::<(), mlite::Error>(())
    /// ```
    pub fn write<T: Serialize + ?Sized>(&mut self, tree: &T) -> Result<()> {
        Ok(self.machine.host_replace(self.name, &self.subscripts, serde::to_node(tree, &self.machine.context)?)?)
    }

    /// The node and all below it as a Rust value, as they were at one moment: the inverse of [`Variable::write`].
    ///
    /// Where the type does not say, as with JSON, children numbered from 1 are a sequence, and a number that a float
    /// cannot hold is a string.
    pub fn read<T: DeserializeOwned>(&mut self) -> Result<T> {
        serde::from_node(&self.machine.host_tree(self.name, &self.subscripts)?)
    }
}
