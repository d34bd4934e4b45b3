//! Globals as text: ZWR in and out, and GO in.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use bstr::{BStr, ByteSlice};

use super::{Change, Globals, Key};
use crate::device::OUTPUTCLOSED;
use crate::fault::{Fault, Result, code};
use crate::meter::Meter;
use crate::mode::{Charset, Dialect, Unit};
use crate::syntax::significant;
use crate::system::errors::describe;
use crate::system::{clock, files};
use crate::text::lines::LineReader;
use crate::value::notation::{read_name, read_value, write_subscripts, write_value};
use crate::value::{Direction, Value, max_subscripts, too_many_subscripts};

/// A byte of a value takes at most this many in a line.
const EXPANSION: usize = 12;

#[derive(Clone, Copy)]
pub struct Notation {
    pub charset: Charset,
    pub dialect: Dialect,
    pub max_string: usize,
}

impl Notation {
    fn unit(self) -> Unit {
        if self.charset == Charset::Bytes { Unit::Byte } else { Unit::CodePoint }
    }

    /// The key at the start of a line, and the rest of the line.
    fn key(self, line: &[u8]) -> Result<(Key, &[u8])> {
        let name = read_name(line, self.unit(), self.dialect)
            .or_else(|| read_name(line, Unit::Utf16, Dialect::ObjectScript).filter(|_| self.charset == Charset::Utf8));
        let name = name
            .or_else(|| read_name(line, self.unit(), Dialect::ObjectScript))
            .filter(|(name, _)| name.global && name.environment.is_empty());
        let (name, length) = name.ok_or_else(|| malformed("a global with literal subscripts", line))?;
        if name.subscripts.iter().any(Value::is_empty) {
            return Err(code::NULSUBSC.because("the global has an empty subscript"));
        }
        if name.subscripts.len() > max_subscripts(self.dialect) {
            return Err(too_many_subscripts(self.dialect));
        }
        Ok((Key::of(significant(name.name), &name.subscripts)?, &line[length..]))
    }

    fn node(self, line: &[u8]) -> Result<(Key, Value)> {
        let (key, rest) = self.key(line)?;
        let literal = rest.strip_prefix(b"=").ok_or_else(|| malformed("`=`", rest))?.trim_ascii_end();
        let readings =
            [(self.unit(), self.dialect), (Unit::of(self.charset, Dialect::ObjectScript), Dialect::ObjectScript)];
        let value = readings.into_iter().find_map(|(unit, dialect)| {
            read_value(literal, unit, dialect).filter(|(_, length)| *length == literal.len())
        });
        Ok((key, value.ok_or_else(|| malformed("a number, or strings and $C() joined by _", literal))?.0))
    }
}

fn malformed(what: &str, found: &[u8]) -> Fault {
    code::RECLOAD.because(format!("expected {what}, but found {:?}", BStr::new(&found[..found.len().min(60)])))
}

fn unreadable(error: io::Error) -> Fault {
    code::LOADFILERR.because(describe(&error))
}

/// Passes on each node of a file.
fn parse(lines: &mut LineReader, notation: Notation, take: &mut dyn FnMut(Key, Value) -> Result<()>) -> Result<()> {
    let (mut heading, mut is_go) = (Vec::new(), None);
    while let Some(line) = lines.next_line().map_err(unreadable)? {
        if heading.len() == 1 || heading.is_empty() && is_go.is_none() && !line.starts_with(b"^") {
            // A heading's second line has a date and the format, and never a node.
            if line.starts_with(b"^") && notation.node(line).is_ok() {
                let blank_start = heading.pop().is_some_and(|first: Vec<u8>| first.trim_ascii().is_empty());
                if !blank_start {
                    return Err(malformed("the second line of the heading", line));
                }
            } else {
                heading.push(line.to_vec());
                is_go = line.trim_ascii_end().ends_with(b"ZWR").then_some(false);
                if heading[0].contains_str("UTF-8") {
                    lines.assume_utf8();
                }
                continue;
            }
        }
        if line.trim_ascii().is_empty() || is_go == Some(true) && line == b"**" {
            continue;
        }
        if !*is_go
            .get_or_insert_with(|| !heading.is_empty() && notation.key(line).is_ok_and(|(_, rest)| rest.is_empty()))
        {
            notation.node(line).and_then(|(key, value)| take(key, value))?;
            continue;
        }
        let key = notation.key(line).and_then(|(key, rest)| {
            if rest.is_empty() { Ok(key) } else { Err(malformed("the end of the line", rest)) }
        })?;
        take(
            key,
            Value::string(
                lines.next_line().map_err(unreadable)?.ok_or_else(|| malformed("a line with the value", b""))?,
            ),
        )?;
    }
    if is_go.is_none() && heading.iter().any(|line| !line.trim_ascii().is_empty()) && heading.len() < 2 {
        lines.number = 1;
        return Err(malformed("a node, or two lines of heading", &heading[0]));
    }
    Ok(())
}

