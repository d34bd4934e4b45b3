//! ObjectScript's library: its functions, and its built-in classes.

mod arithmetic;
mod bits;
mod classes;
pub mod convert;
mod dates;
mod dynamic;
mod element;
mod encryption;
mod exceptions;
mod json;
mod lists;
mod matcher;
mod memory;
mod numerals;
mod octets;
mod status;

pub use bits::bit_logic;
pub use classes::{
    NOCLASS, NOMETHOD, NOPARAMETER, call_class_method, call_method, class_name, get_property, is_class, set_property,
};
pub use element::{list_element, write_value};
pub use exceptions::{THROW, error_text, exception, exception_fault, thrown};
pub use json::from_json;

use super::Family;
use crate::fault::{Code, Fault};
pub use memory::{Holders, heap_size};

pub const FAMILIES: &[Family] = &[
    ("Lists", lists::ROWS),
    ("ObjectScript's numbers", numerals::ROWS),
    ("Mathematics", arithmetic::ROWS),
    ("ObjectScript's dates and times", dates::ROWS),
    ("ObjectScript's bit strings", bits::ROWS),
    ("Binary data and wide characters", octets::ROWS),
    ("Objects", classes::ROWS),
];

static ILLEGALVALUE: Code = Code::own("ILLEGALVALUE", "ILLEGAL VALUE");
static OUTOFRANGE: Code = Code::own("OUTOFRANGE", "VALUE OUT OF RANGE");

fn illegal(message: impl Into<std::borrow::Cow<'static, str>>) -> Fault {
    ILLEGALVALUE.because(message)
}
