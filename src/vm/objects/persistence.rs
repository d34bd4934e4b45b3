//! The natives of `%Core.Storage`: which stored objects are in memory, and what a Storage block says.

use std::collections::VecDeque;
use std::sync::Weak;

use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};

use super::instances::Purpose;
use super::natives::{Arguments, Native};
use crate::builtins::objectscript::{INVALIDOREF, list_of};
use crate::fault::{Fault, Result, code};
use crate::syntax::class::MemberKind;
use crate::text::MAX_NESTING;
use crate::value::{Node, Object, Value, note_allocation, number};
use crate::vm::Machine;

static ROWS: &[(&str, Native)] = &[
    ("Blank", Native::Machine(blank)),
    ("Find", Native::Machine(find_open)),
    ("Remember", Native::Machine(remember)),
    ("Pin", Native::Machine(pin)),
    ("Read", Native::Machine(read)),
    ("ForeignKeys", Native::Machine(foreign_keys)),
    ("Concurrency", Native::Machine(concurrency)),
    ("CommitWithoutWaiting", Native::Machine(commit_without_waiting)),
    ("Refuse", Native::Machine(refuse)),
];

pub(super) fn find(class: &str, method: &str) -> Option<Native> {
    ROWS.iter().find(|row| class == "%Core.Storage" && row.0 == method).map(|row| row.1)
}

/// How many nodes any search for a cycle may look at, and how many more each remembered object earns for later ones.
/// So however large the cycles are, the searches cost in proportion to the other work.
const ALLOWANCE: usize = 256;
const EARNING: usize = 256;
/// A pinned object is searched from when it has lost an owner, and after so many reviews in any case.
const REVIEWS_BETWEEN_SEARCHES: u32 = 1024;

#[derive(Default)]
pub(super) struct Persistence {
    /// The objects in memory, by the extent's name, a zero, and the ID. It keeps none of them alive.
    by_key: HashMap<Box<[u8]>, Weak<Object>>,
    bytes: usize,
    /// How many were left when the dead were last swept out.
    survivors: usize,
    credit: usize,
    /// Those that hold a lock, which a cycle must not keep from others.
    pinned: VecDeque<Pinned>,
    /// Until a class is defined.
    pub foreign_keys: Option<Value>,
    concurrency: Option<i64>,
}

struct Pinned {
    object: Weak<Object>,
    owners: usize,
    reviews: u32,
}

fn size_of_entry(key: &[u8]) -> usize {
    key.len() + 48 + size_of::<Object>()
}

impl Persistence {
    pub fn heap_size(&self) -> usize {
        self.bytes + self.pinned.len() * (size_of::<Pinned>() + size_of::<Object>())
    }
}

impl Machine {
    fn break_cycle_of(&mut self, object: &Weak<Object>) -> Result<()> {
        let roots = Value::upgrade(object).into_iter().collect();
        let steps = self.break_cycles(roots, ALLOWANCE + self.objects.persistence.credit)?;
        self.objects.persistence.credit -= steps.saturating_sub(ALLOWANCE);
        Ok(())
    }

    /// Looks at the next pinned object, if there is any.
    #[inline]
    pub(super) fn review_pinned(&mut self) -> Result<()> {
        let Some(Pinned { object, owners, reviews }) = self.objects.persistence.pinned.pop_front() else {
            return Ok(());
        };
        let (now, reviews) = (object.strong_count(), (reviews + 1) % REVIEWS_BETWEEN_SEARCHES);
        if now == 0 {
            return Ok(());
        }
        let outcome = if now < owners || reviews == 0 { self.break_cycle_of(&object) } else { Ok(()) };
        self.objects.persistence.pinned.push_back(Pinned { object, owners: now, reviews });
        outcome
    }

    fn sweep_open_objects(&mut self) -> Result<()> {
        let roots = self.objects.persistence.by_key.values().filter_map(Value::upgrade).collect();
        self.break_cycles(roots, usize::MAX / 2)?;
        self.settle(None)?;
        let open = &mut self.objects.persistence;
        open.by_key.retain(|_, object| object.strong_count() > 0);
        open.bytes = open.by_key.keys().map(|key| size_of_entry(key)).sum();
        open.survivors = open.by_key.len();
        Ok(())
    }
}

fn blank(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let class = machine.class_for(&arguments.value(0))?;
    machine.instantiate_for(class, Purpose::Loading)
}

fn key(machine: &Machine, arguments: &Arguments) -> Result<Box<[u8]>> {
    let key = [&*arguments.value(0).text(), b"\0", &*arguments.value(1).text()].concat();
    machine.context.meter.spend(key.len() / 64)?;
    Ok(key.into())
}

fn weak(object: &Value) -> Result<Weak<Object>> {
    object.downgrade().ok_or_else(|| INVALIDOREF.because("expected an object"))
}

