//! Markdown as rows of styled text.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::table::Table;
use crate::tui::panes::buffer::{CodeColours, within_nesting_limit};
use crate::tui::settings::Scheme;
use crate::tui::widgets::wrapped;

/// Each row with the offset of the text that it comes from, in ascending order.
pub fn rows(
    text: &str,
    width: usize,
    scheme: &Scheme,
    code: &CodeColours,
) -> Vec<(usize, Line<'static>)> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_DEFINITION_LIST
        | Options::ENABLE_SMART_PUNCTUATION;
    let mut page = Page { width, ..Page::default() };
    for (event, range) in within_nesting_limit(Parser::new_ext(text, options).into_offset_iter()) {
        match event {
            Event::Start(tag) => page.open(tag, range.start, &text[range], scheme),
            Event::End(tag) => page.close(tag, range.end, scheme),
            Event::Text(text) if page.language.is_some() => {
                page.add_code(&text, range.start, scheme, code)
            }
            Event::Text(text) => page.add(&text, Style::new(), range),
            Event::Code(text) => page.add(&text, scheme.code, range),
            Event::FootnoteReference(label) => page.add(&format!("[{label}]"), scheme.link, range),
            Event::TaskListMarker(is_done) => {
                page.add(if is_done { "[✓] " } else { "[ ] " }, scheme.accent, range)
            }
            Event::SoftBreak if !page.is_in_callout_title => page.add(" ", Style::new(), range),
            Event::SoftBreak | Event::HardBreak => page.flush(),
            Event::Html(html) => {
                page.add(html.trim_end(), scheme.markup, range);
                page.flush();
            }
            Event::Rule => {
                page.add(&"─".repeat(page.room()), scheme.border, range);
                page.end_block();
            }
            _ => {}
        }
    }
    page.rows
}

