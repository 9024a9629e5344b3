//! Which files a site gets under a theme with layouts.

use super::lookup::{LayoutId, REGISTRIES};
use super::plan::BuildPlan;
use crate::generate::routes::{self, Route, Routes, RoutesBuilder};
use crate::generate::{search, urls};
use crate::model::{Asset, PageId, output_path};
use crate::site::Site;
use crate::source::paths;

pub struct FileList {
    pub routes: Routes,
    /// What each [`Route::Engine`] stands for.
    pub files: Vec<ThemeFile>,
}

#[derive(Clone, Copy, Debug)]
pub enum ThemeFile {
    /// `id` is the site's own page for the purpose, or else a home page.
    NotFound {
        id: PageId,
        layout: LayoutId,
    },
    Registry(LayoutId),
    Styles,
    Scripts,
    Feed(PageId),
    Search {
        language: usize,
        part: search::Part,
    },
    SidebarLists {
        language: usize,
    },
    Sections {
        language: usize,
    },
}

impl FileList {
    /// The routes with more files, whose numbers follow those of `files`.
    pub fn routes_with<'a>(&self, site: &Site, paths: impl Iterator<Item = &'a str>) -> Routes {
        let mut builder = Routes::builder(site);
        for notice in &self.routes.notices {
            builder.notice(notice.clone());
        }
        for (path, route) in &self.routes.all {
            builder.add(path, *route);
        }
        for (index, path) in paths.enumerate() {
            builder.add(path, Route::Engine(self.files.len() + index));
        }
        Routes {
            in_sitemap: self.routes.in_sitemap.clone(),
            without_template: self.routes.without_template.clone(),
            ..builder.finish()
        }
    }
}

struct Lister<'a> {
    site: &'a Site,
    plan: &'a BuildPlan,
    routes: RoutesBuilder<'a>,
    files: Vec<ThemeFile>,
}

/// Where two things want one path, pages come first, then the site's own files, then redirects,
/// then what Deckle makes.
pub fn list(site: &Site, plan: &BuildPlan, assets: &[Asset]) -> FileList {
    let mut lister = Lister { site, plan, routes: Routes::builder(site), files: Vec::new() };
    if let Some(notice) = &plan.theme.notice {
        lister.routes.notice(notice.clone());
    }
    let pages = lister.add_pages();
    lister.routes.add_assets(assets);
    for &id in &pages {
        lister.add_companions(id);
    }
    lister.add_theme_files();
    lister.routes.add_site_files(&pages);
    for language in 0..site.config().languages.len() {
        lister.add_language_files(language);
    }
    if site.config().base_url.origin.is_empty() {
        let notice = "feeds and the sitemap need the site's full address; set baseURL or pass -u";
        lister.routes.notice(notice.to_owned());
    }
    FileList { routes: lister.routes.finish(), files: lister.files }
}

impl Lister<'_> {
    fn add(&mut self, path: impl Into<String>, file: ThemeFile) {
        self.routes.add(path, Route::Engine(self.files.len()));
        self.files.push(file);
    }

    /// Returns the pages that have a template.
    fn add_pages(&mut self) -> Vec<PageId> {
        let mut pages = Vec::new();
        for (id, _) in self.site.pages().filter(|(_, page)| page.published) {
            match self.plan.layout_of(id) {
                Some(_) => pages.push(id),
                None => self.routes.skip_page(id),
            }
        }
        // A page that somebody wrote wins over a generated list at the same URL.
        pages.sort_by_key(|&id| self.site.page(id).file.is_none());
        for &id in &pages {
            self.routes.add_page(id);
        }
        pages
    }

    fn add_companions(&mut self, id: PageId) {
        let page = self.site.page(id);
        let Some(layout) = self.plan.layout_of(id) else { return };
        self.routes.add_redirects(id);
        if page.is_list() && layout.usage.paginator.is_used() {
            for number in 2..=self.plan.page_count(self.site, id) {
                let path = output_path(&urls::numbered(&page.url, number));
                self.routes.add(path, Route::Page { id, number });
            }
        }
        if page.is_not_found() {
            let path = output_path(&urls::not_found(self.site.language(id)));
            self.add(path, ThemeFile::NotFound { id, layout: layout.id });
        }
    }

    fn add_theme_files(&mut self) {
        let plan = self.plan;
        for layout in plan.layouts.iter() {
            if let Some(path) = paths::inside(REGISTRIES, &layout.name) {
                self.add(path, ThemeFile::Registry(layout.id));
            }
        }
        if plan.layouts.any(|usage| usage.assets.is_used()) {
            self.add(&plan.theme.assets.styles.path, ThemeFile::Styles);
            self.add(&plan.theme.assets.scripts.path, ThemeFile::Scripts);
        }
        if routes::is_enabled(self.site, "rss") {
            for (id, page) in self.site.pages().filter(|(_, it)| it.published && it.is_list()) {
                self.add(output_path(&urls::feed(&page.url)), ThemeFile::Feed(id));
            }
        }
    }

    fn add_language_files(&mut self, language: usize) {
        let site = self.site;
        let layouts = &self.plan.layouts;
        let settings = &site.config().languages[language];
        let home = site.home(language);
        if routes::is_enabled(site, "404")
            && let Some(layout) = layouts.named(urls::NOT_FOUND)
        {
            let file = ThemeFile::NotFound { id: home, layout: layout.id };
            self.add(output_path(&urls::not_found(settings)), file);
            self.add(urls::NOT_FOUND, file);
        }
        if language == 0 && site.page(home).url != "/" && site.page(home).published {
            self.routes.add("index.html", Route::Redirect(home));
        }
        for (name, part) in self.plan.search[language].iter().flat_map(search::Index::parts) {
            let path = output_path(&(urls::search(settings) + &name));
            self.add(path, ThemeFile::Search { language, part });
        }
        if layouts.any(|usage| usage.assets.has("navigation_url")) {
            let path = output_path(&urls::sidebar_lists(settings));
            self.add(path, ThemeFile::SidebarLists { language });
        }
        if layouts.any(|usage| usage.assets.has("sections_url")) {
            self.add(output_path(&urls::sections(settings)), ThemeFile::Sections { language });
        }
    }
}
