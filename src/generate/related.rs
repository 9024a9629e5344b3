//! Related pages, by the keywords that they share, weighted as Hugo's `related` setting says.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::foreign::date;
use crate::front_matter::Node;
use crate::model::PageId;
use crate::site::Site;

const MOST_RELATED: usize = 5;
/// Of the pages that share a keyword, only so many on each side in time are considered. Otherwise
/// a common keyword would make the work for one page grow with the site.
const REACH: usize = 24;

pub struct Related {
    indices: Vec<Index>,
    threshold: i64,
    include_newer: bool,
    /// The regular pages, newest first.
    pages: Vec<PageId>,
    /// For each page, its place in `pages` and its keywords' places in `keywords`.
    entries: HashMap<PageId, (usize, Vec<usize>)>,
    /// Each keyword's weight, and the places of the pages that have it.
    keywords: Vec<(i64, Vec<usize>)>,
}

struct Index {
    name: String,
    weight: i64,
    to_lower: bool,
    date_layout: String,
    /// A keyword on more than this percentage of the pages says nothing.
    cardinality: usize,
}

impl Related {
    pub fn new(site: &Site) -> Self {
        let settings = site.config().settings.get("related");
        let number = |key| settings?.get(key)?.integer();
        let mut pages: Vec<PageId> = (site.pages())
            .filter(|(_, page)| page.published && page.listed && !page.hidden && !page.is_list())
            .map(|(id, _)| id)
            .collect();
        pages.sort_by_key(|&id| Reverse(&site.page(id).date));
        let mut related = Self {
            indices: indices(settings),
            threshold: number("threshold").unwrap_or(80),
            include_newer: settings.and_then(|map| map.flag_at("includeNewer")).unwrap_or(false),
            pages,
            entries: HashMap::default(),
            keywords: Vec::new(),
        };
        related.gather(site);
        related
    }

    fn gather(&mut self, site: &Site) {
        for index in self.indices.iter().filter(|index| index.weight != 0) {
            let (first, mut known) = (self.keywords.len(), HashMap::default());
            for (place, &id) in self.pages.iter().enumerate() {
                for word in index.words_of(site, id) {
                    let keyword =
                        *known.entry((site.page(id).language, word)).or_insert_with(|| {
                            self.keywords.push((index.weight, Vec::new()));
                            self.keywords.len() - 1
                        });
                    if self.keywords[keyword].1.last() != Some(&place) {
                        self.keywords[keyword].1.push(place);
                        self.entries.entry(id).or_insert((place, Vec::new())).1.push(keyword);
                    }
                }
            }
            for (_, places) in &mut self.keywords[first..] {
                if index.cardinality > 0
                    && places.len() * 100 > index.cardinality * self.pages.len()
                {
                    places.clear();
                }
            }
        }
    }

    /// The best first.
    pub fn of(&self, site: &Site, page: PageId) -> Vec<PageId> {
        let Some((own, keywords)) = self.entries.get(&page) else { return Vec::new() };
        let keywords = || keywords.iter().map(|&keyword| &self.keywords[keyword]);
        let near = keywords().flat_map(|(_, places)| {
            let at = places.partition_point(|place| place < own);
            &places[at.saturating_sub(REACH)..places.len().min(at + REACH)]
        });
        let date = &site.page(page).date;
        let is_allowed = |place: &usize| {
            place != own
                && (self.include_newer
                    || date.is_none()
                    || site.page(self.pages[*place]).date <= *date)
        };
        let mut candidates: Vec<usize> = near.copied().filter(is_allowed).collect();
        candidates.sort_unstable();
        candidates.dedup();
        let scored = candidates.into_iter().filter_map(|place| {
            let theirs = &self.entries.get(&self.pages[place])?.1;
            let shared = self.entries[&page].1.iter().filter(|keyword| theirs.contains(keyword));
            let shared = shared.map(|&keyword| &self.keywords[keyword]).filter(|k| !k.1.is_empty());
            let (count, total) = shared.fold((0, 0), |(n, sum): (i64, i64), k| (n + 1, sum + k.0));
            self.passes(count, total).then_some((Reverse(total), place))
        });
        let mut scored: Vec<_> = scored.collect();
        scored.sort_unstable();
        scored.into_iter().take(MOST_RELATED).map(|(_, place)| self.pages[place]).collect()
    }

    /// The mean weight, as a percentage of the weights' range, must reach a threshold that falls
    /// with the number of matches.
    fn passes(&self, count: i64, total: i64) -> bool {
        let weights = || self.indices.iter().map(|index| index.weight).chain([0]);
        let (least, most) = (weights().min().unwrap_or(0), weights().max().unwrap_or(0));
        count > 0 && (total / count - least) * 100 / (most - least).max(1) >= self.threshold / count
    }
}

fn indices(settings: Option<&Node>) -> Vec<Index> {
    let index = |name: &str, weight, written: &Node| Index {
        name: name.to_owned(),
        weight,
        to_lower: [Some(written), settings]
            .iter()
            .flatten()
            .any(|m| m.flag_at("toLower") == Some(true)),
        date_layout: written.text_at("pattern").unwrap_or_else(|| "2006".into()),
        cardinality: written
            .get("cardinalityThreshold")
            .and_then(Node::integer)
            .map_or(0, |n| n.clamp(0, 100) as usize),
    };
    let Some(written) = settings.and_then(|settings| settings.get("indices")) else {
        let usual = [("keywords", 100), ("tags", 80), ("date", 10)];
        return usual.map(|(name, weight)| index(name, weight, &Node::default())).into();
    };
    let read = written.items().iter().filter_map(|item| {
        let weight = item.get("weight")?.integer()?.clamp(-1_000_000, 1_000_000);
        Some(index(&item.text_at("name")?, weight, item))
    });
    read.collect()
}

impl Index {
    fn words_of(&self, site: &Site, id: PageId) -> Vec<String> {
        let page = site.page(id);
        let of_date = |when: &Option<_>| {
            when.iter().map(|when| date::format(when, &self.date_layout)).collect()
        };
        let words: Vec<String> = match self.name.to_ascii_lowercase().as_str() {
            "date" | "publishdate" => of_date(&page.date),
            "lastmod" => of_date(&page.lastmod),
            _ => {
                let items = site.keys(id).param(&self.name).map_or(&[][..], Node::items);
                items.iter().filter_map(Node::text).map(String::from).collect()
            }
        };
        words
            .into_iter()
            .map(|word| if self.to_lower { word.to_lowercase() } else { word })
            .collect()
    }
}
