//! The REPL and the principal device, through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use mlite::{Engine, Permission};
use nix::libc::{O_NOCTTY, SIG_DFL, signal};
use rustix::process::{Pid, Signal, ioctl_tiocsctty, kill_process, setsid};
use rustix::pty::{grantpt, ptsname, unlockpt};
use rustix::termios::{InputModes, LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::support::{BINARY, Folder};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);
/// The line editor asks for bracketed paste when it starts to read.
const READY: &str = "\x1b[?2004h";

struct Terminal {
    child: Child,
    keys: File,
    screen: Receiver<Vec<u8>>,
    unread: String,
    /// While this is open the terminal keeps its settings.
    _device: File,
}

/// The side that types and watches, and the name of the other.
fn pseudo_terminal() -> (File, String) {
    let master = File::options().read(true).write(true).custom_flags(O_NOCTTY).open("/dev/ptmx").unwrap();
    grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
    let name = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
    (master, name)
}

/// Ctrl-C becomes a signal only on a process's controlling terminal.
#[allow(unsafe_code)]
fn take_over_terminal(command: &mut Command) {
    let in_child = || {
        setsid()?;
        ioctl_tiocsctty(rustix::stdio::stdin())?;
        // Whatever started the tests in the background has had them ignore the keyboard's signals.
        for number in 1..32 {
            // SAFETY: this installs no handler.
            unsafe { signal(number, SIG_DFL) };
        }
        Ok(())
    };
    // SAFETY: the closure only calls the system.
    unsafe { command.pre_exec(in_child) };
}

fn is_as_found(keys: &File) -> bool {
    let settings = tcgetattr(keys).unwrap();
    settings.local_modes.contains(LocalModes::ECHO | LocalModes::ICANON)
        && settings.input_modes.contains(InputModes::ICRNL | InputModes::IXON)
}

