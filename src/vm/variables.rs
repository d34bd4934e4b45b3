//! Operations on a variable of any kind: where it is, and which of locals and globals does the work.

use super::Machine;
use super::slots::readable;
use crate::compile::{ABSENT, Place, Root, Slot};
use crate::fault::{Result, code};
use crate::value::notation::write_subscripts;
use crate::value::{self, Direction, Name, Node, Value, max_subscripts, number, too_many_subscripts};

/// A variable that has been located. A local's subscripts are in the machine's path, and a global is its key.
#[derive(Clone, Copy)]
pub enum Variable {
    Local(Slot),
    Global,
    Special(u8),
}

fn not_a_variable<T>() -> Result<T> {
    Err(code::VAREXPECTED.because("expected a variable, but found a special variable"))
}

impl Machine {
    #[inline]
    pub(super) fn locate(&mut self, place: &Place) -> Result<Variable> {
        self.locate_with(place, false)
    }

    /// With `is_open`, the last subscript may be empty, as where a walk starts.
    pub(super) fn locate_with(&mut self, place: &Place, is_open: bool) -> Result<Variable> {
        self.path.clear();
        let name = if let Root::Indirect(slot) = place.root { self.slots[slot as usize].value.as_name() } else { None };
        self.path.extend(name.iter().flat_map(|name| &name.subscripts).cloned());
        for &slot in &place.subscripts {
            self.path.push(self.subscript(slot)?);
        }
        let variable = match (&place.root, name.map(|name| &name.root)) {
            (&Root::Local(slot), _) | (_, Some(&value::Root::Local(slot))) => Variable::Local(slot),
            (&Root::Special(row), _) | (_, Some(&value::Root::Special(row))) => Variable::Special(row),
            (Root::Global { name, environment }, _) => {
                environment.iter().take(1).try_for_each(|&slot| self.check_environment(self.value(slot)?))?;
                self.key.start(&name.text());
                Variable::Global
            }
            (_, Some(value::Root::Global { name, environment })) => {
                environment.iter().flatten().take(1).try_for_each(|value| self.check_environment(value))?;
                self.key.start(&name.text());
                Variable::Global
            }
            _ => self.start_naked()?,
        };
        self.finish_locating(variable, is_open)
    }

    /// Checks the path, and for a global adds it to the key.
    #[inline]
    pub(super) fn finish_locating(&mut self, variable: Variable, is_open: bool) -> Result<Variable> {
        if self.path.len() > max_subscripts(self.dialect()) {
            return Err(too_many_subscripts(self.dialect()));
        }
        if let Variable::Global = variable {
            self.path.iter().try_for_each(|subscript| self.key.push(subscript))?;
        }
        if self.path[..self.path.len().saturating_sub(is_open.into())].iter().any(Value::is_empty) {
            self.check_empty_subscript(variable, false)?;
        }
        Ok(variable)
    }

    #[cold]
    pub(super) fn check_empty_subscript(&self, variable: Variable, is_written: bool) -> Result<()> {
        let code = match variable {
            Variable::Global => &code::NULSUBSC,
            _ if self.is_objectscript() || self.view.refuses_empty_subscript(is_written) => &code::LVNULLSUBS,
            _ => return Ok(()),
        };
        let name = self.name_text(variable);
        let subject = if matches!(variable, Variable::Global) { name.to_string() } else { format!("*{name}") };
        Err(code.because(format!("{name} has an empty subscript")).with_subject(subject))
    }

    /// The slot of a place that must be a local's name and no more.
    #[inline]
    pub(super) fn local_slot(&mut self, place: &Place) -> Result<Slot> {
        match (&place.root, &*place.subscripts) {
            (&Root::Local(slot), []) => Ok(slot),
            _ => match self.locate(place)? {
                Variable::Local(slot) if self.path.is_empty() => Ok(slot),
                _ => Err(code::VAREXPECTED.because("expected the name of a local variable, without subscripts")),
            },
        }
    }

    /// The reference with its subscripts evaluated, which neither uses nor sets the naked indicator.
    pub(super) fn name(&self, place: &Place) -> Result<Name> {
        let root = match &place.root {
            Root::Local(slot) => value::Root::Local(*slot),
            Root::Special(row) => value::Root::Special(*row),
            Root::Global { name, environment } => {
                let values =
                    environment.iter().map(|&slot| self.value(slot).cloned()).collect::<Result<Box<[Value]>>>()?;
                value::Root::Global {
                    name: name.clone(),
                    environment: Some(values).filter(|values| !values.is_empty()),
                }
            }
            Root::Naked | Root::Indirect(_) => value::Root::Naked,
        };
        let given = if let Root::Indirect(slot) = place.root { self.raw(slot).as_name().cloned() } else { None };
        let mut name = given.unwrap_or(Name { root, subscripts: Default::default() });
        for &slot in &place.subscripts {
            name.subscripts.push(self.subscript(slot)?);
        }
        if name.subscripts.len() > max_subscripts(self.dialect()) {
            Err(too_many_subscripts(self.dialect()))
        } else {
            Ok(name)
        }
    }

