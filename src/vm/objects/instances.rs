//! The life of an instance: its making, and its freeing once nothing refers to it.

use std::sync::Arc;

use super::classes::{Blueprint, ClassId};
use crate::builtins::objectscript::NOMETHOD;
use crate::compile::{ABSENT, Slot};
use crate::fault::Result;
use crate::syntax::class::MemberKind::Property;
use crate::value::{Dropped, Instance, Object, Value, number};
use crate::vm::Machine;
use crate::vm::control::Invocation;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    New,
    /// Its stored properties are about to be filled, so their initial expressions, which may have effects, are not run.
    Loading,
}

impl Machine {
    fn blueprint(&mut self, class: ClassId) -> Result<Arc<Blueprint>> {
        if let Some(known) = &self.objects.class(class).blueprint {
            return Ok(known.clone());
        }
        let (mut values, mut computed) = (Vec::new(), Vec::new());
        for (index, name) in self.objects.class(class).properties.keys().enumerate() {
            let mut value = Value::EMPTY;
            match self.objects.keywords_with(class, Property, name, "InitialExpression") {
                Some((origin, keywords)) => match keywords.raw("InitialExpression").unwrap_or_default() {
                    [b'{', ..] => computed.push((index, origin)),
                    text @ [b'-' | b'+' | b'.' | b'0'..=b'9', ..] => {
                        value = number::from_value(&Value::string(text), self.dialect())?
                    }
                    _ => value = keywords.text("InitialExpression").unwrap_or_default().into(),
                },
                None if self.objects.has_keyword(class, Property, name, "MultiDimensional") => value = Value::UNDEFINED,
                None => {}
            }
            values.push(value);
        }
        let (has_constructor, has_closer) = (self.implements(class, b"%OnNew")?, self.implements(class, b"%OnClose")?);
        let is_persistent = self.objects.class_type(class) == b"persistent";
        let blueprint = Arc::new(Blueprint { values, computed, has_constructor, has_closer, is_persistent });
        self.objects.class_mut(class).blueprint = Some(blueprint.clone());
        Ok(blueprint)
    }

    /// An instance whose properties have their first values, and for which no callback has run.
    pub(super) fn instantiate(&mut self, class: ClassId) -> Result<Value> {
        self.instantiate_for(class, Purpose::New)
    }

    pub(super) fn instantiate_for(&mut self, class: ClassId, purpose: Purpose) -> Result<Value> {
        let blueprint = self.blueprint(class)?;
        let base = self.locals.allocate_fields(&blueprint.values);
        if blueprint.has_closer || blueprint.is_persistent {
            self.objects.closers += 1;
            self.objects.remains.set_has_closers(true);
        }
        self.context.objects.set(self.context.objects.get() + 1);
        let instance = Instance { shape: self.objects.class(class).shape.clone(), base, is_closed: false };
        let object = Value::object(Object::of(self.context.objects.get(), instance));
        for &(index, origin) in &blueprint.computed {
            if purpose == Purpose::Loading && !self.is_transient(class, index) {
                continue;
            }
            let value = self.initial_value(&object, class, index, origin)?;
            self.locals.store(base + index as Slot, value);
        }
        Ok(object)
    }

    fn is_transient(&self, class: ClassId, index: usize) -> bool {
        let property = self.objects.class(class).properties.get_index(index);
        property.is_some_and(|(name, _)| self.objects.has_keyword(class, Property, name, "Transient"))
    }

    fn initial_value(&mut self, object: &Value, class: ClassId, index: usize, origin: ClassId) -> Result<Value> {
        let (code, definition) = (self.class_code(origin), self.objects.class(origin).definition().clone());
        let property = self.objects.class(class).properties.get_index(index);
        let Some(member) = property.and_then(|(name, _)| definition.member(Property, name)) else {
            return Ok(Value::EMPTY);
        };
        let destination = self.procedure_of(code, member)?;
        self.call_nested([], |machine, invocation| machine.enter_as(object.clone(), destination, invocation))
    }

    /// `%New`. If there is an `%OnNew`, the library's `%Construct` calls it and gives the result.
    pub(super) fn new_instance(&mut self, class: ClassId, invocation: Invocation) -> Result<()> {
        let known = self.objects.class(class);
        if known.blueprint.is_none() && known.definition().keywords.has("Abstract") {
            let message = format!("the class {} is abstract, so it can have no instances", known.name);
            return Err(NOMETHOD.because(message).with_subject(format!("*%New,{}", known.name)));
        }
        self.settle(None)?;
        let object = self.instantiate(class)?;
        if self.objects.class(class).blueprint.as_ref().is_some_and(|blueprint| blueprint.has_constructor) {
            return self.enter_method(object, b"%Construct", invocation);
        }
        if self.locals.mark() > invocation.base {
            self.locals.drop_actuals(invocation.base);
        }
        if invocation.to != ABSENT {
            self.locals.store(invocation.to, object);
        }
        self.take_step()
    }

    /// Frees the instances that have been dropped, after their `%OnClose`.
    ///
    /// A temporary that is no longer needed may hold the last reference. `live`, if it is known, says which still are:
    /// so many, and a slot that has just been given a result.
    #[inline(always)]
    pub(in crate::vm) fn settle(&mut self, live: Option<(u32, Slot)>) -> Result<()> {
        if self.objects.needs_settling() { self.settle_now(live) } else { Ok(()) }
    }

    #[inline(never)]
    fn settle_now(&mut self, live: Option<(u32, Slot)>) -> Result<()> {
        if let Some((live, result)) = live
            && self.objects.closers > 0
        {
            self.locals.clear_temporaries(live, result);
        }
        // What one `%OnClose` drops waits until it has ended, or a chain would recurse.
        if self.objects.is_settling {
            return Ok(());
        }
        self.objects.is_settling = true;
        let mut outcome = self.review_pinned();
        loop {
            self.objects.remains.collect(&mut self.objects.pending);
            let Some(dropped) = self.objects.pending.pop() else { break };
            // After an error the rest are only freed, so that a limit or a HALT is not outrun.
            let freed = self.free(dropped, outcome.is_ok());
            outcome = outcome.and(freed);
        }
        self.objects.is_settling = false;
        outcome
    }

    fn free(&mut self, Dropped { id, class, base, is_closed }: Dropped, may_close: bool) -> Result<()> {
        let blueprint = self.objects.class(class).blueprint.as_ref().filter(|_| !is_closed);
        let has_closer = blueprint.is_some_and(|blueprint| blueprint.has_closer);
        if has_closer || blueprint.is_some_and(|blueprint| blueprint.is_persistent) {
            self.objects.closers -= 1;
            self.objects.remains.set_has_closers(self.objects.closers > 0);
        }
        let known = self.objects.class(class);
        if has_closer {
            let object = Value::object(Object::of(id, Instance { shape: known.shape.clone(), base, is_closed: true }));
            // It is dropped once more when this ends, unless `%OnClose` has kept it.
            if may_close {
                self.call_by_name(object, b"%OnClose", [])?;
            }
            return Ok(());
        }
        self.locals.free_fields(base, known.properties.len());
        Ok(())
    }
}
