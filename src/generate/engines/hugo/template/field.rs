//! What a name after a dot means.

use super::{Env, Map, Result, TemplateError, Value};

/// What `.Name` gives on any value: a method, a field or a map's entry.
pub fn field(env: &dyn Env, receiver: &Value, name: &str, arguments: &[Value]) -> Result<Value> {
    let method = match receiver {
        Value::Nil => return Ok(Value::Nil),
        Value::Object(object) => object.call(env, name, arguments),
        Value::Map(map) if has_only_entries(map, name) => Ok(None),
        Value::Map(map) if map.is_params() && name == "IsZero" => {
            Ok(Some(map.entries.is_empty().into()))
        }
        Value::Map(_) | Value::List(_) | Value::Time(_) => env.method(receiver, name, arguments),
        _ => Ok(None),
    };
    if let Some(value) = method.map_err(|error| error.within(&format!(".{name}")))? {
        return Ok(value);
    }
    match receiver {
        Value::Map(map) if arguments.is_empty() => Ok(map.get(name).cloned().unwrap_or_default()),
        Value::Map(_) => {
            Err(TemplateError::new(format!("`.{name}` is a map's entry, and takes no arguments")))
        }
        Value::Object(object) if let Some(map @ Value::Map(_)) = object.underlying() => {
            field(env, &map, name, arguments)
        }
        _ => {
            let type_name = receiver.type_name();
            Err(TemplateError::new(format!("{type_name} has no field or method `.{name}`")))
        }
    }
}

/// Whether `name` cannot be a method of this map.
#[inline]
pub fn has_only_entries(map: &Map, name: &str) -> bool {
    if !map.is_params() {
        return map.type_name == Map::ANY;
    }
    // The site's parameters have `mainSections` even where it is not set.
    name != "IsZero" && (!name.eq_ignore_ascii_case("mainSections") || map.get(name).is_some())
}
