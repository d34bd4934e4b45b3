//! ZWRITE.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Locals, Variable};
use crate::builtins::{objectscript, special};
use crate::compile::{Code, Names, Place, Selection, Selector, Slot};
use crate::fault::Result;
use crate::store::Key;
use crate::text::pattern::Pattern;
use crate::value::notation::write_value;
use crate::value::{Direction, Node, Value, collate};
use crate::vm::Machine;

/// It stands before and after the arrays that have no name of their own.
const UNNAMED_MARK: &[u8] = b"$ZWRTAC=\"\"";
const ALIAS_NOTE: &[u8] = b" ;*";

/// A selector with its operands read.
enum Filter {
    Range(Option<Value>, Option<Value>),
    Pattern(Arc<Pattern>),
    Rest,
}

/// Lines on their way to the current device, or kept for an array.
#[derive(Default)]
pub struct Listing {
    filters: Vec<Filter>,
    kept: Option<Vec<Value>>,
    kept_bytes: usize,
    /// The name under which each aliased array has been shown.
    shown: Vec<(Slot, Vec<u8>)>,
    /// How many of those names were made up.
    unnamed: usize,
}

impl Listing {
    pub fn for_array() -> Listing {
        Listing { kept: Some(Vec::new()), ..Listing::default() }
    }

    pub fn into_lines(self) -> Vec<Value> {
        self.kept.unwrap_or_default()
    }

    fn name_of(&self, array: Slot) -> Option<&[u8]> {
        self.shown.iter().find(|(shown, _)| *shown == array).map(|(_, name)| &name[..])
    }
}

impl Machine {
    pub(in crate::vm) fn list_line(&mut self, listing: &mut Listing, text: &[u8]) -> Result<()> {
        self.context.meter.spend(1 + text.len() / 64)?;
        if let Some(kept) = &mut listing.kept {
            listing.kept_bytes += text.len() + 2 * size_of::<Node>();
            self.check_memory(listing.kept_bytes)?;
            kept.push(self.context.checked(Value::string(text))?);
            return Ok(());
        }
        if self.is_redirected() {
            self.write_value(Value::string(text))?;
        } else {
            self.write_on_device(text.len(), |device, scope| device.write(text, text.is_ascii(), scope))?;
        }
        self.new_line()?;
        self.keep_house_if_due()
    }

    /// Adds a value as the dialect's ZWRITE shows it.
    pub(in crate::vm) fn write_literal(&self, text: &mut Vec<u8>, value: &Value) -> Result<()> {
        if self.is_objectscript() {
            return objectscript::write_value(text, value, &self.context);
        }
        write_value(text, value, self.context.unit(), self.dialect());
        Ok(())
    }

    /// ZWRITE of an expression.
    pub(in crate::vm) fn show_value(&mut self, slot: Slot) -> Result<()> {
        let mut text = Vec::new();
        self.write_literal(&mut text, self.value(slot)?)?;
        self.list_line(&mut Listing::default(), &text)?;
        self.show_properties(self.value(slot)?.clone())
    }

    /// Writes a value at a prompt: as it is, unless it has what a terminal cannot show.
    pub fn print_value(&mut self, value: &Value) -> Result<()> {
        let mut text = value.text().to_vec();
        let is_printable = str::from_utf8(&text).is_ok_and(|text| !text.contains(char::is_control));
        if !is_printable || value.as_object().is_some() {
            text.clear();
            self.write_literal(&mut text, value)?;
        }
        self.with_devices(|devices, scope| {
            devices.principal().write(&text, false, scope)?;
            devices.principal().new_line(scope)
        })
    }

    fn is_selected(&self, filters: &[Filter], path: &[Value]) -> Result<bool> {
        for (index, filter) in filters.iter().enumerate() {
            let passes = match (filter, path.get(index)) {
                (Filter::Rest, _) => return Ok(true),
                // A node passes the levels below it if they ask for nothing.
                (Filter::Range(None, None), None) => !path.is_empty(),
                (_, None) => false,
                (Filter::Range(from, until), Some(subscript)) => {
                    from.as_ref().is_none_or(|from| collate(subscript, from) != Ordering::Less)
                        && until.as_ref().is_none_or(|until| collate(subscript, until) != Ordering::Greater)
                }
                (Filter::Pattern(pattern), Some(subscript)) => {
                    pattern.matches(&subscript.text(), &self.context.meter)?
                }
            };
            if !passes {
                return Ok(false);
            }
        }
        Ok(filters.is_empty() || path.len() <= filters.len())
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
        if let Some(cell) = Locals::contained(value) {
            return self.show_container(listing, &text, cell);
        }
        self.write_literal(&mut text, value)?;
        text.extend_from_slice(note);
        self.list_line(listing, &text)
    }

