//! Rust values as trees.

use serde::ser::{self, Error as _, Serialize};

use super::Failure;
use crate::builtins::Context;
use crate::engine::{IntoValue, Result};
use crate::value::{Node, Value};

type Written<T = Node> = Result<T, Failure>;

pub fn to_node<T: Serialize + ?Sized>(value: &T, context: &Context) -> Result<Node> {
    value.serialize(Writer { context, depth: 0 }).map_err(|failure| failure.0)
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    context: &'a Context,
    depth: usize,
}

/// A node that is being given its children.
struct Branch<'a> {
    writer: Writer<'a>,
    node: Node,
    /// The subscript of the next child.
    key: Value,
    variant: Option<&'static str>,
}

impl<'a> Writer<'a> {
    fn leaf(self, value: impl IntoValue) -> Written {
        value.into_value().and_then(|value| Ok(Node::leaf(self.context.checked(value.0)?))).map_err(Failure)
    }

    fn branch(self, variant: Option<&'static str>) -> Written<Branch<'a>> {
        if self.depth > 255 {
            return Err(Failure::custom("the value nests deeper than a variable has subscripts"));
        }
        Ok(Branch {
            writer: Writer { depth: self.depth + 1, ..self },
            node: Node::default(),
            key: Value::integer(1),
            variant,
        })
    }
}

impl Branch<'_> {
    fn add<T: Serialize + ?Sized>(&mut self, key: Option<&str>, value: &T) -> Written<()> {
        let (key, child) = (
            key.map_or(self.key.clone(), Value::from).to_subscript(self.writer.context.dialect),
            value.serialize(self.writer)?,
        );
        self.key = Value::integer(key.as_integer().unwrap_or(0).saturating_add(1));
        match key.is_empty() {
            true if child.has_children() => {
                return Err(Failure::custom("the key \"\" stands for a node's own value, and cannot hold a tree"));
            }
            true => self.node.value = child.value,
            false if child.is_vacant() => {}
            false => *self.node.child_or_insert(&key) = child,
        }
        Ok(())
    }

    fn finish(self) -> Written {
        let Some(variant) = self.variant else { return Ok(self.node) };
        let mut outer = Node::default();
        *outer.child_or_insert(&Value::from(variant).to_subscript(self.writer.context.dialect)) =
            if self.node.is_vacant() { Node::leaf(Value::EMPTY) } else { self.node };
        Ok(outer)
    }
}

macro_rules! leaves {
    ($($method:ident $type:ty),*) => {$(
        fn $method(self, value: $type) -> Written {
            self.leaf(value)
        }
    )*};
}

impl<'a> ser::Serializer for Writer<'a> {
    type Ok = Node;
    type Error = Failure;
    type SerializeSeq = Branch<'a>;
    type SerializeTuple = Branch<'a>;
    type SerializeTupleStruct = Branch<'a>;
    type SerializeTupleVariant = Branch<'a>;
    type SerializeMap = Branch<'a>;
    type SerializeStruct = Branch<'a>;
    type SerializeStructVariant = Branch<'a>;

    leaves!(serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128);
    leaves!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128);
    leaves!(serialize_bool bool, serialize_f32 f32, serialize_f64 f64, serialize_str &str, serialize_bytes &[u8]);

    fn serialize_char(self, value: char) -> Written {
        self.leaf(value.to_string())
    }

    fn serialize_none(self) -> Written {
        Ok(Node::default())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Written {
        Ok(Node::default())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Written {
        self.leaf("")
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Written {
        self.leaf(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Written {
        let node = value.serialize(self)?;
        Ok(if name == super::NUMBER { Node::leaf(node.value.to_subscript(self.context.dialect)) } else { node })
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Written {
        let branch = self.branch(Some(variant))?;
        Branch { node: value.serialize(branch.writer)?, ..branch }.finish()
    }

    fn serialize_seq(self, _: Option<usize>) -> Written<Branch<'a>> {
        self.branch(None)
    }

    fn serialize_tuple(self, _: usize) -> Written<Branch<'a>> {
        self.branch(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Written<Branch<'a>> {
        self.branch(None)
    }

    fn serialize_tuple_variant(self, _: &'static str, _: u32, variant: &'static str, _: usize) -> Written<Branch<'a>> {
        self.branch(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Written<Branch<'a>> {
        self.branch(None)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Written<Branch<'a>> {
        self.branch(None)
    }

    fn serialize_struct_variant(self, _: &'static str, _: u32, variant: &'static str, _: usize) -> Written<Branch<'a>> {
        self.branch(Some(variant))
    }
}

macro_rules! branches {
    ($($trait:ident $method:ident($($key:ident)?)),*) => {$(
        impl ser::$trait for Branch<'_> {
            type Ok = Node;
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Written<()> {
                self.add(None$(.or(Some($key)))?, value)
            }

            fn end(self) -> Written {
                self.finish()
            }
        }
    )*};
}

branches!(SerializeSeq serialize_element(), SerializeTuple serialize_element());
branches!(SerializeTupleStruct serialize_field(), SerializeTupleVariant serialize_field());
branches!(SerializeStruct serialize_field(key), SerializeStructVariant serialize_field(key));

impl ser::SerializeMap for Branch<'_> {
    type Ok = Node;
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Written<()> {
        self.key = Some(key.serialize(self.writer)?)
            .filter(|key| key.data() == 1)
            .ok_or_else(|| Failure::custom("a map's key must be a plain value"))?
            .value;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Written<()> {
        self.add(None, value)
    }

    fn end(self) -> Written {
        self.finish()
    }
}
