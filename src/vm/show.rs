//! ZWRITE, ZSHOW and ZPRINT.

use std::cmp::Ordering;
use std::sync::Arc;

use super::alias::contained;
use super::report::Trace;
use super::{Kind, Machine, Variable};
use crate::builtins::{objectscript, special};
use crate::compile::{Code, Entry, Names, Place, Selection, Selector, Slot};
use crate::fault::{Result, code};
use crate::store::Key;
use crate::text::pattern::Pattern;
use crate::value::notation::write_value;
use crate::value::{Direction, Node, Value, collate};

/// A selector with its operands read.
enum Filter {
    Range(Option<Value>, Option<Value>),
    Pattern(Arc<Pattern>),
    Rest,
}

/// Lines on their way to the current device, or kept for an array.
#[derive(Default)]
struct Listing {
    filters: Vec<Filter>,
    kept: Option<Vec<Value>>,
    kept_bytes: usize,
    /// The name under which each aliased array has been shown.
    shown: Vec<(usize, Vec<u8>)>,
}

impl Machine {
    fn line(&mut self, listing: &mut Listing, text: &[u8]) -> Result<()> {
        self.context.meter.spend(1 + text.len() / 64)?;
        match &mut listing.kept {
            Some(kept) => {
                listing.kept_bytes += text.len() + 2 * size_of::<Node>();
                self.check_memory(listing.kept_bytes)?;
                self.context.checked(Value::string(text)).map(|line| kept.push(line))
            }
            None => self
                .on_device(|device, scope| {
                    device.write(text, text.is_ascii(), scope).and_then(|()| device.new_line(scope))
                })
                .and_then(|()| self.keep_house_if_due()),
        }
    }

    fn literal(&self, text: &mut Vec<u8>, value: &Value) -> Result<()> {
        if self.is_objectscript() {
            return objectscript::write_value(text, value, &self.context);
        }
        write_value(text, value, self.context.unit(), self.dialect());
        Ok(())
    }

    pub(super) fn show_value(&mut self, slot: Slot) -> Result<()> {
        let mut text = Vec::new();
        self.literal(&mut text, self.value(slot)?)?;
        self.line(&mut Listing::default(), &text)
    }

    /// Writes a value at a prompt: as it is, unless it has what a terminal cannot show.
    pub fn print_value(&mut self, value: &Value) -> Result<()> {
        let mut text = Vec::new();
        self.literal(&mut text, value)?;
        let is_plain = str::from_utf8(&value.text()).is_ok_and(|text| !text.contains(char::is_control))
            && value.as_object().is_none();
        let (plain, text) = (value.text(), &text[..]);
        self.with_devices(|devices, scope| {
            devices
                .principal()
                .write(if is_plain { &plain } else { text }, false, scope)
                .and_then(|()| devices.principal().new_line(scope))
        })
    }

    fn is_selected(&self, filters: &[Filter], path: &[Value]) -> Result<bool> {
        for (index, filter) in filters.iter().enumerate() {
            let is_beyond =
                |bound: &Option<Value>, side| bound.as_ref().is_some_and(|bound| collate(&path[index], bound) == side);
            match filter {
                Filter::Rest => return Ok(true),
                _ if index >= path.len() => return Ok(false),
                Filter::Range(from, until)
                    if is_beyond(from, Ordering::Less) || is_beyond(until, Ordering::Greater) =>
                {
                    return Ok(false);
                }
                Filter::Pattern(pattern) if !pattern.matches(&path[index].text(), &self.context.meter)? => {
                    return Ok(false);
                }
                _ => {}
            }
        }
        Ok(filters.is_empty() || filters.len() == path.len())
    }

