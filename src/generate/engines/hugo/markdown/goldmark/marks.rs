//! CommonMark's inlines in one run of text, as pulldown-cmark finds them.

use std::ops::Range;

use foldhash::HashMap;
use pulldown_cmark::{BrokenLink, CowStr, Event, LinkType, Options, Parser, RefDefs, Tag, TagEnd};

use super::masks;
use super::tree::{Inline, Link, Span};
use crate::markdown::destination;

/// It counts as a space, yet keeps the text after it from opening a block.
const LEAD: &str = "\u{a0}";

/// The targets of reference links, by their folded labels.
pub type References = HashMap<String, Link>;

/// An inline with the bytes that it takes. What lies between two marks is text.
pub struct Mark {
    pub range: Range<usize>,
    pub inline: Inline,
}

pub fn references(source: &str, definitions: &RefDefs<'_>) -> References {
    let links = definitions.iter().filter_map(|(label, definition)| {
        let range = destination::of_definition(source, definition.span.clone())?;
        Some((fold(label), link(source, range, definition.span.end)))
    });
    links.collect()
}

fn fold(label: &str) -> String {
    label.to_lowercase().to_uppercase()
}

/// The title is what stands between the destination and `end`.
fn link(text: &str, destination: Range<usize>, end: usize) -> Link {
    let rest = text.get(destination.end..end).unwrap_or_default().trim_ascii_end();
    let title = rest.find(['"', '\'', '(']).and_then(|at| rest.get(at + 1..rest.len() - 1));
    Link {
        destination: text[destination].to_owned(),
        title: title.map(Into::into),
        ..Link::default()
    }
}

/// The parser does not see the punctuation in the `hidden` ranges.
pub fn find(text: &str, hidden: &[Range<usize>], references: &References) -> Vec<Mark> {
    if !text.bytes().any(|byte| matches!(byte, b'*' | b'_' | b'`' | b'[' | b'<')) {
        return Vec::new();
    }
    let mut masked = [LEAD, text].concat().replace(['\n', '\r'], " ");
    for range in hidden {
        let plain = text[range.clone()].replace(|c: char| c.is_ascii_punctuation(), "%");
        let place = range.start + LEAD.len()..range.end + LEAD.len();
        masked.replace_range(place, &plain.replace(['\n', '\r'], " "));
    }
    let resolve = |broken: BrokenLink<'_>| {
        let is_defined = references.contains_key(&fold(&broken.reference));
        is_defined.then_some((CowStr::Borrowed(""), CowStr::Borrowed("")))
    };
    let parser = Parser::new_with_broken_link_callback(&masked, Options::empty(), Some(resolve));
    let mut finder = Finder { text, references, marks: Vec::new(), links: Vec::new(), reached: 0 };
    let mut events = parser.into_offset_iter();
    while let Some((event, range)) = events.next() {
        let range = range.start.saturating_sub(LEAD.len())..range.end.saturating_sub(LEAD.len());
        if let Event::Start(Tag::Link { link_type, .. }) = event
            && matches!(link_type, LinkType::Autolink | LinkType::Email)
        {
            let label = range.start + 1..range.end - 1;
            let url = text[label.clone()].to_owned();
            let is_email = link_type == LinkType::Email;
            finder.push(range, Inline::Autolink { label, url, is_email });
            events.find(|(event, _)| matches!(event, Event::End(_)));
        } else {
            finder.take(event, range);
        }
    }
    finder.marks
}

struct Finder<'a> {
    text: &'a str,
    references: &'a References,
    marks: Vec<Mark>,
    /// The open links, each with the index of its mark and whether its target follows it.
    links: Vec<(usize, bool)>,
    /// The end of the last event.
    reached: usize,
}

impl Finder<'_> {
    fn push(&mut self, range: Range<usize>, inline: Inline) {
        self.reached = range.end;
        self.marks.push(Mark { range, inline });
    }

    fn take(&mut self, event: Event<'_>, range: Range<usize>) {
        let Range { start, end } = range;
        match event {
            Event::Start(Tag::Emphasis) => {
                self.push(start..start + 1, Inline::Open(Span::Tag("em")))
            }
            Event::Start(Tag::Strong) => {
                self.push(start..start + 2, Inline::Open(Span::Tag("strong")));
            }
            Event::End(TagEnd::Emphasis) => self.push(end - 1..end, Inline::Close),
            Event::End(TagEnd::Strong) => self.push(end - 2..end, Inline::Close),
            Event::Start(Tag::Link { link_type, id, .. } | Tag::Image { link_type, id, .. }) => {
                let is_inline = link_type == LinkType::Inline;
                let known = if is_inline { None } else { self.references.get(&fold(&id)) };
                let is_image = self.text[start..].starts_with('!');
                let link = Link { is_image, start, ..known.cloned().unwrap_or_default() };
                self.links.push((self.marks.len(), is_inline));
                let opener = start..start + 1 + usize::from(is_image);
                self.push(opener, Inline::Open(Span::Link(Box::new(link))));
            }
            Event::End(TagEnd::Link | TagEnd::Image) => self.close_link(end),
            Event::Code(_) => {
                let ticks = self.text[start..].bytes().take_while(|&byte| byte == b'`').count();
                self.push(range, Inline::Code(start + ticks..end - ticks));
            }
            Event::InlineHtml(html) if masks::is_lower_case_declaration(&html) => {
                self.reached = end
            }
            Event::InlineHtml(_) => self.push(range.clone(), Inline::Html(range)),
            Event::Text(_) => self.reached = end,
            _ => {}
        }
    }

    fn close_link(&mut self, mut end: usize) {
        let Some((index, is_inline)) = self.links.pop() else { return };
        let tail = self.text.get(self.reached..end).and_then(|rest| rest.find(']'));
        let tail = tail.map_or(end, |at| self.reached + at);
        if is_inline
            && let Some(range) = destination::of_inline(self.text, tail, end)
            && let Inline::Open(Span::Link(open)) = &mut self.marks[index].inline
        {
            let found = link(self.text, range, end - 1);
            open.destination = found.destination;
            open.title = found.title;
        } else if tail + 1 == end && self.text[end..].starts_with("[]") {
            // The range of `[label][]` leaves out the empty brackets.
            end += 2;
        }
        self.push(tail..end, Inline::Close);
    }
}
