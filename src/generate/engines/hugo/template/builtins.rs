//! The functions that belong to the language.

use super::attempt::Attempt;
use super::{Env, FunctionTable, Result, TemplateError, Value, decorator, escape, exactly, format};

/// The parser makes its own forms of `and`, `or` and `try`. The rows serve `apply` and pipes.
pub const FUNCTIONS: FunctionTable = &[
    ("and", |_, arguments| first_that_is(false, arguments)),
    ("or", |_, arguments| first_that_is(true, arguments)),
    ("not", |_, arguments| Ok((!exactly::<1>(arguments)?[0].is_true()).into())),
    ("try", |_, arguments| Attempt::of(Ok(exactly::<1>(arguments)?[0].clone()))),
    ("len", |_, arguments| length(&exactly::<1>(arguments)?[0]).map(Value::from)),
    ("print", print),
    ("printf", printf),
    ("println", println),
    ("fmt.Print", print),
    ("fmt.Printf", printf),
    ("fmt.Println", println),
    ("html", |_, arguments| escaped(arguments, escape::html_function)),
    ("urlquery", |_, arguments| escaped(arguments, escape::query_function)),
    ("call", |_, arguments| Err(arguments.first().unwrap_or(&Value::Nil).is_not("a function"))),
    ("inner", decorator::inner),
    ("templates.Inner", decorator::inner),
];

fn first_that_is(truth: bool, arguments: &[Value]) -> Result<Value> {
    let found = arguments.iter().find(|it| it.is_true() == truth).or(arguments.last());
    found.cloned().ok_or_else(|| TemplateError::new("it needs an argument"))
}

fn length(value: &Value) -> Result<usize> {
    match value {
        // Nil also stands for Go's nil lists and maps, which have a length.
        Value::Nil => Ok(0),
        Value::Text(text) | Value::Safe(_, text) => Ok(text.len()),
        Value::List(list) => Ok(list.items.len()),
        Value::Map(map) => Ok(map.entries.len()),
        Value::Object(object) if let Some(bytes) = object.bytes() => Ok(bytes.len()),
        Value::Object(object) if let Some(inner) = object.underlying() => length(&inner),
        _ => Err(value.is_not("text, a list or a map")),
    }
}

fn print(_env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    format::print_all(arguments).map(Value::from)
}

fn println(_env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    format::print_line(arguments).map(Value::from)
}

fn printf(_env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let first = arguments.first().unwrap_or(&Value::Nil);
    let layout = first.as_str().ok_or_else(|| first.is_not("a format"))?;
    format::printf(layout, &arguments[1..]).map(Value::from)
}

fn escaped(arguments: &[Value], escape: fn(&str, &mut String)) -> Result<Value> {
    let shown =
        |value: &Value| if value.is_nil() { format::NO_VALUE.into() } else { value.clone() };
    let mut out = String::new();
    escape(&format::print_all(&arguments.iter().map(shown).collect::<Vec<_>>())?, &mut out);
    Ok(out.into())
}
