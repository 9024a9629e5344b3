//! A stretch of Markdown, ready to parse: a page's text, or the content of a shortcode.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use pulldown_cmark::{BrokenLink, CowStr, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::inserts::{self, Edit};
use super::offsets::{OffsetMap, Rewriter};
use super::{Attributes, Insert, InsertKind, Syntax, autolink};
use crate::source::TextFinding;

/// How deep shortcodes and includes may lie inside each other.
pub const NESTING_LIMIT: usize = 32;

// Noncharacters, which Unicode sets aside for a program's own use. Markdown takes them for letters.
const PLACEHOLDER_START: char = '\u{FDD0}';
const PLACEHOLDER_END: char = '\u{FDD1}';

/// An event with its range in [`Fragment::text`].
pub type Spanned<'a> = (Event<'a>, Range<usize>);

pub struct Fragment<'a> {
    /// The whole file.
    source: &'a str,
    syntax: &'a Syntax,
    /// The parent lends its link definitions, and the inserts that they hold.
    parent: Option<&'a Fragment<'a>>,
    kind: TextKind,
    start: usize,
    /// These lead from `text` back through the placeholders, then back through the removed
    /// indentation.
    maps: [OffsetMap; 2],
    definitions: OnceCell<HashMap<String, Definition>>,
    heading_ids: OnceCell<HashSet<String>>,
    pub depth: usize,
    /// What the parser reads.
    pub text: Cow<'a, str>,
    pub inserts: Vec<Insert>,
    /// Attribute lines, by the offset in `text` where each stood.
    pub attributes: Vec<(usize, Attributes)>,
    pub findings: Vec<TextFinding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    Markdown,
    /// One block of raw HTML, with shortcodes and template tags.
    Html,
    /// Code, in which only shortcodes mean anything.
    Verbatim,
    /// Markdown from an argument. It is in no file, so it can hold no inserts.
    Bare,
}

pub struct Definition {
    pub target: String,
    pub title: String,
    pub span: Range<usize>,
}

/// A run of text, or what a placeholder in it stands for.
pub enum Piece<'a> {
    Text(&'a str),
    Insert(&'a Insert),
}

/// The events of a fragment, and its references that have no definition.
pub struct Parsed<'a> {
    pub events: Vec<Spanned<'a>>,
    pub undefined: Vec<(String, LinkType, Range<usize>)>,
}

impl<'a> Fragment<'a> {
    /// The text of a page, from `start` in its file.
    pub fn new(source: &'a str, start: usize, syntax: &'a Syntax, is_html: bool) -> Self {
        let kind = if is_html { TextKind::Html } else { TextKind::Markdown };
        Self::prepare(source, start..source.len(), syntax, kind, None)
    }

    pub fn bare(text: &'a str, syntax: &'a Syntax) -> Self {
        Self::prepare(text, 0..text.len(), syntax, TextKind::Bare, None)
    }

    /// The content of one of this fragment's shortcodes, without its common indentation.
    pub fn inner(&'a self, range: Range<usize>, kind: TextKind) -> Self {
        Self::prepare(self.source, range, self.syntax, kind, Some(self))
    }

    fn prepare(
        source: &'a str,
        range: Range<usize>,
        syntax: &'a Syntax,
        kind: TextKind,
        parent: Option<&'a Self>,
    ) -> Self {
        let written = source.get(range.clone()).unwrap_or_default();
        let written = with_line_feeds(written);
        let (outdented, indents) =
            if parent.is_some() { outdent(&written) } else { (None, OffsetMap::default()) };
        let text = outdented.map_or(written, Cow::Owned);
        let joined = if syntax.whole_html_blocks { inserts::join_html_blocks(&text) } else { None };
        let text = joined.map_or(text, Cow::Owned);
        let locate = |inside: &Range<usize>| {
            let found = indents.back(inside.clone());
            range.start + found.start..range.start + found.end
        };
        let mut inserts = Vec::new();
        let mut attributes = Vec::new();
        let mut findings = Vec::new();
        let mut rewriter = Rewriter::new(&text);
        for (edited, edit) in inserts::find(&text, syntax, kind, &mut findings) {
            match edit {
                Edit::Replace(new) => {
                    rewriter.replace(edited, &new);
                }
                Edit::Attach(found) => attributes.push((rewriter.replace(edited, ""), found)),
                Edit::Hide(mut kind) => {
                    for range in kind.ranges() {
                        *range = locate(range);
                    }
                    let range = locate(&edited);
                    let placeholder =
                        format!("{PLACEHOLDER_START}{}{PLACEHOLDER_END}", range.start);
                    inserts.push(Insert {
                        range,
                        at: rewriter.replace(edited, &placeholder),
                        kind,
                    });
                }
            }
        }
        for finding in &mut findings {
            finding.range = locate(&finding.range);
        }
        let (rewritten, placeholders) = rewriter.finish();
        Self {
            source,
            syntax,
            parent,
            kind,
            start: range.start,
            maps: [placeholders, indents],
            definitions: OnceCell::new(),
            heading_ids: OnceCell::new(),
            depth: parent.map_or(0, |parent| parent.depth + 1),
            text: rewritten.map_or(text, Cow::Owned),
            inserts,
            attributes,
            findings,
        }
    }

