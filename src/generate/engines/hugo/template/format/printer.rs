//! Printing one value under one verb.

use std::fmt::Write;
use std::iter::repeat_n;
use std::sync::Arc;

use jiff::ZonedDateTime;

use super::super::budget::{SIZE_LIMIT, VALUE_DEPTH_LIMIT, too_large};
use super::super::{List, Map, Object, Result, Value};
use super::{number, quote};
use crate::model::date_layout::as_go_does;

const TIME_LAYOUT: &str = "2006-01-02 15:04:05.999999999 -0700 MST";

/// A verb with its flags.
#[derive(Clone, Copy)]
pub struct Spec {
    pub verb: char,
    pub width: usize,
    pub precision: Option<usize>,
    pub plus: bool,
    pub minus: bool,
    pub sharp: bool,
    pub space: bool,
    pub zero: bool,
}

impl Spec {
    pub const PLAIN: Self = Self {
        verb: 'v',
        width: 0,
        precision: None,
        plus: false,
        minus: false,
        sharp: false,
        space: false,
        zero: false,
    };

    /// `%#v` prints a value as it would be written in Go.
    fn is_syntax(self) -> bool {
        self.sharp && self.verb == 'v'
    }

    pub fn pad(self, text: &str, out: &mut String) {
        if self.width == 0 {
            return out.push_str(text);
        }
        let missing = self.width.saturating_sub(text.chars().count());
        if self.minus {
            out.push_str(text);
            out.extend(repeat_n(' ', missing));
        } else {
            out.extend(repeat_n(if self.zero { '0' } else { ' ' }, missing));
            out.push_str(text);
        }
    }
}

#[derive(Default)]
pub struct Printer {
    pub out: String,
    depth: usize,
    is_cut_short: bool,
}

impl Printer {
    pub fn finish(self) -> Result<String> {
        if self.is_cut_short || self.out.len() > SIZE_LIMIT {
            Err(too_large())
        } else {
            Ok(self.out)
        }
    }

    pub fn plain(&mut self, value: &Value) {
        self.value(value, Spec::PLAIN);
    }

    pub fn argument(&mut self, value: &Value, spec: Spec) {
        match (spec.verb, value) {
            ('T', _) => spec.pad(value.type_name(), &mut self.out),
            ('p', Value::Object(object)) => _ = write!(self.out, "{:#x}", address(object)),
            ('p', Value::List(list)) => _ = write!(self.out, "{:p}", Arc::as_ptr(list)),
            ('p', Value::Map(map)) => _ = write!(self.out, "{:p}", Arc::as_ptr(map)),
            _ => self.value(value, spec),
        }
    }

    /// Prints `type=value`, as Go does where a format is wrong.
    pub fn typed(&mut self, value: &Value, spec: Spec) {
        if !value.is_nil() {
            _ = write!(self.out, "{}=", value.type_name());
        }
        self.value(value, Spec { verb: 'v', sharp: false, ..spec });
    }

    fn value(&mut self, value: &Value, spec: Spec) {
        self.is_cut_short |= self.depth > VALUE_DEPTH_LIMIT || self.out.len() > SIZE_LIMIT;
        if !self.is_cut_short && self.fitting(value, spec).is_none() {
            _ = write!(self.out, "%!{}(", spec.verb);
            self.typed(value, spec);
            self.out.push(')');
        }
    }

    /// Gives `None`, and prints nothing, if the verb is not for this kind of value.
    fn fitting(&mut self, value: &Value, spec: Spec) -> Option<()> {
        let out = &mut self.out;
        match value {
            Value::Nil if self.depth > 0 && spec.is_syntax() => out.push_str("interface {}(nil)"),
            Value::Nil if self.depth > 0 || spec.verb == 'v' => spec.pad("<nil>", out),
            Value::Bool(flag) if matches!(spec.verb, 'v' | 't') => {
                spec.pad(if *flag { "true" } else { "false" }, out);
            }
            Value::Nil | Value::Bool(_) => return None,
            Value::Int(number) => number::integer(*number, spec, out)?,
            Value::Float(number) => number::float(*number, spec, out)?,
            Value::Text(text) | Value::Safe(_, text) => string(text, spec, out)?,
            Value::Time(time) if spec.is_syntax() => out.push_str(&time_syntax(time)),
            Value::Time(time) => string(&as_go_does(time, TIME_LAYOUT), spec, out)?,
            Value::List(list) => self.list(list, spec),
            Value::Map(map) => self.map(map, spec),
            Value::Object(object) => self.object(object, spec)?,
        }
        Some(())
    }

