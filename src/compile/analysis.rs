//! What evaluating each expression can do, which decides what must be copied early and what may be skipped.

use crate::builtins::{self, Builtin, Implementation, Intrinsic};
use crate::mode::Dialect;
use crate::syntax::ast::{ExpressionKind, Pattern, Root, Step, Tree};

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// An expression's parts are the ones just before it in the tree. This is the first of them.
    pub first: u32,
    /// It may run other code, or change a variable.
    pub has_effects: bool,
    /// The same, apart from the accessors of properties, which cannot reach a procedure's own variables.
    pub has_calls: bool,
    pub has_globals: bool,
    pub has_select: bool,
    pub builtin: Option<&'static Builtin>,
}

pub fn analyse(tree: &Tree, text: &[u8], dialect: Dialect) -> Vec<Facts> {
    let mut all = Vec::<Facts>::with_capacity(tree.expressions.len());
    for (index, expression) in tree.expressions.iter().enumerate() {
        let mut facts = Facts { first: index as u32, ..Facts::default() };
        match &expression.kind {
            ExpressionKind::Variable { root: Root::Global { .. } | Root::Naked, .. } => facts.has_globals = true,
            ExpressionKind::Variable { root: Root::Indirect(_), .. } => {
                facts.has_effects = true;
                facts.has_globals = true;
            }
            ExpressionKind::Call { .. }
            | ExpressionKind::Host { .. }
            | ExpressionKind::Member { .. }
            | ExpressionKind::Super(_)
            | ExpressionKind::Xecute(_) => facts.has_effects = true,
            ExpressionKind::Text(_) => facts.has_effects = expression.span.of(text).contains(&b'@'),
            ExpressionKind::Chain { steps, .. } => {
                facts.has_effects =
                    steps.iter().any(|step| matches!(step, Step::Match { pattern: Pattern::Indirect(_), .. }));
            }
            ExpressionKind::Function { name, arguments } => {
                facts.builtin = builtins::find(name.of(text), dialect);
                facts.has_effects = facts.builtin.is_some_and(|builtin| has_effects(builtin, arguments.len()));
                facts.has_select = facts.builtin.is_some_and(|builtin| builtin.name == "SELECT");
            }
            _ => {}
        }
        facts.has_calls =
            facts.has_effects && !matches!(expression.kind, ExpressionKind::Member { arguments: None, .. });
        while let Some(last) = (facts.first as usize).checked_sub(1)
            && tree.expressions[last].span.start >= expression.span.start
        {
            facts.first = all[last].first;
            facts.has_effects |= all[last].has_effects;
            facts.has_calls |= all[last].has_calls;
            facts.has_globals |= all[last].has_globals;
            facts.has_select |= all[last].has_select;
        }
        all.push(facts);
    }
    all
}

fn has_effects(builtin: &Builtin, arguments: usize) -> bool {
    use Intrinsic::*;
    match builtin.implementation {
        Implementation::Function(_) => {
            (0..arguments).any(|index| builtin.parameter(index) == builtins::Parameter::Variable)
        }
        Implementation::Intrinsic(Data | Order | Query) => arguments == builtin.most,
        Implementation::Intrinsic(intrinsic) => {
            matches!(intrinsic, ClassMethod | Increment | Library | Method | Parameter | Property | Xecute)
        }
    }
}
