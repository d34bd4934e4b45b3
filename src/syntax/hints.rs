//! The hints for slips of syntax, which an editor can turn into fixes.

use super::Keyword;
use crate::mode::Dialect;

pub const BLANK_BY_OPERATOR: &str =
    "in M a blank ends a command, so none may stand around an operator or after a comma";
pub const FIRST_COLUMN: &str = "a word in the first column is a label: put a blank or a tab before a command";
pub const IS_OBJECTSCRIPT: &str = "this is ObjectScript: name the file .mac, or use --dialect objectscript";
pub const OPEN_COMMENT: &str = "this comment has no */ to end it";
pub const TWO_BLANKS: &str = "a command without arguments needs two blanks after it";
pub const TYPOGRAPHIC: &str = "this is a typographic quote: strings stand between plain \" marks";

pub const OPERATORS: &str = "=+-*/\\#_<>&!,";
pub const TYPOGRAPHIC_QUOTES: &str = "“”„‘’«»";

/// Whether two words with one blank between them look like two commands.
pub fn lacks_blank(first: &[u8], second: &[u8], dialect: Dialect) -> bool {
    let first = first.split(|&byte| byte == b':').next().unwrap_or_default();
    let may_stand_alone = matches!(
        Keyword::find(first, dialect),
        Some(Keyword::Quit | Keyword::Else | Keyword::For | Keyword::Do | Keyword::Hang | Keyword::Halt)
    );
    may_stand_alone && Keyword::find(second, dialect).is_some()
}
