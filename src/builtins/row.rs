//! What is known of one intrinsic function. A row feeds the compiler, the REPL's completion and help, and the reference page.

use super::Call;
use crate::fault::Result;
use crate::mode::Dialect;
use crate::syntax::is_spelling;
use crate::value::Value;

/// A heading in the reference, and the rows under it.
pub type Family = (&'static str, &'static [Builtin]);

pub type Function = fn(&mut Call<'_>) -> Result<Value>;

/// For `SET $F(variable,…)=value`: changes the variable's value, which may be undefined and may be left so.
/// The call's argument 0 is the assigned value, in the place where the variable is written.
pub type Setter = fn(&mut Value, &Call<'_>) -> Result<()>;

/// A line of commands, and what it writes.
pub type Example = (&'static str, &'static str);

pub struct Builtin {
    /// The full name, in upper case and without the `$`.
    pub name: &'static str,
    /// What follows the name, such as `(string[,from[,to]])`. The count of arguments is read from it: those before
    /// the first bracket are required, and `...` repeats the last.
    pub signature: &'static str,
    pub implementation: Implementation,
    pub setter: Option<Setter>,
    /// The other spellings in each dialect. `"ZPI*"` stands for that and every longer start of the name.
    pub gtm: &'static [&'static str],
    pub objectscript: &'static [&'static str],
    /// The one dialect that has this function, where the other gives its name another meaning.
    pub only: Option<Dialect>,
    pub required: usize,
    pub most: usize,
    /// The kinds of the first parameters. The last kind holds for the rest.
    kinds: &'static [Parameter],
    pub summary: &'static str,
    /// They are run as tests, in the dialect `only` or else in gtm.
    pub examples: &'static [Example],
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Parameter {
    /// A value. It may be left out between commas in ObjectScript only.
    Value,
    /// A value that may be left out between commas in both dialects.
    Optional,
    /// A value that may also be written `*` or `*+n`.
    Position,
    /// A value that may be left out, or be an undefined variable.
    MaybeUndefined,
    /// As `MaybeUndefined`, or `condition:value`. With a false condition the argument is left out.
    Conditional,
    /// A variable, with or without a dot before it: see [`Call::variable`].
    Variable,
}

#[derive(Clone, Copy)]
pub enum Implementation {
    Function(Function),
    /// Needs more than the values of its arguments, so the compiler and the evaluator see to it.
    Intrinsic(Intrinsic),
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Intrinsic {
    AliasHandle,
    BitLogic,
    Case,
    ClassMethod,
    ClassName,
    Data,
    Examine,
    Get,
    Increment,
    /// The class method of `%Core.Functions` that has its name.
    Library,
    Method,
    Name,
    Next,
    Order,
    Parameter,
    Previous,
    Property,
    Query,
    Select,
    Socket,
    Stack,
    Text,
    View,
    Xecute,
    Zdata,
}

/// The most arguments of a call of a label or a method.
pub const MAX_ARGUMENTS: usize = 256;
/// And of a builtin that takes any number, such as `$LISTBUILD`, in which programs keep whole tables.
const MOST_IN_A_LIST: usize = 32_768;

impl Builtin {
    pub const fn new(name: &'static str, signature: &'static str, function: Function) -> Builtin {
        Builtin::row(name, signature, Implementation::Function(function))
    }

    pub const fn intrinsic(name: &'static str, signature: &'static str, intrinsic: Intrinsic) -> Builtin {
        Builtin::row(name, signature, Implementation::Intrinsic(intrinsic))
    }

    const fn row(name: &'static str, signature: &'static str, implementation: Implementation) -> Builtin {
        let (mut rest, mut most, mut required) = (signature.as_bytes(), 1, None);
        while let [first, after @ ..] = rest {
            match (first, after) {
                (b'(', [b'[', ..]) => required = Some(0),
                (b'[', _) if required.is_none() => required = Some(most),
                (b',', _) => most += 1,
                (b'.', [b'.', ..]) => {
                    required = if required.is_none() { Some(most) } else { required };
                    most = MOST_IN_A_LIST;
                    break;
                }
                _ => {}
            }
            rest = after;
        }
        let required = if let Some(required) = required { required } else { most };
        let (gtm, objectscript, kinds, examples): (&[_], &[_], &[_], &[_]) = (&[], &[], &[Parameter::Value], &[]);
        Builtin {
            name,
            signature,
            implementation,
            setter: None,
            gtm,
            objectscript,
            only: None,
            required,
            most,
            kinds,
            summary: "",
            examples,
        }
    }

    /// Other spellings that both dialects have.
    pub const fn or(self, spellings: &'static [&'static str]) -> Builtin {
        self.spelled(spellings, spellings)
    }

    pub const fn spelled(self, gtm: &'static [&'static str], objectscript: &'static [&'static str]) -> Builtin {
        Builtin { gtm, objectscript, ..self }
    }

    pub const fn only(self, dialect: Dialect) -> Builtin {
        Builtin { only: Some(dialect), ..self }
    }

    pub const fn taking(self, kinds: &'static [Parameter]) -> Builtin {
        Builtin { kinds, ..self }
    }

    pub const fn settable(self, setter: Setter) -> Builtin {
        Builtin { setter: Some(setter), ..self }
    }

    pub const fn about(self, summary: &'static str, examples: &'static [Example]) -> Builtin {
        Builtin { summary, examples, ..self }
    }

    pub fn parameter(&self, index: usize) -> Parameter {
        self.kinds[index.min(self.kinds.len() - 1)]
    }

    #[inline]
    pub(super) fn answers_to(&self, word: &[u8], dialect: Dialect) -> bool {
        let spellings = if dialect == Dialect::Gtm { self.gtm } else { self.objectscript };
        is_spelling(word, self.name, spellings) && self.only.is_none_or(|only| only == dialect)
    }
}
