//! The requests that the workspace answers, and what the editor is told that it may ask.

use lsp_server::{ErrorCode, Request, Response};
use lsp_types::request::{self as kinds, Request as _};
use lsp_types::{DocumentSymbolParams, SemanticTokensParams, WorkspaceSymbolParams};
use mlite::tools::workspace::{Workspace, token_legend};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// How far the search of the folders has come.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Knowledge {
    OpenFiles,
    Names,
    All,
}

pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true},
        "codeActionProvider": {"codeActionKinds": [lsp_types::CodeActionKind::QUICKFIX]},
        "completionProvider": {"triggerCharacters": ["$", "^", ".", "#"]},
        "definitionProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "semanticTokensProvider": {"legend": token_legend(), "full": true},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
        "workspaceSymbolProvider": true,
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}

/// A request waits for this, since a partial answer would look like a whole one.
pub fn needs(request: &Request) -> Knowledge {
    match &*request.method {
        kinds::References::METHOD | kinds::WorkspaceSymbolRequest::METHOD => Knowledge::All,
        kinds::Completion::METHOD
        | kinds::GotoDefinition::METHOD
        | kinds::HoverRequest::METHOD
        | kinds::SignatureHelpRequest::METHOD => Knowledge::Names,
        _ => Knowledge::OpenFiles,
    }
}

fn ask<Parameters: DeserializeOwned, Answer: Serialize>(
    request: Request,
    answer: impl FnOnce(Parameters) -> Answer,
) -> Response {
    match serde_json::from_value(request.params) {
        Ok(parameters) => Response::new_ok(request.id, answer(parameters)),
        Err(error) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

pub fn answer(workspace: &Workspace, request: Request) -> Response {
    match &*request.method {
        kinds::CodeActionRequest::METHOD => ask(request, |place| workspace.fixes(place)),
        kinds::Completion::METHOD => ask(request, |place| workspace.completions(place)),
        kinds::DocumentSymbolRequest::METHOD => {
            ask(request, |file: DocumentSymbolParams| workspace.outline(&file.text_document.uri))
        }
        kinds::GotoDefinition::METHOD => ask(request, |place| workspace.definition(place)),
        kinds::HoverRequest::METHOD => ask(request, |place| workspace.hover(place)),
        kinds::References::METHOD => ask(request, |place| workspace.references(place)),
        kinds::SemanticTokensFullRequest::METHOD => {
            ask(request, |file: SemanticTokensParams| workspace.tokens(&file.text_document.uri))
        }
        kinds::SignatureHelpRequest::METHOD => ask(request, |place| workspace.signature(place)),
        kinds::WorkspaceSymbolRequest::METHOD => {
            ask(request, |search: WorkspaceSymbolParams| workspace.symbols(&search.query))
        }
        other => {
            Response::new_err(request.id, ErrorCode::MethodNotFound as i32, format!("mlite has no {other} request"))
        }
    }
}