    /// Takes a range of `text` to the whole file.
    pub fn locate(&self, range: Range<usize>) -> Range<usize> {
        let found = self.maps.iter().fold(range, |range, map| map.back(range));
        self.start + found.start..self.start + found.end
    }

    /// Text events may hold placeholders; see [`pieces`](Self::pieces).
    pub fn parse(&self, smart_punctuation: bool) -> Parsed<'_> {
        if self.kind == TextKind::Html {
            let events = [
                Event::Start(Tag::HtmlBlock),
                Event::Html((&*self.text).into()),
                Event::End(TagEnd::HtmlBlock),
            ];
            let events = events.map(|event| (event, 0..self.text.len())).into();
            return Parsed { events, undefined: Vec::new() };
        }
        let mut options = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_HEADING_ATTRIBUTES
            | Options::ENABLE_DEFINITION_LIST;
        options.set(Options::ENABLE_SMART_PUNCTUATION, smart_punctuation);
        let undefined = RefCell::new(Vec::new());
        let look_outside = |link: BrokenLink<'_>| {
            if let Some(fragment) = self.heading_reference(&link) {
                return Some((fragment.into(), "".into()));
            }
            let found =
                self.parent.and_then(|parent| parent.definition(&label_key(&link.reference)));
            if found.is_none() {
                undefined.borrow_mut().push((
                    link.reference.to_string(),
                    link.link_type,
                    link.span,
                ));
            }
            found.map(|found| {
                (CowStr::from(found.target.as_str()), CowStr::from(found.title.as_str()))
            })
        };
        let parser = Parser::new_with_broken_link_callback(&self.text, options, Some(look_outside));
        self.definitions.get_or_init(|| {
            let definitions = parser.reference_definitions().iter().map(|(label, found)| {
                let title = found.title.as_deref().unwrap_or_default().to_owned();
                (
                    label_key(label),
                    Definition { target: found.dest.to_string(), title, span: found.span.clone() },
                )
            });
            definitions.collect()
        });
        let mut events = Vec::with_capacity(self.text.len() / 16);
        let mut lost_braces = None;
        for (mut event, range) in parser.into_offset_iter() {
            match &mut event {
                Event::Start(heading @ Tag::Heading { .. }) => {
                    lost_braces = reread_attributes(heading, &self.text, range.clone());
                }
                Event::Text(dash)
                    if !self.syntax.smart_dashes && &self.text[range.clone()] == "--" =>
                {
                    *dash = "--".into()
                }
                Event::End(TagEnd::Heading(_)) => events.extend(lost_braces.take()),
                _ => {}
            }
            events.push((event, range));
        }
        if self.syntax.autolinks {
            events = autolink::link_addresses(&self.text, events);
        }
        Parsed { events, undefined: undefined.into_inner() }
    }

    fn heading_reference(&self, link: &BrokenLink<'_>) -> Option<String> {
        if !self.syntax.heading_references || link.link_type == LinkType::Shortcut {
            return None;
        }
        let id = self.syntax.ids.slug_of(&link.reference);
        let known = self.heading_ids.get_or_init(|| {
            let headings = self.text.lines().filter(|line| line.starts_with('#'));
            headings.map(|line| self.syntax.ids.slug_of(line)).collect()
        });
        known.contains(&id).then(|| format!("#{id}"))
    }

    /// This fragment's own link definitions, by label key. They are known once it is parsed.
    pub fn definitions(&self) -> impl Iterator<Item = (&String, &Definition)> {
        self.definitions.get().into_iter().flatten()
    }

    fn definition(&self, key: &str) -> Option<&Definition> {
        let own = self.definitions.get().and_then(|definitions| definitions.get(key));
        own.or_else(|| self.parent?.definition(key))
    }

    pub fn has_placeholder(&self, text: &str) -> bool {
        (self.parent.is_some() || !self.inserts.is_empty()) && text.contains(PLACEHOLDER_START)
    }

    /// Splits the text of an event at its placeholders.
    pub fn pieces<'s>(&'s self, mut text: &'s str) -> impl Iterator<Item = Piece<'s>> {
        std::iter::from_fn(move || {
            if let Some((insert, after)) = self.leading_insert(text) {
                text = after;
                return Some(Piece::Insert(insert));
            }
            let first = text.chars().next()?.len_utf8();
            let end = text[first..].find(PLACEHOLDER_START).map_or(text.len(), |at| first + at);
            let (run, after) = text.split_at(end);
            text = after;
            Some(Piece::Text(run))
        })
    }

    /// The insert that `text` starts with, and the text after it.
    pub fn leading_insert<'s>(&'s self, text: &'s str) -> Option<(&'s Insert, &'s str)> {
        let rest = text.strip_prefix(PLACEHOLDER_START)?;
        let (digits, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
        Some((self.insert_at(digits.parse().ok()?)?, rest.strip_prefix(PLACEHOLDER_END)?))
    }

    fn insert_at(&self, offset: usize) -> Option<&Insert> {
        match self.inserts.binary_search_by_key(&offset, |insert| insert.range.start) {
            Ok(index) => self.inserts.get(index),
            Err(_) => self.parent?.insert_at(offset),
        }
    }
}

