//! The tags of a template in Tera's or Verne's language, split into tokens.
//!
//! Tera shows neither its tokens nor its syntax tree. This is for what must be known before it
//! runs: how deep templates nest, and which values they can read. It builds no tree, accepts any
//! text, and leaves every error to the engine.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Word(&'a str),
    /// What stands between the quotes, with its escapes as written.
    Text(&'a str),
    Number,
    /// `?.` and `?[` are given as `.` and `[`.
    Sign(&'a str),
}

/// A `{{ … }}` or `{% … %}` outside comments and `raw` blocks.
pub struct Tag<'a> {
    pub at: usize,
    pub end: usize,
    pub is_statement: bool,
    pub tokens: Vec<Token<'a>>,
}

const LONG_SIGNS: [&str; 7] = ["...", "==", "!=", "<=", ">=", "?.", "?["];

impl<'a> Tag<'a> {
    pub fn keyword(&self) -> Option<&'a str> {
        match self.tokens.first() {
            Some(Token::Word(word)) if self.is_statement => Some(word),
            _ => None,
        }
    }

    /// The template that this includes or extends.
    pub fn included(&self) -> Option<String> {
        match self.tokens[..] {
            [Token::Word("include" | "extends"), Token::Text(name), ..] => Some(unescape(name)),
            _ => None,
        }
    }
}

pub fn scan(text: &str) -> Vec<Tag<'_>> {
    let mut tags = Vec::new();
    let mut rest = text;
    while let Some((_, after)) = rest.split_once('{') {
        let at = text.len() - after.len() - 1;
        rest = match after.as_bytes().first() {
            Some(b'#') => after[1..].split_once("#}").map_or("", |(_, rest)| rest),
            Some(&kind @ (b'{' | b'%')) => {
                let is_statement = kind == b'%';
                let (tokens, after) = tokens(&after[1..], if is_statement { "%}" } else { "}}" });
                let tag = Tag { at, end: text.len() - after.len(), is_statement, tokens };
                let is_raw = tag.keyword() == Some("raw");
                tags.push(tag);
                if is_raw { after_raw_block(after) } else { after }
            }
            _ => after,
        };
    }
    tags
}

/// The place of the bracket that closes the one at `open`.
pub fn closing(tokens: &[Token<'_>], open: usize) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, token) in tokens.iter().enumerate().skip(open) {
        match token {
            Token::Sign("(" | "[" | "{") => depth += 1,
            Token::Sign(")" | "]" | "}") if depth <= 1 => return Some(at),
            Token::Sign(")" | "]" | "}") => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Returns the tokens up to `end`, and the text after it.
fn tokens<'a>(code: &'a str, end: &str) -> (Vec<Token<'a>>, &'a str) {
    let mut tokens = Vec::new();
    let mut rest = code.strip_prefix('-').unwrap_or(code);
    loop {
        rest = rest.trim_start();
        if let Some(after) = rest.strip_prefix('-').unwrap_or(rest).strip_prefix(end) {
            return (tokens, after);
        }
        let Some(first) = rest.chars().next() else { return (tokens, "") };
        let (token, length) = token(rest, first);
        tokens.push(token);
        rest = rest.get(length..).unwrap_or_default();
    }
}

fn token(code: &str, first: char) -> (Token<'_>, usize) {
    if matches!(first, '"' | '\'' | '`') {
        let mut is_escaped = false;
        let closes = |character: char| {
            let closes = character == first && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            closes
        };
        let text = code[1..].split_once(closes).map_or(&code[1..], |(text, _)| text);
        return (Token::Text(text), text.len() + 2);
    }
    let length = code.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(code.len());
    if length > 0 {
        let token =
            if first.is_ascii_digit() { Token::Number } else { Token::Word(&code[..length]) };
        return (token, length);
    }
    match LONG_SIGNS.into_iter().find(|sign| code.starts_with(sign)) {
        Some(sign) => (Token::Sign(sign.trim_start_matches('?')), sign.len()),
        None => (Token::Sign(&code[..first.len_utf8()]), first.len_utf8()),
    }
}

fn after_raw_block(mut text: &str) -> &str {
    while let Some((_, after)) = text.split_once("{%") {
        let code = after.strip_prefix('-').unwrap_or(after).trim_ascii_start();
        if let Some(rest) = code.strip_prefix("endraw").map(str::trim_ascii_start)
            && let Some(rest) = rest.strip_prefix('-').unwrap_or(rest).strip_prefix("%}")
        {
            return rest;
        }
        text = after;
    }
    ""
}

fn unescape(written: &str) -> String {
    let mut text = String::new();
    let mut characters = written.chars();
    while let Some(character) = characters.next() {
        text.extend(match character {
            '\\' => characters.next().map(|escaped| match escaped {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                other => other,
            }),
            _ => Some(character),
        });
    }
    text
}

#[cfg(test)]
mod tests {
    use super::Token::{Number, Sign, Text, Word};
    use super::*;

    #[test]
    fn only_real_tags_are_found() {
        let text = "{%- if a %}{# {% elif %} #}{{ '{% elif %}\\'}}' }}{% raw %}{% elif ' %}\
            {%- endraw -%}{%elif(b == \"%}{% elif\")%}{ % elif %}{% endif %}";
        let keywords: Vec<&str> = scan(text).iter().filter_map(Tag::keyword).collect();
        assert_eq!(keywords, ["if", "raw", "elif", "endif"]);
    }

    #[test]
    fn a_tag_is_split_as_the_engines_read_it() {
        let tags = scan("é{{- a?.b != 'x\\'' -1 -}}{{ \"open");
        let first = [Word("a"), Sign("."), Word("b"), Sign("!="), Text("x\\'"), Sign("-"), Number];
        assert_eq!(tags[0].tokens, first);
        assert_eq!(tags[1].tokens, [Text("open")]);
    }
}
