//! A class as an engine knows it: its ancestors, and what it inherits from them.

use std::sync::Arc;

use bstr::BStr;
use foldhash::HashMap;
use indexmap::IndexMap;

use super::Objects;
use crate::builtins::objectscript::{INVALIDOREF, NOCLASS};
use crate::compile::{Index, Label};
use crate::fault::{Code, Fault, Result};
use crate::syntax::class::{Definition, Keywords, Member, MemberKind};
use crate::syntax::file::{Document, Kind};
use crate::text::MAX_NESTING;
use crate::value::{Instance, Shape, Value, note_allocation};
use crate::vm::Machine;
use crate::vm::routines::{ClassFile, CodeId, Destination};

static BADCLASS: Code = Code::own("BADCLASS", "CLASS DEFINITION");

/// Every class has its methods, after those of its own ancestors.
pub(super) const BASE: &[u8] = b"%Library.Base";

/// How the name starts of a class that gives a datatype the parameters of a property.
const DERIVED: &str = "%Datatype.Derived";

pub(super) type ClassId = u32;

pub(super) struct Class {
    /// With its package.
    pub name: Value,
    pub file: Arc<ClassFile>,
    pub shape: Arc<Shape>,
    /// Those of its superclasses that exist, as they are listed.
    pub parents: Vec<ClassId>,
    /// The class and its ancestors, in the order in which they are asked for a member.
    pub lineage: Vec<ClassId>,
    /// The ancestors that could not be found. What the class has without them still works.
    pub missing: Vec<String>,
    /// An instance has a slot for each, in this order. How one is reached is worked out when it first is.
    pub properties: IndexMap<Box<[u8]>, Option<Route>, foldhash::fast::FixedState>,
    /// The rest is filled in as it is needed.
    pub code: Option<CodeId>,
    /// An index among the engine's methods; or `None` if there is known to be no such method.
    pub methods: HashMap<Box<[u8]>, Option<usize>>,
    pub parameters: HashMap<Box<[u8]>, Value>,
    pub blueprint: Option<Arc<Blueprint>>,
    /// The classes that its code has named.
    pub names: HashMap<Box<[u8]>, ClassId>,
}

/// How a property is reached.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub has_getter: bool,
    pub has_setter: bool,
    pub is_private: bool,
    pub is_read_only: bool,
    pub is_multidimensional: bool,
    pub is_collection: bool,
}

/// What a new instance starts with.
pub(super) struct Blueprint {
    /// For each property; undefined for a multidimensional one.
    pub values: Vec<Value>,
    /// The properties whose first value is an expression: the index of each, and the class that has that code.
    pub computed: Vec<(usize, ClassId)>,
    pub has_constructor: bool,
    pub has_closer: bool,
    /// `%OpenId` finds such an instance for as long as it lives, so no spent temporary may keep it.
    pub is_persistent: bool,
}

impl Class {
    pub fn definition(&self) -> &Arc<Definition> {
        &self.file.definition
    }

    pub fn heap_size(&self) -> usize {
        let entries = self.properties.len() + self.methods.len() + self.names.len() + self.definition().members.len();
        // No file stands behind a derived class, and its parent has its text too.
        let text = if self.shape.name.starts_with(DERIVED) { 3 * self.file.document.text.len() } else { 0 };
        1024 + 64 * entries + text
    }
}

impl Objects {
    /// A member in each class of a lineage that declares it, the nearest first.
    pub(super) fn declarations(
        &self,
        class: ClassId,
        kind: MemberKind,
        name: &[u8],
    ) -> impl Iterator<Item = (ClassId, &Member)> {
        let lineage = self.class(class).lineage.iter();
        lineage.filter_map(move |&id| Some((id, self.class(id).definition().member(kind, name)?)))
    }

    /// The nearest declaration that gives a keyword. One that overrides a member keeps the keywords that it leaves out.
    pub(super) fn keywords_with(
        &self,
        class: ClassId,
        kind: MemberKind,
        name: &[u8],
        keyword: &str,
    ) -> Option<(ClassId, &Keywords)> {
        let (id, member) =
            self.declarations(class, kind, name).find(|(_, member)| member.keywords.raw(keyword).is_some())?;
        Some((id, &member.keywords))
    }

    pub(super) fn has_keyword(&self, class: ClassId, kind: MemberKind, name: &[u8], keyword: &str) -> bool {
        self.keywords_with(class, kind, name, keyword).is_some_and(|(_, keywords)| keywords.has(keyword))
    }

    pub(super) fn extends(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.class(class).lineage.contains(&ancestor)
    }

    pub(super) fn extends_named(&self, class: ClassId, ancestor: &str) -> bool {
        self.class(class).lineage.iter().any(|&id| self.class(id).shape.name == ancestor)
    }

