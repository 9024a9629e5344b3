//! The list of what is published: every file of the output, by its path.
//!
//! An engine fills it in. The build writes it, the preview serves it, and the audit checks links
//! against it.

use super::{feeds, lists, llms, output};
use crate::model::{Asset, FileId, PageId, output_path};
use crate::site::Site;
use crate::source::paths;

pub struct Routes {
    /// The files are in the order of their paths.
    pub all: Vec<(String, Route)>,
    /// The pages that the sitemap names.
    pub in_sitemap: Vec<PageId>,
    /// The published pages for which the theme has no template.
    pub without_template: Vec<PageId>,
    pub notices: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// `number` counts from 1 through a paginated list.
    Page {
        id: PageId,
        number: usize,
    },
    /// Any other file that the engine makes, by the engine's own number for it.
    Engine(usize),
    Redirect(PageId),
    Copy(FileId),
    /// The whole sitemap or its index, or else one of its parts.
    Sitemap(Option<usize>),
    Robots,
    LlmsIndex,
    LlmsFull,
    Markdown(PageId),
}

/// Where two things want one path, the first that is added gets it.
pub struct RoutesBuilder<'a> {
    site: &'a Site,
    routes: Routes,
}

impl Routes {
    pub fn builder(site: &Site) -> RoutesBuilder<'_> {
        let routes = Self {
            all: Vec::new(),
            in_sitemap: Vec::new(),
            without_template: Vec::new(),
            notices: Vec::new(),
        };
        RoutesBuilder { site, routes }
    }

    pub fn find(&self, path: &str) -> Option<usize> {
        self.all.binary_search_by(|(known, _)| known.as_str().cmp(path)).ok()
    }

    /// Whether something is published at a decoded URL of the site.
    pub fn has_url(&self, url: &str) -> bool {
        self.find(&output_path(url)).is_some()
    }
}

impl RoutesBuilder<'_> {
    pub fn add(&mut self, path: impl Into<String>, route: Route) {
        let path = path.into();
        if paths::is_overlong(&path) {
            self.notice(format!("{path} is not written: that name is too long"));
        } else if output::is_publishable(&path) {
            self.routes.all.push((path, route));
        } else {
            self.notice(format!("{path} is not written: that name is reserved"));
        }
    }

    pub fn notice(&mut self, notice: String) {
        self.routes.notices.push(notice);
    }

    pub fn add_page(&mut self, id: PageId) {
        self.add(&self.site.page(id).output, Route::Page { id, number: 1 });
    }

    pub fn skip_page(&mut self, id: PageId) {
        self.routes.without_template.push(id);
    }

    pub fn add_assets(&mut self, assets: &[Asset]) {
        for asset in assets {
            self.add(output_path(&asset.url), Route::Copy(asset.file));
        }
    }

    pub fn add_redirects(&mut self, id: PageId) {
        for alias in &self.site.page(id).aliases {
            // A server finds `/old` as `old.html`, as it does a page without an extension.
            let path = output_path(&alias.url);
            let ending = if paths::extension(&path).starts_with("htm") { "" } else { ".html" };
            self.add(path + ending, Route::Redirect(id));
        }
    }

    /// The sitemap of `pages`, `robots.txt` and the files for language models, as far as the site
    /// leaves them on.
    pub fn add_site_files(&mut self, pages: &[PageId]) {
        let site = self.site;
        if is_enabled(site, "sitemap") {
            self.add_sitemap(pages);
        }
        if site.config().robots_txt {
            self.add("robots.txt", Route::Robots);
        }
        if llms::is_enabled(site) {
            self.add("llms.txt", Route::LlmsIndex);
        }
        if llms::has_copies(site) {
            self.add("llms-full.txt", Route::LlmsFull);
            for (id, page) in site.pages().filter(|&(id, _)| llms::is_included(site, id)) {
                self.add(format!("{}.md", page.output), Route::Markdown(id));
            }
        }
    }

    fn add_sitemap(&mut self, pages: &[PageId]) {
        let site = self.site;
        let mut named = pages.to_vec();
        named.retain(|&id| {
            lists::is_advertised(site, id) && site.keys(id).flag("sitemap.disable") != Some(true)
        });
        named.sort_by_key(|&id| &site.page(id).url);
        named.dedup_by_key(|id| &site.page(*id).url);
        self.add("sitemap.xml", Route::Sitemap(None));
        for part in 0..feeds::sitemap_parts(named.len()) {
            self.add(feeds::sitemap_name(part), Route::Sitemap(Some(part)));
        }
        self.routes.in_sitemap = named;
    }

    pub fn finish(mut self) -> Routes {
        self.routes.all.sort_by(|a, b| a.0.cmp(&b.0));
        self.routes.all.dedup_by(|later, first| later.0 == first.0);
        self.routes
    }
}

/// Whether the site's `disableKinds` leaves a kind of output on.
pub fn is_enabled(site: &Site, kind: &str) -> bool {
    let disabled = site.config().settings.items_at("disableKinds");
    !disabled.iter().filter_map(|item| item.text()).any(|name| name.eq_ignore_ascii_case(kind))
}
