//! A backtracking matcher that logs every capture.
//!
//! It never tries one choice at one place twice, which makes it linear. A back reference spoils that, since the past
//! then matters, and so does look-around; those run under a limit on steps.

use std::ops::Range;

use foldhash::HashMap;
use regex_syntax::hir::{ClassUnicode, Look};

use super::tree::{Aside, Tree};
use super::{REGEXLIMIT, class};
use crate::fault::Result;
use crate::meter::Meter;
use crate::mode::Unit;
use crate::text::characters;

const LARGEST_PROGRAM: usize = 100_000;
const MOST_STEPS: usize = 20_000_000;
const MOST_REMEMBERED: usize = 8_000_000;

#[derive(Clone, Copy)]
enum Step {
    Class(usize),
    Look(Look),
    Dollar,
    /// Tries the first target, and then the second.
    Choose(usize, usize),
    Jump(usize),
    /// Starts a group, or a pass of a loop. The two steps that follow end the innermost one.
    Open,
    Close(usize),
    /// Leaves the loop for the target if its pass took no text.
    LeaveIfEmpty(usize),
    Reference {
        group: usize,
        ignore_case: bool,
    },
    /// The part follows, and ends before `end`. A look-behind goes back by at most `longest` characters.
    Aside {
        kind: Aside,
        end: usize,
        longest: usize,
    },
    Accept,
}

#[derive(Default)]
pub struct Program {
    steps: Vec<Step>,
    classes: Vec<ClassUnicode>,
    /// The index in `classes` for a node of the tree, which a repeat count may write out many times.
    by_address: HashMap<usize, usize>,
    work: usize,
    has_reference: bool,
    has_aside: bool,
    pub has_dollar: bool,
    pub repeats_a_group: bool,
}

impl Program {
    pub fn new(tree: &Tree) -> Option<Program> {
        let mut program = Program { steps: vec![Step::Open], ..Program::default() };
        program.add(tree, false)?;
        program.steps.extend([Step::Close(0), Step::Accept]);
        Some(program)
    }

    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// About the bytes of its classes, which the tree has too.
    pub fn own_weight(&self) -> usize {
        self.classes.iter().map(|class| 2 * size_of_val(class.ranges())).sum()
    }

    /// About the bytes that the `regex` crate would build for it.
    pub fn plain_weight(&self) -> usize {
        let ranges = |step: &Step| if let Step::Class(class) = *step { self.classes[class].ranges().len() } else { 1 };
        64 * self.steps.iter().map(ranges).sum::<usize>()
    }

    /// Keeps a place for a step whose targets are not known yet.
    fn reserve(&mut self) -> usize {
        self.steps.push(Step::Accept);
        self.steps.len() - 1
    }

    fn add(&mut self, tree: &Tree, is_repeated: bool) -> Option<()> {
        self.work = Some(self.work + 1).filter(|&work| work < LARGEST_PROGRAM)?;
        crate::stack::deeper(|| self.add_steps(tree, is_repeated))
    }