    /// `*container=name`, and then the array, unless it has been shown. `start` is `container=`.
    fn show_container(&mut self, listing: &mut Listing, start: &[u8], cell: Slot) -> Result<()> {
        if let Some(known) = listing.name_of(cell) {
            let text = [b"*", start, known].concat();
            return self.list_line(listing, &text);
        }
        let aliases = self.locals.candidates().filter(|&(_, slot)| self.locals.home(slot) == cell);
        let name = match aliases.map(|(name, _)| name).min() {
            Some(name) => name.to_vec(),
            None => {
                if listing.unnamed == 0 {
                    self.list_line(listing, UNNAMED_MARK)?;
                }
                listing.unnamed += 1;
                format!("$ZWRTAC{}", listing.unnamed).into_bytes()
            }
        };
        self.list_line(listing, &[b"*", start, &name].concat())?;
        listing.shown.push((cell, name.clone()));
        crate::stack::require_room()?;
        let filters = std::mem::take(&mut listing.filters);
        crate::stack::deeper(|| self.show_array(listing, &name, cell, &[], ALIAS_NOTE))?;
        listing.filters = filters;
        Ok(())
    }

    /// The node at `root` of an array, and all below it.
    fn show_array(
        &mut self,
        listing: &mut Listing,
        name: &[u8],
        array: Slot,
        root: &[Value],
        note: &[u8],
    ) -> Result<()> {
        let Some(top) = self.locals.node(array).descendant(root) else { return Ok(()) };
        if top.value.is_defined() {
            self.show_node(listing, name, root, &top.value.clone(), note)?;
        }
        let mut path = Vec::new();
        while let Some(top) = self.locals.node(array).descendant(root)
            && let Some(value) = top.query(&mut path, Direction::Forward)
        {
            self.show_node(listing, name, &[root, &path].concat(), &value.clone(), b"")?;
        }
        Ok(())
    }

    fn show_local(&mut self, listing: &mut Listing, slot: Slot, root: &[Value]) -> Result<()> {
        let (name, home) = (self.locals.name(slot).to_vec(), self.locals.home(slot));
        let is_whole = root.is_empty() && listing.filters.is_empty();
        if !is_whole || !self.locals.is_alias(slot) || self.is_objectscript() {
            return self.show_array(listing, &name, home, root, b"");
        }
        match listing.name_of(home) {
            Some(known) if known == name => Ok(()),
            Some(known) => {
                let text = [b"*", &*name, b"=", known].concat();
                self.list_line(listing, &text)
            }
            None => {
                listing.shown.push((home, name.clone()));
                self.show_array(listing, &name, home, root, ALIAS_NOTE)
            }
        }
    }

    /// Every local, or those whose names match.
    pub(in crate::vm) fn show_locals(&mut self, listing: &mut Listing, pattern: Option<&Pattern>) -> Result<()> {
        let mut slots = self.locals_except(&[]);
        slots.sort_unstable_by_key(|&slot| self.locals.name(slot));
        for slot in slots {
            if let Some(pattern) = pattern
                && !pattern.matches(self.locals.name(slot), &self.context.meter)?
            {
                continue;
            }
            self.show_local(listing, slot, &[])?;
        }
        self.end_listing(listing)
    }

    fn end_listing(&mut self, listing: &mut Listing) -> Result<()> {
        if listing.unnamed > 0 { self.list_line(listing, UNNAMED_MARK) } else { Ok(()) }
    }

    fn show_global(&mut self, listing: &mut Listing, root: &Key) -> Result<()> {
        let name = [b"^", root.name()].concat();
        self.each_global(root, |machine, key, value| {
            let path: Vec<Value> = key.subscripts().collect();
            machine.show_node(listing, &name, &path, &value, b"")
        })
    }

    fn show_globals(&mut self, listing: &mut Listing, pattern: &Pattern) -> Result<()> {
        for name in self.global_names()? {
            if pattern.matches(&name.text(), &self.context.meter)? {
                self.show_global(listing, &Key::named(&name.text()))?;
            }
        }
        Ok(())
    }

