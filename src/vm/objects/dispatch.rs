//! Calls of methods. A site remembers the method that it found, for as long as its receivers have that class.

use std::sync::atomic::Ordering::Relaxed;

use bstr::BStr;

use super::classes::{ClassId, missing_class};
use super::methods::{Body, Method};
use crate::builtins::objectscript::{self, INVALIDOREF, NOCLASS};
use crate::compile::{self, ABSENT, CallSite, Callee, Fragment, MethodCall, Receiver, Slot, THIS, Via};
use crate::fault::{Code, Result};
use crate::mode::Dialect;
use crate::syntax::class::MemberKind;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::control::Invocation;
use crate::vm::routines::Destination;

static PRIVATEMETHOD: Code = Code::own("PRIVATEMETHOD", "PRIVATE METHOD");
pub(super) static NOOBJECT: Code = Code::own("NOOBJECT", "NO CURRENT OBJECT");

impl Method {
    fn receiver(&self, call: MethodCall) -> Receiver {
        let slot = if matches!(call.via, Via::Named) { ABSENT } else { call.receiver };
        if self.is_class_method {
            Receiver::Class { slot, shape: self.shape, name: self.class_name.clone() }
        } else {
            Receiver::Instance { slot, shape: self.shape }
        }
    }

    #[inline(always)]
    fn fits(&self, receiver: &Value, via: Via) -> bool {
        match receiver.as_object() {
            Some(_) => receiver.has_shape(self.shape),
            None if matches!(via, Via::Named) => true,
            None => self.is_class_method && !matches!(via, Via::Object) && receiver.identical(&self.class_name),
        }
    }
}

impl Machine {
    /// `code` is the site's own.
    #[inline(never)]
    pub(in crate::vm) fn call_member(
        &mut self,
        code: &compile::Code,
        site: &CallSite,
        invocation: Invocation,
    ) -> Result<()> {
        match site.callee {
            Callee::Method(call) => {
                let receiver = &self.locals.node(call.receiver).value;
                let known = (site.resolved.load(Relaxed) as usize).wrapping_sub(1);
                if let Some(method) = self.objects.methods.get(known)
                    && method.fits(receiver, call.via)
                {
                    if let Body::Code(destination) = method.body
                        && !(method.is_class_method && matches!(call.via, Via::Object | Via::Cast(_)))
                    {
                        self.offer_shortcut((code, site), destination, || method.receiver(call));
                    }
                    return self.invoke(known, receiver.clone(), invocation);
                }
                self.call_method(site, call, invocation)
            }
            Callee::Function(function) => self.call_native(invocation, function),
            Callee::Host(name) => self.call_host(&self.value(name)?.clone(), invocation),
            Callee::Xecute(text) => self.call_text(&self.value(text)?.clone(), invocation),
            Callee::Parameter(call) => self.read_parameter(site, call, invocation),
            Callee::Label(_) | Callee::Entry(_) => Ok(()),
        }
    }

    /// XECUTE with actuals. The text's formal list, if it has one, is a label without a name.
    fn call_text(&mut self, text: &Value, invocation: Invocation) -> Result<()> {
        let id = self.fragment(&text.text(), Fragment::Commands, Dialect::ObjectScript);
        let code = self.routines.code(id);
        let destination = match code.labels.first() {
            Some(label) if label.name.start == 0 => Destination::at(id, code, 0),
            _ => Destination { code: id, target: 0, label: None },
        };
        self.enter_code(destination, invocation)
    }

    /// An operand that may be `$THIS`.
    pub(super) fn receiver(&self, slot: Slot) -> Result<Value> {
        if !self.locals.node(slot).value.is_defined() && slot == THIS {
            return Err(NOCLASS.because("there is no current class: .. works only inside a method"));
        }
        self.value(slot).cloned()
    }

    /// The class of an object, or the one that a text names.
    pub(super) fn class_for(&mut self, receiver: &Value) -> Result<ClassId> {
        let Some(object) = receiver.as_object() else { return self.class(&receiver.text()) };
        match object.as_instance() {
            Some(instance) => self.objects.class_of(instance),
            None => self.class(object.class().as_bytes()),
        }
    }

