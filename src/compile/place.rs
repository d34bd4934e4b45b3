//! References to variables.

use bstr::BStr;

use super::{Compiled, Compiler, Fragment, Index, Instruction, Operation, Place, Root, Slot, push};
use crate::builtins::special;
use crate::fault::code;
use crate::syntax::ast::{self, ExpressionId, ExpressionKind, Span};
use crate::syntax::significant;
use crate::value::{Value, max_subscripts, too_many_subscripts};

impl Compiler<'_> {
    /// The slot of an expression that is a local variable and no more.
    pub(super) fn plain_variable(&mut self, id: ExpressionId) -> Option<Slot> {
        match &self.tree[id].kind {
            ExpressionKind::Variable { root: ast::Root::Local(name), subscripts } if subscripts.is_empty() => {
                Some(self.variable(*name))
            }
            _ => None,
        }
    }

    /// Evaluates a variable's subscripts. `before_effects` says that code with side effects runs before they are used.
    pub(super) fn reference(&mut self, id: ExpressionId, before_effects: bool) -> Compiled<Place> {
        let (tree, span) = (self.tree, self.tree[id].span);
        if let Some(site) = self.property(id, true)? {
            self.span = span;
            let root = self.property_root(site);
            let subscripts = self.operands(&self.property_subscripts(id)?, before_effects)?.into();
            self.span = span;
            return Ok(Place { root, subscripts });
        }
        if let ExpressionKind::Unavailable(_) = tree[id].kind {
            self.expression(id)?;
            return Ok(Place { root: Root::Naked, subscripts: Box::default() });
        }
        let ExpressionKind::Variable { root, subscripts } = &tree[id].kind else {
            return Err((code::VAREXPECTED.because("expected a variable"), span));
        };
        if subscripts.len() > max_subscripts(self.dialect) {
            return Err((too_many_subscripts(self.dialect), span));
        }
        let root = self.root(root, span, before_effects || self.facts(id).has_effects)?;
        let subscripts = self.operands(subscripts, before_effects)?.into();
        self.span = span;
        Ok(Place { root, subscripts })
    }

    pub(super) fn root(&mut self, root: &ast::Root, span: Span, before_effects: bool) -> Compiled<Root> {
        let name = |name: &Span| significant(name.of(self.text));
        Ok(match root {
            ast::Root::Local(name) => Root::Local(self.variable(*name)),
            ast::Root::Storage(name) => {
                let site = self.storage_site(*name);
                self.property_root(site)
            }
            ast::Root::Private(global) => Root::Local(self.symbols.variable(&[b"^||", name(global)].concat())),
            ast::Root::Global { environment, .. } if environment.len() > 2 => {
                return Err((code::EXTGBLDEL.because("an extended reference has at most two operands"), span));
            }
            ast::Root::Global { name: global, environment } => Root::Global {
                name: Value::string(name(global)),
                environment: self.operands(environment, before_effects)?.into(),
            },
            ast::Root::Naked => Root::Naked,
            ast::Root::Indirect(atom) => Root::Indirect(self.indirect(Fragment::Name, *atom, None)?),
            ast::Root::Structured => {
                let fault =
                    code::GBLNAME.because("structured system variables, such as ^$JOB, are not supported").of_lack();
                if !self.is_objectscript() {
                    return Err((fault, span));
                }
                self.raise((code::UNIMPLOP.because(fault.message.clone()), span), true);
                Root::Naked
            }
        })
    }

    pub(super) fn place(&mut self, id: ExpressionId, before_effects: bool) -> Compiled<Index> {
        let place = self.reference(id, before_effects)?;
        Ok(push(&mut self.code.places, place))
    }

    pub(super) fn places(&mut self, ids: &[ExpressionId]) -> Compiled<Box<[Index]>> {
        let has_effects = ids.iter().any(|&id| self.facts(id).has_effects);
        ids.iter().map(|&id| self.place(id, has_effects)).collect()
    }

    pub(super) fn bare_place(&mut self, root: Root) -> Index {
        push(&mut self.code.places, Place { root, subscripts: Box::default() })
    }

    /// The row of a special variable. An unknown one raises its fault here.
    pub(super) fn special(&mut self, name: Span, span: Span) -> Option<u8> {
        let (word, dialect) = (name.of(self.text), self.dialect);
        special::find(word, dialect).or_else(|| {
            let fault =
                code::INVSVN.because(format!("there is no special variable ${}, or mlite lacks it", BStr::new(word)));
            let names = special::ROWS
                .iter()
                .filter(|row| row.only.is_none_or(|only| only == dialect))
                .map(|row| format!("${}", row.name));
            let fault = self.with_suggestion(fault, &span.of(self.text).to_ascii_uppercase(), names);
            self.raise((fault, span), self.is_objectscript());
            None
        })
    }

    /// The variable's [`crate::value::Name`], in a temporary.
    pub(super) fn name_of(&mut self, id: ExpressionId) -> Compiled<Slot> {
        let live = self.live;
        let place = match self.tree[id].kind {
            ExpressionKind::Special(name) => {
                let root = self.special(name, self.tree[id].span).map_or(Root::Naked, Root::Special);
                self.bare_place(root)
            }
            _ => self.place(id, false)?,
        };
        let to = self.result(live, None);
        self.operate(to, Operation::Resolve(place));
        Ok(to)
    }

    /// Runs the value of `atom` as a fragment that gives a result.
    pub(super) fn indirect(&mut self, fragment: Fragment, atom: ExpressionId, to: Option<Slot>) -> Compiled<Slot> {
        let live = self.live;
        let from = self.expression(atom)?;
        let to = self.result(live, to);
        self.span = self.tree[atom].span;
        self.emit(Instruction::Indirect { fragment, live, to, from });
        Ok(to)
    }

    /// The text of `@atom` where a label, a routine or a pattern is wanted.
    pub(super) fn indirect_text(&mut self, atom: ExpressionId) -> Compiled<Slot> {
        let (live, temporary) = (self.live, self.temporary());
        self.expression_into(atom, temporary)?;
        self.emit(Instruction::Dereference { live, temporary });
        Ok(temporary)
    }

    pub(super) fn get(&mut self, place: Place, to: Slot) {
        match (&place.root, &*place.subscripts) {
            (&Root::Local(from), []) => self.emit(Instruction::Copy { to, from }),
            (&Root::Local(array), &[subscript]) => self.emit(Instruction::GetElement { to, array, subscript }),
            _ => {
                let place = push(&mut self.code.places, place);
                self.emit(Instruction::Get { to, place });
            }
        }
    }

    pub(super) fn set(&mut self, place: Place, from: Slot) {
        match (&place.root, &*place.subscripts) {
            (&Root::Local(to), []) => self.emit(Instruction::Copy { to, from }),
            (&Root::Local(array), &[subscript]) => self.emit(Instruction::SetElement { array, subscript, from }),
            _ => {
                let place = push(&mut self.code.places, place);
                self.emit(Instruction::Set { place, from });
            }
        }
    }
}
