//! A cursor over the code inside template tags.

use std::ops::Range;

use crate::source::{Error, Result, SourceFile};

/// How deep blocks and brackets may nest in one file.
pub const NESTING_LIMIT: usize = 48;

pub struct Scanner<'a> {
    pub file: &'a SourceFile,
    /// The bytes that are left to read.
    pub ahead: Range<usize>,
    /// Whether `#` hides the rest of its line.
    comments: bool,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a SourceFile, ahead: Range<usize>) -> Self {
        Self { file, ahead, comments: false, depth: 0 }
    }

    pub fn with_comments(self) -> Self {
        Self { comments: true, ..self }
    }

    /// What is left, from the next token on.
    pub fn rest(&mut self) -> &'a str {
        loop {
            let text = self.file.text.get(self.ahead.clone()).unwrap_or_default();
            let rest = text.trim_start();
            self.ahead.start += text.len() - rest.len();
            if !(self.comments && rest.starts_with('#')) {
                return rest;
            }
            self.ahead.start += rest.find('\n').unwrap_or(rest.len());
        }
    }

    /// Where the next token starts.
    pub fn offset(&mut self) -> usize {
        self.rest();
        self.ahead.start
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        self.ahead.start += if found { symbol.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// The name that comes next; empty if something else does.
    pub fn peek_word(&mut self) -> &'a str {
        let rest = self.rest();
        if rest.starts_with(|c: char| c.is_ascii_digit()) {
            return "";
        }
        rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.peek_word() == word && self.eat(word)
    }

    /// `what` completes "expected …".
    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        let word = self.peek_word();
        self.ahead.start += word.len();
        if word.is_empty() { Err(self.expected(what)) } else { Ok(word) }
    }

    /// A whole number with its sign, if one comes next.
    pub fn integer(&mut self) -> Result<Option<i64>> {
        let rest = self.rest();
        let sign = usize::from(rest.starts_with('-'));
        let digits = rest.bytes().skip(sign).take_while(u8::is_ascii_digit).count();
        if digits == 0 {
            return Ok(None);
        }
        let number = rest[..sign + digits].parse();
        let number = number.map_err(|_| self.error("this number is too large"))?;
        self.ahead.start += sign + digits;
        Ok(Some(number))
    }

    /// The text between two of `quote`, with its backslashes, if that comes next.
    pub fn quoted(&mut self, quote: char) -> Result<Option<&'a str>> {
        let Some(inner) = self.rest().strip_prefix(quote) else { return Ok(None) };
        let mut escaped = false;
        for (index, character) in inner.char_indices() {
            if character == quote && !escaped {
                self.ahead.start += index + 2;
                return Ok(Some(&inner[..index]));
            }
            escaped = character == '\\' && !escaped;
        }
        Err(self.error("this string is never closed").with_help(format!("end it with {quote}")))
    }

    /// Goes one level deeper. Parsing ends at the first error, so only success needs [`Self::leave`].
    pub fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth <= NESTING_LIMIT { Ok(()) } else { Err(self.too_deep()) }
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn too_deep(&mut self) -> Error {
        self.error(format!("blocks and brackets nest more than {NESTING_LIMIT} deep"))
            .with_help("move the inner part to a file of its own")
    }

    pub fn error(&mut self, message: impl Into<String>) -> Error {
        self.file.error(self.offset(), message)
    }

    pub fn expected(&mut self, what: &str) -> Error {
        let found = match (self.peek_word(), self.rest().chars().next()) {
            (_, None) => "nothing more".to_owned(),
            ("", Some(character)) => format!("`{character}`"),
            (word, _) => format!("`{word}`"),
        };
        self.error(format!("expected {what}, found {found}"))
    }
}
