//! Whether a fragment leads somewhere on its page.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use foldhash::{HashMap, HashSet};

use super::names::{Names, Nearest};
use super::templates::Templates;
use crate::markdown::BUILT_IN_SHORTCODES;
use crate::model::PageId;
use crate::site::Site;
use crate::source::paths;

/// A page with more ids than this is worth a table of them.
const MANY: usize = 64;

/// The ids of one snapshot's pages.
pub struct Anchors<'a> {
    site: &'a Site,
    templates: &'a Templates,
    tables: RwLock<HashMap<PageId, Arc<Table<'a>>>>,
}

struct Table<'a> {
    ids: HashSet<&'a str>,
    shortcodes: HashSet<&'a str>,
    names: OnceLock<Names>,
}

pub enum Anchor {
    Found,
    /// A template that Deckle does not run may make it.
    Unknown,
    /// With the nearest id, and whether that is surely the one meant.
    Missing(Option<(String, bool)>),
}

impl<'a> Anchors<'a> {
    pub fn new(site: &'a Site, templates: &'a Templates) -> Self {
        Self { site, templates, tables: RwLock::default() }
    }

    pub fn find(&self, page: PageId, fragment: &str) -> Anchor {
        let body = self.site.document(page).map(|document| &document.body);
        let is_long = body.is_some_and(|body| body.headings.len() + body.anchors.len() > MANY);
        if (is_long && self.table(page).ids.contains(&*paths::percent_decode(fragment)))
            || self.site.has_anchor(page, fragment)
        {
            return Anchor::Found;
        }
        let (table, id) = (self.table(page), paths::percent_decode(fragment));
        let shortcodes =
            || table.shortcodes.iter().map(|&name| (name, self.templates.shortcode(name)));
        if self.templates.has_id(&id)
            || shortcodes().any(|(_, shortcode)| shortcode.is_some_and(|it| it.has_id(&id)))
        {
            return Anchor::Found;
        }
        let names = table.names.get_or_init(|| table.ids.iter().copied().collect());
        let nearest = names.nearest(&id);
        let may_be_made = shortcodes().any(|(name, shortcode)| match shortcode {
            Some(shortcode) => shortcode.may_make_id(&id),
            None => !BUILT_IN_SHORTCODES.contains(&name),
        });
        let is_all_template = body.is_none() || self.site.page(page).read_only;
        // A script reads `#/route`, `#!route` and `#key=value`; they name no element.
        let is_for_script = id.starts_with(['/', '!']) || id.contains('=');
        let is_open =
            may_be_made || is_all_template || is_for_script || self.templates.may_compute_id(&id);
        match nearest {
            Some(Nearest { is_same: false, .. }) | None if is_open => Anchor::Unknown,
            _ => Anchor::Missing(nearest.map(|found| (found.name.to_owned(), found.is_same))),
        }
    }

    fn table(&self, page: PageId) -> Arc<Table<'a>> {
        let known = self.tables.read().unwrap_or_else(PoisonError::into_inner).get(&page).cloned();
        known.unwrap_or_else(|| {
            let documents = self.site.documents_shown(page);
            let bodies = || documents.iter().map(|&document| &document.body);
            let table = Table {
                ids: bodies().flat_map(|body| body.ids()).collect(),
                shortcodes: bodies().flat_map(|body| &body.calls).map(|call| &*call.name).collect(),
                names: OnceLock::new(),
            };
            let mut tables = self.tables.write().unwrap_or_else(PoisonError::into_inner);
            tables.entry(page).or_insert(table.into()).clone()
        })
    }
}