    #[inline(never)]
    fn call_method(&mut self, site: &CallSite, call: MethodCall, invocation: Invocation) -> Result<()> {
        let (receiver, name) = (self.receiver(call.receiver)?, self.value(call.name)?.clone());
        let name = &*name.text();
        if matches!(call.via, Via::Object | Via::Cast(_)) && receiver.as_object().is_none() {
            return Err(INVALIDOREF.because(format!("the value before .{} is not an object", BStr::new(name))));
        }
        if !matches!(call.via, Via::Super) && self.call_built_in(&receiver, name, invocation)? {
            return Ok(());
        }
        let class = self.class_for_call(&receiver, name)?;
        let found = match call.via {
            Via::Super => self.overridden_method(class, name)?,
            Via::Cast(ancestor) => {
                let ancestor = self.class(&self.value(ancestor)?.clone().text())?;
                self.method_among(class, &self.objects.class(ancestor).lineage.clone(), name)?
            }
            _ => self.find_method(class, name)?,
        };
        let Some(index) = found else { return self.call_missing(class, receiver, name, invocation) };
        let Method { origin, is_private, .. } = self.objects.methods[index];
        if is_private && !matches!(call.via, Via::This | Via::Super) && !self.may_see_private(class, origin) {
            let (name, class) = (BStr::new(name), &self.objects.class(class).name);
            let message = format!("the method {name} is private to the class {class}");
            return Err(PRIVATEMETHOD.because(message).with_subject(format!("*{name},{class}")));
        }
        self.check_receiver(index, &receiver, name)?;
        if self.may_remember(call, &receiver, is_private) {
            site.resolved.store(index as u64 + 1, Relaxed);
        }
        self.invoke(index, receiver, invocation)
    }

    /// The code of an XECUTE is shared by all its users, to whom a short name or a private member may differ.
    pub(super) fn may_remember(&self, call: MethodCall, receiver: &Value, is_private: bool) -> bool {
        let depends_on_user = is_private || matches!(call.via, Via::Named) && !receiver.text().contains(&b'.');
        call.is_fixed && !(depends_on_user && self.control.is_in_fragment())
    }

    /// A class that is written in Rust need have no definition, and then what it lacks is the method.
    fn class_for_call(&mut self, receiver: &Value, name: &[u8]) -> Result<ClassId> {
        let Some(built_in) = objectscript::built_in_class(receiver) else { return self.class_for(receiver) };
        self.find_class(None, built_in.as_bytes())?.ok_or_else(|| objectscript::missing_method(name, built_in))
    }

    fn check_receiver(&self, method: usize, receiver: &Value, name: &[u8]) -> Result<()> {
        let Method { is_class_method, class_name, .. } = &self.objects.methods[method];
        if *is_class_method || receiver.as_object().is_some() {
            return Ok(());
        }
        let name = BStr::new(name);
        let message = format!("{class_name}.{name} is an instance method, and there is no object to call it on");
        Err(NOOBJECT.because(message).with_subject(format!("*{name},{class_name}")))
    }

    /// `##super`.
    fn overridden_method(&mut self, class: ClassId, name: &[u8]) -> Result<Option<usize>> {
        let Some(owner) = self.running_class() else { return Err(missing_class(b"##super")) };
        // The key is no method's name, so that each class keeps what each of its ancestors overrides.
        let key = [&owner.to_le_bytes(), &b" "[..], name].concat();
        if let Some(&known) = self.objects.class(class).methods.get(&*key) {
            return Ok(known);
        }
        let ancestors = self.objects.class(owner).lineage[1..].to_vec();
        let found = self.method_among(class, &ancestors, name)?;
        self.objects.class_mut(class).methods.insert(key.into(), found);
        Ok(found)
    }

