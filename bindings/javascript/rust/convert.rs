//! Values, trees and errors as items.

use mlite::tools::editing;
use mlite::{Argument, Context, Error, IntoValue, Place, Result, Value, Variable};

use crate::held::{self, Held};
use crate::item::Item;

pub fn to_value(item: Item) -> Result<Value> {
    match item {
        Item::Nothing => Ok(Value::default()),
        Item::Float(float) => float.into_value(),
        Item::Digits(digits) => Value::decimal(&digits),
        Item::Text(text) => Ok(text.into()),
        Item::Bytes(bytes) => Ok(bytes.into()),
        Item::Object(id) if let Held::Object(object) = held::get(id) => Ok(object),
        _ => panic!("a value was expected"),
    }
}

pub fn to_values(list: Item) -> Result<Vec<Value>> {
    list.into_fields().0.map(to_value).collect()
}

/// A reference is a list that holds a name.
pub fn to_argument(item: Item) -> Result<Argument> {
    match item {
        Item::List(_) => Ok(Argument::Reference(item.into_fields().text())),
        _ => to_value(item).map(Argument::Value),
    }
}

impl From<&Value> for Item {
    fn from(value: &Value) -> Item {
        if value.class().is_some() {
            return Item::Object(held::hold(Held::Object(value.clone())));
        }
        if value.is_number() { Item::Digits(value.to_string()) } else { Item::string(value.bytes().into_owned()) }
    }
}

pub fn node<'a>(context: &'a mut Context<'_>, name: &'a str, subscripts: &[Value]) -> Variable<'a> {
    subscripts.iter().fold(context.variable(name), |node, subscript| node.at(subscript))
}

/// As an item, a branch is a list of pairs.
pub enum Tree {
    Leaf(Value),
    Branch(Vec<(Value, Tree)>),
}

impl Tree {
    pub fn of(item: Item) -> Result<Tree> {
        let Item::List(pairs) = item else { return to_value(item).map(Tree::Leaf) };
        let mut children = Vec::new();
        for pair in pairs {
            let mut pair = pair.into_fields();
            children.push((to_value(pair.item())?, Tree::of(pair.item())?));
        }
        Ok(Tree::Branch(children))
    }
}

impl serde::Serialize for Tree {
    fn serialize<Output: serde::Serializer>(&self, output: Output) -> std::result::Result<Output::Ok, Output::Error> {
        match self {
            Tree::Leaf(value) => value.serialize(output),
            Tree::Branch(children) => output.collect_map(children.iter().map(|(key, child)| (key, child))),
        }
    }
}

/// A node's own value, and then a pair for each child.
pub fn read_tree(context: &mut Context<'_>, name: &str, path: &mut Vec<Value>) -> Result<Item> {
    let mut node = node(context, name, path);
    let mut items = vec![node.get()?.as_ref().into()];
    for subscript in node.children()? {
        let key = Item::from(&subscript);
        path.push(subscript);
        items.push(Item::List(vec![key, read_tree(context, name, path)?]));
        path.pop();
    }
    Ok(Item::List(items))
}

/// In the order in which `src/errors.ts` takes them.
impl From<&Error> for Item {
    fn from(error: &Error) -> Item {
        Item::List(vec![
            Item::Text(format!("{:?}", error.kind())),
            error.code().into(),
            error.message().into(),
            error.hint().into(),
            error.stack().iter().find_map(Place::entry).into(),
            error.place().map(Place::line).into(),
            error.place().map(Place::column).into(),
            error.place().map(editing::width).into(),
            error.stack().iter().map(|place| Item::Text(place.to_string())).collect(),
            Item::Text(error.report(false)),
            usize::from(error.is_warning()).into(),
        ])
    }
}
