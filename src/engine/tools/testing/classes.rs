//! The tests of a `%UnitTest.TestCase`, run by the steps of `%UnitTest.Manager`.

use std::path::Path;

use super::session::{Placer, Session};
use super::{LOADING, Plan, Suite, folder_of};
use crate::compile::Fragment;
use crate::engine::{Engine, Error};
use crate::fault::Fault;
use crate::mode::Dialect;
use crate::syntax::class::MemberKind;
use crate::system::paths;
use crate::value::Value;
use crate::vm::{Argument, TestClass};

pub(super) fn find(engine: &mut Engine, name: &str, root: &Path) -> Option<Suite> {
    let class = match engine.machine.routines.library_mut().test_class(name, &engine.machine.context) {
        Ok(class) => class?,
        Err(fault) => return Some(Suite::broken(name, root, fault.into())),
    };
    let mut tests = class.methods.clone();
    if tests.is_empty() {
        tests.push(LOADING.into());
    }
    let plan = match &class.flaw {
        Some((fault, file, line)) => {
            Plan::Broken(Error::at_line(fault.clone(), &file.document, file.path.as_deref(), *line as usize))
        }
        None => Plan::Class(class),
    };
    Some(Suite { name: name.into(), tests, root: root.into(), plan })
}

/// In full, with a slash at its end.
fn folder_name(folder: &Path) -> Value {
    let absolute = paths::absolute(folder).unwrap_or_else(|_| folder.into());
    paths::to_bytes(absolute.components().collect::<std::path::PathBuf>().join("")).into()
}

/// Calls `method(argument)` of a class or an object, which a test's KILL cannot take from Rust.
fn call(session: &mut Session, receiver: &Value, method: &str, argument: Option<Value>, here: Placer) -> Option<Value> {
    let arguments = Vec::from_iter(argument.map(Argument::Value));
    let ending = session.engine.machine.run_method(receiver.clone(), method.as_bytes(), arguments);
    session.conclude(ending, here)
}

fn is_true(value: Option<Value>) -> bool {
    value.is_some_and(|value| *value.text() == *b"1")
}

/// The line of a method, or of the class if it inherits that.
fn placer<'a>(class: &'a TestClass, method: &str) -> impl Fn(Fault) -> Error + use<'a> {
    let file = &class.file;
    let member = file.definition.member(MemberKind::Method, method.as_bytes());
    let line = member.map_or(file.definition.line, |member| member.line);
    move |fault| Error::at_line(fault, &file.document, file.path.as_deref(), line as usize)
}

/// Gives `^UnitTestRoot` a value unless a database has one or takes none, and tells whether it did.
fn set_root(session: &mut Session, root: &Path) -> bool {
    let machine = &mut session.engine.machine;
    matches!(machine.host_get(b"^UnitTestRoot", &[]), Ok(None))
        && machine.host_set(b"^UnitTestRoot", &[], folder_name(root)).is_ok()
}

pub(super) fn run(session: &mut Session, suite: &Suite, class: &TestClass) {
    let here = &placer(class, "OnBeforeAllTests");
    let folder = folder_of(class.file.path.as_deref().unwrap_or(&suite.root));
    let has_set_root = set_root(session, &folder);
    let folder = folder_name(&folder);
    session.begin("OnBeforeAllTests");
    let manager = call(session, &"%Core.TestManager".into(), "Create", Some(folder), here).unwrap_or(Value::EMPTY);
    let is_ready = is_true(call(session, &manager, "BeginCase", Some(suite.name.as_str().into()), here));
    let opening = session.end();
    if is_ready {
        if opening.has_gone_wrong() {
            session.report(opening);
        }
        for test in &suite.tests {
            if !session.is_stopped {
                run_test(session, &manager, test, &placer(class, test));
            }
        }
    } else {
        session.share(&suite.tests, opening);
    }

    let here = &placer(class, "OnAfterAllTests");
    session.begin("OnAfterAllTests");
    call(session, &manager, "EndCase", None, here);
    session.close_transactions(0, here);
    if has_set_root {
        session.step("kill ^UnitTestRoot", Fragment::Commands, Dialect::ObjectScript, here);
    }
    let closing = session.end();
    // After a failed start it is likely to fail too, and that says nothing new.
    if is_ready && closing.has_gone_wrong() {
        session.report(closing);
    }
}

fn run_test(session: &mut Session, manager: &Value, test: &str, here: Placer) {
    let level = session.engine.machine.globals.level();
    session.begin(test);
    if is_true(call(session, manager, "BeginTest", Some(test.into()), here)) {
        call(session, manager, "RunMethod", Some(test.into()), here);
    }
    call(session, manager, "EndTest", Some(test.into()), here);
    session.close_transactions(level, here);
    let outcome = session.end();
    session.report(outcome);
}