    fn filter(&self, selector: Selector) -> Result<Filter> {
        let bound = |slot| Ok(self.optional(slot)?.map(|bound| bound.to_subscript(self.dialect())));
        Ok(match selector {
            Selector::Equal(subscript) => Filter::Range(bound(subscript)?, bound(subscript)?),
            Selector::Range(from, until) => Filter::Range(bound(from)?, bound(until)?),
            Selector::Pattern(text) => Filter::Pattern(self.pattern(text)?),
            Selector::Rest => Filter::Rest,
        })
    }

    /// ZWRITE, which in GT.M leaves the naked indicator alone.
    pub(in crate::vm) fn show(&mut self, code: &Code, selection: Option<&Selection>) -> Result<()> {
        let last = self.references.key.clone();
        self.show_selection(code, selection)?;
        if !self.is_objectscript() {
            self.references.key = last;
        }
        Ok(())
    }

    fn show_selection(&mut self, code: &Code, selection: Option<&Selection>) -> Result<()> {
        let mut listing = Listing::default();
        let Some(Selection { name, subscripts }) = selection else { return self.show_locals(&mut listing, None) };
        for &selector in subscripts {
            listing.filters.push(self.filter(selector)?);
        }
        match *name {
            Names::Matching { global, pattern } => {
                let pattern = self.pattern(pattern)?;
                if global {
                    self.show_globals(&mut listing, &pattern)
                } else {
                    self.show_locals(&mut listing, Some(&pattern))
                }
            }
            Names::One(place) => {
                self.show_one(&mut listing, &code.places[place as usize], subscripts)?;
                self.end_listing(&mut listing)
            }
        }
    }

    fn show_one(&mut self, listing: &mut Listing, place: &Place, selectors: &[Selector]) -> Result<()> {
        // GT.M's ZWRITE leaves the naked indicator alone, even when it fails.
        let naked = self.references.key.clone();
        let result = self.show_place(listing, place, selectors);
        if !self.is_objectscript() {
            self.references.key = naked;
        }
        result
    }

    fn show_place(&mut self, listing: &mut Listing, place: &Place, selectors: &[Selector]) -> Result<()> {
        let variable = self.locate(place)?;
        let given = match variable {
            Variable::Global => self.references.key.subscripts().collect(),
            _ => self.references.path.clone(),
        };
        if !selectors.is_empty() {
            let exactly = |subscript: &Value| Filter::Range(Some(subscript.clone()), Some(subscript.clone()));
            listing.filters.splice(..0, given.iter().map(exactly));
        }
        // The subscripts that are spelled out need no walk.
        let mut fixed = Vec::new();
        while let Some(&Selector::Equal(slot)) = selectors.get(fixed.len()) {
            fixed.push(self.subscript(slot)?);
        }
        let is_exact = fixed.len() == selectors.len();
        if !is_exact && given.is_empty() && !self.has_data_to_show(variable)? {
            return Ok(());
        }
        if let Variable::Global = variable {
            for subscript in &fixed {
                self.references.key.push(subscript)?;
            }
        }
        self.references.path = [given, fixed].concat();
        // To GT.M, subscripts that are all spelled out name one node, which must have a value.
        if is_exact && !selectors.is_empty() {
            self.read(variable)?;
        }
        match variable {
            Variable::Special(row) => {
                let text = self.special_as_line(row)?;
                self.list_line(listing, &text)
            }
            _ if is_exact && !selectors.is_empty() && !self.is_objectscript() && self.data_of(variable)? == 10 => {
                self.read(variable).map(drop)
            }
            _ if is_exact && !self.has_data_to_show(variable)? => Ok(()),
            Variable::Local(slot) => {
                let path = self.references.path.clone();
                self.show_local(listing, slot, &path)?;
                let leaf = self.locals.node(slot).descendant(&path).filter(|node| !node.has_children());
                self.show_properties(leaf.map(|node| node.value.clone()).unwrap_or_default())
            }
            Variable::Global => self.show_global(listing, &self.references.key.clone()),
        }
    }

    /// To GT.M, naming a variable that has no data is the same error as reading it.
    fn has_data_to_show(&mut self, variable: Variable) -> Result<bool> {
        if self.is_objectscript() || self.data_of(variable)? != 0 {
            return Ok(true);
        }
        self.read(variable)?;
        Ok(false)
    }

    /// `$NAME=value`.
    pub(in crate::vm) fn special_as_line(&mut self, row: u8) -> Result<Vec<u8>> {
        let mut text = format!("${}=", special::ROWS[usize::from(row)].name).into_bytes();
        let value = self.special(row)?;
        self.write_literal(&mut text, &value)?;
        Ok(text)
    }
}
