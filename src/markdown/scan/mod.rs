//! One pass over a page's events that fills its [`Body`].

mod calls;
mod headings;
mod hugo_id_text;
mod links;

use std::ops::Range;

use foldhash::HashMap;
use pulldown_cmark::{Event, Tag, TagEnd};

use super::heading_id::Ids;
use super::offsets::covers;
use super::{Anchor, Body, Fragment, Link, Spanned, Syntax};

impl Body {
    /// Scans the text of a page, which starts at `start` in its file.
    pub fn scan(source: &str, start: usize, syntax: &Syntax, is_html: bool) -> Self {
        let mut scanner = Scanner::new(source, syntax);
        scanner.scan(&Fragment::new(source, start, syntax, is_html), true);
        scanner.finish()
    }

    /// The links in Markdown that holds no shortcodes, such as a caption or a description.
    pub fn links_of_phrase(text: &str, syntax: &Syntax) -> Vec<Link> {
        let mut scanner = Scanner::new(text, syntax);
        scanner.scan(&Fragment::bare(text, syntax), false);
        scanner.finish().links
    }
}

struct Scanner<'a> {
    source: &'a str,
    syntax: &'a Syntax,
    body: Body,
    ids: Ids,
    /// Each reference label in use, and whether only images use it.
    used_labels: HashMap<String, bool>,
    /// Fragments that follow a `ref`, by the offset of the `ref`.
    outer_fragments: HashMap<usize, (String, Range<usize>)>,
    /// The number of each footnote.
    footnotes: HashMap<String, usize>,
}

impl<'a> Scanner<'a> {
    fn new(source: &'a str, syntax: &'a Syntax) -> Self {
        Self {
            source,
            syntax,
            body: Body::default(),
            ids: Ids::new(syntax.ids),
            used_labels: HashMap::default(),
            outer_fragments: HashMap::default(),
            footnotes: HashMap::default(),
        }
    }

    /// `is_prose` is false where the text may not be meant as Markdown, so that brackets in it are
    /// not reported.
    fn scan(&mut self, fragment: &Fragment<'_>, is_prose: bool) {
        let parsed = fragment.parse(false);
        let events = parsed.events.as_slice();
        // Code and comments, in which a shortcode's content is not published as Markdown.
        let mut silent: Vec<Range<usize>> = Vec::new();
        let mut open_links = Vec::new();
        let mut inserts = fragment.inserts.iter().peekable();
        for (index, (event, range)) in events.iter().enumerate() {
            match event {
                Event::Start(tag @ (Tag::Heading { .. } | Tag::DefinitionListTitle)) => {
                    // Headings inside earlier shortcodes take their ids first.
                    while let Some(insert) = inserts.next_if(|insert| insert.at < range.start) {
                        self.insert(fragment, insert, &silent);
                    }
                    self.heading(fragment, tag, range, children(events, index));
                }
                Event::Start(tag @ (Tag::Link { .. } | Tag::Image { .. })) => open_links.push(tag),
                Event::End(TagEnd::Link | TagEnd::Image) => {
                    // Without text, the event before this one is the link's own start.
                    let last = &events[index - 1].1;
                    let text_end = if last == range { range.start } else { last.end };
                    if let Some(tag) = open_links.pop() {
                        self.link(fragment, tag, range, text_end);
                    }
                }
                Event::Start(Tag::HtmlBlock) => {
                    self.html(fragment, children(events, index), &mut silent)
                }
                Event::InlineHtml(_) => self.html(fragment, &events[index..=index], &mut silent),
                Event::Start(Tag::CodeBlock(_)) | Event::Code(_) => silent.push(range.clone()),
                Event::Text(text)
                    if is_prose && text.starts_with('[') && !covers(&silent, range.start) =>
                {
                    self.undefined_footnote(fragment, range.start);
                }
                Event::FootnoteReference(label) => {
                    self.footnote(label, fragment.locate(range.clone()).start)
                }
                _ => {}
            }
        }
        for insert in inserts {
            self.insert(fragment, insert, &silent);
        }
        self.definitions(fragment);
        if is_prose {
            self.undefined(fragment, parsed.undefined);
        }
        for (at, attributes) in &fragment.attributes {
            let offset = fragment.locate(*at..*at).start;
            self.body.anchors.extend(attributes.id.clone().map(|id| Anchor { id, offset }));
        }
        self.body.findings.extend_from_slice(&fragment.findings);
    }

    fn footnote(&mut self, label: &str, offset: usize) {
        let next = self.footnotes.len() + 1;
        if *self.footnotes.entry(label.to_lowercase()).or_insert(next) == next {
            let ids =
                ["fn", "fnref"].map(|prefix| Anchor { id: format!("{prefix}:{next}"), offset });
            self.body.anchors.extend(ids);
        }
    }

    fn finish(mut self) -> Body {
        for link in &mut self.body.links {
            link.outer_fragment = self.outer_fragments.remove(&link.span.start).map(Box::new);
        }
        self.body.links.sort_by_key(|link| link.range.start);
        self.body.headings.sort_by_key(|heading| heading.range.start);
        self.body.anchors.sort_by_key(|anchor| anchor.offset);
        self.body.undefined.sort_by_key(|reference| reference.range.start);
        self.body.undefined.dedup();
        self.body.links.shrink_to_fit();
        self.body
    }
}

/// The events inside the element that starts at `index`.
pub fn children<'e, 't>(events: &'e [Spanned<'t>], index: usize) -> &'e [Spanned<'t>] {
    let rest = &events[index + 1..];
    let mut depth = 0;
    let end = rest.iter().position(|(event, _)| {
        depth +=
            i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
        depth < 0
    });
    &rest[..end.unwrap_or(rest.len())]
}
