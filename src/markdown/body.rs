//! What the text of a page holds.

use std::ops::Range;

use super::Link;
use crate::source::TextFinding;

/// Everything that other pages and the audit need to know of a page's text. Each list is in the
/// order of the text, and ranges count in the whole file.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub headings: Vec<Heading>,
    pub links: Vec<Link>,
    /// Ids that are not those of headings: from HTML, attributes, footnotes and definitions.
    pub anchors: Vec<Anchor>,
    pub undefined: Vec<UndefinedReference>,
    pub calls: Vec<CallSite>,
    pub findings: Vec<TextFinding>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    pub level: u8,
    /// The id is empty only where the site's rule gives none.
    pub id: String,
    /// The text without its markup.
    pub text: String,
    /// The whole heading with its marks and line end.
    pub range: Range<usize>,
    /// The words alone, as written.
    pub text_range: Range<usize>,
    /// The id is written as `{#id}`, so it does not follow the text.
    pub explicit_id: bool,
    pub in_shortcode: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Anchor {
    pub id: String,
    pub offset: usize,
}

/// `[text][label]` or `[^label]` without a definition. A footnote's label keeps its `^`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UndefinedReference {
    pub label: String,
    pub range: Range<usize>,
}

/// A shortcode's name and its opening tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallSite {
    pub name: String,
    /// It has a closing tag.
    pub is_paired: bool,
    pub range: Range<usize>,
}

impl Body {
    /// The heading that starts at `offset`.
    pub fn heading_at(&self, offset: usize) -> Option<&Heading> {
        let index = self.headings.binary_search_by_key(&offset, |heading| heading.range.start);
        self.headings.get(index.ok()?)
    }

    /// The id of the element that starts at `offset`.
    pub fn anchor_at(&self, offset: usize) -> Option<&str> {
        let index = self.anchors.binary_search_by_key(&offset, |anchor| anchor.offset).ok()?;
        Some(&self.anchors[index].id)
    }

    /// Every id that a fragment can name.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        let headings = self.headings.iter().map(|heading| heading.id.as_str());
        headings.chain(self.anchors.iter().map(|anchor| anchor.id.as_str()))
    }

    /// The first-level heading that the text opens with, which can serve as its title.
    pub fn title(&self) -> Option<&Heading> {
        self.headings.first().filter(|heading| heading.level == 1 && !heading.in_shortcode)
    }
}
