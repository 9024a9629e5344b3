//! Related pages, by the keywords that they share, weighted as Hugo's `related` setting says.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::date;
use crate::front_matter::Node;
use crate::model::PageId;
use crate::site::Site;

const MAX_RELATED: usize = 5;
/// Of the pages that share a keyword, only so many on each side in time are considered. Otherwise
/// a common keyword would make the work for one page grow with the site.
const REACH: usize = 24;

pub struct Related {
    threshold: i64,
    /// The least and the greatest weight of an index, counting 0 as one.
    weights: (i64, i64),
    /// The regular pages, newest first.
    entries: Vec<Candidate>,
    places: HashMap<PageId, usize>,
    keywords: Vec<Keyword>,
}

struct Candidate {
    page: PageId,
    keywords: Vec<usize>,
    /// The entries before this one are too new to be related.
    first_allowed: usize,
}

struct Keyword {
    weight: i64,
    /// The entries that have it, in order.
    places: Vec<usize>,
}

struct Index {
    name: String,
    weight: i64,
    to_lower: bool,
    date_layout: String,
    /// A keyword on more than this percentage of the pages says nothing. 0 sets no limit.
    cardinality: usize,
}

impl Related {
    pub fn new(site: &Site) -> Self {
        let settings = site.config().settings.get("related");
        let indices = indices(settings);
        let weights = || indices.iter().map(|index| index.weight);
        let entries =
            entries(site, settings.and_then(|map| map.flag_at("includeNewer")) == Some(true));
        let mut related = Self {
            threshold: settings.and_then(|map| map.get("threshold")?.integer()).unwrap_or(80),
            weights: (weights().fold(0, i64::min), weights().fold(0, i64::max)),
            places: entries.iter().enumerate().map(|(place, entry)| (entry.page, place)).collect(),
            entries,
            keywords: Vec::new(),
        };
        for index in indices.iter().filter(|index| index.weight != 0) {
            related.add(site, index);
        }
        related
    }

    fn add(&mut self, site: &Site, index: &Index) {
        let mut holders: HashMap<_, Vec<usize>> = HashMap::default();
        for (place, entry) in self.entries.iter().enumerate() {
            for word in index.words_of(site, entry.page) {
                holders.entry((site.page(entry.page).language, word)).or_default().push(place);
            }
        }
        for mut places in holders.into_values() {
            places.dedup();
            if index.cardinality == 0
                || places.len() * 100 <= index.cardinality * self.entries.len()
            {
                for &place in &places {
                    self.entries[place].keywords.push(self.keywords.len());
                }
                self.keywords.push(Keyword { weight: index.weight, places });
            }
        }
    }

    /// The pages related to one, the best first.
    pub fn of(&self, page: PageId) -> Vec<PageId> {
        let Some(&own) = self.places.get(&page) else { return Vec::new() };
        let Candidate { keywords, first_allowed, .. } = &self.entries[own];
        let mut candidates = Vec::new();
        for Keyword { places, .. } in keywords.iter().map(|&keyword| &self.keywords[keyword]) {
            let at = places.partition_point(|&place| place < own);
            let near = &places[at.saturating_sub(REACH)..places.len().min(at + REACH + 1)];
            candidates.extend(near.iter().filter(|&place| *place != own && place >= first_allowed));
        }
        candidates.sort_unstable();
        candidates.dedup();
        let score = |place: usize| {
            Some((Reverse(self.score(keywords, &self.entries[place].keywords)?), place))
        };
        let mut scored: Vec<_> = candidates.into_iter().filter_map(score).collect();
        scored.sort_unstable();
        scored.into_iter().take(MAX_RELATED).map(|(_, place)| self.entries[place].page).collect()
    }

    /// The weight of the shared keywords, if their mean, as a percentage of the weights' range,
    /// reaches a threshold that falls with their number.
    fn score(&self, ours: &[usize], theirs: &[usize]) -> Option<i64> {
        let shared = ours.iter().filter(|keyword| theirs.contains(keyword));
        let weights = shared.map(|&keyword| self.keywords[keyword].weight);
        let (count, total) =
            weights.fold((0, 0), |(count, total), weight| (count + 1, total + weight));
        let (least, most) = self.weights;
        let percentage = (i64::checked_div(total, count)? - least) * 100 / (most - least).max(1);
        (percentage >= self.threshold / count).then_some(total)
    }
}

fn entries(site: &Site, include_newer: bool) -> Vec<Candidate> {
    let pages = site
        .pages()
        .filter(|(_, page)| page.published && page.listed && !page.hidden && !page.is_list());
    let mut dated: Vec<_> = pages
        .map(|(id, page)| (Reverse(page.date.as_ref().map(|date| date.timestamp())), id))
        .collect();
    dated.sort_unstable();
    let entries = dated.iter().map(|&(date, page)| {
        let allows_all = include_newer || date.0.is_none();
        let first_allowed = dated.partition_point(|(other, _)| !allows_all && *other < date);
        Candidate { page, keywords: Vec::new(), first_allowed }
    });
    entries.collect()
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
