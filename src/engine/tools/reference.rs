//! The tables of functions, special variables and commands, for help and completion.

use crate::builtins::{self, special};
use crate::mode::Dialect;
use crate::syntax::{COMMANDS, Keyword, is_spelling};

/// A function, a special variable or a command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Topic {
    /// In upper case, with the `$` of a function or a special variable.
    pub name: String,
    /// A function's arguments in their parentheses; otherwise empty.
    pub signature: &'static str,
    /// The heading that it comes under.
    pub family: &'static str,
    /// The one dialect that has it, if the other does not.
    pub only: Option<Dialect>,
    /// What it does. Empty for a command.
    pub summary: &'static str,
    /// Lines of commands, and what each writes.
    pub examples: &'static [(&'static str, &'static str)],
    spellings: [&'static [&'static str]; 2],
}

impl Topic {
    /// Whether `word` is its name or an abbreviation, in any case.
    pub fn answers_to(&self, word: &str, dialect: Dialect) -> bool {
        let (name, bare) = (self.name.trim_start_matches('$'), word.strip_prefix('$').unwrap_or(word));
        let is_spelled = is_spelling(bare.as_bytes(), name, self.spellings[usize::from(dialect != Dialect::Gtm)]);
        is_spelled
            && word.starts_with('$') == self.name.starts_with('$')
            && self.only.is_none_or(|only| only == dialect)
    }
}

/// Every function, special variable and command of both dialects.
pub fn reference() -> Vec<Topic> {
    let plain = |name: String, family, only, summary, spellings| Topic {
        name,
        signature: "",
        family,
        only,
        summary,
        examples: &[],
        spellings: [spellings; 2],
    };
    let functions = builtins::families().flat_map(|&(family, rows)| {
        rows.iter().map(move |row| Topic {
            signature: row.signature,
            examples: row.examples,
            spellings: [row.gtm, row.objectscript],
            ..plain(format!("${}", row.name), family, row.only, row.summary, &[])
        })
    });
    let variables = special::ROWS
        .iter()
        .map(|row| plain(format!("${}", row.name), "Special variables", row.only, row.summary, row.spellings));
    let commands = COMMANDS
        .iter()
        .filter(|row| row.3 != Keyword::Unsupported)
        .map(|row| plain(row.0.into(), "Commands", row.2, "", row.1));
    functions.chain(variables).chain(commands).collect()
}
