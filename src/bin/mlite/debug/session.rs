//! The thread that reads requests. It answers those that need no stopped program.

use std::io::BufRead;
use std::path::Path;
use std::sync::mpsc::{self, Sender};

use dapts::{InitializeRequestArguments, Request, SetBreakpointsArguments, SetExceptionBreakpointsArguments};
use mlite::Interrupt;
use mlite::tools::system::paths;
use mlite::tools::watching::{self, Breakpoint, Debugger, ErrorStops, Resume};
use serde_json::{Value, json};

use super::client::{Answer, Client, arguments};
use super::launch::Launch;
use super::program::{IsStopped, Order, Program, THREAD};
use crate::arguments::Options;
use crate::protocol;

pub struct Session {
    client: Client,
    options: Options,
    debugger: Debugger,
    breakpoint_count: u64,
    is_configured: bool,
    /// Launched, and waiting for the end of the configuration.
    waiting: Option<Program>,
    runner: Sender<Program>,
    orders: Option<Sender<Order>>,
    interrupt: Option<Interrupt>,
    is_stopped: IsStopped,
}

fn resume_of(command: &str) -> Option<Resume> {
    match command {
        "continue" => Some(Resume::Continue),
        "stepIn" => Some(Resume::Into),
        "next" => Some(Resume::Over),
        "stepOut" => Some(Resume::Out),
        _ => None,
    }
}

const FOR_A_STOP: [&str; 7] =
    ["stackTrace", "source", "scopes", "variables", "setVariable", "evaluate", "exceptionInfo"];

impl Session {
    pub fn new(client: Client, options: Options, runner: Sender<Program>) -> Session {
        Session {
            client,
            options,
            debugger: Debugger::default(),
            breakpoint_count: 0,
            is_configured: false,
            waiting: None,
            runner,
            orders: None,
            interrupt: None,
            is_stopped: IsStopped::default(),
        }
    }

    pub fn serve(mut self, mut input: impl BufRead) {
        while let Some(message) = protocol::read(&mut input) {
            match message
                .and_then(|message| serde_json::from_value::<Request>(message).map_err(|error| error.to_string()))
            {
                Ok(request) if request.command == "disconnect" => {
                    self.client.respond(&request, Ok(json!({})));
                    break;
                }
                Ok(request) => self.handle(request),
                Err(problem) => self.client.complain(&format!("A request was passed over: {problem}")),
            }
        }
        self.end_program();
    }

    fn handle(&mut self, request: Request) {
        let resume = resume_of(&request.command);
        if resume.is_some() || FOR_A_STOP.contains(&&*request.command) {
            return self.pass_on(request, resume);
        }
        let answer = self.answer(&request);
        let is_initialized = answer.is_ok() && request.command == "initialize";
        self.client.respond(&request, answer);
        // What a request causes comes after its response.
        match &*request.command {
            _ if is_initialized => self.client.event("initialized", json!({})),
            "pause" if !*self.is_stopped.lock() => self.debugger.pause(),
            "terminate" => self.end_program(),
            _ => {}
        }
        if let Some(program) = self.waiting.take_if(|_| self.is_configured) {
            let _ = self.runner.send(program);
        }
    }

    fn pass_on(&mut self, request: Request, resume: Option<Resume>) {
        let mut is_stopped = self.is_stopped.lock();
        let Some(orders) = self.orders.as_ref().filter(|_| *is_stopped) else {
            return self.client.respond(&request, Err("the program is not stopped".into()));
        };
        let order = match resume {
            Some(resume) => {
                *is_stopped = false;
                self.client.respond(&request, Ok(json!({"allThreadsContinued": true})));
                Order::Resume(resume)
            }
            None => Order::Ask(request),
        };
        let _ = orders.send(order);
    }