    /// `$NAME`.
    pub(super) fn name_function(&mut self, place: &Place, depth: Slot) -> Result<Value> {
        let depth = if depth == ABSENT { i64::MAX } else { self.integer(depth)? };
        let depth = usize::try_from(depth).map_err(|_| code::FNNAMENEG.because("$NAME's depth is negative"))?;
        let (Name { root, mut subscripts }, mut text) = (self.name(place)?, std::mem::take(&mut self.scratch));
        text.clear();
        match root {
            value::Root::Local(slot) => text.extend_from_slice(self.symbols.name(slot).unwrap_or_default()),
            value::Root::Special(_) => return not_a_variable(),
            value::Root::Global { name, environment } => {
                text.push(b'^');
                if let Some(environment) = environment {
                    write_subscripts(&mut text, &environment, self.context.unit(), self.dialect());
                    let last = text.len() - 1;
                    (text[1], text[last]) = (b'|', b'|');
                }
                text.extend_from_slice(&name.text());
            }
            value::Root::Naked => {
                let last = self.key.clone();
                self.start_naked()?;
                let parent = std::mem::replace(&mut self.key, last);
                text.extend(b"^".iter().chain(parent.name()));
                subscripts.insert_many(0, parent.subscripts());
            }
        }
        self.write_path(&mut text, &subscripts[..subscripts.len().min(depth)])?;
        let name = Value::string(&text);
        self.scratch = text;
        self.context.checked(name)
    }

    /// Adds a local's subscripts to its name, unless together they are longer than a string can be.
    #[inline]
    pub(super) fn write_path(&self, name: &mut Vec<u8>, path: &[Value]) -> Result<()> {
        self.context.reserve(path.iter().filter_map(Value::as_bytes).map(<[u8]>::len).sum())?;
        write_subscripts(name, path, self.context.unit(), self.dialect());
        Ok(())
    }

    /// A located variable's name, for a message.
    pub(super) fn name_text(&self, variable: Variable) -> Value {
        match variable {
            Variable::Local(slot) => self.local_name(slot, &self.path).into(),
            _ => self.global_name(&self.key),
        }
    }

    pub(super) fn fetch(&mut self, variable: Variable) -> Result<Option<Value>> {
        match variable {
            Variable::Local(slot) => {
                Ok(self.node(slot).descendant(&self.path).map(|node| readable(&node.value)).filter(Value::is_defined))
            }
            Variable::Global => self.globals.get(&self.key, &self.context.meter),
            Variable::Special(row) => self.special(row).map(Some),
        }
    }

    pub(super) fn read(&mut self, variable: Variable) -> Result<Value> {
        match (self.fetch(variable)?, variable) {
            (Some(value), _) => Ok(value),
            (_, Variable::Local(slot)) => self.undefined(slot, &self.path).cloned(),
            _ => self.undefined_global(),
        }
    }

    #[inline(never)]
    pub(super) fn get(&mut self, place: &Place) -> Result<Value> {
        match place.root {
            Root::Local(slot) => self.get_local(slot, &place.subscripts),
            _ => self.locate(place).and_then(|variable| self.read(variable)),
        }
    }

    #[inline(never)]
    pub(super) fn get_or(&mut self, place: &Place, default: Slot) -> Result<Value> {
        let found = match place.root {
            Root::Local(slot) => {
                self.find_local(slot, &place.subscripts)?.map(|node| readable(&node.value)).filter(Value::is_defined)
            }
            _ => self.locate(place).and_then(|variable| self.fetch(variable))?,
        };
        let default = self.value(default)?;
        Ok(found.unwrap_or_else(|| default.clone()))
    }

    pub(super) fn assign(&mut self, variable: Variable, value: Value) -> Result<()> {
        match variable {
            Variable::Local(slot) => {
                if self.view.limits_empty_subscripts() && self.path.iter().any(Value::is_empty) {
                    self.check_empty_subscript(variable, true)?;
                }
                let home = self.home(slot);
                self.slots[home].descendant_or_insert(&self.path).value = value;
                Ok(())
            }
            Variable::Global => {
                self.context.note_scan(&value);
                self.globals.set(&self.key, &value, &self.context.meter)
            }
            Variable::Special(row) => self.set_special(row, value),
        }
    }

