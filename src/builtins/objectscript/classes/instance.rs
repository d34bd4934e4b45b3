//! What every built-in class has in common: how an instance is made, and what a member gives.

use crate::builtins::Context;
use crate::fault::Result;
use crate::value::{Object, Value};

/// `None` if there is no such member.
pub type Found = Option<Result<Value>>;

pub fn new_object(class: &'static str, state: impl std::any::Any + Send, context: &Context) -> Value {
    context.objects.set(context.objects.get() + 1);
    Value::object(Object::new(context.objects.get(), class, state))
}
