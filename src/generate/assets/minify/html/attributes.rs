//! The attributes of one tag, as short as they can be.

use std::borrow::Cow;

use super::data_url;
use super::pieces::Attribute;
use crate::generate::assets::minify::text::{Context, collapse, shorten_references};
use crate::generate::assets::minify::{Language, Minifier};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Boolean,
    Url,
    /// Keywords or numbers, among which the amount of space means nothing.
    Words,
    /// Readers of RDFa expect quotes.
    Rdfa,
    Text,
}

fn kind(name: &str) -> Kind {
    match name {
        "action" | "cite" | "data" | "formaction" | "href" | "itemid" | "poster" | "profile"
        | "src" | "xmlns" => Kind::Url,
        "allowfullscreen"
        | "async"
        | "autofocus"
        | "autoplay"
        | "checked"
        | "controls"
        | "default"
        | "defer"
        | "disabled"
        | "formnovalidate"
        | "inert"
        | "ismap"
        | "itemscope"
        | "loop"
        | "multiple"
        | "muted"
        | "nomodule"
        | "novalidate"
        | "open"
        | "playsinline"
        | "readonly"
        | "required"
        | "reversed"
        | "selected"
        | "shadowrootdelegatesfocus" => Kind::Boolean,
        "accept"
        | "accept-charset"
        | "accesskey"
        | "allow"
        | "as"
        | "autocapitalize"
        | "autocomplete"
        | "blocking"
        | "capture"
        | "charset"
        | "class"
        | "color"
        | "cols"
        | "colspan"
        | "contenteditable"
        | "coords"
        | "crossorigin"
        | "datetime"
        | "decoding"
        | "dir"
        | "draggable"
        | "enctype"
        | "enterkeyhint"
        | "fetchpriority"
        | "for"
        | "form"
        | "formenctype"
        | "formmethod"
        | "formtarget"
        | "headers"
        | "height"
        | "hidden"
        | "high"
        | "hreflang"
        | "http-equiv"
        | "imagesizes"
        | "imagesrcset"
        | "inputmode"
        | "is"
        | "itemprop"
        | "itemref"
        | "itemtype"
        | "kind"
        | "lang"
        | "list"
        | "loading"
        | "low"
        | "max"
        | "maxlength"
        | "media"
        | "method"
        | "min"
        | "minlength"
        | "optimum"
        | "ping"
        | "popover"
        | "popovertarget"
        | "popovertargetaction"
        | "preload"
        | "referrerpolicy"
        | "rel"
        | "rows"
        | "rowspan"
        | "sandbox"
        | "scope"
        | "shadowrootmode"
        | "shape"
        | "size"
        | "sizes"
        | "span"
        | "spellcheck"
        | "srclang"
        | "srcset"
        | "start"
        | "step"
        | "tabindex"
        | "target"
        | "translate"
        | "type"
        | "usemap"
        | "width"
        | "wrap" => Kind::Words,
        "about" | "content" | "datatype" | "inlist" | "prefix" | "property" | "resource"
        | "rev" | "typeof" | "vocab" => Kind::Rdfa,
        _ => Kind::Text,
    }
}

