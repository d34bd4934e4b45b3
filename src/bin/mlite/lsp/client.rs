//! What is sent to the editor.

use std::io;

use lsp_server::{Message, Notification, Request, Response};
use mlite::tools::system::streams::standard_output;
use serde::Serialize;
use serde_json::{Value, json};

use crate::protocol;

#[derive(Default)]
pub struct Client {
    pub capabilities: Value,
    requests: i32,
    /// The token of the progress that is being shown.
    progress: Option<i32>,
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    let mut message = serde_json::to_value(message.into())?;
    message["jsonrpc"] = "2.0".into();
    protocol::write(&mut standard_output(), &message)
}

pub fn notify(method: &str, parameters: impl Serialize) -> io::Result<()> {
    send(Notification::new(method.into(), parameters))
}

pub fn refuse(id: lsp_server::RequestId, code: lsp_server::ErrorCode, message: &str) -> io::Result<()> {
    send(Response::new_err(id, code as i32, message.into()))
}

/// For a message that has no id to answer by.
pub fn log_error(message: &str) -> io::Result<()> {
    notify("window/logMessage", json!({"type": lsp_types::MessageType::ERROR, "message": message}))
}

impl Client {
    /// No response needs to be read.
    fn request(&mut self, method: &str, parameters: Value) -> io::Result<()> {
        self.requests += 1;
        send(Request::new(self.requests.into(), method.into(), parameters))
    }

    pub fn watch_files(&mut self) -> io::Result<()> {
        if self.capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] != true {
            return Ok(());
        }
        let options = json!({"watchers": [{"globPattern": "**/*.{m,mac,int,inc,cls}"}]});
        let registration =
            json!({"id": "sources", "method": "workspace/didChangeWatchedFiles", "registerOptions": options});
        self.request("client/registerCapability", json!({"registrations": [registration]}))
    }

    pub fn begin_progress(&mut self) -> io::Result<()> {
        if self.capabilities["window"]["workDoneProgress"] != true {
            return Ok(());
        }
        self.progress = Some(self.requests);
        self.request("window/workDoneProgress/create", json!({"token": self.requests}))?;
        self.tell_progress(json!({"kind": "begin", "title": "Indexing", "percentage": 0}))
    }

    pub fn report_progress(&self, done: usize, all: usize) -> io::Result<()> {
        self.tell_progress(
            json!({"kind": "report", "message": format!("{done} of {all} files"), "percentage": done * 100 / all}),
        )
    }

    pub fn end_progress(&mut self) -> io::Result<()> {
        self.tell_progress(json!({"kind": "end"}))?;
        self.progress = None;
        Ok(())
    }

    fn tell_progress(&self, value: Value) -> io::Result<()> {
        match self.progress {
            Some(token) => notify("$/progress", json!({"token": token, "value": value})),
            None => Ok(()),
        }
    }
}
