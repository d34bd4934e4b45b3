//! The parameters of OPEN, USE, CLOSE and JOB.

use bstr::BStr;

use super::socket::SocketParameter;
use super::terminal::Setting;
use crate::fault::{Result, code};
use crate::system::files::Users;
use crate::value::Value;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Command {
    Open,
    Use,
    Close,
    Job,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Parameter {
    /// In ObjectScript, a value that its place in the list gives a meaning. One left out is undefined.
    Positional,
    Append,
    Charset,
    CommandLine,
    Create,
    Delete,
    Destroy(bool),
    Directory,
    Exception,
    Fifo,
    Filter(bool),
    Fixed(bool),
    Flush,
    GlobalDirectory,
    Independent,
    Length,
    /// ObjectScript's letters, such as "WNS".
    Modes,
    NewVersion,
    Pad,
    PassLocals,
    Protection(Users),
    ReadOnly(bool),
    RecordSize,
    Rename {
        replace: bool,
    },
    Rewind,
    Screen(Drawing),
    Seek,
    Shell,
    ShellCommand,
    /// Other devices ignore these, as in GT.M.
    Socket(SocketParameter),
    StandardError,
    StandardInput,
    StandardOutput,
    Startup,
    Stream(bool),
    Terminal(Setting),
    Terminators,
    Timeout,
    /// ObjectScript's /TRANSLATE.
    Translate,
    Truncate(bool),
    /// ObjectScript's /UNDEFINED.
    Undefined,
    Width,
    Wrap(bool),
    WriteOnly(bool),
    /// Asks for what holds anyway, or tunes hardware that GT.M ignores too.
    Idle,
    Unsupported(&'static str),
}

impl Parameter {
    /// Whether a command that has it may wait for another process.
    pub fn may_wait(self) -> bool {
        matches!(self, Fifo | WriteOnly(true) | Socket(SocketParameter::Connect | SocketParameter::Listen))
    }
}

/// What is done to a terminal's screen or cursor.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Drawing {
    Clear,
    Column,
    Down,
    EraseLine,
    Row,
    Up,
}

/// A command's parameters, in the order in which they were written.
pub type Parameters = [(Parameter, Value)];

/// The value that it was given last.
pub fn value_of(parameters: &Parameters, wanted: Parameter) -> Option<&Value> {
    parameters.iter().rfind(|(parameter, _)| *parameter == wanted).map(|(_, value)| value)
}

pub fn has(parameters: &Parameters, wanted: Parameter) -> bool {
    value_of(parameters, wanted).is_some()
}

use Parameter::*;

/// The shortest spelling, which any letters may follow as in GT.M; the commands that take it; and `=` if it needs a
/// value, or `?` if it may have one.
static GTM: &[(&str, &str, Parameter)] = &[
    ("APPE", "O", Append),
    ("BLOC", "O=", Idle),
    ("CANO", "U", Terminal(Setting::Canonical(true))),
    ("NOCANO", "U", Terminal(Setting::Canonical(false))),
    ("CENA", "U", Terminal(Setting::Cenable(true))),
    ("NOCENA", "U", Terminal(Setting::Cenable(false))),
    ("CHSET", "OU=", Charset),
    ("ICHSET", "OU=", Charset),
    ("OCHSET", "OU=", Charset),
    ("CLEA", "U", Screen(Drawing::Clear)),
    ("COMM", "O=", ShellCommand),
    ("CONV", "OU", Terminal(Setting::Convert(true))),
    ("NOCONV", "OU", Terminal(Setting::Convert(false))),
    ("CTRA", "U=", Terminal(Setting::Ctrap)),
    ("DELE", "C", Delete),
    ("DEST", "C", Destroy(true)),
    ("NODEST", "C", Destroy(false)),
    ("DOWN", "U", Screen(Drawing::Up)),
    ("EC", "U", Terminal(Setting::Echo(true))),
    ("NOEC", "U", Terminal(Setting::Echo(false))),
    ("EDIT", "OU", Terminal(Setting::Editing(true))),
    ("NOEDIT", "OU", Terminal(Setting::Editing(false))),
    ("EMPT", "OU", Terminal(Setting::EmptyTerminates(true))),
    ("NOEMPT", "OU", Terminal(Setting::EmptyTerminates(false))),
    ("ERASEL", "U", Screen(Drawing::EraseLine)),
    ("ES", "U", Terminal(Setting::Escape(true))),
    ("NOES", "U", Terminal(Setting::Escape(false))),
    ("EXC", "OUC=", Exception),
    ("FIFO", "O", Fifo),
    ("FIL", "U=", Filter(true)),
    ("NOFIL", "U", Filter(false)),
    ("FIX", "O", Fixed(true)),
    ("NOFIX", "O", Fixed(false)),
    ("FLU", "U", Flush),
    ("FOLL", "OU", Unsupported("FOLLOW")),
    ("NOFOLL", "OU", Idle),
    ("GROU", "OUC=", Protection(Users::Group)),
    ("HOST", "U", Terminal(Setting::HostSync(true))),
    ("NOHOST", "U", Terminal(Setting::HostSync(false))),
    ("HUPE", "U", Unsupported("HUPENABLE")),
    ("NOHUPE", "U", Idle),
    ("INDE", "O", Independent),
    ("INSE", "OU", Terminal(Setting::Insert(true))),
    ("NOINSE", "OU", Terminal(Setting::Insert(false))),
    ("LENG", "U=", Length),
    ("ZLEN", "OU=", Length),
    ("NEW", "O", NewVersion),
    ("OVER", "U", Terminal(Setting::Insert(false))),
    ("OW", "OUC=", Protection(Users::Owner)),
    ("PAD", "O=", Pad),
    ("PARS", "O", Idle),
    ("PAST", "U", Terminal(Setting::PassThrough(true))),
    ("NOPAST", "U", Terminal(Setting::PassThrough(false))),
    ("READ", "O", ReadOnly(true)),
    ("NOREAD", "O", ReadOnly(false)),
    ("READS", "U", Terminal(Setting::ReadSync(true))),
    ("NOREADS", "U", Terminal(Setting::ReadSync(false))),
    ("REC", "O=", RecordSize),
    ("RENA", "C=", Rename { replace: false }),
    ("REPL", "C=", Rename { replace: true }),
    ("REWI", "OUC", Rewind),
    ("INREW", "U", Rewind),
    ("SEEK", "OU=", Seek),
    ("SHAR", "O", Idle),
    ("SHEL", "O=", Shell),
    ("STDE", "O=", StandardError),
    ("ST", "O", Stream(true)),
    ("NOST", "O", Stream(false)),
    ("SY", "OUC=", Idle),
    ("TERM", "U=", Terminal(Setting::Terminator(true))),
    ("NOTERM", "U", Terminal(Setting::Terminator(false))),
    ("TIME", "C=", Timeout),
    ("TRUN", "OU", Truncate(true)),
    ("NOTRUN", "OU", Truncate(false)),
    ("TTSY", "U", Terminal(Setting::TerminalSync(true))),
    ("NOTTSY", "U", Terminal(Setting::TerminalSync(false))),
    ("TYPE", "U", Terminal(Setting::TypeAhead(true))),
    ("NOTYPE", "U", Terminal(Setting::TypeAhead(false))),
    ("UPSC", "U", Screen(Drawing::Down)),
    ("VARI", "O", Fixed(false)),
    ("WIDT", "U=", Width),
    ("ZWID", "OU=", Width),
    ("W", "OUC=", Protection(Users::World)),
    ("WRAP", "OU", Wrap(true)),
    ("NOWRAP", "OU", Wrap(false)),
    ("ZWRA", "OU", Wrap(true)),
    ("ZNOWRA", "OU", Wrap(false)),
    ("WRITE", "O", WriteOnly(true)),
    ("NOWRITE", "O", WriteOnly(false)),
    ("X", "U=", Screen(Drawing::Column)),
    ("Y", "U=", Screen(Drawing::Row)),
    ("UIC", "OC=", Unsupported("UIC")),
    ("KEY", "OU=", Unsupported("an encryption key")),
    ("IKEY", "OU=", Unsupported("an encryption key")),
    ("OKEY", "OU=", Unsupported("an encryption key")),
    ("ATTA", "OU=", Socket(SocketParameter::Attach)),
    ("CONN", "OU=", Socket(SocketParameter::Connect)),
    ("DELI", "OU=", Socket(SocketParameter::Delimiters)),
    ("NODELI", "OU", Socket(SocketParameter::Delimiters)),
    ("DETA", "U=", Socket(SocketParameter::Detach)),
    ("IOER", "OU=", Socket(SocketParameter::IoError)),
    ("LIST", "OU=", Socket(SocketParameter::Listen)),
    ("ZLIS", "OU=", Socket(SocketParameter::Listen)),
    ("MORE", "OU=", Socket(SocketParameter::MoreReadTime)),
    ("OPTI", "OU=", Socket(SocketParameter::Options)),
    ("SOCK", "UC=", Socket(SocketParameter::Handle)),
    ("ZBFS", "OU=", Socket(SocketParameter::BufferSize)),
    ("ZIBF", "OU=", Socket(SocketParameter::SystemBufferSize)),
    ("ZDEL", "OU", Socket(SocketParameter::Delay(true))),
    ("ZNODEL", "OU", Socket(SocketParameter::Delay(false))),
    ("ZFF", "OU=", Socket(SocketParameter::FormFeed)),
    ("ZNOFF", "OU", Socket(SocketParameter::FormFeed)),
    ("CMD", "J=", CommandLine),
    ("DEF", "J=", Directory),
    ("ERR", "J=", StandardError),
    ("IN", "J=", StandardInput),
    ("OUT", "J=", StandardOutput),
    ("PASS", "J", PassLocals),
    ("DET", "J", Idle),
    ("NODET", "J", Idle),
    ("PRI", "J=", Idle),
    ("PRO", "J=", Idle),
    ("GBL", "J=", GlobalDirectory),
    ("STA", "J=", Startup),
];

static OBJECTSCRIPT: &[(&str, &str, Parameter)] = &[
    ("APP", "O?", Append),
    ("CRE", "O?", Create),
    ("DEL", "OC?", Delete),
    ("FIX", "O?", Fixed(true)),
    ("IOT", "OU=", Charset),
    ("NEW", "O?", NewVersion),
    ("NOXY", "OU?", Idle),
    ("OBU", "O=", Idle),
    ("PAR", "O=", Modes),
    ("POS", "U=", Seek),
    ("REA", "O?", Idle),
    ("REC", "O=", RecordSize),
    ("REN", "C=", Rename { replace: true }),
    ("SHA", "O?", Idle),
    ("STR", "O?", Stream(true)),
    ("TER", "OU=", Terminators),
    ("TRA", "OU?", Translate),
    ("TRU", "O?", NewVersion),
    ("UND", "OU?", Undefined),
    ("VAR", "O?", Idle),
    ("WRI", "O?", Create),
];

/// GT.M's parameter `word`.
pub fn parameter(command: Command, word: &[u8], has_value: bool) -> Result<Parameter> {
    find(GTM, command, word, has_value)
}

/// ObjectScript's parameter `/word`. One that mlite lacks fails when it is used.
pub fn keyword_parameter(command: Command, word: &[u8], has_value: bool) -> Parameter {
    find(OBJECTSCRIPT, command, word, has_value).unwrap_or(Unsupported("this keyword parameter"))
}

fn find(table: &[(&str, &str, Parameter)], command: Command, word: &[u8], has_value: bool) -> Result<Parameter> {
    let upper = word.to_ascii_uppercase();
    let word = BStr::new(word);
    let is_job = command == Command::Job;
    let rows =
        table.iter().filter(|(start, uses, _)| upper.starts_with(start.as_bytes()) && uses.contains('J') == is_job);
    let Some(&(_, uses, parameter)) = rows.max_by_key(|(start, ..)| start.len()) else {
        let unknown = if is_job { &code::JOBPARUNK } else { &code::DEVPARUNK };
        return Err(unknown.because(format!("{word} is not a parameter")));
    };
    let name = match command {
        Command::Open => "OPEN",
        Command::Use => "USE",
        Command::Close => "CLOSE",
        Command::Job => "JOB",
    };
    if !uses.contains(&name[..1]) {
        return Err(code::DEVPARINAP.because(format!("{name} does not take the parameter {word}")));
    }
    if uses.contains('=') && !has_value {
        let missing = if is_job { &code::JOBPARVALREQ } else { &code::DEVPARVALREQ };
        return Err(missing.because(format!("{word} needs a value")));
    }
    if has_value && !uses.contains(['=', '?']) {
        return Err(code::RPARENMISSING.because(format!("{word} takes no value")));
    }
    Ok(parameter)
}
