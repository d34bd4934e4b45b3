//! The process that JOB starts: its folder, its command line, its standard streams and what else it inherits.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

use super::faults::unsupported;
use super::parameter::{Parameter, Parameters, value_of};
use super::scope::Scope;
use super::socket::Socket;
use super::table::Devices;
use crate::fault::{Fault, Result, code};
use crate::system::errors::describe;
use crate::system::files::{self, File};
use crate::system::processes::{self, Launch};
use crate::system::{clock, paths};
use crate::value::Value;

const STREAMS: [Parameter; 3] = [Parameter::StandardInput, Parameter::StandardOutput, Parameter::StandardError];

/// What a job gets that is too large or too private for a command line. It goes through a temporary file.
#[derive(Default)]
pub struct Legacy {
    /// What its parent had received from its input's socket, and not read.
    unread: Vec<u8>,
    /// PASSCURLVN: the lines of a ZWRITE.
    pub locals: Vec<u8>,
}

impl Legacy {
    fn leave(&self) -> io::Result<Option<PathBuf>> {
        if self.unread.is_empty() && self.locals.is_empty() {
            return Ok(None);
        }
        files::leave(&[&(self.unread.len() as u64).to_be_bytes()[..], &self.unread, &self.locals].concat()).map(Some)
    }

    /// Removes the file.
    pub fn collect(path: &Path) -> Result<Legacy> {
        let bytes = files::read(path, u64::MAX).map_err(failed)?;
        let parts = bytes
            .split_first_chunk()
            .and_then(|(length, rest)| rest.split_at_checked(usize::try_from(u64::from_be_bytes(*length)).ok()?));
        let (unread, locals) = parts.ok_or_else(|| failed(io::ErrorKind::InvalidData.into()))?;
        files::remove(path).map_err(failed)?;
        Ok(Legacy { unread: unread.to_vec(), locals: locals.to_vec() })
    }
}

/// A job's files of output. Those that are to end with its id have other names until it has one.
struct Outputs {
    are_numbered: bool,
    /// The name that each has, and the one that the id will follow.
    unnamed: Vec<(PathBuf, PathBuf)>,
}

impl Outputs {
    fn create(&mut self, path: &Path) -> io::Result<File> {
        let is_device = files::exists(path) && !files::is_file(path);
        if !self.are_numbered || is_device {
            return File::create(path);
        }
        let provisional = path.with_added_extension(format!("{}-{}", processes::id(), clock::uptime().as_nanos()));
        let file = File::create(&provisional)?;
        self.unnamed.push((provisional, path.into()));
        Ok(file)
    }

    fn name_after(self, id: u32) -> io::Result<()> {
        for (provisional, path) in self.unnamed {
            files::rename(&provisional, &path.with_added_extension(id.to_string()))?;
        }
        Ok(())
    }
}

/// What JOB asks for.
pub struct Job<'a> {
    /// The program and its arguments, up to the verb `job`.
    pub command: Vec<OsString>,
    /// That of the database. It goes in the environment, which other users cannot read.
    pub password: Option<String>,
    /// The entry reference and its actuals.
    pub call: &'a [u8],
    /// The job's output goes by default to files named after this.
    pub routine: &'a [u8],
    pub parameters: &'a Parameters,
    /// For [`Legacy::locals`].
    pub locals: Vec<u8>,
}

fn failed(error: io::Error) -> Fault {
    code::JOBFAIL.because(format!("the job could not start: {}", describe(&error)))
}

/// The handle in `INPUT="SOCKET:handle"` and its like.
fn handle_for(stream: Parameter, parameters: &Parameters) -> Option<Vec<u8>> {
    value_of(parameters, stream)?.text().strip_prefix(b"SOCKET:").map(<[u8]>::to_vec)
}

fn option(name: &str, value: &[u8]) -> OsString {
    paths::word(&[name.as_bytes(), b"=", value].concat())
}

