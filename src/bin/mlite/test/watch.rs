//! `--watch`: waiting until a source file has been saved, added or removed.

use std::path::PathBuf;
use std::time::Duration;

use mlite::tools::system::clock::{self, Instant};
use mlite::tools::system::files;

use crate::sources;

const SHORTEST_PAUSE: Duration = Duration::from_millis(150);

/// Each source file, when it was changed, and its length.
#[derive(PartialEq)]
pub struct State(Vec<(PathBuf, i64, u64)>);

impl State {
    pub fn of(roots: &[PathBuf]) -> State {
        let mut state = Vec::new();
        for root in roots {
            // An editor may remove a file or a folder for a moment as it saves.
            for path in sources::under(std::slice::from_ref(root)).map(|(paths, _)| paths).unwrap_or_default() {
                if let Ok(about) = files::about(&path, true) {
                    state.push((path, about.modified, about.length));
                }
            }
        }
        State(state)
    }

    /// Returns once the files differ from this, and have come to rest.
    pub fn wait_for_change(&self, roots: &[PathBuf]) {
        let mut last = None;
        loop {
            let start = Instant::now();
            let now = State::of(roots);
            if now != *self && last.as_ref() == Some(&now) {
                return;
            }
            last = Some(now);
            // However large the project, looking takes a fifth of a core at most.
            clock::sleep(SHORTEST_PAUSE.max(4 * start.elapsed()));
        }
    }
}
