//! The function `transform.Unmarshal`.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use foldhash::HashMap;
use jiff::tz::TimeZone;
use xxhash_rust::xxh3::xxh3_128;

use super::arguments::{check_count, check_depth, flag_option, map_of, text_option};
use super::hash::hash_value;
use super::lists::STRING_LISTS;
use super::template::{Env, FunctionTable, List, Map, Result, TemplateError, Value, field};
use super::time_parse::parse_time;
use crate::front_matter::{self, Format, FrontMatter, Node};

pub const FUNCTIONS: FunctionTable =
    &[("transform.Unmarshal", unmarshal), ("unmarshal", unmarshal)];

/// The bytes of text whose values are kept. Themes read the same file for every page.
const CACHE_LIMIT: usize = 64 << 20;

#[derive(Default)]
struct Cache {
    /// By the hashes of the text and of how it was read.
    values: HashMap<[u128; 3], Value>,
    size: usize,
}

pub fn unmarshal(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    static CACHE: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);
    let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    check_count(arguments, 1..=2)?;
    let options = if let [options, _] = arguments { map_of(options)? } else { Arc::default() };
    let input = &arguments[arguments.len() - 1];
    let is_resource = matches!(input, Value::Object(object) if object.bytes().is_none());
    let content = if is_resource { field(env, input, "Content", &[])? } else { input.clone() };
    let text = content.to_text()?;
    if text.trim().is_empty() {
        return Ok(Value::Nil);
    }
    let format = match text_option(&options, "format")?.to_lowercase() {
        format if !format.is_empty() => format,
        _ if is_resource => format_of_resource(env, input)?,
        _ => guess_format(&text, sign(&options, "delimiter")?.unwrap_or(b','))?.to_owned(),
    };
    let settings = hash_value(&Value::Map(Arc::clone(&options)));
    let key = [xxh3_128(text.as_bytes()), xxh3_128(format.as_bytes()), settings];
    if let Some(known) = cache().values.get(&key) {
        return Ok(known.clone());
    }
    let value = if format == "csv" { csv(&text, &options)? } else { decode(&text, &format)? };
    let mut cache = cache();
    if cache.size > CACHE_LIMIT {
        *cache = Cache::default();
    }
    cache.size += text.len() + 256;
    cache.values.insert(key, value.clone());
    Ok(value)
}

/// The end of the media type, as in `application/json` or `application/rss+xml`.
fn format_of_resource(env: &dyn Env, resource: &Value) -> Result<String> {
    let media_type = field(env, resource, "MediaType", &[])?;
    Ok(media_type.to_text()?.rsplit(['/', '+']).next().unwrap_or("").to_owned())
}

/// Hugo goes by the first sign that belongs to any format.
pub fn guess_format(text: &str, delimiter: u8) -> Result<&'static str> {
    let signs = [(delimiter, "csv"), (b'{', "json"), (b':', "yaml"), (b'<', "xml"), (b'=', "toml")];
    let found = text.bytes().find_map(|byte| signs.iter().find(|(sign, _)| *sign == byte));
    found.map(|(_, format)| *format).ok_or_else(|| {
        TemplateError::new("the text does not look like JSON, TOML, YAML, CSV or XML")
    })
}

fn invalid(format: &str, cause: impl std::fmt::Display) -> TemplateError {
    TemplateError::new(format!("the text is not valid {}: {cause}", format.to_uppercase()))
}

/// Reads `json`, `yaml`, `toml`, `xml` or `csv`.
pub fn decode(text: &str, format: &str) -> Result<Value> {
    let tree = |syntax| {
        let read = FrontMatter::of_file(text, syntax);
        match read.error() {
            Some(error) => Err(invalid(format, &error.message)),
            None => Ok(read.root),
        }
    };
    match format {
        "json" => serde_json::from_str(text).map(of_json).map_err(|error| invalid(format, error)),
        "yaml" | "yml" => Ok(Value::of_data(&tree(Format::Yaml)?)),
        "toml" => Ok(of_toml(&tree(Format::Toml)?, text)),
        "xml" => xml(text),
        "csv" => csv(text, &Map::default()),
        "org" => Err(TemplateError::unsupported("data in the format of Org Mode")),
        _ => Err(TemplateError::new(format!("{format} is not json, toml, yaml, csv or xml"))),
    }
}

fn of_json(json: serde_json::Value) -> Value {
    use serde_json::Value as Json;
    match json {
        Json::Null => Value::Nil,
        Json::Bool(flag) => flag.into(),
        Json::Number(number) => number.as_f64().into(),
        Json::String(text) => text.into(),
        Json::Array(items) => Value::list(List::ANY, items.into_iter().map(of_json)),
        Json::Object(entries) => {
            Value::map(Map::ANY, entries.into_iter().map(|(key, value)| (key, of_json(value))))
        }
    }
}

/// A date with an offset becomes a time. Other dates print as they are written, and so stay text.
fn of_toml(node: &Node, source: &str) -> Value {
    match &node.value {
        front_matter::Value::Text(text)
            if source.get(node.range.clone()) == Some(text)
                && text.get(10..).is_some_and(|clock| clock.contains(['Z', '+', '-']))
                && let Some(time) = parse_time(text, &TimeZone::UTC) =>
        {
            time.into()
        }
        front_matter::Value::List(items) => {
            Value::list(List::ANY, items.iter().map(|item| of_toml(item, source)))
        }
        front_matter::Value::Map(entries) => {
            Value::map(Map::ANY, entries.iter().map(|it| (&*it.key, of_toml(&it.node, source))))
        }
        _ => Value::of_data(node),
    }
}