impl Job<'_> {
    fn arguments(&self, legacy: Option<&Path>, scope: &Scope) -> Vec<OsString> {
        let mut arguments = self.command[1..].to_vec();
        if !scope.host.permissions.network {
            arguments.push("--no-network".into());
        }
        if let Some(handle) = handle_for(Parameter::StandardInput, self.parameters) {
            arguments.push(option("--socket", &handle));
        }
        if let Some(path) = legacy {
            arguments.push(option("--legacy", &paths::to_bytes(path)));
        }
        if let Some(line) = value_of(self.parameters, Parameter::Startup) {
            arguments.push(option("--startup", &line.text()));
        }
        arguments.extend(["--".into(), paths::word(self.call)]);
        if let Some(line) = value_of(self.parameters, Parameter::CommandLine) {
            arguments.push(paths::word(&line.text()));
        }
        arguments
    }

    /// `sockets` has the socket for each of [`STREAMS`] that is one.
    fn give_streams(
        &self,
        launch: &mut Launch,
        outputs: &mut Outputs,
        folder: &Path,
        sockets: &[Option<&Socket>],
    ) -> io::Result<()> {
        let in_folder = |name: &[u8]| folder.join(paths::from_bytes(name));
        let stem = self.routine.replace("%", "_");
        let path_of = |parameter, extension: &[u8]| match value_of(self.parameters, parameter) {
            Some(name) => in_folder(&name.text()),
            None => in_folder(&[&stem, extension].concat()),
        };
        launch.set_input(match (sockets[0], value_of(self.parameters, Parameter::StandardInput)) {
            (Some(socket), _) => Some(socket.to_file()?),
            (None, Some(name)) => Some(File::open(&in_folder(&name.text()))?),
            (None, None) => None,
        });
        let output_path = path_of(Parameter::StandardOutput, b".mjo");
        let error_path = path_of(Parameter::StandardError, b".mje");
        let output = sockets[1].map_or_else(|| outputs.create(&output_path), Socket::to_file)?;
        launch.set_errors(match sockets[2] {
            Some(socket) => socket.to_file()?,
            None if error_path == output_path => output.duplicate()?,
            None => outputs.create(&error_path)?,
        });
        launch.set_output(output);
        Ok(())
    }
}

impl Devices {
    /// Starts a detached process and returns its id. The sockets that it is given leave the pool.
    pub fn start_job(&mut self, mut job: Job, scope: &Scope) -> Result<u32> {
        let host = scope.host;
        host.require_processes()?;
        host.reap();
        for (parameter, value) in job.parameters {
            match parameter {
                Parameter::Unsupported(what) => return Err(unsupported(what)),
                Parameter::Positional if value.is_defined() => {
                    return Err(unsupported("a positional parameter of JOB"));
                }
                _ => {}
            }
        }
        let folder = match value_of(job.parameters, Parameter::Directory) {
            Some(folder) => host.resolve(&folder.text()),
            None => host.resolve(b"."),
        };
        let handles = STREAMS.map(|stream| handle_for(stream, job.parameters));
        let mut sockets = Vec::new();
        for handle in &handles {
            sockets.push(handle.as_deref().map(|handle| self.detached(handle)).transpose()?);
        }
        let unread = sockets[0].map(Socket::unread).unwrap_or_default().to_vec();
        let legacy = Legacy { unread, locals: std::mem::take(&mut job.locals) }.leave().map_err(failed)?;
        let mut launch = Launch::program(&job.command[0], &job.arguments(legacy.as_deref(), scope), &folder);
        launch.detach();
        if let Some(password) = &job.password {
            launch.set_variable("PGPASSWORD", password);
        }
        let mut outputs = Outputs { are_numbered: host.numbers_job_files, unnamed: Vec::new() };
        let started = job.give_streams(&mut launch, &mut outputs, &folder, &sockets).and_then(|()| launch.start());
        if let (Err(_), Some(path)) = (&started, &legacy) {
            let _ = files::remove(path);
        }
        let child = started.map_err(failed)?;
        for handle in handles.iter().flatten() {
            if let Some(Ok(socket)) = self.pool.as_mut().map(|pool| pool.remove(handle)) {
                socket.hand_over();
            }
        }
        let id = child.id();
        host.adopt(child);
        outputs.name_after(id).map_err(failed)?;
        Ok(id)
    }

    fn detached(&self, handle: &[u8]) -> Result<&Socket> {
        self.pool.as_ref().and_then(|pool| pool.get(handle).ok()).ok_or_else(|| {
            code::PARFILSPC
                .because(format!("no socket {} is detached", handle.as_bstr()))
                .with_hint("USE device:DETACH=handle comes before the JOB")
        })
    }

    /// In a job whose input is a socket, gives that the handle and the unread bytes that it had in the parent.
    pub fn inherit_socket(&mut self, handle: Value, legacy: &Legacy, scope: &Scope) {
        let device = self.principal();
        device.take_standard_socket(true, scope);
        if let Some(Ok(socket)) = device.sockets.as_mut().map(|sockets| sockets.current()) {
            socket.handle = handle;
            socket.inherit(&legacy.unread);
            device.key = socket.first_key();
        }
    }
}
