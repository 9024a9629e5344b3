//! The filters and functions that Deckle adds to Tera.

use std::borrow::Cow;

use tera::{Kwargs, State, StringInput, Tera, TeraResult, Value};

use crate::generate::content::Markdownify;
use crate::generate::html;
use crate::generate::templating::Budget;
use crate::generate::{date, text};
use crate::model::BaseUrl;
use crate::site::Site;
use crate::source::paths;

pub fn register(tera: &mut Tera, site: &Site, markdownify: Markdownify) {
    let mut on_text = |name, change: Box<dyn Fn(&str) -> String + Send + Sync>| {
        tera.register_filter(name, move |text: Cow<'_, str>, _: Kwargs, _: &State| change(&text));
    };
    let base = site.config().base_url.clone();
    let local = BaseUrl { origin: String::new(), ..base.clone() };
    on_text("absurl", Box::new(move |url| under(&base, url)));
    on_text("relurl", Box::new(move |url| under(&local, url)));
    on_text("plainify", Box::new(html::plain_text));
    on_text("slugify", Box::new(text::slugify));
    on_text("urlencode", Box::new(text::urlencode));
    tera.register_filter("markdownify", move |text: Cow<'_, str>, options: Kwargs, _: &State| {
        let html = markdownify(&text);
        let inline = options.get::<bool>("inline")?.unwrap_or(false);
        let inner = html.trim_end().strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>"));
        let inner = inner.filter(|inner| inline && !inner.contains("<p>"));
        TeraResult::Ok(Value::safe_string(inner.unwrap_or(&html)))
    });
    tera.register_filter("jsonify", |value: &Value, _: Kwargs, _: &State| {
        let json = text::jsonify(value);
        Budget::allow_text(json.len()).map_err(tera::Error::message)?;
        TeraResult::Ok(Value::safe_string(&json))
    });
    tera.register_filter("format_number", |number: i64, _: Kwargs, _: &State| {
        text::format_number(number)
    });
    tera.register_filter("format_date", format_date);
    tera.register_filter("replace", replace);
    tera.register_function("param", param);
}

/// A path of the site as an address under `base`, whose own path is added once.
fn under(base: &BaseUrl, url: &str) -> String {
    if paths::is_full_address(url) || url.starts_with('#') {
        return url.to_owned();
    }
    let (path, suffix) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
    let rooted = format!("/{}", paths::percent_decode(path).trim_start_matches('/'));
    let own = if url.starts_with('/') { base.strip_path(&rooted) } else { None };
    base.absolute(own.unwrap_or(&rooted)) + suffix
}

fn format_date(value: &Value, options: Kwargs, _: &State) -> TeraResult<String> {
    if !value.is_truthy() {
        return Ok(String::new());
    }
    let date = value.as_str().and_then(date::parse);
    let date = date.ok_or_else(|| tera::Error::message(format!("`{value}` is not a date")))?;
    Ok(date::format(&date, options.get("layout")?.unwrap_or("2006-01-02")))
}

/// Tera's own filter with a bound, since a chain of them can double the text at each step.
fn replace(text: StringInput, options: Kwargs, state: &State) -> TeraResult<Value> {
    let from: &str = options.must_get("from")?;
    let to: StringInput = options.must_get("to")?;
    let replaced = |text: &str, to: &str| {
        let added = text.matches(from).count().saturating_mul(to.len());
        Budget::allow_text(added).map_err(tera::Error::message)?;
        TeraResult::Ok(text.replace(from, to))
    };
    if state.autoescaping_enabled() && (text.is_safe() || to.is_safe()) {
        return Ok(Value::safe_string(&replaced(&text.rendered(state)?, &to.rendered(state)?)?));
    }
    Ok(replaced(text.as_str(), to.as_str())?.into())
}

/// An option of the page, or else of the site, in any letter case. An empty string sets nothing.
fn param(options: Kwargs, state: &State) -> TeraResult<Value> {
    let name: &str = options.must_get("name")?;
    for owner in ["page", "site"] {
        let Some(owner) = state.get::<Value>(owner)? else { continue };
        let found = std::iter::once("params").chain(name.split('.')).try_fold(&owner, field);
        if let Some(value) = found.filter(|value| !value.is_none() && value.as_str() != Some("")) {
            return Ok(value.clone());
        }
    }
    Ok(options.get("default")?.unwrap_or_else(Value::none))
}

fn field<'a>(map: &'a Value, name: &str) -> Option<&'a Value> {
    let mut entries = map.as_map()?.iter();
    let found =
        entries.find(|(key, _)| key.as_str().is_some_and(|key| key.eq_ignore_ascii_case(name)));
    found.map(|(_, value)| value)
}
