//! `$SYSTEM.Encryption`: base64 and hashes.

use hmac::{KeyInit, Mac, SimpleHmac};
use sha1::Digest;

use super::base64;
use super::instance::Found;
use crate::builtins::Call;
use crate::builtins::objectscript::illegal;
use crate::builtins::objectscript::octets::{from_octets, octets};
use crate::fault::Result;

const LINE: usize = 76;

fn bytes(call: &Call, index: usize) -> Result<Vec<u8>> {
    Ok(octets(&call.text(index), call.context)?.into_owned())
}

/// The hash of the argument at `index`; if it `is_keyed`, the HMAC with the next argument.
fn hash(call: &Call, bits: i64, index: usize, is_keyed: bool) -> Result<Vec<u8>> {
    let (text, key) = (bytes(call, index)?, bytes(call, index + 1)?);
    macro_rules! with {
        ($hash:ty) => {
            match SimpleHmac::<$hash>::new_from_slice(&key) {
                Ok(mac) if is_keyed => mac.chain_update(&text).finalize().into_bytes().to_vec(),
                _ => <$hash>::digest(&text).to_vec(),
            }
        };
    }
    Ok(match bits {
        128 => with!(md5::Md5),
        160 => with!(sha1::Sha1),
        224 => with!(sha2::Sha224),
        256 => with!(sha2::Sha256),
        384 => with!(sha2::Sha384),
        512 => with!(sha2::Sha512),
        _ => return Err(illegal("the length of a SHA hash is 160, 224, 256, 384 or 512 bits")),
    })
}

fn encode(call: &Call) -> Result<Vec<u8>> {
    let text = base64::encode(&call.text(0), call.context)?;
    Ok(if call.is_true(1)? { text } else { text.chunks(LINE).collect::<Vec<_>>().join(&b"\r\n"[..]) })
}

pub fn class_method(name: &[u8], call: &Call) -> Found {
    let sized = |is_keyed| call.integer(0).and_then(|bits| hash(call, if bits == 128 { 0 } else { bits }, 1, is_keyed));
    let result = match name {
        b"Base64Encode" => encode(call),
        b"Base64Decode" => base64::decode(&call.text(0)),
        b"MD5Hash" | b"HMACMD5" => hash(call, 128, 0, name[0] == b'H'),
        b"SHA1Hash" | b"HMACSHA1" => hash(call, 160, 0, name[0] == b'H'),
        b"SHAHash" | b"HMACSHA" => sized(name[0] == b'H'),
        _ => return None,
    };
    Some(result.map(|bytes| from_octets(&bytes, call.context)))
}
