//! All that the templates of one snapshot share.

use std::sync::Arc;

use jiff::Timestamp;

use super::content::Contents;
use super::layouts::Layouts;
use super::markdown::Markup;
use super::memo::Waits;
use super::objects::Objects;
use super::pages::Pages;
use super::project::Project;
use super::resources::Resources;
use super::template::{Locale, Result};
use crate::generate::engine::Tools;
use crate::site::Site;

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
    pub waits: Waits,
}

impl State {
    pub fn new(site: &Site, tools: &Tools) -> Result<Arc<Self>> {
        let pages = Pages::new(site);
        let project = Project::new(site)?;
        let config = site.config();
        let now = Timestamp::now().to_zoned_datetime(jiff::tz::TimeZone::system());
        let locales = config.languages.iter().enumerate().map(|(index, language)| Locale {
            tag: language.locale.clone(),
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
            layouts: Layouts::new(&project)?,
            markup: Markup::new(&project, config.languages.len())?,
            objects: Objects::new(&pages),
            contents: Contents::new(&pages),
            resources: Resources::default(),
            waits: Waits::default(),
            pages,
            project,
        }))
    }
}