fn find_open(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let key = key(machine, arguments)?;
    let Some(object) = machine.objects.persistence.by_key.get(&key).cloned() else { return Ok(Value::EMPTY) };
    if object.strong_count() > 0 {
        machine.break_cycle_of(&object)?;
        machine.settle(None)?;
    }
    Ok(Value::upgrade(&object).unwrap_or(Value::EMPTY))
}

fn remember(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let (key, object) = (key(machine, arguments)?, arguments.value(2));
    let (open, size) = (&mut machine.objects.persistence, size_of_entry(&key));
    if object.is_empty() {
        if open.by_key.remove(&key).is_some() {
            open.bytes -= size;
        }
        return Ok(Value::UNDEFINED);
    }
    if open.by_key.insert(key, weak(&object)?).is_none() {
        open.bytes += size;
        note_allocation(size);
    }
    open.credit = open.credit.saturating_add(EARNING).min(usize::MAX / 4);
    if open.by_key.len() > 2 * open.survivors + 1024 {
        machine.sweep_open_objects()?;
    }
    Ok(Value::UNDEFINED)
}

fn pin(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let object = weak(&arguments.value(0))?;
    note_allocation(size_of::<Pinned>());
    machine.objects.persistence.pinned.push_back(Pinned { owners: object.strong_count(), object, reviews: 0 });
    Ok(Value::UNDEFINED)
}

/// Definitions are only read, so a class that cannot be linked stands in nobody's way.
fn foreign_keys(machine: &mut Machine, _: &Arguments) -> Result<Value> {
    if let Some(known) = &machine.objects.persistence.foreign_keys {
        return Ok(known.clone());
    }
    let mut keys = Vec::new();
    for name in machine.routines.library_mut().own_class_names(&machine.context)? {
        let Some(file) = machine.class_file(None, name.as_bytes())? else { continue };
        for key in file.definition.members.iter().filter(|member| member.kind == MemberKind::ForeignKey) {
            let target = key.keywords.text("ReferencedClass").unwrap_or_default();
            let Some(target) = machine.class_file(Some(&file.definition), &target)? else { continue };
            let parts = [&file.definition.name, &key.name, &target.definition.name].map(|part| part.as_str().into());
            keys.push(list_of(&parts, &machine.context)?);
        }
    }
    let keys = list_of(&keys, &machine.context)?;
    machine.objects.persistence.foreign_keys = Some(keys.clone());
    Ok(keys)
}

fn concurrency(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let before = machine.objects.persistence.concurrency.unwrap_or(1);
    if !arguments.value(0).is_empty() {
        machine.objects.persistence.concurrency = Some(number::to_integer(&arguments.value(0), machine.dialect())?);
    }
    Ok(before.into())
}

fn commit_without_waiting(machine: &mut Machine, _: &Arguments) -> Result<Value> {
    machine.globals.commit_without_waiting();
    Ok(Value::UNDEFINED)
}

fn refuse(_: &mut Machine, arguments: &Arguments) -> Result<Value> {
    Err(code::UNIMPLOP.because(arguments.value(0).to_string()))
}

fn malformed(problem: impl std::fmt::Display) -> Fault {
    code::SPOREOL.because(format!("the XML of a Storage block is malformed: {problem}"))
}

/// An element's tag and, if it has one, its `name`.
fn subscripts_of(tag: &BytesStart, machine: &Machine) -> Result<Vec<Value>> {
    let mut subscripts = vec![Value::from(tag.name().as_ref())];
    if let Some(name) = tag.try_get_attribute("name").map_err(malformed)?.filter(|name| !name.value.is_empty()) {
        let name = quick_xml::escape::unescape(&name.value).map_err(malformed)?;
        subscripts.push(Value::from(&*name).to_subscript(machine.dialect()));
    }
    Ok(subscripts)
}

fn read(machine: &mut Machine, arguments: &Arguments) -> Result<Value> {
    let xml = arguments.value(0).to_string();
    machine.context.meter.spend(xml.len())?;
    let mut reader = quick_xml::Reader::from_str(&xml);
    let (mut tree, mut path, mut depths, mut text) = (Node::default(), Vec::new(), Vec::new(), String::new());
    loop {
        match reader.read_event().map_err(malformed)? {
            Event::Start(_) if path.len() >= MAX_NESTING => return Err(malformed("it nests too deeply")),
            Event::Start(tag) => {
                depths.push(path.len());
                path.extend(subscripts_of(&tag, machine)?);
                text.clear();
            }
            Event::Text(part) => text.push_str(&part),
            Event::CData(part) => text.push_str(&part),
            Event::GeneralRef(name) => {
                text.push_str(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(malformed)?);
            }
            Event::End(_) => {
                tree.descendant_or_insert(&path).value = text.trim().into();
                path.truncate(depths.pop().unwrap_or_default());
                text.clear();
            }
            Event::Eof if depths.is_empty() => break,
            Event::Eof => return Err(malformed("an element is not closed")),
            _ => {}
        }
    }
    if let Some(array) = arguments.array(1) {
        *machine.locals.node_mut(array) = tree;
    }
    Ok(Value::UNDEFINED)
}