    #[inline(never)]
    pub(super) fn set(&mut self, place: &Place, from: Slot) -> Result<()> {
        let value = self.value(from)?.clone();
        self.locate(place).and_then(|variable| self.assign(variable, value))
    }

    #[inline(never)]
    pub(super) fn data(&mut self, place: &Place) -> Result<i64> {
        match place.root {
            Root::Local(slot) => Ok(self.find_local(slot, &place.subscripts)?.map_or(0, Node::data)),
            _ => self.locate(place).and_then(|variable| self.data_of(variable)),
        }
    }

    pub(super) fn data_of(&mut self, variable: Variable) -> Result<i64> {
        match variable {
            Variable::Local(slot) => Ok(self.node(slot).descendant(&self.path).map_or(0, Node::data)),
            Variable::Global => self.globals.data(&self.key, &self.context.meter).map(i64::from),
            Variable::Special(_) => not_a_variable(),
        }
    }

    #[inline(always)]
    pub(super) fn direction(&self, slot: Slot) -> Result<Direction> {
        match self.integer(slot)? {
            1 => Ok(Direction::Forward),
            -1 => Ok(Direction::Backward),
            _ => Err(code::ORDER2.because("the direction must be 1 or -1")),
        }
    }

    #[inline(never)]
    pub(super) fn order(&mut self, place: &Place, direction: Slot) -> Result<Value> {
        let direction = self.direction(direction)?;
        if let (Root::Local(slot), Some((&last, path))) = (&place.root, place.subscripts.split_last()) {
            let last = self.subscript(last)?;
            let found = self
                .find_local(*slot, path)?
                .and_then(|parent| super::locals::next_subscript(parent, &last, direction));
            return Ok(found.unwrap_or(Value::EMPTY));
        }
        self.locate_with(place, true).and_then(|variable| self.order_of(variable, direction))
    }

    pub(super) fn order_of(&mut self, variable: Variable, direction: Direction) -> Result<Value> {
        let found = match (variable, self.path.split_last()) {
            (Variable::Local(slot), Some((last, path))) => self
                .node(slot)
                .descendant(path)
                .and_then(|parent| super::locals::next_subscript(parent, last, direction)),
            (Variable::Local(slot), None) => self.next_local_name(slot, direction),
            (Variable::Global, Some(_)) => self.globals.order(&self.key, direction, &self.context.meter)?,
            (Variable::Global, None) => self
                .globals
                .order(&self.key, direction, &self.context.meter)?
                .map(|name| Value::concatenation(b"^", &name.text())),
            (Variable::Special(_), _) => return not_a_variable(),
        };
        Ok(found.unwrap_or(Value::EMPTY))
    }

    /// Moves a located variable to the sibling that has another last subscript.
    pub(super) fn move_to_sibling(&mut self, variable: Variable, subscript: Value) -> Result<()> {
        if let Variable::Global = variable
            && self.key.pop()
        {
            self.key.push(&subscript)?;
        }
        self.path.last_mut().into_iter().for_each(|last| *last = subscript.clone());
        Ok(())
    }

    /// `$NEXT`.
    pub(super) fn next(&mut self, place: &Place) -> Result<Value> {
        let (variable, end) = (self.locate_with(place, true)?, Value::integer(-1));
        if self.path.last().is_some_and(|last| last.identical(&end)) {
            self.move_to_sibling(variable, Value::EMPTY)?;
        }
        self.order_of(variable, Direction::Forward).map(|next| if next.is_empty() { end } else { next })
    }

    /// `$QUERY`: the name of the next node, and its value if that `is_wanted`.
    pub(super) fn query(&mut self, place: &Place, direction: Slot, is_wanted: bool) -> Result<(Value, Value)> {
        let direction = self.direction(direction)?;
        let found = match self.locate_with(place, true)? {
            Variable::Local(slot) => {
                // Backwards, an empty subscript stands for the end of its level.
                if let Some(last) =
                    self.path.last_mut().filter(|last| last.is_empty() && direction == Direction::Backward)
                {
                    *last = Value::string(&[u8::MAX; 64]);
                }
                let home = self.home(slot);
                match self.slots[home].query(&mut self.path, direction).map(readable) {
                    Some(value) => {
                        let mut name = self.symbols.name(slot).unwrap_or_default().to_vec();
                        self.write_path(&mut name, &self.path)?;
                        Some((name.into(), value))
                    }
                    None => None,
                }
            }
            Variable::Global => match self.globals.query(&self.key, direction, &self.context.meter)? {
                Some(key) if is_wanted => {
                    Some((self.global_name(&key), self.globals.get(&key, &self.context.meter)?.unwrap_or_default()))
                }
                found => found.map(|key| (self.global_name(&key), Value::UNDEFINED)),
            },
            Variable::Special(_) => return not_a_variable(),
        };
        Ok(found.unwrap_or((Value::EMPTY, Value::UNDEFINED)))
    }

