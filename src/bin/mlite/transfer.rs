//! `mlite import`.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use mlite::Engine;

use crate::{Outcome, name_of, open};

pub fn import(engine: &mut Engine, files: &[PathBuf]) -> Outcome {
    for path in files {
        let name = name_of(path);
        // The bar hides itself where there is no terminal.
        let bar = path
            .metadata()
            .map_or_else(|_| ProgressBar::no_length(), |about| ProgressBar::new(about.len()))
            .with_message(name.clone());
        ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes}")
            .into_iter()
            .for_each(|style| bar.set_style(style));
        let imported = engine.import(&name, bar.wrap_read(open(path)?));
        bar.finish_and_clear();
        let count = imported?;
        if !bar.is_hidden() {
            eprintln!("{name}: {count} nodes");
        }
    }
    Ok(())
}
