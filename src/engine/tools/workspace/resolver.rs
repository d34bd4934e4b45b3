//! From a mention to its declaration.

use std::rc::Rc;

use foldhash::HashMap;

use super::Workspace;
use super::file::{File, settled};
use crate::engine::Engine;
use crate::syntax::file::Kind;
use crate::syntax::survey::{Declaration, Mention, Owner, Sort, Target};
use crate::vm::index::Family;
use crate::vm::{Found, built_in_names};

/// They give an instance of the class that they are called on, whatever they are declared to give.
const MAKERS: [&str; 4] = ["%New", "%Open", "%OpenId", "%ConstructClone"];

/// A declaration, by its file and its index there.
#[derive(Clone)]
pub struct Declared(pub Rc<File>, pub usize);

impl std::ops::Deref for Declared {
    type Target = Declaration;

    fn deref(&self) -> &Declaration {
        &self.0.survey().declarations[self.1]
    }
}

impl PartialEq for Declared {
    fn eq(&self, other: &Declared) -> bool {
        self.1 == other.1 && self.0.path == other.0.path && self.0.survey().name() == other.0.survey().name()
    }
}

/// All that a file declares, but itself.
pub fn declared_in(file: &Rc<File>) -> impl Iterator<Item = Declared> + use<> {
    let file = file.clone();
    (1..file.survey().declarations.len()).map(move |index| Declared(file.clone(), index))
}

fn find(files: &[Rc<File>], name: &str, sorts: &[Sort]) -> Option<Declared> {
    files.iter().flat_map(declared_in).find(|declared| declared.name == name && sorts.contains(&declared.sort))
}

/// It lasts for one request, and reads each file once.
pub struct Resolver<'a> {
    workspace: &'a Workspace,
    engine: Engine,
    units: HashMap<(u8, String), Option<Rc<File>>>,
}