#[derive(Default)]
struct Page {
    width: usize,
    rows: Vec<(usize, Line<'static>)>,
    /// The text of the block so far, and where it is written.
    spans: Vec<Span<'static>>,
    source: std::ops::Range<usize>,
    styles: Vec<Style>,
    /// For each block that we are in, what starts its next row, and what starts those after.
    margins: Vec<(Span<'static>, Span<'static>)>,
    /// For each list that we are in, its next number.
    lists: Vec<Option<u64>>,
    language: Option<String>,
    table: Option<Table>,
    /// Text before this offset is a callout's `[!KIND]`, which its title stands for.
    hidden_until: usize,
    is_in_callout_title: bool,
    wants_gap: bool,
}

impl Page {
    fn open(&mut self, tag: Tag, at: usize, written: &str, scheme: &Scheme) {
        let inherited = self.styles.last().copied().unwrap_or_default();
        self.styles.push(inherited.patch(match tag {
            Tag::Heading { level: HeadingLevel::H1, .. } => scheme.heading.underlined(),
            Tag::Heading { level: HeadingLevel::H2, .. } => scheme.heading,
            Tag::Heading { .. } | Tag::Strong | Tag::TableHead | Tag::DefinitionListTitle => {
                Style::new().bold()
            }
            Tag::Emphasis => Style::new().italic(),
            Tag::Strikethrough => Style::new().crossed_out(),
            Tag::Link { .. } => scheme.link.underlined(),
            Tag::Image { .. } => scheme.quote,
            _ => Style::new(),
        }));
        match tag {
            Tag::BlockQuote(_) => self.open_quote(at, written, scheme),
            Tag::List(first) => {
                self.flush();
                self.lists.push(first);
            }
            Tag::Item => {
                let number = self.lists.last_mut().and_then(|next| next.replace((*next)? + 1));
                let bullet = if self.lists.len() > 1 { "◦ " } else { "• " };
                self.indent(Span::styled(
                    number.map_or(bullet.to_owned(), |it| format!("{it}. ")),
                    scheme.accent,
                ));
            }
            Tag::FootnoteDefinition(label) => {
                self.indent(Span::styled(format!("[{label}] "), scheme.link))
            }
            Tag::DefinitionListDefinition => self.indent(Span::raw("  ")),
            Tag::CodeBlock(kind) => {
                self.flush();
                let info = if let CodeBlockKind::Fenced(info) = &kind { info } else { "" };
                self.language = Some(crate::tui::fences::language_of(info).to_owned());
                self.margins
                    .push((Span::styled("│ ", scheme.border), Span::styled("│ ", scheme.border)));
            }
            Tag::Table(alignments) => self.table = Some(Table::new(alignments)),
            Tag::TableHead | Tag::TableRow => {
                if let Some(table) = &mut self.table {
                    table.start_row(at);
                }
            }
            Tag::Image { .. } => self.add("[image] ", scheme.muted, at..at),
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd, at: usize, scheme: &Scheme) {
        self.styles.pop();
        match tag {
            TagEnd::Heading(level @ (HeadingLevel::H1 | HeadingLevel::H2)) => {
                self.flush();
                let rule = if level == HeadingLevel::H1 { "━" } else { "─" }.repeat(self.room());
                self.push(at - 1, Line::styled(rule, scheme.border));
                self.end_block();
            }
            TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::HtmlBlock => self.end_block(),
            TagEnd::DefinitionListTitle => self.flush(),
            TagEnd::Item => {
                self.flush();
                self.margins.pop();
            }
            TagEnd::List(_) => {
                self.lists.pop();
                self.wants_gap |= self.lists.is_empty();
            }
            TagEnd::BlockQuote(_)
            | TagEnd::CodeBlock
            | TagEnd::FootnoteDefinition
            | TagEnd::DefinitionListDefinition => {
                self.end_block();
                self.margins.pop();
                self.language = None;
            }
            TagEnd::TableCell => {
                let cell = Line::from(std::mem::take(&mut self.spans));
                if let Some(table) = &mut self.table {
                    table.add_cell(cell);
                }
            }
            TagEnd::Table => {
                let rows = self.table.take().map(|table| table.rows(self.room(), scheme.border));
                for (offset, line) in rows.into_iter().flatten() {
                    self.push(offset, line);
                }
                self.end_block();
            }
            _ => {}
        }
    }

    fn open_quote(&mut self, at: usize, written: &str, scheme: &Scheme) {
        self.flush();
        self.close_gap(at);
        let first = written.lines().next().unwrap_or_default();
        let callout = first
            .trim_start_matches(['>', ' '])
            .strip_prefix("[!")
            .and_then(|it| it.split_once(']'));
        let style = match callout.map(|(kind, _)| kind.to_lowercase()).as_deref() {
            None => scheme.muted,
            Some("tip") => scheme.success,
            Some("important") => scheme.shortcode,
            Some("warning") => scheme.warning,
            Some("caution" | "danger") => scheme.error,
            Some(_) => scheme.accent,
        };
        self.margins.push((Span::styled("▌ ", style), Span::styled("▌ ", style)));
        if let Some((kind, title)) = callout {
            let title = title.trim_start_matches(['+', '-']).trim();
            let title = if title.is_empty() { kind.to_uppercase() } else { title.to_owned() };
            self.add(&title, style.bold(), at..at);
            self.hidden_until = at + first.len();
            self.is_in_callout_title = true;
        }
    }

    fn indent(&mut self, first: Span<'static>) {
        self.flush();
        let rest = Span::raw(" ".repeat(first.width()));
        self.margins.push((first, rest));
    }

    fn add(&mut self, text: &str, style: Style, source: std::ops::Range<usize>) {
        if source.start >= self.hidden_until {
            self.source =
                if self.spans.is_empty() { source } else { self.source.start..source.end };
            let inherited = self.styles.last().copied().unwrap_or_default();
            self.spans.push(Span::styled(text.replace('\t', "    "), inherited.patch(style)));
        }
    }

    fn add_code(&mut self, text: &str, mut at: usize, scheme: &Scheme, code: &CodeColours) {
        for whole in text.split_inclusive('\n') {
            let line = whole.trim_end_matches(['\r', '\n']);
            let mut done = 0;
            for (token, style) in
                code.of_line(self.language.as_deref().unwrap_or_default(), line, scheme)
            {
                self.add(line.get(done..token.start).unwrap_or_default(), Style::new(), at..at);
                done = token.end;
                self.add(line.get(token).unwrap_or_default(), style, at..at);
            }
            self.add(line.get(done..).unwrap_or_default(), Style::new(), at..at);
            self.flush();
            at += whole.len();
        }
    }

    fn room(&self) -> usize {
        self.width.saturating_sub(self.margins.iter().map(|(first, _)| first.width()).sum()).max(8)
    }

    /// Turns the text so far into rows, and spreads its source evenly over them.
    fn flush(&mut self) {
        self.is_in_callout_title = false;
        if !self.spans.is_empty() {
            let lines = wrapped(&Line::from(std::mem::take(&mut self.spans)), self.room());
            let source = self.source.clone();
            let count = lines.len();
            for (index, line) in lines.into_iter().enumerate() {
                self.push(source.start + source.len() * index / count, line);
            }
        }
    }

    fn end_block(&mut self) {
        self.flush();
        self.wants_gap = true;
    }

    /// Puts in the blank row that the last block left owing. Only a quote's bar runs through it.
    fn close_gap(&mut self, offset: usize) {
        if std::mem::take(&mut self.wants_gap) {
            let bars = self.margins.iter().take_while(|(first, _)| first.content != "│ ");
            self.rows.push((offset, bars.map(|(_, rest)| rest.clone()).collect()));
        }
    }

    fn push(&mut self, offset: usize, line: Line<'static>) {
        self.close_gap(offset);
        let margins =
            self.margins.iter_mut().map(|(first, rest)| std::mem::replace(first, rest.clone()));
        let own = line.spans.into_iter().map(|span| span.patch_style(line.style));
        self.rows.push((offset, margins.chain(own).collect()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_are_laid_out_within_the_width() {
        let text = "## Fares\n\n1. one two three four\n   - [x] *paid*\n\n> [!TIP]\n> Go early.\n\n\
                    | Zone | Fare |\n|---|--:|\n| A | 2 |\n\n```sh\nls\n```\n";
        let rows = rows(text, 16, &Scheme::default(), &CodeColours::default());
        let shown: Vec<String> =
            rows.iter().map(|(_, line)| line.to_string().trim_end().into()).collect();
        let expected = "Fares\n────────────────\n\n1. one two three\n   four\n   ◦ [✓] paid\n\n▌ TIP\n▌ Go early.\n\n\
                        Zone │ Fare\n─────┼─────\nA    │    2\n\n│ ls";
        assert_eq!(shown.join("\n"), expected);
        assert!(rows.is_sorted_by_key(|(offset, _)| *offset));
    }
}
