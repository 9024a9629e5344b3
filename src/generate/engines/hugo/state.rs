//! All that the templates of one snapshot share.

use std::sync::Arc;

use super::builtins::PartialCache;
use super::content::Contents;
use super::functions::locale_tag;
use super::layouts::Layouts;
use super::markdown::Markup;
use super::memo::Waits;
use super::objects::Objects;
use super::pages::Pages;
use super::pipes::Pipes;
use super::project::Project;
use super::resources::Resources;
use super::store::Stores;
use super::template::{Locale, Result};
use crate::generate::date::build_time;
use crate::generate::engine::Tools;
use crate::model::PageId;
use crate::site::Site;
use std::sync::atomic::AtomicUsize;

pub struct State {
    pub site: Site,
    pub tools: Tools,
    pub pages: Pages,
    pub project: Project,
    /// Each language has one.
    pub locales: Vec<Locale>,
    pub layouts: Layouts,
    pub markup: Markup,
    pub objects: Objects,
    pub contents: Contents,
    pub resources: Resources,
    pub pipes: Pipes,
    pub stores: Stores,
    pub partials: PartialCache,
    pub waits: Waits,
    /// How many blocks without a key have been deferred.
    pub deferred_count: AtomicUsize,
    /// The last value of `math.Counter`.
    pub counter: AtomicUsize,
    /// The base URL is put in front of each link after rendering.
    pub canonifies_urls: bool,
}

impl State {
    pub fn new(site: &Site, tools: &Tools) -> Result<Arc<Self>> {
        let pages = Pages::new(site);
        let project = Project::new(site)?;
        let config = site.config();
        let now = build_time().to_zoned_datetime(jiff::tz::TimeZone::system());
        let default = &config.languages[0];
        let locales = config.languages.iter().enumerate().map(|(index, language)| Locale {
            tag: locale_tag(&[&language.locale, &language.code, &default.locale, &default.code]),
            time_zone: config.time_zone.clone(),
            title_case: project
                .settings(index)
                .text_at("titleCaseStyle")
                .map_or("ap".into(), |it| it.to_lowercase()),
            now: now.clone(),
        });
        Ok(Arc::new(Self {
            site: site.clone(),
            tools: tools.clone(),
            locales: locales.collect(),
            layouts: Layouts::new(&project, &config.languages),
            markup: Markup::new(&project, config.languages.len())?,
            objects: Objects::new(&pages),
            contents: Contents::new(&pages),
            resources: Resources::default(),
            pipes: Pipes::default(),
            stores: Stores::new(&pages),
            partials: PartialCache::default(),
            waits: Waits::default(),
            deferred_count: AtomicUsize::new(0),
            counter: AtomicUsize::new(0),
            canonifies_urls: config.settings.flag_at("canonifyURLs") == Some(true),
            pages,
            project,
        }))
    }

    /// What to call a page in a message: its file, or else its URL.
    pub fn page_name(&self, id: PageId) -> &str {
        let page = self.pages.get(id);
        match page.file {
            Some(file) => self.site.files().path(file),
            None if page.url.is_empty() => self.pages.kind(id),
            None => &page.url,
        }
    }
}
