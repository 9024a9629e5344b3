//! Syntax colours for the part of a page that is in sight.

use std::ops::Range;
use std::sync::LazyLock;

use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, LinkType, Options, Parser, Tag};
use ratatui::style::Style;
use regex::Regex;

use super::CodeColours;
use crate::markdown::NESTING_LIMIT;
use crate::tui::document::OpenDocument;
use crate::tui::editor::Prefix;
use crate::tui::settings::Scheme;

/// How far outside the window the parser reads, to learn what the text in it belongs to.
const CONTEXT: usize = 4096;

static SHORTCODE: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"(?s)\{\{[<%].*?[>%]\}\}|\{%.*?%\}|\[%.*?%\]").ok());

/// A style for each byte in sight.
pub struct Colours {
    shown: Range<usize>,
    styles: Vec<Style>,
}

impl Colours {
    pub fn of(
        document: &OpenDocument,
        shown: Range<usize>,
        code: &CodeColours,
        scheme: &Scheme,
    ) -> Self {
        let mut colours = Self { styles: vec![Style::new(); shown.len()], shown: shown.clone() };
        let text = document.text();
        let body = document.front.body_start;
        colours.paint_front_matter(document, scheme);
        let end = text.floor_char_boundary(shown.end + CONTEXT);
        let mut start = block_start(document, shown.start.max(body));
        let fences = document.fences();
        for fence in &fences[fences.partition_point(|fence| fence.range.end <= start)..] {
            if fence.range.start > shown.end {
                colours.paint_prose(text, start..end.min(fence.range.start), scheme, false);
                return colours;
            }
            colours.paint_prose(text, start..fence.range.start, scheme, false);
            colours.paint(&(fence.range.start..fence.code.start), scheme.markup);
            colours.paint(&(fence.code.end..fence.range.end), scheme.markup);
            for line in colours.lines(document, &fence.code) {
                for (token, style) in code.of_line(&fence.language, &text[line.clone()], scheme) {
                    colours.paint(&(line.start + token.start..line.start + token.end), style);
                }
            }
            start = fence.range.end;
        }
        colours.paint_prose(text, start..end, scheme, false);
        colours
    }

    pub fn at(&self, offset: usize) -> Style {
        self.styles[offset - self.shown.start]
    }

    /// Lays `style` over what the bytes have.
    pub fn paint(&mut self, range: &Range<usize>, style: Style) {
        let [start, end] = [range.start, range.end]
            .map(|at| at.clamp(self.shown.start, self.shown.end) - self.shown.start);
        for old in self.styles.get_mut(start..end).into_iter().flatten() {
            *old = old.patch(style);
        }
    }

    /// The lines of `range` that are in sight.
    fn lines(&self, document: &OpenDocument, range: &Range<usize>) -> Vec<Range<usize>> {
        let start = range.start.max(self.shown.start);
        let end = range.end.min(self.shown.end);
        let lines = document.editor.lines();
        if start >= end {
            return Vec::new();
        }
        let rows = lines.row_at(start)..=lines.row_at(end);
        rows.map(|row| lines.line_range(row)).collect()
    }

    fn paint_front_matter(&mut self, document: &OpenDocument, scheme: &Scheme) {
        let front = &document.front;
        self.paint(&(0..front.range.start), scheme.markup);
        self.paint(&(front.range.end..front.body_start), scheme.markup);
        for line in self.lines(document, &front.range) {
            let text = &document.text()[line.clone()];
            match text.find([':', '=']) {
                _ if text.trim_start().starts_with('#') => self.paint(&line, scheme.comment),
                Some(key) => self.paint(&(line.start..line.start + key), scheme.function),
                None => {}
            }
        }
    }

