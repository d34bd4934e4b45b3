//! `%Core.Reader`: a file's characters, through a window that moves over it.

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use flate2::write::MultiGzDecoder;

use super::opening::{failure, open_to_read, path_of, transfer_failure};
use super::tables::Table;
use crate::builtins::objectscript::classes::buffer::{Buffer, WIDEST, count_of};
use crate::builtins::objectscript::classes::instance::{NativeRow, new_object, with_state};
use crate::builtins::objectscript::octets::{from_octets, push_octets};
use crate::builtins::{Call, Context};
use crate::device::Passage;
use crate::fault::Result;
use crate::system::files::{self, Kind};
use crate::text::characters;
use crate::value::{Value, note_allocation};

const CLASS: &str = "%Core.Reader";

pub const NATIVES: &[NativeRow] = &[
    (CLASS, "Open", open),
    (CLASS, "Passed", |call| with_state(call, 0, |reader: &mut Reader| Ok(reader.window.passed.into()))),
    (CLASS, "MoveTo", move_to),
    (CLASS, "Read", read),
    (CLASS, "ReadLine", read_line),
];

/// The bytes asked of the system at once. A compressed one may stand for a thousand.
const BLOCK: usize = 1 << 15;
const COMPRESSED_BLOCK: usize = 1 << 11;
/// How much of what has been read the window keeps, for a search that steps back.
const KEPT: usize = 1 << 15;
/// What a decompressor takes, near enough.
const INFLATER_SIZE: usize = 80 << 10;

/// How a file is to be read.
#[derive(Clone)]
struct Plan {
    path: PathBuf,
    /// `None` leaves it to a byte-order mark, and without one it is UTF-8.
    table: Option<Table>,
    may_be_compressed: bool,
}

pub struct Reader {
    plan: Plan,
    /// `None` once its end has been reached.
    file: Option<Passage>,
    inflater: Option<Box<MultiGzDecoder<Vec<u8>>>>,
    table: Table,
    decoder: Option<encoding_rs::Decoder>,
    mark: Vec<u8>,
    /// Bytes that are not yet characters in the window.
    undecoded: Vec<u8>,
    window: Buffer,
}

/// The length of the start of a UTF-8 sequence with which the bytes end.
fn unfinished_length(bytes: &[u8]) -> usize {
    let tail = bytes.iter().rev().take(WIDEST - 1).position(|&byte| !characters::is_continuation(byte));
    match tail {
        Some(following) if bytes[bytes.len() - 1 - following].leading_ones() as usize > following + 1 => following + 1,
        _ => 0,
    }
}

impl Reader {
    /// From an offset other than 0, each byte must be a character.
    fn open(plan: Plan, offset: usize, context: &Context) -> Result<Reader> {
        let mut reader = Reader {
            file: Some(open_to_read(&plan.path, offset as u64, context)?),
            inflater: None,
            table: plan.table.unwrap_or(Table::Utf8),
            decoder: None,
            mark: Vec::new(),
            undecoded: Vec::new(),
            window: Buffer::default(),
            plan,
        };
        reader.window.passed = offset;
        reader.receive_start(context)?;
        // As gzip's own library does, it reads a file that is not compressed as it is.
        if reader.plan.may_be_compressed && reader.undecoded.starts_with(&[0x1f, 0x8b]) {
            note_allocation(INFLATER_SIZE);
            reader.inflater = Some(Box::new(MultiGzDecoder::new(Vec::new())));
            let start = std::mem::take(&mut reader.undecoded);
            reader.accept(&start)?;
            reader.receive_start(context)?;
        }
        if let Some((table, length)) = Table::marked(&reader.undecoded)
            && reader.plan.table.is_none_or(|wanted| wanted == table)
        {
            reader.table = table;
            reader.mark = reader.undecoded.drain(..length).collect();
        }
        if let Table::Other(encoding) = reader.table {
            reader.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        reader.decode(context);
        Ok(reader)
    }

    /// Enough bytes to tell what kind of file it is.
    fn receive_start(&mut self, context: &Context) -> Result<()> {
        while self.undecoded.len() < 3 && self.file.is_some() {
            self.receive(context)?;
        }
        Ok(())
    }

    fn receive(&mut self, context: &Context) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let mut block = vec![0; if self.plan.may_be_compressed { COMPRESSED_BLOCK } else { BLOCK }];
        let count = file.receive(&mut block, &context.meter).map_err(transfer_failure)?;
        if count == 0 {
            self.file = None;
        }
        self.accept(&block[..count])
    }

