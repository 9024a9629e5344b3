//! Goldmark's inline extensions, read from left to right between CommonMark's marks.

use std::ops::Range;

use foldhash::HashMap;

use super::delimiters::{self, Delimiter};
use super::linkify::{self, Address};
use super::marks::{self, Mark, References};
use super::tree::{Inline, Span, Text};
use super::typographer::OpenQuotes;
use super::{BOUNDARY, Settings};

/// A formula or address may hold what the parser took for markup. It is then hidden from the
/// parser, which can bring others to light.
const ROUNDS: usize = 4;
const LABEL_LIMIT: usize = 1000;

/// What runs through the whole document.
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub references: References,
    /// The index of each footnote by its label.
    pub labels: HashMap<String, usize>,
    /// The footnotes in the order of their first mention, each with how often it is mentioned.
    pub mentions: Vec<(usize, usize)>,
    pub quotes: OpenQuotes,
}

/// Where a text stands.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// It is the first of an item of a list.
    pub opens_item: bool,
    /// It is a paragraph without tags.
    pub is_tight: bool,
}

impl Context<'_> {
    pub fn parse(&mut self, text: &mut Text, place: Place) {
        let written = text.written.as_str();
        let is_task = place.opens_item
            && self.settings.task_lists
            && matches!(written.as_bytes(), [b'[', b' ' | b'\t' | b'x' | b'X', b']', ..]);
        let mut hidden = Vec::new();
        for round in 1..=ROUNDS {
            let mut scanner = Scanner::new(self, written, place.is_tight);
            if is_task {
                let end = written.len() - written[3..].trim_ascii_start().len();
                scanner
                    .claim(0..end, Inline::Checkbox(!written.as_bytes()[1].is_ascii_whitespace()));
            }
            scanner.scan(marks::find(written, &hidden, &self.references));
            if scanner.has_overrun && round < ROUNDS {
                hidden = scanner.claimed;
                continue;
            }
            let Scanner { mut inlines, delimiters, quotes, .. } = scanner;
            delimiters::resolve(&mut inlines, delimiters);
            self.quotes = quotes;
            self.number_footnotes(&mut inlines);
            text.inlines = inlines;
            return;
        }
    }

    /// Until now, `number` is the index of the definition.
    fn number_footnotes(&mut self, inlines: &mut [Inline]) {
        for inline in inlines {
            let Inline::Footnote { number, repeat } = inline else { continue };
            let known = self.mentions.iter().position(|(index, _)| index == number);
            let place = known.unwrap_or(self.mentions.len());
            if known.is_none() {
                self.mentions.push((*number, 0));
            }
            *number = place + 1;
            *repeat = self.mentions[place].1;
            self.mentions[place].1 += 1;
        }
    }
}

struct Scanner<'a> {
    context: &'a Context<'a>,
    text: &'a str,
    is_tight: bool,
    inlines: Vec<Inline>,
    delimiters: Vec<Delimiter>,
    quotes: OpenQuotes,
    /// Where the text starts that is not yet in `inlines`.
    done: usize,
    line_end: usize,
    /// The number of `[` that are open. No bare address is a link inside them.
    brackets: usize,
    /// For each open span, whether it is a link.
    spans: Vec<bool>,
    /// The ranges that extensions have taken.
    claimed: Vec<Range<usize>>,
    /// One of those held a mark.
    has_overrun: bool,
    /// The closing delimiters of formulas that the rest of the text does not have.
    missing: Vec<&'a str>,
}

impl<'a> Scanner<'a> {
    fn new(context: &'a Context<'a>, text: &'a str, is_tight: bool) -> Self {
        Self {
            context,
            text,
            is_tight,
            inlines: Vec::new(),
            delimiters: Vec::new(),
            quotes: context.quotes,
            done: 0,
            line_end: 0,
            brackets: 0,
            spans: Vec::new(),
            claimed: Vec::new(),
            has_overrun: false,
            missing: Vec::new(),
        }
    }

