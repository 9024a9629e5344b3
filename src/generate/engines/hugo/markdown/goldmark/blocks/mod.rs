//! The tree of blocks, from pulldown-cmark's events.

mod lists;

use std::ops::Range;

use foldhash::HashSet;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::attributes::Attributes;
use super::marks::{self, References};
use super::tree::{Block, Kind, Text, column};
use super::{Settings, masks, tables};
use crate::generate::engines::hugo::template::{Result, TemplateError};

const NESTING_LIMIT: usize = 100;
/// A round may find lines that open no block after all, which changes what the next ones belong to.
/// In the last round no colon defines anything.
const ROUNDS: usize = 6;

pub struct Blocks {
    pub blocks: Vec<Block>,
    pub footnotes: Vec<Block>,
    pub references: References,
}

pub fn parse(source: &str, settings: &Settings) -> Result<Blocks> {
    let options = if settings.footnotes { Options::ENABLE_FOOTNOTES } else { Options::empty() };
    let mut false_starts = HashSet::default();
    let mut round = 1;
    loop {
        let masked = masks::apply(source, settings, &false_starts, round < ROUNDS);
        let parser = Parser::new_ext(&masked, options);
        let references = marks::references(source, parser.reference_definitions());
        let mut builder = Builder::new(source, &masked, settings);
        for (event, range) in parser.into_offset_iter() {
            builder.take(event, range);
            if builder.open.len() > NESTING_LIMIT {
                return Err(TemplateError::limit("lists and quotes are nested too deeply"));
            }
        }
        if builder.false_starts.is_empty() || round == ROUNDS {
            return Ok(Blocks { blocks: builder.top, footnotes: builder.footnotes, references });
        }
        false_starts.extend(builder.false_starts);
        round += 1;
    }
}

struct Builder<'a> {
    source: &'a str,
    masked: &'a str,
    settings: &'a Settings,
    top: Vec<Block>,
    open: Vec<Block>,
    footnotes: Vec<Block>,
    false_starts: Vec<usize>,
    /// The parser tells nothing of the paragraphs of a tight list but their inlines.
    tight: Option<Range<usize>>,
    /// Inside a paragraph or heading, whose inlines are read later.
    is_in_text: bool,
    /// Where the last line of attributes ended.
    attributes_end: Option<usize>,
}

impl<'a> Builder<'a> {
    fn new(source: &'a str, masked: &'a str, settings: &'a Settings) -> Self {
        Self {
            source,
            masked,
            settings,
            top: Vec::new(),
            open: Vec::new(),
            footnotes: Vec::new(),
            false_starts: Vec::new(),
            tight: None,
            is_in_text: false,
            attributes_end: None,
        }
    }

    fn take(&mut self, event: Event<'_>, range: Range<usize>) {
        if self.is_in_text {
            self.is_in_text = !matches!(event, Event::End(TagEnd::Paragraph | TagEnd::Heading(_)));
            return;
        }
        if let Event::Text(text) | Event::Html(text) = &event
            && let Some(Kind::Code { code: body, .. } | Kind::Html(body)) =
                self.open.last_mut().map(|block| &mut block.kind)
        {
            let is_verbatim = self.masked.get(range.clone()) == Some(text);
            return body.push_str(if is_verbatim { &self.source[range] } else { text });
        }
        if is_inline(&event) {
            // The range of escaped text leaves out its backslash.
            let start = range.start - usize::from(self.source[..range.start].ends_with('\\'));
            let tight = self.tight.get_or_insert(start..range.end);
            tight.end = tight.end.max(range.end);
            return;
        }
        if let Some(tight) = self.tight.take() {
            self.paragraph(tight, true);
        }
        match event {
            Event::Start(tag) => self.start(tag, range),
            Event::End(_) => self.end(),
            _ => self.siblings().push(Block::new(Kind::Rule, range.start)),
        }
    }

    fn start(&mut self, tag: Tag<'_>, range: Range<usize>) {
        let written = &self.source[range.clone()];
        let offset = range.end - written.trim_ascii_start().len();
        let kind = match tag {
            Tag::Paragraph => {
                self.is_in_text = true;
                return self.paragraph(range, false);
            }
            Tag::Heading { level, .. } => {
                self.is_in_text = true;
                if written.starts_with('{') && self.masked[range.clone()].starts_with('#') {
                    return self.attributes(range);
                }
                return self.heading(level as usize, range);
            }
            Tag::List(start) => Kind::List { start },
            Tag::Item if self.source[offset..].starts_with(':') => {
                Kind::Description { is_tight: !self.follows_blank_line(offset) }
            }
            Tag::Item => Kind::Item,
            Tag::CodeBlock(CodeBlockKind::Indented) => {
                Kind::Code { info: None, code: String::new() }
            }
            Tag::CodeBlock(_) => {
                let line = written.trim_ascii_start().lines().next().unwrap_or_default();
                let fence = if line.starts_with('~') { '~' } else { '`' };
                let info = line.trim_start_matches(fence).trim_ascii().to_owned();
                Kind::Code { info: Some(info), code: String::new() }
            }
            Tag::HtmlBlock => {
                // To Goldmark, one of these on its own is part of a paragraph.
                if ["</pre>", "</script>", "</style>"]
                    .iter()
                    .any(|tag| self.source[offset..].starts_with(tag))
                {
                    self.false_starts.push(offset);
                }
                Kind::Html(String::new())
            }
            Tag::FootnoteDefinition(label) => Kind::Footnote { label: label.to_string() },
            _ => Kind::Quote,
        };
        self.open.push(Block::new(kind, offset));
    }

