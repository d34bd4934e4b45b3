//! The command line: one definition for parsing, `--help`, completions and the manual page.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{ArgMatches, Args, Command, CommandFactory, Parser, ValueEnum};
use mlite::tools::system::{environment, files, paths};
use mlite::{Builder, Engine, Permission};

use crate::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  mlite                                      start the REPL
  mlite report.m 2026                        run a routine, with 2026 in $ZCMDLINE
  mlite eval '$zstrip(\"  a  b \",\"<=>W\")'     print a value
  mlite --db ward.db exec 'set ^bed(1)=\"Doe\"'  keep globals in a file
  mlite map '$piece(line,\"|\",3)' orders.hl7  print a field of each line
  mlite check routines/                      find syntax errors
  mlite test                                 run the tests under this folder

The exit status is 0, 1 for an uncaught error or a failed check or test, 2 for wrong usage, or what ZHALT says.";

/// M (MUMPS) and ObjectScript, with no server and no set-up
#[derive(Parser)]
#[command(name = "mlite", version, after_help = EXAMPLES, override_usage = "mlite [OPTIONS] [FILE [ARG]... | COMMAND]")]
pub struct Arguments {
    #[command(subcommand)]
    pub verb: Option<Verb>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(clap::Subcommand)]
#[command(defer = true)]
pub enum Verb {
    /// Run a routine's file, or an entry reference such as label^routine
    Run {
        #[arg(value_name = "FILE|ENTRYREF")]
        target: PathBuf,
        /// Put in $ZCMDLINE, even those that look like options
        #[arg(value_name = "ARG", trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Print the value of an expression
    Eval {
        #[arg(value_name = "EXPR", allow_hyphen_values = true)]
        expression: OsString,
    },
    /// Run a line of commands
    Exec { commands: OsString },
    /// Print an expression for each line of input, which is in the variable `line`
    Map {
        #[arg(value_name = "EXPR", allow_hyphen_values = true)]
        expression: OsString,
        /// Standard input if there is none
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Report the syntax errors in files and folders
    Check {
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
        /// How to report them
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Run %UnitTest classes and M-Unit routines
    Test(Test),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp {
        /// Some editors say so
        #[arg(long = "stdio", hide = true)]
        _stdio: bool,
    },
    /// Serve an editor's debugger by the Debug Adapter Protocol, on standard input and output
    Debug,
    /// Store the globals of ZWR or GO files in the database
    Import {
        /// Or - for standard input
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    /// Write the database's globals in ZWR
    Export {
        /// All if there is none; * is a wildcard
        #[arg(value_name = "GLOBAL")]
        globals: Vec<String>,
    },
    /// Describe a function or a special variable, or all of them
    Reference { topic: Option<String> },
    /// Write a shell's script for completing mlite's command line
    Completions { shell: clap_complete::Shell },
    /// Write the manual page
    #[command(name = "man")]
    Manual,
    #[command(hide = true)]
    Job(Job),
}

#[derive(Args)]
pub struct Test {
    /// Files, or folders that have the tests and their code in any layout
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Run only the tests that have this in their name, such as Test.Dose.TestChild or child^DOSET
    #[arg(long, value_name = "TEXT")]
    pub filter: Option<String>,
    /// How to report them
    #[arg(long, value_enum, default_value_t)]
    pub format: TestFormat,
    /// Write how often each line was reached, as LCOV
    #[arg(long, value_name = "FILE")]
    pub coverage: Option<PathBuf>,
    /// Run them again whenever a source file changes
    #[arg(long)]
    pub watch: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum TestFormat {
    /// With the source of each failure marked
    #[default]
    Human,
    /// One object a line
    Json,
    /// JUnit's XML
    Junit,
}

/// What JOB tells the process that it starts.
#[derive(Args)]
pub struct Job {
    #[arg(long)]
    no_network: bool,
    #[arg(long)]
    pub socket: Option<OsString>,
    #[arg(long)]
    pub legacy: Option<PathBuf>,
    #[arg(long)]
    pub startup: Option<OsString>,
    pub entry: OsString,
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// With the source marked
    #[default]
    Human,
    /// FILE:LINE:COLUMN: error: message
    Short,
    /// One object a line
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Dialect {
    Gtm,
    Objectscript,
}

#[derive(Clone, Copy, ValueEnum)]
enum Charset {
    Utf8,
    Bytes,
}

#[derive(Args, Clone)]
pub struct Options {
    /// The language of all but files, whose extensions tell [default: gtm]
    #[arg(long, global = true, value_enum)]
    dialect: Option<Dialect>,
    /// What a character is [default: utf8]
    #[arg(long, global = true, value_enum)]
    charset: Option<Charset>,
    /// A folder or an archive of routines; may be repeated
    #[arg(short = 'I', long, global = true, value_name = "DIR")]
    pub routines: Vec<PathBuf>,
    /// Keep globals in this database: a file, which is created if need be, or postgres://…
    #[arg(long, global = true, value_name = "PATH")]
    pub db: Option<PathBuf>,
    /// Open the database only for reading, and write to none of its files
    #[arg(long, global = true)]
    pub read_only: bool,
    /// Refuse scripts files, other processes, the environment and the network
    #[arg(long, global = true)]
    sandbox: bool,
    #[arg(skip)]
    no_network: bool,
    /// Let & and ! skip operands that have side effects, as GT.M does by default
    #[arg(long, global = true)]
    short_circuit: bool,
    /// Stop a script after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop a script that needs more memory
    #[arg(long, global = true, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    max_memory: Option<u32>,
    /// The longest string [default: 1 for gtm]
    #[arg(long, global = true, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..=1024))]
    max_string: Option<u32>,
}

/// A target is a file if there is one, or if it is spelled as only a file can be.
pub fn is_file(target: &Path) -> bool {
    let is_entry = |text: &str| {
        text.contains('^') && !text.contains(std::path::is_separator)
            || text.chars().all(|mark| mark.is_ascii_alphanumeric() || mark == '%')
    };
    files::is_file(target) || !target.to_str().is_some_and(is_entry)
}

fn seconds(text: &str) -> Result<Duration, String> {
    if let Ok(seconds) = text.parse::<f64>()
        && seconds > 0.0
        && let Ok(duration) = Duration::try_from_secs_f64(seconds)
    {
        return Ok(duration);
    }
    Err("expected a number of seconds above 0".into())
}

impl From<Dialect> for mlite::Dialect {
    fn from(dialect: Dialect) -> mlite::Dialect {
        if let Dialect::Gtm = dialect { mlite::Dialect::Gtm } else { mlite::Dialect::ObjectScript }
    }
}

const CONFINED_TIME: Duration = Duration::from_secs(1);

const OPTIONS_WITH_VALUES: [&str; 8] =
    ["--dialect", "--charset", "-I", "--routines", "--db", "--timeout", "--max-memory", "--max-string"];

impl Arguments {
    /// Also takes a file with no verb before it, and GT.M's `-run` and `-direct`.
    pub fn from_command_line() -> Arguments {
        let mut words = environment::arguments();
        let mut command = Arguments::command();
        let verb_index = settle_verb(&mut words, &command);
        let script_words = split_off_script_words(&mut words, verb_index);
        // Clap would keep only those that follow the verb.
        let mut folders = Vec::new();
        for pair in words[..verb_index.min(words.len())].windows(2) {
            if pair[0] == "-I" || pair[0] == "--routines" {
                folders.push(PathBuf::from(&pair[1]));
            }
        }
        let matches = match match_one_verb(&command, &words, verb_index) {
            Some(matches) => matches,
            None => command.try_get_matches_from_mut(words).unwrap_or_else(|error| error.exit()),
        };
        let mut arguments =
            <Arguments as clap::FromArgMatches>::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        arguments.options.routines.splice(..0, folders);
        if let Some(Verb::Run { arguments, .. }) = &mut arguments.verb {
            arguments.extend(script_words);
        }
        arguments.options.no_network = matches!(&arguments.verb, Some(Verb::Job(job)) if job.no_network);
        if let Err(error) = arguments.validate(&mut command) {
            error.exit();
        }
        arguments
    }

    fn validate(&self, command: &mut Command) -> Result<(), clap::Error> {
        if let Some(missing) = self.options.routines.iter().find(|path| !files::exists(path)) {
            let message = format!("-I: there is no folder or archive {}", missing.display());
            return Err(command.error(ErrorKind::ValueValidation, message));
        }
        if self.options.db.is_some() {
            return Ok(());
        }
        let mut needs_database = |who: &str| {
            command.error(ErrorKind::MissingRequiredArgument, format!("{who} a database: give one with --db PATH"))
        };
        if matches!(self.verb, Some(Verb::Import { .. } | Verb::Export { .. })) {
            return Err(needs_database("import and export need"));
        }
        if self.options.read_only {
            return Err(needs_database("--read-only needs"));
        }
        Ok(())
    }
}

/// Rewrites GT.M's words, and puts `run` before a file. Gives the verb's index, which is past the end if there is none.
fn settle_verb(words: &mut Vec<OsString>, command: &Command) -> usize {
    let mut index = 1;
    while index < words.len() {
        let word = words[index].to_string_lossy().into_owned();
        match &*word {
            "-run" | "-ru" | "-r" => words[index] = "run".into(),
            "-direct" | "-dir" | "-di" => _ = words.remove(index),
            _ if OPTIONS_WITH_VALUES.contains(&&*word) => index += 2,
            _ if word.starts_with('-') => index += 1,
            _ if word == "help" || command.find_subcommand(&word).is_some() => break,
            _ => words.insert(index, "run".into()),
        }
    }
    index
}

/// Takes away all that follows the name of what `run` runs, however much it looks like an option.
fn split_off_script_words(words: &mut Vec<OsString>, verb_index: usize) -> Vec<OsString> {
    if words.get(verb_index).is_none_or(|verb| verb != "run") {
        return Vec::new();
    }
    let mut index = verb_index + 1;
    while let Some(word) = words.get(index) {
        match &*word.to_string_lossy() {
            "--" => {
                index += 1;
                break;
            }
            word if OPTIONS_WITH_VALUES.contains(&word) => index += 2,
            word if word.starts_with('-') && word != "-" => index += 1,
            _ => break,
        }
    }
    words.split_off(words.len().min(index + 1))
}

/// Clap copies each option into each verb, which is a tenth of a short run. Only help and errors need the other verbs.
fn match_one_verb(command: &Command, words: &[OsString], verb_index: usize) -> Option<ArgMatches> {
    let verb = command.find_subcommand(words.get(verb_index)?)?;
    Options::augment_args(Command::new("mlite")).subcommand(verb.clone()).try_get_matches_from(words).ok()
}

/// YottaDB's variable of the environment, or else GT.M's.
fn setting(names: [&str; 2]) -> Option<OsString> {
    names.into_iter().find_map(environment::variable).filter(|value| !value.is_empty())
}

impl Options {
    /// Adds the database, if one was given.
    pub fn with_database(&self, mut builder: Builder, only_reads: bool) -> Result<Builder, Failure> {
        let Some(path) = &self.db else { return Ok(builder) };
        let is_read_only = self.read_only || only_reads;
        let url = mlite::tools::completed_url(path)?;
        if is_read_only && url.is_none() && !files::exists(path) {
            return Err(Failure::Other(format!("there is no database {}", path.display())));
        }
        builder = builder.database(url.map_or_else(|| path.clone(), PathBuf::from)).read_only(is_read_only);
        if let Ok(program) = environment::program() {
            builder = builder.job_program(program);
        }
        Ok(builder)
    }

    /// For reading code that may not be trusted: what its preprocessor and generators run is sandboxed and brief.
    pub fn confined(&self, beside: Option<&Path>) -> Builder {
        let options = Options { sandbox: true, timeout: Some(CONFINED_TIME), max_memory: Some(256), ..self.clone() };
        options.builder(beside).capture_output()
    }

    /// All but the database and the streams. `beside` is the folder of the script.
    pub fn builder(&self, beside: Option<&Path>) -> Builder {
        let is_bytes = match self.charset {
            Some(charset) => matches!(charset, Charset::Bytes),
            None => setting(["ydb_chset", "gtm_chset"]).is_some_and(|name| name.eq_ignore_ascii_case("M")),
        };
        let mut builder = Engine::builder()
            .dialect(self.dialect.unwrap_or(Dialect::Gtm).into())
            .charset(if is_bytes { mlite::Charset::Bytes } else { mlite::Charset::Utf8 })
            .short_circuit(self.short_circuit);
        if let Some(folder) = beside {
            builder = builder.routines(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
        }
        for folder in &self.routines {
            builder = builder.routines(folder);
        }
        if let Some(list) = setting(["ydb_routines", "gtmroutines"]) {
            builder = builder.search_path(paths::to_bytes(list));
        }
        builder = builder.routines(".");
        if !self.sandbox {
            builder = builder.grant(Permission::Files).grant(Permission::Processes).grant(Permission::Environment);
        }
        if !self.sandbox && !self.no_network {
            builder = builder.grant(Permission::Network);
        }
        if let Some(timeout) = self.timeout {
            builder = builder.timeout(timeout);
        }
        if let Some(mebibytes) = self.max_memory {
            builder = builder.max_memory((mebibytes as usize) << 20);
        }
        if let Some(mebibytes) = self.max_string {
            builder = builder.max_string((mebibytes as usize) << 20);
        }
        builder
    }
}
