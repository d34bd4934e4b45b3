//! Calls of builtins.

use smallvec::SmallVec;

use crate::builtins::strings::standard;
use crate::builtins::{Call, Function, Setter};
use crate::compile::{Code, Place, Root, Site, Slot};
use crate::fault::{Result, code};
use crate::value::{Node, Value};
use crate::vm::Machine;
use crate::vm::variables::Variable;

impl Machine {
    #[inline(always)]
    fn with_arguments<T, Kind>(
        &self,
        site: &Site<Kind>,
        variables: &mut [(usize, Node)],
        function: impl FnOnce(&mut Call) -> Result<T>,
    ) -> Result<T> {
        static NONE: Value = Value::UNDEFINED;
        let (mut few, mut many);
        let arguments = match site.arguments.len() {
            count @ ..=6 => {
                few = [&NONE; 6];
                &mut few[..count]
            }
            count => {
                many = vec![&NONE; count];
                &mut many[..]
            }
        };
        for (argument, &slot) in arguments.iter_mut().zip(&site.arguments) {
            *argument = self.scanned(slot)?;
        }
        function(&mut Call { context: &self.context, arguments, variables, from_end: site.from_end, discarded: false })
    }

    #[inline(never)]
    pub(super) fn call_function(&mut self, code: &Code, site: &Site<Function>) -> Result<Value> {
        let call = |arguments: &[&Value]| {
            (site.implementation)(&mut Call { from_end: site.from_end, ..Call::new(&self.context, arguments) })
        };
        let result = match *site.arguments {
            _ if !site.variables.is_empty() => self.call_with_variables(code, site),
            [first] => call(&[self.scanned(first)?]),
            [first, second] => call(&[self.scanned(first)?, self.scanned(second)?]),
            [first, second, third] => call(&[self.scanned(first)?, self.scanned(second)?, self.scanned(third)?]),
            _ => self.call_with_many(site),
        }?;
        self.context.checked(result)
    }

    #[inline(never)]
    fn call_with_many(&self, site: &Site<Function>) -> Result<Value> {
        self.with_arguments(site, &mut [], site.implementation)
    }

    /// Takes the variables out of their arrays for the call, and puts them back.
    #[inline(never)]
    fn call_with_variables(&mut self, code: &Code, site: &Site<Function>) -> Result<Value> {
        let mut homes = SmallVec::<[(Slot, Vec<Value>); 2]>::new();
        for &(_, place) in &site.variables {
            let Variable::Local(slot) = self.locate(&code.places[place as usize])? else {
                return Err(code::VAREXPECTED.because(format!("${} needs a local variable", site.name)));
            };
            homes.push((slot, self.references.path().to_vec()));
        }
        // A variable may be a plain argument as well, as in `$LOCATE(text,regex,at,at)`.
        let values =
            site.arguments.iter().map(|&slot| self.scanned(slot).cloned()).collect::<Result<SmallVec<[Value; 6]>>>()?;
        let mut variables = SmallVec::<[(usize, Node); 2]>::new();
        for (&(index, _), (slot, path)) in site.variables.iter().zip(&homes) {
            variables.push((index, self.locals.node_mut(*slot).remove(path)));
        }
        let arguments: SmallVec<[&Value; 6]> = values.iter().collect();
        let result = (site.implementation)(&mut Call {
            variables: &mut variables,
            from_end: site.from_end,
            ..Call::new(&self.context, &arguments)
        });
        for ((slot, path), (_, node)) in homes.iter().zip(variables) {
            if !node.is_vacant() {
                self.locals.node_mut(*slot).descendant_or_insert(path).merge(node);
            }
        }
        result
    }

    #[inline(never)]
    pub(super) fn update(&mut self, place: &Place, site: &Site<Setter>) -> Result<()> {
        // The value is taken out, so that it can change in place; but not from under an argument.
        if let Root::Local(slot) = place.root
            && site.arguments.iter().all(|&argument| self.locals.home(argument) != self.locals.home(slot))
            && let Variable::Local(_) = self.locate(place)?
            && let Some(node) = self.locals.node_mut(slot).descendant_mut(self.references.path())
            && node.value.is_defined()
        {
            let mut value = node.value.take();
            let changed = self.apply(site, &mut value);
            self.locals.node_mut(slot).descendant_or_insert(self.references.path()).value = value;
            return changed;
        }
        // When nothing is selected, the variable is not referred to, and the naked indicator stays.
        if self.with_arguments(site, &mut [], |call| standard::selects_nothing(site.name, call))? {
            return Ok(());
        }
        let variable = self.locate(place)?;
        let mut value = self.fetch(variable)?.unwrap_or_default();
        self.apply(site, &mut value)?;
        if value.is_defined() { self.assign(variable, value) } else { Ok(()) }
    }

    #[inline]
    fn apply(&self, site: &Site<Setter>, value: &mut Value) -> Result<()> {
        if !value.is_defined() && site.name == "CONVERT" {
            return Err(code::UNDEF.because("CONVERT's target has no value"));
        }
        self.with_arguments(site, &mut [], |call| (site.implementation)(value, call))
    }
}
