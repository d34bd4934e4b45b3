//! Imports run one way: down the layers of docs/architecture.md, and never in a circle among sibling modules.
//!
//! A module stands for all that is inside it. What it takes from its own parent, as a file does that adds methods to
//! the parent's type, is no import of a sibling; but a name that the parent only passes on is traced to its home.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::{Folder, in_project};

/// From the top down. A module may import from its own layer and those below it.
const LAYERS: &[&[&str]] = &[
    &["bin"],
    &["engine"],
    &["vm"],
    &["compile"],
    &["builtins", "store"],
    &["device", "syntax"],
    &["value"],
    &["text"],
    &["fault", "meter", "mode", "stack", "system"],
];

/// A path from the top of src/, such as `["value", "number", "Decimal"]`.
type Route = Vec<String>;

#[derive(Default)]
struct Module {
    /// The paths in its `use` lines, and those in its code that start with `crate` or `super`, as they are written.
    mentions: Vec<Route>,
    /// The names that its `use` lines bring in.
    names: BTreeMap<String, Route>,
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|mark: char| !mark.is_alphanumeric() && mark != '_').unwrap_or(text.len()))
}

impl Module {
    fn of(source: &str) -> Module {
        // A file's own tests come last in it, and may use anything.
        let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines: Vec<&str> = code.lines().map(str::trim).filter(|line| !line.starts_with("//")).collect();
        let code = lines.join(" ");
        let mut module = Module::default();
        let mut rest = code.as_str();
        while let Some(start) = rest.find(char::is_alphabetic) {
            rest = match split_word(&rest[start..]) {
                ("use", after) if after.starts_with(' ') => module.read_tree(after, Route::new(), true),
                ("crate" | "super", after) if after.starts_with("::") => {
                    module.read_tree(&rest[start..], Route::new(), false)
                }
                (_, after) => after,
            };
        }
        module
    }

    /// Notes the paths of the `a::{b, c::d as e}` that `text` starts with, and gives the text after it.
    fn read_tree<'a>(&mut self, text: &'a str, mut route: Route, is_use: bool) -> &'a str {
        let text = text.trim_start();
        if let Some(mut rest) = text.strip_prefix('{') {
            loop {
                rest = self.read_tree(rest, route.clone(), is_use).trim_start_matches([' ', '*']);
                let Some(next) = rest.strip_prefix(',') else { return rest.strip_prefix('}').unwrap_or(rest) };
                rest = next;
            }
        }
        let (word, mut rest) = split_word(text);
        if !matches!(word, "" | "self") {
            route.push(word.into());
        }
        if let Some(next) = rest.strip_prefix("::") {
            return self.read_tree(next, route, is_use);
        }
        let Some(mut name) = route.last().map(String::as_str) else { return rest };
        if let Some(alias) = rest.strip_prefix(" as ") {
            (name, rest) = split_word(alias);
        }
        if is_use && !word.is_empty() {
            self.names.insert(name.into(), route.clone());
        }
        self.mentions.push(route);
        rest
    }
}

#[derive(Default)]
struct Modules(BTreeMap<Route, Module>);

impl Modules {
    fn read(&mut self, folder: &Path, route: &[String]) {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_string_lossy();
            let mut inner = route.to_vec();
            if !matches!(&*name, "mod" | "lib" | "main") {
                inner.push(name.to_string());
            }
            if path.is_dir() {
                self.read(&path, &inner);
            } else if path.extension().is_some_and(|extension| extension == "rs") && name != "tests" {
                self.0.insert(inner, Module::of(&std::fs::read_to_string(&path).unwrap()));
            }
        }
    }

    /// The module that defines what `written` means in `from`. Another crate's path leads nowhere, so it gives `from`.
    fn home(&self, from: &Route, written: &[String]) -> Route {
        let mut module = from.clone();
        for word in written {
            let child = [&module[..], std::slice::from_ref(word)].concat();
            if word == "crate" {
                let is_binary = module.first().is_some_and(|top| top == "bin");
                module.truncate(if is_binary { 2 } else { 0 });
            } else if word == "super" {
                module.pop();
            } else if self.0.contains_key(&child) {
                module = child;
            } else if let Some(origin) = self.0[&module].names.get(word)
                && origin[0] != *word
            {
                let home = self.home(&module, origin);
                // The rest of a path through another crate's name means nothing in this module.
                if home == module {
                    break;
                }
                module = home;
            } else {
                break;
            }
        }
        module
    }

    /// For each module, the siblings that it imports from.
    fn imports(&self) -> BTreeMap<Route, BTreeSet<Route>> {
        let mut imports = BTreeMap::<Route, BTreeSet<Route>>::new();
        for (from, module) in &self.0 {
            for written in &module.mentions {
                let to = self.home(from, written);
                let shared = from.iter().zip(&to).take_while(|(left, right)| left == right).count();
                if shared < from.len() && shared < to.len() {
                    imports.entry(from[..=shared].to_vec()).or_default().insert(to[..=shared].to_vec());
                }
            }
        }
        imports
    }
}

fn leads_to(imports: &BTreeMap<Route, BTreeSet<Route>>, start: &Route, goal: &Route) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![start];
    while let Some(module) = pending.pop() {
        if seen.insert(module) {
            pending.extend(imports.get(module).into_iter().flatten());
        }
    }
    seen.contains(goal)
}

fn layer(name: &str) -> usize {
    let found = LAYERS.iter().position(|layer| layer.contains(&name));
    found.unwrap_or_else(|| panic!("give {name} a layer, here and in docs/architecture.md"))
}

fn faults(source_folder: &Path) -> Vec<String> {
    let mut modules = Modules::default();
    modules.read(source_folder, &[]);
    let imports = modules.imports();
    let mut faults = Vec::new();
    for (from, siblings) in &imports {
        for to in siblings {
            let import = format!("{} imports {}", from.join("::"), to.join("::"));
            if from.len() == 1 && layer(&to[0]) < layer(&from[0]) {
                faults.push(format!("{import}, which is above it"));
            } else if leads_to(&imports, to, from) {
                faults.push(format!("{import}, in a circle"));
            }
        }
    }
    faults
}

#[test]
fn imports_run_one_way() {
    let faults = faults(&in_project("src"));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_circle_and_an_import_from_above_are_found() {
    let folder = Folder::new()
        .with("lib.rs", "mod text; mod vm;")
        .with("text.rs", "fn run() { crate::vm::run() }")
        .with("vm/mod.rs", "pub use trap::Trap as Handler;\npub struct Machine;")
        .with("vm/frame.rs", "use super::{\n    Handler,\n    Machine,\n};")
        .with("vm/trap.rs", "use crate::vm::{call::{self, Call}};")
        .with("vm/call.rs", "use super::frame::*;\n// use super::show;")
        .with("vm/show.rs", "use super::{Machine, call};");
    let wanted = [
        "text imports vm, which is above it",
        "vm::call imports vm::frame, in a circle",
        "vm::frame imports vm::trap, in a circle",
        "vm::trap imports vm::call, in a circle",
    ];
    assert_eq!(faults(&folder.path("")), wanted);
}
