//! Reading and setting properties. A site remembers the slot of a plain one, for as long as its objects have that class.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use bstr::BStr;

use super::classes::{ClassId, Route};
use super::dispatch::NOOBJECT;
use crate::builtins::objectscript::{self, INVALIDOREF, NOPROPERTY};
use crate::compile::{ABSENT, Access, PropertySite, Slot};
use crate::fault::{Code, Fault, Result, code};
use crate::syntax::class::MemberKind::{Method, Property};
use crate::value::{Instance, Name, Root, Value};
use crate::vm::Machine;
use crate::vm::control::Invocation;

static PRIVATEPROPERTY: Code = Code::own("PRIVATEPROPERTY", "PRIVATE PROPERTY");
static READONLYPROPERTY: Code = Code::own("READONLYPROPERTY", "CANNOT SET THIS PROPERTY");
static OBJECTDISPATCH: Code = Code::own("OBJECTDISPATCH", "OBJECT DISPATCH");

/// A property of one instance.
struct Field {
    slot: Slot,
    route: Route,
}

impl PropertySite {
    /// The property's slot, if the receiver is of the class that this site has found it to be plain in.
    #[inline(always)]
    pub(in crate::vm) fn known_slot(&self, receiver: &Value) -> Option<Slot> {
        let instance = receiver.as_object()?.as_instance()?;
        let is_known = Arc::as_ptr(&instance.shape).addr() == self.shape.load(Relaxed);
        is_known.then(|| instance.base + self.field.load(Relaxed))
    }
}

fn instance_of(receiver: &Value) -> Option<&Instance> {
    receiver.as_object()?.as_instance()
}

fn accessor(name: &[u8], verb: &str) -> Vec<u8> {
    [name, verb.as_bytes()].concat()
}

impl Machine {
    /// The object and the property's name.
    fn operands(&self, site: &PropertySite) -> Result<(Value, Value)> {
        let (receiver, name) = (self.receiver(site.receiver)?, self.value(site.name)?.clone());
        if receiver.as_object().is_some() {
            return Ok((receiver, name));
        }
        Err(match site.access {
            Access::Outside => INVALIDOREF.because(format!("the value before .{name} is not an object")),
            _ => NOOBJECT.because(format!("a class method has no object whose property {name} it could use")),
        })
    }

    fn route(&mut self, class: ClassId, index: usize, name: &[u8]) -> Result<Route> {
        if let Some(known) = self.objects.class(class).properties[index] {
            return Ok(known);
        }
        let has = |keyword| self.objects.has_keyword(class, Property, name, keyword);
        let (is_private, is_read_only, is_multidimensional) =
            (has("Private"), has("ReadOnly"), has("MultiDimensional"));
        let is_calculated = has("Calculated");
        let is_collection = has("Collection") && !is_multidimensional;
        let is_managed = is_collection || has("Relationship") || has("SqlComputed");
        let kind = self.type_of(class, name)?;
        let has_accessor = |verb: &str| {
            let is_written = self.objects.declarations(class, Method, &accessor(name, verb)).next().is_some();
            let is_of_type = kind.is_some_and(|kind| match &*self.objects.class_type(kind) {
                b"datatype" => self.objects.declarations(kind, Method, verb.as_bytes()).next().is_some(),
                other => !other.is_empty(),
            });
            is_written || is_calculated || !is_multidimensional && (is_managed || is_of_type)
        };
        let has_getter = has_accessor("Get");
        let has_setter = has_accessor("Set") || !is_multidimensional && self.causes_computing(class, name);
        let has_written_setter = self.objects.declarations(class, Method, &accessor(name, "Set")).next().is_some();
        let is_read_only = is_read_only || is_calculated && !has_written_setter;
        let route = Route { has_getter, has_setter, is_private, is_read_only, is_multidimensional, is_collection };
        self.objects.class_mut(class).properties[index] = Some(route);
        Ok(route)
    }

    /// Whether another property is computed anew when this one changes.
    fn causes_computing(&self, class: ClassId, name: &[u8]) -> bool {
        let text_of = |property: &[u8], keyword| {
            self.objects.keywords_with(class, Property, property, keyword).and_then(|(_, given)| given.text(keyword))
        };
        let field = text_of(name, "SqlFieldName");
        for other in self.objects.class(class).properties.keys() {
            let Some(causes) = text_of(other, "SqlComputeOnChange") else { continue };
            if causes.split(|byte| b", \"".contains(byte)).any(|cause| cause == name || field.as_deref() == Some(cause))
            {
                return true;
            }
        }
        false
    }

    /// The class after a property's `As`, if it exists.
    pub(super) fn type_of(&mut self, class: ClassId, name: &[u8]) -> Result<Option<ClassId>> {
        let typed = self.objects.declarations(class, Property, name).find(|(_, member)| !member.type_name.is_empty());
        let Some((origin, type_name)) = typed.map(|(origin, member)| (origin, member.type_name.clone())) else {
            return Ok(None);
        };
        self.find_class(Some(origin), type_name.as_bytes())
    }

