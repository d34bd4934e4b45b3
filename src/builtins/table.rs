//! The table of intrinsic functions. A row feeds the compiler, the REPL's completion and help, and the reference page.

use super::{Call, notation, numbers, objectscript, strings, system};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::value::Value;

/// A heading in the reference, and the rows under it.
pub type Family = (&'static str, &'static [Builtin]);

/// The commonest come first, since look-up is a scan.
static FAMILIES: [&[Family]; 5] =
    [strings::FAMILIES, notation::FAMILIES, numbers::FAMILIES, system::FAMILIES, objectscript::FAMILIES];

pub type Function = fn(&mut Call<'_>) -> Result<Value>;

/// For `SET $F(variable,…)=value`: changes the variable's value, which may be undefined and may be left so.
/// The call's argument 0 is the assigned value, in the place where the variable is written.
pub type Setter = fn(&mut Value, &Call<'_>) -> Result<()>;

pub struct Builtin {
    /// The full name, in upper case and without the `$`.
    pub name: &'static str,
    /// The other spellings in each dialect. `"ZPIE*"` stands for that and every longer start of the name.
    pub gtm: &'static [&'static str],
    pub objectscript: &'static [&'static str],
    /// The one dialect that has this function, where the other gives its name another meaning.
    pub only: Option<Dialect>,
    pub parameters: &'static [Parameter],
    /// How many arguments must be given.
    pub required: usize,
    /// Whether the last parameter repeats.
    pub variadic: bool,
    /// Whether the result depends on the arguments alone, so that a call with constants can be folded.
    pub pure: bool,
    pub implementation: Implementation,
    pub setter: Option<Setter>,
    /// What follows the name, such as `(string[,from[,to]])`.
    pub signature: &'static str,
    pub summary: &'static str,
    /// Lines of commands and what each writes. They are run as tests, in the dialect `only` or else in gtm.
    pub examples: &'static [(&'static str, &'static str)],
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
}

impl Builtin {
    /// The defaults, for `..Builtin::new(name, function)` at the end of a row.
    pub const fn new(name: &'static str, function: Function) -> Builtin {
        Builtin {
            name,
            gtm: &[],
            objectscript: &[],
            only: None,
            parameters: &[Parameter::Value],
            required: 1,
            variadic: false,
            pure: true,
            implementation: Implementation::Function(function),
            setter: None,
            signature: "",
            summary: "",
            examples: &[],
        }
    }

    fn answers_to(&self, word: &[u8], dialect: Dialect) -> bool {
        let spellings = if dialect == Dialect::Gtm { self.gtm } else { self.objectscript };
        self.only.is_none_or(|only| only == dialect) && is_spelling(word, self.name, spellings)
    }
}

/// Whether `word`, in any case, is `name` or one of its `spellings`, written as for [`Builtin::gtm`].
pub fn is_spelling(word: &[u8], name: &str, spellings: &[&str]) -> bool {
    word.eq_ignore_ascii_case(name.as_bytes())
        || spellings.iter().any(|spelling| match spelling.strip_suffix('*') {
            Some(shortest) => {
                word.len() >= shortest.len()
                    && name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
            }
            None => word.eq_ignore_ascii_case(spelling.as_bytes()),
        })
}

/// Every function, with its family.
pub fn all() -> impl Iterator<Item = (&'static str, &'static Builtin)> {
    FAMILIES.into_iter().flatten().flat_map(|&(family, rows)| rows.iter().map(move |row| (family, row)))
}

/// The function that `$word(` means in `dialect`.
pub fn find(word: &[u8], dialect: Dialect) -> Option<&'static Builtin> {
    all().map(|(_, row)| row).find(|row| row.answers_to(word, dialect))
}