    fn add_steps(&mut self, tree: &Tree, is_repeated: bool) -> Option<()> {
        match *tree {
            Tree::Class(ref class) => {
                let index = *self.by_address.entry(std::ptr::from_ref(tree).addr()).or_insert_with(|| {
                    self.classes.push(class.clone());
                    self.classes.len() - 1
                });
                self.steps.push(Step::Class(index));
            }
            Tree::Look(look) => self.steps.push(Step::Look(look)),
            Tree::Dollar => {
                self.has_dollar = true;
                self.steps.push(Step::Dollar);
            }
            Tree::Sequence(ref trees) => trees.iter().try_for_each(|tree| self.add(tree, is_repeated))?,
            Tree::Alternatives(ref trees) => {
                let ((last, others), mut exits) = (trees.split_last()?, Vec::new());
                for tree in others {
                    let choice = self.reserve();
                    self.add(tree, is_repeated)?;
                    exits.push(self.reserve());
                    self.steps[choice] = Step::Choose(choice + 1, self.steps.len());
                }
                self.add(last, is_repeated)?;
                exits.into_iter().for_each(|exit| self.steps[exit] = Step::Jump(self.steps.len()));
            }
            Tree::Group(group, ref body) => {
                self.repeats_a_group |= is_repeated;
                self.steps.push(Step::Open);
                self.add(body, is_repeated)?;
                self.steps.push(Step::Close(group));
            }
            Tree::Repeat { least, most, greedy, ref body } => {
                let is_repeated = is_repeated || most != Some(1);
                (0..least).try_for_each(|_| self.add(body, is_repeated))?;
                let mut choices = Vec::new();
                for _ in least..most.unwrap_or(least + 1) {
                    let choice = self.reserve();
                    let may_be_empty = most.is_none() && !matches!(**body, Tree::Class(_));
                    self.steps.extend(may_be_empty.then_some(Step::Open));
                    self.add(body, is_repeated)?;
                    self.steps.extend(may_be_empty.then_some(Step::LeaveIfEmpty(self.steps.len() + 2)));
                    self.steps.extend(most.is_none().then_some(Step::Jump(choice)));
                    choices.push(choice);
                }
                let end = self.steps.len();
                for choice in choices {
                    self.steps[choice] =
                        if greedy { Step::Choose(choice + 1, end) } else { Step::Choose(end, choice + 1) };
                }
            }
            Tree::Reference { group, ignore_case } => {
                self.has_reference = true;
                self.steps.push(Step::Reference { group, ignore_case });
            }
            Tree::Aside(kind, ref body) => {
                self.has_aside = true;
                let start = self.reserve();
                self.add(body, is_repeated)?;
                self.steps.push(Step::Accept);
                self.steps[start] =
                    Step::Aside { kind, end: self.steps.len(), longest: body.longest().unwrap_or(usize::MAX) };
            }
        }
        Some(())
    }

    /// The captures of the first match that starts within `starts`, whose end counts.
    pub fn run(&self, text: &[u8], starts: Range<usize>, unit: Unit, meter: &Meter) -> Result<Option<Log>> {
        let mut walk = Walk { program: self, text, unit, meter, log: Log::new(), steps: 0 };
        let (mut start, mut tried) = (starts.start, Tried::default());
        while walk.run(0, start, None, &mut tried)?.is_none() {
            if start >= starts.end {
                return Ok(None);
            }
            start += characters::decode(&text[start..], unit).1;
        }
        walk.log.retain(|&(group, _)| group != OPEN);
        Ok(Some(walk.log))
    }
}

/// Groups and what they matched. An entry under [`OPEN`] has where a group began, and then the index
/// of such an entry for the group around it.
type Log = Vec<(usize, Range<usize>)>;
const OPEN: usize = usize::MAX;

/// For a choice and a block of 64 offsets, a bit for each offset where it has been made.
type Tried = HashMap<(usize, usize), u64>;

struct Walk<'a> {
    program: &'a Program,
    text: &'a [u8],
    unit: Unit,
    meter: &'a Meter,
    log: Log,
    steps: usize,
}