    fn accept(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(inflater) = &mut self.inflater else {
            self.undecoded.extend_from_slice(bytes);
            return Ok(());
        };
        let mut inflated = inflater.write_all(bytes).and_then(|()| inflater.flush());
        if self.file.is_none() {
            inflated = inflated.and_then(|()| inflater.try_finish());
        }
        self.undecoded.append(inflater.get_mut());
        inflated.map_err(|error| failure(&error))
    }

    fn decode(&mut self, context: &Context) {
        let (text, is_last) = (&mut self.window.text, self.file.is_none());
        let room = text.capacity();
        let mut taken = self.undecoded.len();
        match &mut self.decoder {
            Some(decoder) => {
                let mut decoded = String::with_capacity(3 * taken + 16);
                // The room is ample, and what is malformed is replaced, so there is no outcome to look at.
                let _ = decoder.decode_to_string(&self.undecoded, &mut decoded, is_last);
                text.extend_from_slice(decoded.as_bytes());
            }
            None if self.table == Table::Raw && !self.undecoded.is_ascii() => {
                push_octets(text, &self.undecoded, context.unit());
            }
            None => {
                taken -= if is_last { 0 } else { unfinished_length(&self.undecoded) };
                text.extend_from_slice(&self.undecoded[..taken]);
            }
        }
        note_allocation(text.capacity() - room);
        context.meter.charge(taken / 64);
        self.undecoded.drain(..taken);
        if is_last {
            self.decoder = None;
            self.inflater = None;
        }
    }

    fn unread(&self) -> usize {
        self.window.text.len() - self.window.place
    }

    /// Goes on until so many bytes are still to be read in the window, or the file has ended.
    fn fill(&mut self, wanted: usize, context: &Context) -> Result<()> {
        while self.unread() < wanted && self.file.is_some() {
            context.check_length(self.unread() / WIDEST)?;
            let window = &mut self.window;
            if window.place > 4 * KEPT {
                let start = characters::sequence_start(&window.text, window.place - KEPT, context.unit());
                window.text.drain(..start);
                window.place -= start;
            }
            self.receive(context)?;
            self.decode(context);
        }
        Ok(())
    }

    fn is_at_end(&mut self, context: &Context) -> Result<bool> {
        self.fill(1, context)?;
        Ok(self.window.is_at_end())
    }

    /// The first of the `terminators` within `count` characters. A CR and an LF together are one.
    fn find_terminator(&mut self, count: usize, terminators: &[u8], context: &Context) -> Result<Option<Range<usize>>> {
        let (unit, reach) = (context.unit(), count.saturating_add(1).saturating_mul(WIDEST));
        let mut searched = 0;
        loop {
            let rest = &self.window.text[self.window.place..];
            let part = &rest[searched..reach.min(rest.len()).max(searched)];
            let mut first = None;
            for code in characters::codes(terminators, unit) {
                let terminator = characters::encode(code, unit);
                let before = first.as_ref().map_or(part.len(), |first: &Range<usize>| first.start - searched);
                let found = match *terminator {
                    [byte] => memchr::memchr(byte, &part[..before]),
                    _ => memchr::memmem::find(&part[..before], &terminator),
                };
                if let Some(offset) = found {
                    first = Some(searched + offset..searched + offset + terminator.len());
                }
            }
            if let Some(mut places) = first {
                self.fill(places.end + 1, context)?;
                let rest = &self.window.text[self.window.place..];
                if rest[places.start..].starts_with(b"\r\n") {
                    places.end += 1;
                } else if rest[..places.end].ends_with(b"\r\n") {
                    places.start -= 1;
                }
                return Ok(Some(self.window.place + places.start..self.window.place + places.end));
            }
            if rest.len() >= reach || self.file.is_none() {
                return Ok(None);
            }
            searched = rest.len();
            self.fill(searched + 1, context)?;
        }
    }

