//! Routines with their right output, from tests/cases. Each says in `source` where its output comes from.

use crate::support::{Folder, in_project};

#[derive(serde::Deserialize)]
struct Case {
    id: String,
    code: String,
    output: String,
    dialect: Option<String>,
    charset: Option<String>,
    #[serde(default)]
    input: String,
    /// The run must fail, with this in its message.
    error: Option<String>,
}

fn failure(case: &Case, options: &[&str]) -> Option<String> {
    let file = if case.dialect.as_deref() == Some("objectscript") { "case.mac" } else { "case.m" };
    let arguments = [options, &["--charset", case.charset.as_deref().unwrap_or("utf8"), file]].concat();
    let run = Folder::new().with(file, format!("{}\n", case.code)).feed(&arguments, &case.input);
    let ends_rightly = match &case.error {
        Some(error) => run.status == Some(1) && run.errors.contains(error),
        None => run.status == Some(0),
    };
    (!ends_rightly || run.output != case.output).then(|| format!("{}: wanted {:?}, got {run:?}", case.id, case.output))
}

fn check(name: &str, options: &[&str]) {
    let text = std::fs::read_to_string(in_project(&format!("tests/cases/{name}.jsonl"))).unwrap();
    let failures: Vec<_> =
        text.lines().filter_map(|line| failure(&serde_json::from_str(line).unwrap(), options)).collect();
    assert!(!text.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn m_answers_as_gtm_does() {
    check("gtm", &[]);
}

#[test]
fn m_answers_the_same_with_a_database() {
    check("gtm", &["--db", "globals.db"]);
}

#[test]
fn the_string_functions_follow_their_vendors() {
    check("string-functions", &[]);
}

#[test]
fn objectscript_follows_its_documentation() {
    check("objectscript", &[]);
}
