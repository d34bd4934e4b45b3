//! The method that a name means in a class: written, inherited, native or generated.

use std::sync::Arc;

use bstr::BStr;

use super::classes::{BASE, ClassId};
use super::natives::{self, Native};
use super::{compiler, devices, persistence, reflection, testing};
use crate::builtins::objectscript::NOMETHOD;
use crate::fault::{Fault, Result, code};
use crate::syntax::class::{Member, MemberKind};
use crate::syntax::file::{Document, Kind};
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::{ClassFile, CodeId, Destination};

/// It writes the methods that a class has for its properties, indexes and queries.
const MEMBER_WRITER: &[u8] = b"%Compiler.Members";
/// How the name starts of a method that it writes about all of a class's members.
const WRITTEN: &[u8] = b"%Written";
/// It runs a generator.
const GENERATOR: &[u8] = b"%Compiler.Generator";

/// A method as one class has it.
pub(super) struct Method {
    pub class: ClassId,
    /// The address of the class's shape, and its name: what a receiver is compared with.
    pub shape: usize,
    pub class_name: Value,
    /// The class that declares it.
    pub origin: ClassId,
    pub body: Body,
    pub is_class_method: bool,
    pub is_private: bool,
    /// It is declared so, and so a callback that need not be called.
    pub is_abstract: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Body {
    Code(Destination),
    Native(Native),
}

fn native_method(class: &str, method: &str) -> Option<Native> {
    let tables = [natives::find, compiler::find, devices::find, persistence::find, reflection::find, testing::find];
    tables.iter().find_map(|find| find(class, method))
}

impl Machine {
    /// An index among the engine's methods.
    pub(super) fn find_method(&mut self, class: ClassId, name: &[u8]) -> Result<Option<usize>> {
        if let Some(&known) = self.objects.class(class).methods.get(name) {
            return Ok(known);
        }
        let lineage = self.objects.class(class).lineage.clone();
        let found = self.method_among(class, &lineage, name)?;
        // A program that asks for ever more names that are not there must not fill the memory.
        let methods = &mut self.objects.class_mut(class).methods;
        if found.is_some() || methods.len() < 1024 {
            methods.insert(name.into(), found);
        }
        Ok(found)
    }

    /// The method of the first of `ancestors` that has one, as `class` has it.
    pub(super) fn method_among(&mut self, class: ClassId, ancestors: &[ClassId], name: &[u8]) -> Result<Option<usize>> {
        self.context.meter.spend(16)?;
        for &origin in ancestors {
            if let Some(method) = self.declared_method(class, origin, name)? {
                return Ok(Some(method));
            }
        }
        if name.starts_with(b"%") {
            let base = self.class(BASE)?;
            if let Some(method) = self.declared_method(class, base, name)? {
                return Ok(Some(method));
            }
        }
        if !name.starts_with(WRITTEN) && !self.may_belong_to_member(class, name) {
            return Ok(None);
        }
        let arguments = [self.objects.class(class).name.clone(), Value::string(name)];
        let text = self.call_by_name(Value::string(MEMBER_WRITER), b"Method", arguments)?;
        self.written_method(class, class, name, &text)
    }

    /// Whether a name starts with that of a property, an index, a query or a trigger, as `NameIsValid` does.
    fn may_belong_to_member(&self, class: ClassId, name: &[u8]) -> bool {
        let is_start = |member: &Member| {
            matches!(member.kind, MemberKind::Property | MemberKind::Index | MemberKind::Query | MemberKind::Trigger)
                && name.len() > member.name.len()
                && name.starts_with(member.name.as_bytes())
        };
        let lineage = &self.objects.class(class).lineage;
        lineage.iter().any(|&id| self.objects.class(id).definition().members.iter().any(is_start))
    }

    fn declared_method(&mut self, class: ClassId, origin: ClassId, name: &[u8]) -> Result<Option<usize>> {
        let definition = self.objects.class(origin).definition().clone();
        let Some(member) = definition.member(MemberKind::Method, name) else { return Ok(None) };
        if member.is_generator() && member.label.is_some() {
            let arguments =
                [self.objects.class(class).name.clone(), Value::string(name), definition.name.as_str().into()];
            let text = self.call_by_name(Value::string(GENERATOR), b"Method", arguments)?;
            return self.written_method(class, origin, name, &text);
        }
        let body = if member.label.is_some() {
            let code = self.class_code(origin);
            Body::Code(self.procedure_of(code, member)?)
        } else if let Some(native) = native_method(&definition.name, &member.name) {
            Body::Native(native)
        } else {
            let message =
                format!("{}.{} is written in another language, which is not supported", definition.name, member.name);
            return Err(code::UNIMPLOP.because(message).with_subject(format!("*{},{}", member.name, definition.name)));
        };
        Ok(Some(self.add_method(class, origin, member, body)))
    }

