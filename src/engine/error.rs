//! Errors as the host sees them, and as a person reads them.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;
use codespan_reporting::diagnostic::{Diagnostic, Label, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use crate::compile::Code;
use crate::fault::{Code as FaultCode, Fault, code};
use crate::meter;
use crate::mode::Dialect;
use crate::syntax::ast::Span;
use crate::syntax::file::{self, Document};
use crate::syntax::source::{Location, Source};
use crate::vm::{HALTED, Kind, Report};

pub(super) static CONVERSION: FaultCode = FaultCode::own("CONVERSION", "ILLEGAL VALUE");
pub(super) static HOSTERROR: FaultCode = FaultCode::own("HOSTERROR", "FUNCTION");

/// Of a deep stack, a report shows this many places at each end.
const SHOWN_PLACES: usize = 6;
/// Of a long line, a place keeps this many bytes on each side of the mark.
const CONTEXT: usize = 100;
/// A line gives at most this many errors, and as many warnings, since placing each takes a walk along it.
const MOST_IN_A_LINE: usize = 100;

/// The result of whatever can fail in mlite.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, broadly. [`Error::code`] says exactly.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Code that does not parse.
    Syntax,
    /// Any other M error that the script did not trap.
    Runtime,
    /// The limit on time, steps, memory, a string's size or the depth of calls.
    Limit,
    /// [`crate::Interrupt::interrupt`].
    Interrupted,
    /// The script halted where a value was wanted.
    Halted,
    /// The script tried what it was not granted.
    Permission,
    /// A value does not fit the type that was asked for.
    Conversion,
    /// A host function failed or panicked.
    Host,
    /// Nobody reads the output any more.
    OutputClosed,
    /// Another process has changed what a transaction read. Inside [`crate::Context::transaction`], pass it on.
    Conflict,
}

/// An error, with where it happened. It displays as one line; [`Error::report`] has the rest.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    fault: Fault,
    dialect: Dialect,
    is_warning: bool,
    stack: Vec<Place>,
    /// What the host was doing, for the end of the report.
    circumstance: Option<String>,
    /// What stands beside the mark.
    caption: String,
}

/// A place in a routine, in a file, or in text that was given to XECUTE, to indirection or to the engine.
#[derive(Clone, Debug)]
pub struct Place {
    entry: Option<String>,
    /// What the text is, if it is no routine.
    origin: &'static str,
    file: Option<PathBuf>,
    line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
}

impl Place {
    fn new(
        source: &Source,
        Location { line, text, marked }: Location,
        entry: Option<String>,
        origin: &'static str,
    ) -> Place {
        let shown = |range: Range<usize>| {
            String::from_utf8_lossy(&text[range]).replace(|mark: char| mark.is_control() && mark != '\t', "\u{fffd}")
        };
        let (start, end) = (marked.start.saturating_sub(CONTEXT), marked.end.min(marked.start + 2 * CONTEXT));
        let parts = [shown(start..marked.start), shown(marked.start..end), shown(end..text.len().min(end + CONTEXT))];
        let column = String::from_utf8_lossy(&text[..marked.start]).chars().count() + 1;
        let (line, marked) = (source.first_line + line + 1, parts[0].len()..parts[0].len() + parts[1].len());
        Place { entry, origin, file: source.path.clone(), line, column, text: parts.concat(), marked }
    }

    fn in_code(code: &Code, span: Span, origin: &'static str) -> Place {
        Place::new(
            &code.source,
            code.source.locate(span),
            (!code.is_fragment).then(|| code.entry_reference(span.start)),
            origin,
        )
    }

    /// `label+offset^routine`, if this is in a routine.
    pub fn entry(&self) -> Option<&str> {
        self.entry.as_deref()
    }

    /// The file, if the code came from one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// How many characters are marked, from the column on.
    pub(super) fn width(&self) -> usize {
        self.text[self.marked.clone()].chars().count()
    }

    /// The text of the line, or of a long one the part around the place.
    pub fn source(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.entry, &self.file.as_ref().map(|file| format!("{}:{}", file.display(), self.line))) {
            (Some(entry), Some(file)) => write!(formatter, "{entry} ({file})"),
            (Some(text), _) | (_, Some(text)) => formatter.write_str(text),
            _ => write!(formatter, "{}: {}", self.origin, self.text.trim()),
        }
    }
}

/// An instruction reads its variables itself, so its span is wider than the one that had no value.
fn undefined_name(fault: &Fault, span: Span, source: &[u8]) -> Option<Span> {
    let name = fault.subject.as_deref().filter(|_| fault.is(&code::UNDEF))?.strip_prefix('*')?.as_bytes();
    let (text, mut is_quoted) = (span.of(source), false);
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"%^$".contains(byte);
    let offset = (0..text.len()).find(|&offset| {
        is_quoted ^= text[offset] == b'"';
        let ends = |rest: &[u8]| !rest.first().is_some_and(|next| is_part(next) || *next == b'(');
        !is_quoted && !text[..offset].last().is_some_and(is_part) && text[offset..].strip_prefix(name).is_some_and(ends)
    })?;
    Some(Span { start: span.start + offset as u32, end: span.start + (offset + name.len()) as u32 })
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        Error::new(fault, Dialect::Gtm, false, Vec::new())
    }
}