    fn field(&mut self, instance: &Instance, name: &[u8], access: Access) -> Result<Option<Field>> {
        let class = self.objects.class_of(instance)?;
        let Some(index) = self.objects.class(class).properties.get_index_of(name) else { return Ok(None) };
        let mut route = self.route(class, index, name)?;
        match access {
            Access::Elements if route.is_collection => return self.elements(instance, index, name),
            Access::Storage | Access::Elements => {
                route = Route { has_getter: false, has_setter: false, is_read_only: false, ..route }
            }
            Access::Outside if route.is_private => {
                let origin =
                    self.objects.declarations(class, Property, name).last().map_or(class, |(origin, _)| origin);
                if !self.may_see_private(class, origin) {
                    return Err(self.refusal(&PRIVATEPROPERTY, class, name, "is private"));
                }
            }
            _ => {}
        }
        Ok(Some(Field { slot: instance.base + index as Slot, route }))
    }

    /// Where the collection of the running method's object keeps its elements. They may be about to change, so it
    /// must count them again.
    #[cold]
    fn elements(&mut self, owner: &Instance, index: usize, name: &[u8]) -> Result<Option<Field>> {
        let slot = owner.base + index as Slot;
        let stored = self.locals.node(slot).value.clone();
        if stored.as_object().is_none() {
            let class = Value::string(owner.shape.name.as_bytes());
            let made =
                self.call_by_name("%Compiler.Parts".into(), b"CollectionOf", [class, Value::string(name), stored])?;
            self.locals.store(slot, made);
        }
        let collection = self.locals.node(slot).value.clone();
        let (Some(instance), Some(size)) = (instance_of(&collection), self.storage(&collection, b"Size")) else {
            return Err(self.refusal(&OBJECTDISPATCH, owner.shape.class, name, "holds no collection"));
        };
        self.locals.store(size, Value::EMPTY);
        self.field(instance, b"Data", Access::Storage)
    }

    fn remember(&self, site: &PropertySite, instance: &Instance, field: &Field) {
        if site.is_fixed && !(field.route.is_private && self.control.is_in_fragment()) {
            site.field.store(field.slot - instance.base, Relaxed);
            site.shape.store(Arc::as_ptr(&instance.shape).addr(), Relaxed);
        }
    }

    fn refusal(&self, code: &'static Code, class: ClassId, name: &[u8], problem: &str) -> Fault {
        let (name, class) = (BStr::new(name), &self.objects.class(class).name);
        code.because(format!("the property {name} of {class} {problem}")).with_subject(format!("*{name},{class}"))
    }

    #[cold]
    fn missing_property(&self, class: ClassId, name: &[u8]) -> Fault {
        let (known, property) = (self.objects.class(class), BStr::new(name));
        let fault = self.incomplete(class, "property", name).unwrap_or_else(|| {
            let lack = if known.shape.name.starts_with('%') { ", or mlite lacks it" } else { "" };
            let message = format!("the class {} has no property {property}{lack}", known.name);
            NOPROPERTY.because(message).suggesting(name, known.properties.keys())
        });
        fault.with_subject(format!("*{property},{}", known.name))
    }

    /// Enters an accessor or a dispatcher.
    fn enter_with(&mut self, receiver: Value, method: &[u8], actuals: Vec<Value>, live: u32, to: Slot) -> Result<()> {
        let invocation = Invocation { base: self.locals.mark(), has_actuals: true, live, to };
        for actual in actuals {
            self.locals.push_actual(actual);
        }
        self.enter_method(receiver, method, invocation).inspect_err(|_| self.locals.drop_actuals(invocation.base))
    }

    fn declares(&self, class: ClassId, method: &[u8]) -> bool {
        self.objects.declarations(class, Method, method).next().is_some()
    }

    #[inline(never)]
    pub(in crate::vm) fn get_property(&mut self, site: &PropertySite, to: Slot) -> Result<()> {
        let (receiver, name) = self.operands(site)?;
        let Some(instance) = instance_of(&receiver) else {
            let value = objectscript::get_property(&receiver, &name.text(), &self.context)?;
            return self.store_long(to, value);
        };
        match self.field(instance, &name.text(), site.access)? {
            Some(field) if field.route.has_getter => {
                self.enter_with(receiver.clone(), &accessor(&name.text(), "Get"), Vec::new(), site.live, to)
            }
            Some(field) => {
                self.remember(site, instance, &field);
                let value = self.element(field.slot, &name.text(), &[])?;
                self.store_long(to, value)
            }
            None if self.declares(instance.shape.class, b"%DispatchGetProperty") => {
                self.enter_with(receiver.clone(), b"%DispatchGetProperty", vec![name], site.live, to)
            }
            None => Err(self.missing_property(instance.shape.class, &name.text())),
        }
    }

    fn element(&self, slot: Slot, name: &[u8], path: &[Value]) -> Result<Value> {
        if let Some(node) = self.locals.node(slot).descendant(path)
            && node.value.is_defined()
        {
            return Ok(node.value.clone());
        }
        let mut reference = [b"i%", name].concat();
        crate::value::notation::write_subscripts(&mut reference, path, self.context.unit(), self.dialect());
        let reference = BStr::new(&reference);
        Err(code::UNDEF.because(format!("the property {reference} has no value")).with_subject(format!("*{reference}")))
    }

