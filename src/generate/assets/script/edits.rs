//! Parsing a script, and changing parts of its text.

use oxc_allocator::Allocator;
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::{SourceType, Span};

use crate::source::{Error, ErrorKind, Result, SourceFile, Splice};

/// A file, and what earlier passes have made of its text.
#[derive(Clone, Copy)]
pub struct Script<'a> {
    pub file: &'a SourceFile,
    pub text: &'a str,
}

impl<'a> Script<'a> {
    pub fn parse(self, allocator: &'a Allocator, source_type: SourceType) -> Result<Program<'a>> {
        let options = ParseOptions { allow_return_outside_function: true, ..Default::default() };
        let parser = Parser::new(allocator, self.text, source_type.with_unambiguous(true));
        let parsed = parser.with_options(options).parse();
        let Some(error) = parsed.diagnostics.errors().next() else { return Ok(parsed.program) };
        let span = error.labels.first().map_or(Span::empty(0), |label| label.span());
        if self.text == self.file.text {
            return Err(self.error(span, error.message.to_string()));
        }
        Err(self.unsupported(span, "this syntax"))
    }

    pub fn error(self, span: Span, message: String) -> Error {
        self.locate(Error::of(ErrorKind::InvalidInput, message), span)
    }

    pub fn unsupported(self, span: Span, what: &str) -> Error {
        let message = format!("Deckle does not support {what} in a script");
        self.locate(Error::of(ErrorKind::Unsupported, message), span)
    }

    /// After a pass, the place is where the same text first stands in the file.
    fn locate(self, error: Error, span: Span) -> Error {
        let offset = if self.text == self.file.text {
            Some(span.start as usize)
        } else {
            self.text.get(range(span)).and_then(|written| self.file.text.find(written))
        };
        error.in_file(&self.file.path).at(self.file.position(offset.unwrap_or(0)))
    }
}

fn range(span: Span) -> std::ops::Range<usize> {
    span.start as usize..span.end as usize
}

/// Splices, of which those inside a replaced part are dropped.
#[derive(Default)]
pub struct Edits(Vec<Splice>);

impl Edits {
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.0.push(Splice::replace(range(span), text));
    }

    pub fn between(&mut self, start: u32, end: u32, text: impl Into<String>) {
        self.replace(Span::new(start, end), text);
    }

    /// Insertions at one place keep the order in which they were made.
    pub fn insert(&mut self, offset: u32, text: impl Into<String>) {
        self.between(offset, offset, text);
    }

    pub fn apply(mut self, text: &str) -> String {
        self.0.sort_by_key(|it| (it.range.start, !it.range.is_empty(), usize::MAX - it.range.end));
        let mut out = String::with_capacity(text.len());
        let mut copied = 0;
        for splice in self.0 {
            if let Some(kept) = text.get(copied..splice.range.start) {
                out.extend([kept, &splice.text]);
                copied = splice.range.end;
            }
        }
        out + &text[copied..]
    }
}

/// A string literal.
pub fn quote(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// `object.name`, for any name.
pub fn member(object: &str, name: &str) -> String {
    if is_identifier(name) {
        format!("{object}.{name}")
    } else {
        format!("{object}[{}]", quote(name))
    }
}

pub fn is_identifier(name: &str) -> bool {
    let is_letter = |it: char| it.is_ascii_alphabetic() || it == '_' || it == '$';
    name.starts_with(is_letter) && name.chars().all(|it| is_letter(it) || it.is_ascii_digit())
}
