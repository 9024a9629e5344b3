//! What the audit works out once, and keeps from one snapshot to the next.

use std::sync::{Arc, OnceLock};

use foldhash::HashSet;

use super::relearn::IgnoreLists;
use super::settings::{Exclusions, Settings};
use super::suggest::Suggester;
use super::templates::Templates;
use crate::site::Site;

pub struct Context {
    /// The snapshot that it was made for.
    site: Site,
    pub settings: Settings,
    pub templates: Arc<Templates>,
    pub suggester: Suggester,
    pub ignore_lists: Arc<IgnoreLists>,
    /// The file names that style sheets, scripts and data mention. They are read from disk.
    pub mentioned_on_disk: Arc<OnceLock<HashSet<String>>>,
}

impl Context {
    pub fn new(site: &Site, exclusions: &Exclusions, last: Option<&Self>) -> Self {
        let same_files =
            last.filter(|last| Arc::ptr_eq(&last.site.files().paths, &site.files().paths));
        let same_templates = same_files.filter(|last| {
            std::ptr::eq(last.site.config(), site.config()) && last.templates.are_those_of(site)
        });
        Self {
            site: site.clone(),
            settings: Settings::of(site, exclusions),
            templates: same_templates
                .map_or_else(|| Templates::of(site).into(), |last| last.templates.clone()),
            suggester: Suggester::new(site),
            ignore_lists: same_files.map(|last| last.ignore_lists.clone()).unwrap_or_default(),
            mentioned_on_disk: same_files
                .map(|last| last.mentioned_on_disk.clone())
                .unwrap_or_default(),
        }
    }

    /// Whether the site has the same pages at the same URLs, and the same templates.
    pub fn fits(&self, site: &Site) -> bool {
        self.site.is_addressed_like(site) && self.templates.are_those_of(site)
    }

    /// Whether both were made for the same settings, paths and templates.
    pub fn has_basis_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.templates, &other.templates)
    }
}
