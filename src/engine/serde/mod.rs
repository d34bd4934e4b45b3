//! M's trees to and from whatever serde knows.

mod read;
mod write;

pub use read::from_node;
pub use write::to_node;

use super::error::CONVERSION;
use super::{Error, Value};

/// The name of the newtype that holds a number's text.
const NUMBER: &str = "mlite::Number";

/// An integer is one, and other text is a string or else bytes. Any other number is its text, so that no digit is
/// lost, though [`crate::Variable::write`] stores it as a number.
impl serde::Serialize for Value {
    fn serialize<Serializer: serde::Serializer>(
        &self,
        serializer: Serializer,
    ) -> Result<Serializer::Ok, Serializer::Error> {
        match (self.0.as_integer(), str::from_utf8(&self.bytes())) {
            (Some(integer), _) => serializer.serialize_i64(integer),
            (_, Ok(text)) if self.is_number() => serializer.serialize_newtype_struct(NUMBER, text),
            (_, Ok(text)) => serializer.serialize_str(text),
            _ => serializer.serialize_bytes(&self.bytes()),
        }
    }
}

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