    fn show_node(
        &mut self,
        listing: &mut Listing,
        name: &[u8],
        path: &[Value],
        value: &Value,
        note: &[u8],
    ) -> Result<()> {
        self.context.meter.spend(1)?;
        if !self.is_selected(&listing.filters, path)? {
            return Ok(());
        }
        let mut text = name.to_vec();
        self.write_path(&mut text, path)?;
        text.push(b'=');
        let Some(cell) = contained(value).map(|cell| cell as usize) else {
            self.literal(&mut text, value)?;
            return self.line(listing, &[&text, note].concat());
        };
        if let Some((_, known)) = listing.shown.iter().find(|shown| shown.0 == cell) {
            let text = [b"*", &*text, known].concat();
            return self.line(listing, &text);
        }
        // An array with no name of its own is given one for the listing.
        let unnamed = listing.shown.iter().filter(|shown| shown.1.starts_with(b"$")).count();
        let named =
            self.symbols.locals().filter(|&(_, slot)| self.home(slot) == cell).map(|pair| pair.0.to_vec()).min();
        if named.is_none() && unnamed == 0 {
            self.line(listing, b"$ZWRTAC=\"\"")?;
        }
        let other = named.unwrap_or_else(|| format!("$ZWRTAC{}", unnamed + 1).into_bytes());
        self.line(listing, &[b"*", &*text, &other].concat())?;
        let filters = std::mem::take(&mut listing.filters);
        listing.shown.push((cell, other.clone()));
        crate::stack::deeper(|| self.show_array(listing, &other, cell, Vec::new(), b" ;*"))?;
        listing.filters = filters;
        Ok(())
    }

    /// The node at `root` of the array in the slot `home`, and all below it.
    fn show_array(
        &mut self,
        listing: &mut Listing,
        name: &[u8],
        home: usize,
        root: Vec<Value>,
        note: &[u8],
    ) -> Result<()> {
        let mut path = Vec::new();
        let mut value = self.slots[home].descendant(&root).map(|node| node.value.clone());
        while let Some(found) = value {
            if found.is_defined() {
                self.show_node(
                    listing,
                    name,
                    &[&root[..], &path].concat(),
                    &found,
                    if path.is_empty() { note } else { b"" },
                )?;
            }
            value = self.slots[home]
                .descendant(&root)
                .and_then(|node: &Node| node.query(&mut path, Direction::Forward))
                .cloned();
        }
        Ok(())
    }

    fn show_local(&mut self, listing: &mut Listing, slot: Slot, root: Vec<Value>) -> Result<()> {
        let (name, home) = (self.symbols.name(slot).unwrap_or_default().to_vec(), self.home(slot));
        let is_alias = self.is_alias(slot) && root.is_empty() && listing.filters.is_empty() && !self.is_objectscript();
        match listing.shown.iter().find(|shown| shown.0 == home).filter(|_| is_alias) {
            Some((_, known)) if *known == name => Ok(()),
            Some((_, known)) => {
                let text = [b"*", &*name, b"=", known].concat();
                self.line(listing, &text)
            }
            None => {
                listing.shown.extend(is_alias.then(|| (home, name.clone())));
                self.show_array(listing, &name, home, root, if is_alias { b" ;*" } else { b"" })
            }
        }
    }

    fn show_locals(&mut self, listing: &mut Listing, pattern: Option<&Pattern>) -> Result<()> {
        let mut all: Vec<(Vec<u8>, Slot)> =
            self.locals_except(&[]).into_iter().map(|slot| (self.local_name(slot, &[]), slot)).collect();
        all.sort_unstable();
        for (name, slot) in all {
            if pattern.map_or(Ok(true), |pattern| pattern.matches(&name, &self.context.meter))? {
                self.show_local(listing, slot, Vec::new())?;
            }
        }
        Ok(())
    }

    fn show_global(&mut self, listing: &mut Listing, root: &Key) -> Result<()> {
        let name = [b"^", root.name()].concat();
        self.each_global(root, |machine, key, value| {
            machine.show_node(listing, &name, &key.subscripts().collect::<Vec<_>>(), &value, b"")
        })
    }

    fn filter(&self, selector: &Selector) -> Result<Filter> {
        let bound = |slot| self.optional(slot).map(|bound| bound.map(|bound| bound.to_subscript(self.dialect())));
        Ok(match *selector {
            Selector::Equal(subscript) => Filter::Range(bound(subscript)?, bound(subscript)?),
            Selector::Range(from, until) => Filter::Range(bound(from)?, bound(until)?),
            Selector::Pattern(text) => Filter::Pattern(self.pattern(text)?),
            Selector::Rest => Filter::Rest,
        })
    }

