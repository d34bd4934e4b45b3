//! Which classes are tests, and which of their methods.

use std::collections::BTreeMap;
use std::sync::Arc;

use bstr::ByteSlice;

use super::{ClassFile, Library};
use crate::builtins::Context;
use crate::builtins::objectscript::NOCLASS;
use crate::fault::{Fault, Result};
use crate::syntax::class::MemberKind;

const TEST_CASE: &str = "%UnitTest.TestCase";

/// The packages that come with IRIS and whose names have no `%`.
const VENDOR_PACKAGES: [&str; 7] = ["Backup.", "Config.", "Ens.", "EnsLib.", "HS.", "SYS.", "Security."];

/// Whether a class that is in no folder would be in IRIS, if anywhere.
pub fn is_vendors(class: &str) -> bool {
    class.starts_with('%') || VENDOR_PACKAGES.iter().any(|package| class.starts_with(package))
}

pub struct TestClass {
    pub file: Arc<ClassFile>,
    /// Inherited ones too, in the order in which they are run.
    pub methods: Vec<String>,
    /// Why it cannot be run, and the class and the line that show it.
    pub flaw: Option<(Fault, Arc<ClassFile>, u32)>,
}

impl Library {
    /// `None` unless the class has tests, or is too broken to tell and looks as if it had.
    pub fn test_class(&mut self, name: &str, context: &Context) -> Result<Option<TestClass>> {
        let Some(file) = self.class_file(name.as_bytes(), context)? else { return Ok(None) };
        if file.definition.keywords.has("Abstract") {
            return Ok(None);
        }
        let (lineage, missing) = self.ancestry(&file.definition, context);
        let mut is_abstract = BTreeMap::new();
        for member in lineage.iter().flat_map(|class| &class.members) {
            if member.kind == MemberKind::Method && member.name.starts_with("Test") {
                is_abstract.entry(&member.name).or_insert(member.keywords.has("Abstract"));
            }
        }
        is_abstract.retain(|_, is_abstract| !*is_abstract);
        let methods: Vec<String> = is_abstract.into_keys().cloned().collect();

        let mut is_test = lineage.iter().any(|class| class.name == TEST_CASE);
        let mut flaw = None;
        // What one of the vendor's other classes would have given fails when it is reached.
        if let Some(ancestor) = missing.iter().find(|name| !is_vendors(name) || name.contains("UnitTest")) {
            is_test |= !methods.is_empty() || ancestor.contains("Test");
            let reason = if is_vendors(ancestor) { "mlite lacks" } else { "is in none of the folders" };
            let fault = NOCLASS.because(format!("{name} descends from {ancestor}, which {reason}"));
            flaw = Some((fault, file.clone(), file.definition.line));
        }
        for class in &lineage {
            if let Some((line, fault, _)) = &class.problem {
                let broken = self.known_class(class.name.as_bytes()).unwrap_or_else(|| file.clone());
                is_test |= broken.document.text.contains_str(TEST_CASE);
                flaw = Some((fault.clone(), broken, *line));
                break;
            }
        }
        if !is_test || methods.is_empty() && flaw.is_none() {
            return Ok(None);
        }
        Ok(Some(TestClass { file, methods, flaw }))
    }
}