    /// The class, its first superclass, that one's, and so on.
    pub(super) fn primaries(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&id| self.class(id).parents.first().copied())
    }

    /// In lower case: `datatype`, `persistent`, `serial`, `stream`, or empty.
    pub(super) fn class_type(&self, class: ClassId) -> Vec<u8> {
        let given = self.primaries(class).find_map(|id| self.class(id).definition().keywords.text("ClassType"));
        given.unwrap_or_default().to_ascii_lowercase()
    }

    /// Fails for an instance that the host has brought from another engine.
    pub(super) fn class_of(&self, instance: &Instance) -> Result<ClassId> {
        if !Arc::ptr_eq(&instance.shape.remains, &self.remains) {
            return Err(INVALIDOREF.because("the object belongs to another engine"));
        }
        Ok(instance.shape.class)
    }

    /// Nothing may extend what is final.
    fn check_final(&self, definition: &Definition, parent: ClassId) -> Result<()> {
        let (class, parent_name) = (&definition.name, &self.class(parent).name);
        if self.class(parent).definition().keywords.has("Final") {
            return Err(BADCLASS.because(format!("{class} cannot extend {parent_name}, which is final")));
        }
        for Member { kind, name, .. } in &definition.members {
            if self.has_keyword(parent, *kind, name.as_bytes(), "Final") {
                return Err(
                    BADCLASS.because(format!("{class} cannot override {name}, which is final in {parent_name}"))
                );
            }
        }
        Ok(())
    }

    fn add_class(&mut self, file: Arc<ClassFile>, parents: Vec<ClassId>, mut missing: Vec<String>) -> ClassId {
        let (id, definition) = (self.classes.len() as ClassId, &file.definition);
        let mut order = parents.clone();
        if definition.keywords.is("Inheritance", "right") {
            order.reverse();
        }
        let mut lineage = vec![id];
        for &ancestor in order.iter().flat_map(|&parent| &self.class(parent).lineage) {
            if !lineage.contains(&ancestor) {
                lineage.push(ancestor);
            }
        }
        let mut properties = IndexMap::default();
        for &parent in &parents {
            missing.extend_from_slice(&self.class(parent).missing);
            properties.extend(self.class(parent).properties.keys().map(|name| (name.clone(), None)));
        }
        missing.sort_unstable();
        missing.dedup();
        for member in definition.members.iter().filter(|member| member.kind == MemberKind::Property) {
            properties.insert(member.name.as_bytes().into(), None);
        }
        self.by_name.insert(definition.name.as_bytes().into(), id);
        self.classes.push(Class {
            name: definition.name.as_str().into(),
            shape: Arc::new(Shape { class: id, name: definition.name.clone(), remains: self.remains.clone() }),
            file,
            parents,
            lineage,
            missing,
            properties,
            code: None,
            methods: HashMap::default(),
            parameters: HashMap::default(),
            blueprint: None,
            names: HashMap::default(),
        });
        note_allocation(self.class(id).heap_size());
        id
    }
}

pub(super) fn missing_class(name: &[u8]) -> Fault {
    let reason = if name.starts_with(b"%") {
        "is not one that mlite has built in"
    } else {
        "is not in any of the routine folders"
    };
    let name = BStr::new(name);
    NOCLASS.because(format!("the class {name} {reason}")).with_subject(format!("*{name}"))
}

impl Machine {
    /// The class whose code is running, if any is.
    pub(super) fn running_class(&self) -> Option<ClassId> {
        self.objects.owners.get(&self.control.routine()).copied()
    }

    /// The class that a name means to the code that is running.
    pub(super) fn class(&mut self, name: &[u8]) -> Result<ClassId> {
        if !name.contains(&b'.') && !name.starts_with(b"%") {
            let source = self.routines.code(self.control.routine()).source.clone();
            for package in &source.imports {
                if let Some(class) = self.find_class(None, &[package.as_bytes(), b".", name].concat())? {
                    return Ok(class);
                }
            }
        }
        if let Some(class) = self.find_class(self.running_class(), name)? {
            return Ok(class);
        }
        let mut fault = missing_class(name);
        if let Some(index) = self.routines.library().indexes().iter().find(|index| index.is_partial) {
            let folder = index.root.display();
            fault = fault.with_hint(format!("the folder {folder} is too large to search whole; -I adds a smaller one"));
        }
        Err(fault)
    }

