//! READ from a terminal, key by key. Nothing is read ahead, so what is typed ahead stays for whoever reads next.

use std::time::Duration;

use super::receive::Stop;
use super::scope::Scope;
use super::settings::UNLIMITED;
use super::stream::Device;
use super::terminal::{Cursor, Ending, Line, Terminal, Typing};
use crate::fault::Result;
use crate::meter::trapped;
use crate::mode::Unit;
use crate::system::clock::Instant;
use crate::value::Value;

const LONGEST_LINE: usize = 32_767;
/// How often a READ that waits makes sure that the terminal is still as it needs it.
const VIGIL: Duration = Duration::from_millis(200);
const XON: &[u8] = b"\x11";
const XOFF: &[u8] = b"\x13";
/// These switch the cursor keys to an application's codes, and back.
const KEYPAD_ON: &[u8] = b"\x1b[?1h\x1b=";
const KEYPAD_OFF: &[u8] = b"\x1b[?1l\x1b>";
/// Values of `$ZA`.
const BAD_SEQUENCE: i64 = 2;
const FAILED: i64 = 9;

impl Device {
    /// `None` unless the device is a terminal. With no `count` it reads one key, whatever that is.
    pub(super) fn read_keys(
        &mut self,
        count: Option<usize>,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Option<Result<(Value, Stop)>> {
        self.with_terminal(|device, terminal| device.read_from(terminal, count, deadline, scope))
    }

    /// The same for a line of commands, whatever options the program has chosen.
    pub(super) fn read_typed_command(&mut self, scope: &Scope) -> Option<Result<(Value, Stop)>> {
        self.with_terminal(|device, terminal| {
            let plain = terminal.options.for_commands();
            let chosen = std::mem::replace(&mut terminal.options, plain);
            let read = device.read_from(terminal, Some(usize::MAX), None, scope);
            terminal.options = chosen;
            terminal.hold(scope.meter);
            read
        })
    }

    #[inline]
    fn with_terminal<T>(&mut self, work: impl FnOnce(&mut Device, &mut Terminal) -> T) -> Option<T> {
        let mut terminal = self.terminal.take()?;
        let outcome = work(self, &mut terminal);
        self.terminal = Some(terminal);
        Some(outcome)
    }

    fn read_from(
        &mut self,
        terminal: &mut Terminal,
        count: Option<usize>,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<(Value, Stop)> {
        // The prompt is shown only once the system has stopped echoing.
        terminal.hold(scope.meter).insist();
        self.flush(scope)?;
        terminal.status = 0;
        let mut typing = self.begin_typing(terminal, count, scope);
        let mut brackets = Vec::new();
        if terminal.options.syncs_reads {
            brackets.push((XON, XOFF));
        }
        if typing.is_editing {
            brackets.push((KEYPAD_ON, KEYPAD_OFF));
        }
        for (opening, _) in &brackets {
            self.echo(terminal, opening, scope)?;
        }
        let ending = self.type_keys(terminal, &mut typing, deadline, scope);
        self.echo(terminal, &typing.take_echo(), scope)?;
        for (_, closing) in brackets.iter().rev() {
            self.echo(terminal, closing, scope)?;
        }
        let has_moved = typing.is_shown && !terminal.is_split && (count.is_some() || !typing.line.codes().is_empty());
        let has_filled_row = has_moved && self.pass_line(&typing.line, scope);
        let ending = match ending {
            Ok(ending) => ending,
            Err(fault) => {
                terminal.unfinished = Some((typing, self.cursor()));
                return Err(fault);
            }
        };
        if has_filled_row {
            self.echo(terminal, b"\n", scope)?;
        }
        let stop = self.note_ending(terminal, &typing, ending, count.is_none())?;
        if count.is_some() && typing.is_shown && !typing.line.codes().is_empty() {
            terminal.last_input = typing.line.codes().to_vec();
        }
        Ok((typing.line.text().into(), stop))
    }

    fn cursor(&self) -> Cursor {
        Cursor { x: self.x, y: self.y }
    }

    /// A READ like the one that was broken off goes on from there.
    fn begin_typing(&mut self, terminal: &mut Terminal, count: Option<usize>, scope: &Scope) -> Typing {
        let width = if terminal.is_split { UNLIMITED } else { self.wrapping_width(scope) };
        let most = count.map(|count| if count == usize::MAX { LONGEST_LINE } else { count }.min(scope.max_string / 4));
        let mut typing = Typing::new(Line::new(self.cursor(), width, self.unit(scope)), most, &terminal.options);
        match terminal.unfinished.take().filter(|(earlier, _)| earlier.is_like(&typing)) {
            Some((earlier, cursor)) if cursor == self.cursor() => return earlier,
            Some((earlier, _)) => typing.take_over(earlier),
            None if !terminal.options.takes_type_ahead => terminal.port.discard_input(),
            None => {}
        }
        typing
    }

    fn echo(&mut self, terminal: &Terminal, bytes: &[u8], scope: &Scope) -> Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        if terminal.is_split || self.settings.is_read_only {
            terminal.port.show(bytes);
            return Ok(());
        }
        self.channel.send(bytes, scope.meter)
    }

    fn type_keys(
        &mut self,
        terminal: &mut Terminal,
        typing: &mut Typing,
        deadline: Option<Instant>,
        scope: &Scope,
    ) -> Result<Ending> {
        loop {
            self.echo(terminal, &typing.take_echo(), scope)?;
            scope.meter.check()?;
            let vigil = Instant::now() + VIGIL;
            let until = deadline.map_or(vigil, |deadline| deadline.min(vigil));
            let mut byte = [0];
            match self.channel.receive(&mut byte, Some(until), scope.meter)? {
                None if Some(until) == deadline => return Ok(Ending::Timeout),
                None => terminal.hold(scope.meter).insist(),
                Some(0) => {
                    // Unlike a Ctrl-D that is only taken for the end, this one is an error at once.
                    self.is_at_end = true;
                    return Ok(Ending::EndOfInput);
                }
                Some(_) => {
                    let follows_return = std::mem::take(&mut self.may_have_line_feed);
                    if follows_return && byte == *b"\n" && typing.is_fresh() {
                        continue;
                    }
                    if let Some(ending) = typing.take(byte[0], &terminal.options, &terminal.last_input) {
                        let is_return = ending == Ending::Terminator && typing.key == b"\r";
                        self.may_have_line_feed = is_return && self.unit(scope) != Unit::Byte;
                        return Ok(ending);
                    }
                }
            }
        }
    }

    /// Puts `$X` and `$Y` after the line, and tells whether that is just past the end of a row.
    fn pass_line(&mut self, line: &Line, scope: &Scope) -> bool {
        let (end, width) = (line.end(), self.wrapping_width(scope));
        self.x = end % width;
        self.y = (line.origin.y + end / width) % self.settings.length;
        end >= width && self.x == 0
    }

    /// Sets `$KEY` and `$ZA`.
    fn note_ending(&mut self, terminal: &mut Terminal, typing: &Typing, ending: Ending, is_code: bool) -> Result<Stop> {
        if !matches!(ending, Ending::Trap(_)) {
            self.key = Value::string(&typing.key);
        }
        terminal.status = match ending {
            Ending::MalformedSequence if !is_code => BAD_SEQUENCE,
            Ending::Trap(_) if !is_code => FAILED,
            Ending::EndOfInput => FAILED,
            _ => 0,
        };
        match ending {
            Ending::Count => Ok(Stop::Count),
            Ending::Terminator | Ending::MalformedSequence => Ok(Stop::Terminator),
            Ending::EndOfInput => Ok(Stop::End),
            Ending::Timeout => Ok(Stop::Timeout),
            Ending::Trap(code) => Err(trapped(code)),
        }
    }
}
