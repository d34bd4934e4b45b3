//! Values: strings, decimal numbers, objects, their order, and the sparse arrays that hold them.

mod array;
mod builder;
mod collation;
mod memory;
pub mod notation;
pub mod number;
mod object;
mod representation;
mod string;

pub use array::{Direction, Node};
pub use builder::Builder;
pub use collation::{collate, sorts_after};
pub use memory::{allocated, note_allocation};
pub use object::{Dropped, Instance, Maker, Object, Remains, Shape};
pub use representation::name::{Name, Root, max_subscripts, too_many_subscripts};
pub use representation::{Cursors, Value, View};
pub use string::Text;
