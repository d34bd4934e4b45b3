//! What is sent to the editor, from any thread: responses, events and the program's output.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dapts::Request;
use mlite::tools::system::files::{File, ReadFrom};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::protocol;

/// The body of a response, or why there is none.
pub type Answer = Result<Value, String>;

pub fn arguments<T: DeserializeOwned>(request: &Request) -> Result<T, String> {
    T::deserialize(&request.arguments)
        .map_err(|error| format!("the arguments of {} are wrong: {error}", request.command))
}

struct Wire {
    output: File,
    sequence: u64,
    /// Where child processes write, and how much of that has been sent.
    children: (File, u64),
    /// The start of a character whose rest has yet to be written.
    unfinished: Vec<u8>,
    /// The numbers of the editor's first line and column.
    origin: (usize, usize),
}

impl Wire {
    fn send(&mut self, mut message: Value) {
        self.sequence += 1;
        message["seq"] = self.sequence.into();
        // An editor that has gone closes the input too, which ends the session.
        let _ = protocol::write(&mut self.output, &message);
    }

    fn show(&mut self, bytes: &[u8]) {
        let mut bytes = [&std::mem::take(&mut self.unfinished), bytes].concat();
        let tail = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        if str::from_utf8(tail).is_err_and(|error| error.error_len().is_none()) {
            self.unfinished = bytes.split_off(bytes.len() - tail.len());
        }
        if !bytes.is_empty() {
            let body = json!({"category": "stdout", "output": String::from_utf8_lossy(&bytes)});
            self.send(json!({"type": "event", "event": "output", "body": body}));
        }
    }

    fn show_children(&mut self) {
        let mut bytes = Vec::new();
        let (file, sent) = &mut self.children;
        *sent += ReadFrom(file, *sent).read_to_end(&mut bytes).unwrap_or(0) as u64;
        if !bytes.is_empty() {
            self.show(&bytes);
        }
    }
}

/// What is written to it is shown as the program's output.
#[derive(Clone)]
pub struct Client(Arc<Mutex<Wire>>);

impl Client {
    pub fn new(output: File, children: File) -> Client {
        let wire = Wire { output, sequence: 0, children: (children, 0), unfinished: Vec::new(), origin: (1, 1) };
        Client(Arc::new(Mutex::new(wire)))
    }

    /// Output keeps its order, since that of child processes is sent before anything else.
    fn wire(&self) -> MutexGuard<'_, Wire> {
        let mut wire = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        wire.show_children();
        wire
    }

    pub fn catch_up(&self) {
        drop(self.wire());
    }

    pub fn origin(&self) -> (usize, usize) {
        self.wire().origin
    }

    pub fn set_origin(&self, origin: (usize, usize)) {
        self.wire().origin = origin;
    }

    pub fn event(&self, event: &str, body: Value) {
        self.wire().send(json!({"type": "event", "event": event, "body": body}));
    }

    pub fn complain(&self, message: &str) {
        self.event("output", json!({"category": "stderr", "output": format!("{message}\n")}));
    }

    pub fn respond(&self, request: &Request, answer: Answer) {
        let mut response = json!({"type": "response", "request_seq": request.seq, "command": request.command, "success": answer.is_ok()});
        match answer {
            Ok(body) => response["body"] = body,
            Err(message) => response["message"] = message.into(),
        }
        self.wire().send(response);
    }
}

impl Write for Client {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.wire().show(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
