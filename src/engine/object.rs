//! ObjectScript's objects, for the host.

use super::{Argument, Context, IntoValue, Result, Value};

/// An object together with its engine, from [`crate::Engine::object`].
///
/// The object itself is a [`Value`], and lives for as long as a script or the host has that. A call of `%New` makes one.
/// It belongs to its engine. Another engine that is given a dynamic object or array gets a copy, and refuses any other
/// object with `INVALIDOREF`.
///
/// ```
/// let mut m = mlite::Engine::new();
/// m.load("Ward.Bed.cls", "Class Ward.Bed Extends %RegisteredObject {
///     Property Patient;
///     Method Label(number) { return number_\": \"_..Patient }
/// }")?;
/// let bed = m.call("Ward.Bed.%New", &[])?;
/// m.object(&bed).set("Patient", "Doe")?;
/// assert_eq!(m.object(&bed).call("Label", &[7.into()])?, "7: Doe");
/// # Ok::<(), mlite::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Object<'a> {
    context: Context<'a>,
    value: Value,
}

impl Context<'_> {
    /// As [`crate::Engine::object`].
    pub fn object(&mut self, object: &Value) -> Object<'_> {
        Object::new(self.reborrow(), object)
    }
}

impl<'a> Object<'a> {
    pub(super) fn new(context: Context<'a>, value: &Value) -> Object<'a> {
        Object { context, value: value.clone() }
    }

    fn receiver(&self) -> Result<crate::value::Value> {
        self.context.machine.check_receiver_of_host(&self.value.0)?;
        Ok(self.value.0.clone())
    }

    /// Calls a method, even a private one. One that gives no value gives the empty string.
    pub fn call(&mut self, method: &str, arguments: &[Argument]) -> Result<Value> {
        let receiver = self.receiver()?;
        let actuals = self.context.actuals(arguments)?;
        let ending = self.context.machine.run_method(receiver, method.as_bytes(), actuals);
        self.context.value_of(ending)
    }

    /// For Python, whose attributes are both methods and properties.
    #[doc(hidden)]
    pub fn names_method(&mut self, name: &str) -> Result<bool> {
        let (receiver, machine) = (self.receiver()?, &mut *self.context.machine);
        if !machine.host.is_called() {
            machine.begin(machine.host.dialect);
        }
        Ok(machine.names_method(&receiver, name.as_bytes())?)
    }

    /// Reads a property as a script would, through its accessor if it has one.
    pub fn get(&mut self, property: &str) -> Result<Value> {
        let receiver = self.receiver()?;
        let ending = self.context.machine.run_property(receiver, property.as_bytes(), None);
        self.context.value_of(ending)
    }

    /// Sets a property likewise.
    pub fn set(&mut self, property: &str, value: impl IntoValue) -> Result<()> {
        let receiver = self.receiver()?;
        let value = self.context.machine.admit(value.into_value()?.0)?;
        let ending = self.context.machine.run_property(receiver, property.as_bytes(), Some(value));
        self.context.value_of(ending).map(drop)
    }
}
