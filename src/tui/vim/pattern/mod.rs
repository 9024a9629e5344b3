//! Vim's patterns, translated for the `regex` crate. What that cannot match, such as a
//! backreference, is refused.

mod translate;

use std::ops::Range;

use regex::{Captures, Regex, RegexBuilder};

use self::translate::{collection_length, translate};
use super::words::Class;
use crate::source::{Error, Result};

pub struct Pattern {
    regex: Regex,
    /// Whether the pattern is one word between `\<` and `\>`. Such a word also ends where the
    /// script changes, which `regex` does not know.
    is_whole_word: bool,
}

pub struct Match<'a> {
    pub range: Range<usize>,
    captures: Captures<'a>,
}

impl Match<'_> {
    pub fn group(&self, number: char) -> &str {
        self.captures.name(&format!("g{number}")).map_or("", |group| group.as_str())
    }
}

impl Pattern {
    /// `~` in the pattern stands for `last_replacement`.
    pub fn new(source: &str, ignores_case: bool, last_replacement: &str) -> Result<Self> {
        let word = source.strip_prefix(r"\<").and_then(|rest| rest.strip_suffix(r"\>"));
        let word = word.filter(|word| word.chars().all(|it| Class::of(it).is_word()));
        let (expression, ignores_case) =
            translate(word.unwrap_or(source), ignores_case, last_replacement)?;
        let regex = RegexBuilder::new(&expression)
            .case_insensitive(ignores_case)
            .multi_line(true)
            .crlf(true)
            .build()
            .map_err(|_| Error::new(format!("`{source}` is not a valid pattern")))?;
        Ok(Self { regex, is_whole_word: word.is_some() })
    }

    /// The first match that is found from `from` on.
    pub fn find_at<'a>(&self, text: &'a str, mut from: usize) -> Option<Match<'a>> {
        while from <= text.len() {
            let captures = self.regex.captures_at(text, from)?;
            let whole = captures.get(0)?.range();
            if !self.is_whole_word || is_whole_word(text, &whole) {
                let start = captures.name("start").map_or(whole.start, |it| it.start());
                let end = captures.name("end").map_or(whole.end, |it| it.start());
                return Some(Match { range: start..end.max(start), captures });
            }
            from = next_character(text, whole.start);
        }
        None
    }

    /// The matches that start within `part`.
    pub fn ranges(&self, text: &str, part: Range<usize>) -> Vec<Range<usize>> {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let mut from = part.start;
        while let Some(Match { range, .. }) = self.find_at(text, from) {
            if range.start > part.end {
                break;
            }
            from = if range.is_empty() { next_character(text, range.end) } else { range.end };
            ranges.push(range);
        }
        ranges
    }
}

/// The offset after the character at `at`, where a CRLF is one. It lies past the end at the end.
pub fn next_character(text: &str, at: usize) -> usize {
    let rest = &text[at..];
    at + if rest.starts_with("\r\n") { 2 } else { rest.chars().next().map_or(1, char::len_utf8) }
}

/// A pattern that matches exactly this text.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if r"\.*[~^$/".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// Splits at the first `delimiter` that is neither escaped nor within brackets.
pub fn split(line: &str, delimiter: char) -> (String, Option<&str>) {
    let mut pattern = String::new();
    let mut rest = line;
    while let Some(character) = rest.chars().next() {
        let after = &rest[character.len_utf8()..];
        if character == delimiter {
            return (pattern, Some(after));
        }
        let length = match (character, after.chars().next()) {
            ('\\', Some('?')) if delimiter == '?' => {
                pattern.push('?');
                rest = &after[1..];
                continue;
            }
            ('\\', Some(escaped)) => 1 + escaped.len_utf8(),
            ('[', _) => 1 + collection_length(after).unwrap_or(0),
            _ => character.len_utf8(),
        };
        pattern.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    (pattern, None)
}

fn is_whole_word(text: &str, range: &Range<usize>) -> bool {
    let first = |text: &str| text.chars().next().map(Class::of);
    let last = |text: &str| text.chars().next_back().map(Class::of);
    let word = &text[range.clone()];
    last(&text[..range.start]) != first(word) && first(&text[range.end..]) != last(word)
}
