//! ZCOMPILE. There are no object files, so all that it leaves is `$ZCSTATUS`.

use std::path::Path;
use std::sync::Arc;

use super::loading::compile_status;
use super::read_documents;
use crate::compile::{self, Symbols};
use crate::device::paths;
use crate::fault::Result;
use crate::mode::Dialect;
use crate::syntax;
use crate::syntax::ast::Goal;
use crate::value::Value;
use crate::vm::Machine;

/// GT.M's `$ZCSTATUS` when no file has the name.
const NO_FILE: i64 = -150_372_730;

impl Machine {
    /// As in GT.M, the status is that of the last file. Qualifiers are about object files and listings.
    pub(in crate::vm) fn zcompile(&mut self, words: &Value) -> Result<()> {
        self.context.host.require_files()?;
        for word in words.text().split(|&byte| byte == b' ') {
            if word.is_empty() || word.starts_with(b"-") {
                continue;
            }
            let pattern = [word.strip_suffix(b".m").unwrap_or(word), b".m"].concat();
            let mut files = paths::matches(&self.context.host, &pattern)?;
            files.sort();
            self.routines.compile_status = NO_FILE;
            for file in files {
                self.routines.compile_status = self.compile_file(&file)?;
            }
        }
        Ok(())
    }

    fn compile_file(&mut self, path: &Path) -> Result<i64> {
        let charset = self.context.charset;
        let document = read_documents(path, charset, Dialect::Gtm)?.swap_remove(0);
        let source = Arc::new(self.routines.library.source(document, Some(path), &self.context));
        self.context.meter.spend(source.text.len())?;
        let tree = syntax::parse(&source.text, source.dialect, Goal::Routine);
        Ok(compile_status(&compile::compile(&source, &tree, None, self.routines.options, &mut Symbols::default())))
    }
}