    /// A private member is for the code of the class that declares it, of that one's descendants, and of the ancestors
    /// of the class that it is asked of.
    pub(super) fn may_see_private(&self, class: ClassId, origin: ClassId) -> bool {
        let Some(user) = self.running_class() else { return false };
        let user_class = self.objects.class(user);
        let is_system = user_class.shape.name.starts_with('%') && user_class.file.path.is_none();
        is_system || self.objects.extends(user, origin) || self.objects.extends(class, user)
    }

    /// What looks like a call may be an element of a property, or be for the class's own dispatch.
    fn call_missing(&mut self, class: ClassId, receiver: Value, name: &[u8], invocation: Invocation) -> Result<()> {
        let is_object = receiver.as_object().is_some();
        if is_object && self.objects.class(class).properties.contains_key(name) {
            return self.read_element(class, receiver, name, invocation);
        }
        let dispatchers: &[&[u8]] = &[b"%DispatchMethod", b"%DispatchClassMethod"];
        for dispatcher in &dispatchers[usize::from(!is_object)..] {
            let declared = self.objects.declarations(class, MemberKind::Method, dispatcher).next();
            if declared.is_some()
                && let Some(method) = self.find_method(class, dispatcher)?
            {
                self.locals.insert_actual(invocation.base, Value::string(name));
                if self.objects.methods[method].is_class_method {
                    self.locals.insert_actual(invocation.base, self.objects.class(class).name.clone());
                }
                return self.invoke(method, receiver, Invocation { has_actuals: true, ..invocation });
            }
        }
        Err(self.missing_method(class, name))
    }

    /// Enters a method whose actuals have been pushed. In a class method `$THIS` is the class's name.
    #[inline(always)]
    pub(super) fn invoke(&mut self, index: usize, mut this: Value, invocation: Invocation) -> Result<()> {
        let method = &self.objects.methods[index];
        if method.is_class_method && !this.identical(&method.class_name) {
            this = method.class_name.clone();
        }
        match method.body {
            Body::Code(destination) => self.enter_as(this, destination, invocation),
            Body::Native(native) => self.call_native_method(native, method.class, this, invocation),
        }
    }

    #[inline(always)]
    pub(super) fn enter_as(&mut self, this: Value, destination: Destination, invocation: Invocation) -> Result<()> {
        self.enter_code(destination, invocation)?;
        if !self.locals.raw(THIS).identical(&this) {
            self.locals.hide_behind(THIS, this);
        }
        Ok(())
    }

    /// Enters a method of an object or of a class that a text names, whether it is private or not.
    pub(in crate::vm) fn enter_method(&mut self, receiver: Value, name: &[u8], invocation: Invocation) -> Result<()> {
        if self.call_built_in(&receiver, name, invocation)? {
            return Ok(());
        }
        let class = self.class_for_call(&receiver, name)?;
        let Some(method) = self.find_method(class, name)? else {
            return self.call_missing(class, receiver, name, invocation);
        };
        self.check_receiver(method, &receiver, name)?;
        self.invoke(method, receiver, invocation)
    }

    /// The same from Rust, which gets the result.
    pub(super) fn call_by_name(
        &mut self,
        receiver: Value,
        name: &[u8],
        actuals: impl IntoIterator<Item = Value>,
    ) -> Result<Value> {
        self.call_nested(actuals, |machine, invocation| machine.enter_method(receiver, name, invocation))
    }

    /// What ObjectScript's ZWRITE adds for an instance.
    pub(in crate::vm) fn show_properties(&mut self, value: Value) -> Result<()> {
        if self.is_objectscript() && value.as_object().is_some_and(|object| object.as_instance().is_some()) {
            self.call_by_name("%Core.Commands".into(), b"Describe", [value])?;
        }
        Ok(())
    }

    /// `$CLASSNAME`.
    pub(in crate::vm) fn class_name(&self, object: Slot) -> Result<Value> {
        let value = &self.locals.node(object).value;
        match value.as_object() {
            Some(object) => Ok(object.class().into()),
            None if object == THIS => Ok(if value.is_defined() { value.clone() } else { Value::EMPTY }),
            None => {
                self.value(object)?;
                Err(INVALIDOREF.because("$CLASSNAME needs an object"))
            }
        }
    }
}