    /// ZWRITE.
    pub(super) fn show(&mut self, code: &Code, selection: Option<&Selection>) -> Result<()> {
        let selectors = selection.map_or(&[][..], |selection| &selection.subscripts);
        let mut listing = Listing {
            filters: selectors.iter().map(|selector| self.filter(selector)).collect::<Result<_>>()?,
            ..Listing::default()
        };
        match selection.map(|selection| &selection.name) {
            None => self.show_locals(&mut listing, None)?,
            Some(&Names::Matching { global: false, pattern }) => {
                self.pattern(pattern).and_then(|pattern| self.show_locals(&mut listing, Some(&pattern)))?
            }
            Some(&Names::Matching { pattern, .. }) => {
                let pattern = self.pattern(pattern)?;
                for name in self.global_names()? {
                    if pattern.matches(&name.text(), &self.context.meter)? {
                        self.show_global(&mut listing, &Key::named(&name.text()))?;
                    }
                }
            }
            Some(&Names::One(place)) => self.show_one(&mut listing, &code.places[place as usize], selectors)?,
        }
        self.end_listing(&mut listing)
    }

    fn end_listing(&mut self, listing: &mut Listing) -> Result<()> {
        let has_unnamed = std::mem::take(&mut listing.shown).iter().any(|shown| shown.1.starts_with(b"$"));
        if has_unnamed { self.line(listing, b"$ZWRTAC=\"\"") } else { Ok(()) }
    }

    fn show_one(&mut self, listing: &mut Listing, place: &Place, selectors: &[Selector]) -> Result<()> {
        let variable = self.locate(place)?;
        let given = if let Variable::Global = variable { self.key.subscripts().collect() } else { self.path.clone() };
        if !selectors.is_empty() {
            listing.filters.splice(
                ..0,
                given.iter().map(|subscript| Filter::Range(Some(subscript.clone()), Some(subscript.clone()))),
            );
        }
        // The subscripts that are spelled out need no walk.
        let fixed = selectors
            .iter()
            .map_while(|selector| if let Selector::Equal(slot) = *selector { Some(slot) } else { None });
        let fixed = fixed.map(|slot| self.subscript(slot)).collect::<Result<Vec<_>>>()?;
        let is_exact = fixed.len() == selectors.len();
        if !is_exact && !self.is_objectscript() && given.is_empty() && self.data_of(variable)? == 0 {
            return self.read(variable).map(drop);
        }
        if let Variable::Global = variable {
            fixed.iter().try_for_each(|subscript| self.key.push(subscript))?;
        }
        self.path = [given, fixed].concat();
        match variable {
            Variable::Special(row) => {
                let mut text = format!("${}=", special::ROWS[usize::from(row)].name).into_bytes();
                self.special(row).and_then(|value| self.literal(&mut text, &value))?;
                self.line(listing, &text)
            }
            _ if is_exact && !self.is_objectscript() && self.data_of(variable)? == 0 => self.read(variable).map(drop),
            Variable::Local(slot) => self.show_local(listing, slot, self.path.clone()),
            Variable::Global => self.show_global(listing, &self.key.clone()),
        }
    }

    pub fn global_names(&mut self) -> Result<Vec<Value>> {
        let mut names = Vec::new();
        while let Some(name) = self.globals.order(
            &Key::named(&names.last().unwrap_or(&Value::EMPTY).text()),
            Direction::Forward,
            &self.context.meter,
        )? {
            names.push(name);
        }
        Ok(names)
    }

