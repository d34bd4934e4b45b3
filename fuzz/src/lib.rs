//! What the fuzz targets share. An M error is an answer; a panic, a hang or a broken law is a finding.

use std::time::Duration;

use mlite::{Charset, Dialect, Engine, ErrorKind};

/// An engine that is granted nothing, with tight limits. The input's length picks the character set.
pub fn engine(dialect: Dialect, data: &[u8]) -> Engine {
    let charset = if data.len() % 4 == 3 { Charset::Bytes } else { Charset::Utf8 };
    let builder = Engine::builder().dialect(dialect).charset(charset).input(&b"one\ntwo"[..]).capture_output();
    let builder = builder.max_steps(3000).max_depth(100).max_memory(16 << 20).max_string(1 << 16);
    builder.timeout(Duration::from_millis(50)).build().expect("nothing is opened")
}

/// Runs source as a routine and as an expression, and has the engine prove that it still works.
pub fn run_source(dialect: Dialect, name: &str, entry: &str, source: &[u8]) {
    let mut engine = engine(dialect, source);
    mlite::tools::highlight(source, dialect);
    if let Err(error) = engine.load(name, source).and_then(|()| engine.exec(entry)) {
        error.report(false);
    }
    drop(engine.eval(source));
    match engine.eval("1+1") {
        Ok(value) => assert_eq!(value, "2"),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Limit),
    }
}

/// An engine with the lines of `data` in the variables `a` to `d`.
pub fn with_variables(dialect: Dialect, data: &[u8]) -> Engine {
    let (mut engine, mut lines) = (engine(dialect, data), data.splitn(4, |&byte| byte == b'\n'));
    for name in ["a", "b", "c", "d"] {
        engine.set(name, lines.next().unwrap_or_default()).expect("the input is short");
    }
    engine
}

/// Runs each of the commands, which may fail, in both dialects.
pub fn try_each(commands: &[&str], data: &[u8]) {
    for dialect in [Dialect::Gtm, Dialect::ObjectScript] {
        let mut engine = with_variables(dialect, data);
        for commands in commands {
            if let Err(error) = engine.exec(commands) {
                // A command that does not parse would test nothing.
                assert!(engine.compile(commands).is_ok(), "{error}");
            }
        }
    }
}