impl<'a> Resolver<'a> {
    /// The folder of `file` is searched too.
    pub fn new(workspace: &'a Workspace, file: &File) -> Option<Resolver<'a>> {
        Some(Resolver { workspace, engine: workspace.engine(file).ok()?, units: HashMap::default() })
    }

    pub fn unit(&mut self, family: Family, name: &str) -> Option<Rc<File>> {
        let key = (family as u8, name.to_string());
        if !self.units.contains_key(&key) {
            let found = self.workspace.open_unit(family, name).cloned().or_else(|| self.read(family, name));
            self.units.insert(key.clone(), found);
        }
        self.units[&key].clone()
    }

    fn read(&mut self, family: Family, name: &str) -> Option<Rc<File>> {
        let kinds = match family {
            Family::Class => &[Kind::Class][..],
            Family::Include => &[Kind::Include],
            Family::Routine => &[Kind::M, Kind::Routine],
        };
        let machine = &mut *self.engine.machine;
        let mut find = || machine.routines.library_mut().find(name.as_bytes(), kinds, &machine.context).ok()?;
        let Found { document, path } = match find()? {
            // A project that has its own copy of a built-in routine means that one.
            Found { path: None, document } => {
                let own = self.workspace.indexes.iter().find_map(|index| index.find(family, name));
                return own
                    .and_then(|own| self.workspace.file_at(&own.path))
                    .or(Some(Rc::new(File::of_document(document, None))));
            }
            found => found,
        };
        let path = path.filter(|path| Kind::of_path(path) != Some(Kind::Archive)).map(|path| settled(&path));
        Some(Rc::new(File::of_document(document, path)))
    }

    /// By its name as `from` writes it.
    pub fn class(&mut self, from: &File, name: &str) -> Option<Rc<File>> {
        if name.contains('.') {
            return self.unit(Family::Class, name);
        }
        if let Some(bare) = name.strip_prefix('%') {
            return self.unit(Family::Class, &format!("%Library.{bare}"));
        }
        let own =
            from.survey().name().rsplit_once('.').map(|(package, _)| package).filter(|_| from.kind == Kind::Class);
        let mut packages = from.survey().imports.iter().map(String::as_str).chain(own).chain(["User"]);
        let in_package = packages.find_map(|package| self.unit(Family::Class, &format!("{package}.{name}")));
        in_package.or_else(|| self.unit(Family::Class, name))
    }

    /// Some files and all that `next` leads to from them, depth first.
    fn closure(
        &mut self,
        mut pending: Vec<Rc<File>>,
        next: impl Fn(&mut Self, &File) -> Vec<Rc<File>>,
    ) -> Vec<Rc<File>> {
        let mut all: Vec<Rc<File>> = Vec::new();
        pending.reverse();
        while let Some(file) = pending.pop() {
            if !all.iter().any(|known| Rc::ptr_eq(known, &file)) {
                pending.extend(next(self, &file).into_iter().rev());
                all.push(file);
            }
        }
        all
    }

    /// A class and its ancestors.
    pub fn lineage(&mut self, class: Rc<File>) -> Vec<Rc<File>> {
        self.closure(vec![class], |resolver, class| {
            class.survey().extends.iter().filter_map(|parent| resolver.class(class, parent)).collect()
        })
    }

    /// The files whose macros a file sees.
    pub fn macro_files(&mut self, file: &Rc<File>) -> Vec<Rc<File>> {
        let mut first = self.lineage(file.clone());
        let system = built_in_names("inc").filter(|name| name.starts_with("%occ"));
        first.extend(system.filter_map(|name| self.unit(Family::Include, name)));
        self.closure(first, |resolver, file| {
            file.survey().includes.iter().filter_map(|name| resolver.unit(Family::Include, name)).collect()
        })
    }

    /// The lineage of the class that an owner stands for.
    pub fn owner(&mut self, from: &Rc<File>, owner: &Owner) -> Option<Vec<Rc<File>>> {
        let mut class = match &owner.class {
            Some(name) => self.class(from, name)?,
            None => from.clone(),
        };
        for name in owner.members.iter().filter(|name| !MAKERS.contains(&name.as_str())) {
            let member = find(&self.lineage(class), name, &[Sort::Method, Sort::Property])?;
            class = self.class(&member.0, member.class.as_ref()?)?;
        }
        Some(self.lineage(class))
    }

    /// One in the same method or procedure comes first.
    fn own_label(file: &Rc<File>, mention: &Mention) -> Option<Declared> {
        let declarations = &file.survey().declarations;
        let is_it =
            |&index: &usize| declarations[index].sort == Sort::Label && declarations[index].name == mention.name;
        let labels: Vec<usize> = (1..declarations.len()).filter(is_it).collect();
        let near = match labels[..] {
            [_, _, ..] => {
                declarations[1..].iter().find(|outer| outer.extent.contains(&mention.place.start)).and_then(|outer| {
                    labels.iter().find(|&&label| outer.extent.contains(&declarations[label].place.start))
                })
            }
            _ => None,
        };
        Some(Declared(file.clone(), *near.or(labels.first())?))
    }

    pub fn resolve(&mut self, from: &Rc<File>, mention: &Mention) -> Option<Declared> {
        let name = &mention.name;
        match &mention.target {
            Target::Routine => Some(Declared(self.unit(Family::Routine, name)?, 0)),
            Target::Include => Some(Declared(self.unit(Family::Include, name)?, 0)),
            Target::Class => Some(Declared(self.class(from, name)?, 0)),
            Target::Label(None) => Resolver::own_label(from, mention),
            Target::Label(Some(routine)) => find(&[self.unit(Family::Routine, routine)?], name, &[Sort::Label]),
            Target::Member(owner) => find(&self.owner(from, owner.as_ref()?)?, name, &[Sort::Method, Sort::Property]),
            Target::Parameter(owner) => find(&self.owner(from, owner.as_ref()?)?, name, &[Sort::Parameter]),
            Target::Inherited => find(&self.lineage(from.clone())[1..], name, &[Sort::Method]),
            Target::Macro => find(&self.macro_files(from), name, &[Sort::Macro]),
            Target::Function | Target::Special | Target::Command | Target::Global | Target::Local => None,
        }
    }

    /// What is mentioned or declared at an offset.
    pub fn declared_at(&mut self, file: &Rc<File>, offset: usize) -> Option<Declared> {
        if let Some(mention) = file.survey().mention_at(offset) {
            return self.resolve(file, mention);
        }
        let holds = |declared: &Declaration| {
            !declared.place.is_empty() && (declared.place.start..=declared.place.end).contains(&offset)
        };
        Some(Declared(file.clone(), file.survey().declarations.iter().position(holds)?))
    }
}
