//! JSON as Go writes it.

use std::fmt::Write;

use super::budget::{OUTPUT_LIMIT, VALUE_DEPTH_LIMIT, too_large};
use super::{Env, Object, Result, TemplateError, Value};

/// JSON as Go writes it, on one line. `escapes_html` writes `<`, `>` and `&` as `\u` escapes.
pub fn to_json(env: &dyn Env, value: &Value, escapes_html: bool) -> Result<String> {
    let mut writer = Writer { env, escapes_html, out: String::new() };
    writer.value(value, 0)?;
    Ok(writer.out)
}

struct Writer<'a> {
    env: &'a dyn Env,
    escapes_html: bool,
    out: String,
}

impl Writer<'_> {
    fn value(&mut self, value: &Value, depth: usize) -> Result<()> {
        if depth > VALUE_DEPTH_LIMIT || self.out.len() > OUTPUT_LIMIT {
            return Err(too_large());
        }
        self.env.budget().spend(1)?;
        match value {
            Value::Nil => self.out.push_str("null"),
            Value::Bool(flag) => _ = write!(self.out, "{flag}"),
            Value::Int(number) => _ = write!(self.out, "{number}"),
            Value::Float(number) => self.float(*number)?,
            Value::Text(text) | Value::Safe(_, text) => self.text(text),
            Value::Time(time) => {
                let zone = if time.offset().is_zero() { "Z" } else { "%:z" };
                self.text(&time.strftime(&format!("%Y-%m-%dT%H:%M:%S%.f{zone}")).to_string());
            }
            Value::List(list) => {
                self.out.push('[');
                for (index, item) in list.items.iter().enumerate() {
                    if index > 0 {
                        self.out.push(',');
                    }
                    self.value(item, depth + 1)?;
                }
                self.out.push(']');
            }
            Value::Map(map) => {
                self.out.push('{');
                for (index, (key, item)) in map.entries.iter().enumerate() {
                    self.entry(index, key, item, depth)?;
                }
                self.out.push('}');
            }
            Value::Object(object) => self.object(&**object, depth)?,
        }
        Ok(())
    }

    fn entry(&mut self, index: usize, key: &str, value: &Value, depth: usize) -> Result<()> {
        if index > 0 {
            self.out.push(',');
        }
        self.text(key);
        self.out.push(':');
        self.value(value, depth + 1)
    }

    fn object(&mut self, object: &dyn Object, depth: usize) -> Result<()> {
        if object.fields().is_empty() {
            let Some(plain) = object.underlying().or_else(|| object.text().map(Value::from)) else {
                return Err(TemplateError::unsupported(format!("{} as JSON", object.type_name())));
            };
            return self.value(&plain, depth + 1);
        }
        self.out.push('{');
        for (index, name) in object.fields().iter().enumerate() {
            let value = object.call(self.env, name, &[])?.unwrap_or_default();
            self.entry(index, name, &value, depth)?;
        }
        self.out.push('}');
        Ok(())
    }

    fn float(&mut self, number: f64) -> Result<()> {
        if !number.is_finite() {
            return Err(TemplateError::new(format!("JSON has no number {number}")));
        }
        if number.abs() >= 1e21 {
            self.out.push_str(&format!("{number:e}").replace('e', "e+"));
        } else if number != 0.0 && number.abs() < 1e-6 {
            _ = write!(self.out, "{number:e}");
        } else {
            _ = write!(self.out, "{number}");
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        self.out.reserve(text.len() + 2);
        self.out.push('"');
        for character in text.chars() {
            match character {
                '"' => self.out.push_str("\\\""),
                '\\' => self.out.push_str("\\\\"),
                '\n' => self.out.push_str("\\n"),
                '\r' => self.out.push_str("\\r"),
                '\t' => self.out.push_str("\\t"),
                '\u{8}' => self.out.push_str("\\b"),
                '\u{c}' => self.out.push_str("\\f"),
                '<' | '>' | '&' if !self.escapes_html => self.out.push(character),
                '<' | '>' | '&' | '\0'..' ' | '\u{2028}' | '\u{2029}' => {
                    _ = write!(self.out, "\\u{:04x}", u32::from(character));
                }
                _ => self.out.push(character),
            }
        }
        self.out.push('"');
    }
}
