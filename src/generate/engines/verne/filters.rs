//! The filters, which are also the functions: `f(x, y)` is `x | f(y)`.

use tera::Value;

use super::Helpers;
use super::evaluate::is_empty;
use crate::generate::templating::values::{self, text};
use crate::generate::templating::{Budget, Outcome};
use crate::generate::{date, text};

#[derive(Clone, Copy)]
pub struct Filter {
    name: &'static str,
    /// The arguments that it cannot do without.
    needs: &'static [&'static str],
    run: fn(&Value, &[Value], &Helpers) -> Outcome<Value>,
}

const fn filter(
    name: &'static str,
    needs: &'static [&'static str],
    run: fn(&Value, &[Value], &Helpers) -> Outcome<Value>,
) -> Filter {
    Filter { name, needs, run }
}

const FILTERS: &[Filter] = &[
    filter("absurl", &[], |value, _, helpers| Ok(url(&text(value), true, helpers))),
    filter("default", &["fallback"], |value, with, _| {
        Ok(if is_empty(value) { with[0].clone() } else { value.clone() })
    }),
    filter("escape", &[], |value, _, _| {
        let mut out = String::new();
        push_escaped(&mut out, &text(value));
        Ok(out.into())
    }),
    filter("format_date", &["layout"], |value, with, _| format_date(value, &text(&with[0]))),
    filter("format_number", &[], |value, _, _| Ok(text::format_number(integer(value)?).into())),
    filter("join", &[], |value, with, _| match value.as_array() {
        Some(items) => values::join(items, &with.first().map(text).unwrap_or_default()),
        None => Err(format!("`join` needs a list, not {}", values::kind(value))),
    }),
    filter("jsonify", &[], |value, _, _| {
        let date = value.is_bytes().then(|| Value::from(text(value)));
        Ok(Value::safe_string(&text::jsonify(date.as_ref().unwrap_or(value))))
    }),
    filter("length", &[], |value, _, _| {
        Ok(value.as_str().map(str::len).or_else(|| value.len()).unwrap_or_default().into())
    }),
    filter("lower", &[], |value, _, _| Ok(text(value).to_lowercase().into())),
    filter("markdownify", &[], |value, _, helpers| {
        Ok(Value::safe_string(&(helpers.markdownify)(&text(value))))
    }),
    filter("plainify", &[], |value, _, _| Ok(text::plainify(&text(value)).into())),
    filter("printf", &["format"], |value, with, _| {
        let piped = Some(value).filter(|value| !values::is_nothing(value));
        printf(&text(&with[0]), piped.into_iter().chain(&with[1..]))
    }),
    filter("relurl", &[], |value, _, helpers| Ok(url(&text(value), false, helpers))),
    filter("replace", &["old", "new"], |value, with, _| {
        let whole = text(value);
        let old = text(&with[0]);
        let new = text(&with[1]);
        if old.is_empty() {
            return Ok(whole.into());
        }
        Budget::allow_text(whole.matches(&*old).count().saturating_mul(new.len()))?;
        Ok(whole.replace(&*old, &new).into())
    }),
    filter("safe", &[], |value, _, _| Ok(Value::safe_string(&text(value)))),
    filter("slugify", &[], |value, _, _| Ok(text::slugify(&text(value)).into())),
    filter("split", &["separator"], |value, with, _| {
        Ok(match &*text(&with[0]) {
            "" => values::list(text(value).chars()),
            separator => values::list(text(value).split(separator)),
        })
    }),
    filter("trim", &[], |value, _, _| Ok(text(value).trim().into())),
    filter("truncate", &["length"], |value, with, _| {
        let whole = text(value);
        let length = usize::try_from(integer(&with[0])?).unwrap_or(0);
        let kept = &whole[..whole.floor_char_boundary(length)];
        Ok(if kept.len() == whole.len() { kept.into() } else { format!("{kept}…").into() })
    }),
    filter("upper", &[], |value, _, _| Ok(text(value).to_uppercase().into())),
    filter("urlencode", &[], |value, _, _| Ok(text::urlencode(&text(value)).into())),
];

