//! Every file of the output, by its path.

use super::foreign::{Lazysite, llms};
use super::plan::{Plan, is_advertised};
use super::templates::{LayoutId, NOT_FOUND, REGISTRIES, Templates};
use super::{feeds, output, search};
use crate::model::{FileId, PageId, TemplateLanguage, output_path};
use crate::site::Site;
use crate::source::{Error, Result, paths};

/// In the order of their paths.
#[derive(Default)]
pub struct Routes {
    pub all: Vec<(String, Output)>,
    /// The pages that the sitemap names.
    pub mapped: Vec<PageId>,
    pub notices: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub enum Output {
    /// `number` counts from 1 through a paginated list.
    Page {
        id: PageId,
        layout: LayoutId,
        number: usize,
    },
    /// `id` is the site's own page for the purpose, or else a home page.
    NotFound {
        id: PageId,
        layout: LayoutId,
    },
    Registry(LayoutId),
    LazysitePage(PageId),
    /// A place in [`Lazysite::files`].
    LazysiteFile(usize),
    Redirect(PageId),
    Copy(FileId),
    Styles,
    Scripts,
    Feed(PageId),
    /// The whole sitemap or its index, or else one of its parts.
    Sitemap(Option<usize>),
    Robots,
    LlmsIndex,
    LlmsFull,
    Markdown(PageId),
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

impl Routes {
    /// Where two things want one path, the first that is added gets it: pages, then the site's
    /// own files, then redirects, then what Deckle makes.
    pub fn new(site: &Site, plan: &Plan, templates: &Templates) -> Result<Self> {
        let mut routes = Self::default();
        let pages = routes.add_pages(site, templates)?;
        for asset in plan.inputs.assets.iter() {
            routes.add(output_path(&asset.url), Output::Copy(asset.file));
        }
        for &(id, layout) in &pages {
            routes.add_companions(site, plan, templates, id, layout);
        }
        let in_sitemap =
            |id| is_advertised(site, id) && site.keys(id).flag("sitemap.disable") != Some(true);
        routes.mapped = pages.iter().map(|&(id, _)| id).filter(|&id| in_sitemap(id)).collect();
        routes.mapped.sort_by_key(|&id| &site.page(id).url);
        routes.mapped.dedup_by_key(|id| &site.page(*id).url);
        routes.add_site_files(site, plan, templates);
        for language in 0..site.config().languages.len() {
            routes.add_language_files(site, plan, templates, language);
        }
        Ok(routes.sorted())
    }

    /// A lazysite gets nothing that it does not ask for with a page, a file or a registry.
    pub fn of_lazysite(site: &Site, plan: &Plan, lazysite: &Lazysite) -> Self {
        let mut routes = Self { notices: Vec::from_iter(lazysite.notice()), ..Self::default() };
        for id in lazysite.pages() {
            routes.add(&site.page(id).output, Output::LazysitePage(id));
        }
        for asset in plan.inputs.assets.iter() {
            routes.add(output_path(&asset.url), Output::Copy(asset.file));
        }
        for (index, (path, _)) in lazysite.files.iter().enumerate() {
            routes.add(path, Output::LazysiteFile(index));
        }
        lazysite.pages().for_each(|id| routes.add_redirects(site, id));
        routes.sorted()
    }

    fn sorted(mut self) -> Self {
        self.all.sort_by(|a, b| a.0.cmp(&b.0));
        self.all.dedup_by(|later, first| later.0 == first.0);
        self
    }

    pub fn find(&self, path: &str) -> Option<usize> {
        self.all.binary_search_by(|(known, _)| known.as_str().cmp(path)).ok()
    }

    /// Whether something is published at a decoded URL of the site.
    pub fn has_url(&self, url: &str) -> bool {
        self.find(&output_path(url)).is_some()
    }

    fn add(&mut self, path: impl Into<String>, output: Output) {
        let path = path.into();
        if paths::is_overlong(&path) {
            self.notices.push(format!("{path} is not written: that name is too long"));
        } else if output::is_publishable(&path) {
            self.all.push((path, output));
        } else {
            self.notices.push(format!("{path} is not written: that name is reserved"));
        }
    }

    /// Returns the pages that have a template. Only lists may go without one.
    fn add_pages(&mut self, site: &Site, templates: &Templates) -> Result<Vec<(PageId, LayoutId)>> {
        let mut pages = Vec::new();
        for (id, page) in site.pages().filter(|(_, page)| page.published) {
            match templates.for_page(site, id) {
                Some(layout) => pages.push((id, layout.id)),
                None if page.is_list() => {}
                None => {
                    let error = Error::new("the theme has no template for this page");
                    let error = error.in_file(site.place(id).path);
                    return Err(error.with_help("add templates/_default/single.html"));
                }
            }
        }
        pages.sort_by_key(|&(id, _)| site.page(id).file.is_none());
        for &(id, layout) in &pages {
            self.add(&site.page(id).output, Output::Page { id, layout, number: 1 });
        }
        Ok(pages)
    }

    fn add_companions(
        &mut self,
        site: &Site,
        plan: &Plan,
        templates: &Templates,
        id: PageId,
        layout: LayoutId,
    ) {
        let page = site.page(id);
        self.add_redirects(site, id);
        if page.is_list() && templates.layout(layout).mentions.words.contains("paginator") {
            for number in 2..=plan.page_count(site, id) {
                self.add(
                    output_path(&numbered_url(&page.url, number)),
                    Output::Page { id, layout, number },
                );
            }
        }
        if page.is_not_found() {
            self.add(not_found_path(site, page.language), Output::NotFound { id, layout });
        }
    }

    fn add_redirects(&mut self, site: &Site, id: PageId) {
        for alias in &site.page(id).aliases {
            // A server finds `/old` as `old.html`, as it does a page without an extension.
            let path = output_path(&alias.url);
            let ending = if paths::extension(&path).starts_with("htm") { "" } else { ".html" };
            self.add(path + ending, Output::Redirect(id));
        }
    }

    fn add_site_files(&mut self, site: &Site, plan: &Plan, templates: &Templates) {
        let (config, theme) = (site.config(), &plan.inputs.theme);
        for layout in templates.layouts() {
            if let Some(path) = paths::inside(REGISTRIES, &layout.name) {
                self.add(path, Output::Registry(layout.id));
            }
        }
        for (bundle, output) in
            [(&theme.assets.styles, Output::Styles), (&theme.assets.scripts, Output::Scripts)]
        {
            if templates.mention("assets") {
                self.add(&bundle.path, output);
            }
        }
        let published = || site.pages().filter(|(_, page)| page.published);
        for (id, page) in published().filter(|(_, page)| page.is_list() && makes(site, "rss")) {
            self.add(output_path(&feed_url(&page.url)), Output::Feed(id));
        }
        if makes(site, "sitemap") {
            self.add("sitemap.xml", Output::Sitemap(None));
            for part in 0..feeds::sitemap_parts(self.mapped.len()) {
                self.add(feeds::sitemap_name(part), Output::Sitemap(Some(part)));
            }
        }
        if config.robots_txt {
            self.add("robots.txt", Output::Robots);
        }
        if llms::is_enabled(site) {
            self.add("llms.txt", Output::LlmsIndex);
        }
        if has_markdown_copies(site) {
            self.add("llms-full.txt", Output::LlmsFull);
            for (id, page) in published().filter(|&(id, _)| llms::copy(site, id).is_some()) {
                self.add(format!("{}.md", page.output), Output::Markdown(id));
            }
        }
    }

    fn add_language_files(
        &mut self,
        site: &Site,
        plan: &Plan,
        templates: &Templates,
        language: usize,
    ) {
        let (id, files) = (site.home(language), LanguageFiles::of(site, language));
        if let Some(layout) = templates.named(NOT_FOUND).filter(|_| makes(site, "404")) {
            let output = Output::NotFound { id, layout: layout.id };
            self.add(not_found_path(site, language), output);
            self.add(NOT_FOUND, output);
        }
        let home = &site.page(id).url;
        if language == 0 && home != "/" && site.page(id).published {
            self.add("index.html", Output::Redirect(id));
        }
        for (name, part) in plan.search[language].iter().flat_map(search::Index::parts) {
            self.add([&files.search[1..], &name].concat(), Output::Search { language, part });
        }
        if templates.mention("navigation_url") {
            self.add(&files.lists[1..], Output::SidebarLists { language });
        }
        if templates.mention("sections_url") {
            self.add(&files.sections[1..], Output::Sections { language });
        }
    }
}

/// The URLs of the files that a language's pages share.
pub struct LanguageFiles {
    /// A folder.
    pub search: String,
    pub lists: String,
    pub sections: String,
}

impl LanguageFiles {
    pub fn of(site: &Site, language: usize) -> Self {
        let code = &site.config().languages[language].code;
        Self {
            search: format!("/search-index/{code}/"),
            lists: format!("/js/navigation.{code}.json"),
            sections: format!("/js/sections.{code}.json"),
        }
    }
}

fn not_found_path(site: &Site, language: usize) -> String {
    output_path(&format!("{}/{NOT_FOUND}", site.config().languages[language].prefix))
}

/// Whether the site leaves a kind of output on.
fn makes(site: &Site, kind: &str) -> bool {
    let disabled = site.config().settings.items_at("disableKinds");
    !disabled.iter().filter_map(|item| item.text()).any(|name| name.eq_ignore_ascii_case(kind))
}

/// They double the number of files, so only Verne's sites get them without asking.
pub fn has_markdown_copies(site: &Site) -> bool {
    let config = site.config();
    let usual = config.conventions.template_language == TemplateLanguage::Verne;
    llms::is_enabled(site) && config.settings.flag_at("llms.full").unwrap_or(usual)
}

/// Where the files that belong to the list at `url` go.
fn folder_of(url: &str) -> String {
    match url.strip_suffix("index.html").unwrap_or(url) {
        folder if folder.ends_with('/') => folder.to_owned(),
        file => format!("{}/", file.strip_suffix(".html").unwrap_or(file)),
    }
}

pub fn feed_url(url: &str) -> String {
    folder_of(url) + "index.xml"
}

pub fn numbered_url(url: &str, number: usize) -> String {
    if number == 1 { url.to_owned() } else { format!("{}page/{number}/", folder_of(url)) }
}
