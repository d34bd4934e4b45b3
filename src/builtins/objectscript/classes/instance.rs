//! What every built-in class has in common: how an instance is made, and what a member gives.

use crate::builtins::objectscript::illegal;
use crate::builtins::{Call, Context, Function};
use crate::fault::Result;
use crate::value::{Object, Value};

/// `None` if there is no such member.
pub type Found = Option<Result<Value>>;

/// A class of `library/`, one of its class methods that has `CodeMode = native`, and what does the work.
pub type NativeRow = (&'static str, &'static str, Function);

/// Does something with the state of the object that is an argument.
pub fn with_state<State: 'static, T>(
    call: &Call,
    index: usize,
    action: impl FnOnce(&mut State) -> Result<T>,
) -> Result<T> {
    let outcome = call.value(index).as_object().and_then(|object| object.with(action));
    outcome.unwrap_or_else(|| Err(illegal("the argument is not an object of the class that the method needs")))
}

pub fn new_object(class: &'static str, state: impl std::any::Any + Send, context: &Context) -> Value {
    context.objects.set(context.objects.get() + 1);
    Value::object(Object::new(context.objects.get(), class, context.holders.maker(), state))
}
