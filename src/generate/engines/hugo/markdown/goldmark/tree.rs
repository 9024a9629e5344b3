//! A parsed text. Blocks nest, and the inlines of each are a flat list.

use std::ops::Range;

use super::attributes::Attributes;

pub struct Block {
    pub kind: Kind,
    pub offset: usize,
    pub attributes: Attributes,
    pub children: Vec<Block>,
}

pub enum Kind {
    /// A tight paragraph has no tags.
    Paragraph {
        text: Text,
        is_tight: bool,
    },
    Heading {
        level: usize,
        text: Text,
    },
    Quote,
    List {
        start: Option<u64>,
    },
    Item,
    Definitions,
    Term(Text),
    Description {
        is_tight: bool,
    },
    /// Indented code has no info string.
    Code {
        info: Option<String>,
        code: String,
    },
    Html(String),
    Rule,
    Table(Table),
    Footnote {
        label: String,
    },
    /// Stands where the first footnote was defined, which is where Goldmark reads them all.
    Footnotes,
}

pub struct Table {
    /// The first row is the head.
    pub rows: Vec<Vec<Cell>>,
}

pub struct Cell {
    pub text: Text,
    pub alignment: &'static str,
}

/// The lines of a paragraph, heading or cell, without the marks of the blocks around them.
#[derive(Default)]
pub struct Text {
    pub written: String,
    /// Where each line starts, in `written` and in the source.
    starts: Vec<(usize, usize)>,
    pub inlines: Vec<Inline>,
}

/// The ranges count in [`Text::written`].
pub enum Inline {
    /// Its escapes and entities are not yet resolved.
    Text(Range<usize>),
    Substitution(String),
    Code(Range<usize>),
    Html(Range<usize>),
    Emoji {
        name: Range<usize>,
        emoji: &'static str,
    },
    Autolink {
        label: Range<usize>,
        url: String,
        is_email: bool,
    },
    Passthrough {
        range: Range<usize>,
        open: usize,
        close: usize,
        is_block: bool,
    },
    /// `number` counts from 1, and `repeat` says how often the note was referred to before.
    Footnote {
        number: usize,
        repeat: usize,
    },
    Checkbox(bool),
    Break {
        is_hard: bool,
    },
    Open(Span),
    Close,
}

pub enum Span {
    Tag(&'static str),
    Link(Box<Link>),
}

/// The destination and the title are as they were written.
#[derive(Clone, Default)]
pub struct Link {
    pub destination: String,
    pub title: Option<String>,
    pub is_image: bool,
    pub start: usize,
}

impl Block {
    pub fn new(kind: Kind, offset: usize) -> Self {
        Self { kind, offset, attributes: Attributes::default(), children: Vec::new() }
    }
}

impl Text {
    pub fn new(source: &str, lines: &[Range<usize>]) -> Self {
        let mut text = Self::default();
        for line in lines {
            if !text.starts.is_empty() {
                text.written.push('\n');
            }
            text.starts.push((text.written.len(), line.start));
            text.written.push_str(&source[line.clone()]);
        }
        text.written.truncate(text.written.trim_ascii_end().len());
        text
    }

    /// The offset in the source.
    pub fn locate(&self, at: usize) -> usize {
        let after = self.starts.partition_point(|(start, _)| *start <= at);
        self.starts[..after].last().map_or(0, |(start, source)| source + at - start)
    }

    /// The lines in the source.
    pub fn lines(&self) -> Vec<Range<usize>> {
        let lines = self.starts.iter().zip(self.written.split('\n'));
        lines.map(|(&(_, start), line)| start..start + line.len()).collect()
    }
}

/// How many inlines the first one spans, with all that it holds.
pub fn extent(inlines: &[Inline]) -> usize {
    let mut depth = 0_usize;
    let last = inlines.iter().position(|inline| {
        match inline {
            Inline::Open(_) => depth += 1,
            Inline::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    });
    last.map_or(inlines.len(), |last| last + 1)
}

/// The column of an offset, from 0, with tab stops at every fourth.
pub fn column(source: &str, offset: usize) -> usize {
    let before = source[..offset].rsplit('\n').next().unwrap_or_default();
    before
        .bytes()
        .fold(0, |column, byte| if byte == b'\t' { column / 4 * 4 + 4 } else { column + 1 })
}