    #[inline(never)]
    pub(super) fn increment(&mut self, place: &Place, amount: Slot) -> Result<Value> {
        let (amount, dialect) = (number::from_value(self.value(amount)?, self.dialect())?, self.dialect());
        let mut add = |old: Option<Value>| number::add(&old.unwrap_or(Value::integer(0)), &amount, dialect);
        match self.locate(place)? {
            Variable::Global => self.globals.increment(&self.key, &mut add, &self.context.meter),
            Variable::Special(_) => not_a_variable(),
            local => {
                let sum = add(self.fetch(local)?)?;
                self.assign(local, sum.clone()).map(|()| sum)
            }
        }
    }

    #[inline(never)]
    pub(super) fn kill_place(&mut self, place: &Place) -> Result<()> {
        match (&place.root, &*place.subscripts) {
            (&Root::Local(slot), []) => *self.node_mut(slot) = Node::default(),
            _ => self.locate(place).and_then(|variable| self.kill(variable))?,
        }
        Ok(())
    }

    pub(super) fn kill(&mut self, variable: Variable) -> Result<()> {
        match variable {
            Variable::Local(slot) => {
                let home = self.home(slot);
                self.slots[home].remove(&self.path);
                Ok(())
            }
            Variable::Global => self.globals.kill(&self.key, &self.context.meter),
            Variable::Special(_) => not_a_variable(),
        }
    }

    /// ZKILL.
    pub(super) fn kill_value(&mut self, variable: Variable) -> Result<()> {
        match variable {
            Variable::Local(slot) => {
                let home = self.home(slot);
                self.slots[home].remove_value(&self.path);
                Ok(())
            }
            Variable::Global => self.globals.kill_value(&self.key, &self.context.meter),
            Variable::Special(_) => not_a_variable(),
        }
    }

    /// A copy of a located variable and all below it.
    pub(super) fn tree(&mut self, variable: Variable) -> Result<Node> {
        match variable {
            Variable::Local(slot) => self.copy_of(slot, &self.path.clone()),
            Variable::Global => self.global_tree(),
            Variable::Special(_) => not_a_variable(),
        }
    }

    /// Lays a tree over a located variable.
    pub(super) fn graft(&mut self, variable: Variable, tree: Node) -> Result<()> {
        let (depth, count) = tree.extent();
        self.context.meter.spend(count)?;
        match variable {
            _ if tree.is_vacant() => Ok(()),
            _ if self.path.len() + depth > max_subscripts(self.dialect()) => Err(too_many_subscripts(self.dialect())),
            Variable::Local(slot) => {
                let home = self.home(slot);
                self.slots[home].descendant_or_insert(&self.path).merge(tree);
                Ok(())
            }
            Variable::Global => self.store_tree(&mut self.key.clone(), &tree),
            Variable::Special(_) => not_a_variable(),
        }
    }

    pub(super) fn merge(&mut self, to: &Place, from: &Place) -> Result<()> {
        let source = self.locate(from)?;
        let (source_path, source_key) = (self.path.clone(), self.key.clone());
        let mut tree = if let Variable::Local(_) = source { self.tree(source)? } else { Node::default() };
        self.empty_containers(&mut tree);
        let target = self.locate(to)?;
        let (is_related, is_same) = match (source, target) {
            (Variable::Global, Variable::Global) => {
                (source_key.contains(&self.key) || self.key.contains(&source_key), source_key == self.key)
            }
            (Variable::Local(from), Variable::Local(to)) => {
                let is_related = self.home(from) == self.home(to)
                    && source_path.iter().zip(&self.path).all(|(left, right)| left.equals(right));
                (is_related && !tree.is_vacant(), is_related && source_path.len() == self.path.len())
            }
            _ => (false, false),
        };
        match (source, target) {
            _ if is_same => Ok(()),
            _ if is_related && (!tree.is_vacant() || self.globals.data(&source_key, &self.context.meter)? != 0) => {
                Err(code::MERGEDESC.because("MERGE cannot copy between a node and its own descendant"))
            }
            (Variable::Global, Variable::Global) => self.copy_global(&source_key),
            (Variable::Global, _) => self.global_tree().and_then(|tree| self.graft(target, tree)),
            (Variable::Special(_), _) => not_a_variable(),
            _ => self.graft(target, tree),
        }
    }
}
