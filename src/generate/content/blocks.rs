//! Paragraphs, headings, lists and tables.

use std::fmt::Write;
use std::ops::Range;

use pulldown_cmark::{Alignment, Event, Tag};

use super::Element;
use super::writer::{Walk, Writer, element};
use crate::markdown::{Attributes, Fragment, Spanned};
use crate::source::escape;

impl Writer<'_> {
    pub fn start_paragraph(
        &mut self,
        fragment: &Fragment<'_>,
        events: &[Spanned<'_>],
        walk: &mut Walk,
    ) -> usize {
        if let [_, (Event::Start(Tag::Image { .. }), _), ..] = events
            && !self.host.is_plain()
            && let image = element(&events[1..])
            && image.len() + 2 == element(events).len()
        {
            return self.write_image(fragment, image, true) + 2;
        }
        self.open_tag("p", fragment, &events[0].1);
        self.out.push('>');
        walk.paragraph = Some(self.out.len());
        1
    }

    /// A paragraph that a block shortcode left empty is taken back.
    pub fn end_paragraph(&mut self, walk: &mut Walk) {
        let Some(start) = walk.paragraph.take() else { return };
        if self.out[start..].trim().is_empty() && self.out[..start].ends_with("<p>") {
            self.out.truncate(start - "<p>".len());
        } else {
            self.out.push_str("</p>\n");
        }
    }

    pub fn reopen_paragraph(&mut self, walk: &mut Walk) {
        self.out.push_str("<p>");
        walk.paragraph = Some(self.out.len());
    }

    /// `<name` with the attributes of the line that follows the block, if there is one.
    pub fn open_tag(&mut self, name: &str, fragment: &Fragment<'_>, block: &Range<usize>) {
        self.out.extend(["<", name]);
        if fragment.attributes.is_empty() {
            return;
        }
        let end = block.start + fragment.text[block.clone()].trim_end().len();
        let next =
            fragment.attributes.get(fragment.attributes.partition_point(|(at, _)| *at < end));
        if let Some((_, attributes)) =
            next.filter(|(at, _)| fragment.text[end..*at].trim().is_empty())
        {
            self.write_attributes(attributes);
        }
    }

    fn write_attributes(&mut self, attributes: &Attributes) {
        self.optional_attribute("id", attributes.id.as_deref().unwrap_or_default());
        self.optional_attribute("class", &attributes.classes.join(" "));
        for (name, value) in
            attributes.pairs.iter().filter(|(name, _)| !name.to_lowercase().starts_with("on"))
        {
            self.attribute(name, value);
        }
    }

    pub fn write_heading(&mut self, fragment: &Fragment<'_>, events: &[Spanned<'_>]) -> usize {
        let [(Event::Start(Tag::Heading { level, classes, attrs, .. }), range), content @ .., _] =
            events
        else {
            return events.len();
        };
        // The id is the model's, which is what the audit checks links against.
        let offset = fragment.locate(range.clone()).start;
        let heading = self.document().body.heading_at(offset);
        let (id, text) = heading.map_or(("", ""), |heading| (&heading.id, &heading.text));
        if std::mem::take(&mut self.skip_heading) {
            self.element("<span id=\"", id, "\"></span>\n");
            return events.len();
        }
        let pairs = attrs.iter().map(|(name, value)| {
            (name.to_string(), value.as_deref().unwrap_or_default().to_owned())
        });
        let classes = classes.iter().map(ToString::to_string).collect();
        let attributes = &Attributes { id: None, classes, pairs: pairs.collect() };
        let html = &self.capture(|it| it.write_events(fragment, content, &mut Walk::default()));
        let level = *level as u8;
        if level == 2 && !id.is_empty() {
            let id = escape::html(id);
            let text = escape::html(text);
            let _ = writeln!(self.rendered.toc, "    <li><a href=\"#{id}\">{text}</a></li>");
        }
        let element = Element::Heading { level, anchor: id, html, plain: text, attributes };
        if let Some(output) = self.hook(offset, &element) {
            self.out.push_str(&output);
            return events.len();
        }
        let _ = write!(self.out, "<h{level}");
        self.optional_attribute("id", id);
        self.write_attributes(attributes);
        self.out.extend([">", html]);
        if !id.is_empty() && !self.host.is_plain() {
            self.element("<a class=\"anchor mono\" href=\"#", id, "\"");
            self.element(
                " aria-label=\"Permalink to ",
                text,
                "\"><span aria-hidden=\"true\">#</span></a>",
            );
        }
        let _ = writeln!(self.out, "</h{level}>");
        events.len()
    }

    pub fn start_block(
        &mut self,
        fragment: &Fragment<'_>,
        tag: &Tag<'_>,
        range: &Range<usize>,
        walk: &mut Walk,
    ) {
        match tag {
            Tag::List(None) => self.open_tag("ul", fragment, range),
            Tag::List(Some(first)) => {
                self.open_tag("ol", fragment, range);
                if *first != 1 {
                    self.attribute("start", &first.to_string());
                }
            }
            Tag::Item => self.out.push_str("<li"),
            Tag::DefinitionList => self.open_tag("dl", fragment, range),
            Tag::DefinitionListTitle => {
                let id = self.document().body.anchor_at(fragment.locate(range.clone()).start);
                self.out.push_str("<dt");
                if self.site.config().syntax.definition_ids {
                    self.optional_attribute("id", id.unwrap_or_default());
                }
            }
            Tag::DefinitionListDefinition => self.out.push_str("<dd"),
            Tag::Table(columns) => {
                walk.columns.clone_from(columns);
                self.open_tag("table", fragment, range);
            }
            Tag::TableHead | Tag::TableRow => {
                walk.column = 0;
                walk.in_table_head = *tag == Tag::TableHead;
                self.out.push_str(if walk.in_table_head { "<thead>\n<tr" } else { "<tr" });
            }
            Tag::TableCell => {
                self.out.push_str(if walk.in_table_head { "<th" } else { "<td" });
                self.optional_attribute(
                    "style",
                    match walk.columns.get(walk.column) {
                        Some(Alignment::Left) => "text-align:left",
                        Some(Alignment::Center) => "text-align:center",
                        Some(Alignment::Right) => "text-align:right",
                        _ => "",
                    },
                );
                walk.column += 1;
            }
            _ => return,
        }
        let holds_rows = matches!(tag, Tag::List(_) | Tag::DefinitionList | Tag::Table(_));
        self.out.push_str(if holds_rows { ">\n" } else { ">" });
    }
}
