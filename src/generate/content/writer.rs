//! The walk over a page's events.

use std::fmt::Write;

use foldhash::HashMap;
use pulldown_cmark::{Alignment, Event, Tag, TagEnd};

use super::{Host, Place, Rendered, Renderer, extras};
use crate::markdown::{Fragment, Spanned};
use crate::model::{Document, PageId};
use crate::site::{LinkBase, Site};
use crate::source::escape::push_html;

/// What one page's rendering keeps across its shortcodes and includes.
pub struct Writer<'a> {
    pub renderer: &'a Renderer,
    pub site: &'a Site,
    pub page: PageId,
    pub host: &'a dyn Host,
    /// The page's own document, then those that are being included into it.
    pub documents: Vec<&'a Document>,
    pub out: String,
    pub rendered: Rendered,
    /// How many shortcodes and includes are open, and how many includes there have been.
    pub depth: usize,
    pub includes: usize,
    pub skip_heading: bool,
    /// The call whose output is being written, and which all elements in it are placed at.
    pub foreign_call: Option<Place<'a>>,
    /// How many elements of each kind have gone to a hook.
    pub ordinals: HashMap<&'static str, usize>,
    /// Each footnote's number and count of references.
    pub references: HashMap<String, (usize, usize)>,
    pub notes: HashMap<String, String>,
}

/// Where the walk over one fragment stands.
#[derive(Default)]
pub struct Walk {
    /// Where the text of the open paragraph starts in the output.
    pub paragraph: Option<usize>,
    /// How many emphases and links are open in it.
    pub inline_depth: usize,
    /// What ends each open quote or callout.
    pub quote_ends: Vec<&'static str>,
    pub columns: Vec<Alignment>,
    pub column: usize,
    pub in_table_head: bool,
    open_notes: Vec<(String, usize)>,
}

impl<'a> Writer<'a> {
    pub fn new(
        renderer: &'a Renderer,
        site: &'a Site,
        page: PageId,
        document: &'a Document,
        host: &'a dyn Host,
    ) -> Self {
        Self {
            renderer,
            site,
            page,
            host,
            documents: vec![document],
            out: String::with_capacity(document.text().len() * 3 / 2 + 256),
            rendered: Rendered::default(),
            depth: 0,
            includes: 0,
            skip_heading: false,
            foreign_call: None,
            ordinals: HashMap::default(),
            references: HashMap::default(),
            notes: HashMap::default(),
        }
    }

    pub fn finish(mut self) -> Rendered {
        self.write_document();
        self.write_footnotes();
        let mut toc = self.rendered.toc;
        if !toc.is_empty() {
            toc = format!("<nav id=\"TableOfContents\">\n  <ul>\n{toc}  </ul>\n</nav>");
        }
        Rendered { html: self.out, toc, ..self.rendered }
    }

