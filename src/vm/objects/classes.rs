//! The class that a name means, and its ancestors.

use std::sync::Arc;

use bstr::BStr;
use foldhash::HashMap;

use crate::builtins::objectscript::NOCLASS;
use crate::fault::{Fault, Result};
use crate::text::MAX_NESTING;
use crate::value::Value;
use crate::vm::Machine;
use crate::vm::routines::CodeId;

pub(super) struct Lineage {
    /// With its package.
    pub name: Value,
    /// The class and its ancestors, in the order in which they are asked for a member.
    pub codes: Vec<CodeId>,
}

#[derive(Default)]
pub(super) struct Classes {
    /// By the code that names a class, and that name.
    known: HashMap<(CodeId, Box<[u8]>), Arc<Lineage>>,
    /// The revision of the routines that they hold for.
    revision: u64,
}

fn missing(name: &[u8]) -> Fault {
    let reason = if name.starts_with(b"%") {
        "is not one that mlite has built in"
    } else {
        "is not in any of the routine folders"
    };
    let name = BStr::new(name);
    NOCLASS.because(format!("the class {name} {reason}")).with_subject(format!("*{name}"))
}

impl Machine {
    fn known_classes(&mut self) -> &mut HashMap<(CodeId, Box<[u8]>), Arc<Lineage>> {
        let classes = &mut self.objects.classes;
        if classes.revision != self.routines.revision() {
            classes.revision = self.routines.revision();
            classes.known.clear();
        }
        &mut classes.known
    }

    pub(super) fn class(&mut self, name: &[u8]) -> Result<Arc<Lineage>> {
        let user = self.control.routine();
        let key = (user, Box::from(name));
        if let Some(lineage) = self.known_classes().get(&key) {
            return Ok(lineage.clone());
        }
        let id = self.class_seen_from(user, name)?.ok_or_else(|| missing(name))?;
        let lineage = Arc::new(self.lineage(id)?);
        self.known_classes().insert(key, lineage.clone());
        Ok(lineage)
    }

    fn lineage(&mut self, class: CodeId) -> Result<Lineage> {
        let mut pending = vec![class];
        let mut codes = Vec::new();
        while codes.len() < MAX_NESTING
            && let Some(id) = pending.pop()
        {
            if codes.contains(&id) {
                continue;
            }
            codes.push(id);
            let source = self.routines.code(id).source.clone();
            let Some(definition) = &source.class else { continue };
            // An ancestor that is not here, such as %RegisteredObject, has no class methods to give.
            for parent in definition.extends.iter().rev() {
                pending.extend(self.class_seen_from(id, parent.as_bytes())?);
            }
        }
        Ok(Lineage { name: self.routines.code(class).source.name.as_str().into(), codes })
    }

    /// A name without a package is looked for in that of the code that uses it, in its imports, and in User.
    fn class_seen_from(&mut self, user: CodeId, name: &[u8]) -> Result<Option<CodeId>> {
        if name.contains(&b'.') {
            return self.try_class(name);
        }
        let source = self.routines.code(user).source.clone();
        let mut packages = Vec::new();
        if let Some(class) = &source.class {
            if let Some((own, _)) = source.name.rsplit_once('.') {
                packages.push(own);
            }
            packages.extend(class.imports.iter().map(String::as_str));
        }
        packages.push("User");
        for package in packages {
            if let Some(id) = self.try_class(&[package.as_bytes(), b".", name].concat())? {
                return Ok(Some(id));
            }
        }
        self.try_class(name)
    }
}