impl Error {
    fn new(fault: Fault, dialect: Dialect, is_warning: bool, stack: Vec<Place>) -> Error {
        Error(Box::new(Details { fault, dialect, is_warning, stack, circumstance: None, caption: String::new() }))
    }

    pub(super) fn during(mut self, circumstance: String) -> Error {
        self.0.circumstance = Some(circumstance);
        self
    }

    pub(super) fn captioned(mut self, caption: String) -> Error {
        self.0.caption = caption;
        self
    }

    /// At a whole line of a document, from 0.
    pub(super) fn at_line(fault: Fault, document: &Document, file: Option<&Path>, line: usize) -> Error {
        let text = document.text.lines().nth(line).unwrap_or_default();
        let source = Source::new(String::new(), Dialect::Gtm, Vec::new());
        let location = Location { line, text, marked: text.len() - text.trim_ascii_start().len()..text.len() };
        let mut place = Place::new(&source, location, None, "input");
        place.line += document.first_line;
        place.file = file.map(Path::to_path_buf);
        let dialect = if document.kind == file::Kind::M { Dialect::Gtm } else { Dialect::ObjectScript };
        Error::new(fault, dialect, false, vec![place])
    }

    pub(super) fn halted() -> Error {
        HALTED.because("the script halted before it had a value").into()
    }

    pub(super) fn from_report(Report { fault, traces }: &Report) -> Error {
        let origin = |kind| match kind {
            Kind::Xecute | Kind::Extrinsic => "XECUTE",
            Kind::Indirect => "indirection",
            Kind::Etrap | Kind::Ztrap => "error trap",
            _ => "input",
        };
        let stack = traces
            .iter()
            .rev()
            .filter(|trace| trace.level >= 0)
            .enumerate()
            .map(|(index, trace)| {
                let span = undefined_name(fault, trace.span, &trace.code.source.text).filter(|_| index == 0);
                Place::in_code(&trace.code, span.unwrap_or(trace.span), origin(trace.kind))
            })
            .collect();
        let dialect = traces.last().map_or(Dialect::Gtm, |trace| trace.code.source.dialect);
        Error::new(fault.clone(), dialect, false, stack)
    }

    /// What is wrong with code, in the order of its lines.
    pub(super) fn all_in(code: &Code) -> Vec<Error> {
        let (source, dialect) = (&code.source, code.source.dialect);
        let error = |fault: &Fault, is_warning, place| Error::new(fault.clone(), dialect, is_warning, vec![place]);
        let early = source.original.iter().flat_map(|original| {
            original.problems.iter().map(|(line, fault, is_warning)| {
                error(fault, *is_warning, Place::new(source, original.locate(*line), None, "input"))
            })
        });
        let mut counts = foldhash::HashMap::default();
        let shown = code.faults.iter().filter(|found| {
            let count = counts.entry((source.line_of(found.span.start), found.is_warning)).or_insert(0);
            *count += 1;
            *count <= MOST_IN_A_LINE
        });
        let late = shown.map(|found| error(&found.fault, found.is_warning, Place::in_code(code, found.span, "input")));
        let mut all: Vec<Error> = early.chain(late).collect();
        let key = |error: &Error| error.place().map(|place| (place.line, place.column));
        all.sort_by_key(key);
        all.dedup_by(|second, first| key(second) == key(first) && second.code() == first.code());
        all
    }

    pub(super) fn in_file(fault: Fault, file: &Path, line: Option<u64>) -> Error {
        let mut error = Error::from(fault);
        let place = |line| Place {
            entry: None,
            origin: "",
            file: Some(file.into()),
            line: line as usize,
            column: 1,
            text: String::new(),
            marked: 0..0,
        };
        error.0.stack.extend(line.map(place));
        error
    }

    pub(super) fn into_fault(self) -> Fault {
        self.0.fault
    }

    /// Whether it is the host's stopping of a script.
    pub(super) fn is_final(&self) -> bool {
        meter::is_final(&self.0.fault)
    }

    /// An error of the host's own, for a host function or a transaction to fail with. Its code is `HOSTERROR`.
    pub fn host(message: impl fmt::Display) -> Error {
        HOSTERROR.because(message.to_string()).into()
    }

