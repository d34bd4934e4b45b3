//! C functions that M calls.

use std::ffi::{c_char, c_int, c_void};

use mlite::{Context, Value};

use crate::engine::{Call, NO_RESULT, at_rest, mlite_engine};
use crate::raw::{HostData, Texts, c_string, mlite_bytes, name};
use crate::reply::mlite_reply;
use crate::status::{Failure, INVALID, MLITE_MISUSE, MLITE_OK};

/// A host function. It passes its value to `mlite_return` and gives 0; or it passes a message and gives anything else.
pub type mlite_function = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        arguments: *const mlite_bytes,
        count: usize,
        reply: *mut mlite_reply,
    ) -> c_int,
>;

/// A host function that may use the engine. It sees its caller's variables and runs under its caller's limits, and M may
/// call it again while it runs. It passes its value to `mlite_answer` and gives 0. To fail, it passes a message and gives
/// anything else; or it gives the status of its last call that failed, and M gets that call's error.
pub type mlite_extension = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        engine: *mut mlite_engine,
        arguments: *const mlite_bytes,
        count: usize,
    ) -> c_int,
>;

/// Makes `function` callable as `$&name(…)`. It is passed `context`, and cannot use the engine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_register(
    engine: *mut mlite_engine,
    function_name: *const c_char,
    function: mlite_function,
    context: *mut c_void,
) -> c_int {
    let data = HostData(context);
    unsafe {
        at_rest(engine, NO_RESULT, |engine| {
            let function = function.ok_or(INVALID)?;
            engine.register(name(function_name)?, move |values: &[Value]| {
                let (arguments, mut reply) = (Texts::of(values), mlite_reply::default());
                match function(data.pointer(), arguments.views.as_ptr(), values.len(), &mut reply) {
                    0 => Ok(reply.0),
                    status => Err(format!("{} (status {status})", reply.0)),
                }
            });
            Ok(())
        })
    }
}

fn call_extension(
    handle: &mlite_engine,
    context: &mut Context<'_>,
    values: &[Value],
    extension: impl FnOnce(&[mlite_bytes]) -> c_int,
) -> mlite::Result<Value> {
    let references = (0..values.len()).map(|index| context.reference(index).as_deref().map(c_string)).collect();
    let outer = handle.call.replace(Some(Call { arguments: values.to_vec(), references, answer: None }));
    let outcome = handle.lend(context, || extension(&Texts::of(values).views));
    let answer = handle.call.replace(outer).and_then(|call| call.answer);
    match (outcome, answer) {
        (Ok(()), answer) => Ok(answer.unwrap_or_default()),
        (Err(Failure::M(error)), None) => Err(error),
        (Err(Failure::Misuse(reason)), None) => Err(mlite::Error::host(reason)),
        (Err(failure), message) => {
            Err(mlite::Error::host(format!("{} (status {})", message.unwrap_or("it failed".into()), failure.status())))
        }
    }
}

/// Makes `extension` callable as `$&name(…)`. It is passed `context`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_register_extension(
    engine: *mut mlite_engine,
    function_name: *const c_char,
    extension: mlite_extension,
    context: *mut c_void,
) -> c_int {
    let (data, handle) = (HostData(context), HostData(engine.cast()));
    unsafe {
        at_rest(engine, NO_RESULT, |engine| {
            let extension = extension.ok_or(INVALID)?;
            engine.register_with_context(name(function_name)?, move |context, values| {
                // The handle owns this closure, and so outlives it.
                let handle = handle.pointer().cast::<mlite_engine>();
                call_extension(&*handle, context, values, |arguments| {
                    extension(data.pointer(), handle, arguments.as_ptr(), arguments.len())
                })
            });
            Ok(())
        })
    }
}

/// For an extension: copies its value, or its error's message. Anywhere else it is `MLITE_MISUSE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_answer(engine: *mut mlite_engine, value: mlite_bytes) -> c_int {
    let Some(handle) = (unsafe { engine.as_ref() }) else { return MLITE_MISUSE };
    match (handle.call.borrow_mut().as_mut(), unsafe { value.value() }) {
        (Some(call), Ok(value)) => {
            call.answer = Some(value);
            MLITE_OK
        }
        (None, _) => handle.fail(Failure::Misuse("no extension is running")),
        (_, Err(failure)) => handle.fail(failure),
    }
}

/// For an extension: if argument `index`, from 0, was passed as `.name`, a name for that array, which `mlite_get` and its
/// kin take; otherwise null. It lasts until the extension returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_reference(engine: *const mlite_engine, index: usize) -> *const c_char {
    let Some(handle) = (unsafe { engine.as_ref() }) else { return std::ptr::null() };
    match handle.call.borrow().as_ref().and_then(|call| call.references.get(index)) {
        Some(Some(name)) => name.as_ptr(),
        _ => std::ptr::null(),
    }
}
