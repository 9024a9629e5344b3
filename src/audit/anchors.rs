//! Whether a fragment leads somewhere on its page.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::names::{Names, Nearest, fold};
use super::templates::Templates;
use crate::markdown::BUILT_IN_SHORTCODES;
use crate::model::{Document, PageId};
use crate::site::Site;
use crate::source::paths;

/// A page with more ids than this is worth a table of them.
const MANY: usize = 64;

/// The ids of one snapshot's pages.
pub struct Anchors<'a> {
    site: &'a Site,
    templates: &'a Templates,
    /// The first ids of each page's own text, each after a line end. Links come in any order, and
    /// this spares each a search through scattered memory.
    short_lists: Vec<OnceLock<Box<str>>>,
    tables: RwLock<HashMap<PageId, Arc<Table<'a>>>>,
}

#[derive(Default)]
struct Table<'a> {
    /// The ids, with their accents composed.
    ids: HashSet<Cow<'a, str>>,
    /// The names of the shortcodes that it calls.
    shortcodes: HashSet<&'a str>,
    /// It calls one that nothing is known of, and that may bring in any text.
    has_unknown_text: bool,
    /// The folded tags of such shortcodes that only wrap text. Their arguments may become ids.
    wrapper_tags: String,
    names: OnceLock<Names>,
}

pub enum Anchor {
    Found,
    /// A template that Deckle does not run may make it.
    Unknown,
    /// The id is missing. This holds the nearest id, and whether that is surely the one meant.
    Missing(Option<(String, bool)>),
}

impl<'a> Anchors<'a> {
    pub fn new(site: &'a Site, templates: &'a Templates) -> Self {
        let short_lists = vec![OnceLock::new(); site.pages().len()];
        Self { site, templates, short_lists, tables: RwLock::default() }
    }

    pub fn find(&self, page: PageId, fragment: &str) -> Anchor {
        if self.is_in_short_list(page, fragment) || self.is_in_text(page, fragment) {
            return Anchor::Found;
        }
        let body = self.site.document(page).map(|document| &document.body);
        let table = self.table(page);
        let id = paths::percent_decode(fragment);
        let shortcodes =
            || table.shortcodes.iter().filter_map(|name| self.templates.shortcode(name));
        if self.templates.has_id(&id) || shortcodes().any(|shortcode| shortcode.has_id(&id)) {
            return Anchor::Found;
        }
        let names = table.names.get_or_init(|| table.ids.iter().map(|id| &**id).collect());
        let nearest = names.nearest(&id);
        let may_be_made = table.has_unknown_text
            || table.wrapper_tags.contains(&format!("-{}-", fold(&id)))
            || shortcodes().any(|shortcode| shortcode.may_make_id(&id));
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

    /// Reading the pages' ids in order is quicker than as links ask for them.
    pub fn list_all(&self) {
        (0..self.short_lists.len()).into_par_iter().for_each(|page| {
            self.short_list(PageId(page));
        });
    }

    fn short_list(&self, page: PageId) -> &str {
        self.short_lists[page.0].get_or_init(|| {
            let ids = self.site.document(page).into_iter().flat_map(|document| document.body.ids());
            let ids = ids.take(MANY).filter(|id| !id.contains('\n'));
            ids.flat_map(|id| ["\n", id]).collect::<String>().into()
        })
    }

    fn is_in_short_list(&self, page: PageId, fragment: &str) -> bool {
        let mut ids = self.short_list(page).as_bytes().split(|&byte| byte == b'\n');
        ids.any(|id| id == fragment.as_bytes())
    }

    /// The site's own test reads every id, which would be quadratic on a page with thousands.
    fn is_in_text(&self, page: PageId, fragment: &str) -> bool {
        let body = self.site.document(page).map(|document| &document.body);
        let is_long = body.is_some_and(|body| body.headings.len() + body.anchors.len() > MANY);
        let is_special =
            fragment.is_empty() || fragment.eq_ignore_ascii_case("top") || fragment.contains(":~:");
        if !is_long || is_special {
            return self.site.has_anchor(page, fragment);
        }
        let ids = &self.table(page).ids;
        ids.contains(fragment) || ids.contains(&*paths::composed(&paths::percent_decode(fragment)))
    }

    fn table(&self, page: PageId) -> Arc<Table<'a>> {
        let known = self.tables.read().unwrap_or_else(PoisonError::into_inner).get(&page).cloned();
        known.unwrap_or_else(|| {
            let table = self.make_table(page);
            let mut tables = self.tables.write().unwrap_or_else(PoisonError::into_inner);
            tables.entry(page).or_insert(table.into()).clone()
        })
    }

    fn make_table(&self, page: PageId) -> Table<'a> {
        let mut table = Table::default();
        for Document { file, body, .. } in self.site.documents_shown(page) {
            table.ids.extend(body.ids().map(paths::composed));
            table.shortcodes.extend(body.calls.iter().map(|call| call.name.as_str()));
            let is_unknown = |name| {
                self.templates.shortcode(name).is_none() && !BUILT_IN_SHORTCODES.contains(&name)
            };
            for call in body.calls.iter().filter(|call| is_unknown(call.name.as_str())) {
                table.has_unknown_text |= !call.is_paired;
                let tag = file.text.get(call.range.clone()).unwrap_or_default();
                table.wrapper_tags.extend(["-", &fold(tag), "-"]);
            }
        }
        table
    }
}
