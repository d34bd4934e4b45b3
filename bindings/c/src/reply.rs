//! The answer of a callback that cannot use the engine.

use mlite::Value;

use crate::raw::mlite_bytes;

/// Where a callback puts its answer. It lasts until the callback returns.
#[derive(Default)]
pub struct mlite_reply(pub(crate) Value);

/// For a callback: copies its value, or its error's message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlite_return(reply: *mut mlite_reply, value: mlite_bytes) {
    if let (Some(reply), Ok(value)) = unsafe { (reply.as_mut(), value.value()) } {
        reply.0 = value;
    }
}