    /// What went wrong, broadly.
    pub fn kind(&self) -> ErrorKind {
        let fault = &self.0.fault;
        match fault.code.mnemonic {
            _ if fault.is(&meter::INTERRUPTED) => ErrorKind::Interrupted,
            _ if meter::is_limit(fault) => ErrorKind::Limit,
            _ if fault.is(&HALTED) => ErrorKind::Halted,
            _ if fault.is(&code::RESTRICTEDOP) => ErrorKind::Permission,
            _ if fault.is(&CONVERSION) => ErrorKind::Conversion,
            _ if fault.is(&HOSTERROR) => ErrorKind::Host,
            _ if fault.is(&crate::device::OUTPUTCLOSED) => ErrorKind::OutputClosed,
            _ if fault.is(&code::TPRETRY) || fault.is(&crate::vm::OUTRUN) => ErrorKind::Conflict,
            _ if fault.code.name == "SYNTAX" => ErrorKind::Syntax,
            _ => ErrorKind::Runtime,
        }
    }

    /// GT.M's mnemonic, such as `UNDEF`, or one of mlite's own in that style. It is the same in both dialects.
    pub fn code(&self) -> &str {
        self.0.fault.code.mnemonic
    }

    /// A plain sentence, without the code or the place.
    pub fn message(&self) -> &str {
        &self.0.fault.message
    }

    /// What a person might do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.fault.hint.as_deref()
    }

    /// Whether [`crate::Engine::check`] found something doubtful, and not wrong.
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// Where it happened, if in code or in a file.
    pub fn place(&self) -> Option<&Place> {
        self.0.stack.first()
    }

    /// The M call stack, innermost first, with a place for each XECUTE and indirection.
    pub fn stack(&self) -> &[Place] {
        &self.0.stack
    }

    /// The code as the dialect spells it.
    fn name(&self) -> String {
        if self.0.dialect == Dialect::Gtm { self.code().into() } else { format!("<{}>", self.0.fault.name()) }
    }

    /// The code and the message.
    pub(super) fn summary(&self) -> String {
        format!("{}: {}", self.name(), self.message())
    }

    /// All of it for a person to read, with the source marked; in a terminal's colours if asked.
    pub fn report(&self, is_coloured: bool) -> String {
        let (stack, mut notes) = (self.stack(), Vec::new());
        // The first place in a routine is marked too, when the fault is in text that it ran.
        let marked = [Some(0), stack.iter().position(|place| place.entry.is_some()).filter(|&index| index > 0)];
        let marked = marked
            .into_iter()
            .flatten()
            .filter_map(|index| Some((index, stack.get(index).filter(|place| !place.text.is_empty())?)));
        let labels = marked.map(|(index, place)| {
            if index == 0 {
                Label::primary(index, place.marked.clone()).with_message(&self.0.caption)
            } else {
                Label::secondary(index, place.marked.clone())
            }
        });
        for (index, place) in stack
            .iter()
            .enumerate()
            .filter(|(index, place)| *index > 0 || place.entry.is_some() || place.file.is_some())
        {
            match index.min(stack.len() - 1 - index) < SHOWN_PLACES || stack.len() <= 2 * SHOWN_PLACES + 1 {
                true => notes.push(format!("{} {place}", if index == 0 { "at" } else { "from" })),
                false => {
                    notes.extend((index == SHOWN_PLACES).then(|| format!("… {} more", stack.len() - 2 * SHOWN_PLACES)))
                }
            }
        }
        notes.extend(self.hint().map(|hint| format!("hint: {hint}")));
        notes.extend(self.0.circumstance.clone());
        let severity = if self.is_warning() { Severity::Warning } else { Severity::Error };
        let diagnostic = Diagnostic::new(severity)
            .with_code(self.name())
            .with_message(self.message())
            .with_labels(labels.collect())
            .with_notes(notes);
        let mut buffer = if is_coloured { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &Excerpts(stack), &diagnostic) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).trim_end().to_owned(),
            Err(_) => self.to_string(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.summary())?;
        self.stack()
            .iter()
            .find(|place| place.entry.is_some() || place.file.is_some())
            .map_or(Ok(()), |place| write!(formatter, ", at {place}"))
    }
}

impl std::error::Error for Error {}

/// Each place as a file of one line.
struct Excerpts<'a>(&'a [Place]);

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&self, index: usize) -> Result<String, files::Error> {
        let Place { file, entry, origin, .. } = &self.0[index];
        let routine = entry.as_ref().and_then(|entry| entry.find('^').map(|caret| entry[caret..].to_owned()));
        Ok(file.as_ref().map(|file| file.display().to_string()).or(routine).unwrap_or_else(|| (*origin).into()))
    }

    fn source(&self, index: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[index].text)
    }

    fn line_index(&self, _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&self, index: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.0[index].line)
    }

    fn column_number(&self, index: usize, _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.0[index].column)
    }

    fn line_range(&self, index: usize, _: usize) -> Result<Range<usize>, files::Error> {
        Ok(0..self.0[index].text.len())
    }
}
