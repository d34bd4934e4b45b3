//! Trees as Rust values.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, Error as _, IntoDeserializer, Visitor};

use super::Failure;
use crate::engine::{FromValue, Result, Value};
use crate::value::{self, Direction, Node};

type Read<T> = Result<T, Failure>;

/// The most elements that the gaps of a sequence may stand for.
const MOST_GAPS: usize = 1 << 16;

pub fn from_node<T: DeserializeOwned>(node: &Node) -> Result<T> {
    T::deserialize(Reader::of(node)).map_err(|failure| failure.0)
}

struct Reader<'a> {
    value: value::Value,
    /// The node, if it has children.
    parent: Option<&'a Node>,
}

impl<'a> Reader<'a> {
    fn of(node: &'a Node) -> Reader<'a> {
        Reader { value: node.value.clone(), parent: node.has_children().then_some(node) }
    }

    fn leaf(value: value::Value) -> Reader<'a> {
        Reader { value, parent: None }
    }

    fn to<T: FromValue>(&self) -> Read<T> {
        if !self.value.is_defined() {
            return Err(Failure::custom("a node has no value"));
        }
        Value(self.value.clone()).to().map_err(Failure)
    }

    /// The length, if the children are numbered from 1 with at most so many gaps.
    fn length(&self, gaps: usize) -> Option<usize> {
        let Some(parent) = self.parent else { return Some(0) };
        let last = usize::try_from(parent.neighbour(None, Direction::Backward)?.0.as_integer()?).ok()?;
        let count = parent
            .children()
            .try_fold(0, |count, (subscript, _)| (subscript.as_integer()? >= 1).then_some(count + 1))?;
        (last - count <= gaps).then_some(last)
    }

    /// A node's own value is under the key `""`.
    fn entries(self) -> impl Iterator<Item = (Reader<'a>, Reader<'a>)> {
        let own = (self.value.is_defined() && (self.parent.is_some() || !self.value.is_empty()))
            .then(|| (Reader::leaf(value::Value::EMPTY), Reader::leaf(self.value)));
        own.into_iter().chain(
            self.parent
                .into_iter()
                .flat_map(Node::children)
                .map(|(subscript, child)| (Reader::leaf(subscript.to_text()), Reader::of(child))),
        )
    }
}

impl<'de> IntoDeserializer<'de, Failure> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! leaves {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            visitor.$visit(self.to()?)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Failure;

    leaves!(deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32, deserialize_i64 visit_i64, deserialize_i128 visit_i128);
    leaves!(deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32, deserialize_u64 visit_u64, deserialize_u128 visit_u128);
    leaves!(deserialize_bool visit_bool, deserialize_f32 visit_f32, deserialize_f64 visit_f64, deserialize_char visit_string);
    leaves!(deserialize_str visit_string, deserialize_string visit_string, deserialize_identifier visit_string);
    leaves!(deserialize_bytes visit_byte_buf, deserialize_byte_buf visit_byte_buf);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match (self.parent, self.value.is_defined()) {
            (None, false) => visitor.visit_unit(),
            (None, true) if let Some(integer) = self.value.as_integer() => visitor.visit_i64(integer),
            (None, true) if let (true, Ok(float)) = (self.value.is_number(), self.to()) => visitor.visit_f64(float),
            (None, true) if let Ok(text) = self.to() => visitor.visit_string(text),
            (None, true) => visitor.visit_byte_buf(self.to()?),
            (_, false) if self.length(0).is_some() => self.deserialize_seq(visitor),
            _ => self.deserialize_map(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.value.is_defined() || self.parent.is_some() { visitor.visit_some(self) } else { visitor.visit_none() }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(0, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, least: usize, visitor: V) -> Read<V::Value> {
        let length = self
            .length(MOST_GAPS)
            .ok_or_else(|| Failure::custom("a sequence needs children that are numbered from 1"))?;
        let element = |index: usize| {
            self.parent
                .and_then(|parent| parent.child(&index.into()))
                .map_or(Reader::leaf(value::Value::UNDEFINED), Reader::of)
        };
        SeqDeserializer::new((1..=length.max(least)).map(element)).deserialize_any(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &'static str, length: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        MapDeserializer::new(self.entries()).deserialize_any(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        if self.parent.is_none() {
            visitor.visit_enum(self.to::<String>()?.into_deserializer())
        } else {
            visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(self.entries())))
        }
    }
}
