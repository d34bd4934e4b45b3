//! Text as people save it: with any line end, a byte-order mark, in UTF-16 or in Windows-1252.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::mode::Charset;

/// The encoding that the start of a text shows, and the length of its mark.
fn marked_encoding(start: &[u8], charset: Charset) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(start)
        .or(match start {
            [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
            [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
            _ => None,
        })
        .filter(|_| charset == Charset::Utf8)
}

/// Whether there are bytes outside ASCII, and none of them forms UTF-8.
fn is_windows_1252(text: &[u8]) -> bool {
    !text.is_ascii() && text.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
}

/// A whole source file in UTF-8, with LF for each line end. With [`Charset::Bytes`] only the line ends change.
pub fn decode(mut bytes: Vec<u8>, charset: Charset) -> Vec<u8> {
    let guess = || (charset == Charset::Utf8 && is_windows_1252(&bytes)).then_some((WINDOWS_1252, 0));
    match marked_encoding(&bytes, charset).or_else(guess) {
        Some((encoding, mark)) if encoding != UTF_8 => {
            bytes = encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes()
        }
        _ if bytes.starts_with("\u{feff}".as_bytes()) => drop(bytes.drain(..3)),
        _ => {}
    }
    if memchr::memchr(b'\r', &bytes).is_some() {
        bytes = bstr::ByteSlice::replace(&*bytes, "\r\n", "\n");
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    // DOS ended a file with Ctrl-Z.
    bytes.pop_if(|last| *last == 0x1a);
    bytes
}

const BUFFER: usize = 1 << 16;

/// Reads as much as comes at once, until that is enough or the input ends.
fn read_start(input: &mut dyn Read, is_enough: impl Fn(&[u8]) -> bool) -> io::Result<Vec<u8>> {
    let (mut start, mut buffer) = (Vec::new(), vec![0; BUFFER]);
    loop {
        match input.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok(0) => return Ok(start),
            count => start.extend_from_slice(&buffer[..count?]),
        }
        if is_enough(&start) {
            return Ok(start);
        }
    }
}

/// The lines of a stream, in constant memory. The first line end, and the first line outside ASCII, decide for the rest.
pub struct LineReader<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    /// The bytes of the buffer that the last line was borrowed from.
    borrowed: usize,
    terminator: u8,
    is_windows_1252: Option<bool>,
    /// Spares a look at each line.
    is_buffer_ascii: bool,
    longest: usize,
    /// The number of the last line, from 1.
    pub number: u64,
}

impl<'a> LineReader<'a> {
    pub fn new(mut input: impl Read + 'a, charset: Charset, longest: usize) -> io::Result<LineReader<'a>> {
        // A short first line must not wait for more.
        let mut start = read_start(&mut input, |start| start.len() >= 4 || start.ends_with(b"\n"))?;
        let encoding = marked_encoding(&start, charset);
        let rest = Cursor::new(start.split_off(encoding.map_or(0, |(_, mark)| mark))).chain(input);
        let mut input: Box<dyn Read> = match encoding {
            Some((encoding, _)) if encoding != UTF_8 => {
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(rest))
            }
            _ => Box::new(rest),
        };
        let has_line_end = |start: &[u8]| start.contains(&b'\n') || start[..start.len() - 1].contains(&b'\r');
        let start = read_start(&mut input, |start| start.len() > longest || has_line_end(start))?;
        // A lone CR is data in a text that has LF.
        let terminator = if start.contains(&b'\r') && !start.contains(&b'\n') { b'\r' } else { b'\n' };
        let is_windows_1252 = (encoding.is_some() || charset == Charset::Bytes).then_some(false);
        Ok(LineReader {
            input: BufReader::with_capacity(BUFFER, Box::new(Cursor::new(start).chain(input))),
            line: Vec::new(),
            borrowed: 0,
            terminator,
            is_windows_1252,
            is_buffer_ascii: false,
            longest,
            number: 0,
        })
    }

    /// Takes the rest as UTF-8, whatever it looks like.
    pub fn assume_utf8(&mut self) {
        self.is_windows_1252 = Some(false);
    }

    /// Whether the next line can be read without waiting.
    #[inline]
    pub fn has_buffered_line(&self) -> bool {
        self.input.buffer().len() > self.borrowed + 4096
            || self.input.buffer()[self.borrowed..].contains(&self.terminator)
    }

    pub fn next_line(&mut self) -> io::Result<Option<&[u8]>> {
        Ok(self.next_line_and_kind()?.map(|(line, _)| line))
    }

    /// The next line, and whether it is ASCII.
    #[inline(always)]
    pub fn next_line_and_kind(&mut self) -> io::Result<Option<(&[u8], bool)>> {
        self.input.consume(std::mem::take(&mut self.borrowed));
        self.line.clear();
        self.number += 1;
        let terminator = self.terminator;
        match memchr::memchr(terminator, self.input.buffer()) {
            Some(end) => self.borrowed = end + 1,
            None => {
                self.input.by_ref().take(self.longest as u64 + 3).read_until(terminator, &mut self.line)?;
                self.is_buffer_ascii = self.input.buffer().is_ascii() && self.line.is_ascii();
            }
        }
        let whole = if self.borrowed > 0 { &self.input.buffer()[..self.borrowed] } else { &self.line };
        let ended = whole.strip_suffix(&[terminator]).unwrap_or(whole);
        let length = ended.strip_suffix(b"\r").unwrap_or(ended).len();
        if length > self.longest {
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                format!("the line is longer than the limit of {} bytes", self.longest),
            ));
        }
        if whole.is_empty() {
            return Ok(None);
        }
        let is_ascii = self.is_buffer_ascii || ended.is_ascii();
        if !is_ascii && *self.is_windows_1252.get_or_insert_with(|| is_windows_1252(ended)) {
            self.line = WINDOWS_1252.decode_without_bom_handling(&whole[..length]).0.into_owned().into_bytes();
            return Ok(Some((&self.line, false)));
        }
        Ok(Some((if self.borrowed > 0 { &self.input.buffer()[..length] } else { &self.line[..length] }, is_ascii)))
    }
}
