//! This process and others: starting them, seeing them end, and the time that they have taken.

cfg_select! {
    unix => {
        mod unix;
        use std::process::id as own_id;
        use unix as platform;
    }
    windows => {
        mod windows;
        use std::process::id as own_id;
        use windows as platform;
    }
    target_family = "wasm" => {
        mod web;
        use web::id as own_id;
        use web as platform;
    }
}

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::process::{self, Command, Stdio};
use std::time::Duration;

use super::files::File;

/// This process's id.
pub fn id() -> u32 {
    own_id()
}

/// Whether a process has this id and has not ended. It may be another user's.
pub fn is_alive(id: i64) -> bool {
    platform::is_alive(id)
}

/// Time on the processor.
#[derive(Clone, Copy, Default)]
pub struct Times {
    pub user: Duration,
    pub system: Duration,
    /// Of the children whose end has been seen.
    pub children_user: Duration,
    pub children_system: Duration,
}

/// This process's.
pub fn times() -> Times {
    platform::times()
}

/// A program that is about to start. It has this process's standard streams, but for those that it is given.
pub struct Launch(Command);

impl Launch {
    pub fn program(program: &OsStr, arguments: &[OsString], folder: &Path) -> Launch {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(folder);
        Launch(command)
    }

    /// A shell, by default the system's own. It runs `line`, or if that is empty reads its commands from its input.
    pub fn shell(shell: Option<&OsStr>, line: &OsStr, folder: &Path) -> Launch {
        let mut launch = Launch::program(shell.unwrap_or(platform::SHELL.as_ref()), &[], folder);
        if !line.is_empty() {
            platform::give_line(&mut launch.0, line);
        }
        launch
    }

    pub fn set_variable(&mut self, name: &str, value: &str) {
        self.0.env(name, value);
    }

    /// With `None` its input is at the end from the start.
    pub fn set_input(&mut self, file: Option<File>) {
        self.0.stdin(file.map_or_else(Stdio::null, |file| file.0.into()));
    }

    pub fn set_output(&mut self, file: File) {
        self.0.stdout(file.0);
    }

    pub fn set_errors(&mut self, file: File) {
        self.0.stderr(file.0);
    }

    /// Puts it beyond the reach of Ctrl-C at this process's terminal.
    pub fn detach(&mut self) {
        platform::detach(&mut self.0);
    }

    /// Starts it, and closes in this process the files that it was given.
    pub fn start(mut self) -> io::Result<Child> {
        self.0.spawn().map(Child)
    }
}

/// A process that this one has started. It goes on when this is dropped, but is not cleared away until its end is seen.
pub struct Child(process::Child);

impl Child {
    pub fn id(&self) -> u32 {
        self.0.id()
    }

    /// Its exit status or the number of the signal that ended it; or `None` while it runs. This never waits.
    pub fn status(&mut self) -> io::Result<Option<i32>> {
        let status = self.0.try_wait()?;
        #[cfg(windows)]
        if status.is_some() {
            platform::count_time(&self.0);
        }
        Ok(status.map(platform::status_number))
    }

    /// Ends it, if it has not ended.
    pub fn kill(&mut self) {
        let _ = self.0.kill();
    }
}
