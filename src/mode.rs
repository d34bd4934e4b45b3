//! The two choices that colour every layer: which language, and what a character is.

/// The language that a piece of code is written in.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Dialect {
    /// ANSI/ISO M 1995 with GT.M's extensions.
    #[default]
    Gtm,
    /// InterSystems ObjectScript.
    ObjectScript,
}

/// What the character functions count. Strings are bytes either way.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Charset {
    /// Code points; a byte that is not part of one counts as a character and is never lost.
    #[default]
    Utf8,
    /// Bytes.
    Bytes,
}

/// What one character is for the running code: the engine's [`Charset`] as a [`Dialect`] sees it.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Unit {
    Byte,
    /// A UTF-8 sequence, or a stray byte.
    CodePoint,
    /// ObjectScript's 16-bit unit, stored as WTF-8: a four-byte sequence is two units, a lone surrogate is
    /// three bytes, and two that meet as a pair are joined into their four-byte sequence.
    Utf16,
}

impl Unit {
    #[inline]
    pub fn of(charset: Charset, dialect: Dialect) -> Unit {
        match (charset, dialect) {
            (Charset::Bytes, _) => Unit::Byte,
            (Charset::Utf8, Dialect::Gtm) => Unit::CodePoint,
            (Charset::Utf8, Dialect::ObjectScript) => Unit::Utf16,
        }
    }
}
