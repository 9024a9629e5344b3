//! What the audit works out once and keeps while every link leads where it did.

use std::sync::{Arc, OnceLock};

use foldhash::HashSet;

use super::relearn::IgnoreLists;
use super::settings::{Exclusions, Settings};
use super::suggest::Suggester;
use super::templates::Templates;
use crate::model::Page;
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
        Self {
            site: site.clone(),
            settings: Settings::of(site, exclusions),
            templates: Templates::of(site),
            suggester: Suggester::new(site),
            ignore_lists: IgnoreLists::default(),
            mentioned_on_disk: same_files
                .map(|last| last.mentioned_on_disk.clone())
                .unwrap_or_default(),
        }
    }

    /// Whether the site has the same pages at the same places, and the same templates.
    pub fn fits(&self, site: &Site) -> bool {
        resolves_alike(&self.site, site) && self.templates.are_those_of(site)
    }
}

/// A new title, date or weight gives a site another structure, but changes no link's target.
fn resolves_alike(old: &Site, new: &Site) -> bool {
    let (a, b) = (old.structure(), new.structure());
    Arc::ptr_eq(a, b)
        || (std::ptr::eq(old.config(), new.config())
            && Arc::ptr_eq(&old.files().paths, &new.files().paths)
            && (&a.assets, &a.partials, &a.generated) == (&b.assets, &b.partials, &b.generated)
            && a.pages.len() == b.pages.len()
            && a.pages.iter().zip(&b.pages).all(|(a, b)| is_same_target(a, b)))
}

fn is_same_target(a: &Page, b: &Page) -> bool {
    fn facts(page: &Page) -> impl PartialEq {
        let names = [&page.url, &page.output, &page.logical_path, &page.content_path];
        let place = (page.file, page.kind, page.language, page.is_bundle, &page.translations);
        (names, place, page.status, page.published, page.read_only, &page.inherited)
    }
    facts(a) == facts(b)
        && a.aliases.iter().map(|it| &it.url).eq(b.aliases.iter().map(|it| &it.url))
}
