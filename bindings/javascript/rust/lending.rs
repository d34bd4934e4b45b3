//! The engine's context, lent to the requests that JavaScript makes from inside a callback.

use std::cell::Cell;
use std::ptr::NonNull;

use mlite::Context;

thread_local! {
    static LENT: Cell<Option<NonNull<Context<'static>>>> = const { Cell::new(None) };
}

/// A panic ends the instance, so nothing unwinds past this.
pub fn lend<T>(context: &mut Context<'_>, callback: impl FnOnce() -> T) -> T {
    let outer = LENT.replace(Some(NonNull::from(context).cast()));
    let result = callback();
    LENT.set(outer);
    result
}

/// Gives `work` the context, if one is lent.
pub fn borrow<T>(work: impl FnOnce(Option<&mut Context<'_>>) -> T) -> T {
    let lent = LENT.take();
    // SAFETY: `lend` is further up the stack and leaves the context alone, and nobody else can borrow it meanwhile.
    let result = work(lent.map(|mut context| unsafe { context.as_mut() }));
    LENT.set(lent);
    result
}
