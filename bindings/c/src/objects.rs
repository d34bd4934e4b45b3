//! ObjectScript's objects.

use std::ffi::{CString, c_char, c_int};

use mlite::Value;

use crate::engine::{NO_RESULT, in_context, mlite_engine};
use crate::raw::{self, c_string, free, hand_over, mlite_bytes, name};
use crate::status::{Failure, INVALID};

/// A hold on an object, which keeps it alive. It may be freed before or after its engine.
pub struct mlite_object {
    value: Value,
    class: CString,
}

impl mlite_object {
    fn of(value: &Value) -> Option<mlite_object> {
        Some(mlite_object { class: c_string(value.class()?), value: value.clone() })
    }
}

fn hold(value: Option<&Value>) -> *mut mlite_object {
    value.and_then(mlite_object::of).map_or(std::ptr::null_mut(), |object| Box::into_raw(Box::new(object)))
}

unsafe fn held<'a>(object: *const mlite_object) -> Result<&'a Value, Failure> {
    // SAFETY: the caller's contract.
    Ok(&unsafe { object.as_ref() }.ok_or(INVALID)?.value)
}

/// Makes an object with its class's `%New`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_new(
    engine: *mut mlite_engine,
    class_name: *const c_char,
    arguments: *const mlite_bytes,
    count: usize,
    object: *mut *mut mlite_object,
) -> c_int {
    unsafe {
        in_context(engine, NO_RESULT, |context| {
            hand_over(object, || {
                let entry = format!("{}.%New", name(class_name)?);
                let made = context.call(&entry, &raw::arguments(arguments, count, 0)?)?;
                mlite_object::of(&made).ok_or_else(|| mlite::Error::host(format!("{entry} gave no object")).into())
            })
        })
    }
}

/// A new hold on the result of the engine's last call, or null if that was no object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_from_result(engine: *const mlite_engine) -> *mut mlite_object {
    let Some(handle) = (unsafe { engine.as_ref() }) else { return std::ptr::null_mut() };
    hold(handle.object.borrow().as_ref())
}

/// For an extension: a new hold on argument `index`, from 0, or null if that is no object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_from_argument(engine: *const mlite_engine, index: usize) -> *mut mlite_object {
    let Some(handle) = (unsafe { engine.as_ref() }) else { return std::ptr::null_mut() };
    hold(handle.call.borrow().as_ref().and_then(|call| call.arguments.get(index)))
}

/// The object, to pass as an argument, a value or an answer for as long as it is held. These are not bytes to read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_value(object: *const mlite_object) -> mlite_bytes {
    unsafe { held(object) }.map_or(mlite_bytes::of(b""), mlite_bytes::standing_for)
}

/// The name of its class.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_class(object: *const mlite_object) -> *const c_char {
    unsafe { object.as_ref() }.map_or(c"".as_ptr(), |object| object.class.as_ptr())
}

/// Calls a method, with arguments as for `mlite_call`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_call(
    engine: *mut mlite_engine,
    object: *const mlite_object,
    method: *const c_char,
    arguments: *const mlite_bytes,
    count: usize,
    references: u64,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe {
        in_context(engine, result, |context| {
            let arguments = raw::arguments(arguments, count, references)?;
            Ok(context.object(&held(object)?.clone()).call(name(method)?, &arguments)?)
        })
    }
}

/// The value of a property.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_get(
    engine: *mut mlite_engine,
    object: *const mlite_object,
    property: *const c_char,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe { in_context(engine, result, |context| Ok(context.object(&held(object)?.clone()).get(name(property)?)?)) }
}

/// Sets a property.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_set(
    engine: *mut mlite_engine,
    object: *const mlite_object,
    property: *const c_char,
    value: mlite_bytes,
) -> c_int {
    unsafe {
        in_context(engine, NO_RESULT, |context| {
            Ok(context.object(&held(object)?.clone()).set(name(property)?, value.value()?)?)
        })
    }
}

/// Gives up a hold. If it was the last, `%OnClose` runs when the engine next runs a script.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_object_free(object: *mut mlite_object) {
    unsafe { free(object) }
}
