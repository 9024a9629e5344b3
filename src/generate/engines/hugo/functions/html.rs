//! The functions of `transform` that escape, unescape and strip HTML.

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

use super::arguments::with_text;
use super::template::{FunctionTable, TemplateError, Value, strip_tags};

pub const FUNCTIONS: FunctionTable = &[
    ("transform.Emojify", |_, arguments| with_text(arguments, |it| Value::html(emojify(it)))),
    ("emojify", |_, arguments| with_text(arguments, |it| Value::html(emojify(it)))),
    ("transform.HTMLEscape", |_, arguments| with_text(arguments, escape)),
    ("htmlEscape", |_, arguments| with_text(arguments, escape)),
    ("transform.HTMLUnescape", |_, arguments| with_text(arguments, unescape)),
    ("htmlUnescape", |_, arguments| with_text(arguments, unescape)),
    ("transform.Plainify", |_, arguments| with_text(arguments, |it| Value::html(plainify(it)))),
    ("plainify", |_, arguments| with_text(arguments, |it| Value::html(plainify(it)))),
    ("transform.XMLEscape", |_, arguments| with_text(arguments, xml_escape)),
    ("transform.HTMLToMarkdown", |_, _| {
        Err(TemplateError::unsupported("transform.HTMLToMarkdown"))
    }),
    ("transform.PortableText", |_, _| Err(TemplateError::unsupported("transform.PortableText"))),
];

/// The tags that `plainify` turns into line breaks, in exactly these spellings.
const BREAKS: [&str; 3] = ["</p>", "<br>", "<br />"];

fn entity(character: char) -> Option<&'static str> {
    Some(match character {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '\'' => "&#39;",
        '"' => "&#34;",
        _ => return None,
    })
}

fn replace_characters(text: &str, replacement: impl Fn(char) -> Option<&'static str>) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match replacement(character) {
            Some(replacement) => out.push_str(replacement),
            None => out.push(character),
        }
    }
    out
}

pub fn escape(text: &str) -> String {
    replace_characters(text, entity)
}

fn xml_escape(text: &str) -> String {
    replace_characters(text, |character| match character {
        '\t' => Some("&#x9;"),
        '\n' => Some("&#xA;"),
        '\r' => Some("&#xD;"),
        // XML cannot hold these in any form.
        '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => Some(""),
        _ => entity(character),
    })
}

fn unescape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find('&') {
        out.push_str(&rest[..start]);
        let after =
            rest[start + 1..].trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        let after = after.strip_prefix(';').unwrap_or(after);
        match &rest[start..rest.len() - after.len()] {
            "&amp;" => out.push('&'),
            "&lt;" => out.push('<'),
            "&gt;" => out.push('>'),
            "&quot;" | "&#34;" => out.push('"'),
            "&#39;" => out.push('\''),
            "&rsquo;" => out.push('’'),
            other => out.push_str(&decode_entity(other)),
        }
        rest = after;
    }
    out + rest
}

fn decode_entity(entity: &str) -> String {
    let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: Span<()>| match event {
        CallbackEvent::String { value } => Some(String::from_utf8_lossy(value).into_owned()),
        _ => None,
    });
    Tokenizer::new_with_emitter(entity, emitter).flatten().collect()
}

fn emojify(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once(':') {
        out.push_str(before);
        let emoji = after
            .split_once(':')
            .and_then(|(name, after)| Some((emojis::get_by_shortcode(name)?.as_str(), after)));
        let (shown, after) = emoji.unwrap_or((":", after));
        out.push_str(shown);
        rest = after;
    }
    out + rest
}

/// The text without tags, comments, scripts and styles. Of each run of spaces the first is kept.
pub fn plainify(html: &str) -> String {
    if memchr::memchr2(b'<', b'>', html.as_bytes()).is_none() {
        return html.to_owned();
    }
    // The breaks come from tags alone.
    let marked = BREAKS.iter().fold(html.replace('\n', " "), |html, tag| html.replace(tag, "\n"));
    let mut out = String::with_capacity(marked.len());
    let mut follows_space = false;
    for character in strip_tags(&marked).chars() {
        let is_space = character.is_whitespace();
        if !(is_space && follows_space) {
            out.push(character);
        }
        follows_space = is_space;
    }
    out
}
