//! XML as an array, for the library to walk.

use bstr::ByteSlice;

use super::natives::Arguments;
use crate::fault::Result;
use crate::syntax::archive::Element;
use crate::value::{Node, Value, note_allocation};
use crate::vm::Machine;

/// The array that `ParseXml` of `%Core.Compiler` describes.
struct Tree {
    nodes: Node,
    count: i64,
}

impl Tree {
    fn put(&mut self, path: &[Value], value: Value) {
        self.nodes.descendant_or_insert(path).value = value;
    }

    fn add(&mut self, parent: i64, key: &str, text: &str) -> i64 {
        self.count += 1;
        let id = Value::integer(self.count);
        self.put(&[id.clone(), key.into()], text.into());
        self.put(&[id.clone(), "parent".into()], Value::integer(parent));
        self.put(&[Value::integer(parent), "child".into(), id], Value::EMPTY);
        self.count
    }

    fn add_text(&mut self, parent: i64, text: &str) {
        // The white space around the outermost element is no node.
        if parent > 0 && !text.is_empty() {
            self.add(parent, "text", text);
        }
    }

    fn add_contents(&mut self, id: i64, element: &Element) {
        for (name, value) in &element.attributes {
            self.put(&[Value::integer(id), "attribute".into(), name.as_str().into()], value.as_str().into());
        }
        let mut done = 0;
        for child in &element.children {
            self.add_text(id, &element.text[done..child.place]);
            done = child.place;
            let child_id = self.add(id, "name", &child.tag);
            crate::stack::deeper(|| self.add_contents(child_id, child));
        }
        self.add_text(id, &element.text[done..]);
    }
}

pub(super) fn parse(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let text = arguments.value(0).text().replace("\r\n", "\n");
    machine.context.meter.spend(text.len())?;
    let mut tree = Tree { nodes: Node::leaf(Value::UNDEFINED), count: 0 };
    let Ok(text) = text.to_str() else { return Ok("the XML is not in UTF-8".into()) };
    match Element::parse(text) {
        Ok(document) if document.children.len() == 1 && document.text.trim().is_empty() => {
            tree.add_contents(0, &document);
        }
        Ok(_) => return Ok("a document is one element".into()),
        Err(reason) => return Ok(reason.as_str().into()),
    }
    note_allocation(256 * tree.count as usize + text.len());
    if let Some(array) = arguments.array(1) {
        *machine.locals.node_mut(array) = tree.nodes;
    }
    Ok(Value::EMPTY)
}
