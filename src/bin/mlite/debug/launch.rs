//! Starting the program, and telling of its end.

use std::io::Cursor;
use std::path::PathBuf;

use mlite::Engine;
use mlite::tools::system::{files, paths};
use serde::Deserialize;
use serde_json::json;

use super::client::Client;
use crate::arguments::{Options, is_file};
use crate::failure::Failure;

#[derive(Deserialize)]
#[serde(untagged)]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

impl OneOrMany {
    fn all(this: &Option<OneOrMany>) -> &[String] {
        match this {
            None => &[],
            Some(OneOrMany::One(one)) => std::slice::from_ref(one),
            Some(OneOrMany::Many(many)) => many,
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    program: PathBuf,
    args: Option<OneOrMany>,
    routines: Option<OneOrMany>,
    db: Option<PathBuf>,
    /// What READ gets.
    input: Option<String>,
    #[serde(default)]
    pub stop_on_entry: bool,
    #[serde(default)]
    pub no_debug: bool,
}

impl Launch {
    /// The command line's options, and the launch's own.
    pub fn options(&self, options: &Options) -> Result<Options, String> {
        let mut options = options.clone();
        if is_file(&self.program) {
            if !files::is_file(&self.program) {
                return Err(format!("there is no file {}", self.program.display()));
            }
            let folder = self.program.parent().filter(|folder| !folder.as_os_str().is_empty());
            options.routines.splice(..0, folder.map(PathBuf::from));
        }
        for folder in OneOrMany::all(&self.routines) {
            if !files::exists(folder.as_ref()) {
                return Err(format!("routines: there is no folder or archive {folder}"));
            }
            options.routines.push(folder.into());
        }
        options.db = self.db.clone().or(options.db);
        Ok(options)
    }

    pub fn engine(&self, options: &Options, client: &Client) -> Result<Engine, Failure> {
        let input = Cursor::new(self.input.clone().unwrap_or_default());
        Ok(options.with_database(options.builder(None), false)?.input(input).output(client.clone()).build()?)
    }

    pub fn run(&self, mut engine: Engine, client: &Client) {
        let command_line = OneOrMany::all(&self.args).join(" ");
        let outcome = if is_file(&self.program) {
            engine.run_file(&self.program, command_line)
        } else {
            engine.run_entry(paths::to_bytes(&self.program), command_line)
        };
        let mut status = engine.exit_status().unwrap_or(0);
        if let Err(error) = outcome.and(engine.close()) {
            client.complain(&error.report(false));
            status = 1;
        }
        client.event("exited", json!({"exitCode": status}));
        client.event("terminated", json!({}));
    }
}
