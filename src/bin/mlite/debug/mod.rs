//! `mlite debug`: the Debug Adapter Protocol on standard input and output.

mod client;
mod launch;
mod program;
mod session;
mod stopped;

use std::io::{self, BufReader};
use std::sync::mpsc;
use std::time::Duration;

use client::Client;
use mlite::tools::system::{clock, files, streams, threads};
use session::Session;

use crate::arguments::Options;
use crate::failure::{Failure, Outcome};

/// Between two looks at what child processes have written.
const PAUSE: Duration = Duration::from_millis(50);

fn serve(options: &Options) -> io::Result<()> {
    // A file and no pipe, so that a JOB can outlive the session.
    let children = files::unnamed()?;
    let (input, output) = streams::take_standard_streams(&children)?;
    let client = Client::new(output, children);
    let (runner, programs) = mpsc::channel();
    let session = Session::new(client.clone(), options.clone(), runner);
    threads::leave_running("requests", move || session.serve(BufReader::new(input)))?;
    let watcher = client.clone();
    threads::leave_running("output", move || {
        loop {
            clock::sleep(PAUSE);
            watcher.catch_up();
        }
    })?;
    for program in programs {
        program.run(&client);
    }
    Ok(())
}

pub fn run(options: &Options) -> Outcome {
    serve(options).map_err(|error| Failure::Other(format!("cannot start the debugger: {error}")))
}
