//! The slots: variables, constants and temporaries in one array.

mod bindings;
mod cells;
mod fields;
#[cfg(feature = "cli")]
mod lifting;
mod loans;
mod sleep;

use crate::compile::{Code, Slot, Symbols};
use crate::value::{Node, Value};

/// The variables that an exclusive NEW or KILL leaves alone, sorted.
pub type Spared = smallvec::SmallVec<[Slot; 8]>;

pub struct Locals {
    /// One for each slot that the symbols have allocated.
    nodes: Vec<Node>,
    symbols: Symbols,
    cells: cells::Cells,
    /// What NEW and formal lists have hidden.
    hidden: Vec<bindings::Hidden>,
    loans: Vec<loans::Loan>,
    /// For each exclusive NEW in force, the variables that it left alone.
    exclusions: Vec<Spared>,
    parking: sleep::Parking,
    /// For each count of properties, the first slots of the runs that no instance has.
    free_fields: Vec<Vec<Slot>>,
}

impl Default for Locals {
    fn default() -> Locals {
        let symbols = Symbols::default();
        Locals {
            nodes: vec![Node::default(); symbols.count()],
            symbols,
            cells: cells::Cells::default(),
            hidden: Vec::new(),
            loans: Vec::new(),
            exclusions: Vec::new(),
            parking: sleep::Parking::default(),
            free_fields: Vec::new(),
        }
    }
}

impl Locals {
    /// What the slot itself holds, which may be a link.
    #[inline(always)]
    pub fn raw(&self, slot: Slot) -> &Value {
        &self.nodes[slot as usize].value
    }

    /// For changing a string in place.
    #[inline(always)]
    pub fn raw_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self.nodes[slot as usize].value
    }

    /// The same while reading another slot; `None` if they are one.
    #[inline(always)]
    pub fn raw_mut_beside(&mut self, slot: Slot, other: Slot) -> Option<(&mut Value, &Value)> {
        let [node, other] = self.nodes.get_disjoint_mut([slot as usize, other as usize]).ok()?;
        Some((&mut node.value, &other.value))
    }

    #[inline(always)]
    pub fn integers(&self, left: Slot, right: Slot) -> Option<(i64, i64)> {
        Some((self.raw(left).as_integer()?, self.raw(right).as_integer()?))
    }

    /// The slot where a variable's data is.
    #[inline(always)]
    pub fn home(&self, slot: Slot) -> Slot {
        self.cell_of(slot).map_or(slot, |cell| cell as Slot)
    }

    #[inline(always)]
    fn cell_of(&self, slot: Slot) -> Option<usize> {
        self.raw(slot).as_link().filter(|&cell| cell != sleep::ASLEEP)
    }

    #[inline(always)]
    pub fn node(&self, slot: Slot) -> &Node {
        let node = &self.nodes[slot as usize];
        match node.value.as_link() {
            None => node,
            Some(sleep::ASLEEP) => self.sleeper(slot),
            Some(cell) => &self.nodes[cell],
        }
    }

    #[inline(always)]
    pub fn node_mut(&mut self, slot: Slot) -> &mut Node {
        let home = match self.raw(slot).as_link() {
            None => slot as usize,
            Some(sleep::ASLEEP) => {
                self.wake(slot);
                slot as usize
            }
            Some(cell) => cell,
        };
        &mut self.nodes[home]
    }

    #[inline(always)]
    pub fn store(&mut self, slot: Slot, value: Value) {
        let old = self.raw_mut(slot);
        if old.is_plain() {
            std::mem::forget(std::mem::replace(old, value));
        } else {
            self.store_elsewhere(slot, value);
        }
    }

    /// Copies a value, and tells whether it has: it does only if neither that nor the old one is shared or missing.
    #[inline(always)]
    pub fn copy_plain(&mut self, to: Slot, from: Slot) -> bool {
        let value = self.raw(from);
        if !value.is_plain() || !value.is_defined() {
            return false;
        }
        let value = value.clone();
        let old = self.raw_mut(to);
        let is_plain = old.is_plain();
        std::mem::forget(if is_plain { std::mem::replace(old, value) } else { value });
        is_plain
    }

    #[inline(never)]
    fn store_elsewhere(&mut self, slot: Slot, value: Value) {
        self.node_mut(slot).value = value;
    }

    /// Moves the value out of a temporary.
    #[inline(always)]
    pub fn take(&mut self, slot: Slot) -> Value {
        self.raw_mut(slot).take()
    }

    /// KILL of a name without subscripts.
    #[inline]
    pub fn kill(&mut self, slot: Slot) {
        *self.node_mut(slot) = Node::default();
    }

    /// Whether the name has data, or is an alias of an array that may have none.
    pub fn is_bound(&self, slot: Slot) -> bool {
        self.cell_of(slot).is_some() || !self.node(slot).is_vacant()
    }

    #[inline(always)]
    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// Empty for a constant or a temporary.
    pub fn name(&self, slot: Slot) -> &[u8] {
        self.symbols.name(slot).unwrap_or_default()
    }

    /// The slot of a public variable, which may be new.
    pub fn variable(&mut self, name: &[u8]) -> Slot {
        let slot = self.symbols.variable(name);
        self.make_room();
        slot
    }

    pub fn temporary(&mut self, index: u32) -> Slot {
        let slot = self.symbols.temporary(index);
        self.make_room();
        slot
    }

    /// Lets the compiler allocate slots, and fills those of its constants.
    pub fn admit(&mut self, compile: impl FnOnce(&mut Symbols) -> Code) -> Code {
        let code = compile(&mut self.symbols);
        self.make_room();
        for (slot, value) in &code.own_slots {
            *self.raw_mut(*slot) = value.clone();
        }
        code
    }

    /// Frees the slots of code that will not run again.
    pub fn dismiss(&mut self, code: &Code) {
        for &(slot, _) in &code.own_slots {
            self.nodes[slot as usize] = Node::default();
            self.symbols.release(slot);
        }
    }

    #[inline]
    fn make_room(&mut self) {
        if self.nodes.len() < self.symbols.count() {
            self.nodes.resize_with(self.symbols.count(), Node::default);
        }
    }

    pub fn heap_size(&self, measure: &mut dyn FnMut(&Value) -> usize) -> usize {
        let mut size = self.symbols.heap_size();
        for node in self.nodes.iter().chain(self.hidden_nodes()).chain(self.parking.nodes()) {
            size += 2 * size_of::<Node>() + node.heap_size(measure);
        }
        for spared in &self.exclusions {
            size += size_of::<Spared>() + size_of_val(&**spared);
        }
        size
    }
}
