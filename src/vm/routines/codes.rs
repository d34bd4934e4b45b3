//! The compiled code that an engine holds.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use foldhash::{HashMap, HashSet};

use super::templates::{self, Plan, Templates};
use crate::compile::{self, Code, Fragment, Options};
use crate::fault::Result;
use crate::mode::Dialect;
use crate::syntax::ast::{Goal, Tree};
use crate::syntax::{self, Source};
use crate::value::note_allocation;
use crate::vm::Machine;

/// The cache of fragments is emptied when it has this many, or this many bytes of text.
const MOST_FRAGMENTS: usize = 8192;
const MOST_FRAGMENT_BYTES: usize = 2 << 20;
/// With more frames than this, compiling is quicker than making sure that none is in a template.
const MOST_FRAMES_SEARCHED: usize = 512;

/// It may be given to other code once no name and no frame leads to this.
pub type CodeId = u32;

/// What a text has been compiled as.
struct Reading {
    fragment: Fragment,
    dialect: Dialect,
    id: CodeId,
}

/// A program of the host's, which lives as long as its source does.
struct Program {
    source: Weak<Source>,
    id: CodeId,
}

#[derive(Default)]
pub(super) struct Codes {
    table: Vec<Option<Arc<Code>>>,
    free: Vec<CodeId>,
    /// No name leads to these any more, but a frame may still be in one.
    retired: Vec<CodeId>,
    routines: HashMap<Box<[u8]>, CodeId>,
    fragments: HashMap<Box<[u8]>, Vec<Reading>>,
    fragment_bytes: usize,
    templates: Templates,
    /// By the address of the source.
    programs: HashMap<usize, Program>,
    /// The address and the code of the program that was last run.
    last_program: (usize, CodeId),
    epoch: u64,
    revision: u64,
    bytes: usize,
}

/// About what compiled code takes.
fn estimated_size(source: &Source) -> usize {
    (source.text.len() + 32).saturating_mul(24)
}

impl Codes {
    #[inline(always)]
    pub fn get(&self, id: CodeId) -> &Arc<Code> {
        self.table[id as usize].as_ref().expect("code is freed only when nothing refers to it")
    }

    #[inline]
    pub fn routine(&self, key: &[u8]) -> Option<CodeId> {
        self.routines.get(key).copied()
    }

    pub fn is_linked(&self, code: &Arc<Code>) -> bool {
        self.routines.values().any(|&id| Arc::ptr_eq(self.get(id), code))
    }

    pub fn routine_names(&self) -> impl Iterator<Item = &[u8]> {
        self.routines.keys().map(|name| &**name)
    }

    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    #[inline]
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn heap_size(&self) -> usize {
        self.bytes
    }

    pub fn forget_routine(&mut self, key: &[u8]) {
        self.revision += 1;
        let Some(id) = self.routines.remove(key) else { return };
        self.retired.push(id);
        self.epoch += 1;
        // A site keeps only the low bits of the count. They have come round, so an old site could pass for a new one.
        if self.epoch as u16 == 0 {
            self.forget_sites();
        }
    }

    pub fn forget_sites(&mut self) {
        self.epoch += 1;
        for site in self.table.iter().flatten().flat_map(|code| &code.calls) {
            site.resolved.store(0, Relaxed);
        }
    }

    pub fn forget_fragments(&mut self) {
        for (_, readings) in self.fragments.drain() {
            self.retired.extend(readings.iter().map(|reading| reading.id));
        }
        self.retired.extend(self.templates.drain());
        self.fragment_bytes = 0;
    }

    fn add(&mut self, code: Code) -> CodeId {
        let size = estimated_size(&code.source);
        self.bytes += size;
        note_allocation(size);
        let id = self.free.pop().unwrap_or_else(|| {
            self.table.push(None);
            self.table.len() as CodeId - 1
        });
        self.table[id as usize] = Some(Arc::new(code));
        id
    }
}

impl Machine {
    fn install(&mut self, source: Source, tree: &Tree, fragment: Option<Fragment>, options: Options) -> CodeId {
        self.free_retired();
        self.context.meter.charge(source.text.len());
        let source = Arc::new(source);
        let code = self.locals.admit(|symbols| compile::compile(&source, tree, fragment, options, symbols));
        self.routines.codes.add(code)
    }

    pub(super) fn install_routine(&mut self, source: Source) -> CodeId {
        let tree = syntax::parse(&source.text, source.dialect, Goal::Routine);
        self.install(source, &tree, None, self.routines.options)
    }

    fn install_text(&mut self, text: &[u8], fragment: Option<Fragment>, dialect: Dialect, is_template: bool) -> CodeId {
        let tree = syntax::parse(text, dialect, fragment.map_or(Goal::Routine, Fragment::goal));
        let options = Options { is_template, ..self.routines.options };
        self.install(Source::new(String::new(), dialect, text.to_vec()), &tree, fragment, options)
    }