    fn answer(&mut self, request: &Request) -> Answer {
        match &*request.command {
            "initialize" => Ok(self.initialize(arguments(request)?)),
            "launch" => self.launch(arguments(request)?),
            "setBreakpoints" => self.set_breakpoints(arguments(request)?),
            "setExceptionBreakpoints" => Ok(self.set_error_stops(arguments(request)?)),
            "configurationDone" => {
                self.is_configured = true;
                Ok(json!({}))
            }
            "threads" => Ok(json!({"threads": [{"id": THREAD, "name": "M"}]})),
            "pause" | "terminate" => Ok(json!({})),
            other => Err(format!("mlite has no {other} request")),
        }
    }

    fn initialize(&mut self, request: InitializeRequestArguments) -> Value {
        let first = |starts_at_1: Option<bool>| usize::from(starts_at_1.unwrap_or(true));
        self.client.set_origin((first(request.lines_start_at1), first(request.columns_start_at1)));
        json!({
            "supportsConfigurationDoneRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsEvaluateForHovers": true,
            "supportsExceptionInfoRequest": true,
            "supportsSetVariable": true,
            "supportsTerminateRequest": true,
            "supportsDelayedStackTraceLoading": true,
            "exceptionBreakpointFilters": [
                {"filter": "uncaught", "label": "Errors with no trap or TRY", "default": true},
                {"filter": "all", "label": "All errors", "default": false},
            ],
        })
    }

    fn launch(&mut self, launch: Launch) -> Answer {
        if self.interrupt.is_some() {
            return Err("a program has been launched already".into());
        }
        self.options = launch.options(&self.options)?;
        let engine = launch.engine(&self.options, &self.client).map_err(|failure| failure.describe(false))?;
        let (sender, orders) = mpsc::channel();
        self.orders = Some(sender);
        self.interrupt = Some(engine.interrupt_handle());
        let (debugger, is_stopped) = (self.debugger.clone(), self.is_stopped.clone());
        self.waiting = Some(Program { launch, engine, debugger, orders, is_stopped });
        Ok(json!({}))
    }

    fn end_program(&mut self) {
        if let Some(interrupt) = &self.interrupt {
            interrupt.interrupt();
        }
        self.orders = None;
        // One that has not been started still has to tell of its end.
        self.is_configured = true;
    }

    fn set_error_stops(&mut self, request: SetExceptionBreakpointsArguments) -> Value {
        let has = |name: &str| request.filters.iter().any(|filter| filter == name);
        self.debugger.set_error_stops(match (has("all"), has("uncaught")) {
            (true, _) => ErrorStops::All,
            (false, true) => ErrorStops::Uncaught,
            (false, false) => ErrorStops::None,
        });
        json!({})
    }

    fn set_breakpoints(&mut self, request: SetBreakpointsArguments) -> Answer {
        let path = Path::new(request.source.path.as_deref().ok_or("only a file can have breakpoints")?);
        let lines = self.options.confined(path.parent()).build();
        let lines = lines.and_then(|mut engine| watching::executable_lines(&mut engine, path));
        let (first_line, _) = self.client.origin();
        let (mut breakpoints, mut answers) = (Vec::new(), Vec::new());
        for wanted in request.breakpoints.unwrap_or_default() {
            self.breakpoint_count += 1;
            let id = self.breakpoint_count;
            let is_given = |text: &Option<String>| text.as_ref().is_some_and(|text| !text.trim().is_empty());
            let line = match &lines {
                _ if is_given(&wanted.hit_condition) || is_given(&wanted.log_message) => {
                    Err("mlite has no hit counts or log points; use a condition")
                }
                Ok(lines) => {
                    lines.range(wanted.line as usize + 1 - first_line..).next().ok_or("no code runs from here on")
                }
                Err(error) => Err(error.message()),
            };
            answers.push(match line {
                Ok(&line) => {
                    let condition = wanted.condition.filter(|text| !text.trim().is_empty());
                    breakpoints.push(Breakpoint { id, line, condition });
                    json!({"id": id, "verified": true, "line": line + first_line - 1})
                }
                Err(message) => json!({"id": id, "verified": false, "message": message}),
            });
        }
        self.debugger.set_breakpoints(paths::canonical(path).unwrap_or_else(|_| path.into()), breakpoints);
        Ok(json!({"breakpoints": answers}))
    }
}
