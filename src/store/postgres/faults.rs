//! The errors of a database that is on a server.

use std::error::Error as _;

use postgres::error::Severity;

use crate::fault::{Code, Fault, code};

pub static DBADDRESS: Code = Code::own("DBADDRESS", "DATABASE");
pub static DBCONNECT: Code = Code::own("DBCONNECT", "DATABASE");
pub static DBCONNLOST: Code = Code::own("DBCONNLOST", "DATABASE");
pub static COMMITUNKNOWN: Code = Code::own("COMMITUNKNOWN", "DATABASE");
pub static LOCKSLOST: Code = Code::own("LOCKSLOST", "DATABASE");

/// What is added to the message of a limit that has ended the wait for a commit.
pub const IS_UNKNOWN: &str = "the outcome of the last commit is unknown";

/// Why a connection is of no more use.
#[derive(Clone)]
pub enum Failure {
    /// The server has said no, so nothing was done.
    Refused(Fault),
    /// What was asked may or may not have been done.
    Broken(String),
    /// Another client has taken this one for dead, and nothing was done.
    Ended,
}

pub type Reply<T> = Result<T, Failure>;

/// Without the server's details, which may quote data.
pub fn describe(error: &postgres::Error) -> String {
    match (error.as_db_error(), error.source()) {
        (Some(refusal), _) => refusal.message().into(),
        (None, Some(cause)) => format!("{error}: {cause}"),
        (None, None) => error.to_string(),
    }
}

impl From<postgres::Error> for Failure {
    fn from(error: postgres::Error) -> Failure {
        let refusal = error
            .as_db_error()
            .filter(|refusal| refusal.parsed_severity().unwrap_or(Severity::Error) == Severity::Error);
        let code = match refusal.map(|refusal| refusal.code().code()) {
            // A distributed engine says so when it has lost touch with its other nodes.
            None | Some("40003" | "08006" | "08007") => return Failure::Broken(describe(&error)),
            Some("53100") => &code::OUTOFSPACE,
            Some("25006" | "42501") => &code::DBPRIVERR,
            Some(_) => &code::DBFILERR,
        };
        Failure::Refused(code.because(format!("the database's server has refused: {}", describe(&error))))
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Refused(fault)
    }
}

/// The same fault, with more to say.
pub fn adding(mut fault: Fault, more: &str) -> Fault {
    fault.message = format!("{}; {more}", fault.message).into();
    fault
}
