//! Variables, their nodes and the members of objects, as a debugger lists and changes them.
//!
//! All of this is for inside [`Machine::within`].

use super::cursors::Walk;
use super::operands::readable;
use crate::builtins::objectscript::dynamic_members;
use crate::compile::{Slot, THIS};
use crate::fault::Result;
use crate::value::{Direction, Node, Root, Value};
use crate::vm::Machine;

#[derive(Clone)]
enum Address {
    /// A property is a slot too, which lasts as long as its object is held.
    Slot { slot: Slot, _owner: Option<Value> },
    /// With its caret.
    Global(Vec<u8>),
    /// Of a dynamic object or array.
    Member { owner: Value, key: Value },
    /// What an expression gave.
    Nowhere,
}

#[derive(Clone)]
pub struct Item {
    pub name: String,
    /// Undefined if it has none.
    pub value: Value,
    pub has_subscripts: bool,
    address: Address,
    subscripts: Vec<Value>,
}

impl Item {
    pub fn of_value(name: String, value: Value) -> Item {
        Item { name, value, has_subscripts: false, address: Address::Nowhere, subscripts: Vec::new() }
    }

    fn of_node(name: String, node: &Node, address: Address, subscripts: Vec<Value>) -> Item {
        Item { name, value: readable(&node.value), has_subscripts: node.has_children(), address, subscripts }
    }

    pub fn can_be_set(&self) -> bool {
        !matches!(self.address, Address::Nowhere)
    }

    pub fn last_subscript(&self) -> Option<&Value> {
        self.subscripts.last()
    }
}

fn lossy(name: &[u8]) -> String {
    String::from_utf8_lossy(name).into()
}

impl Machine {
    /// A value as ZWRITE shows it.
    pub fn literal(&self, value: &Value) -> String {
        let mut text = Vec::new();
        match value.as_object() {
            None if self.write_literal(&mut text, value).is_ok() => lossy(&text),
            _ => value.to_string(),
        }
    }

    fn item_in_slot(&self, name: &[u8], slot: Slot, owner: Option<Value>) -> Item {
        Item::of_node(lossy(name), self.locals.node(slot), Address::Slot { slot, _owner: owner }, Vec::new())
    }

    /// In the order of their names, with `$this` first.
    pub fn local_items(&self, privates: &[Slot], is_method: bool) -> Vec<Item> {
        let mut slots = std::collections::BTreeMap::new();
        slots.extend(self.locals.defined().filter(|(name, _)| !name.starts_with(b"$")));
        slots.extend(privates.iter().map(|&slot| (self.locals.name(slot), slot)));
        let mut items = Vec::new();
        if is_method && self.locals.raw(THIS).as_object().is_some() {
            items.push(Item::of_value("$this".into(), self.locals.raw(THIS).clone()));
        }
        for (name, slot) in slots {
            if !self.locals.node(slot).is_vacant() {
                items.push(self.item_in_slot(name, slot, None));
            }
        }
        items
    }

    fn global_item(&mut self, name: String, global: &[u8], subscripts: Vec<Value>) -> Result<Item> {
        let value = self.host_get(global, &subscripts)?.unwrap_or(Value::UNDEFINED);
        let has_subscripts = self.host_data(global, &subscripts)? > 1;
        Ok(Item { name, value, has_subscripts, address: Address::Global(global.into()), subscripts })
    }

    pub fn global_items(&mut self) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        for name in self.global_names()? {
            let global = [b"^", &*name.text()].concat();
            items.push(self.global_item(lossy(&global), &global, Vec::new())?);
        }
        Ok(items)
    }

    /// The node that a name from `$NAME` means.
    pub fn named_item(&mut self, privates: &[Slot], name: &Value) -> Result<Option<Item>> {
        let Some(read) = self.plain_name(name) else { return Ok(None) };
        let Some(read) = read.as_name() else { return Ok(None) };
        let subscripts = read.subscripts.to_vec();
        match &read.root {
            &Root::Local(public) => {
                let is_namesake = |&private: &Slot| self.locals.name(private) == self.locals.name(public);
                let slot = privates.iter().copied().find(is_namesake).unwrap_or(public);
                let node = self.locals.node(slot).descendant(&subscripts);
                let address = Address::Slot { slot, _owner: None };
                Ok(node.map(|node| Item::of_node(name.to_string(), node, address, subscripts)))
            }
            Root::Global { name: global, environment: None } => {
                self.global_item(name.to_string(), &[b"^", &*global.text()].concat(), subscripts).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// At most `most` of an object's members, from the one at `start`.
    pub fn member_items(&self, owner: &Value, start: usize, most: usize) -> Vec<Item> {
        let Some(object) = owner.as_object() else { return Vec::new() };
        let mut items = Vec::new();
        for (name, slot) in self.objects.property_slots(object).skip(start).take(most) {
            items.push(self.item_in_slot(name, slot, Some(owner.clone())));
        }
        for (key, value) in dynamic_members(object, start, most, &self.context) {
            let address = Address::Member { owner: owner.clone(), key: key.clone() };
            items.push(Item { address, ..Item::of_value(key.to_string(), value) });
        }
        items
    }

    /// At most `most` of the nodes right below one, from that after the subscript `after`.
    pub fn child_items(&mut self, parent: &Item, mut after: Option<Value>, most: usize) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while items.len() < most
            && let Some(item) = self.next_child_item(parent, after.as_ref())?
        {
            after = item.last_subscript().cloned();
            items.push(item);
        }
        Ok(items)
    }

    fn next_child_item(&mut self, parent: &Item, after: Option<&Value>) -> Result<Option<Item>> {
        let below = |subscript: &Value| [&parent.subscripts[..], std::slice::from_ref(subscript)].concat();
        match &parent.address {
            Address::Slot { slot, .. } => {
                let node = self.locals.node(*slot).descendant(&parent.subscripts);
                let Some((subscript, child)) = node.and_then(|node| node.neighbour(after, Direction::Forward)) else {
                    return Ok(None);
                };
                Ok(Some(Item::of_node(self.literal(&subscript), child, parent.address.clone(), below(&subscript))))
            }
            Address::Global(global) => {
                let place = after.cloned().into_iter().collect();
                let walk = Walk { is_deep: false, direction: Direction::Forward, place, includes_place: false };
                let Some((found, _)) = self.host_step(global, &parent.subscripts, &walk)? else { return Ok(None) };
                self.global_item(self.literal(&found[0]), global, below(&found[0])).map(Some)
            }
            Address::Member { .. } | Address::Nowhere => Ok(None),
        }
    }

    /// A property's setter is not run.
    pub fn set_item(&mut self, item: &mut Item, value: Value) -> Result<()> {
        match &item.address {
            Address::Slot { slot, .. } => {
                self.locals.node_mut(*slot).descendant_or_insert(&item.subscripts).value = value.clone();
            }
            Address::Global(global) => self.host_set(global, &item.subscripts, value.clone())?,
            Address::Member { owner, key } => self.set_member(owner, key, value.clone())?,
            Address::Nowhere => return Ok(()),
        }
        item.value = value;
        Ok(())
    }
}