    /// `object.name(subscripts)`, whose subscripts have been pushed as actuals.
    pub(super) fn read_element(
        &mut self,
        class: ClassId,
        receiver: Value,
        name: &[u8],
        invocation: Invocation,
    ) -> Result<()> {
        let field = match instance_of(&receiver) {
            Some(instance) => self.field(instance, name, Access::Outside)?,
            None => None,
        };
        let Some(Field { slot, route }) = field else { return Err(self.missing_method(class, name)) };
        if route.has_getter {
            return self.enter_method(receiver, &accessor(name, "Get"), invocation);
        }
        if !route.is_multidimensional {
            return Err(self.missing_method(class, name));
        }
        let dialect = self.dialect();
        let path: Vec<Value> =
            self.locals.actuals(invocation.base).map(|(value, _)| value.to_subscript(dialect)).collect();
        let value = self.element(slot, name, &path)?;
        self.locals.drop_actuals(invocation.base);
        if invocation.to != ABSENT {
            self.locals.store(invocation.to, value);
        }
        Ok(())
    }

    #[inline(never)]
    pub(in crate::vm) fn set_property(&mut self, site: &PropertySite, from: Slot) -> Result<()> {
        let (receiver, name) = self.operands(site)?;
        let (value, subscripts) = (self.value(from)?.clone(), self.values(&site.subscripts)?);
        let Some(instance) = instance_of(&receiver) else {
            objectscript::set_property(&receiver, &name.text(), &subscripts, &value, &self.context)?;
            return self.take_step();
        };
        let class = instance.shape.class;
        let Some(field) = self.field(instance, &name.text(), site.access)? else {
            let dispatcher: &[u8] =
                if subscripts.is_empty() { b"%DispatchSetProperty" } else { b"%DispatchSetMultidimProperty" };
            if !self.declares(class, dispatcher) {
                return Err(self.missing_property(class, &name.text()));
            }
            return self.enter_with(
                receiver.clone(),
                dispatcher,
                [vec![name, value], subscripts].concat(),
                site.live,
                ABSENT,
            );
        };
        if field.route.is_read_only {
            return Err(self.refusal(&READONLYPROPERTY, class, &name.text(), "is read-only"));
        }
        if field.route.has_setter {
            let (setter, actuals) = (accessor(&name.text(), "Set"), [vec![value], subscripts].concat());
            return self.enter_with(receiver.clone(), &setter, actuals, site.live, ABSENT);
        }
        if subscripts.is_empty() {
            self.remember(site, instance, &field);
        } else if !field.route.is_multidimensional {
            return Err(self.refusal(&OBJECTDISPATCH, class, &name.text(), "is not multidimensional"));
        }
        self.assign_element(field.slot, &name.text(), &subscripts, value)
    }

    fn assign_element(&mut self, slot: Slot, name: &[u8], subscripts: &[Value], value: Value) -> Result<()> {
        if subscripts.iter().any(Value::is_empty) {
            let name = BStr::new(name);
            let message = format!("the property {name} has an empty subscript");
            return Err(code::LVNULLSUBS.because(message).with_subject(format!("*i%{name}(\"\")")));
        }
        let path: Vec<Value> =
            subscripts.iter().map(|subscript| subscript.to_subscript(self.context.dialect)).collect();
        self.locals.node_mut(slot).descendant_or_insert(&path).value = value;
        self.take_step()
    }

    /// The [`Name`] of a property as a variable, for `$DATA`, `$ORDER`, KILL, MERGE and their like.
    pub(in crate::vm) fn property_variable(&mut self, site: &PropertySite) -> Result<Value> {
        let (receiver, name) = self.operands(site)?;
        let name = &*name.text();
        let Some(instance) = instance_of(&receiver) else {
            let message = format!("the property {} is no variable, as only a multidimensional one is", BStr::new(name));
            return Err(OBJECTDISPATCH.because(message));
        };
        let class = instance.shape.class;
        let field = self.field(instance, name, site.access)?.ok_or_else(|| self.missing_property(class, name))?;
        if site.access == Access::Outside && !field.route.is_multidimensional {
            return Err(self.refusal(&OBJECTDISPATCH, class, name, "is not multidimensional"));
        }
        if self.locals.name(field.slot).is_empty() {
            self.locals.name_field(field.slot, Value::concatenation(b"i%", name));
        }
        Ok(Value::name(Name { root: Root::Local(field.slot), subscripts: Default::default() }))
    }

    /// The slot of a property of one of this engine's instances, whatever its accessors.
    pub(super) fn storage(&self, object: &Value, name: &[u8]) -> Option<Slot> {
        let instance = instance_of(object)?;
        let class = self.objects.class(self.objects.class_of(instance).ok()?);
        Some(instance.base + class.properties.get_index_of(name)? as Slot)
    }
}
