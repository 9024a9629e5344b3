//! The lists of pages that a page or a site has.

use std::sync::OnceLock;

use super::super::pages::Role;
use super::super::state::State;
use super::super::template::Value;
use super::terms::Terms;
use super::tree::{Tree, Visibility};
use super::{no_pages, page_list};
use crate::model::{Kind, PageId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    Pages,
    RegularPages,
    RegularPagesRecursive,
    Sections,
}

/// One list for each [`Collection`].
pub type CollectionCache = [OnceLock<Value>; 4];

pub fn of_page(state: &State, id: PageId, collection: Collection) -> Value {
    let page = state.pages.get(id);
    if matches!(state.pages.role(id), Role::Standalone(_)) {
        return match collection {
            Collection::Pages => site_pages(state, page.language),
            Collection::Sections => no_pages(),
            _ => site_regular_pages(state, page.language),
        };
    }
    let cache = &state.objects.page_caches[id.0].collections[collection as usize];
    cache.get_or_init(|| keep(state, listed(state, id, collection))).clone()
}

pub fn site_pages(state: &State, language: usize) -> Value {
    let cache = &state.objects.site_caches[language].pages;
    cache.get_or_init(|| keep(state, global(state, language).collect())).clone()
}

pub fn site_regular_pages(state: &State, language: usize) -> Value {
    let regular = || global(state, language).filter(|&id| !state.site.page(id).is_list());
    let cache = &state.objects.site_caches[language].regular_pages;
    cache.get_or_init(|| keep(state, regular().collect())).clone()
}

/// The pages of all languages.
pub fn all_pages(state: &State) -> Value {
    let all = state.objects.all_pages.get_or_init(|| {
        let languages = Tree::of(state).languages.iter();
        let mut ids: Vec<PageId> = languages.flat_map(|&it| global(state, it)).collect();
        ids.sort_by(|&a, &b| page_list::usual_order(state, a, b));
        keep(state, ids)
    });
    all.clone()
}

/// The pages of a language that the site lists, in the usual order.
pub fn global(state: &State, language: usize) -> impl Iterator<Item = PageId> {
    let tree = Tree::of(state);
    let ranked = state.site.structure().ranked.get(language).into_iter().flatten();
    ranked.copied().filter(|&id| tree.has(id, Visibility::Global))
}

fn keep(state: &State, ids: Vec<PageId>) -> Value {
    state.objects.lists.share(state.objects.page_list(ids))
}

fn listed(state: &State, id: PageId, collection: Collection) -> Vec<PageId> {
    let tree = Tree::of(state);
    let kind = state.pages.get(id).kind;
    let mut ids = match (kind, collection) {
        (Kind::Page, _) => Vec::new(),
        (_, Collection::Sections) => tree.children(id).to_vec(),
        (Kind::Term, _) => Terms::of(state).members(id).iter().map(|&(_, page)| page).collect(),
        (Kind::Taxonomy, Collection::Pages)
        | (Kind::Home | Kind::Section, Collection::RegularPagesRecursive) => tree.descendants(id),
        _ => tree.children(id).to_vec(),
    };
    let is_wanted = |found: Kind| match (collection, kind) {
        (Collection::Pages, Kind::Term) => true,
        (Collection::Pages, Kind::Taxonomy) => found == Kind::Term,
        (Collection::Pages, _) => matches!(found, Kind::Page | Kind::Section),
        (Collection::Sections, _) => found == Kind::Section,
        _ => found == Kind::Page,
    };
    ids.retain(|&it| tree.has(it, Visibility::Local) && is_wanted(state.site.page(it).kind));
    ids
}
