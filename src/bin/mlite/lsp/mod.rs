//! `mlite lsp`: the Language Server Protocol on standard input and output.

mod client;
mod questions;
mod server;

use std::io::{self, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};

use lsp_server::{ErrorCode, Message, RequestId};
use mlite::tools::system::streams::StandardInput;
use mlite::tools::system::threads;
use mlite::tools::workspace::Workspace;
use server::{Event, Phase, Server};

use crate::arguments::Options;
use crate::failure::{Failure, Outcome};
use crate::protocol;

fn read_messages(events: Sender<Event>) {
    let mut input = BufReader::new(StandardInput);
    while let Some(message) = protocol::read(&mut input) {
        let message = message.and_then(|message| serde_json::from_value(message).map_err(|error| error.to_string()));
        let _ = events.send(message.map_or_else(Event::Unreadable, Event::Message));
    }
    let _ = events.send(Event::InputEnded);
}

/// Neither a wrong message nor a defect of ours ends the server. `id` is that of the request in hand.
fn guarded<T: Default>(id: Option<RequestId>, work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let problem = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Err(error)) if error.kind() == io::ErrorKind::InvalidData => format!("a message was passed over: {error}"),
        Ok(outcome) => return outcome,
        Err(_) => "mlite has met a defect of its own; its standard error says where".into(),
    };
    match id {
        Some(id) => client::refuse(id, ErrorCode::InternalError, &problem)?,
        None => client::log_error(&problem)?,
    }
    Ok(T::default())
}

pub fn run(options: &Options) -> Outcome {
    let confined = options.clone();
    let mut workspace = Workspace::new(move || confined.confined(None));
    options.routines.iter().for_each(|folder| workspace.add_root(folder));
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(workspace, sender.clone());
    threads::leave_running("messages", move || read_messages(sender))?;
    loop {
        // Keys that are typed faster than a file is checked are taken together.
        let event = match events.try_recv() {
            Ok(event) => event,
            Err(_) if guarded(None, || server.catch_up())? => continue,
            Err(_) => events.recv().unwrap_or(Event::InputEnded),
        };
        match event {
            Event::InputEnded => break,
            Event::Message(Message::Notification(notification)) if notification.method == "exit" => break,
            Event::Message(Message::Notification(notification)) => {
                guarded(None, || server.take_notification(notification))?
            }
            Event::Message(Message::Request(request)) => {
                guarded(Some(request.id.clone()), || server.take_request(request))?
            }
            Event::Message(Message::Response(_)) => {}
            Event::Found(finding) => guarded(None, || server.take_finding(finding))?,
            Event::Unreadable(problem) => client::log_error(&format!("a message was passed over: {problem}"))?,
        }
    }
    if server.phase == Phase::ShutDown { Ok(()) } else { Err(Failure::Reported) }
}
