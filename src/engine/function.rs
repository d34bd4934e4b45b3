//! The host's closures as M functions.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::error::HOSTERROR;
use super::{Context, FromValue, IntoValue, Result, Value};
use crate::fault::{self, code};
use crate::{value, vm};

mod sealed {
    pub trait Call<Arguments> {
        /// An argument that was left out is `None`.
        fn call(&mut self, arguments: &[Option<crate::Value>]) -> crate::Result<crate::Value>;
    }
}

/// A closure that [`crate::Engine::register`] takes. Either it has up to eight [`FromValue`] arguments, or it takes any
/// number as `&[Value]`; and its result is [`IntoValue`].
pub trait HostFunction<Arguments>: sealed::Call<Arguments> + Send + 'static {}

impl<Arguments, Function: sealed::Call<Arguments> + Send + 'static> HostFunction<Arguments> for Function {}

fn argument<T: FromValue>(arguments: &[Option<Value>], index: usize) -> Result<T> {
    match arguments.get(index) {
        Some(Some(value)) => T::from_value(value),
        _ => T::from_nothing()
            .ok_or_else(|| code::ZCARGMSMTCH.because(format!("argument {} is missing", index + 1)).into()),
    }
}

macro_rules! arities {
    ($($count:literal ($($type:ident $index:literal)*))*) => {$(
        impl<Function: FnMut($($type),*) -> Output, Output: IntoValue, $($type: FromValue),*> sealed::Call<($($type,)*)> for Function {
            fn call(&mut self, arguments: &[Option<Value>]) -> Result<Value> {
                if arguments.get($count).is_some() {
                    return Err(code::ZCARGMSMTCH.because(format!("it is given {} arguments, and takes {}", arguments.len(), $count)).into());
                }
                self($(argument::<$type>(arguments, $index)?),*).into_value()
            }
        }
    )*};
}

arities! {
    0usize ()
    1usize (A 0)
    2usize (A 0 B 1)
    3usize (A 0 B 1 C 2)
    4usize (A 0 B 1 C 2 D 3)
    5usize (A 0 B 1 C 2 D 3 E 4)
    6usize (A 0 B 1 C 2 D 3 E 4 F 5)
    7usize (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    8usize (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}

impl<Function: FnMut(&[Value]) -> Output, Output: IntoValue> sealed::Call<Vec<Value>> for Function {
    fn call(&mut self, arguments: &[Option<Value>]) -> Result<Value> {
        self(&arguments.iter().map(|argument| argument.clone().unwrap_or_default()).collect::<Vec<_>>()).into_value()
    }
}

/// Makes an M error of the function's error or panic.
fn guarded(name: &str, call: impl FnOnce() -> Result<Value>) -> fault::Result<value::Value> {
    let mut fault = match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(value)) => return Ok(value.0),
        Ok(Err(error)) => error.into_fault(),
        Err(panic) => {
            let reason = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            HOSTERROR.because(format!("it panicked: {}", reason.unwrap_or("no reason was given")))
        }
    };
    // An error that has come up through several functions names the innermost.
    if !fault.message.starts_with("$&") {
        fault.message = format!("$&{name}: {}", fault.message).into();
    }
    Err(fault)
}

pub fn adapt<Arguments>(name: &str, mut function: impl HostFunction<Arguments>) -> vm::HostFunction {
    let name = name.to_owned();
    vm::HostFunction::Plain(Box::new(move |arguments| {
        let arguments: Vec<Option<Value>> =
            arguments.iter().map(|&value| value.is_defined().then(|| Value(value.clone()))).collect();
        guarded(&name, || function.call(&arguments))
    }))
}

pub fn adapt_with_context(
    name: &str,
    function: impl Fn(&mut Context<'_>, &[Value]) -> Result<Value> + Send + Sync + 'static,
) -> vm::HostFunction {
    let name = name.to_owned();
    vm::HostFunction::Reentrant(Arc::new(move |machine, arguments| {
        let given = |value: value::Value| if value.is_defined() { Value(value) } else { Value::default() };
        let arguments: Vec<Value> = arguments.into_iter().map(given).collect();
        guarded(&name, || function(&mut Context { machine }, &arguments))
    }))
}
