//! Transactions and snapshots.

use std::ffi::{c_int, c_void};

use mlite::{Context, ErrorKind};

use crate::engine::{NO_RESULT, in_context, mlite_engine};
use crate::status::{Failure, INVALID};

/// A transaction's work. It may use the engine, and gives `MLITE_OK` to commit. When a call fails it should give that
/// call's status, since the reason may be a conflict.
pub type mlite_work = Option<unsafe extern "C" fn(context: *mut c_void, engine: *mut mlite_engine) -> c_int>;

/// Runs `work`, commits, and waits for the disk. If `work` gives any other status than `MLITE_OK`, this rolls back and
/// gives that status. After a conflict with another process `work` is run again, four times at most, so it should change
/// nothing but globals. Transactions nest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_transaction(engine: *mut mlite_engine, work: mlite_work, context: *mut c_void) -> c_int {
    let transact = |outer: &mut Context<'_>| {
        let (handle, work) = (unsafe { &*engine }, work.ok_or(INVALID)?);
        let mut failure = None;
        let outcome = outer.transaction(|inner| {
            failure = handle.lend(inner, || unsafe { work(context, engine) }).err();
            match &failure {
                None => Ok(()),
                Some(Failure::M(error)) => Err(error.clone()),
                Some(_) => Err(mlite::Error::host("the transaction's work failed")),
            }
        });
        match (outcome, failure) {
            (Err(error), Some(failure)) if error.kind() != ErrorKind::Conflict => Err(failure),
            (outcome, _) => Ok(outcome?),
        }
    };
    unsafe { in_context(engine, NO_RESULT, transact) }
}

/// Until `mlite_end_snapshot`, all reads of globals see one state and hold no writer up, and a write is an error.
/// Snapshots nest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_begin_snapshot(engine: *mut mlite_engine) -> c_int {
    unsafe { in_context(engine, NO_RESULT, |context| Ok(context.begin_snapshot()?)) }
}

/// Ends the innermost snapshot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_end_snapshot(engine: *mut mlite_engine) -> c_int {
    unsafe { in_context(engine, NO_RESULT, |context| Ok(context.end_snapshot()?)) }
}

/// Waits until all that has been written is on disk. Without it, that takes up to a second.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_sync(engine: *mut mlite_engine) -> c_int {
    unsafe { in_context(engine, NO_RESULT, |context| Ok(context.sync()?)) }
}
