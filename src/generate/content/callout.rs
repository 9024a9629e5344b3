//! Block quotes, and the callouts that `> [!NOTE]` and the `notice` shortcode make.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::foreign::Alert;
use super::writer::{Walk, Writer, element};
use crate::markdown::{Fragment, Spanned};
use crate::source::capitalise;

pub struct Callout {
    pub kind: String,
    /// The name of the kind, or nothing where a title stands in for it.
    pub badge: String,
    /// This is HTML.
    pub title: String,
    pub color: Option<String>,
    /// If it folds, whether it starts open.
    pub open: Option<bool>,
}

impl Callout {
    pub fn new(kind: &str) -> Self {
        let kind = kind.to_lowercase();
        let badge = capitalise(&kind);
        Self { kind, badge, title: String::new(), color: None, open: None }
    }
}

impl Writer<'_> {
    pub fn start_quote(
        &mut self,
        fragment: &Fragment<'_>,
        events: &[Spanned<'_>],
        walk: &mut Walk,
    ) -> usize {
        let marked = match events {
            [_, (Event::Start(Tag::Paragraph), first), ..] => {
                marker(&fragment.text[first.clone()]).map(|found| (found, first.start))
            }
            _ => None,
        };
        let Some(((mut callout, length), start)) = marked else {
            if self.has_hook("blockquote", "regular") {
                let html = self.content_of(fragment, element(events));
                self.write_hooked_quote(fragment.locate(events[0].1.clone()).start, None, &html);
                return element(events).len();
            }
            self.open_tag("blockquote", fragment, &events[0].1);
            self.out.push_str(">\n");
            walk.quote_ends.push("</blockquote>\n");
            return 1;
        };
        let line = first_line(&events[2..]);
        let marker_end = start + length;
        let title = line.iter().filter(|(_, range)| range.end > marker_end).map(
            |(event, range)| match event {
                Event::Text(_) if range.start < marker_end => {
                    (Event::Text(fragment.text[marker_end..range.end].into()), range.clone())
                }
                _ => (event.clone(), range.clone()),
            },
        );
        let title: Vec<Spanned<'_>> = title.collect();
        callout.title = self
            .capture(|writer| writer.write_events(fragment, &title, &mut Walk::default()))
            .trim()
            .to_owned();
        if self.has_hook("blockquote", "alert") {
            return self.write_hooked_callout(fragment, element(events), line.len() + 3, &callout);
        }
        walk.quote_ends.push(self.start_callout(&callout));
        if !matches!(events.get(line.len() + 2), Some((Event::End(_), _))) {
            self.reopen_paragraph(walk);
        }
        line.len() + 3
    }

    /// `skip` is the number of events up to the end of the first line.
    fn write_hooked_callout(
        &mut self,
        fragment: &Fragment<'_>,
        events: &[Spanned<'_>],
        skip: usize,
        callout: &Callout,
    ) -> usize {
        self.depth += 1;
        let html = self.capture(|writer| {
            let mut walk = Walk::default();
            if !matches!(events.get(skip - 1), Some((Event::End(_), _))) {
                writer.reopen_paragraph(&mut walk);
            }
            let content = events.get(skip..events.len() - 1).unwrap_or_default();
            writer.write_events(fragment, content, &mut walk);
        });
        self.depth -= 1;
        let sign = callout.open.map_or("", |is_open| if is_open { "+" } else { "-" });
        let alert = Alert { kind: &callout.kind, title: &callout.title, sign };
        self.write_hooked_quote(fragment.locate(events[0].1.clone()).start, Some(alert), &html);
        events.len()
    }

    /// Writes the start of a callout, and returns the HTML that ends it.
    pub fn start_callout(&mut self, callout: &Callout) -> &'static str {
        self.out.push_str("<blockquote");
        self.attribute(
            "role",
            if matches!(&*callout.kind, "warning" | "caution") { "alert" } else { "note" },
        );
        self.attribute("data-callout", &callout.kind);
        if callout.title.is_empty() {
            self.out.push_str(" data-callout-untitled");
        }
        self.color_attribute(callout.color.as_deref());
        let (opener, part, after, end) = match callout.open {
            None => (">", "p", "\n", "</blockquote>\n"),
            Some(true) => {
                ("><details open><summary>", "span", "</summary>\n", "</details></blockquote>\n")
            }
            Some(false) => {
                ("><details><summary>", "span", "</summary>\n", "</details></blockquote>\n")
            }
        };
        self.out.push_str(opener);
        if !callout.badge.is_empty() {
            self.element(
                &format!("<{part} class=\"callout-badge\">"),
                &callout.badge,
                &format!("</{part}>"),
            );
        }
        if !callout.title.is_empty() {
            self.out.extend([
                "<",
                part,
                " class=\"callout-title\">",
                &callout.title,
                "</",
                part,
                ">",
            ]);
        }
        self.out.push_str(after);
        end
    }

    /// Hands a colour to the theme, if it is one and not other CSS.
    pub fn color_attribute(&mut self, color: Option<&str>) {
        let is_color = |color: &&str| {
            color.chars().all(|c| c.is_ascii_alphanumeric() || "#(),.%- ".contains(c))
                && !color.contains("url")
        };
        if let Some(color) = color.filter(is_color) {
            self.attribute("style", &format!("--tint: {color}"));
        }
    }
}

/// Reads `[!KIND]` and any `+` or `-` after it. Gives their length too.
fn marker(text: &str) -> Option<(Callout, usize)> {
    let rest = text.strip_prefix("[!")?;
    let (kind, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '-')?);
    if kind.is_empty() {
        return None;
    }
    let rest = rest.strip_prefix(']')?;
    let open = rest.chars().next().and_then(|sign| "+-".contains(sign).then_some(sign == '+'));
    let rest = &rest[usize::from(open.is_some())..];
    (rest.is_empty() || rest.starts_with(char::is_whitespace))
        .then(|| (Callout { open, ..Callout::new(kind) }, text.len() - rest.len()))
}

/// The events of a paragraph up to its first line break outside any emphasis.
fn first_line<'e, 't>(events: &'e [Spanned<'t>]) -> &'e [Spanned<'t>] {
    let mut depth = 0;
    let end = events.iter().position(|(event, _)| {
        depth +=
            i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
        matches!(event, Event::End(TagEnd::Paragraph))
            || (depth == 0 && matches!(event, Event::SoftBreak | Event::HardBreak))
    });
    &events[..end.unwrap_or(events.len())]
}
