//! A style sheet in pieces, as far as minifying and finding imports need them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    Comment,
    String,
    /// A whole `url(...)` whose address has no quotes.
    Url,
    /// A name, a number or an at-keyword, with any escapes.
    Word,
    Sign(u8),
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Comment)
    }

    /// What a string or a `url()` holds.
    pub fn content(&self) -> &str {
        let opening = if self.kind == Kind::Url { "url(".len() } else { 1 };
        self.text.get(opening..self.text.len() - 1).unwrap_or_default().trim()
    }
}

/// `is_sass` adds comments that start with `//`, and interpolation in strings.
pub fn tokenize(text: &str, is_sass: bool) -> Vec<Token<'_>> {
    let mut tokens = Vec::with_capacity(text.len() / 4);
    let mut start = 0;
    while start < text.len() {
        let (kind, length) = next(&text[start..], is_sass);
        let end = text.ceil_char_boundary(start + length);
        tokens.push(Token { kind, text: &text[start..end], start });
        start = end;
    }
    tokens
}

fn next(text: &str, is_sass: bool) -> (Kind, usize) {
    let bytes = text.as_bytes();
    match bytes {
        [b'/', b'*', ..] => (Kind::Comment, text[2..].find("*/").map_or(text.len(), |at| at + 4)),
        [b'/', b'/', ..] if is_sass => (Kind::Comment, text.find('\n').unwrap_or(text.len())),
        [b'"' | b'\'', ..] => (Kind::String, string_length(bytes, is_sass)),
        [first, ..] if first.is_ascii_whitespace() => {
            (Kind::Space, text.len() - text.trim_ascii_start().len())
        }
        _ if let Some(length) = url_length(bytes, is_sass) => (Kind::Url, length),
        _ => match word_length(bytes) {
            0 => (Kind::Sign(bytes[0]), 1),
            length => (Kind::Word, length),
        },
    }
}

fn string_length(bytes: &[u8], is_sass: bool) -> usize {
    let mut at = 1;
    let mut interpolations = 0;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' if bytes[at + 1..].starts_with(b"\r\n") => at += 2,
            b'\\' => at += 1,
            b'{' if is_sass && bytes[at - 1] == b'#' => interpolations += 1,
            b'}' if interpolations > 0 => interpolations -= 1,
            _ if interpolations > 0 => {}
            _ if byte == bytes[0] || byte == b'\n' => return at + 1,
            _ => {}
        }
        at += 1;
    }
    bytes.len()
}

fn url_length(bytes: &[u8], is_sass: bool) -> Option<usize> {
    if !bytes.get(..4)?.eq_ignore_ascii_case(b"url(") {
        return None;
    }
    if matches!(bytes[4..].trim_ascii_start().first()?, b'"' | b'\'') {
        return None;
    }
    let mut at = 4;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b')' => return Some(at + 1),
            // It is a call of a function, with an expression as its argument.
            b'(' | b'"' | b'\'' if is_sass && !bytes[..at].contains(&b'/') => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    Some(bytes.len())
}

fn word_length(bytes: &[u8]) -> usize {
    let mut at = usize::from(bytes[0] == b'@');
    while let Some(&byte) = bytes.get(at) {
        if byte == b'\\' {
            let digits = bytes[at + 1..].iter().take(6).take_while(|it| it.is_ascii_hexdigit());
            let digits = digits.count();
            at += 1 + digits.max(1);
            // One space ends an escape in digits, and is part of it.
            at += usize::from(digits > 0 && bytes.get(at).is_some_and(u8::is_ascii_whitespace));
        } else if byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..) {
            at += 1;
        } else {
            break;
        }
    }
    at.min(bytes.len())
}

/// The index of the first of `signs` that stands outside all brackets, or the number of tokens.
pub fn find_outside_brackets(tokens: &[Token<'_>], signs: &[u8]) -> usize {
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Sign(sign) if depth == 0 && signs.contains(&sign) => return index,
            Kind::Sign(b'(' | b'[' | b'{') => depth += 1,
            Kind::Sign(b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    tokens.len()
}

/// The tokens without the spaces and comments at their ends.
pub fn trim<'a, 'b>(tokens: &'a [Token<'b>]) -> &'a [Token<'b>] {
    let start = tokens.iter().take_while(|it| it.is_blank()).count();
    let end = tokens.iter().rposition(|it| !it.is_blank()).map_or(start, |last| last + 1);
    &tokens[start..end]
}

pub fn text_of(tokens: &[Token<'_>]) -> String {
    tokens.iter().map(|token| token.text).collect()
}