    /// `is_indented` is for a line of what looked like indented code, which is more often the
    /// text of a list item that began before `range`.
    fn paint_prose(&mut self, text: &str, range: Range<usize>, scheme: &Scheme, is_indented: bool) {
        let Some(part) = text.get(range.clone()) else { return };
        let options =
            Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_FOOTNOTES;
        // The definition of a reference may be anywhere in the page.
        let defined = |link: BrokenLink| {
            (link.link_type != LinkType::Shortcut).then(|| ("".into(), "".into()))
        };
        let parser =
            Parser::new_with_broken_link_callback(part, options, Some(defined)).into_offset_iter();
        let placed = |inner: &Range<usize>| range.start + inner.start..range.start + inner.end;
        for (_, definition) in parser.reference_definitions().iter() {
            self.paint(&placed(&definition.span), scheme.link);
        }
        for (event, inner) in within_nesting_limit(parser) {
            let whole = placed(&inner);
            let written = &part[inner];
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)) if !is_indented => {
                    let mut end = whole.start;
                    for line in written.split_inclusive('\n') {
                        end += line.len();
                        self.paint_prose(text, end - line.trim_start().len()..end, scheme, true);
                    }
                }
                Event::Start(tag) => self.paint_tag(&tag, whole, written, scheme),
                Event::Code(_) => self.paint(&whole, scheme.code),
                Event::Html(_) | Event::InlineHtml(_) | Event::Rule => {
                    self.paint(&whole, scheme.markup)
                }
                Event::FootnoteReference(_) => self.paint(&whole, scheme.link),
                _ => {}
            }
        }
        for call in SHORTCODE.iter().flat_map(|pattern| pattern.find_iter(part)) {
            self.paint(&placed(&call.range()), scheme.shortcode);
        }
    }

    fn paint_tag(&mut self, tag: &Tag, whole: Range<usize>, written: &str, scheme: &Scheme) {
        match tag {
            Tag::Heading { .. } => self.paint(&whole, scheme.heading),
            Tag::BlockQuote(_) => self.paint(&whole, scheme.quote),
            Tag::Emphasis => self.paint(&whole, Style::new().italic()),
            Tag::Strong | Tag::TableHead => self.paint(&whole, Style::new().bold()),
            Tag::Strikethrough => self.paint(&whole, Style::new().crossed_out()),
            Tag::Item => {
                self.paint(&(whole.start..whole.start + Prefix::of(written).end), scheme.accent)
            }
            Tag::Link { .. } | Tag::Image { .. } => {
                self.paint(&whole, scheme.link);
                if let Some(at) = written.rfind("](") {
                    self.paint(&(whole.start + at + 2..whole.end - 1), scheme.target);
                }
            }
            Tag::Table(_) => {
                for (at, _) in written.match_indices('|') {
                    self.paint(&(whole.start + at..whole.start + at + 1), scheme.markup);
                }
            }
            _ => {}
        }
    }
}

/// Ends the events where they nest deeper than any real page, since each level costs a pass
/// over its text.
pub fn within_nesting_limit<'a>(
    events: impl Iterator<Item = (Event<'a>, Range<usize>)>,
) -> impl Iterator<Item = (Event<'a>, Range<usize>)> {
    let mut depth = 0;
    events.take_while(move |(event, _)| {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            _ => {}
        }
        depth <= NESTING_LIMIT * 2
    })
}

/// A place at or before `offset` from which Markdown can be read without what came before: a
/// line after a blank one that is not indented, or the start of the code block that it is in.
pub fn block_start(document: &OpenDocument, offset: usize) -> usize {
    let lines = document.editor.lines();
    let fences = document.fences();
    let earliest = document
        .text()
        .ceil_char_boundary(offset.saturating_sub(CONTEXT))
        .max(document.front.body_start);
    let is_start = |&row: &usize| {
        lines.line(row - 1).trim().is_empty() && !lines.line(row).starts_with([' ', '\t'])
    };
    let row = (lines.row_at(earliest) + 1..=lines.row_at(offset)).rev().find(is_start);
    let start = row.map_or(earliest, |row| lines.line_range(row).start);
    let around = fences.get(fences.partition_point(|fence| fence.range.end <= start));
    around.map_or(start, |fence| fence.range.start.min(start))
}
