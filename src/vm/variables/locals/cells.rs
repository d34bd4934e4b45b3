//! Arrays that have several names: by reference, and as GT.M's aliases and containers.
//!
//! Such an array moves to a slot of its own, a cell, and each name holds a link to it. When one name is left, the
//! array moves back. A container holds a shared handle and no link, since arrays are copied and dropped wholesale.

use foldhash::HashMap;

use super::Locals;
use crate::compile::Slot;
use crate::value::{Name, Node, Root, Value};

#[derive(Clone, Copy, Default)]
struct Cell {
    links: u32,
    /// The variable that the array came from.
    home: Slot,
}

#[derive(Default)]
pub(super) struct Cells {
    by_slot: Vec<Cell>,
    handles: HashMap<Slot, Value>,
    /// The number of handles at which those that no container holds are next looked for.
    next_sweep: usize,
}

impl Locals {
    /// The cell of a container.
    pub fn contained(value: &Value) -> Option<Slot> {
        match value.as_name()?.root {
            Root::Local(cell) => Some(cell),
            _ => None,
        }
    }

    pub fn may_have_containers(&self) -> bool {
        !self.cells.handles.is_empty()
    }

    /// One more link to a variable's array.
    #[inline]
    pub(super) fn link_to(&mut self, slot: Slot) -> Value {
        let cell = match self.cell_of(slot) {
            Some(cell) => cell,
            None => self.move_to_cell(slot),
        };
        self.link_to_cell(cell)
    }

    #[inline]
    pub(super) fn link_to_cell(&mut self, cell: usize) -> Value {
        self.cells.by_slot[cell].links += 1;
        Value::link(cell)
    }

    pub(super) fn link_count(&self, cell: usize) -> u32 {
        self.cells.by_slot[cell].links
    }

    /// An empty cell, counted as having one link.
    #[inline]
    pub(super) fn new_cell(&mut self, home: Slot) -> usize {
        let cell = self.symbols.allocate(Value::UNDEFINED) as usize;
        self.make_room();
        if self.cells.by_slot.len() <= cell {
            self.cells.by_slot.resize(self.nodes.len(), Cell::default());
        }
        self.cells.by_slot[cell] = Cell { links: 1, home };
        cell
    }

    #[inline]
    fn move_to_cell(&mut self, slot: Slot) -> usize {
        let cell = self.new_cell(slot);
        let node = self.node_mut(slot).take();
        self.nodes[slot as usize].value = Value::link(cell);
        self.bind(cell as Slot, node);
        cell
    }

    /// Replaces a variable's binding, and not just its data.
    #[inline(always)]
    pub(super) fn bind(&mut self, slot: Slot, node: Node) {
        let old = &mut self.nodes[slot as usize];
        if old.value.is_plain() && !old.has_children() {
            std::mem::forget(std::mem::replace(old, node));
        } else {
            self.rebind(slot, node);
        }
    }

    #[inline(never)]
    fn rebind(&mut self, slot: Slot, node: Node) {
        if self.is_asleep(slot) {
            self.wake(slot);
        }
        let old = &mut self.nodes[slot as usize];
        if old.value.as_link().is_some() {
            let old = std::mem::replace(old, node);
            self.discard(old);
        } else {
            *old = node;
        }
    }

    /// Makes a name an alias of the array in a cell.
    pub fn bind_to_cell(&mut self, slot: Slot, cell: Slot) {
        self.cells.by_slot[cell as usize].links += 1;
        self.bind(slot, Node::leaf(Value::link(cell as usize)));
    }

    /// Parts a name from its array, which its other names keep.
    pub fn unbind(&mut self, slot: Slot) {
        self.bind(slot, Node::default());
    }

    /// Drops a binding.
    #[inline]
    pub(super) fn discard(&mut self, node: Node) {
        let Some(cell) = node.value.as_link() else { return };
        std::mem::forget(node);
        self.cells.by_slot[cell].links -= 1;
        if !self.loans.is_empty() {
            self.review_loans(cell);
        }
        if self.cells.handles.is_empty() || !self.cells.handles.contains_key(&(cell as Slot)) {
            self.settle(cell);
        }
    }

    /// Frees a cell that has no handle, if it is no longer needed.
    #[inline(always)]
    fn settle(&mut self, cell: usize) {
        match self.cells.by_slot[cell] {
            Cell { links: 0, .. } => self.nodes[cell] = Node::default(),
            Cell { links: 1, home } if self.raw(home).as_link() == Some(cell) => {
                let node = self.nodes[cell].take();
                // What is replaced is a link, which owns nothing.
                std::mem::forget(std::mem::replace(&mut self.nodes[home as usize], node));
            }
            _ => return,
        }
        self.symbols.release(cell as Slot);
    }

    /// Frees the arrays that no name and no container leads to, and counts them.
    pub fn sweep_containers(&mut self) -> usize {
        let unheld: Vec<_> = self.cells.handles.extract_if(|_, handle| handle.owners() == 1).collect();
        let freed = unheld.iter().filter(|(cell, _)| self.cells.by_slot[*cell as usize].links == 0).count();
        for (cell, _) in unheld {
            self.settle(cell as usize);
        }
        self.cells.next_sweep = self.cells.handles.len() * 2 + 64;
        freed
    }

    /// What a container of a variable's array holds.
    pub fn handle(&mut self, slot: Slot) -> Value {
        if self.cells.handles.len() >= self.cells.next_sweep {
            self.sweep_containers();
        }
        let link = self.link_to(slot);
        let cell = self.home(slot);
        let new_handle = || Value::name(Name { root: Root::Local(cell), subscripts: Default::default() });
        let handle = self.cells.handles.entry(cell).or_insert_with(new_handle).clone();
        self.discard(Node::leaf(link));
        handle
    }

    /// How many names lead to a variable's array.
    pub fn name_count(&self, slot: Slot) -> usize {
        self.cell_of(slot).map_or(1, |cell| self.cells.by_slot[cell].links as usize)
    }

    /// How many containers do.
    pub fn container_count(&self, slot: Slot) -> usize {
        let Some(cell) = self.cell_of(slot) else { return 0 };
        self.cells.handles.get(&(cell as Slot)).map_or(0, |handle| handle.owners() - 1)
    }

    pub fn is_alias(&self, slot: Slot) -> bool {
        self.name_count(slot) != 1 || self.container_count(slot) != 0
    }
}
