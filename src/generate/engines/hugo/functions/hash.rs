//! Hashes of values, for the keys of caches and sets.

use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_128;

use super::arguments::DEPTH_LIMIT;
use super::template::Value;

/// Past this many bytes, lists and maps count by their address. A value that holds one list many
/// times over could otherwise take for ever.
const SIZE_LIMIT: usize = 1 << 26;

/// A hash of a value's content. An object that shows no content counts by its address, so a cache
/// must keep such a value alive for as long as it keeps the hash.
pub fn hash_value(value: &Value) -> u128 {
    let mut bytes = Vec::with_capacity(64);
    write(&mut bytes, value, 0);
    xxh3_128(&bytes)
}

fn write(out: &mut Vec<u8>, value: &Value, depth: usize) {
    if let Value::Object(object) = value
        && let Some((kind, number)) = object.identity()
    {
        write_bytes(out, kind.as_bytes());
        out.extend(number.to_le_bytes());
        return;
    }
    write_bytes(out, value.type_name().as_bytes());
    let is_too_large = depth > DEPTH_LIMIT || out.len() > SIZE_LIMIT;
    match value {
        Value::Nil => {}
        Value::Bool(flag) => out.push(u8::from(*flag)),
        Value::Int(number) => out.extend(number.to_le_bytes()),
        Value::Float(number) => out.extend(number.to_le_bytes()),
        Value::Text(text) | Value::Safe(_, text) => write_bytes(out, text.as_bytes()),
        Value::Time(time) => {
            out.extend(time.timestamp().as_nanosecond().to_le_bytes());
            out.extend(time.offset().seconds().to_le_bytes());
        }
        Value::List(list) if is_too_large => write_address(out, list),
        Value::List(list) => {
            out.extend(list.items.len().to_le_bytes());
            for item in &list.items {
                write(out, item, depth + 1);
            }
        }
        Value::Map(map) if is_too_large => write_address(out, map),
        Value::Map(map) => {
            out.extend(map.entries.len().to_le_bytes());
            for (key, item) in &map.entries {
                write_bytes(out, key.as_bytes());
                write(out, item, depth + 1);
            }
        }
        Value::Object(object) => {
            if let Some(bytes) = object.bytes() {
                write_bytes(out, bytes);
            } else if let Some(inner) = object.underlying() {
                write(out, &inner, depth + 1);
            } else if let Some(text) = object.text() {
                write_bytes(out, text.as_bytes());
            } else {
                write_address(out, object);
            }
        }
    }
}

fn write_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    out.extend(bytes.len().to_le_bytes());
    out.extend_from_slice(bytes);
}

fn write_address<T: ?Sized>(out: &mut Vec<u8>, shared: &Arc<T>) {
    out.extend(Arc::as_ptr(shared).addr().to_le_bytes());
}
