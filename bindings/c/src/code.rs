//! Loading and running code.

use std::ffi::{c_char, c_int};

use mlite::{Dialect, Program};

use crate::engine::{Answer, NO_RESULT, at_rest, in_context, mlite_engine};
use crate::raw::{self, free, hand_over, mlite_bytes, name, put};
use crate::status::INVALID;

/// Compiled text, which engines on any threads may share.
pub struct mlite_program(Program);

/// The value of an expression. `result` may be null, here and everywhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_eval(
    engine: *mut mlite_engine,
    expression: mlite_bytes,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe { in_context(engine, result, |context| Ok(context.eval(expression.get()?)?)) }
}

/// Runs commands.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_exec(engine: *mut mlite_engine, commands: mlite_bytes) -> c_int {
    unsafe { in_context(engine, NO_RESULT, |context| Ok(context.exec(commands.get()?)?)) }
}

/// Checks an expression or commands, for `mlite_run`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_compile(
    engine: *mut mlite_engine,
    source: mlite_bytes,
    program: *mut *mut mlite_program,
) -> c_int {
    unsafe {
        at_rest(engine, NO_RESULT, |engine| hand_over(program, || Ok(mlite_program(engine.compile(source.get()?)?))))
    }
}

/// Runs a program.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_run(
    engine: *mut mlite_engine,
    program: *const mlite_program,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe { in_context(engine, result, |context| Ok(context.run(&program.as_ref().ok_or(INVALID)?.0)?)) }
}

/// Frees a program.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_program_free(program: *mut mlite_program) {
    unsafe { free(program) }
}

/// Adds a routine. Its name may end in `.m`, `.mac`, `.inc` or `.cls`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_load(engine: *mut mlite_engine, routine: *const c_char, source: mlite_bytes) -> c_int {
    unsafe { at_rest(engine, NO_RESULT, |engine| Ok(engine.load(name(routine)?, source.get()?)?)) }
}

/// Adds the routine, class or archive in a file. It needs no permission.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_load_file(engine: *mut mlite_engine, path: *const c_char) -> c_int {
    unsafe { at_rest(engine, NO_RESULT, |engine| Ok(engine.load_file(raw::path(path)?)?)) }
}

/// Calls `label^routine` or `Package.Class.Method`. An argument whose bit is set in `references` is the name of a
/// local, passed by reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_call(
    engine: *mut mlite_engine,
    entry: *const c_char,
    arguments: *const mlite_bytes,
    count: usize,
    references: u64,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe {
        in_context(engine, result, |context| {
            Ok(context.call(name(entry)?, &raw::arguments(arguments, count, references)?)?)
        })
    }
}

/// Loads a file and runs it from its first line, with `command_line` in `$ZCMDLINE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_run_file(
    engine: *mut mlite_engine,
    path: *const c_char,
    command_line: mlite_bytes,
) -> c_int {
    unsafe { at_rest(engine, NO_RESULT, |engine| Ok(engine.run_file(raw::path(path)?, command_line.get()?)?)) }
}

/// Runs an entry reference such as `label+1^routine` as level 0, with `command_line` in `$ZCMDLINE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_run_entry(
    engine: *mut mlite_engine,
    entry: *const c_char,
    command_line: mlite_bytes,
) -> c_int {
    unsafe { at_rest(engine, NO_RESULT, |engine| Ok(engine.run_entry(raw::bytes(entry)?, command_line.get()?)?)) }
}

/// The status of the HALT or ZHALT that ended the last run, or `MLITE_UNDEFINED` if none did.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_exit_status(engine: *mut mlite_engine, status: *mut c_int) -> c_int {
    unsafe {
        at_rest(engine, NO_RESULT, |engine| {
            let Some(halted) = engine.exit_status() else { return Ok(Answer::Undefined) };
            put(status, halted.into());
            Ok(Answer::Done)
        })
    }
}

/// Changes the dialect of the host's own text to `gtm` or `objectscript`. A routine keeps its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_set_dialect(engine: *mut mlite_engine, dialect: *const c_char) -> c_int {
    unsafe {
        at_rest(engine, NO_RESULT, |engine| {
            match name(dialect)? {
                "gtm" => engine.set_dialect(Dialect::Gtm),
                "objectscript" => engine.set_dialect(Dialect::ObjectScript),
                _ => return Err(INVALID),
            }
            Ok(())
        })
    }
}
