//! Base64, of strings whose characters stand for bytes.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};

use crate::builtins::Context;
use crate::builtins::objectscript::illegal;
use crate::builtins::objectscript::octets::octets;
use crate::fault::Result;

/// In one line.
pub fn encode(text: &[u8], context: &Context) -> Result<Vec<u8>> {
    Ok(STANDARD.encode(octets(text, context)?).into_bytes())
}

/// The bytes. White space and padding are passed over.
pub fn decode(text: &[u8]) -> Result<Vec<u8>> {
    let digits: Vec<u8> = text.iter().copied().filter(|&byte| !byte.is_ascii_whitespace() && byte != b'=').collect();
    STANDARD_NO_PAD.decode(digits).map_err(|_| illegal("the text is not base64"))
}
