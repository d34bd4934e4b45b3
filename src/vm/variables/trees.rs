//! Whole trees: MERGE, and copies to and from globals.

use super::operands::readable;
use super::{Variable, not_a_variable};
use crate::compile::{Place, Root, Slot};
use crate::fault::{Result, code};
use crate::store::Key;
use crate::value::{Node, Value, max_subscripts, too_many_subscripts};
use crate::vm::Machine;

impl Machine {
    /// Visits each node at or below `root` that has a value.
    pub(super) fn each_global(
        &mut self,
        root: &Key,
        mut visit: impl FnMut(&mut Machine, &Key, Value) -> Result<()>,
    ) -> Result<()> {
        let mut cursor = Key::default();
        while let Some(value) = self.globals.walk(root, &mut cursor, &self.context.meter)? {
            self.context.note_scan(&value);
            visit(self, &cursor, value)?;
            self.take_step()?;
        }
        Ok(())
    }

    /// A copy of the node at `path` of a local, unless that would pass the limit on memory.
    pub(in crate::vm) fn copy_of(&mut self, slot: Slot, path: &[Value]) -> Result<Node> {
        if self.limits.memory.is_some()
            && let Some(original) = self.locals.node(slot).descendant(path)
        {
            let size = original.heap_size(&mut |_| 0);
            self.reserve_memory(size)?;
        }
        Ok(self.locals.node(slot).descendant(path).cloned().unwrap_or_default())
    }

    /// Pushes the first elements of a located array as actuals.
    pub(in crate::vm) fn push_located_elements(&mut self, slot: Slot, count: usize) {
        for index in 1..=count {
            self.locals.push_element(slot, &self.references.path, index);
        }
    }

    /// A copy of a located variable and all below it.
    pub(super) fn tree(&mut self, variable: Variable) -> Result<Node> {
        match variable {
            Variable::Local(slot) => self.copy_of(slot, &self.references.path.clone()),
            Variable::Global => self.global_tree(&self.references.key.clone()),
            Variable::Special(_) => not_a_variable(),
        }
    }

    fn global_tree(&mut self, root: &Key) -> Result<Node> {
        let mut tree = Node::default();
        let mut size = 0;
        self.each_global(root, |machine, key, value| {
            size += value.heap_size() + 2 * size_of::<Node>();
            let mut node = &mut tree;
            for subscript in key.subscripts_under(root) {
                node = node.child_or_insert(&subscript);
            }
            node.value = value;
            machine.check_memory(size)
        })?;
        Ok(tree)
    }

    /// Lays a tree over a located variable.
    pub(super) fn graft(&mut self, variable: Variable, tree: Node) -> Result<()> {
        let (depth, count) = tree.extent();
        self.context.meter.spend(count)?;
        if tree.is_vacant() {
            return Ok(());
        }
        let own_depth = match variable {
            Variable::Global => self.references.key.depth(),
            _ => self.references.path.len(),
        };
        if own_depth + depth > max_subscripts(self.dialect()) {
            return Err(too_many_subscripts(self.dialect()));
        }
        match variable {
            Variable::Local(slot) => {
                self.locals.node_mut(slot).descendant_or_insert(&self.references.path).merge(tree);
                Ok(())
            }
            Variable::Global => self.store_tree(&mut self.references.key.clone(), &tree),
            Variable::Special(_) => not_a_variable(),
        }
    }

    /// Lays a tree over the global that a [`crate::value::Name`] means, and leaves the naked indicator alone.
    pub(in crate::vm) fn merge_into_name(&mut self, name: Value, tree: Node) -> Result<()> {
        let naked = self.references.key.clone();
        let holder = self.locals.variable(b"$name");
        self.locals.store(holder, name);
        let variable = self.locate(&Place { root: Root::Indirect(holder), subscripts: Box::default() })?;
        let merged = self.graft(variable, tree);
        self.references.key = naked;
        merged
    }

    /// Replaces some children of a place, each with all below it.
    pub(in crate::vm) fn replace_children(&mut self, place: &Place, children: Vec<(Value, Node)>) -> Result<()> {
        let variable = self.locate(place)?;
        let (path, key) = (self.references.path.clone(), self.references.key.clone());
        for (subscript, tree) in children {
            self.references.key = key.clone();
            if let Variable::Global = variable {
                self.references.key.push(&subscript)?;
            }
            self.references.path = path.clone();
            self.references.path.push(subscript);
            self.kill(variable)?;
            self.graft(variable, tree)?;
        }
        Ok(())
    }

    fn store_tree(&mut self, key: &mut Key, tree: &Node) -> Result<()> {
        if tree.value.is_defined() {
            self.globals.set(key, &readable(&tree.value), &self.context.meter)?;
        }
        for (subscript, child) in tree.children() {
            self.take_step()?;
            key.push(&subscript)?;
            if subscript.is_empty() {
                return Err(code::NULSUBSC.because(format!("{} has an empty subscript", self.global_name(key))));
            }
            crate::stack::deeper(|| self.store_tree(key, child))?;
            key.pop();
        }
        Ok(())
    }

    pub(in crate::vm) fn merge(&mut self, to: &Place, from: &Place) -> Result<()> {
        match self.locate(from)? {
            Variable::Local(source) => self.merge_local(to, source),
            Variable::Global => self.merge_global(to),
            Variable::Special(_) => not_a_variable(),
        }
    }

    fn merge_local(&mut self, to: &Place, source: Slot) -> Result<()> {
        let source_path = self.references.path.clone();
        let mut tree = self.copy_of(source, &source_path)?;
        self.empty_containers(&mut tree);
        let target = match self.locate(to) {
            Err(fault) if fault.is(&code::NULSUBSC) && tree.is_vacant() && !self.is_objectscript() => return Ok(()),
            located => located?,
        };
        let target_path = &self.references.path;
        if let Variable::Local(slot) = target
            && self.locals.home(slot) == self.locals.home(source)
            && source_path.iter().zip(target_path).all(|(left, right)| left.equals(right))
        {
            let changes_nothing = source_path.len() == target_path.len() || tree.is_vacant();
            return if changes_nothing { Ok(()) } else { Err(overlap()) };
        }
        self.graft(target, tree)
    }

    fn merge_global(&mut self, to: &Place) -> Result<()> {
        let source = self.references.key.clone();
        let variable = self.locate(to)?;
        let Variable::Global = variable else {
            let tree = self.global_tree(&source)?;
            return self.graft(variable, tree);
        };
        let target = self.references.key.clone();
        if source.contains(&target) || target.contains(&source) {
            let changes_nothing = source == target || self.globals.data(&source, &self.context.meter)? == 0;
            return if changes_nothing { Ok(()) } else { Err(overlap()) };
        }
        let mut copy = Key::default();
        self.each_global(&source, |machine, key, value| {
            copy.graft(&target, &source, key)?;
            let most = max_subscripts(machine.dialect());
            if copy.depth_at_most() > most {
                return Err(too_many_subscripts(machine.dialect()));
            }
            machine.globals.set(&copy, &value, &machine.context.meter)
        })
    }
}

fn overlap() -> crate::fault::Fault {
    code::MERGEDESC.because("MERGE cannot copy between a node and its own descendant")
}
