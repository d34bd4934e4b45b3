//! Walks over a variable, a node at a time.

use std::ffi::{c_char, c_int};

use mlite::Cursor;

use crate::engine::{Answer, NO_RESULT, in_context, mlite_engine};
use crate::raw::{self, Texts, free, hand_over, mlite_bytes, put};
use crate::status::INVALID;
use crate::variables::variable;

/// A cursor's flag: visit each node below that has a value, in `$QUERY`'s order, and not just the children.
pub const MLITE_DESCENDANTS: c_int = 1;
/// A cursor's flag: go from last to first.
pub const MLITE_REVERSED: c_int = 2;

/// A place in a walk. It holds no more than that, so the variable may change between steps.
pub struct mlite_cursor {
    cursor: Cursor,
    subscripts: Texts,
}

/// A node that a cursor has reached. Its subscripts last until the cursor's next step.
#[repr(C)]
pub struct mlite_entry {
    /// Those below the node that is walked: one, for a child.
    pub subscripts: *const mlite_bytes,
    pub count: usize,
    /// False for a child that has only children.
    pub has_value: bool,
}

/// Begins a walk below a node. `flags` is 0 or a sum of those above. With `start_count` subscripts in `start`, it
/// begins at that node below, or if there is none at the next on its way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_cursor_new(
    engine: *mut mlite_engine,
    name: *const c_char,
    subscripts: *const mlite_bytes,
    count: usize,
    flags: c_int,
    start: *const mlite_bytes,
    start_count: usize,
    cursor: *mut *mut mlite_cursor,
) -> c_int {
    unsafe {
        in_context(engine, NO_RESULT, |context| {
            hand_over(cursor, || {
                if flags & !(MLITE_DESCENDANTS | MLITE_REVERSED) != 0 {
                    return Err(INVALID);
                }
                let node = variable(context, name, subscripts, count)?;
                let mut entries = if flags & MLITE_DESCENDANTS != 0 { node.descendants() } else { node.entries() };
                if flags & MLITE_REVERSED != 0 {
                    entries = entries.reversed();
                }
                if start_count > 0 {
                    let start = raw::slice(start, start_count)?.iter().map(|subscript| subscript.get());
                    entries = entries.starting_at(start.collect::<Result<Vec<_>, _>>()?);
                }
                Ok(mlite_cursor { cursor: entries.detach(), subscripts: Texts::default() })
            })
        })
    }
}

/// Moves to the next node and gives its value, or `MLITE_UNDEFINED` after the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_cursor_next(
    engine: *mut mlite_engine,
    cursor: *mut mlite_cursor,
    entry: *mut mlite_entry,
    result: *mut mlite_bytes,
) -> c_int {
    unsafe {
        in_context(engine, result, |context| {
            let cursor = cursor.as_mut().ok_or(INVALID)?;
            let Some(next) = cursor.cursor.step(context)? else { return Ok(Answer::Undefined) };
            cursor.subscripts = Texts::of(&next.subscripts);
            let views = &cursor.subscripts.views;
            put(entry, mlite_entry { subscripts: views.as_ptr(), count: views.len(), has_value: next.value.is_some() });
            Ok(Answer::Value(next.value.unwrap_or_default()))
        })
    }
}

/// Frees a cursor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_cursor_free(cursor: *mut mlite_cursor) {
    unsafe { free(cursor) }
}
