//! Splitting a template into tokens.

use memchr::memmem;

use super::{Result, TemplateError, Value, literal};
use crate::source::SourceFile;

#[derive(Clone)]
pub enum Kind<'a> {
    Text(&'a str),
    Open,
    Close,
    Word(&'a str),
    /// A name after a dot, without the dot.
    Field(&'a str),
    /// A name with its `$`.
    Variable(&'a str),
    Constant(Value),
    Dot,
    LeftParenthesis,
    RightParenthesis,
    Pipe,
    Comma,
    Declare,
    Assign,
    End,
}

#[derive(Clone)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub offset: usize,
    /// `.a.b` is one operand, and `.a .b` are two.
    pub follows_space: bool,
}

const SPACES: [char; 4] = [' ', '\t', '\r', '\n'];

/// The tokens of a file, without its comments. The last one is [`Kind::End`].
pub fn tokens(file: &SourceFile) -> Result<Vec<Token<'_>>> {
    let mut lexer = Lexer { file, offset: 0, tokens: Vec::new() };
    let open = memmem::Finder::new("{{");
    while let Some(length) = open.find(lexer.rest().as_bytes()) {
        let (text, action) = lexer.rest().split_at(length);
        let trims = action[2..].strip_prefix('-').is_some_and(|rest| rest.starts_with(SPACES));
        lexer.push_text(if trims { text.trim_end_matches(SPACES) } else { text });
        let start = lexer.offset + length;
        lexer.offset = start + if trims { 4 } else { 2 };
        if lexer.rest().starts_with("/*") {
            lexer.skip_comment(start)?;
        } else {
            lexer.read_action(start)?;
        }
    }
    lexer.push_text(lexer.rest());
    lexer.push(Kind::End, file.text.len());
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    file: &'a SourceFile,
    offset: usize,
    tokens: Vec<Token<'a>>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.file.text[self.offset..]
    }

    fn push(&mut self, kind: Kind<'a>, offset: usize) {
        let follows_space = self.file.text[..offset].ends_with(SPACES);
        self.tokens.push(Token { kind, offset, follows_space });
    }

    fn push_text(&mut self, text: &'a str) {
        if !text.is_empty() {
            self.push(Kind::Text(text), self.offset);
        }
    }

    fn error(&self, offset: usize, message: impl Into<String>) -> TemplateError {
        TemplateError::new(message).at(self.file, offset)
    }

    /// Passes `}}`, or ` -}}` and the spaces after it, if that comes next.
    fn skip_close(&mut self) -> bool {
        let rest = self.rest();
        let trimmed = rest.strip_prefix(SPACES).and_then(|rest| rest.strip_prefix("-}}"));
        let after = trimmed.map(|rest| rest.trim_start_matches(SPACES));
        let Some(after) = after.or_else(|| rest.strip_prefix("}}")) else { return false };
        self.offset += rest.len() - after.len();
        true
    }

    fn skip_comment(&mut self, start: usize) -> Result<()> {
        let length = self.rest()[2..].find("*/");
        self.offset += 4 + length.ok_or_else(|| self.error(start, "this comment has no `*/`"))?;
        if self.skip_close() {
            return Ok(());
        }
        Err(self.error(self.offset, "`}}` must come right after the end of a comment"))
    }

    fn read_action(&mut self, start: usize) -> Result<()> {
        self.push(Kind::Open, start);
        loop {
            let offset = self.offset;
            if self.skip_close() {
                self.push(Kind::Close, offset);
                return Ok(());
            }
            if self.rest().is_empty() {
                return Err(self.error(start, "this `{{` has no `}}`"));
            }
            if self.rest().starts_with(SPACES) {
                self.offset += 1;
                continue;
            }
            let (kind, length) = token(self.rest()).map_err(|it| it.at(self.file, offset))?;
            self.push(kind, offset);
            self.offset += length;
        }
    }
}

/// The token that `text` starts with, and its length.
fn token(text: &str) -> Result<(Kind<'_>, usize)> {
    Ok(match text.as_bytes() {
        [b'(', ..] => (Kind::LeftParenthesis, 1),
        [b')', ..] => (Kind::RightParenthesis, 1),
        [b'|', ..] => (Kind::Pipe, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b'=', ..] => (Kind::Assign, 1),
        [b':', b'=', ..] => (Kind::Declare, 2),
        [b'"' | b'\'' | b'`', ..] => {
            let (value, length) = literal::quoted(text)?;
            (Kind::Constant(value), length)
        }
        [b'0'..=b'9' | b'+' | b'-', ..] | [b'.', b'0'..=b'9', ..] => {
            let (value, length) = literal::number(text)?;
            (Kind::Constant(value), length)
        }
        [b'$', ..] => {
            let length = 1 + name(&text[1..]).len();
            (Kind::Variable(&text[..length]), length)
        }
        [b'.', ..] => match name(&text[1..]) {
            "" => (Kind::Dot, 1),
            name => (Kind::Field(name), 1 + name.len()),
        },
        _ => match name(text) {
            "" => {
                let character = text.chars().next().unwrap_or_default();
                return Err(TemplateError::new(format!("`{character}` cannot stand here")));
            }
            "true" => (Kind::Constant(true.into()), 4),
            "false" => (Kind::Constant(false.into()), 5),
            name => (Kind::Word(name), name.len()),
        },
    })
}

fn name(text: &str) -> &str {
    &text[..text.find(|it: char| it != '_' && !it.is_alphanumeric()).unwrap_or(text.len())]
}