fn value_of<'a>(attributes: &'a [Attribute<'_>], name: &str) -> Option<&'a str> {
    attributes.iter().find(|it| it.name == name).map(|it| &*it.value)
}

fn has(attributes: &[Attribute<'_>], name: &str, value: &str) -> bool {
    value_of(attributes, name).is_some_and(|it| it.trim_ascii().eq_ignore_ascii_case(value))
}

/// The language of what an element such as `script` holds.
pub fn content_language(tag: &str, attributes: &[Attribute<'_>]) -> Option<Language> {
    match (tag, value_of(attributes, "type").unwrap_or_default()) {
        ("iframe", _) => Some(Language::Html),
        ("style", _) if value_of(attributes, "amp-boilerplate").is_some() => None,
        ("style", "") => Some(Language::Css),
        ("script", "") => Some(Language::Js),
        ("script" | "style", media_type) => Language::of(media_type),
        _ => None,
    }
}

pub fn write(out: &mut String, minifier: &Minifier, tag: &str, attributes: &[Attribute<'_>]) {
    let settings = &minifier.settings.html;
    if tag == "meta" && declares_utf8(attributes) {
        return out.push_str(" charset=utf-8");
    }
    for attribute in attributes {
        let name = &*attribute.name;
        let kind = kind(name);
        let written = &*attribute.value;
        let value =
            if kind == Kind::Words { collapse(written.trim_ascii()) } else { written.into() };
        let mut value = shorten_references(value, Context::HtmlAttribute);
        // A custom element gives its attributes meanings of its own.
        if !tag.contains('-') {
            if let Some(shorter) = shorten(minifier, tag, name, &value, attributes) {
                value = shorter.into();
            }
            let is_default = !settings.keeps_default_values && is_default(tag, name, &value);
            if is_default || is_redundant(tag, name, &value, attributes) {
                continue;
            }
        }
        out.extend([" ", name]);
        if !value.is_empty() && kind != Kind::Boolean {
            let keeps_quotes = attribute.is_quoted && (settings.keeps_quotes || kind == Kind::Rdfa);
            write_value(out, &value, keeps_quotes);
        }
    }
}

fn declares_utf8(attributes: &[Attribute<'_>]) -> bool {
    attributes.len() == 2
        && has(attributes, "http-equiv", "content-type")
        && value_of(attributes, "content")
            .is_some_and(|it| it.replace(' ', "").eq_ignore_ascii_case("text/html;charset=utf-8"))
}

fn shorten(
    minifier: &Minifier,
    tag: &str,
    name: &str,
    value: &str,
    all: &[Attribute<'_>],
) -> Option<String> {
    let media_type = || value.to_ascii_lowercase().split_ascii_whitespace().collect();
    // The semicolon of a reference would pass for code.
    let code = |language, text: &str| {
        let has_reference = text.split('&').skip(1).any(|after| {
            after.trim_start_matches(|it: char| it.is_alphanumeric() || it == '#').starts_with(';')
        });
        let minified = if has_reference { None } else { minifier.minify_repeated(language, text) };
        minified.unwrap_or_else(|| text.trim_ascii().to_owned())
    };
    match (tag, name) {
        (_, "style") => Some(code(Language::Css, value)),
        (_, "accept" | "enctype" | "formenctype")
        | ("a" | "link" | "embed" | "object" | "source" | "script", "type") => Some(media_type()),
        ("meta", "content") if has(all, "name", "keywords") => Some(value.replace(", ", ",")),
        ("meta", "content") if has(all, "name", "viewport") => Some(viewport(value)),
        _ if is_handler(name) => {
            let script = value.trim_ascii();
            Some(code(Language::Js, script.strip_prefix("javascript:").unwrap_or(script)))
        }
        _ if kind(name) == Kind::Url => url(minifier, value),
        _ => None,
    }
}

fn is_handler(name: &str) -> bool {
    name.len() > 2 && name.starts_with("on")
}

fn viewport(content: &str) -> String {
    let content = content.replace(' ', "");
    let settings = content.split(',').map(|setting| match setting.split_once('=') {
        Some((key, value)) if let Ok(number) = value.parse::<f64>() => {
            format!("{key}={number}").replace("=0.", "=.")
        }
        _ => setting.to_owned(),
    });
    settings.collect::<Vec<_>>().join(",")
}

fn url(minifier: &Minifier, written: &str) -> Option<String> {
    let url = written.trim_ascii();
    match url.split_once(':') {
        Some(("data", rest)) if let Some(shorter) = data_url::shorten(minifier, rest) => {
            Some(shorter)
        }
        Some((scheme, rest))
            if !matches!(scheme, "http" | "https")
                && ["http", "https"].iter().any(|it| it.eq_ignore_ascii_case(scheme)) =>
        {
            Some(format!("{}:{rest}", scheme.to_ascii_lowercase()))
        }
        _ => (url.len() < written.len()).then(|| url.to_owned()),
    }
}

fn is_redundant(tag: &str, name: &str, value: &str, all: &[Attribute<'_>]) -> bool {
    match (tag, name) {
        ("a", "name") if value_of(all, "id") == Some(value) => true,
        (_, "class" | "dir" | "id" | "name" | "style") | ("form", "action") => value.is_empty(),
        ("script", "charset") => value_of(all, "src").is_some(),
        ("input", "value") if has(all, "type", "radio") => value == "on",
        ("input", "value") => value.is_empty() && value_of(all, "type").is_some(),
        _ => value.is_empty() && is_handler(name),
    }
}

fn is_default(tag: &str, name: &str, value: &str) -> bool {
    let default = match (tag, name) {
        ("script", "type") => return Language::of(value) == Some(Language::Js),
        ("style" | "link", "type") => "text/css",
        ("input", "type") => "text",
        ("button", "type") => "submit",
        ("style", "media") => "all",
        (_, "method") => "get",
        (_, "enctype") => "application/x-www-form-urlencoded",
        (_, "shape") => "rect",
        _ => return false,
    };
    value.eq_ignore_ascii_case(default)
}

fn write_value(out: &mut String, value: &str, keeps_quotes: bool) {
    out.push('=');
    let needs_quotes = |byte: u8| byte.is_ascii_whitespace() || b"\"'`=<>".contains(&byte);
    if !keeps_quotes && !value.bytes().any(needs_quotes) {
        return out.push_str(value);
    }
    let (quote, reference) = if value.matches('"').count() > value.matches('\'').count() {
        ("'", "&#39;")
    } else {
        ("\"", "&#34;")
    };
    let value: Cow<'_, str> =
        if value.contains(quote) { value.replace(quote, reference).into() } else { value.into() };
    out.extend([quote, &value, quote]);
}
