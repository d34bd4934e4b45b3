//! Globals: naked and extended references, and whole trees.

use super::slots::readable;
use super::{Machine, Variable};
use crate::fault::{Result, code};
use crate::store::Key;
use crate::value::notation::write_subscripts;
use crate::value::{Node, Value, max_subscripts, too_many_subscripts};

impl Machine {
    #[inline]
    pub(super) fn start_naked(&mut self) -> Result<Variable> {
        if !self.key.pop() {
            return Err(
                code::GVNAKED.because("a naked reference needs an earlier reference to a global with subscripts")
            );
        }
        // Each subscript takes at least two bytes, so a short key needs no count.
        if self.key.as_bytes().len() / 2 + self.path.len() > 31
            && self.key.depth() + self.path.len() > max_subscripts(self.dialect())
        {
            return Err(too_many_subscripts(self.dialect()));
        }
        Ok(Variable::Global)
    }

    /// There is one set of globals, so an extended reference can name that one only.
    #[cold]
    pub(super) fn check_environment(&self, name: &Value) -> Result<()> {
        if name.is_empty()
            || name.equals(&self.state.database)
            || self.is_objectscript() && name.text().eq_ignore_ascii_case(b"USER")
        {
            return Ok(());
        }
        Err(code::ZGBLDIRACC
            .because(format!("other global directories and namespaces, such as {name}, are not supported")))
    }

    pub(super) fn global_name(&self, key: &Key) -> Value {
        if key.is_empty() {
            return Value::EMPTY;
        }
        let (mut name, subscripts) =
            (Vec::with_capacity(64), key.subscripts().collect::<smallvec::SmallVec<[Value; 8]>>());
        name.extend(b"^".iter().chain(key.name()));
        write_subscripts(&mut name, &subscripts, self.context.unit(), self.dialect());
        name.into()
    }

    #[cold]
    pub(super) fn undefined_global(&self) -> Result<Value> {
        let name = self.global_name(&self.key);
        let fault = || code::GVUNDEF.because(format!("the global {name} has no value")).with_subject(name.to_string());
        if self.view.undefined_is_empty { Ok(Value::EMPTY) } else { Err(fault()) }
    }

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
            self.context.meter.charge(1);
            self.keep_house_if_due()?;
        }
        Ok(())
    }

    /// The tree at the last global reference.
    pub(super) fn global_tree(&mut self) -> Result<Node> {
        let (root, mut tree, mut size) = (self.key.clone(), Node::default(), 0);
        self.each_global(&root, |machine, key, value| {
            size += value.heap_size() + 2 * size_of::<Node>();
            key.subscripts_under(&root).fold(&mut tree, |node, subscript| node.child_or_insert(&subscript)).value =
                value;
            machine.check_memory(size)
        })?;
        Ok(tree)
    }

    pub(super) fn store_tree(&mut self, key: &mut Key, tree: &Node) -> Result<()> {
        if tree.value.is_defined() {
            self.globals.set(key, &readable(&tree.value), &self.context.meter)?;
        }
        for (subscript, child) in tree.children() {
            self.context.meter.charge(1);
            self.keep_house_if_due()?;
            key.push(&subscript)?;
            if subscript.is_empty() {
                return Err(code::NULSUBSC.because(format!("{} has an empty subscript", self.global_name(key))));
            }
            crate::stack::deeper(|| self.store_tree(key, child))?;
            key.pop();
        }
        Ok(())
    }

    /// MERGE to the last global reference.
    pub(super) fn copy_global(&mut self, source: &Key) -> Result<()> {
        let (target, mut copy, dialect) = (self.key.clone(), Key::default(), self.dialect());
        self.each_global(source, |machine, key, value| {
            copy.graft(&target, source, key)?;
            if copy.depth() > max_subscripts(dialect) {
                Err(too_many_subscripts(dialect))
            } else {
                machine.globals.set(&copy, &value, &machine.context.meter)
            }
        })
    }
}