    /// The class that a name means in the code of `user`.
    pub(super) fn find_class(&mut self, user: Option<ClassId>, name: &[u8]) -> Result<Option<ClassId>> {
        if name.contains(&b'.')
            && let Some(&id) = self.objects.by_name.get(name)
        {
            return Ok(Some(id));
        }
        if let Some(&id) = user.and_then(|user| self.objects.class(user).names.get(name)) {
            return Ok(Some(id));
        }
        let definition = user.map(|user| self.objects.class(user).definition().clone());
        let Some(file) = self.class_file(definition.as_deref(), name)? else { return Ok(None) };
        let id = self.link_class(file, &mut Vec::new())?;
        if let Some(user) = user {
            self.objects.class_mut(user).names.insert(name.into(), id);
        }
        Ok(Some(id))
    }

    /// `descendants` are those that are waiting for this one.
    fn link_class(&mut self, file: Arc<ClassFile>, descendants: &mut Vec<String>) -> Result<ClassId> {
        let definition = file.definition.clone();
        if let Some(&id) = self.objects.by_name.get(definition.name.as_bytes()) {
            return Ok(id);
        }
        if descendants.contains(&definition.name) {
            return Err(BADCLASS.because(format!("the class {} extends itself", definition.name)));
        }
        if descendants.len() >= MAX_NESTING {
            return Err(BADCLASS.because("classes extend each other deeper than the limit of 256 levels"));
        }
        descendants.push(definition.name.clone());
        let (mut parents, mut missing) = (Vec::new(), Vec::new());
        for name in &definition.extends {
            match self.class_file(Some(&definition), name.as_bytes())? {
                Some(parent) => parents.push(crate::stack::deeper(|| self.link_class(parent, descendants))?),
                None => missing.push(name.clone()),
            }
        }
        descendants.pop();
        for &parent in &parents {
            self.objects.check_final(&definition, parent)?;
        }
        self.context.meter.spend(16 * definition.members.len())?;
        Ok(self.objects.add_class(file, parents, missing))
    }

    /// A descendant of `parent` with these members, which all who ask for the same share.
    pub(super) fn derive_class(&mut self, parent: ClassId, members: &[u8]) -> Result<ClassId> {
        // The key is no class's name.
        let key = [b" ", members].concat();
        if let Some(&known) = self.objects.class(parent).names.get(&*key) {
            return Ok(known);
        }
        self.context.meter.spend(key.len())?;
        let name = format!("{DERIVED}{}", self.objects.classes.len());
        let head = format!("Class {name} Extends {} {{\n", self.objects.class(parent).name);
        let file = ClassFile::read(Document::new(name, Kind::Class, [head.as_bytes(), members, b"\n}"].concat()), None);
        let id = self.objects.add_class(Arc::new(file), vec![parent], Vec::new());
        self.objects.class_mut(parent).names.insert(key.into(), id);
        Ok(id)
    }

    /// Compiles the class if need be.
    pub(super) fn class_code(&mut self, class: ClassId) -> CodeId {
        if let Some(code) = self.objects.class(class).code {
            return code;
        }
        let file = self.objects.class(class).file.clone();
        let code = self.compile_class(&file, &file);
        self.objects.class_mut(class).code = Some(code);
        self.objects.owners.insert(code, class);
        code
    }

    /// A label among the methods of a class that is loaded. IRIS's name for their routine has `.1` after the class's.
    pub(in crate::vm) fn label_in_class(&mut self, routine: &[u8], label: &[u8]) -> Option<Destination> {
        let class = *self.objects.by_name.get(routine.strip_suffix(b".1").unwrap_or(routine))?;
        let id = self.class_code(class);
        let code = self.routines.code(id);
        // Only a method that has no variables of its own, as with `ProcedureBlock = 0`, can be entered in its middle.
        let is_open = |method: Index| {
            code.labels[method as usize].procedure.as_ref().is_some_and(|procedure| procedure.privates.is_empty())
        };
        let is_wanted = |inner: &Label| code.label_name(inner) == label && inner.owner.is_some_and(is_open);
        Some(Destination::at(id, code, code.labels.iter().position(is_wanted)? as Index))
    }

    /// A class has been defined anew, so its name, and those of its descendants, are looked up afresh.
    pub(in crate::vm) fn forget_class(&mut self, name: &str) {
        self.objects.persistence.foreign_keys = None;
        let Objects { classes, by_name, .. } = &mut self.objects;
        let count = by_name.len();
        by_name.retain(|_, id| {
            let class = &classes[*id as usize];
            let is_unaffected =
                class.missing.is_empty() && class.lineage.iter().all(|&id| classes[id as usize].shape.name != name);
            // A derived class could not be found again, and the methods that were written to use it still do.
            is_unaffected || class.shape.name.starts_with(DERIVED)
        });
        if by_name.len() < count {
            for class in classes {
                class.names.clear();
            }
            self.routines.forget_sites();
        }
    }
}
