//! Arrays that have several names: by reference, and as GT.M's aliases and containers.
//!
//! Such an array moves to a slot of its own, a cell, and each name holds a link to it. When one name is left, the
//! array moves back. A container holds a shared handle and no link, since arrays are copied and dropped wholesale.

use foldhash::HashMap;

use super::{Machine, Variable};
use crate::compile::{Place, Slot};
use crate::fault::{Result, code};
use crate::value::{Direction, Name, Node, Root, Value};

#[derive(Clone, Copy, Default)]
struct Cell {
    links: u32,
    /// The variable that the array came from.
    home: Slot,
}

#[derive(Default)]
pub struct Cells {
    by_slot: Vec<Cell>,
    handles: HashMap<Slot, Value>,
    /// The number of handles at which those that no container holds are next looked for.
    next_sweep: usize,
}

/// The cell of a container.
pub(super) fn contained(value: &Value) -> Option<Slot> {
    match value.as_name()?.root {
        Root::Local(cell) => Some(cell),
        _ => None,
    }
}

fn each_container(array: &mut Node, change: impl Fn(&mut Node, &[Value])) {
    let mut path = Vec::new();
    let mut value = Some(&array.value);
    while let Some(found) = value {
        if contained(found).is_some() {
            change(array, &path);
        }
        value = array.query(&mut path, Direction::Forward);
    }
}

impl Machine {
    /// MERGE copies a container as what it reads as.
    pub(super) fn empty_containers(&self, copy: &mut Node) {
        if !self.cells.handles.is_empty() {
            each_container(copy, |copy, path| copy.descendant_or_insert(path).value = Value::EMPTY);
        }
    }

    /// One more link to a variable's array.
    #[inline]
    pub(super) fn link_to(&mut self, slot: Slot) -> Value {
        let cell = self.raw(slot).as_link().unwrap_or_else(|| {
            let cell = self.symbols.allocate(Value::UNDEFINED) as usize;
            self.make_room();
            if self.cells.by_slot.len() <= cell {
                self.cells.by_slot.resize(self.slots.len(), Cell::default());
            }
            self.cells.by_slot[cell] = Cell { links: 1, home: slot };
            let node = self.slots[slot as usize].take();
            self.slots[slot as usize].value = Value::link(cell);
            self.bind(cell as Slot, node);
            cell
        });
        self.cells.by_slot[cell].links += 1;
        Value::link(cell)
    }

    /// Drops a binding.
    #[inline(never)]
    pub(super) fn discard(&mut self, node: Node) {
        let Some(cell) = node.value.as_link() else { return };
        std::mem::forget(node);
        self.cells.by_slot[cell].links -= 1;
        if self.cells.handles.is_empty() || !self.cells.handles.contains_key(&(cell as Slot)) {
            self.settle(cell);
        }
    }

    #[inline(always)]
    fn settle(&mut self, cell: usize) {
        match self.cells.by_slot[cell] {
            Cell { links: 0, .. } => self.slots[cell] = Node::default(),
            Cell { links: 1, home } if self.raw(home).as_link() == Some(cell) => {
                let node = self.slots[cell].take();
                // What is replaced is a link, which owns nothing.
                std::mem::forget(std::mem::replace(&mut self.slots[home as usize], node));
            }
            _ => return,
        }
        self.symbols.release(cell as Slot);
    }

    /// Frees the arrays that no name and no container leads to, and counts them.
    pub(super) fn sweep_containers(&mut self) -> usize {
        let unheld: Vec<Slot> =
            self.cells.handles.extract_if(|_, handle| handle.owners() == 1).map(|pair| pair.0).collect();
        let freed = unheld.iter().filter(|&&cell| self.cells.by_slot[cell as usize].links == 0).count();
        unheld.into_iter().for_each(|cell| self.settle(cell as usize));
        self.cells.next_sweep = self.cells.handles.len() * 2 + 64;
        freed
    }

    /// The handle of the array that an alias or a container leads to.
    pub(super) fn container(&mut self, place: &Place) -> Result<Value> {
        let expected = || code::ALIASEXPECTED.because("expected a local name or an alias container");
        let Variable::Local(slot) = self.locate(place)? else { return Err(expected()) };
        if !self.path.is_empty() {
            return self
                .node(slot)
                .descendant(&self.path)
                .map(|node| node.value.clone())
                .filter(|value| contained(value).is_some())
                .ok_or_else(expected);
        }
        if self.cells.handles.len() >= self.cells.next_sweep {
            self.sweep_containers();
        }
        let link = self.link_to(slot);
        let cell = self.home(slot) as Slot;
        let handle = self
            .cells
            .handles
            .entry(cell)
            .or_insert_with(|| Value::name(Name { root: Root::Local(cell), subscripts: Default::default() }))
            .clone();
        self.discard(Node::leaf(link));
        Ok(handle)
    }

    /// `SET *place=`.
    pub(super) fn alias(&mut self, place: &Place, handle: Value) -> Result<()> {
        let cell = contained(&handle)
            .ok_or_else(|| code::ALIASEXPECTED.because("the function gave a value, and not an alias from QUIT *"))?;
        match self.locate(place)? {
            Variable::Local(slot) if self.path.is_empty() => {
                self.cells.by_slot[cell as usize].links += 1;
                self.bind(slot, Node::leaf(Value::link(cell as usize)));
                Ok(())
            }
            local @ Variable::Local(_) => self.assign(local, handle),
            _ => Err(code::ALIASEXPECTED.because("only a local variable can be an alias")),
        }
    }

    /// `KILL *`.
    pub(super) fn kill_alias(&mut self, place: Option<&Place>) -> Result<()> {
        match place.map(|place| self.locate(place)).transpose()? {
            Some(Variable::Local(slot)) if self.path.is_empty() => self.bind(slot, Node::default()),
            Some(local @ Variable::Local(slot)) => {
                if self.node(slot).descendant(&self.path).is_some_and(|node| contained(&node.value).is_some()) {
                    self.kill_value(local)?;
                }
            }
            Some(_) => return Err(code::ALIASEXPECTED.because("only a local variable can be an alias")),
            None => {
                let all = self.locals_except(&[]);
                let aliases: Vec<Slot> = all.iter().copied().filter(|&slot| self.is_alias(slot)).collect();
                aliases.into_iter().for_each(|slot| self.bind(slot, Node::default()));
                for slot in all {
                    each_container(self.node_mut(slot), Node::remove_value);
                }
            }
        }
        Ok(())
    }

    /// How many names, and how many containers, lead to a variable's array.
    pub(super) fn references(&self, slot: Slot) -> (usize, usize) {
        let Some(cell) = self.raw(slot).as_link() else { return (1, 0) };
        (
            self.cells.by_slot[cell].links as usize,
            self.cells.handles.get(&(cell as Slot)).map_or(0, |handle| handle.owners() - 1),
        )
    }

    pub(super) fn is_alias(&self, slot: Slot) -> bool {
        self.references(slot) != (1, 0)
    }

    /// The slot of the array that a name or a container leads to, and whether it has other ways in.
    pub(super) fn aliased(&mut self, place: &Place) -> Result<Option<(usize, bool)>> {
        Ok(match self.locate(place)? {
            Variable::Local(slot) if self.path.is_empty() => {
                Some((self.home(slot), self.is_alias(slot))).filter(|_| !self.slots[slot as usize].is_vacant())
            }
            Variable::Local(slot) => self
                .node(slot)
                .descendant(&self.path)
                .and_then(|node| contained(&node.value))
                .map(|cell| (cell as usize, true)),
            _ => None,
        })
    }
}