    fn scan(&mut self, marks: Vec<Mark>) {
        let mut marks = marks.into_iter().peekable();
        let bytes = self.text.as_bytes();
        let mut at = self.done;
        let mut starts_word = true;
        loop {
            while marks.next_if(|mark| mark.range.start < at).is_some() {
                self.has_overrun = true;
            }
            let Some(&byte) = bytes.get(at) else { break };
            if at >= self.line_end {
                self.line_end =
                    memchr::memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |it| at + it + 1);
            }
            let is_taken = if byte.is_ascii_punctuation() {
                self.passthrough(at)
                    || self.footnote(at)
                    || marks.next_if(|it| it.range.start == at).is_some_and(|it| self.mark(it))
                    || self.punctuation(at)
            } else if byte == b'\n' {
                self.line_break(at)
            } else if self.text.get(at..).is_some_and(|rest| rest.starts_with(BOUNDARY)) {
                self.boundary(at)
            } else {
                starts_word && byte.is_ascii_alphanumeric() && self.address(at)
            };
            starts_word =
                is_taken || matches!(byte, b' ' | b'\t' | b'(' | b'*' | b'_' | b'~' | b'`');
            let is_escape =
                byte == b'\\' && bytes.get(at + 1).is_some_and(u8::is_ascii_punctuation);
            at = if is_taken { self.done } else { at + 1 + usize::from(is_escape) };
        }
        self.flush(bytes.len());
        self.inlines.extend(self.spans.drain(..).map(|_| Inline::Close));
    }

    fn flush(&mut self, end: usize) {
        if self.done < end {
            self.inlines.push(Inline::Text(self.done..end));
        }
    }

    /// Returns true, for the sake of the callers.
    fn push(&mut self, range: Range<usize>, inline: Inline) -> bool {
        self.flush(range.start);
        self.inlines.push(inline);
        self.done = range.end;
        true
    }

    fn claim(&mut self, range: Range<usize>, inline: Inline) -> bool {
        self.claimed.push(range.clone());
        self.push(range, inline)
    }

    fn line(&self, at: usize) -> &'a str {
        &self.text[at..self.line_end]
    }

    fn mark(&mut self, mark: Mark) -> bool {
        match &mark.inline {
            Inline::Open(span) => {
                let is_link = matches!(span, Span::Link(_));
                self.brackets += usize::from(is_link);
                self.spans.push(is_link);
            }
            Inline::Close => {
                let Some(is_link) = self.spans.pop() else { return false };
                self.brackets = self.brackets.saturating_sub(usize::from(is_link));
            }
            _ => {}
        }
        self.push(mark.range, mark.inline)
    }

    fn line_break(&mut self, at: usize) -> bool {
        let line = &self.text[self.done..at];
        if (line.len() - line.trim_end_matches('\\').len()) % 2 == 1 {
            return self.push(at - 1..at + 1, Inline::Break { is_hard: true });
        }
        let end = self.done + line.trim_ascii_end().len();
        self.push(end..at + 1, Inline::Break { is_hard: line.ends_with("  ") })
    }

    /// The line end after it goes with it. So does the one before, except in a tight list.
    fn boundary(&mut self, at: usize) -> bool {
        self.flush(at);
        if !self.is_tight {
            self.inlines.pop_if(|last| matches!(last, Inline::Break { is_hard: false }));
        }
        self.done = at + BOUNDARY.len_utf8();
        self.done += usize::from(self.text[self.done..].starts_with('\n'));
        true
    }

    fn punctuation(&mut self, at: usize) -> bool {
        let settings = self.context.settings;
        let line = self.line(at);
        let before = self.text[..at].chars().next_back().unwrap_or('\n');
        match line.as_bytes()[0] {
            b'[' => self.brackets += 1,
            b']' => self.brackets = self.brackets.saturating_sub(1),
            b':' if settings.syntax.emoji => return self.emoji(at),
            b'\'' | b'"' | b'-' | b'.' | b'<' | b'>' => {
                if let Some(typographer) = &settings.typographer
                    && let Some((html, length)) = typographer.find(before, line, &mut self.quotes)
                {
                    return self.push(at..at + length, Inline::Substitution(html.to_owned()));
                }
            }
            b'~' | b'^' | b'+' | b'=' => {
                let index = self.inlines.len() + usize::from(self.done < at);
                if let Some(delimiter) = Delimiter::scan(settings, before, line, index) {
                    for at in at..at + delimiter.run.length {
                        self.push(at..at + 1, Inline::Text(at..at + 1));
                    }
                    self.delimiters.push(delimiter);
                    return true;
                }
            }
            _ => {}
        }
        false
    }

    fn emoji(&mut self, at: usize) -> bool {
        let rest = &self.line(at)[1..];
        let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-+".contains(byte);
        let length = rest.bytes().take_while(is_part).count();
        if rest[length..].starts_with(':')
            && let Some(emoji) = emojis::get_by_shortcode(&rest[..length])
        {
            let name = at + 1..at + 1 + length;
            return self.claim(at..name.end + 1, Inline::Emoji { name, emoji: emoji.as_str() });
        }
        false
    }

    fn address(&mut self, at: usize) -> bool {
        let settings = self.context.settings;
        if !settings.syntax.autolinks || self.brackets > 0 {
            return false;
        }
        let Some((kind, length)) = linkify::find(self.line(at)) else { return false };
        let label = at..at + length;
        let written = &self.text[label.clone()];
        let url = match kind {
            Address::Www => format!("{}://{written}", settings.linkify_protocol),
            _ => written.to_owned(),
        };
        self.claim(label.clone(), Inline::Autolink { label, url, is_email: kind == Address::Email })
    }

    fn footnote(&mut self, at: usize) -> bool {
        let Some(rest) = self.line(at).strip_prefix("[^") else { return false };
        if let Some(length) = rest.bytes().take(LABEL_LIMIT).position(|byte| byte == b']')
            && let Some(&number) = self.context.labels.get(&rest[..length])
        {
            return self.claim(at..at + length + 3, Inline::Footnote { number, repeat: 0 });
        }
        false
    }

    fn passthrough(&mut self, at: usize) -> bool {
        let rest = &self.text[at..];
        let pairs = &self.context.settings.syntax.math;
        let Some(pair) = pairs.iter().find(|pair| rest.starts_with(&pair.open)) else {
            return false;
        };
        let open = pair.open.len();
        let close = pair.close.as_str();
        let found = if self.missing.contains(&close) { None } else { rest[open..].find(close) };
        match found {
            Some(0) => false,
            Some(length) => {
                let range = at..at + open + length + close.len();
                let is_block = pair.display;
                self.claim(
                    range.clone(),
                    Inline::Passthrough { range, open, close: close.len(), is_block },
                )
            }
            None => {
                if !self.missing.contains(&close) {
                    self.missing.push(close);
                }
                self.push(at..at + open, Inline::Text(at..at + open))
            }
        }
    }
}
