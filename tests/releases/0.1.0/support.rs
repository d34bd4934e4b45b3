//! A scratch folder to run the binary in, and what else the tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use mlite::{Dialect, Engine};

pub const BINARY: &str = env!("CARGO_BIN_EXE_mlite");
pub const DIALECTS: [Dialect; 2] = [Dialect::Gtm, Dialect::ObjectScript];

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn engine(dialect: Dialect) -> Engine {
    Engine::builder().dialect(dialect).capture_output().build().unwrap()
}

/// What `commands` write.
#[track_caller]
pub fn written(engine: &mut Engine, commands: &str) -> String {
    engine.exec(commands).unwrap_or_else(|error| panic!("{commands}\n{}", error.report(false)));
    String::from_utf8_lossy(&engine.take_output()).into()
}

/// Compares `text` with the file of that name in snapshots/.
#[track_caller]
pub fn snapshot(name: &str, text: &str) {
    insta::with_settings!(
        {snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true},
        {insta::assert_snapshot!(name, text)}
    );
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Run {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let done = std::thread::scope(|scope| {
            // The child need not read it all.
            scope.spawn(move || drop(pipe.write_all(input)));
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into();
        Run { status: done.status.code(), output: text(&done.stdout), errors: text(&done.stderr) }
    }

    /// The output of a run that must have gone well.
    #[track_caller]
    pub fn ok(self) -> String {
        assert!(self.status == Some(0) && self.errors.is_empty(), "{self:#?}");
        self.output
    }

    /// The output of a run that must have ended with `status`, and with `words` in its message.
    #[track_caller]
    pub fn failed(self, status: i32, words: &str) -> String {
        assert!(self.status == Some(status) && self.errors.contains(words), "wanted {words:?}: {self:#?}");
        self.output
    }
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Folder {
        self.write(name, content);
        self
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// A program that starts here, with mlite on its path and none of the user's settings.
    pub fn program(&self, program: &str) -> Command {
        let path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_clear().env("PATH", path).env("HOME", self.0.path());
        command
    }

    pub fn mlite(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.mlite(arguments), input.as_ref())
    }

    pub fn shell(&self, script: &str) -> Run {
        Run::of(self.program("sh").args(["-c", script]), b"")
    }
}
