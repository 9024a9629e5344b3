//! What the audit works out once and keeps while only pages' text changes.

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
    pub templates: Templates,
    pub suggester: Suggester,
    pub ignore_lists: IgnoreLists,
    /// The file names that style sheets, scripts and data mention. They are read from disk.
    pub mentioned_on_disk: Arc<OnceLock<HashSet<String>>>,
}

impl Context {
    pub fn new(site: &Site, exclusions: &Exclusions, last: Option<&Self>) -> Self {
        let same_files =
            last.filter(|last| Arc::ptr_eq(&last.site.files().paths, &site.files().paths));
        let (mut settings, ignore_lists) = (Settings::of(site, exclusions), IgnoreLists::default());
        settings.findings.extend(ignore_lists.faults(site));
        Self {
            site: site.clone(),
            settings,
            templates: Templates::of(site),
            suggester: Suggester::new(site),
            ignore_lists,
            mentioned_on_disk: same_files
                .map(|last| last.mentioned_on_disk.clone())
                .unwrap_or_default(),
        }
    }

    /// Whether the site has the same pages at the same places, and the same templates.
    pub fn fits(&self, site: &Site) -> bool {
        Arc::ptr_eq(self.site.structure(), site.structure()) && self.templates.are_those_of(site)
    }
}
