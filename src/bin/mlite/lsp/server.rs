//! The server's state, and what each message does to it.

use std::io;
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as kinds, Notification as _};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWatchedFilesParams, DidChangeWorkspaceFoldersParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, PublishDiagnosticsParams, Uri,
};
use mlite::tools::system::threads;
use mlite::tools::workspace::{Finding, Workspace, path_of};
use serde_json::{from_value, json};

use super::client::{self, Client};
use super::questions::{self, Knowledge};

pub enum Event {
    Message(Message),
    Unreadable(String),
    Found(Finding),
    InputEnded,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    New,
    Serving,
    ShutDown,
}

pub struct Server {
    pub phase: Phase,
    workspace: Workspace,
    client: Client,
    events: Sender<Event>,
    knowledge: Knowledge,
    is_searching: bool,
    wants_search: bool,
    waiting: Vec<Request>,
    /// The files whose diagnostics are out of date, the most urgent last.
    stale: Vec<Uri>,
}

impl Server {
    pub fn new(workspace: Workspace, events: Sender<Event>) -> Server {
        Server {
            phase: Phase::New,
            workspace,
            client: Client::default(),
            events,
            knowledge: Knowledge::OpenFiles,
            is_searching: false,
            wants_search: false,
            waiting: Vec::new(),
            stale: Vec::new(),
        }
    }

    /// Does one piece of the work that waits until no message does, and tells whether there was any.
    pub fn catch_up(&mut self) -> io::Result<bool> {
        if let Some(uri) = self.stale.pop() {
            // Until the names are known, its include files and superclasses would seem to be missing.
            let is_early = self.knowledge < Knowledge::Names && self.workspace.dependants().contains(&uri);
            if !is_early && let Some(diagnostics) = self.workspace.diagnostics(&uri) {
                client::notify(kinds::PublishDiagnostics::METHOD, diagnostics)?;
            }
            return Ok(true);
        }
        self.search_if_wanted()?;
        Ok(false)
    }

    fn search_if_wanted(&mut self) -> io::Result<()> {
        if self.is_searching || !std::mem::take(&mut self.wants_search) {
            return Ok(());
        }
        self.is_searching = true;
        self.client.begin_progress()?;
        let (search, events) = (self.workspace.search(), self.events.clone());
        threads::leave_running("index", move || search.run(|finding| drop(events.send(Event::Found(finding)))))
    }

    fn want_search(&mut self) {
        self.wants_search = true;
        self.knowledge = Knowledge::OpenFiles;
    }

    pub fn take_finding(&mut self, finding: Finding) -> io::Result<()> {
        let knowledge = match finding {
            Finding::Names(_) => Knowledge::Names,
            Finding::Files(_, done, all) => {
                self.client.report_progress(done, all)?;
                self.knowledge
            }
            Finding::End => {
                self.is_searching = false;
                self.client.end_progress()?;
                Knowledge::All
            }
        };
        self.workspace.take(finding);
        // What a search has found is out of date if another is wanted.
        if self.wants_search || knowledge == self.knowledge {
            return Ok(());
        }
        self.knowledge = knowledge;
        if knowledge == Knowledge::Names {
            self.outdate(None);
        }
        std::mem::take(&mut self.waiting).into_iter().try_for_each(|request| self.take_request(request))
    }

    /// `None` for a change on disk.
    fn outdate(&mut self, changed: Option<Uri>) {
        let mut dependants = self.workspace.dependants();
        if changed.as_ref().is_some_and(|changed| !dependants.contains(changed)) {
            dependants.clear();
        }
        for uri in dependants.into_iter().chain(changed) {
            self.stale.retain(|other| *other != uri);
            self.stale.push(uri);
        }
    }

    fn initialize(&mut self, request: Request) -> io::Result<()> {
        let parameters = &request.params;
        let folders = parameters["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        for uri in folders.chain([&parameters["rootUri"]]).filter_map(|uri| uri.as_str()?.parse().ok()) {
            self.workspace.add_root(&path_of(&uri));
        }
        self.client.capabilities = parameters["capabilities"].clone();
        self.phase = Phase::Serving;
        let about = json!({"name": "mlite", "version": env!("CARGO_PKG_VERSION")});
        client::send(Response::new_ok(
            request.id,
            json!({"capabilities": questions::capabilities(), "serverInfo": about}),
        ))?;
        self.want_search();
        Ok(())
    }

    pub fn take_request(&mut self, request: Request) -> io::Result<()> {
        match (self.phase, &*request.method) {
            (Phase::New, "initialize") => self.initialize(request),
            (Phase::New, _) => {
                client::refuse(request.id, ErrorCode::ServerNotInitialized, "initialize must come first")
            }
            (Phase::ShutDown, _) => {
                client::refuse(request.id, ErrorCode::InvalidRequest, "the server has been shut down")
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                client::send(Response::new_ok(request.id, ()))
            }
            _ if questions::needs(&request) > self.knowledge => {
                self.waiting.push(request);
                Ok(())
            }
            _ => client::send(questions::answer(&self.workspace, request)),
        }
    }

    fn reread(&mut self, uri: &Uri) {
        if self.workspace.reread(uri) {
            self.want_search();
        }
        self.outdate(None);
    }

    fn cancel(&mut self, id: RequestId) -> io::Result<()> {
        for request in self.waiting.extract_if(.., |request| request.id == id) {
            client::refuse(request.id, ErrorCode::RequestCanceled, "it was cancelled")?;
        }
        Ok(())
    }

    /// Wrong parameters are an error of the kind `InvalidData`.
    pub fn take_notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        match &*method {
            kinds::Initialized::METHOD => self.client.watch_files()?,
            kinds::Cancel::METHOD => self.cancel(from_value(params["id"].clone())?)?,
            kinds::DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                let uri = text_document.uri.clone();
                self.workspace.open(text_document);
                self.outdate(Some(uri));
            }
            kinds::DidChangeTextDocument::METHOD => {
                let change: DidChangeTextDocumentParams = from_value(params)?;
                let uri = change.text_document.uri.clone();
                self.workspace.change(change);
                self.outdate(Some(uri));
            }
            kinds::DidSaveTextDocument::METHOD => self.reread(&from_value(params["textDocument"]["uri"].clone())?),
            kinds::DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                self.workspace.close(&text_document.uri);
                self.reread(&text_document.uri);
                let none = PublishDiagnosticsParams::new(text_document.uri, Vec::new(), None);
                client::notify(kinds::PublishDiagnostics::METHOD, none)?;
            }
            kinds::DidChangeWatchedFiles::METHOD => {
                for change in from_value::<DidChangeWatchedFilesParams>(params)?.changes {
                    self.reread(&change.uri);
                }
            }
            kinds::DidChangeWorkspaceFolders::METHOD => {
                let DidChangeWorkspaceFoldersParams { event } = from_value(params)?;
                event.removed.iter().for_each(|folder| self.workspace.remove_root(&path_of(&folder.uri)));
                event.added.iter().for_each(|folder| self.workspace.add_root(&path_of(&folder.uri)));
                self.want_search();
            }
            _ => {}
        }
        Ok(())
    }
}
