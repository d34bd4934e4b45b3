//! The definition of the class that a name means. It is read when first named, and compiled when first called.

use std::path::PathBuf;
use std::sync::Arc;

use super::library::{ClassFile, Found, Library};
use crate::builtins::Context;
use crate::fault::Result;
use crate::syntax::class::{self, Definition};
use crate::syntax::file::{Document, Kind};
use crate::text::MAX_NESTING;

impl ClassFile {
    pub fn read(document: Document, path: Option<PathBuf>) -> ClassFile {
        let mut definition = class::read(&document.text);
        if definition.name.is_empty() {
            definition.name = document.name.clone();
        }
        ClassFile { definition: Arc::new(definition), document, path }
    }
}

impl Library {
    /// By its full name.
    pub(super) fn class_file(&mut self, name: &[u8], context: &Context) -> Result<Option<Arc<ClassFile>>> {
        if let Some(known) = self.known_class(name) {
            return Ok(Some(known));
        }
        let Some(Found { document, path }) = self.find(name, &[Kind::Class], context)? else { return Ok(None) };
        let file = ClassFile::read(document, path);
        if self.deleted.contains(&file.definition.name) {
            return Ok(None);
        }
        // It may have been found under another spelling.
        let known = self.known_class(file.definition.name.as_bytes());
        let file = known.unwrap_or_else(|| self.add_class(file));
        self.add_class_name(name, file.clone());
        Ok(Some(file))
    }

    /// `%Name` is short for `%Library.Name`. Any other name without a package is looked for in that of the class that
    /// uses it, in that class's imports, and in User.
    pub fn class_seen_from(
        &mut self,
        user: Option<&Definition>,
        name: &[u8],
        context: &Context,
    ) -> Result<Option<Arc<ClassFile>>> {
        if name.contains(&b'.') {
            return self.class_file(name, context);
        }
        if let Some(short) = name.strip_prefix(b"%") {
            return self.class_file(&[b"%Library.", short].concat(), context);
        }
        let mut packages = Vec::new();
        if let Some(user) = user {
            packages.extend(user.package());
            packages.extend(user.imports.iter().map(String::as_str));
        }
        packages.push("User");
        for package in packages {
            if let Some(file) = self.class_file(&[package.as_bytes(), b".", name].concat(), context)? {
                return Ok(Some(file));
            }
        }
        self.class_file(name, context)
    }

    /// A class and those of its ancestors that can be found, the nearest first; and the names of the others.
    pub(super) fn ancestry(
        &mut self,
        class: &Arc<Definition>,
        context: &Context,
    ) -> (Vec<Arc<Definition>>, Vec<String>) {
        let mut lineage = vec![class.clone()];
        let mut missing = Vec::new();
        let mut next = 0;
        while let Some(class) = lineage.get(next).cloned()
            && lineage.len() < MAX_NESTING
        {
            for name in &class.extends {
                let Ok(Some(parent)) = self.class_seen_from(Some(&class), name.as_bytes(), context) else {
                    missing.push(name.clone());
                    continue;
                };
                if !lineage.iter().any(|known| known.name == parent.definition.name) {
                    lineage.push(parent.definition.clone());
                }
            }
            next += 1;
        }
        (lineage, missing)
    }
}
