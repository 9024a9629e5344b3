//! All that a build works out from a site's structure and theme, without reading any page's text.
//! Typing in a page leaves it as it is, and that is what makes the next build quick.

use std::sync::OnceLock;

use super::lookup::{Layout, LayoutId, Layouts};
use crate::generate::navigation::{Navigation, Navigator};
use crate::generate::related::Related;
use crate::generate::theme::Theme;
use crate::generate::{lists, search};
use crate::model::{Kind, PageId};
use crate::site::Site;

const DEFAULT_PAGE_SIZE: usize = 10;

pub struct BuildPlan {
    pub theme: Theme,
    pub layouts: Layouts,
    /// Each language has an index if a template offers search.
    pub search: Vec<Option<search::Index>>,
    pub counts_words: bool,
    /// How many pages a paginated list shows at once.
    pub page_size: usize,
    page_layouts: Vec<Option<LayoutId>>,
    navigation: Navigation,
    related: OnceLock<Related>,
    listings: Vec<OnceLock<Vec<PageId>>>,
}

impl BuildPlan {
    pub fn new(site: &Site, theme: Theme, layouts: Layouts) -> Self {
        let has_search = layouts.any(|usage| usage.assets.has("search_url"));
        let search_index = |language| {
            if has_search { search::Index::new(site, language) } else { None }
        };
        let counts_words = layouts.any(|usage| {
            let counts = |name| usage.page.has(name) || usage.other_pages.has(name);
            counts("word_count") || counts("reading_time") || usage.site.has("stats")
        });
        let page_layouts = site.pages().map(|(id, _)| Some(layouts.for_page(site, id)?.id));
        Self {
            search: (0..site.config().languages.len()).map(search_index).collect(),
            counts_words,
            page_size: page_size(site, &theme),
            page_layouts: page_layouts.collect(),
            navigation: Navigation::new(site),
            related: OnceLock::new(),
            listings: site.pages().map(|_| OnceLock::new()).collect(),
            theme,
            layouts,
        }
    }

    pub fn layout_of(&self, page: PageId) -> Option<&Layout> {
        Some(self.layouts.get(self.page_layouts[page.0]?))
    }

    pub fn navigator<'a>(&'a self, site: &'a Site) -> Navigator<'a> {
        Navigator { navigation: &self.navigation, site, theme: &self.theme }
    }

    pub fn related(&self, site: &Site, page: PageId) -> Vec<PageId> {
        self.related.get_or_init(|| Related::new(site)).of(page)
    }

    /// What a page's `paginator` goes through, which the theme's `lists` setting decides.
    pub fn listing(&self, site: &Site, id: PageId) -> &[PageId] {
        self.listings[id.0].get_or_init(|| {
            let page = site.page(id);
            match (self.theme.settings.text_at("lists").as_deref(), page.kind) {
                (Some("navigation"), _) => self.navigator(site).children_in_order(id),
                (Some("posts"), Kind::Home) => {
                    let mut posts = lists::newest_below(site, id);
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

fn page_size(site: &Site, theme: &Theme) -> usize {
    let config = site.config();
    let sizes = [
        config.settings.lookup("pagination.pagerSize"),
        config.settings.get("paginate"),
        config.languages[0].params.get("paginate"),
        theme.settings.get("paginate"),
    ];
    match sizes.into_iter().flatten().find_map(|node| node.integer()?.try_into().ok()) {
        None => DEFAULT_PAGE_SIZE,
        Some(0) => usize::MAX,
        Some(size) => size,
    }
}
