//! M's trees to and from whatever serde knows.

mod read;
mod write;

pub use read::from_node;
pub use write::to_node;

use super::Error;
use super::error::CONVERSION;

/// Keeps serde's traits off the public error type.
#[derive(Debug)]
pub struct Failure(Error);

impl std::fmt::Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Failure {}

impl serde::ser::Error for Failure {
    fn custom<Message: std::fmt::Display>(message: Message) -> Failure {
        Failure(CONVERSION.because(message.to_string()).into())
    }
}

impl serde::de::Error for Failure {
    fn custom<Message: std::fmt::Display>(message: Message) -> Failure {
        serde::ser::Error::custom(message)
    }
}
