//! SVG without comments, spaces and what only a drawing program reads. Paths stay as written.

use std::borrow::Cow;

use super::text::{Context, collapse, shorten_references};
use super::xml_tokens::{self, Tag, Token};
use super::{Language, Minifier};

/// The attributes of `svg` with the values that they have anyway.
const DEFAULTS: [(&str, &str); 9] = [
    ("version", "1.1"),
    ("x", "0"),
    ("x", "0px"),
    ("y", "0"),
    ("y", "0px"),
    ("preserveAspectRatio", "xMidYMid meet"),
    ("baseProfile", "none"),
    ("contentScriptType", "application/ecmascript"),
    ("contentStyleType", "text/css"),
];

/// A picture that `is_inline` stands in a page, where it needs no namespace.
pub fn minify(minifier: &Minifier, svg: &str, is_inline: bool) -> String {
    let tokens = xml_tokens::tokenize(svg);
    let mut out = String::with_capacity(svg.len());
    let mut is_style = false;
    let mut rest = &tokens[..];
    while let [(token, _), following @ ..] = rest {
        rest = following;
        match token {
            // The semicolon of a reference does not end a declaration.
            Token::Text(text) if text.contains('&') => {
                out.push_str(&shorten_references(collapse(text.trim_ascii()), Context::Xml));
            }
            Token::Text(text) => out.push_str(&content(minifier, text, is_style)),
            Token::Data(data) => {
                xml_tokens::write_data(&mut out, &content(minifier, data, is_style))
            }
            Token::Comment(whole) if minifier.settings.svg_keeps_comments => out.push_str(whole),
            // A document type with a subset may declare entities.
            Token::Declaration(whole) if whole.ends_with("]>") => out.push_str(whole),
            Token::Comment(_) | Token::Declaration(_) => {}
            Token::Start(tag) if is_unseen(minifier, tag.name) => {
                if !tag.is_empty {
                    rest = rest.get(content_length(rest) + 1..).unwrap_or_default();
                }
            }
            Token::Start(tag) => {
                write_opening(&mut out, minifier, tag, is_inline);
                let closing = if tag.is_empty { Some(0) } else { xml_tokens::closing_length(rest) };
                out.push_str(if closing.is_some() { "/>" } else { ">" });
                rest = &rest[closing.unwrap_or(0)..];
                is_style = closing.is_none() && tag.name == "style";
                if closing.is_none() && tag.name == "foreignObject" {
                    let (inner, after) = rest.split_at(content_length(rest));
                    out.extend(inner.iter().map(|(_, written)| *written));
                    rest = after;
                }
            }
            Token::End(name) => {
                out.extend(["</", name.trim_start_matches("svg:"), ">"]);
                is_style = false;
            }
        }
    }
    out
}

fn content<'a>(minifier: &Minifier, text: &'a str, is_style: bool) -> Cow<'a, str> {
    if is_style && let Some(style) = minifier.minify(Language::Css, text) {
        return style.into();
    }
    collapse(text.trim_ascii())
}

fn is_unseen(minifier: &Minifier, name: &str) -> bool {
    let is_kept = |prefix| {
        matches!(prefix, "svg" | "xlink")
            || minifier.settings.svg_namespaces.iter().any(|kept| kept == prefix)
    };
    match name.split_once(':') {
        Some(("xmlns", prefix) | (prefix, _)) => !is_kept(prefix),
        None => name == "metadata",
    }
}

/// The number of tokens before the end tag of the element that is open.
fn content_length(tokens: &[(Token<'_>, &str)]) -> usize {
    let mut depth = 0;
    for (index, (token, _)) in tokens.iter().enumerate() {
        match token {
            Token::Start(tag) if !tag.is_empty => depth += 1,
            Token::End(_) if depth == 0 => return index,
            Token::End(_) => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

fn write_opening(out: &mut String, minifier: &Minifier, tag: &Tag<'_>, is_inline: bool) {
    out.extend(["<", tag.name.trim_start_matches("svg:")]);
    for &(name, written) in &tag.attributes {
        let is_quoted = written.starts_with(['"', '\'']);
        let value = if is_quoted { &written[1..written.len() - 1] } else { written }.trim_ascii();
        let is_default = match tag.name {
            "svg" => DEFAULTS.contains(&(name, value)) || (is_inline && name == "xmlns"),
            "style" => (name, value) == ("type", "text/css"),
            _ => false,
        };
        if is_default || is_unseen(minifier, name) {
            continue;
        }
        let is_style = name == "style" && !value.contains('&');
        let value = content(minifier, value, is_style).replace('\n', " ");
        let quote = if value.contains('"') { "'" } else { "\"" };
        // The namespace of the prefix that the tags have lost becomes the default one.
        let is_prefixed = name == "xmlns:svg" && tag.name.starts_with("svg:");
        out.extend([" ", if is_prefixed { "xmlns" } else { name }, "=", quote, &value, quote]);
    }
}
