//! The namespaces `cast`, `safe` and `reflect`: changing and testing the type of a value.

use super::arguments::plain;
use super::template::{Env, FunctionTable, Result, Safe, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("cast.ToInt", int),
    ("int", int),
    ("cast.ToFloat", float),
    ("float", float),
    ("cast.ToString", string),
    ("string", string),
    ("safe.CSS", |_, arguments| safe(Safe::Css, arguments)),
    ("safeCSS", |_, arguments| safe(Safe::Css, arguments)),
    ("safe.HTML", |_, arguments| safe(Safe::Html, arguments)),
    ("safeHTML", |_, arguments| safe(Safe::Html, arguments)),
    ("safe.HTMLAttr", |_, arguments| safe(Safe::HtmlAttr, arguments)),
    ("safeHTMLAttr", |_, arguments| safe(Safe::HtmlAttr, arguments)),
    ("safe.JS", |_, arguments| safe(Safe::Js, arguments)),
    ("safeJS", |_, arguments| safe(Safe::Js, arguments)),
    ("safe.JSStr", |_, arguments| safe(Safe::JsStr, arguments)),
    ("safeJSStr", |_, arguments| safe(Safe::JsStr, arguments)),
    ("safe.URL", |_, arguments| safe(Safe::Url, arguments)),
    ("safeURL", |_, arguments| safe(Safe::Url, arguments)),
    ("reflect.IsMap", is_map),
    ("reflect.IsSlice", is_slice),
];

fn int(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok(value.to_int()?.into())
}

fn float(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok(value.to_float()?.into())
}

fn string(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    match exactly(arguments)? {
        [Value::Text(text) | Value::Safe(_, text)] => Ok(Value::Text(text.clone())),
        [bytes @ Value::Object(object)] if object.bytes().is_some() => Ok(bytes.clone()),
        [other] => Ok((*other.to_text()?).into()),
    }
}

fn safe(kind: Safe, arguments: &[Value]) -> Result<Value> {
    match exactly(arguments)? {
        [Value::Text(text) | Value::Safe(_, text)] => Ok(Value::Safe(kind, text.clone())),
        [other] => Ok(Value::Safe(kind, other.to_text()?.into())),
    }
}

fn is_map(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok(plain(value).as_map().is_some().into())
}

fn is_slice(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok(plain(value).as_list().is_some().into())
}
