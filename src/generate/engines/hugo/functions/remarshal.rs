//! The function `transform.Remarshal`.

use super::arguments::{check_depth, map_of, plain};
use super::encoding::indented;
use super::template::{
    Env, FunctionTable, Map, Result, TemplateError, Value, exactly, format, to_json,
};
use super::unmarshal::{decode, guess_format};
use crate::front_matter::{self, Format, FrontMatter};
use crate::model::date_layout::as_go_does;

pub const FUNCTIONS: FunctionTable = &[("transform.Remarshal", remarshal)];

/// Older YAML reads these as true or false.
const FLAG_WORDS: [&str; 6] = ["y", "n", "yes", "no", "on", "off"];

fn remarshal(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [format, input] = exactly(arguments)?;
    let data = match input.as_str() {
        Some(text) if text.trim().is_empty() => return Ok("".into()),
        Some(text) => decode(text, guess_format(text, b',')?)?,
        None => input.clone(),
    };
    let map = map_of(&data)?;
    let mut writer = Writer { env, out: String::new() };
    match &*format.to_text()?.trim().to_lowercase() {
        "json" => return Ok((indented(env, &to_json(env, &data, true)?, "", "   ")? + "\n").into()),
        "yaml" | "yml" => writer.yaml(&data, 0, false)?,
        "toml" => writer.toml_table(&map, "", 0)?,
        "xml" => return Err(TemplateError::unsupported("transform.Remarshal to XML")),
        other => return Err(TemplateError::new(format!("{other} is not json, toml, yaml or xml"))),
    }
    Ok(writer.out.into())
}

struct Writer<'a> {
    env: &'a dyn Env,
    out: String,
}

impl Writer<'_> {
    fn push(&mut self, depth: usize, parts: &[&str]) -> Result<()> {
        self.out.extend(std::iter::repeat_n("  ", depth).chain(parts.iter().copied()));
        self.env.budget().check_size(self.out.len())
    }

    /// The first line is not indented, since a key or a dash stands before it. Whole numbers lose
    /// their `.0`, except in lists.
    fn yaml(&mut self, value: &Value, depth: usize, is_item: bool) -> Result<()> {
        check_depth(depth)?;
        match &*plain(value) {
            Value::Map(map) if !map.entries.is_empty() => {
                for (index, (key, value)) in map.entries.iter().enumerate() {
                    self.push(if index == 0 { 0 } else { depth }, &[&yaml_text(key), ":"])?;
                    let is_block =
                        value.is_true() && matches!(value, Value::Map(_) | Value::List(_));
                    let inner = depth + usize::from(value.as_list().is_none());
                    self.push(0, &[if is_block { "\n" } else { " " }])?;
                    self.push(if is_block { inner } else { 0 }, &[])?;
                    self.yaml(value, inner, false)?;
                }
                Ok(())
            }
            Value::List(list) if !list.items.is_empty() => {
                for (index, item) in list.items.iter().enumerate() {
                    self.push(if index == 0 { 0 } else { depth }, &["- "])?;
                    self.yaml(item, depth + 1, true)?;
                }
                Ok(())
            }
            Value::Text(text) | Value::Safe(_, text) if text.contains('\n') => {
                let chomping = match text.len() - text.trim_end_matches('\n').len() {
                    0 => "-",
                    1 => "",
                    _ => "+",
                };
                self.push(0, &["|", chomping, "\n"])?;
                text.lines().try_for_each(|line| self.push(depth, &[line, "\n"]))
            }
            Value::Text(text) | Value::Safe(_, text) => self.push(0, &[&yaml_text(text), "\n"]),
            other => self.push(0, &[&scalar(self.env, other, is_item)?, "\n"]),
        }
    }

    fn toml_table(&mut self, table: &Map, path: &str, depth: usize) -> Result<()> {
        check_depth(depth)?;
        let entries = table.entries.iter().filter(|(_, value)| !value.is_nil());
        let (tables, values): (Vec<_>, Vec<_>) =
            entries.partition(|(_, it)| !tables_in(it).is_empty());
        for (key, value) in &values {
            self.push(depth, &[&toml_key(key), " = "])?;
            self.toml_value(value, 0, false)?;
            self.push(0, &["\n"])?;
        }
        let mut needs_gap = !values.is_empty();
        for (key, value) in tables {
            let path = [path, if path.is_empty() { "" } else { "." }, &toml_key(key)].concat();
            let [open, close] =
                if value.as_map().is_some() { ["[", "]\n"] } else { ["[[", "]]\n"] };
            for inner in tables_in(value) {
                if needs_gap {
                    self.push(0, &["\n"])?;
                }
                needs_gap = true;
                self.push(depth, &[open, &path, close])?;
                self.toml_table(inner, &path, depth + 1)?;
            }
        }
        Ok(())
    }

    fn toml_value(&mut self, value: &Value, depth: usize, is_item: bool) -> Result<()> {
        check_depth(depth)?;
        match &*plain(value) {
            Value::Nil => Err(TemplateError::new("TOML cannot hold nil in a list")),
            Value::Text(text) | Value::Safe(_, text) => self.push(0, &[&toml_text(text)]),
            Value::List(list) => {
                self.push(0, &["["])?;
                for (index, item) in list.items.iter().enumerate() {
                    self.push(0, &[if index == 0 { "" } else { ", " }])?;
                    self.toml_value(item, depth + 1, true)?;
                }
                self.push(0, &["]"])
            }
            Value::Map(map) => {
                self.push(0, &["{"])?;
                for (index, (key, item)) in map.entries.iter().enumerate() {
                    self.push(0, &[if index == 0 { "" } else { ", " }, &toml_key(key), " = "])?;
                    self.toml_value(item, depth + 1, false)?;
                }
                self.push(0, &["}"])
            }
            other => self.push(0, &[&scalar(self.env, other, is_item)?]),
        }
    }
}

fn scalar(env: &dyn Env, value: &Value, keeps_point: bool) -> Result<String> {
    Ok(match value {
        Value::Time(time) => as_go_does(time, "2006-01-02T15:04:05.999999999Z07:00"),
        Value::Float(number) if *number != (*number as i64) as f64 => format::print(value),
        Value::Float(number) if keeps_point => format!("{number:.1}"),
        _ => to_json(env, value, false)?,
    })
}

fn yaml_text(text: &str) -> String {
    let reads_back = || {
        FrontMatter::of_file(text, Format::Yaml).root.value
            == front_matter::Value::Text(text.into())
    };
    let is_date_or_time = text.starts_with(|c: char| c.is_ascii_digit())
        && text.contains(['-', ':'])
        && text.chars().all(|c| c.is_ascii_digit() || "-:.+TZ ".contains(c));
    let is_flag = FLAG_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text));
    if text == "?" || !(is_date_or_time || is_flag || text.contains(['#', '\\'])) && reads_back() {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', "''"))
}

/// The map itself, or the items of a list that holds only maps.
fn tables_in(value: &Value) -> Vec<&Map> {
    let values = value.as_list().map_or(std::slice::from_ref(value), |list| &list.items);
    values.iter().map(Value::as_map).collect::<Option<_>>().unwrap_or_default()
}

fn toml_key(key: &str) -> String {
    let is_bare = key.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    if is_bare && !key.is_empty() { key.to_owned() } else { toml_text(key) }
}

fn toml_text(text: &str) -> String {
    if text.contains(|c: char| c == '\'' || (c.is_ascii_control() && c != '\t')) {
        return serde_json::Value::from(text).to_string();
    }
    format!("'{text}'")
}
