//! The lists of pages that a page or a site has.

use std::sync::OnceLock;

use super::super::pages::Role;
use super::super::state::State;
use super::super::template::{List, Value};
use super::page::{FoundBy, PageObject};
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
    let list = cache.get_or_init(|| match (page.kind, collection) {
        (Kind::Page, _) | (Kind::Term, Collection::Sections) => no_pages(),
        (Kind::Term, _) => of_term(state, id),
        _ => keep(state, below(state, id, collection)),
    });
    list.clone()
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
        ids.sort_by(|&a, &b| page_list::usual_order(state, 0, a, b));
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

/// Even a term's regular pages are all of its pages.
fn of_term(state: &State, id: PageId) -> Value {
    let tree = Tree::of(state);
    let members = Terms::of(state).members(id).iter();
    let members = members.filter(|member| tree.has(member.page, Visibility::Local));
    if members.clone().all(|member| member.weight == 0) {
        return keep(state, members.map(|member| member.page).collect());
    }
    let pages = members.map(|it| PageObject::found_by(state, it.page, FoundBy::Rank(it.weight)));
    Value::list(List::PAGES, pages)
}

fn below(state: &State, id: PageId, collection: Collection) -> Vec<PageId> {
    let tree = Tree::of(state);
    let (mut ids, kinds): (_, &[Kind]) = match (state.pages.get(id).kind, collection) {
        (Kind::Taxonomy, Collection::Pages) => (tree.descendants(id), &[Kind::Term]),
        (Kind::Home | Kind::Section, Collection::RegularPagesRecursive) => {
            (tree.descendants(id), &[Kind::Page])
        }
        (_, Collection::Pages) => (tree.children(id).to_vec(), &[Kind::Page, Kind::Section]),
        (_, Collection::Sections) => (tree.children(id).to_vec(), &[Kind::Section]),
        _ => (tree.children(id).to_vec(), &[Kind::Page]),
    };
    ids.retain(|&it| tree.has(it, Visibility::Local) && kinds.contains(&state.site.page(it).kind));
    ids
}
