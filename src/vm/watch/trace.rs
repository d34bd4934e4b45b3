//! VIEW "TRACE": how often each line, label and loop has run, and for how long.

use std::collections::BTreeMap;
use std::time::Duration;

use bstr::{BStr, ByteSlice};

use crate::compile::{Code, Target};
use crate::fault::{Result, code};
use crate::system::clock::Instant;
use crate::system::processes::{self, Times};
use crate::value::{Node, Root, Value, note_allocation};
use crate::vm::Machine;
use crate::vm::routines::CodeId;

/// A label's own time is that of the lines that ran in its frames, and not of what they called.
#[derive(Default)]
struct Tally {
    count: u64,
    user: Duration,
    system: Duration,
    elapsed: Duration,
    /// Of a line: the passes of each of its loops, outermost first.
    passes: Vec<u64>,
}

/// A routine, a label, and unless the label itself is meant a line's offset from it.
type Subject = (String, Vec<u8>, Option<usize>);

/// What a frame's time goes to, as indices of tallies.
struct Account {
    frames: usize,
    line: Option<usize>,
    label: Option<usize>,
    /// Whether the frame is a call whose first line has yet to begin.
    is_entering: bool,
}

pub(super) struct Trace {
    /// The [`crate::value::Name`] of the global.
    destination: Value,
    tallies: Vec<Tally>,
    subjects: BTreeMap<Subject, usize>,
    /// The tally of each line that has run, for the revision of the routines that its code's id holds for.
    lines: foldhash::HashMap<(CodeId, usize), usize>,
    revision: u64,
    accounts: Vec<Account>,
    sampled: (Instant, Times),
}

/// The label that a line comes under, which is `^` before the first, and the line's offset from it.
fn label_of(code: &Code, line: usize) -> (&[u8], usize) {
    let end = code.source.line_start(line + 1).unwrap_or(u32::MAX);
    match code.labels[..code.labels.partition_point(|label| label.name.start < end)].last() {
        Some(label) => (code.label_name(label), line - code.source.line_of(label.name.start)),
        None => (b"^", line + 1),
    }
}

fn microseconds(times: &[Duration]) -> String {
    let parts: Vec<String> = times.iter().map(|time| time.as_micros().to_string()).collect();
    parts.join(":")
}

impl Trace {
    fn new(destination: Value, frames: usize) -> Trace {
        Trace {
            destination,
            tallies: Vec::new(),
            subjects: BTreeMap::new(),
            lines: Default::default(),
            revision: 0,
            accounts: vec![Account { frames, line: None, label: None, is_entering: false }],
            sampled: (Instant::now(), processes::times()),
        }
    }

    fn tally(&mut self, code: &Code, label: &[u8], offset: Option<usize>) -> usize {
        *self.subjects.entry((code.source.name.clone(), label.to_vec(), offset)).or_insert_with(|| {
            note_allocation(256);
            self.tallies.push(Tally::default());
            self.tallies.len() - 1
        })
    }

    fn tally_of_line(&mut self, id: CodeId, code: &Code, line: usize) -> usize {
        if let Some(&known) = self.lines.get(&(id, line)) {
            return known;
        }
        let (label, offset) = label_of(code, line);
        let tally = self.tally(code, label, Some(offset));
        self.lines.insert((id, line), tally);
        tally
    }

    /// Gives the time since the last sample to the top account.
    fn sample(&mut self) {
        let (then, before) = std::mem::replace(&mut self.sampled, (Instant::now(), processes::times()));
        let (now, times) = self.sampled;
        let Some(account) = self.accounts.last() else { return };
        for index in [account.line, account.label].into_iter().flatten() {
            let tally = &mut self.tallies[index];
            tally.user += times.user.saturating_sub(before.user);
            tally.system += times.system.saturating_sub(before.system);
            tally.elapsed += now.saturating_duration_since(then);
        }
    }

    /// Makes the top account that of the top frame.
    fn follow(&mut self, frames: usize, is_call: bool) {
        if self.accounts.last().is_some_and(|account| account.frames == frames) {
            return;
        }
        self.sample();
        self.accounts.truncate(self.accounts.partition_point(|account| account.frames <= frames));
        match self.accounts.last() {
            Some(account) if account.frames == frames => {}
            Some(_) if is_call => self.accounts.push(Account { frames, line: None, label: None, is_entering: true }),
            Some(&Account { line, label, .. }) => {
                self.accounts.push(Account { frames, line, label, is_entering: false })
            }
            None => self.accounts.push(Account { frames, line: None, label: None, is_entering: false }),
        }
    }

    fn begin_line(&mut self, id: CodeId, code: &Code, line: usize) {
        self.sample();
        let Some(mut account) = self.accounts.pop() else { return };
        let tally = self.tally_of_line(id, code, line);
        self.tallies[tally].count += 1;
        account.line = Some(tally);
        if account.is_entering {
            let tally = self.tally(code, label_of(code, line).0, None);
            self.tallies[tally].count += 1;
            account.label = Some(tally);
            account.is_entering = false;
        }
        self.accounts.push(account);
    }

