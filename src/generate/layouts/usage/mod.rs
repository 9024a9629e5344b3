//! Which fields the templates of a layout can read, so that the others need not be computed.
//!
//! Tera takes only finished values and keeps its syntax tree to itself, and a page's object with
//! every field would cost a rendering of each page that it names. So the tags are followed here,
//! under one rule: a use of an object that is not known to be harmless asks for all of its fields.
//! Leaving a field out therefore changes the time that a build takes, and not its result.

mod flow;
mod position;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use crate::generate::templating::tags::Tag;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Usage {
    /// The page that is being rendered.
    pub page: Fields,
    /// Every other page, in a list or behind a field such as `parent`.
    pub other_pages: Fields,
    pub site: Fields,
    pub paginator: Fields,
    pub assets: Fields,
    pub now: Fields,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fields {
    named: BTreeSet<String>,
    /// The object is printed, compared or passed to a filter.
    is_used_whole: bool,
    /// A field is chosen by a computed name, as in `page[key]`.
    is_indexed: bool,
}

/// The fields of `page`, `site` and `paginator` that hold one page.
const PAGE_FIELDS: [&str; 6] =
    ["home", "next", "next_in_section", "parent", "prev", "prev_in_section"];
/// The fields that hold a list of pages.
const LIST_FIELDS: [&str; 6] =
    ["ancestors", "pages", "posts", "recent_posts", "related", "translations"];

fn leads_to_pages(name: &str) -> bool {
    PAGE_FIELDS.contains(&name) || LIST_FIELDS.contains(&name)
}

impl Usage {
    /// `tags` are those of a layout and of every template that it can reach, in any order.
    pub fn of(tags: &[&Tag<'_>]) -> Self {
        flow::follow(tags)
    }

    /// For a test that compares a build with one that leaves nothing out.
    #[cfg(test)]
    pub fn with_every_page_field(self) -> Self {
        let every = Fields { is_indexed: true, ..Fields::default() };
        Self { page: every.clone(), other_pages: every.clone(), site: every, ..self }
    }
}

impl Fields {
    /// An object that is used whole leads to other pages only through the fields that are named,
    /// or else printing one page would print the site.
    pub fn has(&self, name: &str) -> bool {
        self.is_indexed
            || self.named.contains(name)
            || (self.is_used_whole && !leads_to_pages(name))
    }

    pub fn is_used(&self) -> bool {
        *self != Self::default()
    }
}
