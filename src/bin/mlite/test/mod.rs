//! `mlite test`.

mod coverage;
mod human;
mod json;
mod junit;
mod report;
mod watch;

use std::io::Write;
use std::ops::ControlFlow;

use mlite::tools::system::files;
use mlite::tools::system::streams::{standard_error, standard_output};
use mlite::tools::testing::{Project, Suite, Transcript};
use mlite::tools::watching::Coverage;
use report::{Reporter, Tally};

use crate::arguments::{Options, Test, TestFormat};
use crate::colour;
use crate::failure::{Failure, Outcome, complain};

fn find_suites(project: &mut Project, request: &Test, options: &Options) -> Result<Vec<Suite>, Failure> {
    if let Some(missing) = request.paths.iter().find(|path| !files::exists(path)) {
        return Err(Failure::Other(format!("there is no file or folder {}", missing.display())));
    }
    let mut suites = project.find_suites(&mut options.builder(None).build()?)?;
    for warning in &project.warnings {
        writeln!(standard_error(), "warning: {warning}")?;
    }
    if suites.is_empty() {
        let what = "no class extends %UnitTest.TestCase, and no routine has @TEST or XTENT";
        return Err(Failure::Other(format!("there are no tests: {what}")));
    }
    if let Some(text) = &request.filter {
        suites.retain_mut(|suite| suite.filter(text));
        if suites.is_empty() {
            return Err(Failure::Other(format!("no test has {text:?} in its name")));
        }
    }
    Ok(suites)
}

/// Runs a suite in an engine of its own.
fn run_suite(
    project: &mut Project,
    suite: &Suite,
    (options, coverage): (&Options, Option<&Coverage>),
    reporter: &mut dyn Reporter,
    tally: &mut Tally,
) -> Outcome {
    let transcript = Transcript::default();
    let mut engine = options.with_database(options.builder(None), false)?.output(transcript.clone()).build()?;
    if let Some(coverage) = coverage {
        coverage.watch(&mut engine);
    }
    let mut written = Ok(());
    project.run(suite, &mut engine, &transcript, &mut |outcome| {
        tally.add(&outcome);
        written = reporter.test(suite, outcome);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written?;
    reporter.end_suite(suite)?;
    Ok(engine.close()?)
}

fn run_all(request: &Test, options: &Options, tally: &mut Tally) -> Outcome {
    let mut project = Project::new(&request.paths);
    let suites = find_suites(&mut project, request, options)?;
    let output = standard_output();
    let mut reporter: Box<dyn Reporter> = match request.format {
        TestFormat::Human => Box::new(human::Human::new(output, colour::suits_output())),
        TestFormat::Json => Box::new(json::Json(output)),
        TestFormat::Junit => Box::new(junit::Junit::new(output)),
    };
    let coverage = request.coverage.as_ref().map(|_| Coverage::default());
    for suite in &suites {
        run_suite(&mut project, suite, (options, coverage.as_ref()), &mut *reporter, tally)?;
    }
    reporter.end(tally)?;
    match coverage.zip(request.coverage.as_ref()) {
        Some((coverage, target)) => coverage::report(&coverage, &request.paths, target, options),
        None => Ok(()),
    }
}

/// Goes on until Ctrl-C, or until nobody reads the output.
fn run_at_each_change(request: &Test, options: &Options) -> Outcome {
    let roots = [&request.paths[..], &options.routines].concat();
    loop {
        let state = watch::State::of(&roots);
        match run_all(request, options, &mut Tally::default()) {
            Err(Failure::OutputClosed) => return Err(Failure::Reported),
            Err(failure) => complain(&failure),
            Ok(()) => {}
        }
        writeln!(standard_error(), "\nWaiting for a change. Ctrl-C ends this.\n")?;
        state.wait_for_change(&roots);
    }
}

pub fn run(request: &Test, options: &Options) -> Outcome {
    if request.watch {
        return run_at_each_change(request, options);
    }
    let mut tally = Tally::default();
    match run_all(request, options, &mut tally) {
        // Tests that were not run have not passed.
        Err(Failure::OutputClosed) => Err(Failure::Reported),
        Ok(()) if tally.has_gone_wrong() => Err(Failure::Reported),
        other => other,
    }
}
