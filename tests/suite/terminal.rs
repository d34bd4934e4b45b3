//! The REPL and the principal device, through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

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
}

impl Terminal {
    fn start(folder: &Folder, no_color: &str) -> Terminal {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        tcsetwinsize(&master, Winsize { ws_row: 40, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let name = ptsname(&master, Vec::new()).unwrap();
        let end = || File::options().read(true).write(true).open(std::ffi::OsStr::from_bytes(name.as_bytes())).unwrap();
        // Ctrl-C becomes a signal only on a process's controlling terminal.
        let mut command = folder.program("setsid");
        command.args(["--ctty", BINARY]).env("TERM", "xterm").env("NO_COLOR", no_color);
        let child = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let (keys, (sender, screen)) = (File::from(master), channel());
        let (mut reader, mut buffer) = (keys.try_clone().unwrap(), [0; 4096]);
        std::thread::spawn(move || {
            while reader.read(&mut buffer).is_ok_and(|count| count > 0 && sender.send(buffer[..count].to_vec()).is_ok())
            {
            }
        });
        let mut terminal = Terminal { child, keys, screen, unread: String::new() };
        terminal.press("", READY);
        terminal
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
        assert!(self.child.wait().unwrap().success());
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
