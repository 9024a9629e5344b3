//! XML in pieces. It need not be well formed, since the SVG in a page often is not.

use super::text::is_space;

pub enum Token<'a> {
    Text(&'a str),
    /// What a CDATA section holds.
    Data(&'a str),
    Comment(&'a str),
    /// A whole processing instruction or document type.
    Declaration(&'a str),
    Start(Tag<'a>),
    End(&'a str),
}

pub struct Tag<'a> {
    pub name: &'a str,
    /// Each value has its quotes.
    pub attributes: Vec<(&'a str, &'a str)>,
    pub is_empty: bool,
}

/// Each token comes with the text that it was read from.
pub fn tokenize(mut text: &str) -> Vec<(Token<'_>, &str)> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let (token, rest) = next(text).unwrap_or((Token::Text(text), ""));
        tokens.push((token, &text[..text.len() - rest.len()]));
        text = rest;
    }
    tokens
}

fn next(text: &str) -> Option<(Token<'_>, &str)> {
    let through = |end: &str| Some(text.split_at(text.find(end)? + end.len()));
    if let Some(inner) = text.strip_prefix("<![CDATA[") {
        inner.split_once("]]>").map(|(data, rest)| (Token::Data(data), rest))
    } else if text.starts_with("<!--") {
        through("-->").map(|(comment, rest)| (Token::Comment(comment), rest))
    } else if text.starts_with("<?") || text.starts_with("<!") {
        let has_subset = through(">")?.0.contains('[');
        let end = if text.starts_with("<?") { "?>" } else { [">", "]>"][usize::from(has_subset)] };
        through(end).map(|(whole, rest)| (Token::Declaration(whole), rest))
    } else if let Some(inner) = text.strip_prefix("</") {
        inner.split_once('>').map(|(name, rest)| (Token::End(name.trim_ascii()), rest))
    } else if let Some(inner) = text.strip_prefix('<') {
        start_tag(inner)
    } else {
        let (content, rest) = text.split_at(text.find('<')?);
        Some((Token::Text(content), rest))
    }
}

fn start_tag(text: &str) -> Option<(Token<'_>, &str)> {
    let (name, mut rest) = text.split_at(text.find(|it| is_space(it) || "/>".contains(it))?);
    let mut attributes = Vec::new();
    loop {
        rest = rest.trim_ascii_start();
        let is_empty = rest.starts_with("/>");
        if let Some(rest) = rest[usize::from(is_empty)..].strip_prefix('>') {
            return Some((Token::Start(Tag { name, attributes, is_empty }), rest));
        }
        let length = rest.find(|it| is_space(it) || "=/>".contains(it))?;
        let (attribute, after) = rest.split_at(length.max(1));
        let mut value = "";
        rest = after;
        if let Some(after) = after.trim_ascii_start().strip_prefix('=') {
            let after = after.trim_ascii_start();
            let length = match after.chars().next()? {
                quote @ ('"' | '\'') => after[1..].find(quote)? + 2,
                _ => {
                    let length = after.find(|it| is_space(it) || it == '>')?;
                    length - usize::from(length > 0 && after[length - 1..].starts_with("/>"))
                }
            };
            (value, rest) = after.split_at(length);
        }
        attributes.push((attribute, value));
    }
}

/// How many of `following` only close the element that has just been opened, if it is empty.
pub fn closing_length(following: &[(Token<'_>, &str)]) -> Option<usize> {
    match following {
        [(Token::End(_), _), ..] => Some(1),
        [(Token::Text(text), _), (Token::End(_), _), ..] if text.trim_ascii().is_empty() => Some(2),
        _ => None,
    }
}

/// Writes a CDATA section, or the same as text where that is no longer.
pub fn write_data(out: &mut String, data: &str) {
    let growth = 3 * data.matches('<').count() + 4 * data.matches('&').count();
    if growth > "<![CDATA[]]>".len() {
        out.extend(["<![CDATA[", data, "]]>"]);
    } else {
        let escaped = data.replace('&', "&amp;").replace('<', "&lt;");
        // A section is split in order to hold `]]>`, which text may not.
        match escaped.strip_prefix('>') {
            Some(rest) if out.ends_with(']') => out.extend(["&gt;", rest]),
            _ => out.push_str(&escaped),
        }
    }
}
