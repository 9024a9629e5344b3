//! The namespaces `crypto` and `hash`.

use md5::Md5;
use sha1::Sha1;
use sha2::{Digest, Sha256, Sha384, Sha512};

use super::arguments::{bytes_of, check_count};
use super::encoding::{from_bytes, hex};
use super::template::{Env, FunctionTable, Result, TemplateError, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("crypto.MD5", |_, arguments| checksum("md5", arguments)),
    ("md5", |_, arguments| checksum("md5", arguments)),
    ("crypto.SHA1", |_, arguments| checksum("sha1", arguments)),
    ("sha1", |_, arguments| checksum("sha1", arguments)),
    ("crypto.SHA256", |_, arguments| checksum("sha256", arguments)),
    ("sha256", |_, arguments| checksum("sha256", arguments)),
    ("crypto.Hash", hash),
    ("crypto.HMAC", hmac),
    ("hmac", hmac),
    ("hash.FNV32a", fnv32a),
    ("crypto.FNV32a", fnv32a),
    ("hash.XxHash", xxhash),
    ("xxhash", xxhash),
];

fn digest(algorithm: &str, bytes: &[u8]) -> Result<Vec<u8>> {
    Ok(match algorithm {
        "md5" => Md5::digest(bytes).to_vec(),
        "sha1" => Sha1::digest(bytes).to_vec(),
        "sha256" => Sha256::digest(bytes).to_vec(),
        "sha384" => Sha384::digest(bytes).to_vec(),
        "sha512" => Sha512::digest(bytes).to_vec(),
        _ => {
            let message = format!("{algorithm:?} is not md5, sha1, sha256, sha384 or sha512");
            return Err(TemplateError::new(message));
        }
    })
}

fn checksum(algorithm: &str, arguments: &[Value]) -> Result<Value> {
    let [input] = exactly(arguments)?;
    Ok(hex(&digest(algorithm, &bytes_of(input)?)?).into())
}

fn hash(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=2)?;
    match arguments {
        [algorithm, _] => checksum(&algorithm.to_text()?, &arguments[1..]),
        _ => checksum("sha256", arguments),
    }
}

/// As in RFC 2104.
fn hmac(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 3..=4)?;
    let algorithm = arguments[0].to_text()?;
    let block = if matches!(&*algorithm, "sha384" | "sha512") { 128 } else { 64 };
    let mut key = bytes_of(&arguments[1])?.into_owned();
    if key.len() > block {
        key = digest(&algorithm, &key)?;
    }
    key.resize(block, 0);
    let keyed = |pad: u8, message: &[u8]| {
        let padded = key.iter().map(|byte| byte ^ pad);
        digest(&algorithm, &padded.chain(message.iter().copied()).collect::<Vec<_>>())
    };
    let code = keyed(0x5c, &keyed(0x36, &bytes_of(&arguments[2])?)?)?;
    match &*arguments.get(3).map_or(Ok("hex".into()), Value::to_text)? {
        "hex" | "" => Ok(hex(&code).into()),
        "binary" => Ok(from_bytes(code)),
        other => Err(TemplateError::new(format!("the encoding is hex or binary, not {other:?}"))),
    }
}

fn fnv32a(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [input] = exactly(arguments)?;
    let step = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(16_777_619);
    Ok(i64::from(bytes_of(input)?.iter().fold(2_166_136_261, step)).into())
}

fn xxhash(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [input] = exactly(arguments)?;
    Ok(format!("{:016x}", xxhash64(&bytes_of(input)?)).into())
}

pub fn xxhash64(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh64::xxh64(bytes, 0)
}
