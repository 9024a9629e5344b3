//! The static search index of one language: a small manifest, the words in many files, and the
//! pages' titles in several. It holds no text, since excerpts are cut from the pages themselves.

mod words;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use foldhash::HashMap;
use serde_json::json;

use self::words::Fields;
pub use self::words::Words;
use super::html;
use super::navigation::ancestors;
use crate::model::{Kind, PageId};
use crate::site::Site;

const PAGES_PER_FILE: usize = 100;
const PAGES_PER_SHARD: usize = 32;
const MAX_SHARDS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Manifest,
    Words(u16),
    Pages(usize),
}

pub struct Index {
    /// The pages, in the order of their ids. A page's position here is its number in the index.
    pub pages: Vec<PageId>,
    shards: u16,
}

/// For each file of words, the numbers of the pages that have any, and where theirs start. With
/// it, making one file does not mean visiting every page. It holds for one snapshot.
#[derive(Default)]
pub struct Holders(OnceLock<Vec<Vec<(u32, u32)>>>);

impl Index {
    /// The result is `None` if the site has turned search off.
    pub fn new(site: &Site, language: usize) -> Option<Self> {
        let params = &site.config().languages[language].params;
        let is_set = |key| params.flag_at(key) == Some(true);
        if is_set("search.disable")
            || is_set("disableSearch")
            || params.flag_at("search") == Some(false)
        {
            return None;
        }
        let pages = site.pages().filter(|&(id, page)| {
            page.language == language
                && page.published
                && page.listed
                && page.file.is_some()
                && !page.is_not_found()
                && !(page.hidden && is_set("disableSearchHiddenPages"))
                && site.keys(id).flag("search") != Some(false)
        });
        let pages: Vec<_> = pages.map(|(id, _)| id).collect();
        let shards = (pages.len() / PAGES_PER_SHARD).next_power_of_two().min(MAX_SHARDS) as u16;
        Some(Self { pages, shards })
    }

    /// Each file's name in the index's folder.
    pub fn parts(&self) -> impl Iterator<Item = (String, Part)> {
        let words =
            (0..self.shards).map(|shard| (format!("words-{shard}.json"), Part::Words(shard)));
        let files = 0..self.pages.len().div_ceil(PAGES_PER_FILE);
        let pages = files.map(|file| (format!("pages-{file}.json"), Part::Pages(file)));
        words.chain(pages).chain([("index.json".to_owned(), Part::Manifest)])
    }

    /// Whether the page is in the index.
    pub fn has(&self, id: PageId) -> bool {
        self.pages.binary_search(&id).is_ok()
    }

    /// The words to index for a page that shows `text`.
    pub fn words_of(&self, site: &Site, id: PageId, text: &html::Text) -> Words {
        let page = site.page(id);
        let keys = site.keys(id);
        let mut labels = text.headings.clone();
        let written = ["description", "keywords"].into_iter().filter_map(|key| keys.param(key));
        let written = written.flat_map(|node| node.items()).filter_map(|item| item.text());
        let terms = site.terms(id).iter().map(|&term| site.page(term).title.as_str().into());
        for label in written.chain(terms) {
            labels.extend([" ", &label]);
        }
        let title = format!("{} {}", page.title, page.label());
        Words::new(&Fields { title: &title, labels: &labels, body: &text.body }, self.shards)
    }

    pub fn write<'a>(
        &self,
        site: &Site,
        part: Part,
        holders: &Holders,
        words: impl Fn(PageId) -> &'a Words,
    ) -> String {
        match part {
            Part::Manifest => {
                let shards = self.shards;
                let pages = self.pages.len();
                json!({"shards": shards, "pages": pages, "pagesPerFile": PAGES_PER_FILE})
                    .to_string()
            }
            Part::Words(shard) => self.postings(shard, holders, words),
            Part::Pages(file) => {
                let pages = self.pages.iter().skip(file * PAGES_PER_FILE).take(PAGES_PER_FILE);
                json!(pages.map(|&id| describe(site, id)).collect::<Vec<_>>()).to_string()
            }
        }
    }

    /// For each word, the pages that have it: the distance from the page before, then the weight.
    fn postings<'a>(
        &self,
        shard: u16,
        holders: &Holders,
        words: impl Fn(PageId) -> &'a Words,
    ) -> String {
        let holders = holders.0.get_or_init(|| {
            let mut holders = vec![Vec::new(); self.shards.into()];
            for (number, &id) in (0..).zip(&self.pages) {
                for (shard, start) in words(id).shards() {
                    holders[usize::from(shard)].push((number, start));
                }
            }
            holders
        });
        let mut lists: HashMap<&str, (u32, Vec<u32>)> = HashMap::default();
        for &(number, start) in &holders[usize::from(shard)] {
            for (word, weight) in
                words(self.pages[number as usize]).in_shard_from(shard, start as usize)
            {
                let (last, list) = lists.entry(word).or_default();
                list.extend([number - *last, weight.into()]);
                *last = number;
            }
        }
        let sorted = lists.into_iter().map(|(word, (_, list))| (word, list));
        serde_json::to_string(&sorted.collect::<BTreeMap<_, _>>()).unwrap_or_default()
    }
}

/// A page's address, its title, and the sections above it.
fn describe(site: &Site, id: PageId) -> [String; 3] {
    let page = site.page(id);
    let above = ancestors(site, id).map(|id| site.page(id));
    let mut trail: Vec<_> =
        above.filter(|page| page.kind != Kind::Home).map(|p| p.label()).collect();
    trail.reverse();
    let title = if page.title.is_empty() { page.label() } else { &page.title };
    [site.config().base_url.rooted(&page.url), title.to_owned(), trail.join(" › ")]
}