impl Terminal {
    fn of(folder: &Folder, words: &[&str], no_color: &str) -> Terminal {
        let (keys, name) = pseudo_terminal();
        let end = || File::options().read(true).write(true).open(&name).unwrap();
        let device = end();
        tcsetwinsize(&device, Winsize { ws_row: 40, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let mut command = folder.program(words[0]);
        command.args(&words[1..]).env("TERM", "xterm").env("NO_COLOR", no_color);
        take_over_terminal(&mut command);
        let child = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let (sender, screen) = channel();
        let (mut reader, mut buffer) = (keys.try_clone().unwrap(), [0; 4096]);
        std::thread::spawn(move || {
            while reader.read(&mut buffer).is_ok_and(|count| count > 0 && sender.send(buffer[..count].to_vec()).is_ok())
            {
            }
        });
        Terminal { child, keys, screen, unread: String::new(), _device: device }
    }

    /// The REPL.
    fn start(folder: &Folder, no_color: &str) -> Terminal {
        let mut terminal = Terminal::of(folder, &[BINARY], no_color);
        terminal.press("", READY);
        terminal
    }

    /// A routine of one line, once it has written a `>`.
    fn running(folder: &Folder, line: &str) -> Terminal {
        Terminal::in_shell(folder, line, "exec \"$0\" keys.m")
    }

    /// The same under a shell's script, in which `$0` is the binary.
    fn in_shell(folder: &Folder, line: &str, script: &str) -> Terminal {
        folder.write("keys.m", format!(" {line}\n"));
        let mut terminal = Terminal::of(folder, &["sh", "-c", script, BINARY], "1");
        terminal.press("", ">");
        terminal
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Waits for the end, which must leave the terminal as it was.
    #[track_caller]
    fn end(&mut self) -> ExitStatus {
        let status = self.child.wait().unwrap();
        assert!(is_as_found(&self.keys));
        status
    }

    /// Types `keys`, and gives what is shown up to `wanted`.
    #[track_caller]
    fn press(&mut self, keys: &str, wanted: &str) -> String {
        self.keys.write_all(keys.as_bytes()).unwrap();
        loop {
            if let Some(start) = self.unread.find(wanted) {
                return self.unread.drain(..start + wanted.len()).collect();
            }
            let more =
                self.screen.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("no {wanted:?} in {:?}", self.unread));
            self.unread += &String::from_utf8_lossy(&more);
        }
    }

    /// Types an entry, and waits for `wanted` and then for the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str, wanted: &str) -> String {
        self.press(&format!("{keys}\r"), wanted) + &self.press("", READY)
    }

    fn leave(&mut self) {
        self.press("\x04", "");
        assert!(self.end().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn ctrl_c_stops_the_code_and_keeps_the_variables() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "1");
    for wait in ["for  set y=1", "hang 1000", "read y"] {
        terminal.press(&format!("set x=6 write x*7,! hang .01 {wait}\r"), "42\r\n");
        terminal.press("\x03", "INTERRUPTED");
        terminal.press("", READY);
        terminal.enter("x*x", "36\r\n");
    }
    terminal.leave();
}

#[test]
fn history_lasts_and_can_be_searched() {
    let folder = Folder::new();
    let mut first = Terminal::start(&folder, "1");
    first.enter("111*3", "333");
    first.enter("2+2", "4\r\n");
    first.leave();
    Terminal::start(&folder, "1").enter("\x12111", "333");
}

#[test]
fn tab_completes_each_kind_of_name() {
    let folder = Folder::new().with("billing.m", "billing write 9*9 quit\ntotal() quit 8*8");
    let mut terminal = Terminal::start(&folder, "1");
    terminal.enter("set weight=70,^census=12", "");
    for (keys, value) in [("wei\t+1", "71"), ("^cen\t+1", "13"), ("$rever\t123)", "321"), ("xec\t \"write 5*5\"", "25")]
    {
        terminal.enter(keys, &format!("{value}\r\n"));
    }
    terminal.enter("do ^bil\t", "81\r\n");
    terminal.enter(":load bil\t", "");
    terminal.enter("$$tot\t", "64\r\n");
}

#[test]
fn labels_blocks_and_pastes_span_lines() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "1");
    terminal.enter("for i=1:1:3 do\r. write i*2\r", "246");
    terminal.enter("\x1b[200~square(n) ; pasted\r\n new r set r=n*n\r\n quit r\x1b[201~", "");
    terminal.enter("$$square(12)", "144");
    terminal.enter(":dialect objectscript", "");
    terminal.enter("if i = 3 {\rwrite i * 111\r}", "333");
}

#[test]
fn an_edited_routine_is_picked_up_at_its_next_call() {
    let folder = Folder::new().with("rate.m", "rate() quit 100+1");
    let mut terminal = Terminal::start(&folder, "1");
    terminal.enter("$$^rate", "101");
    folder.write("rate.m", "rate() quit 2000+2");
    terminal.enter("$$^rate", "2002");
}

#[test]
fn a_signature_is_hinted_and_colour_follows_no_color() {
    let folder = Folder::new();
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut terminal = Terminal::start(&folder, no_color);
        let typed = terminal.press("write $p(", "$PIECE(");
        assert_eq!(typed.contains("\x1b[1;34mwrite"), is_coloured);
        assert_eq!(terminal.enter("x,1)", "UNDEF").contains("\x1b[0m"), is_coloured);
    }
}

#[test]
fn a_script_reads_keys_and_hides_them_if_asked() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "1");
    terminal.press("use $p:noecho write 6*7 read secret,*key use $p:echo write $reverse(secret),key\r", "42");
    assert!(!terminal.press("abx\x7fc\rA", "cba65").contains("ab"));
}

#[test]
fn bytes_that_are_not_utf8_cost_the_entry_and_no_more() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "1");
    terminal.enter("set x=6", "");
    terminal.keys.write_all(b"\xff").unwrap();
    terminal.press("", "not UTF-8");
    terminal.press("", READY);
    terminal.enter("x*x", "36\r\n");
}

