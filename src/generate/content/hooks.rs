//! Handing elements to the render hooks that a site has for its own generator.

use pulldown_cmark::{Alignment, Event, LinkType, Tag};

use super::foreign::{Alert, Cell, Element};
use super::writer::{Walk, Writer, element, text_of};
use crate::markdown::{Fragment, LinkForm, NESTING_LIMIT, Spanned, children};
use crate::source::escape;

impl Writer<'_> {
    pub fn has_hook(&self, kind: &str, variant: &str) -> bool {
        self.depth < NESTING_LIMIT
            && self.host.foreign().is_some_and(|templates| templates.has_hook(kind, variant))
    }

    /// What the site's hook makes of the element at `offset` in the file, if it has one that works.
    pub fn hook(&mut self, offset: usize, element: &Element<'_>) -> Option<String> {
        let (kind, variant) = element.hook_name();
        if !self.has_hook(kind, variant) {
            return None;
        }
        let count = self.ordinals.entry(kind).or_default();
        let ordinal = std::mem::replace(count, *count + 1);
        let outcome = self.host.foreign()?.hook(self.foreign_place(offset), ordinal, element);
        self.accept(&outcome)
    }

    /// The HTML of what lies inside an element.
    pub fn content_of(&mut self, fragment: &Fragment<'_>, events: &[Spanned<'_>]) -> String {
        self.depth += 1;
        let content = children(events, 0);
        let html = self.capture(|it| it.write_events(fragment, content, &mut Walk::default()));
        self.depth -= 1;
        html
    }

    pub fn write_hooked_link(&mut self, fragment: &Fragment<'_>, events: &[Spanned<'_>]) -> usize {
        let [(Event::Start(tag @ Tag::Link { link_type, dest_url, title, .. }), range), ..] =
            events
        else {
            return 1;
        };
        let scheme = if *link_type == LinkType::Email { "mailto:" } else { "" };
        let destination = &[scheme, &self.plain_text(fragment, dest_url)].concat();
        let title = &self.plain_text(fragment, title);
        let html = &self.content_of(fragment, events);
        let plain = &self.plain_text(fragment, &text_of(events)).into_owned();
        let link = Element::Link { destination, title, html, plain };
        if let Some(output) = self.hook(fragment.locate(range.clone()).start, &link) {
            self.write_with_target(fragment, &output, dest_url);
        } else {
            self.start_link(fragment, tag);
            self.out.extend([html, "</a>"]);
        }
        events.len()
    }

    /// Gives whether a hook has written the image.
    pub fn write_hooked_image(
        &mut self,
        fragment: &Fragment<'_>,
        events: &[Spanned<'_>],
        is_alone: bool,
    ) -> bool {
        let [(Event::Start(Tag::Image { dest_url, title, .. }), range), ..] = events else {
            return false;
        };
        let wraps = "markup.goldmark.parser.wrapStandAloneImageWithinParagraph";
        let is_block = is_alone && self.site.config().settings.flag_at(wraps) == Some(false);
        let destination = &self.plain_text(fragment, dest_url);
        let title = &self.plain_text(fragment, title);
        let html = &self.content_of(fragment, events);
        let plain = &self.plain_text(fragment, &text_of(events)).into_owned();
        let image = Element::Image { destination, title, html, plain, is_block };
        let Some(output) = self.hook(fragment.locate(range.clone()).start, &image) else {
            return false;
        };
        let (before, after) = if is_alone && !is_block { ("<p>", "</p>\n") } else { ("", "") };
        self.out.push_str(before);
        self.write_with_target(fragment, &output, dest_url);
        self.out.push_str(after);
        true
    }

    /// A target that a hook has left as it is written is published like any other, since the audit
    /// has checked it that way.
    fn write_with_target(&mut self, fragment: &Fragment<'_>, output: &str, target: &str) {
        let published = self.published(fragment, target, LinkForm::Inline);
        let mut output = output.to_owned();
        for name in ["href", "src"] {
            let attribute = |value: &str| format!(" {name}=\"{}\"", escape::html(value));
            output = output.replace(&attribute(target), &attribute(&published));
        }
        self.out.push_str(&output);
    }

    /// `alert` is that of a callout, and `html` then what follows its first line.
    pub fn write_hooked_quote(&mut self, offset: usize, alert: Option<Alert<'_>>, html: &str) {
        let title = alert.as_ref().map_or("", |alert| alert.title);
        match self.hook(offset, &Element::Quote { alert, html: html.trim() }) {
            Some(output) => self.out.push_str(&output),
            None => self.out.extend(["<blockquote>", title, "\n", html, "</blockquote>\n"]),
        }
    }

    /// Gives whether a hook has written the table.
    pub fn write_hooked_table(&mut self, fragment: &Fragment<'_>, events: &[Spanned<'_>]) -> bool {
        let [(Event::Start(Tag::Table(columns)), range), ..] = events else { return false };
        let mut rows = Vec::new();
        for row in elements(children(events, 0)) {
            let mut cells = Vec::new();
            for (cell, column) in elements(children(row, 0)).zip(columns) {
                let alignment = match column {
                    Alignment::Left => "left",
                    Alignment::Center => "center",
                    Alignment::Right => "right",
                    Alignment::None => "",
                };
                cells.push(Cell { html: self.content_of(fragment, cell), alignment });
            }
            rows.push(cells);
        }
        let (head, body) = rows.split_at(rows.len().min(1));
        let output =
            self.hook(fragment.locate(range.clone()).start, &Element::Table { head, body });
        self.out.push_str(output.as_deref().unwrap_or_default());
        output.is_some()
    }
}

/// The elements that `events` consist of.
fn elements<'e, 't>(mut events: &'e [Spanned<'t>]) -> impl Iterator<Item = &'e [Spanned<'t>]> {
    std::iter::from_fn(move || {
        events.first()?;
        let first = element(events);
        events = &events[first.len()..];
        Some(first)
    })
}
