//! ObjectScript's I/O redirection: while it is on for a device, READ and WRITE there call labels of its routine.

use crate::device::Reading;
use crate::fault::{Result, code};
use crate::value::Value;
use crate::vm::Machine;

impl Machine {
    /// Calls one of `wstr`, `wchr`, `wnl`, `wff`, `wtab`, `rstr` and `rchr`.
    #[cold]
    #[inline(never)]
    pub(super) fn redirect(&mut self, label: &str, actuals: &[Value]) -> Result<Value> {
        let routine = self.devices.current().redirection.routine.clone();
        if routine.is_empty() {
            return Err(code::INVMNEMCSPC
                .because("the device is redirected, and has no routine to be redirected to")
                .with_hint(r#"USE $IO::("^routine") names one"#));
        }
        let destination = match self.label_in_class(&routine.text(), label.as_bytes()) {
            Some(destination) => destination,
            None => self.find_line(label.as_bytes(), None, Some(&routine.text()))?,
        };
        let test = self.control.test();
        let result = self
            .call_nested(actuals.iter().cloned(), |machine, invocation| machine.enter_code(destination, invocation));
        self.control.set_test(test);
        result
    }

    /// A READ with a timeout has succeeded, unless the routine says otherwise.
    pub(super) fn read_redirected(&mut self, reading: Reading, timeout: Option<Value>) -> Result<Value> {
        let has_timeout = timeout.is_some();
        let timeout = timeout.unwrap_or(Value::UNDEFINED);
        self.process.redirected_test = true;
        let value = match reading {
            Reading::Code => self.redirect("rchr", &[timeout])?,
            Reading::Count(count) => self.redirect("rstr", &[count.into(), timeout])?,
            Reading::Line => self.redirect("rstr", &[Value::UNDEFINED, timeout])?,
        };
        if has_timeout {
            self.control.set_test(self.process.redirected_test);
        }
        Ok(if value.is_defined() { value } else { Value::EMPTY })
    }

    /// Sets what `$TEST` will be after the redirected READ that is under way.
    pub(in crate::vm) fn set_redirected_test(&mut self, test: bool) {
        self.process.redirected_test = test;
    }
}
