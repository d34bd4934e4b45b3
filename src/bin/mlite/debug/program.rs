//! The thread that runs the program, and answers for it while it is stopped.

use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dapts::Request;
use mlite::Engine;
use mlite::tools::watching::{Debugger, Reason, Resume, Stop};
use serde_json::json;

use super::client::Client;
use super::launch::Launch;
use super::stopped::{Stopped, Texts};

/// M has one.
pub const THREAD: u64 = 1;

pub enum Order {
    Ask(Request),
    Resume(Resume),
}

/// Whether orders are being taken. The program's thread sets it, and whoever sends [`Order::Resume`] clears it.
#[derive(Clone, Default)]
pub struct IsStopped(Arc<Mutex<bool>>);

impl IsStopped {
    pub fn lock(&self) -> MutexGuard<'_, bool> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Program {
    pub launch: Launch,
    pub engine: Engine,
    pub debugger: Debugger,
    /// Once it has no sender, the program stops no more.
    pub orders: Receiver<Order>,
    pub is_stopped: IsStopped,
}

fn announce(client: &Client, reason: &Reason) {
    let mut body = match reason {
        Reason::Entry => json!({"reason": "entry"}),
        Reason::Step => json!({"reason": "step"}),
        Reason::Pause => json!({"reason": "pause"}),
        Reason::Break => json!({"reason": "breakpoint", "description": "Paused on BREAK"}),
        Reason::Breakpoint(id) => json!({"reason": "breakpoint", "hitBreakpointIds": [id]}),
        Reason::Condition(id, error) => {
            client.complain(&format!("The breakpoint's condition failed: {}", error.message()));
            json!({"reason": "breakpoint", "hitBreakpointIds": [id]})
        }
        Reason::Error(error) => {
            json!({"reason": "exception", "text": format!("{}: {}", error.code(), error.message())})
        }
    };
    body["threadId"] = THREAD.into();
    body["allThreadsStopped"] = true.into();
    client.event("stopped", body);
}

impl Program {
    pub fn run(self, client: &Client) {
        let Program { launch, mut engine, debugger, orders, is_stopped } = self;
        let (editor, mut texts) = (client.clone(), Texts::default());
        let handler = move |stop: &mut Stop, reason: Reason| {
            *is_stopped.lock() = true;
            announce(&editor, &reason);
            let error = if let Reason::Error(error) = reason { Some(error) } else { None };
            let mut stopped = Stopped::new(stop, &editor, &mut texts, error);
            loop {
                match orders.recv() {
                    Ok(Order::Ask(request)) => editor.respond(&request, stopped.answer(&request)),
                    Ok(Order::Resume(resume)) => return resume,
                    Err(_) => return Resume::Continue,
                }
            }
        };
        if !launch.no_debug {
            debugger.attach(&mut engine, launch.stop_on_entry, handler);
        }
        launch.run(engine, client);
    }
}
