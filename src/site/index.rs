//! What stands at each URL and path.

use std::collections::BTreeMap;

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::Target;
use crate::model::{AssetId, FileId, Files, PageId, Structure};
use crate::source::{Finding, Rule, paths};

#[derive(Default)]
pub struct Index {
    /// The keys are from [`fingerprint`]. Whatever is published comes before what is not.
    urls: HashMap<u128, Target>,
    /// The files by their composed paths. Only those that are not ASCII are here.
    decomposed: HashMap<String, FileId>,
    /// Each URL that several want, with its claims.
    contested: BTreeMap<String, Vec<Claim>>,
    /// Whether each page is published. Links come in any order, and this fits the processor's
    /// cache.
    pub is_published: Vec<bool>,
    /// The published pages with a URL or alias that is too long for a file.
    pub overlong: Vec<PageId>,
    pub page_of: Vec<Option<PageId>>,
    pub assets_of: HashMap<FileId, Vec<AssetId>>,
}

/// A page or alias that wants a URL.
struct Claim {
    page: PageId,
    /// The index of the alias among those of the page.
    alias: Option<usize>,
}

impl Index {
    pub fn new(structure: &Structure, files: &Files) -> Self {
        let mut index = Self { page_of: vec![None; files.paths.len()], ..Self::default() };
        index.is_published = structure.pages.iter().map(|page| page.published).collect();
        index.urls.reserve(structure.pages.len() + structure.assets.len());
        for (id, path) in files.iter().filter(|(_, path)| !path.is_ascii()) {
            index.decomposed.insert(paths::composed(path).into_owned(), id);
        }
        for id in structure.page_ids() {
            if let Some(file) = structure[id].file {
                index.page_of[file.0].get_or_insert(id);
            }
        }
        index.claim_urls(structure);
        let is_overlong = |id: &PageId| {
            let page = &structure[*id];
            let mut paths = page.aliases.iter().map(|alias| &alias.url).chain([&page.output]);
            page.published && paths.any(|path| paths::is_overlong(path))
        };
        index.overlong = structure.page_ids().filter(is_overlong).collect();
        for on_demand in [false, true] {
            for (id, asset) in structure
                .assets
                .iter()
                .enumerate()
                .filter(|(_, asset)| asset.on_demand == on_demand)
            {
                index.add(&asset.url, Target::Asset(AssetId(id)));
                index.assets_of.entry(asset.file).or_default().push(AssetId(id));
            }
        }
        for url in &structure.generated {
            index.add(url, Target::Generated);
        }
        let held_back = structure
            .page_ids()
            .filter(|id| !index.is_published[id.0] && structure[*id].file.is_some());
        for id in held_back.collect::<Vec<_>>() {
            index.add(&structure[id].url, Target::Page(id));
            for alias in &structure[id].aliases {
                index.add(&alias.url, Target::Alias(id));
            }
        }
        index
    }

    /// Gives what holds the URL afterwards.
    fn add(&mut self, url: &str, target: Target) -> Target {
        *self.urls.entry(fingerprint(url)).or_insert(target)
    }

    fn claim_urls(&mut self, structure: &Structure) {
        let mut published: Vec<PageId> =
            structure.page_ids().filter(|id| self.is_published[id.0]).collect();
        published.sort_by_cached_key(|&id| structure[id].file.is_none());
        let pages =
            published.iter().map(|&page| (&structure[page].url, Claim { page, alias: None }));
        let aliases = published.iter().flat_map(|&page| {
            let aliases = structure[page].aliases.iter().enumerate();
            aliases
                .map(move |(position, alias)| (&alias.url, Claim { page, alias: Some(position) }))
        });
        for (url, claim) in pages.chain(aliases) {
            let wanted = if claim.alias.is_some() {
                Target::Alias(claim.page)
            } else {
                Target::Page(claim.page)
            };
            let holder = self.add(url, wanted);
            let Some(first) = holder.page().filter(|&first| first != claim.page) else { continue };
            let claims = self.contested.entry(url_key(url).to_owned()).or_default();
            if claims.is_empty() {
                let alias = structure[first]
                    .aliases
                    .iter()
                    .position(|alias| url_key(&alias.url) == url_key(url));
                claims.push(Claim {
                    page: first,
                    alias: if holder == Target::Alias(first) { alias } else { None },
                });
            }
            claims.push(claim);
        }
        for &id in published.iter().filter(|&&id| !structure[id].url.ends_with('/')) {
            self.add(&format!("/{}", structure[id].output), Target::Page(id));
        }
    }

    /// A finding for each claim on a contested URL.
    pub fn collisions(&self, structure: &Structure, files: &Files) -> Vec<Finding> {
        self.contested
            .iter()
            .flat_map(|(url, claims)| report(structure, files, url, claims))
            .collect()
    }

    pub fn at_url(&self, url: &str) -> Option<Target> {
        self.urls.get(&fingerprint(url)).copied()
    }

    pub fn file_at(&self, files: &Files, path: &str) -> Option<FileId> {
        files.find(path).or_else(|| self.decomposed.get(&*paths::composed(path)).copied())
    }
}

/// Stands for a URL, so that finding one takes a single look at memory.
fn fingerprint(url: &str) -> u128 {
    xxh3_128(url_key(&paths::composed(url)).as_bytes())
}

/// A folder and its `index.html` are one URL.
fn url_key(url: &str) -> &str {
    url.strip_suffix("index.html").filter(|folder| folder.ends_with('/')).unwrap_or(url)
}

fn report(structure: &Structure, files: &Files, url: &str, claims: &[Claim]) -> Vec<Finding> {
    let findings = claims.iter().enumerate().filter_map(|(index, claim)| {
        let document = files.document(structure[claim.page].file?)?;
        let other = &structure[claims[usize::from(index == 0)].page];
        let other = other.file.map_or("a generated list page", |file| files.path(file));
        let root = &document.front_matter.root;
        let range = claim
            .alias
            .map(|position| structure[claim.page].aliases[position].range.clone())
            .or_else(|| Some(root.get("url").or(root.get("slug"))?.range.clone()));
        let message = format!("{url} is also claimed by {other}; give one of them another URL");
        Some(
            document
                .file
                .finding(Rule::DuplicateUrl, range.unwrap_or(0..0), message)
                .with_target(url),
        )
    });
    findings.collect()
}
