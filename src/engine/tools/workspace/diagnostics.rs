//! What `mlite check` would say of an open file.

use lsp_types::{Diagnostic, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Uri};

use super::Workspace;
use super::file::{File, LARGEST};
use crate::engine::{Error, Result};
use crate::syntax::file::Kind;
use crate::vm;

/// No editor shows more to any purpose.
const MOST: usize = 1000;

fn notice(message: String) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::INFORMATION),
        source: Some("mlite".into()),
        message,
        ..Diagnostic::default()
    }
}

fn diagnostic(file: &File, error: &Error) -> Diagnostic {
    let place = error.place().map_or(0..0, |place| {
        let start = file.text.advance(file.text.line(place.line() - 1).start, place.column() - 1);
        start..file.text.advance(start, place.width())
    });
    let hint = error.hint().map(|hint| format!("\n{hint}")).unwrap_or_default();
    Diagnostic {
        range: file.text.range(&place),
        severity: Some(if error.is_warning() { DiagnosticSeverity::WARNING } else { DiagnosticSeverity::ERROR }),
        code: Some(NumberOrString::String(error.code().into())),
        ..notice(format!("{}{hint}", error.message()))
    }
}

impl Workspace {
    fn check(&self, file: &File) -> Result<Vec<Error>> {
        let mut engine = self.engine(file)?;
        let path = file.path.as_deref();
        let documents = match path {
            Some(path) if file.kind == Kind::Archive => {
                vm::documents_in(path, file.text.as_str().into(), engine.machine.context.charset, engine.dialect())?
            }
            _ => vec![file.document()],
        };
        Ok(documents.into_iter().flat_map(|document| engine.check_document(document, path)).collect())
    }

    pub fn diagnostics(&self, uri: &Uri) -> Option<PublishDiagnosticsParams> {
        let file = self.open.get(&super::path_of(uri))?;
        let mut all = Vec::new();
        if file.is_too_large() {
            all.push(notice(format!(
                "mlite does not look into a file of more than {} MiB as it is edited",
                LARGEST >> 20
            )));
        } else {
            let errors = self.check(file).unwrap_or_else(|error| vec![error]);
            all.extend(errors.iter().take(MOST).map(|error| diagnostic(file, error)));
            if errors.len() > MOST {
                all.push(notice(format!("only the first {MOST} of {} problems are shown", errors.len())));
            }
        }
        Some(PublishDiagnosticsParams::new(uri.clone(), all, file.version))
    }
}
