//! The process that JOB starts: its folder, its command line and its standard streams.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;

use bstr::ByteSlice;

use super::faults::unsupported;
use super::host::Host;
use super::parameter::{Parameter, Parameters, value_of};
use crate::fault::{Result, code};
use crate::system::errors::describe;
use crate::system::files::File;
use crate::system::paths;
use crate::system::processes::Launch;

/// Starts a detached process and returns its id. Its output goes by default to files named after `routine`.
pub fn start(
    host: &Host,
    program: &OsStr,
    arguments: &[OsString],
    routine: &[u8],
    parameters: &Parameters,
) -> Result<u32> {
    host.require_processes()?;
    host.reap();
    for (parameter, value) in parameters {
        match parameter {
            Parameter::Unsupported(what) => return Err(unsupported(what)),
            Parameter::Positional if value.is_defined() => return Err(unsupported("a positional parameter of JOB")),
            _ => {}
        }
    }
    let folder = match value_of(parameters, Parameter::Directory) {
        Some(folder) => host.resolve(&folder.text()),
        None => host.resolve(b"."),
    };
    let mut arguments = arguments.to_vec();
    if let Some(line) = value_of(parameters, Parameter::CommandLine) {
        arguments.push(paths::word(&line.text()));
    }
    let failed = |error| code::JOBFAIL.because(format!("the job could not start: {}", describe(&error)));
    let mut launch = Launch::program(program, &arguments, &folder);
    launch.detach();
    give_streams(&mut launch, &folder, routine, parameters).map_err(failed)?;
    let child = launch.start().map_err(failed)?;
    let id = child.id();
    host.adopt(child);
    Ok(id)
}

fn give_streams(launch: &mut Launch, folder: &Path, routine: &[u8], parameters: &Parameters) -> io::Result<()> {
    let in_folder = |name: &[u8]| folder.join(paths::from_bytes(name));
    let stem = routine.replace("%", "_");
    let path_of = |parameter, extension: &[u8]| match value_of(parameters, parameter) {
        Some(name) => in_folder(&name.text()),
        None => in_folder(&[&stem, extension].concat()),
    };
    match value_of(parameters, Parameter::StandardInput) {
        Some(name) => launch.set_input(Some(File::open(&in_folder(&name.text()))?)),
        None => launch.set_input(None),
    }
    let output_path = path_of(Parameter::StandardOutput, b".mjo");
    let error_path = path_of(Parameter::StandardError, b".mje");
    let output = File::create(&output_path)?;
    if error_path == output_path {
        launch.set_errors(output.duplicate()?);
    } else {
        launch.set_errors(File::create(&error_path)?);
    }
    launch.set_output(output);
    Ok(())
}