    /// Compiles a method that the library has written out as a class would have it. An empty text is no method.
    pub(super) fn written_method(
        &mut self,
        class: ClassId,
        origin: ClassId,
        name: &[u8],
        text: &Value,
    ) -> Result<Option<usize>> {
        if text.text().is_empty() {
            return Ok(None);
        }
        let home = self.objects.class(origin).file.clone();
        let class_name = self.objects.class(class).shape.name.clone();
        let text = [b"Class ", class_name.as_bytes(), b" {\n", &text.text(), b"\n}\n"].concat();
        let file = ClassFile::read(Document::new(class_name, Kind::Class, text), None);
        let Some(member) = file.definition.member(MemberKind::Method, name) else {
            let (name, class) = (BStr::new(name), &file.definition.name);
            return Err(code::SPOREOL.because(format!("the code that was generated for {class}.{name} is no method")));
        };
        let code = self.compile_class(&file, &home);
        self.objects.owners.insert(code, origin);
        let body = Body::Code(self.procedure_of(code, member)?);
        Ok(Some(self.add_method(class, origin, member, body)))
    }

    /// The procedure of a member that has a label.
    pub(super) fn procedure_of(&self, id: CodeId, member: &Member) -> Result<Destination> {
        let code = self.routines.code(id);
        if let Some(label) = code.label(member.label.as_deref().unwrap_or_default().as_bytes()) {
            return Ok(Destination::at(id, code, label));
        }
        let message = format!("a syntax error in {} hides its member {}", code.source.name, member.name);
        Err(code::SPOREOL.because(message).with_hint("mlite check shows where it is"))
    }

    fn add_method(&mut self, class: ClassId, origin: ClassId, member: &Member, body: Body) -> usize {
        let objects = &mut self.objects;
        objects.methods.push(Method {
            class,
            shape: Arc::as_ptr(&objects.class(class).shape).addr(),
            class_name: objects.class(class).name.clone(),
            origin,
            body,
            is_class_method: member.keywords.has("ClassMethod"),
            is_private: member.keywords.has("Private"),
            is_abstract: member.keywords.has("Abstract"),
        });
        objects.methods.len() - 1
    }

    /// Whether a class has a callback. It is compiled only if so.
    pub(super) fn implements(&mut self, class: ClassId, name: &[u8]) -> Result<bool> {
        let nearest = self.objects.declarations(class, MemberKind::Method, name).next();
        if nearest.is_none_or(|(_, member)| member.keywords.has("Abstract")) {
            return Ok(false);
        }
        // A generator may have nothing to write.
        Ok(self.find_method(class, name)?.is_some_and(|method| !self.objects.methods[method].is_abstract))
    }

    /// Why a class may lack a member that its author gave it.
    pub(super) fn incomplete(&self, class: ClassId, what: &str, name: &[u8]) -> Option<Fault> {
        let (class, name) = (self.objects.class(class), BStr::new(name));
        let start = format!("the class {} has no {what} {name}", class.name);
        for &id in &class.lineage {
            let definition = self.objects.class(id).definition();
            if let Some((line, problem, _)) = &definition.problem {
                let reason = format!("{} cannot be read past line {}: {}", definition.name, line + 1, problem.message);
                return Some(code::SPOREOL.because(format!("{start}, and {reason}")));
            }
        }
        let ancestor = class.missing.first()?;
        let reason =
            if ancestor.starts_with('%') { "is not supported" } else { "is not in any of the routine folders" };
        Some(code::UNIMPLOP.because(format!("{start} unless from its ancestor {ancestor}, which {reason}")))
    }

    #[cold]
    pub(super) fn missing_method(&self, class: ClassId, name: &[u8]) -> Fault {
        let (class_name, method) = (&self.objects.class(class).name, BStr::new(name));
        let fault = self.incomplete(class, "method", name).unwrap_or_else(|| {
            let lack = if class_name.text().starts_with(b"%") { ", or mlite lacks it" } else { "" };
            let fault = NOMETHOD.because(format!("the class {class_name} has no method {method}{lack}"));
            if name == b"%New" {
                return fault.with_hint("a class has instances only if it extends %RegisteredObject");
            }
            let lineage = &self.objects.class(class).lineage;
            let members = lineage.iter().flat_map(|&id| &self.objects.class(id).definition().members);
            let methods = members.filter(|member| member.kind == MemberKind::Method);
            fault.suggesting(name, methods.map(|member| &member.name))
        });
        fault.with_subject(format!("*{method},{class_name}"))
    }
}