    fn end(&mut self) {
        let Some(mut block) = self.open.pop() else { return };
        match block.kind {
            Kind::List { start } => self.list(start, block.children),
            Kind::Footnote { .. } => {
                if self.footnotes.is_empty() {
                    self.siblings().push(Block::new(Kind::Footnotes, block.offset));
                }
                self.footnotes.push(block);
            }
            Kind::Description { is_tight: mut next_is_tight } => {
                for child in &mut block.children {
                    if let Kind::Paragraph { is_tight, .. } = &mut child.kind {
                        *is_tight = std::mem::take(&mut next_is_tight);
                    }
                }
                self.siblings().push(block);
            }
            _ => self.siblings().push(block),
        }
    }

    fn siblings(&mut self) -> &mut Vec<Block> {
        self.open.last_mut().map_or(&mut self.top, |parent| &mut parent.children)
    }

    /// A line of attributes belongs to the block that ends on the line above.
    fn attributes(&mut self, range: Range<usize>) {
        let line_above = self.source[..range.start].rfind('\n').map(|at| at + 1);
        let follows_others = self.attributes_end.replace(range.end) == line_above;
        if let Some((attributes, _)) = Attributes::parse(&self.source[range.clone()])
            && !follows_others
            && !self.follows_blank_line(range.start)
            && let Some(block) = self.siblings().last_mut()
            && !matches!(block.kind, Kind::Code { info: Some(_), .. })
        {
            for (name, value) in attributes.0 {
                if block.attributes.get(&name).is_none() {
                    block.attributes.set(&name, value);
                }
            }
        }
    }

    fn follows_blank_line(&self, offset: usize) -> bool {
        let mut lines = self.source[..offset].rsplit('\n');
        lines.nth(1).is_some_and(|line| line.bytes().all(|byte| b" \t\r>".contains(&byte)))
    }

    /// The lines of a block, without indentation and the marks of quotes.
    fn lines(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let quotes = self.open.iter().filter(|block| matches!(block.kind, Kind::Quote)).count();
        let mut lines = Vec::new();
        let mut end = range.start;
        for line in self.source[range].split_inclusive('\n') {
            end += line.len();
            let mut rest = line.trim_start_matches([' ', '\t']);
            for _ in 0..if lines.is_empty() { 0 } else { quotes } {
                rest = rest.strip_prefix('>').unwrap_or(rest).trim_start_matches([' ', '\t']);
            }
            let start = end - rest.len();
            lines.push(start..start + rest.trim_end_matches(['\r', '\n']).len());
        }
        lines.pop_if(|last| last.start == last.end);
        lines
    }

    fn paragraph(&mut self, range: Range<usize>, is_tight: bool) {
        let mut lines = self.lines(range);
        let table = self.take_table(&mut lines);
        self.push_paragraph(&lines, is_tight);
        self.siblings().extend(table);
    }

    fn push_paragraph(&mut self, lines: &[Range<usize>], is_tight: bool) {
        if let Some(first) = lines.first() {
            let text = Text::new(self.source, lines);
            self.siblings().push(Block::new(Kind::Paragraph { text, is_tight }, first.start));
        }
    }

    fn take_table(&self, lines: &mut Vec<Range<usize>>) -> Option<Block> {
        if !self.settings.tables || lines.len() < 2 {
            return None;
        }
        // A description right under it takes the lines as its terms.
        let next = self.source[lines.last()?.end..].split_once('\n').map_or("", |(_, next)| next);
        if next.starts_with(':') && self.masked[self.source.len() - next.len()..].starts_with('+') {
            return None;
        }
        let margin = if self.open.is_empty() { 0 } else { column(self.source, lines[0].start) };
        tables::take(self.source, lines, margin)
    }

    fn heading(&mut self, level: usize, range: Range<usize>) {
        let mut lines = self.lines(range.clone());
        let is_atx = lines.len() == 1;
        if !is_atx
            && let Some(underline) = lines.pop()
            && let Some(table) = self.take_table(&mut lines)
        {
            self.push_paragraph(&lines, false);
            self.siblings().push(table);
            if level == 1 {
                return self.push_paragraph(&[underline], false);
            }
            return self.siblings().push(Block::new(Kind::Rule, underline.start));
        }
        let Some(last) = lines.last_mut() else { return };
        let mut line = &self.source[last.clone()];
        if is_atx {
            line = line.trim_start_matches('#').trim_ascii_start();
            last.start = last.end - line.len();
        }
        let mut attributes = Attributes::default();
        if self.settings.heading_attributes
            && let Some((before, found)) = trailing_attributes(line)
        {
            line = before;
            attributes = found;
        }
        let unclosed = line.trim_ascii_end().trim_end_matches('#');
        if is_atx && (unclosed.is_empty() || unclosed.ends_with([' ', '\t'])) {
            line = unclosed;
        }
        last.end = last.start + line.len();
        let kind = Kind::Heading { level, text: Text::new(self.source, &lines) };
        self.siblings().push(Block { attributes, ..Block::new(kind, range.start) });
    }
}

fn is_inline(event: &Event<'_>) -> bool {
    let end = match event {
        Event::Start(tag) => tag.to_end(),
        Event::End(end) => *end,
        other => return !matches!(other, Event::Rule),
    };
    matches!(end, TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link | TagEnd::Image)
}

fn trailing_attributes(line: &str) -> Option<(&str, Attributes)> {
    if !line.trim_ascii_end().ends_with('}') {
        return None;
    }
    line.match_indices('{').take(NESTING_LIMIT).find_map(|(at, _)| {
        let (attributes, after) = Attributes::parse(&line[at..])?;
        let before = &line[..at];
        (after.trim_ascii().is_empty() && !before.ends_with('\\')).then_some((before, attributes))
    })
}
