//! A scratch folder to run the binary in, and what else the tests share.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Output, Stdio};
use std::sync::OnceLock;

use mlite::{Dialect, Engine, Permission};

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

/// Runs a command to its end, and keeps the very bytes that it wrote.
pub fn output_of(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The child need not read it all.
        scope.spawn(move || drop(pipe.write_all(input)));
        child.wait_with_output().unwrap()
    })
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Run {
        let done = output_of(command, input);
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

/// By the numbers that `$ZSIGPROC` takes everywhere.
#[derive(Clone, Copy)]
pub enum Signal {
    Kill = 9,
    Interrupt = 10,
    Terminate = 15,
    Stop = 19,
}

/// A process that runs beside the test, and is killed when this is dropped.
pub struct Running {
    pub child: Child,
    pub output: BufReader<ChildStdout>,
}

impl Running {
    pub fn of(command: &mut Command) -> Running {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Running { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    /// Waits for its next line.
    pub fn line(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line.trim().into()
    }

    /// Answers its READ.
    pub fn proceed(&mut self) {
        self.child.stdin.as_mut().unwrap().write_all(b"\n").unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        let mut sender = Engine::builder().grant(Permission::Processes).build().unwrap();
        assert_eq!(sender.eval(format!("$zsigproc({},{})", self.child.id(), signal as u8)).unwrap().to_string(), "0");
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

/// The URL of a new schema in the PostgreSQL that `MLITE_POSTGRES` names, if that is set. .ci/postgres sets it.
fn new_schema() -> Option<String> {
    #[cfg(feature = "postgres")]
    if let Ok(url) = std::env::var("MLITE_POSTGRES") {
        let schema = format!("test{}", fastrand::u64(..));
        postgres::Client::connect(&url, postgres::NoTls)
            .unwrap()
            .batch_execute(&format!("CREATE SCHEMA {schema}"))
            .unwrap();
        return Some(format!("{url}?options=-csearch_path%3D{schema}&application_name={schema}"));
    }
    None
}

/// With the URL that stands for its database, whatever that is called, when the tests run on PostgreSQL.
pub struct Folder(tempfile::TempDir, OnceLock<Option<String>>);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap(), OnceLock::new())
    }

    pub fn url(&self) -> Option<&str> {
        self.1.get_or_init(new_schema).as_deref()
    }

    pub fn database(&self) -> PathBuf {
        self.url().map_or_else(|| self.path("db"), PathBuf::from)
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

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// What it holds, a name to a line, in order.
    pub fn names(&self) -> String {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| format!("{}\n", entry.unwrap().file_name().display())).collect();
        names.sort();
        names.concat()
    }

    /// A program that starts here, with mlite on its path and none of the user's settings.
    pub fn program(&self, program: &str) -> Command {
        let mut path = vec![Path::new(BINARY).parent().unwrap().to_owned()];
        path.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
        let path = std::env::join_paths(path).unwrap();
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_clear().env("PATH", path).env("HOME", self.0.path());
        if cfg!(windows) {
            // Programs there cannot do without these, nor can Wine.
            let is_needed =
                |name: &str| ["SYSTEMROOT", "TEMP", "TMP", "PATHEXT"].contains(&name) || name.starts_with("WINE");
            command.envs(std::env::vars().filter(|(name, _)| is_needed(&name.to_uppercase())));
        }
        command
    }

    pub fn mlite(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(BINARY);
        for (index, &argument) in arguments.iter().enumerate() {
            let is_file = arguments[..index].last() == Some(&"--db") && !argument.contains("://");
            command.arg(if is_file { self.url().unwrap_or(argument) } else { argument });
        }
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.mlite(arguments), input.as_ref())
    }

    /// Runs commands on the database `db`.
    pub fn exec(&self, commands: &str) -> Run {
        self.run(&["--db", "db", "exec", commands])
    }

    /// The same, without waiting for them.
    pub fn start(&self, commands: &str) -> Running {
        Running::of(&mut self.mlite(&["--db", "db", "exec", commands]))
    }

    pub fn engine(&self) -> Engine {
        Engine::builder().database(self.database()).capture_output().build().unwrap()
    }

    /// The export of `db`, without its heading.
    pub fn nodes(&self) -> String {
        self.run(&["--db", "db", "export"]).ok().split_inclusive('\n').skip(2).collect()
    }

    pub fn shell(&self, script: &str) -> Run {
        Run::of(self.program("sh").args(["-c", script]), b"")
    }
}

pub fn entries(folder: &Path) -> BTreeSet<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

pub fn copy_contents(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for path in entries(from) {
        let copy = to.join(path.file_name().unwrap());
        if path.is_dir() {
            copy_contents(&path, &copy);
        } else {
            std::fs::copy(&path, &copy).unwrap();
        }
    }
}