    /// Counts a pass of any loop whose body starts at this instruction.
    fn count_passes(&mut self, code: &Code, instruction: Target) {
        let Some(&Account { line: Some(tally), .. }) = self.accounts.last() else { return };
        if !code.loops.contains(&instruction) {
            return;
        }
        let begun = &code.lines[..code.lines.partition_point(|line| line.target <= instruction)];
        let start = begun.last().map_or(0, |line| line.target);
        let passes = &mut self.tallies[tally].passes;
        for (depth, &body) in code.loops.iter().filter(|&&body| (start..=instruction).contains(&body)).enumerate() {
            if passes.len() <= depth {
                passes.push(0);
            }
            passes[depth] += u64::from(body == instruction);
        }
    }

    /// In GT.M's layout.
    fn into_tree(mut self) -> Node {
        self.sample();
        let subscript = |text: &[u8]| Value::string(text).to_subscript(crate::mode::Dialect::Gtm);
        let mut tree = Node::default();
        let Times { user, system, children_user, children_system } = self.sampled.1;
        tree.child_or_insert(&"*RUN".into()).value = microseconds(&[user, system, user + system]).into();
        tree.child_or_insert(&"*CHILDREN".into()).value =
            microseconds(&[children_user, children_system, children_user + children_system]).into();
        for ((routine, label, offset), &index) in &self.subjects {
            let Tally { count, user, system, elapsed, ref passes } = self.tallies[index];
            let mut node = tree.child_or_insert(&subscript(routine.as_bytes())).child_or_insert(&subscript(label));
            if let Some(offset) = *offset {
                node = node.child_or_insert(&offset.into());
            }
            node.value = format!("{count}:{}", microseconds(&[user, system, user + system, elapsed])).into();
            for (depth, &count) in passes.iter().enumerate() {
                let counts = node.child_or_insert(&"FOR_LOOP".into());
                counts.child_or_insert(&(depth + 1).into()).value = Value::integer(count as i64);
            }
        }
        tree
    }
}

impl Machine {
    /// `line` is the one that the instruction begins, if it begins one.
    pub(super) fn trace_instruction(&mut self, id: CodeId, code: &Code, instruction: Target, line: Option<usize>) {
        let Some(trace) = &mut self.watch.trace else { return };
        if trace.revision != self.routines.revision() {
            trace.revision = self.routines.revision();
            trace.lines.clear();
        }
        trace.follow(self.control.frame_count(), self.control.is_in_call());
        if let Some(line) = line {
            trace.begin_line(id, code, line);
        }
        if !code.is_fragment {
            trace.count_passes(code, instruction);
        }
    }

    /// A global whose subscripts are literals or `$JOB`.
    fn trace_destination(&mut self, text: &Value) -> Result<Value> {
        let text = text.text();
        if !text.starts_with(b"^") {
            let message = format!("a trace goes to a global, and {} is none", BStr::new(&*text));
            return Err(code::NOTGBL.because(message));
        }
        let job = self.process_id().to_string();
        let mut parts: Vec<Vec<u8>> = text.split_str("\"").map(<[u8]>::to_vec).collect();
        for unquoted in parts.iter_mut().step_by(2) {
            while let Some(start) = unquoted.find("$") {
                let length = unquoted[start + 1..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
                if !matches!(&*unquoted[start + 1..][..length].to_ascii_uppercase(), b"J" | b"JOB") {
                    break;
                }
                unquoted.splice(start..=start + length, job.bytes());
            }
        }
        let name = self.plain_name(&parts.join(&b'"').into());
        name.filter(|name| name.as_name().is_some_and(|name| matches!(name.root, Root::Global { .. }))).ok_or_else(
            || {
                let message =
                    format!("the subscripts of a trace's global must be literals or $JOB: {}", BStr::new(&*text));
                code::VIEWNOTFOUND.because(message)
            },
        )
    }

    /// `VIEW "TRACE":is_on[:global]`.
    pub(in crate::vm) fn set_trace(&mut self, arguments: &[Value]) -> Result<()> {
        let [is_on, rest @ ..] = arguments else {
            return Err(code::VIEWARGCNT.because("VIEW \"TRACE\" needs 1 or 0, and the name of a global"));
        };
        let is_on = crate::value::number::is_true(is_on, self.dialect())?;
        let destination = rest.first().map(|text| self.trace_destination(text)).transpose()?;
        match (&mut self.watch.trace, destination) {
            // A trace that is under way goes on as it was.
            (Some(_), _) if is_on => {}
            (None, None) if is_on => {
                return Err(code::TRACEON.because("VIEW \"TRACE\":1 needs the name of a global for the counts"));
            }
            (None, Some(destination)) if is_on => {
                self.watch.trace = Some(Box::new(Trace::new(destination, self.control.frame_count())));
                self.watch.is_on = true;
            }
            (Some(trace), Some(destination)) => {
                trace.destination = destination;
                self.end_trace()?;
            }
            _ => self.end_trace()?,
        }
        Ok(())
    }

    /// Stores the counts of any trace that is under way.
    pub(in crate::vm) fn end_trace(&mut self) -> Result<()> {
        let Some(trace) = self.watch.trace.take() else { return Ok(()) };
        let destination = trace.destination.clone();
        self.merge_into_name(destination, trace.into_tree())
    }
}