impl Walk<'_> {
    /// Where the first match from `index` and `offset` ends. With `goal`, only a match that ends there will do.
    fn run(&mut self, index: usize, offset: usize, goal: Option<usize>, tried: &mut Tried) -> Result<Option<usize>> {
        let logged = self.log.len();
        let mut pending = vec![(index, offset, logged, 0)];
        while let Some((mut index, mut offset, logged, mut open)) = pending.pop() {
            self.log.truncate(logged);
            loop {
                self.count_step(tried.len() + pending.len() + self.log.len())?;
                let step = self.program.steps[index];
                index += 1;
                match step {
                    Step::Class(class) => match self.character(offset) {
                        Some((next, length)) if class::contains(&self.program.classes[class], next) => offset += length,
                        _ => break,
                    },
                    Step::Look(look) if self.is_at(look, offset) => {}
                    Step::Dollar if matches!(&self.text[offset..], [] | b"\n" | b"\r" | b"\r\n") => {}
                    Step::Look(_) | Step::Dollar => break,
                    Step::Choose(first, second) => {
                        if !self.program.has_reference {
                            let (block, bit) = (tried.entry((index, offset / 64)).or_default(), 1 << (offset % 64));
                            if *block & bit != 0 {
                                break;
                            }
                            *block |= bit;
                        }
                        pending.push((second, offset, self.log.len(), open));
                        index = first;
                    }
                    Step::Jump(target) => index = target,
                    Step::Open => {
                        self.log.push((OPEN, offset..open));
                        open = self.log.len() - 1;
                    }
                    Step::Close(group) => {
                        let start = self.close(&mut open);
                        self.log.push((group, start..offset));
                    }
                    Step::LeaveIfEmpty(target) => {
                        if self.close(&mut open) == offset {
                            index = target;
                        }
                    }
                    Step::Reference { group, ignore_case } => match self.repeat(group, ignore_case, offset) {
                        Some(end) => offset = end,
                        None => break,
                    },
                    Step::Aside { kind, end, longest } => {
                        match crate::stack::deeper(|| self.aside(kind, index, offset, longest))? {
                            Some(after) => (index, offset) = (end, after),
                            None => break,
                        }
                    }
                    Step::Accept if goal.is_none_or(|goal| goal == offset) => return Ok(Some(offset)),
                    Step::Accept => break,
                }
            }
        }
        self.log.truncate(logged);
        Ok(None)
    }

    fn count_step(&mut self, remembered: usize) -> Result<()> {
        self.steps += 1;
        if self.steps > MOST_STEPS && (self.program.has_reference || self.program.has_aside) {
            return Err(REGEXLIMIT.because("the regex ran past its limit of 20,000,000 backtracking steps"));
        }
        if remembered > MOST_REMEMBERED {
            return Err(REGEXLIMIT.because("the regex has more than its limit of 8,000,000 choices to remember"));
        }
        self.meter.spend(usize::from(self.steps.is_multiple_of(8)))
    }

    fn aside(&mut self, kind: Aside, index: usize, offset: usize, longest: usize) -> Result<Option<usize>> {
        let mut tried = Tried::default();
        let (found, negated) = match kind {
            Aside::Atomic => return self.run(index, offset, None, &mut tried),
            Aside::Ahead { negated } => (self.run(index, offset, None, &mut tried)?.is_some(), negated),
            Aside::Behind { negated } => {
                let (mut start, mut back) = (offset, 0);
                loop {
                    let found = self.run(index, start, Some(offset), &mut tried)?.is_some();
                    if found || start == 0 || back == longest {
                        break (found, negated);
                    }
                    (start, back) = (characters::sequence_start(self.text, start - 1, self.unit), back + 1);
                }
            }
        };
        Ok((found != negated).then_some(offset))
    }

    /// Where the innermost open group began. The one around it takes its place.
    fn close(&self, open: &mut usize) -> usize {
        let Range { start, end: outer } = self.log[*open].1;
        *open = outer;
        start
    }

    /// Where the text at `offset` has repeated what `group` last matched.
    fn repeat(&mut self, group: usize, ignore_case: bool, mut offset: usize) -> Option<usize> {
        let last = self.log.iter().rposition(|entry| entry.0 == group);
        self.steps += (self.log.len() - last.unwrap_or(0)) / 8;
        let mut earlier = self.log[last?].1.clone();
        while !earlier.is_empty() {
            let ((wanted, wanted_length), (found, length)) = (self.character(earlier.start)?, self.character(offset)?);
            if wanted != found && !(ignore_case && wanted.to_lowercase().eq(found.to_lowercase())) {
                return None;
            }
            (earlier.start, offset, self.steps) = (earlier.start + wanted_length, offset + length, self.steps + 1);
        }
        Some(offset)
    }

    fn character(&self, offset: usize) -> Option<(char, usize)> {
        let (code, length) = characters::decode(self.text.get(offset..).filter(|rest| !rest.is_empty())?, self.unit);
        Some((char::from_u32(code).unwrap_or('\u{fffd}'), length))
    }

    fn is_at(&self, look: Look, offset: usize) -> bool {
        let previous = offset.checked_sub(1).map(|last| characters::sequence_start(self.text, last, self.unit));
        let [before, after] = [previous, Some(offset)].map(|place| Some(self.character(place?)?.0));
        let is_word = |character: Option<char>| character.is_some_and(regex_syntax::is_word_character);
        let is_line_end =
            |character| matches!(character, None | Some('\r' | '\n')) && (before, after) != (Some('\r'), Some('\n'));
        match look {
            Look::Start => before.is_none(),
            Look::End => after.is_none(),
            Look::StartCRLF => is_line_end(before),
            Look::EndCRLF => is_line_end(after),
            _ => (is_word(before) != is_word(after)) == (look == Look::WordUnicode),
        }
    }
}
