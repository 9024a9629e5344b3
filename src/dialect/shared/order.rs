//! The orders in which pages are listed.

use std::cmp::{Ordering, Reverse};

use jiff::ZonedDateTime;
use rayon::prelude::*;

use super::alphabet::Alphabet;
use crate::model::{Origin, Page, PageId, Structure};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Weight with zero last, then the newest, then the title in the navigation.
    Default,
    WeightThenPath,
    DateThenPath,
    Title,
    LinkTitle,
    /// The oldest first, as are the rest.
    Date,
    Modified,
    Published,
    Expiry,
}

impl Order {
    /// By a value of `ordersectionsby`.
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

    pub fn origin(self) -> Origin {
        match self {
            Self::Default | Self::WeightThenPath => Origin::Weight,
            Self::DateThenPath => Origin::Sorted("date and file name"),
            Self::Title | Self::LinkTitle => Origin::Sorted("title"),
            Self::Date | Self::Modified | Self::Published | Self::Expiry => Origin::Sorted("date"),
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
        let seconds =
            |date: &Option<ZonedDateTime>| date.as_ref().map(|date| date.timestamp().as_second());
        let by_weight = || (a.weight == 0, a.weight).cmp(&(b.weight == 0, b.weight));
        let by_newest = || Reverse(seconds(&a.date)).cmp(&Reverse(seconds(&b.date)));
        let by_link_title = || {
            self.compare_text(
                a.link_title.as_ref().unwrap_or(&a.title),
                b.link_title.as_ref().unwrap_or(&b.title),
            )
        };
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
            .then_with(|| a.content_path.to_lowercase().cmp(&b.content_path.to_lowercase()))
            .then_with(by_path)
    }

    pub fn sort(&self, ids: &mut [PageId], structure: &Structure, order: Order) {
        ids.sort_by(|&a, &b| self.compare(&structure[a], &structure[b], order));
    }

    /// Orders every list of one language, and gives all its pages in that order, which must be
    /// one that starts with weight or the newest date.
    pub fn sort_children(
        &self,
        structure: &mut Structure,
        language: usize,
        order: Order,
    ) -> Vec<PageId> {
        // Ranking each page once is cheaper than comparing it again in each of its lists. Weight
        // and date settle most pairs, and copied out they do so without a look at the pages.
        let head = |page: &Page| {
            let weight = if order == Order::DateThenPath { 0 } else { page.weight };
            (
                weight == 0,
                weight,
                Reverse(page.date.as_ref().map(|date| date.timestamp().as_second())),
            )
        };
        let pages = structure.page_ids().filter(|&id| structure[id].language == language);
        let mut ranked: Vec<_> = pages.map(|id| (head(&structure[id]), id)).collect();
        ranked.par_sort_by(|(a_head, a), (b_head, b)| {
            a_head.cmp(b_head).then_with(|| self.compare(&structure[*a], &structure[*b], order))
        });
        let mut ranks = vec![0; structure.pages.len()];
        ranked.iter().enumerate().for_each(|(rank, (_, id))| ranks[id.0] = rank);
        let lists = structure.pages.iter_mut().filter(|page| page.language == language);
        lists.for_each(|page| page.children.sort_unstable_by_key(|child| ranks[child.0]));
        ranked.into_iter().map(|(_, id)| id).collect()
    }
}
