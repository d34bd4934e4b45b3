//! Errors as M code sees them. Every layer raises them; the evaluator adds the place and runs the traps.

pub mod code;

use std::borrow::Cow;
use std::fmt;

pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// One kind of error, under the names that each dialect has for it.
#[derive(Debug, Eq, PartialEq)]
pub struct Code {
    /// GT.M's mnemonic, or one of ours in its style.
    pub mnemonic: &'static str,
    /// The first piece of `$ZSTATUS`.
    pub number: u32,
    /// The standard's code in `$ECODE`, such as `M6`, or empty.
    pub standard: &'static str,
    /// ObjectScript's name, without its angle brackets.
    pub name: &'static str,
}

impl Code {
    /// An error that only mlite has. These share one number, outside GT.M's range.
    pub const fn own(mnemonic: &'static str, name: &'static str) -> Code {
        Code { mnemonic, number: 150_400_002, standard: "", name }
    }

    /// An error of this kind. `message` is a plain sentence, in lower case and without a full stop.
    #[cold]
    pub fn because(&'static self, message: impl Into<Cow<'static, str>>) -> Fault {
        Fault(Box::new(Details {
            code: self,
            message: message.into(),
            hint: None,
            subject: None,
            name: None,
            thrown: None,
            is_lack: false,
        }))
    }
}

/// An M error. Boxed, so that a `Result` of a value stays two words.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub code: &'static Code,
    pub message: Cow<'static, str>,
    /// What the person might do about it.
    pub hint: Option<Cow<'static, str>>,
    /// What ObjectScript appends to `$ZERROR`, such as `*x(1)`.
    pub subject: Option<String>,
    /// ObjectScript's name, if it is not the code's.
    pub name: Option<String>,
    /// The exception object, a `Value`, when one was thrown. Opaque here, because values raise faults.
    pub thrown: Option<std::sync::Arc<dyn std::any::Any + Send + Sync>>,
    /// Whether the vendor's system may have what was asked for, where the code alone does not say so.
    pub is_lack: bool,
}

impl Fault {
    pub fn with_hint(mut self, hint: impl Into<Cow<'static, str>>) -> Fault {
        self.0.hint = Some(hint.into());
        self
    }

    /// Adds a hint that names the candidate nearest to a name that was not found, if any is near.
    pub fn suggesting<Name: AsRef<[u8]>>(mut self, name: &[u8], candidates: impl IntoIterator<Item = Name>) -> Fault {
        self.0.hint = suggestion(name, candidates).map(Cow::Owned).or(self.0.hint);
        self
    }

    pub fn with_subject(mut self, subject: impl Into<String>) -> Fault {
        self.0.subject = Some(subject.into());
        self
    }

    /// Marks it as mlite's shortcoming, which a test may not swallow.
    pub fn of_lack(mut self) -> Fault {
        self.0.is_lack = true;
        self
    }

    /// ObjectScript's name, without its angle brackets.
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(self.code.name)
    }

    pub fn is(&self, code: &Code) -> bool {
        self.code.number == code.number && self.code == code
    }
}

impl std::ops::Deref for Fault {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl std::ops::DerefMut for Fault {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.code.mnemonic, self.message)
    }
}

fn suggestion<Name: AsRef<[u8]>>(name: &[u8], candidates: impl IntoIterator<Item = Name>) -> Option<String> {
    let wanted = String::from_utf8_lossy(&name[..name.len().min(64)]).to_lowercase();
    let others =
        candidates.into_iter().filter(|other| other.as_ref() != name && other.as_ref().len().abs_diff(name.len()) < 3);
    let scored = others.map(|other| {
        let other = String::from_utf8_lossy(other.as_ref()).into_owned();
        (strsim::osa_distance(&wanted, &other.to_lowercase()), other)
    });
    let (distance, nearest) = scored.min()?;
    (distance <= (wanted.len() / 3).min(2)).then(|| format!("did you mean {nearest}?"))
}
