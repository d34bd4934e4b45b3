//! `%Core.Class`, which shows the library a class with all that it inherits, and `%Core.Definition`, which shows it
//! as it is written. The second extends the first, and differs only in the classes that it looks through.

use std::sync::Arc;

use bstr::{BStr, ByteSlice};
use indexmap::IndexSet;

use super::classes::ClassId;
use super::natives::{Arguments, Native};
use crate::builtins::objectscript::{NOPARAMETER, list_of};
use crate::fault::Result;
use crate::syntax::class::{Definition, Formal, Keywords, Member, MemberKind, Passing};
use crate::value::Value;
use crate::vm::Machine;

static ROWS: &[(&str, Native)] = &[
    ("Resolve", Native::Machine(resolve)),
    ("FullName", Native::Machine(full_name)),
    ("Supers", Native::Machine(supers)),
    ("Lineage", Native::Machine(lineage)),
    ("ClassType", Native::Machine(class_type)),
    ("ClassKeyword", Native::Machine(class_keyword)),
    ("Members", Native::Machine(members)),
    ("Origin", Native::Machine(origin)),
    ("Keyword", Native::Machine(keyword)),
    ("Keywords", Native::Machine(keywords)),
    ("Type", Native::Machine(member_type)),
    ("Formals", Native::Machine(formals)),
    ("Body", Native::Machine(body)),
    ("Description", Native::Machine(description)),
    ("TypeParameter", Native::Machine(type_parameter)),
    ("TypeParameters", Native::Machine(type_parameters)),
];

pub(super) fn find(class: &str, method: &str) -> Option<Native> {
    ROWS.iter().find(|row| class == "%Core.Class" && row.0 == method).map(|row| row.1)
}

const KINDS: [(&str, MemberKind); 10] = [
    ("Method", MemberKind::Method),
    ("Property", MemberKind::Property),
    ("Parameter", MemberKind::Parameter),
    ("Index", MemberKind::Index),
    ("ForeignKey", MemberKind::ForeignKey),
    ("Projection", MemberKind::Projection),
    ("Query", MemberKind::Query),
    ("Trigger", MemberKind::Trigger),
    ("XData", MemberKind::XData),
    ("Storage", MemberKind::Storage),
];

/// The class keywords that a class takes from its first superclass.
const INHERITED: [&str; 7] =
    ["ClassType", "ClientDataType", "OdbcType", "SqlCategory", "SqlRowIdName", "SqlRowIdPrivate", "StorageStrategy"];

/// The class that the first argument names.
struct View {
    class: ClassId,
    /// Whether it is seen without its ancestors.
    is_own: bool,
    /// The classes that are looked through, the nearest first.
    sources: Vec<(ClassId, Arc<Definition>)>,
}

impl View {
    fn of(machine: &mut Machine, arguments: &Arguments) -> Result<View> {
        let class = machine.class_for(&arguments.value(0))?;
        let objects = &machine.objects;
        let is_own = objects.class(arguments.class).shape.name == "%Core.Definition";
        let lineage = &objects.class(class).lineage;
        let seen = if is_own { &lineage[..1] } else { lineage };
        let sources: Vec<_> = seen.iter().map(|&id| (id, objects.class(id).definition().clone())).collect();
        machine.context.meter.spend(sources.iter().map(|(_, definition)| 1 + definition.members.len()).sum())?;
        Ok(View { class, is_own, sources })
    }

    /// Each declaration of a member, the nearest first.
    fn declarations(&self, kind: MemberKind, name: &[u8]) -> Vec<(ClassId, &Member)> {
        self.sources.iter().filter_map(|(id, definition)| Some((*id, definition.member(kind, name)?))).collect()
    }

    /// Those of the member that the second and third arguments name.
    fn named(&self, arguments: &Arguments) -> Result<Vec<(ClassId, &Member)>> {
        Ok(self.declarations(kind_of(&arguments.value(1))?, &arguments.value(2).text()))
    }
}

fn kind_of(word: &Value) -> Result<MemberKind> {
    match KINDS.iter().find(|(known, _)| known.as_bytes().eq_ignore_ascii_case(&word.text())) {
        Some((_, kind)) => Ok(*kind),
        None => Err(NOPARAMETER.because(format!("{word} is no kind of member, as Method or Property is"))),
    }
}

fn list_of_texts<T: AsRef<[u8]>>(machine: &Machine, texts: impl IntoIterator<Item = T>) -> Result<Value> {
    let values: Vec<Value> = texts.into_iter().map(|text| Value::string(text.as_ref())).collect();
    list_of(&values, &machine.context)
}

/// A number stays a number, if it is written as one would be printed.
fn plain(machine: &Machine, written: &[u8]) -> Value {
    Value::from(Keywords::unwrapped(written)).to_subscript(machine.dialect())
}

