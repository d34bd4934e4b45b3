//! `mlite import`.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use mlite::Engine;

use crate::{Failure, Outcome, open};

pub fn import(engine: &mut Engine, files: &[PathBuf]) -> Outcome {
    for path in files {
        // The bar hides itself where there is no terminal.
        let bar = path
            .metadata()
            .map_or_else(|_| ProgressBar::no_length(), |about| ProgressBar::new(about.len()))
            .with_message(path.display().to_string());
        ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes}")
            .into_iter()
            .for_each(|style| bar.set_style(style));
        let imported = engine.import(path, bar.wrap_read(open(path)?));
        bar.finish_and_clear();
        let count =
            imported.map_err(|error| Failure::M(error, Some(format!("nothing of {} was stored", path.display()))))?;
        if !bar.is_hidden() {
            eprintln!("{}: {count} nodes", path.display());
        }
    }
    Ok(())
}