/// Loads a ZWR or GO file, all of it or none, and counts its nodes. A fault comes with its line.
///
/// The nodes wait in a temporary file, so that memory stays small and the store is locked only while they go in.
pub fn import(
    globals: &mut Globals,
    input: &mut dyn Read,
    notation: Notation,
    meter: &Meter,
) -> Result<u64, (Fault, Option<u64>)> {
    let (mut spool, mut count, whole) = (BufWriter::new(files::spool(8 << 20)), 0, |error| (unreadable(error), None));
    let mut lines =
        LineReader::new(input, notation.charset, notation.max_string.saturating_mul(EXPANSION)).map_err(whole)?;
    let parsed = parse(&mut lines, notation, &mut |key, value| {
        let mut literal = Vec::new();
        if value.is_number() {
            write_value(&mut literal, &value, Unit::Byte, Dialect::ObjectScript);
        }
        let text = value.as_bytes().unwrap_or(&literal);
        if text.len() > notation.max_string {
            return Err(code::MAXSTRLEN
                .because(format!("the value is longer than the limit of {} bytes", notation.max_string))
                .with_hint("--max-string raises the limit"));
        }
        count += 1;
        let sizes = (text.len() as u64) << 32 | (key.as_bytes().len() as u64) << 1 | u64::from(value.is_number());
        [&sizes.to_le_bytes(), key.as_bytes(), text]
            .iter()
            .try_for_each(|part| spool.write_all(part))
            .map_err(unreadable)
            .and(meter.spend(1))
    });
    parsed.map_err(|fault| (fault, Some(lines.number)))?;
    let mut spool = BufReader::new(spool.into_inner().map_err(|error| whole(error.into_error()))?);
    let bytes = spool.stream_position().map_err(whole)? as usize;
    let mut batch = |apply: &mut dyn FnMut(Change) -> Result<()>| {
        let (mut sizes, mut record) = ([0; 8], Vec::new());
        spool.rewind().map_err(unreadable)?;
        (0..count).try_for_each(|_| {
            spool.read_exact(&mut sizes).map_err(unreadable)?;
            let sizes = u64::from_le_bytes(sizes);
            let key_length = (sizes as u32 >> 1) as usize;
            record.resize(key_length + (sizes >> 32) as usize, 0);
            spool.read_exact(&mut record).map_err(unreadable)?;
            let (key, text) = record.split_at(key_length);
            let number = (sizes & 1 == 1).then(|| read_value(text, Unit::Byte, Dialect::ObjectScript)).flatten();
            apply(Change::Set(key, &number.map_or_else(|| Value::string(text), |(number, _)| number)))
        })
    };
    globals.load(&mut batch, bytes, meter).map(|()| count).map_err(|fault| (fault, None))
}

/// Writes the named globals (no carets), or all if none is named, and counts their nodes.
pub fn export(
    globals: &mut Globals,
    names: &[&[u8]],
    output: &mut dyn Write,
    notation: Notation,
    meter: &Meter,
) -> Result<u64> {
    let unwritable = |error: io::Error| {
        if error.kind() == io::ErrorKind::BrokenPipe { &OUTPUTCLOSED } else { &code::IOWRITERR }
            .because(describe(&error))
    };
    let (mut output, mut count, mut line, mut name) =
        (BufWriter::with_capacity(1 << 16, output), 0, Vec::new(), Value::EMPTY);
    let date = clock::local_time().strftime("%d-%b-%Y  %H:%M:%S").to_string().to_uppercase();
    write!(output, "mlite EXTRACT{}\n{date} ZWR\n", if notation.charset == Charset::Utf8 { " UTF-8" } else { "" })
        .map_err(unwritable)?;
    while let Some(next) = globals.order(&Key::named(&name.text()), Direction::Forward, meter)? {
        name = next;
        let (root, mut cursor) = (Key::named(&name.text()), Key::default());
        let is_wanted =
            names.is_empty() || names.iter().any(|pattern| crate::device::paths::fits(pattern, root.name()));
        while let Some(value) = is_wanted.then(|| globals.walk(&root, &mut cursor, meter)).transpose()?.flatten() {
            line.clear();
            line.extend(b"^".iter().chain(root.name()));
            write_subscripts(
                &mut line,
                &cursor.subscripts().collect::<smallvec::SmallVec<[Value; 8]>>(),
                notation.unit(),
                Dialect::Gtm,
            );
            line.push(b'=');
            let start = line.len();
            write_value(&mut line, &value.to_text(), notation.unit(), Dialect::Gtm);
            // GT.M's extract quotes numbers.
            if !matches!(line[start], b'"' | b'$') {
                line.insert(start, b'"');
                line.push(b'"');
            }
            line.push(b'\n');
            output.write_all(&line).map_err(unwritable)?;
            meter.spend(1)?;
            count += 1;
        }
    }
    output.flush().map_err(unwritable).map(|()| count)
}