    fn free_retired(&mut self) {
        let codes = &mut self.routines.codes;
        // So many pay for a look at all the frames.
        if codes.retired.len() < 16 + self.control.frame_count() {
            return;
        }
        let in_use: HashSet<CodeId> = self.control.code_in_use().collect();
        for id in codes.retired.extract_if(.., |id| !in_use.contains(id)) {
            let Some(code) = codes.table[id as usize].take() else { continue };
            self.locals.dismiss(&code);
            codes.bytes -= estimated_size(&code.source);
            codes.free.push(id);
        }
    }

    /// Compiles a routine, in the place of any other that has its key.
    pub(super) fn link(&mut self, key: &[u8], source: Source) -> CodeId {
        self.routines.codes.forget_routine(key);
        let id = self.install_routine(source);
        self.routines.codes.routines.insert(key.into(), id);
        id
    }

    /// The code may come to stand for another text at the next call, unless a frame is in it by then.
    #[inline]
    pub(in crate::vm) fn fragment(&mut self, text: &[u8], fragment: Fragment, dialect: Dialect) -> CodeId {
        if let Some(readings) = self.routines.codes.fragments.get(text)
            && let Some(known) = readings.iter().find(|known| known.fragment == fragment && known.dialect == dialect)
        {
            return known.id;
        }
        self.compile_fragment(text, fragment, dialect)
    }

    /// Fails if commands that are to run later have bad syntax.
    pub(in crate::vm) fn check_commands(&mut self, text: &[u8]) -> Result<()> {
        let id = self.fragment(text, Fragment::Commands, self.dialect());
        match self.routines.code(id).faults.iter().find(|found| !found.is_warning) {
            Some(found) => Err(found.fault.clone()),
            None => Ok(()),
        }
    }

    fn compile_fragment(&mut self, text: &[u8], fragment: Fragment, dialect: Dialect) -> CodeId {
        let codes = &mut self.routines.codes;
        if codes.fragments.len() + codes.templates.count() / 2 >= MOST_FRAGMENTS
            || codes.fragment_bytes > MOST_FRAGMENT_BYTES
        {
            codes.forget_fragments();
        }
        match codes.templates.plan(text, fragment, dialect) {
            Plan::Reuse(id) if self.refill_template(id, text) => return id,
            Plan::MakeTemplate(outline) => {
                self.routines.codes.fragment_bytes += text.len();
                let id = self.install_text(text, Some(fragment), dialect, true);
                self.routines.codes.templates.add(outline, id);
                return id;
            }
            _ => {}
        }
        let id = self.install_text(text, Some(fragment), dialect, false);
        let codes = &mut self.routines.codes;
        codes.fragments.entry(text.into()).or_default().push(Reading { fragment, dialect, id });
        codes.fragment_bytes += text.len();
        id
    }

    fn refill_template(&mut self, id: CodeId, text: &[u8]) -> bool {
        if self.control.frame_count() > MOST_FRAMES_SEARCHED || self.control.code_in_use().any(|other| other == id) {
            return false;
        }
        let codes = &mut self.routines.codes;
        codes.table[id as usize].as_mut().is_some_and(|template| templates::refill(template, text, &mut self.locals))
    }

    /// The code of a host's program, which is compiled at its first run here. `source` lives as long as it does.
    #[inline(always)]
    pub(in crate::vm) fn program(&mut self, source: &Arc<Source>, tree: &Tree, fragment: Fragment) -> CodeId {
        let address = Arc::as_ptr(source).addr();
        let (last_address, last_id) = self.routines.codes.last_program;
        if last_address == address {
            return last_id;
        }
        let id = match self.routines.codes.programs.get(&address) {
            Some(known) => known.id,
            None => self.compile_program(source, tree, fragment),
        };
        self.routines.codes.last_program = (address, id);
        id
    }

    #[cold]
    fn compile_program(&mut self, source: &Arc<Source>, tree: &Tree, fragment: Fragment) -> CodeId {
        let codes = &mut self.routines.codes;
        if codes.programs.len().is_power_of_two() {
            for (_, dropped) in codes.programs.extract_if(|_, program| program.source.strong_count() == 0) {
                codes.retired.push(dropped.id);
            }
        }
        // The code has a copy, so as not to keep the program alive.
        let copy = Source::new(String::new(), source.dialect, source.text.clone());
        let id = self.install(copy, tree, Some(fragment), self.routines.options);
        self.routines.codes.programs.insert(Arc::as_ptr(source).addr(), Program { source: Arc::downgrade(source), id });
        id
    }

    /// The instructions of a line of commands, or of an expression, for people to read.
    pub fn listing(&mut self, text: &[u8], fragment: Option<Fragment>, dialect: Dialect) -> String {
        let id = self.install_text(text, fragment, dialect, false);
        self.routines.codes.retired.push(id);
        compile::listing(self.routines.code(id), self.locals.symbols())
    }
}
