//! `args...`: actuals gathered into an array, and an array spread over actuals.
//!
//! An element cannot be another name of a variable. So an actual that was passed by reference is copied into its
//! element, and copied back when the array goes. While the element is spread, the variable itself is passed on.

use super::Locals;
use crate::compile::{ABSENT, Slot};
use crate::value::{Node, Value, note_allocation};

/// An element that stands for a variable.
pub(super) struct Loan {
    /// The cell of the gathered array.
    array: usize,
    index: usize,
    /// The cell of the variable, to which this holds a link.
    variable: usize,
    /// While the variable is passed on, the count of links that it will have again afterwards.
    passed_at: Option<u32>,
}

impl Locals {
    /// Makes one array of the actuals from `first` on, for a formal written `name...`.
    #[inline(never)]
    pub fn gather_actuals(&mut self, first: usize) {
        let count = self.mark().saturating_sub(first);
        if count == 0 {
            return;
        }
        let mut array = Node::leaf(count.into());
        let mut borrowed = Vec::new();
        for (index, actual) in (1..).zip(self.take_actuals(first)) {
            match actual.value.as_link() {
                Some(variable) => {
                    put(&mut array, index, copy(&self.nodes[variable]));
                    borrowed.push((index, variable));
                }
                None => put(&mut array, index, actual),
            }
        }
        if borrowed.is_empty() {
            return self.push_node(array);
        }
        let cell = self.new_cell(ABSENT);
        self.bind(cell as Slot, array);
        self.push_actual(Value::link(cell));
        for (index, variable) in borrowed {
            self.loans.push(Loan { array: cell, index, variable, passed_at: None });
        }
    }

    /// Pushes an element of the array at `path` of a variable as an actual, with all that is below it.
    pub fn push_element(&mut self, slot: Slot, path: &[Value], index: usize) {
        let array = self.home(slot) as usize;
        let is_wanted = |loan: &Loan| loan.array == array && loan.index == index && path.is_empty();
        let Some(position) = self.loans.iter().rposition(is_wanted) else {
            let element = self.nodes[array].descendant(path).and_then(|node| node.child(&index.into()));
            return self.push_node(element.map(copy).unwrap_or_default());
        };
        let variable = self.loans[position].variable;
        if self.loans[position].passed_at.is_none() {
            self.nodes[variable] = self.nodes[array].child(&index.into()).map(copy).unwrap_or_default();
            self.loans[position].passed_at = Some(self.link_count(variable));
        }
        let link = self.link_to_cell(variable);
        self.push_actual(link);
    }

    /// A cell has lost a link. It may be a variable that has come back from a call, or an array that goes.
    #[cold]
    pub(super) fn review_loans(&mut self, cell: usize) {
        let links = self.link_count(cell);
        for loan in &mut self.loans {
            if loan.variable == cell && loan.passed_at == Some(links) {
                loan.passed_at = None;
                let current = copy(&self.nodes[cell]);
                put(&mut self.nodes[loan.array], loan.index, current);
            }
        }
        if links > 0 {
            return;
        }
        let ended: Vec<Loan> = self.loans.extract_if(.., |loan| loan.array == cell).collect();
        for loan in ended {
            self.nodes[loan.variable] = self.nodes[cell].remove(&[loan.index.into()]);
            self.discard(Node::leaf(Value::link(loan.variable)));
        }
    }
}

fn copy(node: &Node) -> Node {
    if node.has_children() {
        note_allocation(node.heap_size(&mut |_| 0));
    }
    node.clone()
}

fn put(array: &mut Node, index: usize, element: Node) {
    if element.is_vacant() {
        array.remove(&[index.into()]);
    } else {
        *array.child_or_insert(&index.into()) = element;
    }
}
