//! `%Core.Draft`: what a file stream has written and not yet saved. It is a temporary file, which goes with the object.
//!
//! No file is open between two calls, so a script may hold any number of these.

use std::io::Write;
use std::sync::Arc;

use bstr::ByteSlice;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::opening::{failure, open_to_write, path_of, transfer_failure};
use super::tables::Table;
use crate::builtins::objectscript::classes::instance::{NativeRow, new_object, with_state};
use crate::builtins::{Call, Context};
use crate::fault::Result;
use crate::mode::Unit;
use crate::system::files::Temporary;
use crate::system::paths;
use crate::text::characters;
use crate::value::{Value, note_allocation};

const CLASS: &str = "%Core.Draft";

pub const NATIVES: &[NativeRow] = &[
    (CLASS, "New", new),
    (CLASS, "Name", |call| with_state(call, 0, |draft: &mut Draft| Ok(paths::to_bytes(draft.file.path()).into()))),
    (CLASS, "Count", |call| with_state(call, 0, |draft: &mut Draft| Ok(draft.count.into()))),
    (CLASS, "Translate", translate),
    (CLASS, "Write", write),
    (CLASS, "Finish", finish),
];

const BLOCK: usize = 1 << 16;
/// What a compressor takes, near enough.
const DEFLATER_SIZE: usize = 350 << 10;

pub struct Draft {
    file: Arc<Temporary>,
    table: Table,
    /// Whether a CR before an LF is left out.
    folds_line_ends: bool,
    is_compressed: bool,
    /// For the gzip member that is being written. Each finish ends one.
    deflater: Option<Box<GzEncoder<Vec<u8>>>>,
    /// A last character whose bytes depend on the next: a CR, or the first half of a surrogate pair.
    held: Vec<u8>,
    /// Encoded, and not yet in the file.
    pending: Vec<u8>,
    /// How many characters it has.
    count: usize,
}

impl Draft {
    fn write(&mut self, more: &[u8], context: &Context) -> Result<()> {
        let unit = context.unit();
        let mut text = self.held.clone();
        characters::append(&mut text, more, unit);
        if self.folds_line_ends && text.contains(&b'\r') {
            text = text.replace(b"\r\n", b"\n");
        }
        let end = match *text {
            [.., b'\r'] if self.folds_line_ends => text.len() - 1,
            [.., 0xed, 0xa0..=0xaf, 0x80..=0xbf] if unit == Unit::Utf16 && self.table != Table::Raw => text.len() - 3,
            _ => text.len(),
        };
        let room = self.pending.capacity();
        self.table.encode(&text[..end], &mut self.pending, context)?;
        note_allocation(self.pending.capacity() - room);
        self.count = (self.count + characters::count(&text, unit)).saturating_sub(characters::count(&self.held, unit));
        self.held = text[end..].to_vec();
        if self.pending.len() >= BLOCK { self.send(false, context) } else { Ok(()) }
    }

    fn release_held(&mut self, context: &Context) -> Result<()> {
        self.table.encode(&std::mem::take(&mut self.held), &mut self.pending, context)
    }

    fn start_member(&mut self) {
        if self.is_compressed && self.deflater.is_none() {
            note_allocation(DEFLATER_SIZE);
            self.deflater = Some(Box::new(GzEncoder::new(Vec::new(), Compression::default())));
        }
    }

    fn send(&mut self, is_last: bool, context: &Context) -> Result<()> {
        let mut bytes = std::mem::take(&mut self.pending);
        if !bytes.is_empty() {
            self.start_member();
        }
        if let Some(deflater) = &mut self.deflater {
            context.meter.charge(bytes.len() / 8);
            deflater.write_all(&bytes).map_err(|error| failure(&error))?;
            if is_last {
                deflater.try_finish().map_err(|error| failure(&error))?;
            }
            bytes = std::mem::take(deflater.get_mut());
        }
        if is_last {
            self.deflater = None;
        }
        if bytes.is_empty() {
            return Ok(());
        }
        context.host.require_files()?;
        open_to_write(self.file.path(), true, context)?.send(&bytes, &context.meter).map_err(transfer_failure)
    }

    pub fn heap_size(&self) -> usize {
        self.pending.capacity() + self.deflater.as_ref().map_or(0, |_| DEFLATER_SIZE)
    }
}

fn new(call: &mut Call) -> Result<Value> {
    let file = Temporary::create(&path_of(call, 0)?, &paths::word(&call.text(1)), call.is_true(2)?);
    let mut draft = Draft {
        file: call.context.host.watch_over(file.map_err(|error| failure(&error))?),
        table: Table::Raw,
        folds_line_ends: false,
        is_compressed: call.is_true(3)?,
        deflater: None,
        held: Vec::new(),
        pending: Vec::new(),
        count: 0,
    };
    // Even an empty file needs gzip's header.
    draft.start_member();
    Ok(new_object(CLASS, draft, call.context))
}

fn translate(call: &mut Call) -> Result<Value> {
    let (table, folds_line_ends) = (Table::named(&call.text(1))?, call.is_true(2)?);
    with_state(call, 0, |draft: &mut Draft| {
        draft.release_held(call.context)?;
        draft.table = table;
        draft.folds_line_ends = folds_line_ends;
        Ok(Value::UNDEFINED)
    })
}

fn write(call: &mut Call) -> Result<Value> {
    with_state(call, 0, |draft: &mut Draft| draft.write(&call.text(1), call.context).map(|()| Value::UNDEFINED))
}

fn finish(call: &mut Call) -> Result<Value> {
    with_state(call, 0, |draft: &mut Draft| {
        draft.release_held(call.context)?;
        draft.send(true, call.context)?;
        Ok(Value::UNDEFINED)
    })
}
