//! Sparse arrays.
#![allow(unused_variables)]

use super::Value;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A variable, or one node of it: a value that may be undefined, and children in collation order.
///
/// Every subscript given to a method is in the form of [`Value::to_subscript`]. No child is left without a value
/// or children of its own: whoever empties one removes it. The methods that take a path do that themselves.
#[derive(Clone, Default)]
pub struct Node {
    pub value: Value,
    children: Option<Box<Vec<(Value, Node)>>>,
}

impl Node {
    pub const fn leaf(value: Value) -> Node {
        Node { value, children: None }
    }
    pub fn has_children(&self) -> bool {
        self.children.is_some()
    }
    /// `$DATA`: 0, 1, 10 or 11.
    pub fn data(&self) -> i64 {
        todo!()
    }
    pub fn child(&self, subscript: &Value) -> Option<&Node> {
        todo!()
    }
    pub fn child_mut(&mut self, subscript: &Value) -> Option<&mut Node> {
        todo!()
    }
    /// The child, made if need be. The caller gives it a value or a child.
    pub fn child_or_insert(&mut self, subscript: &Value) -> &mut Node {
        todo!()
    }
    /// The child after or before `subscript`, which need not exist; from the end when it is `None`.
    pub fn neighbour(&self, subscript: Option<&Value>, direction: Direction) -> Option<(Value, &Node)> {
        todo!()
    }
    /// The children in order.
    pub fn children(&self) -> impl Iterator<Item = (Value, &Node)> {
        std::iter::empty()
    }
    pub fn descendant(&self, path: &[Value]) -> Option<&Node> {
        todo!()
    }
    pub fn descendant_or_insert(&mut self, path: &[Value]) -> &mut Node {
        todo!()
    }
    /// KILL: removes the node at `path` with all below it, and returns it.
    pub fn remove(&mut self, path: &[Value]) -> Node {
        todo!()
    }
    /// ZKILL: removes only the value at `path`.
    pub fn remove_value(&mut self, path: &[Value]) {
        todo!()
    }
    /// `$QUERY`: moves `path` to the next or previous node below this one that has a value, and returns the value.
    pub fn query(&self, path: &mut Vec<Value>, direction: Direction) -> Option<&Value> {
        todo!()
    }
    /// MERGE: lays `source` over this node.
    pub fn merge(&mut self, source: Node) {
        todo!()
    }
    /// The bytes of heap that this node's value and descendants take.
    pub fn heap_size(&self) -> usize {
        todo!()
    }
}