impl Filter {
    pub fn named(name: &str) -> Outcome<Self> {
        FILTERS.iter().find(|filter| filter.name == name).copied().ok_or_else(|| {
            let near = FILTERS.iter().find(|filter| strsim::levenshtein(filter.name, name) <= 2);
            let help = near.map(|filter| format!("; did you mean `{}`?", filter.name));
            format!("there is no filter `{name}`{}", help.unwrap_or_default())
        })
    }

    pub fn apply(self, value: &Value, arguments: &[Value], helpers: &Helpers) -> Outcome<Value> {
        if arguments.len() < self.needs.len() {
            let Self { name, needs, .. } = self;
            return Err(format!("an argument is missing; write `{name}({})`", needs.join(", ")));
        }
        let result = (self.run)(value, arguments, helpers)?;
        Budget::allow_text(result.as_str().map_or(0, str::len)).map(|()| result)
    }
}

/// Escapes as Verne does, which writes a double quote by its number.
pub fn push_escaped(out: &mut String, text: &str) {
    for (index, part) in text.split('"').enumerate() {
        out.push_str(if index == 0 { "" } else { "&#34;" });
        crate::source::escape::push_html(out, part);
    }
}

fn url(path: &str, full: bool, helpers: &Helpers) -> Value {
    if path.starts_with("http://") || path.starts_with("https://") {
        return path.into();
    }
    let base = &helpers.base_url;
    let prefix = helpers.base_url.rooted("");
    let path = format!("/{}", path.strip_prefix('/').unwrap_or(path));
    // Links that come from `page` or `site` have the base URL's path already.
    let path = path.strip_prefix(&prefix).filter(|rest| rest.starts_with('/')).unwrap_or(&path);
    [if full { &base.origin } else { "" }, &prefix, path].concat().into()
}

/// The value may be a date or a string from front matter. An unset date prints as nothing.
fn format_date(value: &Value, layout: &str) -> Outcome<Value> {
    if value.as_bytes().is_some_and(<[u8]>::is_empty) {
        return Ok("".into());
    }
    let formatted = date::parse(&text(value)).map(|date| date::format(&date, layout).into());
    formatted.ok_or_else(|| format!("`format_date` needs a date, not {}", values::kind(value)))
}

fn integer(value: &Value) -> Outcome<i64> {
    let number = value.as_i64().or_else(|| Some(text(value).trim().parse::<f64>().ok()? as i64));
    number.ok_or_else(|| format!("expected a number, found {}", values::kind(value)))
}

fn printf<'a>(format: &str, mut operands: impl Iterator<Item = &'a Value>) -> Outcome<Value> {
    let mut out = String::new();
    let mut rest = format;
    while let Some((before, directive)) = rest.split_once('%') {
        let after_flags = directive.trim_start_matches(|c| "0123456789-+ .#".contains(c));
        let flags = &directive[..directive.len() - after_flags.len()];
        let Some(verb) = after_flags.chars().next() else { break };
        out.push_str(before);
        rest = &after_flags[verb.len_utf8()..];
        if verb == '%' {
            out.push('%');
            continue;
        }
        let zeros = flags.strip_prefix('0').and_then(|width| width.parse::<u8>().ok());
        out.push_str(&match operands.next().map(|operand| (operand, operand.as_i64(), zeros)) {
            Some((_, Some(number), Some(width))) if verb == 'd' => {
                let sign = if number < 0 { "-" } else { "" };
                format!("{sign}{:0width$}", number.unsigned_abs(), width = usize::from(width))
            }
            Some((operand, ..)) => text(operand).into_owned(),
            None => format!("%{flags}{verb}"),
        });
    }
    Ok((out + rest).into())
}
