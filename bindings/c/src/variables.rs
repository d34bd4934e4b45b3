//! Locals and globals, by their subscripts.

use std::ffi::{c_char, c_int};
use std::time::Duration;

use mlite::{Context, Variable};

use crate::engine::{Answer, NO_RESULT, in_context, mlite_engine};
use crate::raw::{self, mlite_bytes, put};
use crate::status::{Failure, INVALID};

pub(crate) unsafe fn variable<'a>(
    context: &'a mut Context<'_>,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
) -> Result<Variable<'a>, Failure> {
    // SAFETY: the caller's contract.
    unsafe {
        let mut node = context.variable(raw::name(name)?);
        for subscript in raw::slice(subscripts, count)? {
            node = node.at(subscript.get()?);
        }
        Ok(node)
    }
}

/// The value of a local or a global with `count` subscripts, or `MLITE_UNDEFINED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_get(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe { in_context(engine, result, |context| Ok(variable(context, name, subscripts, count)?.get()?)) }
}

/// Gives a local or a global a value, which is data and is never run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_set(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    value: mlite_bytes,
) -> c_int {
    unsafe {
        in_context(engine, NO_RESULT, |context| Ok(variable(context, name, subscripts, count)?.set(value.value()?)?))
    }
}

/// Removes a node and all below it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_kill(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
) -> c_int {
    unsafe { in_context(engine, NO_RESULT, |context| Ok(variable(context, name, subscripts, count)?.kill()?)) }
}

/// The subscript of the node's next child after `previous`, which starts empty; or `MLITE_UNDEFINED` after the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_child_after(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    previous: mlite_bytes,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe {
        in_context(engine, result, |context| {
            Ok(variable(context, name, subscripts, count)?.child_after(previous.get()?)?)
        })
    }
}

/// `$DATA`: 1 if the node has a value, plus 10 if it has children.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_data(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    data: *mut c_int,
) -> c_int {
    unsafe {
        in_context(engine, NO_RESULT, |context| {
            put(data, variable(context, name, subscripts, count)?.data()?.into());
            Ok(())
        })
    }
}

/// `$INCREMENT`: adds to a node in one step, whatever other processes do, and gives the sum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_increment(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    amount: mlite_bytes,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe {
        in_context(
            engine,
            result,
            |context| Ok(variable(context, name, subscripts, count)?.increment(amount.value()?)?),
        )
    }
}

/// Takes M's lock of this name until `mlite_unlock`, or gives `MLITE_BUSY` after `seconds`. If that is less than 0, it
/// waits as long as the engine's limits allow. No script can release it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_lock(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    seconds: f64,
) -> c_int {
    unsafe {
        in_context(engine, NO_RESULT, |context| {
            let timeout =
                if seconds < 0.0 { None } else { Some(Duration::try_from_secs_f64(seconds).map_err(|_| INVALID)?) };
            let Some(lock) = variable(context, name, subscripts, count)?.lock(timeout)? else {
                return Ok(Answer::Busy);
            };
            lock.keep();
            Ok(Answer::Done)
        })
    }
}

/// Undoes one `mlite_lock` of this name, if there is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_unlock(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
) -> c_int {
    unsafe { in_context(engine, NO_RESULT, |context| Ok(variable(context, name, subscripts, count)?.unlock()?)) }
}
