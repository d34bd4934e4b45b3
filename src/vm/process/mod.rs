//! The process as an M program sees it: its special variables and settings, its devices, locks and jobs.
//!
//! [`Process`] keeps what the special variables show that no other room has. The machine offers those variables, VIEW
//! and ZSHOW, and the commands that reach outside: READ, OPEN and their like, LOCK, JOB, HANG and ZSYSTEM.

mod input_output;
mod jobs;
mod locks;
mod redirection;
mod region;
mod special;
mod status;
mod view;

use std::ffi::OsString;

use crate::builtins::special::{ROWS, Special};
use crate::mode::Dialect;
use crate::value::Value;

pub struct Process {
    command_line: Value,
    start: Value,
    database: Value,
    is_job: bool,
    /// The program that JOB starts, and its first arguments.
    job_command: Vec<OsString>,
    job_password: Option<String>,
    last_job: i64,
    shell_status: i64,
    quits_anyway: bool,
    /// What `$TEST` is to be after a redirected READ.
    redirected_test: bool,
    id: Option<i64>,
    /// The rows of [`Special::Memo`] that have been set.
    memos: Vec<(u8, Value)>,
    advice: view::Advice,
}

impl Default for Process {
    fn default() -> Process {
        Process {
            command_line: Value::EMPTY,
            start: "-direct".into(),
            database: Value::EMPTY,
            is_job: false,
            job_command: Vec::new(),
            job_password: None,
            last_job: 0,
            shell_status: 0,
            quits_anyway: false,
            redirected_test: true,
            id: None,
            memos: Vec::new(),
            advice: view::Advice::default(),
        }
    }
}

fn row_named(name: &str) -> u8 {
    crate::builtins::special::find(name.as_bytes(), Dialect::Gtm).unwrap_or_default()
}

impl Process {
    /// `$ZGBLDIR`.
    pub fn database(&self) -> &Value {
        &self.database
    }

    pub fn set_database(&mut self, name: Value) {
        self.database = name;
    }

    /// `$ZQUIT`.
    pub fn quits_anyway(&self) -> bool {
        self.quits_anyway
    }

    pub fn set_job_command(&mut self, command: Vec<OsString>, password: Option<String>) {
        self.job_password = password;
        self.job_command = command;
    }

    /// Notes what is about to be run, and its arguments.
    pub fn announce(&mut self, entry: &str, command_line: &[u8]) {
        self.command_line = Value::string(command_line);
        self.start = if self.is_job { "JOB".into() } else { format!("-run {entry}").into() };
    }

    /// How the run was started: `$STACK(0)`.
    pub fn start(&self) -> &Value {
        &self.start
    }

    /// A special variable that only keeps a text.
    pub fn memo(&self, name: &str) -> Value {
        self.recall(row_named(name))
    }

    /// The same, if it has ever been set.
    #[inline]
    pub fn changed_memo(&self, name: &str) -> Option<&Value> {
        self.memos.iter().find(|(row, _)| ROWS[usize::from(*row)].name == name).map(|(_, value)| value)
    }

    pub fn set_memo(&mut self, name: &str, value: Value) {
        self.remember(row_named(name), value);
    }

    pub fn remember(&mut self, row: u8, value: Value) {
        self.memos.retain(|(known, _)| *known != row);
        self.memos.push((row, value));
    }

    fn recall(&self, row: u8) -> Value {
        if let Some((_, value)) = self.memos.iter().find(|(known, _)| *known == row) {
            return value.clone();
        }
        match ROWS[usize::from(row)].special {
            Special::Memo(first) => first.into(),
            _ => Value::EMPTY,
        }
    }
}
