//! Sparse arrays.

mod children;
mod dense;
mod sorted;
#[cfg(test)]
mod tests;

use children::Children;

use super::{Value, note_allocation};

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
    children: Option<Box<Children>>,
}

impl Node {
    pub const fn leaf(value: Value) -> Node {
        Node { value, children: None }
    }

    /// Moves word by word. One wide load of words that were just stored would stall.
    #[inline(always)]
    pub fn take(&mut self) -> Node {
        Node { value: self.value.take(), children: self.children.take() }
    }

    #[inline(always)]
    pub fn has_children(&self) -> bool {
        self.children.is_some()
    }

    #[inline(always)]
    pub fn is_vacant(&self) -> bool {
        !self.value.is_defined() && !self.has_children()
    }

    /// `$DATA`: 0, 1, 10 or 11.
    #[inline(always)]
    pub fn data(&self) -> i64 {
        i64::from(self.value.is_defined()) + 10 * i64::from(self.has_children())
    }

    #[inline(always)]
    pub fn child(&self, subscript: &Value) -> Option<&Node> {
        self.children.as_ref()?.get(subscript)
    }

    #[inline(always)]
    pub fn child_mut(&mut self, subscript: &Value) -> Option<&mut Node> {
        self.children.as_mut()?.get_mut(subscript)
    }

    /// The child, made if need be. The caller gives it a value or a child.
    #[inline(always)]
    pub fn child_or_insert(&mut self, subscript: &Value) -> &mut Node {
        let children = self.children.get_or_insert_with(|| {
            note_allocation(size_of::<Children>());
            Box::default()
        });
        children.get_or_insert(subscript)
    }

    /// The child after or before `subscript`, which need not exist; from the end when it is `None`.
    #[inline]
    pub fn neighbour(&self, subscript: Option<&Value>, direction: Direction) -> Option<(Value, &Node)> {
        self.children.as_ref()?.neighbour(subscript, direction)
    }

    /// The children in order.
    pub fn children(&self) -> impl Iterator<Item = (Value, &Node)> {
        let next = |(subscript, _): &(Value, _)| self.neighbour(Some(subscript), Direction::Forward);
        std::iter::successors(self.neighbour(None, Direction::Forward), next)
    }

    #[inline]
    pub fn descendant(&self, path: &[Value]) -> Option<&Node> {
        path.iter().try_fold(self, Node::child)
    }

    #[inline]
    pub fn descendant_mut(&mut self, path: &[Value]) -> Option<&mut Node> {
        path.iter().try_fold(self, Node::child_mut)
    }

    #[inline]
    pub fn descendant_or_insert(&mut self, path: &[Value]) -> &mut Node {
        path.iter().fold(self, Node::child_or_insert)
    }

    /// KILL: removes the node at `path` with all below it, and returns it.
    pub fn remove(&mut self, path: &[Value]) -> Node {
        self.prune(path, std::mem::take)
    }

    /// ZKILL: removes only the value at `path`.
    pub fn remove_value(&mut self, path: &[Value]) {
        self.prune(path, |node| Node::leaf(node.value.take()));
    }

    fn prune(&mut self, path: &[Value], take: fn(&mut Node) -> Node) -> Node {
        let Some((first, rest)) = path.split_first() else { return take(self) };
        let Some(child) = self.child_mut(first) else { return Node::default() };
        let taken = child.prune(rest, take);
        if child.is_vacant() && self.children.as_mut().is_some_and(|children| !children.remove(first)) {
            self.children = None;
        }
        taken
    }

    /// `$QUERY`: moves `path` to the next or previous node below this one that has a value, and returns the value.
    pub fn query(&self, path: &mut Vec<Value>, direction: Direction) -> Option<&Value> {
        self.query_from(0, path, direction)
    }

    fn query_from(&self, depth: usize, path: &mut Vec<Value>, direction: Direction) -> Option<&Value> {
        let forward = direction == Direction::Forward;
        if let Some(subscript) = path.get(depth) {
            if let Some(child) = self.child(subscript) {
                let is_ancestor = depth + 1 < path.len();
                if let found @ Some(_) = child.query_from(depth + 1, path, direction) {
                    return found;
                }
                if !forward && is_ancestor && child.value.is_defined() {
                    path.truncate(depth + 1);
                    return Some(&child.value);
                }
            }
        } else if !forward {
            return None;
        }
        let (mut subscript, mut node) = self.neighbour(path.get(depth), direction)?;
        path.truncate(depth);
        loop {
            path.push(subscript);
            if forward && node.value.is_defined() || !node.has_children() {
                return Some(&node.value);
            }
            (subscript, node) = node.neighbour(None, direction)?;
        }
    }

    /// MERGE: lays `source` over this node.
    pub fn merge(&mut self, source: Node) {
        if source.value.is_defined() {
            self.value = source.value;
        }
        match source.children {
            children if !self.has_children() => self.children = children,
            Some(children) => {
                for (subscript, child) in children.into_entries() {
                    self.child_or_insert(&subscript).merge(child);
                }
            }
            None => {}
        }
    }

    /// The most subscripts that a descendant has below this node, and the number of nodes.
    pub fn extent(&self) -> (usize, usize) {
        let extents = self.children().map(|(_, child)| child.extent());
        extents.fold((0, 1), |(depth, count), (below, more)| (depth.max(below + 1), count + more))
    }

    /// The bytes of heap that this node's descendants take, and what `measure` gives for each value.
    pub fn heap_size(&self, measure: &mut dyn FnMut(&Value) -> usize) -> usize {
        let own = self.children.as_ref().map_or(0, |children| children.heap_size()) + measure(&self.value);
        self.children().fold(own, |sum, (subscript, child)| sum + subscript.heap_size() + child.heap_size(measure))
    }
}