    pub(super) fn zshow(&mut self, codes: Slot, to: Option<&Place>) -> Result<()> {
        let codes = self.value(codes)?.text().to_ascii_uppercase();
        if let Some(unknown) = codes.iter().find(|code| !b"*ABCDGILRSTV".contains(code)) {
            return Err(code::ZSHOWBADFUNC.because(format!("ZSHOW has no code {}", unknown.escape_ascii())));
        }
        let (mut trees, codes) = (Vec::new(), if codes.contains(&b'*') { &b"IVDLS"[..] } else { &codes });
        for (_, &code) in codes.iter().enumerate().filter(|(index, code)| !codes[..*index].contains(code)) {
            let (mut listing, mut tree) =
                (Listing { kept: to.map(|_| Vec::new()), ..Listing::default() }, Node::default());
            if code == b'V' {
                self.show_locals(&mut listing, None).and_then(|()| self.end_listing(&mut listing))?;
            }
            self.zshow_lines(code)?.iter().try_for_each(|text| self.line(&mut listing, text))?;
            // The line of the locks' counts is number 0.
            for (number, text) in (i64::from(code != b'L')..).zip(listing.kept.into_iter().flatten()) {
                tree.child_or_insert(&number.into()).value = text;
            }
            trees.push((Value::byte(code), tree));
        }
        let Some(to) = to else { return Ok(()) };
        let variable = self.locate(to)?;
        let (path, key) = (self.path.clone(), self.key.clone());
        trees.into_iter().try_for_each(|(code, tree)| {
            (self.path, self.key) = ([&path[..], std::slice::from_ref(&code)].concat(), key.clone());
            if let Variable::Global = variable {
                self.key.push(&code)?;
            }
            self.kill(variable).and_then(|()| self.graft(variable, tree))
        })
    }

    fn zshow_lines(&mut self, code: u8) -> Result<Vec<Vec<u8>>> {
        Ok(match code {
            b'D' => self.devices.describe(),
            b'I' => {
                let mut lines = Vec::new();
                for (row, special) in (0..)
                    .zip(special::ROWS)
                    .filter(|(_, row)| row.only.is_none_or(|only| only == crate::mode::Dialect::Gtm))
                {
                    let (mut text, Ok(value)) = (format!("${}=", special.name).into_bytes(), self.special(row)) else {
                        continue;
                    };
                    self.literal(&mut text, &value)?;
                    lines.push(text);
                }
                lines.sort_by(|left, right| {
                    left.split(|&byte| byte == b'=').next().cmp(&right.split(|&byte| byte == b'=').next())
                });
                lines
            }
            b'L' => {
                let line = |(name, count)| {
                    [b"LOCK ", &self.global_name(name).text()[1..], format!(" LEVEL={count}").as_bytes()].concat()
                };
                let locks = self.globals.locks();
                std::iter::once(format!("MLG:{},MLT:{}", locks.granted, locks.timed_out).into())
                    .chain(locks.list().into_iter().map(line))
                    .collect()
            }
            b'S' | b'R' => {
                let traces = self.traces();
                let levels = traces.chunk_by(|_, next| !next.kind.is_level()).filter(|level| level[0].level >= 0);
                let line = |level: &[Trace]| {
                    let is_trapping = level.iter().any(|trace| matches!(trace.kind, Kind::Etrap | Kind::Ztrap));
                    let place = level[0].entry_reference().unwrap_or_else(|| "        Indirection".into());
                    [place.as_str(), if is_trapping { "    ($ZTRAP)" } else { "" }].concat().into_bytes()
                };
                levels.rev().map(line).collect()
            }
            b'G' | b'T' => return Err(code::UNIMPLOP.because("ZSHOW's statistics of the database are not supported")),
            // There are no breakpoints, external call tables or relink files to list.
            _ => Vec::new(),
        })
    }

    /// ZPRINT.
    pub(super) fn print(&mut self, from: Option<Entry>, until: Option<Entry>) -> Result<()> {
        let missing = || code::ZPRTLABNOTFND.because("ZPRINT's label does not exist");
        if let Some(name) = from.map(|from| self.optional(from.routine)).transpose()?.flatten().cloned() {
            self.routine(&name.text())?;
        }
        let (id, first) =
            from.map_or(Ok((self.top().routine, 1)), |from| self.source_line(from)?.ok_or_else(missing))?;
        let last = match (from, until) {
            (_, Some(until)) => {
                let here = std::mem::replace(&mut self.top_mut().routine, id);
                let last = self.source_line(until);
                self.top_mut().routine = here;
                last?.ok_or_else(missing)?.1
            }
            (Some(from), _) if self.optional(from.label)?.or(self.optional(from.offset)?).is_some() => first,
            _ => i64::MAX,
        };
        let source = self.codes.get(id).source.clone();
        (first.max(1)..=last)
            .map_while(|line| source.line(line as usize - 1))
            .try_for_each(|text| self.line(&mut Listing::default(), text))
    }
}
