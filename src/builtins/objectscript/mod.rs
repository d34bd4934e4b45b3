//! ObjectScript's library: its functions, and its built-in classes.
//!
//! The classes are built on the functions' files, and `zwrite` on both.

mod arithmetic;
mod bits;
mod classes;
pub mod convert;
mod dates;
mod element;
mod lists;
mod numerals;
mod octets;
mod platform;
mod zwrite;

pub use bits::bit_logic;
#[cfg(feature = "cli")]
pub use classes::dynamic_members;
pub use classes::exceptions::{Described, THROW, describe_fault, error_text, uncaught};
pub use classes::json::from_json;
pub use classes::memory::heap_size;
pub use classes::{
    INVALIDOREF, NOCLASS, NOMETHOD, NOPARAMETER, NOPROPERTY, built_in_class, call_method, class_name,
    copy_from_other_engine, get_property, json_buffer, missing_method, native_method, of_other_engine, set_property,
};
pub use element::list_element;
pub use lists::from_values as list_of;
pub use zwrite::write_value;

use super::Family;
use crate::fault::{Code, Fault};

pub const FAMILIES: &[Family] = &[
    ("Lists", lists::ROWS),
    ("ObjectScript's numbers", numerals::ROWS),
    ("Mathematics", arithmetic::ROWS),
    ("ObjectScript's dates and times", dates::ROWS),
    ("ObjectScript's bit strings", bits::ROWS),
    ("Binary data and wide characters", octets::ROWS),
    ("Objects", classes::ROWS),
    ("The platform", platform::ROWS),
];

static ILLEGALVALUE: Code = Code::own("ILLEGALVALUE", "ILLEGAL VALUE");
static OUTOFRANGE: Code = Code::own("OUTOFRANGE", "VALUE OUT OF RANGE");

fn illegal(message: impl Into<std::borrow::Cow<'static, str>>) -> Fault {
    ILLEGALVALUE.because(message)
}
