//! Commits, increments and loads: each is whole or not at all, and has reached the server's disk when it returns.

use super::checks::{MOVED, Steady};
use super::connection::{Connection, Open, Write};
use super::reader::Reader;
use super::session::Effect;
use super::spans::Spans;
use crate::fault::Result;
use crate::meter::Meter;
use crate::store::Claim;
use crate::store::backend::{Batch, Change, Check, Lookup, Update};
use crate::store::file::encode_stored;
use crate::store::key::just_after;
use crate::store::overlay::Overlay;
use crate::system::clock::Instant;
use crate::value::Value;

/// How finely a commit tells what it has written, and what it has read.
const MOST_CHANGED_SPANS: usize = 32;
const MOST_READ_SPANS: usize = 64;
/// After so many tries that others have spoilt, they are made to wait.
const HOPEFUL_TRIES: usize = 2;
/// The server adds integers below this itself.
const SMALL: i64 = 1_000_000_000_000_000;
/// The bytes of a load that are sorted and sent at once.
const CHUNK: usize = 4 << 20;

/// The batch is an overlay's: its removals come first, and no key is set twice.
fn encode(batch: Batch) -> Result<Write> {
    let mut write = Write::default();
    batch(&mut |change| {
        match change {
            Change::Set(key, value) => {
                let mut bytes = Vec::new();
                encode_stored(value, &mut bytes);
                write.kinds.extend(bytes.pop().map(i16::from));
                write.values.push(bytes);
                write.keys.push(key.into());
                write.changed.push(key, &just_after(key));
            }
            Change::Remove(from, until) => {
                write.removed.push(from, until);
                write.changed.push(from, until);
            }
        }
        Ok(())
    })?;
    write.changed = write.changed.coarsened(MOST_CHANGED_SPANS);
    Ok(write)
}

/// Tells whether it was made, which it is unless one of `reads` has changed.
pub fn write(
    reader: &mut Reader,
    batch: Batch,
    reads: (i64, &Spans),
    release: Option<&Claim>,
    meter: &Meter,
) -> Result<bool> {
    reader.settle(meter)?;
    let write =
        Write { seen: reads.0, reads: reads.1.coarsened(MOST_READ_SPANS), release: release.cloned(), ..encode(batch)? };
    let sent = Instant::now();
    let version = reader.session.ask(Effect::Commit, meter, move |connection| connection.write(&write))?;
    match version {
        Some(version) => reader.note_commit(version, sent, batch)?,
        None => reader.doubt(),
    }
    Ok(version.is_some())
}

pub fn take_turn(reader: &mut Reader, open: Open, meter: &Meter) -> Result<()> {
    reader.settle(meter)?;
    reader.doubt();
    reader.session.ask(Effect::Fleeting, meter, move |connection| connection.begin(open))
}

/// A failure is met by the next request.
pub fn end_turn(reader: &Reader) {
    reader.session.send(Connection::end);
}

/// Works out changes from reads, and makes them if those reads still hold. `decide` gives false to make none.
fn attempt(reader: &mut Reader, decide: Check, batch: Batch, meter: &Meter) -> Result<Option<bool>> {
    let mut reads = Spans::default();
    match decide(&mut Steady::new(reader, Some(&mut reads))) {
        Ok(true) => Ok(write(reader, batch, (reader.seen(), &reads), None, meter)?.then_some(true)),
        Ok(false) => Ok(Some(false)),
        Err(fault) if fault.is(&MOVED) => Ok(None),
        Err(fault) => Err(fault),
    }
}

pub fn commit(reader: &mut Reader, check: Check, batch: Batch, meter: &Meter) -> Result<bool> {
    let mut tries = 0;
    loop {
        let has_turn = tries >= HOPEFUL_TRIES;
        if has_turn {
            take_turn(reader, Open::Turn, meter)?;
        }
        let outcome = attempt(reader, check, batch, meter);
        if has_turn && !matches!(outcome, Ok(Some(true))) {
            end_turn(reader);
        }
        if let Some(is_committed) = outcome? {
            return Ok(is_committed);
        }
        meter.check()?;
        tries += 1;
    }
}

/// A counter that many clients raise at once would never hold still for a check, so the server does the usual sums.
pub fn increment(reader: &mut Reader, key: &[u8], add: Update, meter: &Meter) -> Result<Value> {
    if let Some(amount) = add(None)?.as_integer().filter(|amount| amount.unsigned_abs() < SMALL as u64) {
        reader.settle(meter)?;
        let (node, sent) = (key.to_vec(), Instant::now());
        let request = move |connection: &mut Connection| connection.add(&node, &just_after(&node), amount);
        if let Some((version, old)) = reader.session.ask(Effect::Commit, meter, request)? {
            let sum = Value::integer(old + amount);
            reader.note_commit(version, sent, &mut |apply| apply(Change::Set(key, &sum)))?;
            return Ok(sum);
        }
    }
    let sum = std::cell::RefCell::new(Value::EMPTY);
    let mut decide = |store: &mut dyn Lookup| {
        sum.replace(add(store.get(key, meter)?)?);
        Ok(true)
    };
    commit(reader, &mut decide, &mut |apply| apply(Change::Set(key, &sum.borrow())), meter)?;
    Ok(sum.into_inner())
}

fn copy_all(reader: &mut Reader, batch: Batch, meter: &Meter) -> Result<Spans> {
    let (mut chunk, mut changed) = (Overlay::default(), Spans::default());
    let mut send = |chunk: &mut Overlay| {
        let write = encode(&mut |apply| chunk.replay(apply))?;
        chunk.clear();
        write.changed.iter().for_each(|(low, high)| changed.push(low, high));
        changed = changed.coarsened(MOST_CHANGED_SPANS);
        reader.session.ask(Effect::Fleeting, meter, move |connection| connection.copy(&write))
    };
    batch(&mut |change| {
        chunk.record(change)?;
        if chunk.heap_size() > CHUNK { send(&mut chunk) } else { Ok(()) }
    })?;
    send(&mut chunk)?;
    Ok(changed)
}

pub fn load(reader: &mut Reader, batch: Batch, meter: &Meter) -> Result<()> {
    take_turn(reader, Open::Load, meter)?;
    // What has been copied goes with the connection.
    let changed = copy_all(reader, batch, meter)
        .map_err(|fault| if reader.session.has_link() { reader.session.abandon(fault) } else { fault })?;
    let write = Write { changed, ..Write::default() };
    reader.session.ask(Effect::Commit, meter, move |connection| connection.write(&write)).map(drop)
}