impl InsertKind {
    fn ranges(&mut self) -> impl Iterator<Item = &mut Range<usize>> {
        let (call, target) = match self {
            Self::Shortcode(call) => (Some(call), None),
            Self::Directive { target_range, .. } => (None, Some(target_range)),
            Self::Math { .. } | Self::TemplateTag => (None, None),
        };
        let of_call = call.into_iter().flat_map(|call| {
            let arguments = call.arguments.iter_mut().map(|argument| &mut argument.range);
            arguments.chain([&mut call.opening]).chain(&mut call.inner)
        });
        of_call.chain(target)
    }
}

/// Labels match in any case.
pub fn label_key(label: &str) -> String {
    label.to_lowercase()
}

/// The parser takes a lone carriage return for a line end only in some contexts. Offsets stay the
/// same.
fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let is_lone = |at: usize| text.as_bytes().get(at + 1) != Some(&b'\n');
    if !memchr::memchr_iter(b'\r', text.as_bytes()).any(is_lone) {
        return text.into();
    }
    text.char_indices().map(|(at, c)| if c == '\r' && is_lone(at) { '\n' } else { c }).collect()
}

/// Removes the indentation that all lines after the first share.
fn outdent(text: &str) -> (Option<String>, OffsetMap) {
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let written = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let indent = written.map(indent_of).min().unwrap_or(0);
    if indent == 0 {
        return (None, OffsetMap::default());
    }
    let mut rewriter = Rewriter::new(text);
    for (line_end, _) in text.match_indices('\n') {
        let start = line_end + 1;
        rewriter.replace(start..start + indent_of(&text[start..]).min(indent), "");
    }
    rewriter.finish()
}

/// The parser takes any braces that end a heading for attributes, even those of
/// `GET /users/{id}`, and splits quoted values. This reads them again, and gives back the text
/// of those that are no attributes.
fn reread_attributes<'t>(
    heading: &mut Tag<'t>,
    text: &'t str,
    range: Range<usize>,
) -> Option<Spanned<'t>> {
    let Tag::Heading { id, classes, attrs, .. } = heading else { return None };
    if id.is_none()
        && classes.is_empty()
        && attrs.is_empty()
        && !text[range.clone()].trim_end().ends_with("{}")
    {
        return None;
    }
    let written = &text[range.clone()];
    let open = written.rfind('{')?;
    let close = written.rfind('}')? + 1;
    let found = Attributes::in_braces(written.get(open..close)?);
    let is_text = found.is_none();
    let found = found.unwrap_or_default();
    *id = found.id.map(CowStr::from);
    *classes = found.classes.into_iter().map(CowStr::from).collect();
    *attrs = found.pairs.into_iter().map(|(key, value)| (key.into(), Some(value.into()))).collect();
    let lost = range.start + written[..open].trim_end().len()..range.start + close;
    is_text.then(|| (Event::Text(text[lost.clone()].into()), lost))
}
