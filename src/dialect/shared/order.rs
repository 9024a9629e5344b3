//! The orders in which pages are listed.

use std::cmp::{Ordering, Reverse};
use std::sync::Arc;

use jiff::ZonedDateTime;
use rayon::prelude::*;

use crate::model::{Alphabet, Page, PageId, SortKey, Structure};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Weight with zero last, then the newest, then the title in the navigation.
    Default,
    WeightThenPath,
    DateThenPath,
    Title,
    LinkTitle,
    /// The oldest page comes first, here and in the orders below.
    Date,
    Modified,
    Published,
    Expiry,
}

impl Order {
    /// The order that a value of `ordersectionsby` names.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().as_str() {
            "weight" | "default" => Self::Default,
            "title" => Self::Title,
            "linktitle" => Self::LinkTitle,
            "date" => Self::Date,
            "publishdate" => Self::Published,
            "expirydate" => Self::Expiry,
            "modifieddate" => Self::Modified,
            _ => return None,
        })
    }

    /// What orders `page` among its siblings.
    pub fn sort_key(self, page: &Page) -> SortKey {
        match self {
            Self::Default | Self::WeightThenPath => SortKey::Weight(page.weight),
            Self::DateThenPath => SortKey::Other("date and file name"),
            Self::Title | Self::LinkTitle => SortKey::Other("title"),
            Self::Date | Self::Modified | Self::Published | Self::Expiry => SortKey::Other("date"),
        }
    }
}

/// Sorts pages by the alphabet of one language.
pub struct Sorter {
    alphabet: Alphabet,
}

impl Sorter {
    pub fn new(locale: &str) -> Self {
        Self { alphabet: Alphabet::of(locale) }
    }

    pub fn compare_text(&self, a: &str, b: &str) -> Ordering {
        self.alphabet.compare(a, b)
    }

    pub fn compare(&self, a: &Page, b: &Page, order: Order) -> Ordering {
        let by_weight = || (a.weight == 0, a.weight).cmp(&(b.weight == 0, b.weight));
        let by_newest = || Reverse(seconds(&a.date)).cmp(&Reverse(seconds(&b.date)));
        let by_link_title = || self.compare_text(link_title(a), link_title(b));
        let by_path = || a.logical_path.cmp(&b.logical_path);
        let first = match order {
            Order::Default => Ordering::Equal,
            Order::WeightThenPath => return by_weight().then_with(by_newest).then_with(by_path),
            Order::DateThenPath => return by_newest().then_with(by_path),
            Order::Title => self.compare_text(&a.title, &b.title),
            Order::LinkTitle => by_link_title(),
            Order::Date => seconds(&a.date).cmp(&seconds(&b.date)),
            Order::Modified => seconds(&a.lastmod).cmp(&seconds(&b.lastmod)),
            Order::Published => a.published_from.cmp(&b.published_from),
            Order::Expiry => a.published_until.cmp(&b.published_until),
        };
        first
            .then_with(by_weight)
            .then_with(by_newest)
            .then_with(by_link_title)
            .then_with(|| file_path(a).cmp(&file_path(b)))
            .then_with(by_path)
    }

    pub fn sort(&self, ids: &mut [PageId], structure: &Structure, order: Order) {
        ids.sort_by(|&a, &b| self.compare(&structure[a], &structure[b], order));
    }

    /// Ranks the pages of the structure's next language, and orders each of its lists. `order`
    /// must be one that starts with weight or the newest date.
    pub fn rank(&self, structure: &mut Structure, order: Order, last: Option<&Structure>) {
        // Ranking each page once is cheaper than comparing it again in each of its lists.
        let language = structure.ranked.len();
        let ranked = self.ranking(structure, language, order, last);
        let mut ranks = vec![0; structure.pages.len()];
        for (rank, id) in ranked.iter().enumerate() {
            ranks[id.0] = rank;
        }
        for id in structure.page_ids() {
            if structure[id].children.len() > 1 && structure[id].language == language {
                structure[id].children.sort_unstable_by_key(|child| ranks[child.0]);
            }
        }
        structure.ranked.push(ranked);
    }

    /// The pages that sort as they did in `last` keep their order, and the rest are put among them.
    fn ranking(
        &self,
        structure: &Structure,
        language: usize,
        order: Order,
        last: Option<&Structure>,
    ) -> Vec<PageId> {
        let old = last.map_or(&[][..], |last| &last.pages);
        let pairs = old.iter().zip(&structure.pages);
        let is_settled: Vec<bool> =
            pairs.map(|(a, b)| Arc::ptr_eq(a, b) || ranks_alike(a, b)).collect();
        let is_settled = |id: &PageId| is_settled.get(id.0) == Some(&true);
        let settled = last.into_iter().flat_map(|last| &last.ranked[language]).copied();
        let settled: Vec<PageId> = settled.filter(is_settled).collect();
        let others = structure
            .page_ids()
            .filter(|id| !is_settled(id) && structure[*id].language == language);
        let mut ranked = Vec::new();
        let mut rest = &settled[..];
        for id in self.sorted(others, structure, order) {
            let is_before = |known: &PageId| {
                self.compare(&structure[*known], &structure[id], order).then(known.cmp(&id)).is_lt()
            };
            let (before, after) = rest.split_at(rest.partition_point(is_before));
            ranked.extend(before.iter().copied().chain([id]));
            rest = after;
        }
        ranked.extend(rest);
        ranked
    }

    /// Weight, date and title settle nearly every pair. Copied out, they do so without a look at
    /// the pages, which do not fit the processor's cache on a large site.
    fn sorted(
        &self,
        ids: impl Iterator<Item = PageId>,
        structure: &Structure,
        order: Order,
    ) -> impl Iterator<Item = PageId> {
        let key = |id| {
            let page = &structure[id];
            let weight = if order == Order::DateThenPath { 0 } else { page.weight };
            let title = if order == Order::Default { link_title(page) } else { "" };
            ((weight == 0, weight, Reverse(seconds(&page.date))), title, id)
        };
        let mut keys: Vec<_> = ids.map(key).collect();
        keys.par_sort_by(|(a_head, a_title, a), (b_head, b_title, b)| {
            (a_head.cmp(b_head).then_with(|| self.compare_text(a_title, b_title)))
                .then_with(|| self.compare(&structure[*a], &structure[*b], order))
        });
        keys.into_iter().map(|(_, _, id)| id)
    }
}

fn seconds(date: &Option<ZonedDateTime>) -> Option<i64> {
    date.as_ref().map(|date| date.timestamp().as_second())
}

/// A page without a file sorts where its file would be.
fn file_path(page: &Page) -> String {
    let path = if page.content_path.is_empty() { &page.logical_path } else { &page.content_path };
    path.trim_start_matches('/').to_lowercase()
}

fn link_title(page: &Page) -> &str {
    page.link_title.as_ref().unwrap_or(&page.title)
}

/// Whether the two agree in all that the orders of [`Sorter::rank`] compare.
fn ranks_alike(a: &Page, b: &Page) -> bool {
    fn key(page: &Page) -> impl PartialEq {
        let names = [link_title(page), &page.content_path, &page.logical_path];
        (page.language, page.weight, seconds(&page.date), names)
    }
    key(a) == key(b)
}
