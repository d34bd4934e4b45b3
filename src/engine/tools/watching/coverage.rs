//! How often each line has been reached.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use super::lines::{executable_lines, file_line, file_of, lines_of};
use crate::compile::Code;
use crate::engine::{Engine, Result};
use crate::syntax::Source;
use crate::system::paths;
use crate::vm::{Machine, Moment, Observer};

/// For each file, its executable lines and their counts.
type Counts = BTreeMap<PathBuf, BTreeMap<usize, u64>>;

/// The sum over any number of engines.
#[derive(Clone, Default)]
pub struct Coverage(Arc<Mutex<Counts>>);

impl Coverage {
    fn counts(&self) -> MutexGuard<'_, Counts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, file: PathBuf, lines: impl IntoIterator<Item = (usize, u64)>) {
        let mut counts = self.counts();
        for (line, count) in lines {
            *counts.entry(file.clone()).or_default().entry(line).or_default() += count;
        }
    }

    /// What the engine runs is added when it is closed.
    pub fn watch(&self, engine: &mut Engine) {
        engine.machine.set_observer(Some(Box::new(Counter { total: self.clone(), tallies: HashMap::default() })));
    }

    /// Has a file count even if none of it is run.
    pub fn include(&self, engine: &mut Engine, path: &Path) -> Result<()> {
        let lines = executable_lines(engine, path)?;
        self.add(paths::canonical(path).unwrap_or_else(|_| path.into()), lines.into_iter().map(|line| (line, 0)));
        Ok(())
    }

    /// By canonical path, and by line from 1.
    pub fn take(&self) -> Counts {
        std::mem::take(&mut self.counts())
    }
}

struct Tally {
    /// Held so that its address stays its own.
    source: Arc<Source>,
    file: Option<PathBuf>,
    executable: Vec<usize>,
    /// By line of the parsed text.
    counts: Vec<u64>,
}

struct Counter {
    total: Coverage,
    /// By the address of the source.
    tallies: HashMap<usize, Tally>,
}

impl Counter {
    fn tally(&mut self, code: &Code) -> Option<&mut Tally> {
        code.source.path.as_ref()?;
        let tally = self.tallies.entry(Arc::as_ptr(&code.source).addr()).or_insert_with(|| Tally {
            source: code.source.clone(),
            file: file_of(&code.source),
            executable: lines_of(code).collect(),
            counts: vec![0; code.source.line_of(u32::MAX) + 1],
        });
        tally.file.is_some().then_some(tally)
    }
}

impl Observer for Counter {
    fn cares_about(&mut self, code: &Code, _: usize) -> bool {
        self.tally(code).is_some()
    }

    fn notice(&mut self, _: &mut Machine, moment: Moment) -> crate::fault::Result<()> {
        if let Moment::Instruction { code, line: Some(line), .. } = moment
            && let Some(tally) = self.tally(code)
        {
            tally.counts[line] += 1;
        }
        Ok(())
    }
}

impl Drop for Counter {
    fn drop(&mut self) {
        for (_, Tally { source, file, executable, counts }) in self.tallies.drain() {
            let Some(file) = file else { continue };
            let mut lines: BTreeMap<usize, u64> = executable.into_iter().map(|line| (line, 0)).collect();
            for (line, count) in counts.into_iter().enumerate() {
                // A macro may make several lines of one.
                lines.entry(file_line(&source, line)).and_modify(|most| *most = count.max(*most));
            }
            self.total.add(file, lines);
        }
    }
}