    /// The document whose text is being written.
    pub fn document(&self) -> &'a Document {
        self.documents[self.documents.len() - 1]
    }

    pub fn place(&self) -> LinkBase<'a> {
        LinkBase { path: &self.document().file.path, page: Some(self.page) }
    }

    pub fn write_document(&mut self) {
        let document = self.document();
        let syntax = &self.site.config().syntax;
        let start = document.front_matter.body_start;
        self.write_fragment(&Fragment::new(&document.file.text, start, syntax, document.is_html()));
    }

    pub fn write_fragment(&mut self, fragment: &Fragment<'_>) {
        let syntax = &self.site.config().syntax;
        let events = extras::apply(
            fragment.parse(syntax.smart_punctuation).events,
            &fragment.text,
            syntax.extras,
        );
        self.write_events(fragment, &events, &mut Walk::default());
    }

    /// What `write` writes, apart from the page.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let page = std::mem::take(&mut self.out);
        write(self);
        std::mem::replace(&mut self.out, page)
    }

    pub fn write_events(
        &mut self,
        fragment: &Fragment<'_>,
        mut events: &[Spanned<'_>],
        walk: &mut Walk,
    ) {
        while let [(event, range), rest @ ..] = events {
            let mut used = 1;
            match event {
                Event::Start(tag) => used = self.start(fragment, tag, events, walk),
                Event::End(tag) => self.end(*tag, walk),
                Event::Text(text) => self.write_text(fragment, text, walk),
                Event::Code(code) => {
                    let code = self.plain_text(fragment, code);
                    self.element("<code>", &code, "</code>");
                }
                Event::Html(html) | Event::InlineHtml(html) => self.write_html(fragment, html),
                Event::FootnoteReference(label) => self.footnote_reference(label),
                Event::SoftBreak => self.out.push('\n'),
                Event::HardBreak => self.out.push_str("<br>\n"),
                Event::Rule => self.out.push_str("<hr>\n"),
                Event::TaskListMarker(true) => self
                    .out
                    .push_str("<input type=\"checkbox\" disabled checked aria-label=\"Done\"> "),
                Event::TaskListMarker(false) => {
                    self.out.push_str("<input type=\"checkbox\" disabled aria-label=\"To do\"> ")
                }
                Event::InlineMath(_) | Event::DisplayMath(_) => {
                    push_html(&mut self.out, &fragment.text[range.clone()])
                }
            }
            events = rest.get(used - 1..).unwrap_or_default();
        }
    }

    /// Writes the start of `events[0]`, or the whole of it. Gives the number of events used.
    fn start(
        &mut self,
        fragment: &Fragment<'_>,
        tag: &Tag<'_>,
        events: &[Spanned<'_>],
        walk: &mut Walk,
    ) -> usize {
        let range = &events[0].1;
        match tag {
            Tag::Paragraph => return self.start_paragraph(fragment, events, walk),
            Tag::BlockQuote(_) => return self.start_quote(fragment, events, walk),
            Tag::Heading { .. } => return self.write_heading(fragment, element(events)),
            Tag::CodeBlock(kind) => return self.write_code_block(fragment, kind, element(events)),
            Tag::Image { .. } => return self.write_image(fragment, element(events), false),
            Tag::HtmlBlock => {
                let lines = element(events);
                self.write_html(fragment, &text_of(lines));
                return lines.len();
            }
            Tag::Table(_)
                if self.has_hook("table", "")
                    && self.write_hooked_table(fragment, element(events)) =>
            {
                return element(events).len();
            }
            Tag::Link { .. } if self.has_hook("link", "") => {
                return self.write_hooked_link(fragment, element(events));
            }
            Tag::Link { .. } => self.start_link(fragment, tag),
            Tag::Emphasis => self.out.push_str("<em>"),
            Tag::Strong => self.out.push_str("<strong>"),
            Tag::Strikethrough => self.out.push_str("<del>"),
            Tag::Subscript => self.out.push_str("<sub>"),
            Tag::Superscript => self.out.push_str("<sup>"),
            Tag::FootnoteDefinition(label) => {
                walk.open_notes.push((label.to_lowercase(), self.out.len()))
            }
            _ => self.start_block(fragment, tag, range, walk),
        }
        walk.inline_depth += usize::from(is_inline(tag.to_end()));
        1
    }

    fn end(&mut self, tag: TagEnd, walk: &mut Walk) {
        walk.inline_depth = walk.inline_depth.saturating_sub(usize::from(is_inline(tag)));
        let closer = match tag {
            TagEnd::Paragraph => return self.end_paragraph(walk),
            TagEnd::FootnoteDefinition => {
                let note =
                    walk.open_notes.pop().map(|(label, start)| (label, self.out.split_off(start)));
                return self.notes.extend(note);
            }
            TagEnd::BlockQuote(_) => walk.quote_ends.pop().unwrap_or_default(),
            TagEnd::List(true) => "</ol>\n",
            TagEnd::List(false) => "</ul>\n",
            TagEnd::Item => "</li>\n",
            TagEnd::DefinitionList => "</dl>\n",
            TagEnd::DefinitionListTitle => "</dt>\n",
            TagEnd::DefinitionListDefinition => "</dd>\n",
            TagEnd::Table => "</tbody>\n</table>\n",
            TagEnd::TableHead => "</tr>\n</thead>\n<tbody>\n",
            TagEnd::TableRow => "</tr>\n",
            TagEnd::TableCell if walk.in_table_head => "</th>",
            TagEnd::TableCell => "</td>",
            TagEnd::Emphasis => "</em>",
            TagEnd::Strong => "</strong>",
            TagEnd::Strikethrough => "</del>",
            TagEnd::Subscript => "</sub>",
            TagEnd::Superscript => "</sup>",
            TagEnd::Link => "</a>",
            _ => "",
        };
        self.out.push_str(closer);
    }

    pub fn element(&mut self, open: &str, text: &str, close: &str) {
        self.out.push_str(open);
        push_html(&mut self.out, text);
        self.out.push_str(close);
    }

    pub fn attribute(&mut self, name: &str, value: &str) {
        self.out.extend([" ", name]);
        self.element("=\"", value, "\"");
    }

    /// An attribute that is left out when it is empty.
    pub fn optional_attribute(&mut self, name: &str, value: &str) {
        if !value.is_empty() {
            self.attribute(name, value);
        }
    }

    fn footnote_reference(&mut self, label: &str) {
        let next = self.references.len() + 1;
        let (number, uses) = self.references.entry(label.to_lowercase()).or_insert((next, 0));
        let repeat = if *uses == 0 { String::new() } else { uses.to_string() };
        *uses += 1;
        let _ = write!(
            self.out,
            "<sup id=\"fnref{repeat}:{number}\"><a href=\"#fn:{number}\" class=\"footnote-ref\" role=\"doc-noteref\">{number}</a></sup>"
        );
    }

    fn write_footnotes(&mut self) {
        let mut notes: Vec<_> = self
            .references
            .iter()
            .map(|(label, (number, _))| (number, self.notes.get(label)))
            .collect();
        if notes.is_empty() {
            return;
        }
        notes.sort_unstable();
        self.out.push_str("<div class=\"footnotes\" role=\"doc-endnotes\">\n<hr>\n<ol>\n");
        for (number, note) in notes {
            let note = note.map_or("", |note| note.trim_end());
            let (text, end) = note.strip_suffix("</p>").map_or((note, ""), |text| (text, "</p>"));
            let back = format!(
                "<a href=\"#fnref:{number}\" class=\"footnote-backref\" role=\"doc-backlink\">↩\u{FE0E}</a>"
            );
            let _ = writeln!(self.out, "<li id=\"fn:{number}\">{text}&#160;{back}{end}</li>");
        }
        self.out.push_str("</ol>\n</div>\n");
    }
}

fn is_inline(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::Link
            | TagEnd::Emphasis
            | TagEnd::Strong
            | TagEnd::Strikethrough
            | TagEnd::Subscript
            | TagEnd::Superscript
    )
}

/// The element that `events` start with, from its start to its end.
pub fn element<'e, 't>(events: &'e [Spanned<'t>]) -> &'e [Spanned<'t>] {
    let inside = crate::markdown::children(events, 0).len();
    &events[..events.len().min(inside + 2)]
}

/// All the text in `events`, without markup.
pub fn text_of(events: &[Spanned<'_>]) -> String {
    let parts = events.iter().map(|(event, _)| match event {
        Event::Text(text) | Event::Code(text) | Event::Html(text) => text,
        Event::SoftBreak | Event::HardBreak => " ",
        _ => "",
    });
    parts.collect()
}
