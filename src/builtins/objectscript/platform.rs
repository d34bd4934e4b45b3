//! What kind of system this is.

use super::illegal;
use crate::builtins::{Builtin, Call};
use crate::fault::Result;
use crate::system::environment;
use crate::value::Value;

pub const ROWS: &[Builtin] = &[Builtin::new("ZVERSION", "(code)", kind_of_system)
    .about("For the code 1, the kind of system: 2 for Windows, and otherwise 3.", &[("write $zversion(1)>1", "1")])];

fn kind_of_system(call: &mut Call) -> Result<Value> {
    if *call.text(0) != *b"1" {
        return Err(illegal("the only argument of $ZVERSION is 1"));
    }
    Ok(Value::integer(if environment::system_name() == "Windows" { 2 } else { 3 }))
}
