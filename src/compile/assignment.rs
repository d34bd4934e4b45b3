//! SET, MERGE and CONVERT.

use bstr::ByteSlice;

use super::expression::concatenated;
use super::{ABSENT, Compiled, Compiler, Instruction, Operation, Place, PropertySite, Root, Site, Slot, push};
use crate::builtins::strings::stripping::convert_part;
use crate::builtins::{Setter, special};
use crate::fault::code;
use crate::syntax::ast::{self, Actual, ArgumentKind, Convert, ExpressionId, ExpressionKind, MemberName, Span};

/// A target whose own operands have been evaluated.
enum Target {
    Variable(Place),
    Special(u8),
    /// A function of another target, such as `$PIECE(x,…)`. The value goes in the site's first argument.
    Part(Box<Target>, Site<Setter>),
    Property(PropertySite),
    /// `$LISTBUILD(a,,c)`. With a default, a variable gets that if the list has no value for it.
    Elements(Vec<Option<Target>>, Slot),
    /// Its fault has been raised.
    Unreachable,
}

impl Compiler<'_> {
    fn target(&mut self, id: ExpressionId, before_effects: bool) -> Compiled<Target> {
        let (tree, span) = (self.tree, self.tree[id].span);
        let effects_follow = before_effects;
        let before_effects =
            before_effects || self.facts(id).has_effects && !matches!(tree[id].kind, ExpressionKind::Variable { .. });
        self.span = span;
        self.nested(|compiler| match &tree[id].kind {
            ExpressionKind::Special(name) => Ok(match compiler.special(*name, span) {
                Some(row) if special::ROWS[usize::from(row)].is_settable => Target::Special(row),
                Some(row) => {
                    compiler.raise((special::not_settable(row), span), compiler.is_objectscript());
                    Target::Unreachable
                }
                None => Target::Unreachable,
            }),
            ExpressionKind::Function { arguments, .. } => compiler.function_target(id, arguments, before_effects),
            ExpressionKind::Member { name: MemberName::Name(_), .. }
            | ExpressionKind::Variable { root: ast::Root::Storage(_), .. } => {
                compiler.property_target(id, effects_follow)
            }
            ExpressionKind::Unavailable(_) => compiler.expression(id).map(|_| Target::Unreachable),
            _ => compiler.reference(id, before_effects).map(Target::Variable),
        })
    }

    fn property_target(&mut self, id: ExpressionId, before_effects: bool) -> Compiled<Target> {
        let subscripts = self.property_subscripts(id)?;
        let before_effects = before_effects || subscripts.iter().any(|&subscript| self.facts(subscript).has_effects);
        let Some(site) = self.property(id, before_effects)? else { return Ok(Target::Unreachable) };
        Ok(Target::Property(PropertySite { subscripts: self.operands(&subscripts, before_effects)?.into(), ..site }))
    }

    fn function_target(&mut self, id: ExpressionId, arguments: &[Actual], before_effects: bool) -> Compiled<Target> {
        let span = self.span;
        let Some(builtin) = self.facts(id).builtin else { return self.expression(id).map(|_| Target::Unreachable) };
        let value = |actual: &Actual| if let Actual::Value(id) = *actual { Some(id) } else { None };
        match (builtin.name, builtin.setter, arguments) {
            ("LISTBUILD" | "LISTGET", ..) => {
                let default = if builtin.name == "LISTGET" { self.string(&b""[..]) } else { ABSENT };
                let targets = arguments.iter().map(|actual| value(actual).map(|id| self.target(id, true)).transpose());
                Ok(Target::Elements(targets.collect::<Compiled<_>>()?, default))
            }
            ("PROPERTY", ..) => self.property_target(id, true),
            (_, Some(setter), &[Actual::Value(whole), ..]) => {
                self.check_count(builtin, arguments.len(), span)?;
                let whole = self.target(whole, before_effects)?;
                self.span = span;
                Ok(Target::Part(Box::new(whole), self.builtin_site(builtin, setter, arguments, 1, before_effects)?))
            }
            _ => Err((code::VAREXPECTED.because(format!("${} cannot be SET", builtin.name)), span)),
        }
    }

    /// The target's present value, or none.
    fn fetch(&mut self, target: &Target) -> Compiled<Slot> {
        let to = self.temporary();
        match *target {
            Target::Special(row) => self.emit(Instruction::Special { row, to }),
            Target::Property(ref site) if site.subscripts.is_empty() => self.get_property(site.again(), to),
            Target::Property(ref site) => {
                let root = self.property_root(site.again());
                let place = push(&mut self.code.places, Place { root, subscripts: site.subscripts.clone() });
                self.emit(Instruction::GetOr { to, place, default: ABSENT });
            }
            Target::Unreachable => {}
            Target::Variable(ref place) => self.get(place.clone(), to),
            Target::Part(ref whole, ref site) => {
                let builtin =
                    crate::builtins::find(site.name.as_bytes(), self.dialect).map(|builtin| builtin.implementation);
                let Some(crate::builtins::Implementation::Function(implementation)) = builtin else { return Ok(to) };
                let mut arguments = site.arguments.clone();
                arguments[0] = self.fetch(whole)?;
                let site = Site {
                    name: site.name,
                    implementation,
                    arguments,
                    variables: Box::default(),
                    from_end: site.from_end,
                };
                let function = push(&mut self.code.functions, site);
                self.emit(Instruction::Function { to, function });
            }
            Target::Elements(..) => return Err((code::VAREXPECTED.because("expected a variable"), self.span)),
        }
        Ok(to)
    }

    fn store(&mut self, target: Target, from: Slot) -> Compiled {
        match target {
            Target::Variable(place) => self.set(place, from),
            Target::Special(row) => self.perform(Operation::SetSpecial { row, from }),
            Target::Property(site) => self.set_property(site, from),
            Target::Unreachable => {}
            Target::Part(whole, mut site) => {
                site.arguments[0] = from;
                self.update(*whole, site)?;
            }
            Target::Elements(targets, default) => {
                let list = self.captured(from, true);
                for (index, target) in
                    targets.into_iter().enumerate().filter_map(|(index, target)| Some((index, target?)))
                {
                    let element = self.temporary();
                    self.operate(element, Operation::ListElement { list, index });
                    let place = self.bare_place(Root::Local(element));
                    self.emit(Instruction::GetOr { to: element, place, default });
                    self.store_if_defined(target, element)?;
                }
            }
        }
        Ok(())
    }

    fn update(&mut self, whole: Target, site: Site<Setter>) -> Compiled {
        if let (Target::Variable(Place { root: Root::Local(variable), subscripts }), "PIECE", 0) =
            (&whole, site.name, site.from_end)
            && let ([], &[from, delimiter, position @ 1..=Slot::MAX]) = (&**subscripts, &*site.arguments)
        {
            self.emit(Instruction::SetPiece { variable: *variable, delimiter, position, from });
            return Ok(());
        }
        let update = push(&mut self.code.updates, site);
        if let Target::Variable(place) = whole {
            let place = push(&mut self.code.places, place);
            self.emit(Instruction::Update { place, update });
            return Ok(());
        }
        let value = self.fetch(&whole)?;
        let place = self.bare_place(Root::Local(value));
        self.emit(Instruction::Update { place, update });
        self.store(whole, value)
    }

    fn store_if_defined(&mut self, target: Target, from: Slot) -> Compiled {
        let skip = self.mark();
        self.emit(Instruction::JumpIfDefined { when: false, from, target: skip.0 });
        self.store(target, from)?;
        self.place_mark(skip);
        Ok(())
    }

    pub(super) fn assign_if_defined(&mut self, target: ExpressionId, from: Slot) -> Compiled {
        let target = self.target(target, false)?;
        self.store_if_defined(target, from)
    }

    /// Evaluates a target's operands, then a value, and stores it.
    pub(super) fn assign(
        &mut self,
        target: ExpressionId,
        before_effects: bool,
        value: impl FnOnce(&mut Self) -> Compiled<Slot>,
    ) -> Compiled {
        let prepared = self.target(target, before_effects)?;
        let from = value(self)?;
        self.span.start = self.tree[target].span.start;
        self.store(prepared, from)
    }

    /// `SET x=x_…`, which appends in place.
    fn append(&mut self, to: Slot, value: ExpressionId) -> Compiled<bool> {
        let tree = self.tree;
        let ExpressionKind::Chain { first, steps } = &tree[value].kind else { return Ok(false) };
        let Some(next) = concatenated(&steps[0]).filter(|_| steps.iter().all(|step| concatenated(step).is_some()))
        else {
            return Ok(false);
        };
        if self.plain_variable(*first) != Some(to) {
            return Ok(false);
        }
        let left = self.captured(to, self.facts(value).has_effects);
        let right = self.chain(next, &steps[1..], None)?;
        self.span = tree[value].span;
        self.emit(Instruction::Append { to, left, right });
        Ok(true)
    }

    /// `SET x(i)=x(i)_…` or `SET x(i)=$GET(x(i))_…`, which append in place too.
    fn append_to_node(&mut self, target: ExpressionId, value: ExpressionId) -> Compiled<bool> {
        let tree = self.tree;
        let ExpressionKind::Chain { first, steps } = &tree[value].kind else { return Ok(false) };
        let Some(next) = concatenated(&steps[0]).filter(|_| steps.iter().all(|step| concatenated(step).is_some()))
        else {
            return Ok(false);
        };
        let is_local = matches!(tree[target].kind, ExpressionKind::Variable { root: ast::Root::Local(_), .. });
        if !is_local || !tree[*first].span.of(self.text).contains_str(tree[target].span.of(self.text)) {
            return Ok(false);
        }
        let place = self.place(target, self.facts(value).has_effects)?;
        let left = self.temporary();
        self.expression_into(*first, left)?;
        let right = self.chain(next, &steps[1..], None)?;
        self.span = Span { start: tree[target].span.start, ..tree[value].span };
        self.emit(Instruction::AppendTo { place, left, right });
        Ok(true)
    }

    /// Whether a target is `name.Property`, where no other code can see the name.
    fn is_property_of_private(&self, target: ExpressionId) -> bool {
        let ExpressionKind::Member { receiver: ast::Receiver::Object(object), arguments: None, .. } =
            self.tree[target].kind
        else {
            return false;
        };
        matches!(&self.tree[object].kind, ExpressionKind::Variable { root: ast::Root::Local(name), subscripts }
            if subscripts.is_empty() && self.is_private(*name))
    }

    pub(super) fn set_argument(&mut self, argument: &ArgumentKind, span: Span) -> Compiled {
        match *argument {
            ArgumentKind::Assign { target, value } => match self.plain_variable(target) {
                Some(to) if self.append(to, value)? => Ok(()),
                Some(to) => self.expression_into(value, to),
                None if !self.is_objectscript()
                    && self.tree[target].span.of(self.text).eq_ignore_ascii_case(b"$ZWRTAC") =>
                {
                    self.expression(value)?;
                    self.perform(Operation::ForgetUnnamed);
                    Ok(())
                }
                None if self.append_to_node(target, value)? => Ok(()),
                // Counting one more reference to the object would cost more than the rest.
                None if self.is_property_of_private(target) && !self.facts(value).has_calls => {
                    self.assign(target, false, |compiler| compiler.expression(value))
                }
                None => self.assign(target, self.facts(value).has_effects, |compiler| compiler.expression(value)),
            },
            ArgumentKind::AssignList { ref targets, value } => {
                let targets = targets.iter().map(|&target| self.target(target, true)).collect::<Compiled<Vec<_>>>()?;
                let from = self.operand(value, true)?;
                self.span = span;
                targets.into_iter().try_for_each(|target| self.store(target, from))
            }
            ArgumentKind::Alias { target, source } => {
                let to = self.place(target, true)?;
                let operation = match self.tree[source].kind {
                    ExpressionKind::Call { .. } => Operation::AliasResult { to, from: self.expression(source)? },
                    _ => Operation::Alias { to, from: self.place(source, false)? },
                };
                self.perform(operation);
                Ok(())
            }
            _ => Err((code::EQUAL.because("expected target=value"), span)),
        }
    }

    pub(super) fn merge(&mut self, argument: &ArgumentKind, span: Span) -> Compiled {
        let ArgumentKind::Assign { target, value } = *argument else {
            return Err((code::VAREXPECTED.because("expected variable=variable"), span));
        };
        let (to, from) = (self.place(target, self.facts(value).has_effects)?, self.place(value, false)?);
        self.span = span;
        self.perform(Operation::Merge { to, from });
        Ok(())
    }

    pub(super) fn convert(&mut self, convert: &Convert, span: Span) -> Compiled {
        if convert.indices.len() > 3 {
            return Err((code::SPOREOL.because("a dynamic array has three levels: field, value and subvalue"), span));
        }
        let mut arguments = vec![self.operand(convert.from, true)?, self.operand(convert.to, true)?];
        let target = self.target(convert.target, true)?;
        let indices = [0, 1, 2].map(|index| convert.indices.get(index).copied());
        let (start, length) = convert.substring.unzip();
        for id in indices.into_iter().chain([start, length]) {
            arguments.push(self.optional(id)?);
        }
        self.span = span;
        self.update(
            target,
            Site {
                name: "CONVERT",
                implementation: convert_part,
                arguments: arguments.into(),
                variables: Box::default(),
                from_end: 0,
            },
        )
    }
}
