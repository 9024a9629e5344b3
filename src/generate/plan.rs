//! All that a build works out from a site's structure and theme, without reading any page's text.
//! Typing in a page leaves the plan as it is, and that is what makes the next build quick.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use tera::Value;

use super::foreign::Lazysite;
use super::navigation::{Navigation, Navigator};
use super::objects;
use super::related::Related;
use super::routes::Routes;
use super::search;
use super::templates::Templates;
use super::theme::Theme;
use crate::model::{Asset, Kind, PageId, Structure};
use crate::site::Site;
use crate::source::Result;

const USUAL_PAGE_SIZE: usize = 10;

pub struct Plan {
    pub inputs: Inputs,
    pub routes: Routes,
    /// For each language, if a template offers search.
    pub search: Vec<Option<search::Index>>,
    pub counts_words: bool,
    /// How many pages a paginated list shows at once.
    pub page_size: usize,
    navigation: Navigation,
    related: OnceLock<Related>,
    listings: Vec<OnceLock<Vec<PageId>>>,
}

/// A plan holds for as long as these stay the same.
pub struct Inputs {
    structure: Arc<Structure>,
    pub theme: Theme,
    pub assets: Arc<[Asset]>,
    pub data: Value,
    pub now: Value,
}

impl Inputs {
    pub fn new(
        site: &Site,
        theme: Theme,
        assets: Arc<[Asset]>,
        templates: &Templates,
    ) -> Result<Self> {
        let wants_data =
            templates.layouts().iter().any(|layout| layout.mentions.site.contains("data"));
        Ok(Self {
            structure: Arc::clone(site.structure()),
            assets,
            data: if wants_data { objects::data(site)? } else { Value::none() },
            now: objects::now(site, |word| templates.mention(word)),
            theme,
        })
    }

    pub fn are_like(&self, other: &Self) -> bool {
        // Equal maps may still differ in order, which a loop would show.
        let printed = |inputs: &Self| format!("{}{}", inputs.data, inputs.now);
        Arc::ptr_eq(&self.structure, &other.structure)
            && (&self.theme, &self.assets) == (&other.theme, &other.assets)
            && printed(self) == printed(other)
    }
}

impl Plan {
    pub fn new(
        site: &Site,
        inputs: Inputs,
        templates: &Templates,
        lazysite: Option<&Lazysite>,
    ) -> Result<Self> {
        let config = site.config();
        let has_search = templates.mention("search_url");
        let index = |language| has_search.then(|| search::Index::new(site, language)).flatten();
        let sizes = [
            config.settings.lookup("pagination.pagerSize"),
            config.settings.get("paginate"),
            config.languages[0].params.get("paginate"),
            inputs.theme.settings.get("paginate"),
        ];
        let size = sizes.into_iter().flatten().find_map(|node| node.integer()?.try_into().ok());
        let mut plan = Self {
            routes: Routes::default(),
            search: (0..config.languages.len()).map(index).collect(),
            counts_words: ["word_count", "reading_time", "stats"]
                .iter()
                .any(|w| templates.mention(w)),
            page_size: size
                .map_or(USUAL_PAGE_SIZE, |size| if size == 0 { usize::MAX } else { size }),
            navigation: Navigation::new(site),
            related: OnceLock::new(),
            listings: site.pages().map(|_| OnceLock::new()).collect(),
            inputs,
        };
        plan.routes = match lazysite {
            Some(lazysite) => Routes::of_lazysite(site, &plan, lazysite),
            None => Routes::new(site, &plan, templates)?,
        };
        Ok(plan)
    }

    pub fn navigator<'a>(&'a self, site: &'a Site) -> Navigator<'a> {
        Navigator { navigation: &self.navigation, site, theme: &self.inputs.theme }
    }

    pub fn related(&self, site: &Site, page: PageId) -> Vec<PageId> {
        self.related.get_or_init(|| Related::new(site)).of(page)
    }

    /// What a page's `paginator` goes through, which the theme's `lists` setting decides.
    pub fn listing(&self, site: &Site, id: PageId) -> &[PageId] {
        self.listings[id.0].get_or_init(|| {
            let page = site.page(id);
            match (self.inputs.theme.settings.text_at("lists").as_deref(), page.kind) {
                (Some("navigation"), _) => self.navigator(site).children_in_order(id),
                (Some("posts"), Kind::Home) => {
                    let mut posts = newest_below(site, id);
                    // Undated pages beside the home page, such as "About", belong in the menu.
                    posts.retain(|&post| {
                        site.page(post).parent != Some(id) || site.page(post).date.is_some()
                    });
                    posts
                }
                _ => page.children.clone(),
            }
        })
    }

    /// How many files a list is spread over.
    pub fn page_count(&self, site: &Site, id: PageId) -> usize {
        self.listing(site, id).len().div_ceil(self.page_size).max(1)
    }
}

/// Newest first: the regular pages at any depth in a section, or the children of any other list.
pub fn newest_below(site: &Site, id: PageId) -> Vec<PageId> {
    let list = site.page(id);
    let mut found: Vec<PageId> = match list.kind {
        Kind::Home => {
            let all =
                site.pages().filter(|(_, page)| page.language == list.language && !page.is_list());
            all.map(|(id, _)| id).collect()
        }
        Kind::Section => {
            let (mut found, mut sections) = (Vec::new(), vec![list]);
            while let Some(section) = sections.pop() {
                let children = section.children.iter().map(|&child| (child, site.page(child)));
                found
                    .extend(children.clone().filter(|(_, page)| !page.is_list()).map(|(id, _)| id));
                sections.extend(
                    children.map(|(_, page)| page).filter(|page| page.kind == Kind::Section),
                );
            }
            found
        }
        _ => list.children.clone(),
    };
    found.retain(|&id| is_advertised(site, id));
    found.sort_by_cached_key(|&id| {
        Reverse(site.page(id).date.as_ref().map(|date| date.timestamp()))
    });
    found
}

/// Whether a page belongs in site-wide lists, feeds and the sitemap.
pub fn is_advertised(site: &Site, id: PageId) -> bool {
    let page = site.page(id);
    page.published && page.listed && !page.is_not_found() && !is_unindexed(site, id)
}

/// Whether search engines are asked to pass a page by.
pub fn is_unindexed(site: &Site, id: PageId) -> bool {
    site.page(id).hidden && site.language(id).params.flag_at("disableSeoHiddenPages") == Some(true)
}