impl Machine {
    /// The full name of what `user` means by a name, or would mean if there were such a class.
    fn qualified(&mut self, user: Option<ClassId>, name: &[u8]) -> Result<Value> {
        if name.is_empty() {
            return Ok(Value::EMPTY);
        }
        if name.contains(&b'.') {
            return Ok(Value::string(name));
        }
        if let Some(short) = name.strip_prefix(b"%") {
            return Ok(Value::concatenation(b"%Library.", short));
        }
        let definition = user.map(|user| self.objects.class(user).definition().clone());
        if let Some(file) = self.class_file(definition.as_deref(), name)? {
            return Ok(file.definition.name.as_str().into());
        }
        let package = definition.as_deref().and_then(Definition::package).unwrap_or("User");
        Ok([package.as_bytes(), b".", name].concat().into())
    }

    /// The class in the second argument, which a name is seen from.
    fn viewpoint(&mut self, arguments: &Arguments) -> Result<Option<ClassId>> {
        let from = arguments.value(1);
        if from.is_empty() { Ok(None) } else { self.class_for(&from).map(Some) }
    }

    /// The classes whose parameters are a property's defaults: its datatype, then each PropertyClass.
    fn parameter_sources(&mut self, view: &View, property: &[u8]) -> Result<Vec<ClassId>> {
        let mut sources = Vec::new();
        if view.is_own {
            return Ok(sources);
        }
        if let Some(kind) = self.type_of(view.class, property)?
            && self.objects.class_type(kind) == b"datatype"
        {
            sources.push(kind);
        }
        for (id, definition) in &view.sources {
            for name in definition.keywords.text("PropertyClass").unwrap_or_default().split_str(",") {
                if !name.is_empty() {
                    sources.extend(self.find_class(Some(*id), name.trim_ascii())?);
                }
            }
        }
        Ok(sources)
    }

    /// The value of a type parameter that is an expression in braces. It is worked out once.
    fn computed(&mut self, origin: ClassId, written: &[u8]) -> Result<Value> {
        if let Some(known) = self.objects.class(origin).parameters.get(written) {
            return Ok(known.clone());
        }
        let text = [b"ClassMethod Value() {\n quit (", &Keywords::unwrapped(written)[..], b")\n}"].concat();
        let Some(method) = self.written_method(origin, origin, b"Value", &text.into())? else {
            return Ok(Value::EMPTY);
        };
        let this = self.objects.class(origin).name.clone();
        let value = self.call_nested([], |machine, invocation| machine.invoke(method, this, invocation))?;
        self.objects.class_mut(origin).parameters.insert(written.into(), value.clone());
        Ok(value)
    }
}

fn resolve(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let (name, user) = (arguments.value(0), machine.viewpoint(arguments)?);
    if let Some(object) = name.as_object() {
        return Ok(object.class().into());
    }
    let definition = user.map(|user| machine.objects.class(user).definition().clone());
    let file = machine.class_file(definition.as_deref(), &name.text())?;
    Ok(file.map_or(Value::EMPTY, |file| file.definition.name.as_str().into()))
}

fn full_name(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let user = machine.viewpoint(arguments)?;
    machine.qualified(user, &arguments.value(0).text())
}

fn supers(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let mut names = Vec::new();
    for name in &view.sources[0].1.extends {
        let written = name.as_bytes();
        names.push(if view.is_own { Value::string(written) } else { machine.qualified(Some(view.class), written)? });
    }
    list_of(&names, &machine.context)
}

fn lineage(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    list_of_texts(machine, view.sources.iter().map(|(_, definition)| &definition.name))
}

fn class_type(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let class = machine.class_for(&arguments.value(0))?;
    Ok(machine.objects.class_type(class).into())
}

fn class_keyword(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let keyword = arguments.value(1).text().to_str_lossy().into_owned();
    let definition = &view.sources[0].1;
    let heading = match &*keyword.to_ascii_lowercase() {
        "description" => Some(definition.description.clone()),
        "import" => Some(definition.imports.join(",")),
        "includecode" => Some(definition.includes.join(",")),
        "includegenerator" => Some(definition.generator_includes.join(",")),
        _ => None,
    };
    if let Some(text) = heading {
        return Ok(text.as_str().into());
    }
    let is_inherited = !view.is_own && INHERITED.iter().any(|known| known.eq_ignore_ascii_case(&keyword));
    let objects = &machine.objects;
    let mut classes = objects.primaries(view.class).take(if is_inherited { usize::MAX } else { 1 });
    let written = classes.find_map(|id| objects.class(id).definition().keywords.raw(&keyword));
    Ok(written.map_or(arguments.value(2), |written| plain(machine, written)))
}

/// A class's members come after those of its superclasses, and one that overrides another has that one's place.
fn in_sequence(machine: &Machine, class: ClassId, order: &mut IndexSet<ClassId>) {
    for &parent in &machine.objects.class(class).parents {
        if !order.contains(&parent) {
            crate::stack::deeper(|| in_sequence(machine, parent, order));
        }
    }
    order.insert(class);
}

fn member_names(machine: &Machine, classes: IndexSet<ClassId>, kind: MemberKind) -> IndexSet<&str> {
    let members = classes.into_iter().flat_map(|id| &machine.objects.class(id).definition().members);
    members.filter(|member| member.kind == kind).map(|member| &*member.name).collect()
}

