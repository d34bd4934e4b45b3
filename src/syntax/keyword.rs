//! The command words.

use super::form::Form;
use crate::mode::Dialect::{self, Gtm, ObjectScript};

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Keyword {
    Break,
    Close,
    Continue,
    Convert,
    Do,
    Else,
    For,
    Goto,
    Halt,
    Hang,
    If,
    Job,
    Kill,
    Lock,
    Merge,
    New,
    Open,
    Quit,
    Read,
    Return,
    Set,
    Tcommit,
    Throw,
    Trestart,
    Trollback,
    Try,
    Tstart,
    Use,
    View,
    While,
    Write,
    Xecute,
    Zallocate,
    Zbreak,
    Zcompile,
    Zcontinue,
    Zdeallocate,
    Zgoto,
    Zhalt,
    Zkill,
    Zlink,
    Zmessage,
    Znspace,
    Zprint,
    Zshow,
    Zstep,
    Zsystem,
    Ztrap,
    Zwrite,
    Zzdump,
    Zzwrite,
    /// A command of the dialect that mlite lacks, such as ZEDIT. It parses, without arguments in the tree.
    Unsupported,
}

/// A command's name, its other spellings as [`is_spelling`] takes them, and the one dialect that has it.
pub type Row = (&'static str, &'static [&'static str], Option<Dialect>, Keyword);

/// The commonest come first, since look-up is a scan.
pub static COMMANDS: &[Row] = &[
    ("SET", &["S"], None, Keyword::Set),
    ("QUIT", &["Q"], None, Keyword::Quit),
    ("DO", &["D"], None, Keyword::Do),
    ("IF", &["I"], None, Keyword::If),
    ("WRITE", &["W"], None, Keyword::Write),
    ("FOR", &["F"], None, Keyword::For),
    ("KILL", &["K"], None, Keyword::Kill),
    ("NEW", &["N"], None, Keyword::New),
    ("GOTO", &["G"], None, Keyword::Goto),
    ("ELSE", &["E"], None, Keyword::Else),
    ("XECUTE", &["X"], None, Keyword::Xecute),
    ("READ", &["R"], None, Keyword::Read),
    ("USE", &["U"], None, Keyword::Use),
    ("LOCK", &["L"], None, Keyword::Lock),
    ("MERGE", &["M"], None, Keyword::Merge),
    ("HANG", &["H"], None, Keyword::Hang),
    ("HALT", &[], None, Keyword::Halt),
    ("OPEN", &["O"], None, Keyword::Open),
    ("CLOSE", &["C"], None, Keyword::Close),
    ("JOB", &["J"], None, Keyword::Job),
    ("BREAK", &["B"], None, Keyword::Break),
    ("CONVERT", &[], None, Keyword::Convert),
    ("TSTART", &["TS"], None, Keyword::Tstart),
    ("TCOMMIT", &["TC"], None, Keyword::Tcommit),
    ("TROLLBACK", &["TRO"], None, Keyword::Trollback),
    ("ZKILL", &["ZK*"], None, Keyword::Zkill),
    ("TRESTART", &["TRE"], Some(Gtm), Keyword::Trestart),
    ("VIEW", &["V"], Some(Gtm), Keyword::View),
    ("ZALLOCATE", &["ZA", "ZAL*"], Some(Gtm), Keyword::Zallocate),
    ("ZCOMPILE", &["ZCO*"], Some(Gtm), Keyword::Zcompile),
    ("ZCONTINUE", &["ZC", "ZCON*"], Some(Gtm), Keyword::Zcontinue),
    ("ZDEALLOCATE", &["ZD*"], Some(Gtm), Keyword::Zdeallocate),
    ("ZGOTO", &["ZG*"], Some(Gtm), Keyword::Zgoto),
    ("ZHALT", &["ZHA*"], Some(Gtm), Keyword::Zhalt),
    ("ZLINK", &["ZL*"], Some(Gtm), Keyword::Zlink),
    ("ZMESSAGE", &["ZM*"], Some(Gtm), Keyword::Zmessage),
    ("ZPRINT", &["ZP*"], Some(Gtm), Keyword::Zprint),
    ("ZSHOW", &["ZS", "ZSH*"], Some(Gtm), Keyword::Zshow),
    ("ZSYSTEM", &["ZSY*"], Some(Gtm), Keyword::Zsystem),
    ("ZWITHDRAW", &["ZWI*"], Some(Gtm), Keyword::Zkill),
    ("ZWRITE", &["ZW*"], Some(Gtm), Keyword::Zwrite),
    ("ZATTACH", &["ZAT*"], Some(Gtm), Keyword::Unsupported),
    ("ZEDIT", &["ZE*"], Some(Gtm), Keyword::Unsupported),
    ("ZHELP", &["ZH", "ZHE*"], Some(Gtm), Keyword::Unsupported),
    ("ZI", &[], Some(Gtm), Keyword::Unsupported),
    ("ZRUPDATE", &["ZR*"], Some(Gtm), Keyword::Unsupported),
    ("ZSTEP", &["ZST*"], Some(Gtm), Keyword::Zstep),
    ("ZTCOMMIT", &["ZT*"], Some(Gtm), Keyword::Unsupported),
    ("ZTRIGGER", &["ZTRI*"], Some(Gtm), Keyword::Unsupported),
    ("ZTSTART", &["ZTS*"], Some(Gtm), Keyword::Unsupported),
    ("ZBREAK", &["ZB*"], Some(Gtm), Keyword::Zbreak),
    ("ZBREAK", &["ZB*"], Some(ObjectScript), Keyword::Unsupported),
    ("CONTINUE", &[], Some(ObjectScript), Keyword::Continue),
    ("RETURN", &["RET"], Some(ObjectScript), Keyword::Return),
    ("THROW", &[], Some(ObjectScript), Keyword::Throw),
    ("TRY", &[], Some(ObjectScript), Keyword::Try),
    ("WHILE", &[], Some(ObjectScript), Keyword::While),
    ("ZTRAP", &["ZT"], Some(ObjectScript), Keyword::Ztrap),
    ("ZWRITE", &["ZW"], Some(ObjectScript), Keyword::Zwrite),
    ("PRINT", &["P", "ZPRINT", "ZP"], Some(ObjectScript), Keyword::Unsupported),
    ("VIEW", &["V"], Some(ObjectScript), Keyword::Unsupported),
    ("ZINSERT", &["ZI"], Some(ObjectScript), Keyword::Unsupported),
    ("ZLOAD", &["ZL"], Some(ObjectScript), Keyword::Unsupported),
    ("ZNSPACE", &["ZN"], Some(ObjectScript), Keyword::Znspace),
    ("ZQUIT", &["ZQ"], Some(ObjectScript), Keyword::Unsupported),
    ("ZREMOVE", &["ZR"], Some(ObjectScript), Keyword::Unsupported),
    ("ZSAVE", &["ZS"], Some(ObjectScript), Keyword::Unsupported),
    ("ZZDUMP", &[], Some(ObjectScript), Keyword::Zzdump),
    ("ZZWRITE", &[], Some(ObjectScript), Keyword::Zzwrite),
];

/// Whether `word`, in any case, is `name` or one of its `spellings`. `"ZPI*"` stands for that and every longer start
/// of the name.
#[inline(always)]
pub fn is_spelling(word: &[u8], name: &str, spellings: &[&str]) -> bool {
    // The first letter lets a scan of a table pass most rows without a call.
    let starts = |spelling: &&str| spelling.bytes().next() == word.first().map(u8::to_ascii_uppercase);
    (starts(&name) || spellings.iter().any(starts)) && is_whole_spelling(word, name, spellings)
}

fn is_whole_spelling(word: &[u8], name: &str, spellings: &[&str]) -> bool {
    word.eq_ignore_ascii_case(name.as_bytes())
        || spellings.iter().any(|spelling| match spelling.as_bytes() {
            [shortest @ .., b'*'] => {
                word.len() >= shortest.len()
                    && name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
            }
            spelling => word.eq_ignore_ascii_case(spelling),
        })
}

impl Keyword {
    pub fn find(word: &[u8], dialect: Dialect) -> Option<Keyword> {
        let answers = |row: &&Row| is_spelling(word, row.0, row.1) && row.2.is_none_or(|only| only == dialect);
        COMMANDS.iter().find(answers).map(|row| row.3)
    }

    pub fn name(self) -> &'static str {
        COMMANDS.iter().find(|row| row.3 == self).map_or("", |row| row.0)
    }

    /// `None` if the command takes no arguments.
    pub(super) fn form(self, dialect: Dialect) -> Option<Form> {
        use Keyword::*;
        Some(match self {
            Continue | Else | Halt | Tcommit | Trestart | Try | Unsupported | Zcontinue => return None,
            Break | View | Xecute | Zlink | Zmessage | Zshow => Form::Colons,
            Close | Open | Use => Form::Device,
            Convert => Form::Convert,
            Do | Goto => Form::Transfer,
            For => Form::For,
            Job => Form::Job,
            Kill | New | Zkill => Form::Names,
            Lock | Zallocate | Zdeallocate => Form::Lock,
            Merge | Set => Form::Set,
            Read => Form::Read,
            Tstart => Form::Transaction,
            Zbreak => Form::Breakpoint,
            Zstep => Form::Step,
            Zgoto => Form::Unwind,
            Zprint => Form::Print,
            Zwrite if dialect == Gtm => Form::Selection,
            Hang | If | Quit | Return | Throw | Trollback | While | Write | Zcompile | Zhalt | Zsystem | Ztrap
            | Zwrite | Znspace | Zzdump | Zzwrite => Form::Values,
        })
    }

    /// Whether GT.M takes `@""` for the command's form without arguments.
    pub(super) fn takes_empty_text_for_no_argument(self) -> bool {
        use Keyword::*;
        matches!(self, If | Trollback | Zgoto | Zhalt | Zprint | Zwrite)
    }

    pub(super) fn needs_arguments(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Close
                | Convert
                | Goto
                | Job
                | Merge
                | Open
                | Read
                | Set
                | Use
                | View
                | While
                | Xecute
                | Zallocate
                | Zbreak
                | Zcompile
                | Zkill
                | Zmessage
        )
    }
}
