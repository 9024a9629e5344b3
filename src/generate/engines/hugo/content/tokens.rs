//! Cutting a text into shortcode tags, the summary's divider, and what lies between them.

use std::ops::Range;

use foldhash::HashMap;

use super::parse::Source;
use crate::generate::engines::hugo::template::Result;
use crate::markdown::Call;

const DIVIDER: &str = "<!--more-->";

pub enum Token {
    Text(Range<usize>),
    Divider,
    Opening(Opening),
    Closing(Call),
}

pub struct Opening {
    pub tag: Call,
    pub closes_itself: bool,
    /// A closing tag of its name follows, which no later opening tag has taken.
    pub has_closer: bool,
    /// The spaces before the tag, if nothing else lies between it and a line's start or a tag.
    pub indentation: Range<usize>,
}

struct Tokens<'a> {
    text: &'a str,
    list: Vec<Token>,
    seeks_divider: bool,
    /// The indices in `list` of the opening tags of each name that are not closed.
    open: HashMap<String, Vec<usize>>,
}

/// Unlike Markdown, this knows nothing of code: a tag counts wherever it stands.
pub fn read(source: Source<'_>, range: Range<usize>, seeks_divider: bool) -> Result<Vec<Token>> {
    let text = &source.text[..range.end];
    let mut tokens = Tokens { text, list: Vec::new(), seeks_divider, open: HashMap::default() };
    let mut next = range.start;
    for start in memchr::memchr_iter(b'{', &text.as_bytes()[range.start..]) {
        let start = range.start + start;
        let end_mark = match text.as_bytes().get(start..start + 3) {
            Some(b"{{<") if start >= next => ">}}",
            Some(b"{{%") if start >= next => "%}}",
            _ => continue,
        };
        let indentation = tokens.push_text(next..start);
        if let Some(inside) = text[start + 3..].strip_prefix("/*") {
            let Some(length) = inside.find(&format!("*/{end_mark}")) else {
                let message = format!("this escaped shortcode does not end; add */{end_mark}");
                return Err(source.error(start, message));
            };
            let end = start + 5 + length;
            next = end + 5;
            tokens.list.extend([start..start + 3, start + 5..end, end + 2..next].map(Token::Text));
            continue;
        }
        let Some(tag) = Call::read_tag(text, start) else {
            let message = format!("this shortcode is not complete; end it with {end_mark}");
            return Err(source.error(start, message));
        };
        next = tag.call.opening.end;
        if tag.closes {
            tokens.push_closing(tag.call);
        } else {
            let closes_itself = tag.complete;
            let opening = Opening { tag: tag.call, closes_itself, has_closer: false, indentation };
            tokens.push_opening(opening);
        }
    }
    tokens.push_text(next..range.end);
    Ok(tokens.list)
}

impl Tokens<'_> {
    /// Gives the indentation that the text ends with.
    fn push_text(&mut self, mut range: Range<usize>) -> Range<usize> {
        if self.seeks_divider
            && let Some((before, after)) = self.text[range.clone()].split_once(DIVIDER)
        {
            self.seeks_divider = false;
            self.list.push(Token::Text(range.start..range.start + before.len()));
            self.list.push(Token::Divider);
            range.start = range.end - after.trim_ascii_start().len();
        }
        if !range.is_empty() {
            self.list.push(Token::Text(range.clone()));
        }
        let before = self.text[range.clone()].trim_end_matches([' ', '\t']);
        let is_indentation = before.is_empty() || before.ends_with('\n');
        if is_indentation { range.start + before.len()..range.end } else { range.end..range.end }
    }

    fn push_opening(&mut self, opening: Opening) {
        if !opening.closes_itself {
            self.open.entry(opening.tag.name.clone()).or_default().push(self.list.len());
        }
        self.list.push(Token::Opening(opening));
    }

    fn push_closing(&mut self, tag: Call) {
        if let Some(index) = self.open.get_mut(&tag.name).and_then(Vec::pop)
            && let Token::Opening(opening) = &mut self.list[index]
        {
            opening.has_closer = true;
        }
        self.list.push(Token::Closing(tag));
    }
}