fn members(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let mut order = IndexSet::new();
    if view.is_own {
        order.insert(view.class);
    } else {
        in_sequence(machine, view.class, &mut order);
    }
    list_of_texts(machine, member_names(machine, order, kind_of(&arguments.value(1))?))
}

fn origin(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    Ok(view.named(arguments)?.first().map_or(Value::EMPTY, |(id, _)| machine.objects.class(*id).name.clone()))
}

fn keyword(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let keyword = arguments.value(3).text().to_str_lossy().into_owned();
    let written = view.named(arguments)?.iter().find_map(|(_, member)| member.keywords.raw(&keyword));
    Ok(written.map_or(arguments.value(4), |written| plain(machine, written)))
}

/// A list of a name and its value as it is written, for each of some keywords.
fn pairs<'a>(machine: &Machine, keywords: impl IntoIterator<Item = &'a (String, Vec<u8>)>) -> Result<Value> {
    let mut pairs = Vec::new();
    for (name, value) in keywords {
        pairs.push(list_of_texts(machine, [name.as_bytes(), value])?);
    }
    list_of(&pairs, &machine.context)
}

fn keywords(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    if arguments.value(1).is_empty() {
        return pairs(machine, &view.sources[0].1.keywords.0);
    }
    let mut seen = IndexSet::new();
    let declarations = view.named(arguments)?;
    let all = declarations.iter().flat_map(|(_, member)| &member.keywords.0);
    pairs(machine, all.filter(|(name, _)| seen.insert(name.to_ascii_lowercase())))
}

fn member_type(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let declarations = view.named(arguments)?;
    let Some((id, member)) = declarations.iter().find(|(_, member)| !member.type_name.is_empty()) else {
        let is_string = !view.is_own && declarations.iter().any(|(_, member)| member.kind == MemberKind::Property);
        return Ok(if is_string { "%Library.String".into() } else { Value::EMPTY });
    };
    // A parameter's type is a word, such as BOOLEAN.
    if view.is_own || member.kind == MemberKind::Parameter {
        return Ok(member.type_name.as_str().into());
    }
    machine.qualified(Some(*id), member.type_name.as_bytes())
}

fn formal(machine: &mut Machine, view: &View, origin: ClassId, formal: &Formal) -> Result<Value> {
    let passing = match formal.passing {
        Passing::Value => "",
        Passing::Reference => "&",
        Passing::Output => "*",
        Passing::Rest => "...",
    };
    let written = formal.type_name.as_bytes();
    let parts = [
        formal.name.as_str().into(),
        if view.is_own { Value::string(written) } else { machine.qualified(Some(origin), written)? },
        passing.into(),
        Value::string(formal.default.as_deref().unwrap_or_default()),
        pairs(machine, &formal.type_parameters.0)?,
    ];
    list_of(&parts, &machine.context)
}

fn formals(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let mut formals = Vec::new();
    if let Some((origin, member)) = view.named(arguments)?.first() {
        for each in &member.formals {
            formals.push(formal(machine, &view, *origin, each)?);
        }
    }
    list_of(&formals, &machine.context)
}

fn body(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    Ok(view.named(arguments)?.first().map_or(Value::EMPTY, |(_, member)| Value::string(&member.body)))
}

fn description(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let declarations = view.named(arguments)?;
    let described = declarations.iter().find(|(_, member)| !member.description.is_empty());
    Ok(described.map_or(Value::EMPTY, |(_, member)| member.description.as_str().into()))
}

/// The kind of member in an argument that may be left out for a property.
fn kind_or_property(word: &Value) -> Result<MemberKind> {
    if word.is_empty() { Ok(MemberKind::Property) } else { kind_of(word) }
}

fn type_parameter(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let (member, name, kind) = (arguments.value(1), arguments.value(2), kind_or_property(&arguments.value(3))?);
    let wanted = BStr::new(&*name.text()).to_string();
    for (origin, declaration) in view.declarations(kind, &member.text()) {
        match declaration.type_parameters.raw(&wanted) {
            Some(written @ [b'{', ..]) if !view.is_own => return machine.computed(origin, written),
            Some(written) => return Ok(plain(machine, written)),
            None => {}
        }
    }
    if kind == MemberKind::Property {
        for source in machine.parameter_sources(&view, &member.text())? {
            if let Some(value) = machine.parameter(source, &name.text())? {
                return Ok(value);
            }
        }
    }
    Ok(Value::EMPTY)
}

fn type_parameters(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let view = View::of(machine, arguments)?;
    let (member, kind) = (arguments.value(1), kind_or_property(&arguments.value(2))?);
    let mut order = IndexSet::new();
    if kind == MemberKind::Property {
        for source in machine.parameter_sources(&view, &member.text())? {
            in_sequence(machine, source, &mut order);
        }
    }
    let mut names = member_names(machine, order, MemberKind::Parameter);
    for (_, declaration) in view.declarations(kind, &member.text()) {
        names.extend(declaration.type_parameters.0.iter().map(|(name, _)| &**name));
    }
    names.sort_unstable();
    list_of_texts(machine, names)
}