    fn move_to(&mut self, wanted: usize, context: &Context) -> Result<()> {
        let distance = wanted.abs_diff(self.window.passed);
        if wanted < self.window.passed && distance.saturating_mul(WIDEST) <= self.window.place {
            context.meter.spend_bytes(distance)?;
            self.window.go_back(distance, context.unit());
        } else if wanted < self.window.passed || distance > BLOCK {
            match self.seekable_length() {
                Some(length) => *self = Reader::open(self.plan.clone(), wanted.min(length), context)?,
                None if wanted < self.window.passed => *self = Reader::open(self.plan.clone(), 0, context)?,
                None => {}
            }
        }
        while self.window.passed < wanted && !self.is_at_end(context)? {
            self.window.pass(wanted - self.window.passed, self.window.text.len(), context.unit());
        }
        Ok(())
    }

    /// The file's length, if each position in it is an offset.
    fn seekable_length(&self) -> Option<usize> {
        if self.table != Table::Raw || self.plan.may_be_compressed {
            return None;
        }
        let about = files::about(&self.plan.path, true).ok().filter(|about| about.kind == Kind::File)?;
        about.length.try_into().ok()
    }

    pub fn heap_size(&self) -> usize {
        self.window.text.capacity() + self.undecoded.capacity() + self.inflater.as_ref().map_or(0, |_| INFLATER_SIZE)
    }
}

fn open(call: &mut Call) -> Result<Value> {
    let table = if *call.text(1) == *b"0" { None } else { Some(Table::named(&call.text(1))?) };
    let plan = Plan { path: path_of(call, 0)?, table, may_be_compressed: call.is_true(2)? };
    let reader = Reader::open(plan, 0, call.context)?;
    call.assign(3, from_octets(&reader.mark, call.context));
    Ok(new_object(CLASS, reader, call.context))
}

fn move_to(call: &mut Call) -> Result<Value> {
    call.context.host.require_files()?;
    with_state(call, 0, |reader: &mut Reader| {
        reader.move_to(count_of(call, 1)?, call.context)?;
        Ok((!reader.is_at_end(call.context)?).into())
    })
}

fn read(call: &mut Call) -> Result<Value> {
    let (count, context) = (count_of(call, 1)?, call.context);
    let (text, is_at_end) = with_state(call, 0, |reader: &mut Reader| {
        reader.fill(count.saturating_mul(WIDEST), context)?;
        Ok((reader.window.take(count, context.unit()), reader.is_at_end(context)?))
    })?;
    call.assign(2, is_at_end.into());
    Ok(text)
}

fn read_line(call: &mut Call) -> Result<Value> {
    let (count, terminators, context) = (count_of(call, 1)?, call.text(2), call.context);
    let (line, terminator, is_at_end) = with_state(call, 0, |reader: &mut Reader| {
        let found = reader.find_terminator(count, &terminators[..terminators.len().min(10 * WIDEST)], context)?;
        let (line, is_ended) = reader.window.take_line(count, found.clone(), context.unit());
        let terminator = Value::string(&reader.window.text[found.filter(|_| is_ended).unwrap_or_default()]);
        Ok((line, terminator, reader.is_at_end(context)?))
    })?;
    call.assign(3, terminator);
    call.assign(4, is_at_end.into());
    Ok(line)
}