/// Each row has parameters, a READ, the keys, and the echo followed by the value, `$KEY`, `$ZA`, `$X` and `$Y`.
#[track_caller]
fn check_reads(rows: &[(&str, &str, &str, &str)]) {
    let folder = Folder::new();
    let show = r#"set a=$x,b=$y use $p:nowrap write "|",$zwrite(x),"|",$zwrite($key),"|",$za,"|",a,",",b,"|end""#;
    for (parameters, read, keys, wanted) in rows {
        let mut terminal =
            Terminal::running(&folder, &format!(r#"use $p:({parameters}) write ">" read {read} {show}"#));
        assert_eq!(terminal.press(keys, "|end"), format!("{wanted}|end"), "{parameters}, {read}, {keys:?}");
        assert!(terminal.end().success());
    }
}

#[test]
fn keys_are_read_and_echoed_as_by_gtm() {
    check_reads(&[
        ("terminator=\"\"", "x", "ab\r", r#"ab|"ab"|$C(13)|0|3,0"#),
        ("echo", "x", "ab\x1b[A", r#"ab|"ab"|$C(27)|0|3,0"#),
        ("echo", "x", "a名é\x7f\x7fb\r", "a名é\x08 \x08\x08 \x08\x08 \x08b|\"ab\"|$C(13)|0|3,0"),
        ("echo", "x", "a\u{2028}", r#"a|"a"|$C(8232)|0|2,0"#),
        ("echo", "x#2", "名éa", r#"名é|"名é"|""|0|4,0"#),
        ("echo", "*x", "名", r#"名|21517|""|0|3,0"#),
        ("echo", "*x", "\r", "|13|$C(13)|0|1,0"),
        ("echo", "*x:0", "", r#"|-1|""|0|1,0"#),
        ("echo", "x,x", "a\r\nb\r", r#"ab|"b"|$C(13)|0|3,0"#),
        ("noecho", "x", "abc\x7f\r", r#"|"ab"|$C(13)|0|1,0"#),
        ("convert", "x", "aé\r", r#"AÉ|"AÉ"|$C(13)|0|3,0"#),
        ("terminator=$c(9,127)", "x", "a\rb\x7f", "a\rb|\"a\"_$C(13)_\"b\"|$C(127)|0|3,0"),
        ("noterminator", "*x", "\r", "\r|13|\"\"|0|1,0"),
        ("escape", "x", "a\x1b[23~", r#"a|"a"|$C(27)_"[23~"|0|2,0"#),
        ("escape", "*x", "\x1bOP", r#"|27|$C(27)_"OP"|0|1,0"#),
        ("escape", "x", "a\x1b\x1b", r#"a|"a"|$C(27,27)|2|2,0"#),
        ("pasthru:nottsync", "x", "\x04\x7f\x13\r", "\x04\x7f\x13|$C(4,127,19)|$C(13)|0|1,0"),
        ("empterm", "x", "a\x7f\x7f", "a\x08 \x08|\"\"|$C(127)|0|1,0"),
        ("readsync", "*x", "a", "\x11a\x13|97|\"\"|0|2,0"),
        ("canonical", "x", "abc\x7f\n", r#"ab|"ab"|$C(10)|0|3,0"#),
        ("width=5", "x", "abcdefghijk\r", "abcd\r\nefghi\r\njk|\"abcdefghijk\"|$C(13)|0|2,2"),
        ("width=5", "x#4", "abcd", "abcd\r\n|\"abcd\"|\"\"|0|0,1"),
        (
            "editing",
            "x",
            "a\x02b\r",
            "\x1b[?1h\x1b=a\x08\x1b[C\x08 \x08ba\x08\x08\x1b[C\x1b[?1l\x1b>|\"ba\"|$C(13)|0|3,0",
        ),
    ]);
}

#[test]
fn backspace_ctrl_u_and_ctrl_d_have_their_usual_meanings() {
    check_reads(&[
        ("echo", "x", "ab\x08c\r", "ab\x08 \x08c|\"ac\"|$C(13)|0|3,0"),
        ("echo", "x", "ab\x15c\r", "ab\x08 \x08\x08 \x08c|\"c\"|$C(13)|0|2,0"),
        ("echo", "x set x=$zeof", "\x04", r#"|1|""|9|1,0"#),
    ]);
}

#[test]
fn editing_moves_overstrikes_and_recalls() {
    let folder = Folder::new();
    let mut terminal = Terminal::running(&folder, r#"use $p:editing write ">" for  read x write "[",x,"]""#);
    terminal.press("abcd\x01\x06\x04\x1bOC\x0bX\r", "[acX]");
    terminal.press("z\x1bOA\x01\x1b[2~Y\x05\x7f\r", "[Yc]");
}

#[test]
fn the_screen_has_the_windows_size_and_a_cursor() {
    let folder = Folder::new();
    for (line, wanted) in [
        (r#"write $io=$p,$zio=$p,$zpin=$p,$p?1"/dev/".e"#, "1111"),
        (
            r#"zshow "D":z write $piece(z("D",1)," ",2,99)"#,
            "OPEN TERMINAL NOPAST NOESCA NOREADONLY TYPE WIDTH=200 LENG=40 ",
        ),
        ("use $p:(x=5:y=46:clearscreen:upscroll) write $x,$y", "\x1b[1;6H\x1b[7;6H\x1b[J\x1b[8;6H57"),
        ("write *65,$x,#,$x", "A2\x1b[1;1H\x1b[1;1H\x1b[J0"),
        (r#"use $p:filter="escape" write $c(27),"[1m","a",$x"#, "\x1b[1ma2"),
        (r#"use $p:(width=9:filter="escape") write "abcdefgh",$c(27),"[m",$x"#, "abcdefgh\r\n\x1b[m0"),
        (r#"use $p:filter="characters" write "ab",$c(8),$x,$c(13),$x"#, "ab\x082\r0"),
    ] {
        let mut terminal = Terminal::running(&folder, &format!(r#"write ">" {line} write "|end""#));
        assert_eq!(terminal.press("", "|end"), format!("{wanted}|end"));
    }
}

#[test]
fn what_is_typed_ahead_is_unseen_and_can_be_dropped_or_left_for_the_next_reader() {
    let folder = Folder::new();
    let mut terminal = Terminal::running(&folder, r#"write ">" hang .2 use $p:noecho read x write $length(x),"!""#);
    assert_eq!(terminal.press("secret\r", "!"), "6!");
    for dropping in ["flush", "notypeahead"] {
        let line = format!(r#"write ">" read x use $p:{dropping} read y:0 write "[",y,"]""#);
        assert_eq!(Terminal::running(&folder, &line).press("a\rb", "]"), "a[]");
    }
    Terminal::running(&folder, r#"write ">" read x#2 zsystem "head -c 2|tr c-d C-D""#).press("abcd\n", "CD");
}

#[test]
fn ctrl_c_stops_or_is_trapped_or_ignored() {
    let folder = Folder::new();
    for wait in ["for  set y=1", "hang 1000", "read y"] {
        let mut terminal = Terminal::running(&folder, &format!(r#"write ">" {wait}"#));
        terminal.press("\x03", "INTERRUPTED");
        assert_eq!(terminal.end().signal(), Some(Signal::INT.as_raw()));
        let trapping = format!(r#"use $p:(ctrap=$c(3):exception="write $zstatus halt") write ">" {wait}"#);
        let mut terminal = Terminal::running(&folder, &trapping);
        terminal.press("\x03", "-CTRAP,");
        assert!(terminal.end().success());
    }
    let mut terminal = Terminal::running(&folder, r#"use $p:nocenable write ">" read x write "[",x,"]""#);
    terminal.press("a", "a");
    terminal.press("\x03b\r", "[ab]");
    let line = r#"set $etrap="write $zstatus,$za halt" use $p:ctrap=$c(1) write ">" read x"#;
    Terminal::running(&folder, line).press("a\x01", "$C(1)9");
}

#[test]
fn a_read_goes_on_after_a_job_interrupt() {
    let folder = Folder::new();
    let line = r#"set $zinterrupt="write ""hello""" write ">" read x write "[",x,"]""#;
    let mut terminal = Terminal::running(&folder, line);
    terminal.press("abx", "abx");
    terminal.signal(Signal::USR1);
    terminal.press("", "helloabx");
    terminal.press("\x7fc\r", "[abc]");
}

#[test]
fn the_terminal_is_given_back_after_an_error_or_a_signal() {
    let folder = Folder::new();
    let line = r#"use $p:(noecho:nottsync) write ">" read x write 1/0"#;
    let mut terminal = Terminal::running(&folder, line);
    terminal.press("\r", "DIVZERO");
    assert_eq!(terminal.end().code(), Some(1));
    for signal in [Signal::TERM, Signal::HUP, Signal::QUIT, Signal::ABORT] {
        for mut terminal in [Terminal::running(&folder, line), Terminal::start(&folder, "1")] {
            assert!(!is_as_found(&terminal.keys));
            terminal.signal(signal);
            assert_eq!(terminal.end().signal(), Some(signal.as_raw()));
        }
    }
}

#[test]
fn the_terminal_is_lent_to_a_command_and_to_the_shell() {
    let folder = Folder::new();
    let line = r#"use $p:noecho write ">" read x zsystem "echo lent; read line" write "back" read x write "[",x,"]""#;
    let mut terminal = Terminal::in_shell(&folder, line, r#"set -m; "$0" keys.m; echo stopped; read line; fg"#);
    terminal.press("\r", "lent");
    assert!(is_as_found(&terminal.keys));
    terminal.press("\r", "back");
    assert!(!is_as_found(&terminal.keys));
    terminal.press("\x1a", "stopped");
    assert!(is_as_found(&terminal.keys));
    terminal.press("\r", "keys.m");
    let deadline = Instant::now() + PATIENCE;
    while is_as_found(&terminal.keys) {
        assert!(Instant::now() < deadline);
        std::thread::yield_now();
    }
    assert_eq!(terminal.press("ab\r", "]").trim(), "[ab]");
    assert!(terminal.end().success());
}

#[test]
fn a_script_in_the_background_or_before_a_pager_leaves_the_terminal_alone() {
    let folder = Folder::new();
    let line = r#"use $p:width=80 write ">",! hang .3"#;
    for script in [r#"set -m; "$0" keys.m & wait $!"#, r#""$0" keys.m | cat"#] {
        let mut terminal = Terminal::in_shell(&folder, line, script);
        assert!(is_as_found(&terminal.keys));
        assert!(terminal.end().success());
    }
}

#[test]
fn a_host_has_its_terminal_back_at_each_return() {
    let (mut keys, name) = pseudo_terminal();
    let watched = keys.try_clone().unwrap();
    let mut engine = Engine::builder().grant(Permission::Files).build().unwrap();
    engine.register("isAsFound", move || is_as_found(&watched));
    engine.set("name", name).unwrap();
    engine.exec("open name use name:noecho set during=$&isAsFound").unwrap();
    assert_eq!(engine.eval("during").unwrap().to_string(), "0");
    assert!(is_as_found(&keys));
    keys.write_all(b"ab\n").unwrap();
    assert!(engine.exec("read x write 1/0").is_err());
    assert!(is_as_found(&keys));
    assert_eq!(engine.eval("x").unwrap().to_string(), "ab");
}
