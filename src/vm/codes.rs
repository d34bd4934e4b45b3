//! The compiled code that an engine holds, and its slots.

use std::sync::{Arc, Weak};

use foldhash::HashMap;

use super::Machine;
use crate::compile::{self, Code, Fragment};
use crate::mode::Dialect;
use crate::syntax::ast::{Goal, Tree};
use crate::syntax::{self, Source};
use crate::value::{Node, note_allocation};

/// The cache of fragments is emptied when it has this many, or this many bytes of text.
const MOST_FRAGMENTS: usize = 8192;
const MOST_FRAGMENT_BYTES: usize = 2 << 20;
/// About what compiled code takes for each byte of its source.
const EXPANSION: usize = 24;

/// What one text has been compiled as.
type Readings = Vec<(Fragment, Dialect, u32)>;

#[derive(Default)]
pub struct Codes {
    table: Vec<Option<Arc<Code>>>,
    free: Vec<u32>,
    /// No name leads to these any more, but a frame may still be in one.
    retired: Vec<u32>,
    pub routines: HashMap<Box<[u8]>, u32>,
    fragments: HashMap<Box<[u8]>, Readings>,
    fragment_bytes: usize,
    /// The host's compiled programs, by address.
    programs: HashMap<usize, (Weak<Source>, u32)>,
    /// The entry of `programs` that was last run.
    last_program: (usize, u32),
    /// A count of the code that last ran, which spares running it again two atomic operations.
    spare: Option<Arc<Code>>,
    /// Changes whenever a routine's name may have come to mean other code.
    pub generation: u16,
    pub bytes: usize,
}

impl Codes {
    #[inline(always)]
    pub fn get(&self, id: u32) -> &Arc<Code> {
        self.table[id as usize].as_ref().expect("code is freed only when nothing refers to it")
    }

    pub fn forget_routine(&mut self, name: &[u8]) {
        self.retired.extend(self.routines.remove(name));
        self.generation = self.generation.wrapping_add(1);
        if self.generation == 0 {
            let sites = self.table.iter().flatten().flat_map(|code| &code.calls);
            sites.for_each(|site| site.resolved.store(0, std::sync::atomic::Ordering::Relaxed));
        }
    }

    pub fn forget_fragments(&mut self) {
        self.retired.extend(self.fragments.drain().flat_map(|(_, compiled)| compiled).map(|compiled| compiled.2));
        self.fragment_bytes = 0;
    }
}

impl Machine {
    /// Lends code to `run`, which may change the machine meanwhile.
    #[inline(always)]
    pub(super) fn with_code<T>(&mut self, id: u32, run: impl FnOnce(&mut Machine, &Code) -> T) -> T {
        let spare = self.codes.spare.take().filter(|spare| Arc::ptr_eq(spare, self.codes.get(id)));
        let code = spare.unwrap_or_else(|| self.codes.get(id).clone());
        let result = run(self, &code);
        self.codes.spare = Some(code);
        result
    }

    fn install(&mut self, source: &Arc<Source>, tree: &Tree, fragment: Option<Fragment>) -> u32 {
        self.free_retired();
        let code = compile::compile(source, tree, fragment, self.options, &mut self.symbols);
        self.make_room();
        for (slot, value) in &code.own_slots {
            self.slots[*slot as usize].value = value.clone();
        }
        self.codes.bytes += (source.text.len() + 32) * EXPANSION;
        note_allocation((source.text.len() + 32) * EXPANSION);
        self.context.meter.charge(source.text.len());
        let id = self.codes.free.pop().unwrap_or_else(|| {
            self.codes.table.push(None);
            self.codes.table.len() as u32 - 1
        });
        self.codes.table[id as usize] = Some(Arc::new(code));
        id
    }

