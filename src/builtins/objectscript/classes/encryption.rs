//! `$SYSTEM.Encryption`: base64, hashes, keys made from passwords, and random bytes.

use hmac::digest::block_api::BlockSizeUser;
use hmac::{KeyInit, Mac, SimpleHmac};
use sha1::Digest;

use super::base64;
use super::buffer::count_of;
use super::instance::{Found, NativeRow, new_object, with_state};
use crate::builtins::Call;
use crate::builtins::objectscript::illegal;
use crate::builtins::objectscript::octets::{from_octets, octets};
use crate::device::system_fault;
use crate::fault::Result;
use crate::system::environment;
use crate::value::Value;

const CLASS: &str = "%SYSTEM.Encryption";
const HASH: &str = "%Core.Hash";
const LINE: usize = 76;

pub const NATIVES: &[NativeRow] = &[
    (CLASS, "GenCryptRand", random_bytes),
    (CLASS, "PBKDF2", derive_key),
    (HASH, "New", new_hash),
    (HASH, "Add", add),
    (HASH, "Result", result),
];

/// A hash or an HMAC that has taken some bytes.
trait Hash: Send {
    fn add(&mut self, bytes: &[u8]);
    /// Of those bytes, and some more.
    fn with(&self, bytes: &[u8]) -> Vec<u8>;
}

enum Of<D: Digest + BlockSizeUser> {
    Plain(D),
    Keyed(SimpleHmac<D>),
}

impl<D: Digest + BlockSizeUser + Clone + Send> Hash for Of<D> {
    fn add(&mut self, bytes: &[u8]) {
        match self {
            Of::Plain(hash) => Digest::update(hash, bytes),
            Of::Keyed(mac) => Mac::update(mac, bytes),
        }
    }

    fn with(&self, bytes: &[u8]) -> Vec<u8> {
        match self {
            Of::Plain(hash) => hash.clone().chain_update(bytes).finalize().to_vec(),
            Of::Keyed(mac) => mac.clone().chain_update(bytes).finalize().into_bytes().to_vec(),
        }
    }
}

fn of<D: Digest + BlockSizeUser + Clone + Send + 'static>(key: Option<&[u8]>) -> Result<Box<dyn Hash>> {
    let Some(key) = key else { return Ok(Box::new(Of::Plain(D::new()))) };
    let mac = SimpleHmac::<D>::new_from_slice(key).map_err(|_| illegal("the key has the wrong length"))?;
    Ok(Box::new(Of::Keyed(mac)))
}

/// With a key it is an HMAC.
fn start(family: &[u8], bits: i64, key: Option<&[u8]>) -> Result<Box<dyn Hash>> {
    match (family, bits) {
        (b"MD5", _) => of::<md5::Md5>(key),
        (b"SHA", 160) => of::<sha1::Sha1>(key),
        (b"SHA", 224) => of::<sha2::Sha224>(key),
        (b"SHA", 256) => of::<sha2::Sha256>(key),
        (b"SHA", 384) => of::<sha2::Sha384>(key),
        (b"SHA", 512) => of::<sha2::Sha512>(key),
        (b"SHA3", 224) => of::<sha3::Sha3_224>(key),
        (b"SHA3", 256) => of::<sha3::Sha3_256>(key),
        (b"SHA3", 384) => of::<sha3::Sha3_384>(key),
        (b"SHA3", 512) => of::<sha3::Sha3_512>(key),
        (b"SHA3", _) => Err(illegal("the length of a SHA-3 hash is 224, 256, 384 or 512 bits")),
        _ => Err(illegal("the length of a SHA hash is 160, 224, 256, 384 or 512 bits")),
    }
}

fn bytes(call: &Call, index: usize) -> Result<Vec<u8>> {
    Ok(octets(&call.text(index), call.context)?.into_owned())
}

fn new_hash(call: &mut Call) -> Result<Value> {
    let key = bytes(call, 2)?;
    let hash = start(&call.text(0), call.integer(1)?, call.optional(2).map(|_| &*key))?;
    Ok(new_object(HASH, hash, call.context))
}

fn add(call: &mut Call) -> Result<Value> {
    let bytes = bytes(call, 1)?;
    call.context.meter.spend_bytes(bytes.len())?;
    with_state(call, 0, |hash: &mut Box<dyn Hash>| {
        hash.add(&bytes);
        Ok(Value::UNDEFINED)
    })
}

fn result(call: &mut Call) -> Result<Value> {
    with_state(call, 0, |hash: &mut Box<dyn Hash>| Ok(from_octets(&hash.with(b""), call.context)))
}

fn random_bytes(call: &mut Call) -> Result<Value> {
    let count = count_of(call, 0)?;
    call.context.reserve(count)?;
    let mut bytes = vec![0; count];
    environment::fill_with_secrets(&mut bytes).map_err(|error| system_fault(&error, "getting random bytes"))?;
    Ok(from_octets(&bytes, call.context))
}

/// RFC 8018's PBKDF2. It is written out here so that its rounds can be held to the limits.
fn derive_key(call: &mut Call) -> Result<Value> {
    let (rounds, salt, length) = (call.integer(1)?, bytes(call, 2)?, count_of(call, 3)?);
    if rounds < 1 {
        return Err(illegal("PBKDF2 needs at least one iteration"));
    }
    call.context.reserve(length)?;
    let mut salted = start(b"SHA", call.integer_or(4, 160)?, Some(&bytes(call, 0)?))?;
    let mac = start(b"SHA", call.integer_or(4, 160)?, Some(&bytes(call, 0)?))?;
    salted.add(&salt);
    let (mut key, mut number) = (Vec::new(), 0u32);
    while key.len() < length {
        number = number.wrapping_add(1);
        let mut link = salted.with(&number.to_be_bytes());
        let mut block = link.clone();
        call.context.meter.spend(8)?;
        for _ in 1..rounds {
            call.context.meter.spend(8)?;
            link = mac.with(&link);
            for (byte, other) in block.iter_mut().zip(&link) {
                *byte ^= other;
            }
        }
        key.extend(block);
    }
    Ok(from_octets(&key[..length], call.context))
}

/// The hash of the argument at `index`; if it `is_keyed`, the HMAC with the next argument.
fn hash(call: &Call, family: &[u8], bits: i64, index: usize, is_keyed: bool) -> Result<Vec<u8>> {
    let key = bytes(call, index + 1)?;
    Ok(start(family, bits, is_keyed.then_some(&*key))?.with(&bytes(call, index)?))
}

fn encode(call: &Call) -> Result<Vec<u8>> {
    let text = base64::encode(&call.text(0), call.context)?;
    Ok(if call.is_true(1)? { text } else { text.chunks(LINE).collect::<Vec<_>>().join(&b"\r\n"[..]) })
}

/// The commonest methods, which need no class to be loaded.
pub fn class_method(name: &[u8], call: &Call) -> Found {
    let is_keyed = name.starts_with(b"HMAC");
    let sized = |family| call.integer(0).and_then(|bits| hash(call, family, bits, 1, is_keyed));
    let result = match name {
        b"Base64Encode" => encode(call),
        b"Base64Decode" => base64::decode(&call.text(0)),
        b"MD5Hash" | b"HMACMD5" => hash(call, b"MD5", 128, 0, is_keyed),
        b"SHA1Hash" | b"HMACSHA1" => hash(call, b"SHA", 160, 0, is_keyed),
        b"SHAHash" | b"HMACSHA" => sized(b"SHA"),
        b"SHA3Hash" | b"HMACSHA3" => sized(b"SHA3"),
        _ => return None,
    };
    Some(result.map(|bytes| from_octets(&bytes, call.context)))
}