/// The parser recurses, so the depth is checked before it runs.
fn check_nesting(mut rest: &str) -> Result<()> {
    let mut depth = 0_usize;
    while let Some((_, after)) = rest.split_once('<') {
        let end = match after.as_bytes() {
            [b'!', b'[', ..] => "]]>",
            [b'!', b'-', ..] => "-->",
            _ => ">",
        };
        let (tag, after) = after.split_once(end).unwrap_or((after, ""));
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !tag.ends_with('/') {
            depth += 1;
        }
        check_depth(depth)?;
        rest = after;
    }
    Ok(())
}

fn xml(text: &str) -> Result<Value> {
    check_nesting(text)?;
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| invalid("xml", error))?;
    match of_element(document.root_element(), 0)? {
        map @ Value::Map(_) => Ok(map),
        _ => Err(invalid("xml", "the root has no elements or attributes")),
    }
}

/// Attributes have a `-` before their names, and elements of one name make a list.
fn of_element(element: roxmltree::Node<'_, '_>, depth: usize) -> Result<Value> {
    check_depth(depth)?;
    let mut found = BTreeMap::<String, Vec<Value>>::new();
    let inherited = |own| element.parent().is_some_and(|up| up.namespaces().any(|it| it == own));
    let declared = element.namespaces().filter(|&own| !inherited(own));
    let declared = declared.map(|it| (it.name().unwrap_or("xmlns"), it.uri()));
    for (name, value) in declared.chain(element.attributes().map(|it| (it.name(), it.value()))) {
        found.insert(format!("-{name}"), vec![value.into()]);
    }
    for child in element.children().filter(roxmltree::Node::is_element) {
        let name = child.tag_name().name().to_owned();
        found.entry(name).or_default().push(of_element(child, depth + 1)?);
    }
    let texts = element.children().filter(roxmltree::Node::is_text).filter_map(|it| it.text());
    let text = texts.map(str::trim).find(|text| !text.is_empty());
    if found.is_empty() {
        return Ok(text.unwrap_or("").into());
    }
    found.extend(text.map(|text| ("#text".to_owned(), vec![text.into()])));
    let one_or_all = |values: Vec<Value>| match &values[..] {
        [single] => single.clone(),
        _ => Value::list(List::ANY, values),
    };
    Ok(Value::map(Map::ANY, found.into_iter().map(|(name, values)| (name, one_or_all(values)))))
}

fn sign(options: &Map, name: &str) -> Result<Option<u8>> {
    let text = text_option(options, name)?;
    match (text.as_bytes(), text.chars().count()) {
        ([], _) => Ok(None),
        ([byte], _) => Ok(Some(*byte)),
        (_, 1) => Err(TemplateError::unsupported(format!("a {name} in CSV that is not ASCII"))),
        _ => Err(TemplateError::new(format!("the {name} must be one character"))),
    }
}

/// The `csv` crate takes such quotes as text, which Hugo does only with `lazyQuotes`.
fn has_stray_quote(text: &str, delimiter: u8, comment: Option<u8>) -> bool {
    let mut is_quoted = false;
    for line in text.lines().map(str::as_bytes) {
        if !is_quoted && line.first() == comment.as_ref() {
            continue;
        }
        for at in memchr::memchr_iter(b'"', line) {
            let outside = if is_quoted { line.get(at + 1) } else { line[..at].last() };
            if outside.is_some_and(|&byte| byte != delimiter && byte != b'"') {
                return true;
            }
            is_quoted = !is_quoted;
        }
    }
    is_quoted
}

fn csv(text: &str, options: &Map) -> Result<Value> {
    let delimiter = sign(options, "delimiter")?.unwrap_or(b',');
    let comment = sign(options, "comment")?;
    if !flag_option(options, "lazyQuotes") && has_stray_quote(text, delimiter, comment) {
        return Err(invalid("csv", "a quote stands inside a field, or is not closed"));
    }
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.has_headers(false).delimiter(delimiter).comment(comment);
    let rows = reader.from_reader(text.as_bytes()).into_records();
    let rows = rows.map(|row| row.map_err(|error| invalid("csv", error)));
    let rows = rows.collect::<Result<Vec<_>>>()?;
    match (&*text_option(options, "targetType")?, &rows[..]) {
        ("" | "slice", _) => Ok(Value::list(STRING_LISTS, rows.iter().map(Value::strings))),
        ("map", [names, rows @ ..]) if !rows.is_empty() => {
            let named = |row: &csv::StringRecord| {
                Value::map("map[string]string", names.iter().zip(row.iter().map(Value::from)))
            };
            Ok(Value::list("[]map[string]string", rows.iter().map(named)))
        }
        ("map", _) => Err(invalid("csv", "maps need a row of names and a row of values")),
        (other, _) => Err(TemplateError::new(format!("targetType is slice or map, not {other}"))),
    }
}
