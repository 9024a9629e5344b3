//! Filters, which work on the text that a statement prints.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use tera::Value;

use super::evaluate::number;
use super::{Host, methods};
use crate::generate::templating::{Budget, Outcome, values};
use crate::generate::text::jsonify;

const NAMES: [&str; 14] = [
    "html", "xml", "uri", "url", "json", "markdown", "truncate", "lower", "upper", "ucfirst",
    "trim", "collapse", "replace", "remove",
];

const ESCAPED_IN_COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~')
    .remove(b'!')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');

#[derive(Clone, Copy)]
pub struct Filter(&'static str);

impl Filter {
    pub fn named(name: &str) -> Outcome<Self> {
        let known = NAMES.into_iter().find(|known| *known == name).map(Self);
        known.ok_or_else(|| format!("Deckle has no filter `{name}`; use {}", NAMES.join(", ")))
    }

    pub fn apply(self, value: &Value, with: &[Value], host: &dyn Host) -> Outcome<Value> {
        let text = &*values::text(value);
        Ok(match self.0 {
            // Titles arrive escaped, and must not be escaped twice.
            "html" | "xml" if value.is_string() && value.is_safe() => value.clone(),
            "xml" => html(text).replace('\'', "&apos;").into(),
            "uri" => utf8_percent_encode(text, ESCAPED_IN_COMPONENT).to_string().into(),
            "url" => url(text).into(),
            "json" => {
                let quoted = jsonify(&text.into());
                quoted[1..quoted.len() - 1].into()
            }
            "markdown" => without_lone_paragraph(host.markdown(text).trim()).into(),
            "truncate" => truncate(text, with).into(),
            name => methods::of_text(text, name, with)?.into(),
        })
    }
}

/// Leaves apostrophes alone, as Template Toolkit does.
pub fn html(text: &str) -> String {
    text.split('\'').map(crate::source::escape::html).collect::<Vec<_>>().join("'")
}

/// Like `uri`, but keeps the signs that give a URL its structure.
fn url(text: &str) -> String {
    let is_structure = |character| ";/?:@&=+$,".contains(character);
    let encode = |part: &str| {
        let name = part.trim_end_matches(is_structure);
        format!("{}{}", utf8_percent_encode(name, ESCAPED_IN_COMPONENT), &part[name.len()..])
    };
    text.split_inclusive(is_structure).map(encode).collect()
}

fn without_lone_paragraph(html: &str) -> &str {
    let inner = html.strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>"));
    inner.filter(|inner| !inner.contains("<p>")).unwrap_or(html)
}

fn truncate(text: &str, with: &[Value]) -> String {
    let length = with.first().map_or(32, |length| number(length) as usize);
    let mark = with.get(1).and_then(Value::as_str).unwrap_or("...");
    if text.chars().count() <= length {
        return text.to_owned();
    }
    text.chars().take(length.saturating_sub(mark.chars().count())).chain(mark.chars()).collect()
}

/// Replaces every match. `$1` in the replacement is the first group.
pub fn replace(text: &str, pattern: &str, replacement: &str) -> Outcome<String> {
    let mut out = String::new();
    let mut copied = 0;
    for groups in methods::pattern(pattern)?.captures_iter(text) {
        let whole = groups.get_match();
        out.push_str(&text[copied..whole.start()]);
        copied = whole.end();
        for (index, part) in replacement.split('$').enumerate() {
            let rest = part.trim_start_matches(|c: char| index > 0 && c.is_ascii_digit());
            match part[..part.len() - rest.len()].parse() {
                Ok(group) => out.push_str(groups.get(group).map_or("", |found| found.as_str())),
                Err(_) => out.push_str(if index > 0 { "$" } else { "" }),
            }
            out.push_str(rest);
            Budget::allow_text(out.len())?;
        }
    }
    Ok(out + &text[copied..])
}