    fn list(&mut self, list: &List, spec: Spec) {
        if let Some(text) = summary(list.type_name, list.items.len(), spec) {
            return spec.pad(&text, &mut self.out);
        }
        self.open(list.type_name, "[", spec);
        for (index, item) in list.items.iter().enumerate() {
            self.separate(index, spec);
            self.value(item, spec);
        }
        self.close(spec);
    }

    fn map(&mut self, map: &Map, spec: Spec) {
        if let Some(text) = summary(map.type_name, map.entries.len(), spec) {
            return spec.pad(&text, &mut self.out);
        }
        self.open(map.type_name, "map[", spec);
        for (index, (key, item)) in map.entries.iter().enumerate() {
            self.separate(index, spec);
            self.value(&Arc::clone(key).into(), spec);
            self.out.push(':');
            self.value(item, spec);
        }
        self.close(spec);
    }

    fn open(&mut self, type_name: &str, plain: &str, spec: Spec) {
        self.depth += 1;
        if spec.is_syntax() {
            _ = write!(self.out, "{type_name}{{");
        } else {
            self.out.push_str(plain);
        }
    }

    fn separate(&mut self, index: usize, spec: Spec) {
        if index > 0 {
            self.out.push_str(if spec.is_syntax() { ", " } else { " " });
        }
    }

    fn close(&mut self, spec: Spec) {
        self.depth -= 1;
        self.out.push(if spec.is_syntax() { '}' } else { ']' });
    }

    fn object(&mut self, object: &Arc<dyn Object>, spec: Spec) -> Option<()> {
        let takes_text = matches!(spec.verb, 'v' | 's' | 'q' | 'x' | 'X');
        if takes_text && let Some(text) = object.text() {
            return string(&text, spec, &mut self.out);
        }
        if let Some(inner) = object.underlying() {
            return self.fitting(&inner, spec);
        }
        // Go prints the addresses inside such a value, so templates use the text only as a key.
        let text = format!("{{{} {:#x}}}", object.type_name(), address(object));
        string(&text, spec, &mut self.out)
    }
}

/// What a list or map prints as, if its type gives only its length.
fn summary(type_name: &str, length: usize, spec: Spec) -> Option<String> {
    let name = match type_name {
        List::PAGES => "Pages",
        "page.TaxonomyList" => "TaxonomyList",
        _ => return None,
    };
    (matches!(spec.verb, 'v' | 's') && !spec.sharp).then(|| format!("{name}({length})"))
}

/// A number that tells an object from others.
fn address(object: &Arc<dyn Object>) -> u64 {
    object.identity().map_or(Arc::as_ptr(object).addr() as u64, |(_, id)| id)
}

fn string(text: &str, spec: Spec, out: &mut String) -> Option<()> {
    let cut = spec.precision.and_then(|count| text.char_indices().nth(count));
    let shown = cut.map_or(text, |(end, _)| &text[..end]);
    match spec.verb {
        'v' if spec.sharp => spec.pad(&quote::quote(shown, '"', false), out),
        'v' | 's' => spec.pad(shown, out),
        'q' if spec.sharp && quote::fits_backquotes(shown) => spec.pad(&format!("`{shown}`"), out),
        'q' => spec.pad(&quote::quote(shown, '"', spec.plus), out),
        'x' | 'X' => spec.pad(&hexadecimal(text, spec), out),
        _ => return None,
    }
    Some(())
}

fn hexadecimal(text: &str, spec: Spec) -> String {
    let mut digits = String::new();
    for (index, byte) in text.bytes().take(spec.precision.unwrap_or(usize::MAX)).enumerate() {
        if spec.space && index > 0 {
            digits.push(' ');
        }
        if spec.sharp && (spec.space || index == 0) {
            digits.push_str("0x");
        }
        _ = write!(digits, "{byte:02x}");
    }
    if spec.verb == 'X' { digits.to_ascii_uppercase() } else { digits }
}

fn time_syntax(time: &ZonedDateTime) -> String {
    let zone = match time.time_zone().iana_name() {
        Some("UTC") => "time.UTC".to_owned(),
        name => format!("time.Location(\"{}\")", name.unwrap_or_default()),
    };
    let clock = time.strftime("time.%B, %-d, %-H, %-M, %-S");
    format!("time.Date({}, {clock}, {}, {zone})", time.year(), time.subsec_nanosecond())
}
