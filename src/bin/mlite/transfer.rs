//! `mlite import` and `mlite export`.

use std::io::Write;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use mlite::Engine;
use mlite::tools::system::files;
use mlite::tools::system::streams::{standard_error, standard_output};

use crate::failure::Outcome;
use crate::input;

/// It hides itself where there is no terminal.
fn progress_bar(path: &Path) -> ProgressBar {
    let bar = match files::length(path) {
        Ok(length) => ProgressBar::new(length),
        Err(_) => ProgressBar::no_length(),
    };
    let bar = bar.with_message(input::name_of(path));
    if let Ok(style) = ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes}") {
        bar.set_style(style);
    }
    bar
}

pub fn import(engine: &mut Engine, files: &[PathBuf]) -> Outcome {
    for path in files {
        let name = input::name_of(path);
        let bar = progress_bar(path);
        let imported = engine.import(&name, bar.wrap_read(input::open(path)?));
        bar.finish_and_clear();
        let count = imported?;
        if !bar.is_hidden() {
            writeln!(standard_error(), "{name}: {count} nodes")?;
        }
    }
    Ok(())
}

pub fn export(engine: &mut Engine, globals: &[String]) -> Outcome {
    let globals: Vec<&str> = globals.iter().map(String::as_str).collect();
    engine.export(&globals, standard_output())?;
    Ok(())
}