    fn free_retired(&mut self) {
        if self.codes.retired.len() < 16 + self.frames.len() {
            return;
        }
        let frames = self.frames.iter().chain(self.transaction.frames());
        let in_use: foldhash::HashSet<u32> = frames.flat_map(|frame| [frame.code, frame.routine]).collect();
        for id in self.codes.retired.extract_if(.., |id| !in_use.contains(id)) {
            let Some(code) = self.codes.table[id as usize].take() else { continue };
            for &(slot, _) in &code.own_slots {
                self.slots[slot as usize] = Node::default();
                self.symbols.release(slot);
            }
            self.codes.bytes -= (code.source.text.len() + 32) * EXPANSION;
            self.codes.free.push(id);
        }
    }

    /// Compiles a routine or a class, in the place of any other that has its name.
    pub fn link(&mut self, key: &[u8], source: Source) -> u32 {
        if self.codes.routines.contains_key(key) {
            self.codes.forget_routine(key);
        }
        self.classes.clear();
        let tree = syntax::parse(&source.text, source.dialect, Goal::Routine);
        let id = self.install(&Arc::new(source), &tree, None);
        self.codes.routines.insert(key.into(), id);
        id
    }

    #[inline]
    pub(super) fn fragment(&mut self, text: &[u8], fragment: Fragment, dialect: Dialect) -> u32 {
        let known = self
            .codes
            .fragments
            .get(text)
            .and_then(|all| all.iter().find(|each| (each.0, each.1) == (fragment, dialect)));
        known.map(|known| known.2).unwrap_or_else(|| self.compile_fragment(text, fragment, dialect))
    }

    fn compile_fragment(&mut self, text: &[u8], fragment: Fragment, dialect: Dialect) -> u32 {
        if self.codes.fragments.len() >= MOST_FRAGMENTS || self.codes.fragment_bytes > MOST_FRAGMENT_BYTES {
            self.codes.forget_fragments();
        }
        let source = Arc::new(Source::new(String::new(), dialect, text.to_vec()));
        let id = self.install(&source, &syntax::parse(text, dialect, fragment.goal()), Some(fragment));
        self.codes.fragments.entry(text.into()).or_default().push((fragment, dialect, id));
        self.codes.fragment_bytes += text.len();
        id
    }

    /// The code of a host's program, which is compiled at its first run here. `identity` lives as long as it does.
    #[inline(always)]
    pub(super) fn program(&mut self, identity: &Arc<Source>, tree: &Tree, fragment: Fragment) -> u32 {
        let address = Arc::as_ptr(identity).addr();
        if self.codes.last_program.0 != address {
            let known = self.codes.programs.get(&address).map(|known| known.1);
            self.codes.last_program =
                (address, known.unwrap_or_else(|| self.compile_program(identity, tree, fragment)));
        }
        self.codes.last_program.1
    }

    #[cold]
    fn compile_program(&mut self, identity: &Arc<Source>, tree: &Tree, fragment: Fragment) -> u32 {
        if self.codes.programs.len().is_power_of_two() {
            let dropped = self.codes.programs.extract_if(|_, program| program.0.strong_count() == 0);
            self.codes.retired.extend(dropped.map(|(_, program)| program.1));
        }
        let id = self.install(
            &Arc::new(Source::new(String::new(), identity.dialect, identity.text.clone())),
            tree,
            Some(fragment),
        );
        self.codes.programs.insert(Arc::as_ptr(identity).addr(), (Arc::downgrade(identity), id));
        id
    }

    /// The instructions of a line of commands, or of an expression, for people to read.
    pub fn listing(&mut self, text: &[u8], fragment: Option<Fragment>, dialect: Dialect) -> String {
        let source = Arc::new(Source::new(String::new(), dialect, text.to_vec()));
        let id = self.install(
            &source,
            &syntax::parse(text, dialect, fragment.map_or(Goal::Routine, Fragment::goal)),
            fragment,
        );
        self.codes.retired.push(id);
        compile::listing(self.codes.get(id), &self.symbols)
    }
}
