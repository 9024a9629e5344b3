//! The pages above, below and beside a page, and its translations.

use std::borrow::Cow;

use super::super::pages::{Role, Standalone};
use super::super::state::State;
use super::super::template::{Result, TemplateError, Value};
use super::collections::{self, Collection};
use super::page_list;
use super::tree::{Tree, Visibility};
use crate::front_matter::Node;
use crate::model::{Kind, PageId};
use crate::source::paths;

/// One of the methods that take no arguments.
pub fn get(state: &State, id: PageId, name: &str) -> Option<Value> {
    let objects = &state.objects;
    let collection = |which| collections::of_page(state, id, which);
    let section_path = || &state.pages.get(current_section(state, id)).logical_path;
    Some(match name {
        "Parent" => state.pages.get(id).parent.map(|parent| objects.page(parent)).into(),
        "Ancestors" => {
            let cache = &objects.page_caches[id.0].ancestors;
            cache.get_or_init(|| objects.page_list(lineage(state, id).skip(1))).clone()
        }
        "CurrentSection" => objects.page(current_section(state, id)),
        "FirstSection" => objects.page(first_section(state, id)),
        "SectionsPath" => section_path().as_str().into(),
        "SectionsEntries" => Value::strings(section_path().split('/').filter(|it| !it.is_empty())),
        "Pages" => collection(Collection::Pages),
        "RegularPages" => collection(Collection::RegularPages),
        "RegularPagesRecursive" => collection(Collection::RegularPagesRecursive),
        "Sections" => collection(Collection::Sections),
        "Next" | "Prev" | "NextInSection" | "PrevInSection" => neighbour(state, id, name).into(),
        "TranslationKey" => (*translation_key(state, id)).into(),
        "IsTranslated" => (all_translations(state, id).len() > 1).into(),
        "AllTranslations" => objects.page_list(sorted_translations(state, id)),
        "Translations" => {
            objects.page_list(sorted_translations(state, id).into_iter().filter(|&it| it != id))
        }
        _ => return None,
    })
}

/// `IsAncestor`, `IsDescendant` or `InSection`.
pub fn are_related(state: &State, id: PageId, name: &str, other: PageId) -> bool {
    match name {
        "IsAncestor" => is_ancestor(state, id, other),
        "IsDescendant" => is_ancestor(state, other, id),
        _ => current_section(state, id) == current_section(state, other),
    }
}

/// Only the paths count, so the two may be of different languages.
pub fn is_ancestor(state: &State, upper: PageId, lower: PageId) -> bool {
    let [upper, lower] = [upper, lower].map(|id| &state.pages.get(id).logical_path[1..]);
    paths::inside(upper, lower).is_some_and(|rest| !rest.is_empty())
}

pub fn translation_key(state: &State, id: PageId) -> Cow<'_, str> {
    let written = state.pages.keys(id).get("translationKey").and_then(Node::text);
    written
        .filter(|key| !key.is_empty())
        .unwrap_or(Cow::Borrowed(&state.pages.get(id).logical_path))
}

pub fn rotate(state: &State, id: PageId, dimension: &str) -> Result<Value> {
    match dimension {
        "language" => Ok(state.objects.page_list(all_translations(state, id))),
        "version" | "role" => Ok(state.objects.page_list([id])),
        _ => Err(unknown_dimension(dimension)),
    }
}

pub fn unknown_dimension(name: &str) -> TemplateError {
    TemplateError::new(format!("`{name}` is no dimension; write language, version or role"))
}

/// The page, its parent, and so on up to the home page.
fn lineage(state: &State, id: PageId) -> impl Iterator<Item = PageId> {
    std::iter::successors(Some(id), |&id| state.pages.get(id).parent)
}

fn current_section(state: &State, id: PageId) -> PageId {
    lineage(state, id).find(|&id| state.pages.get(id).is_list()).unwrap_or(id)
}

fn first_section(state: &State, id: PageId) -> PageId {
    let current = current_section(state, id);
    let below_home = lineage(state, current).filter(|&id| state.pages.get(id).kind != Kind::Home);
    below_home.last().unwrap_or(current)
}

fn neighbour(state: &State, id: PageId, name: &str) -> Option<Value> {
    let page = state.pages.get(id);
    if page.is_list() {
        return None;
    }
    let (pages, setting) = if name.ends_with("InSection") {
        let pages = collections::of_page(state, page.parent?, Collection::RegularPages);
        (pages, "page.nextPrevInSectionSortOrder")
    } else {
        (collections::site_regular_pages(state, page.language), "page.nextPrevSortOrder")
    };
    let Value::List(pages) = pages else { return None };
    let order = state.project.settings(page.language).text_at(setting);
    let is_ascending = order.is_some_and(|order| order.eq_ignore_ascii_case("asc"));
    let step = if name.starts_with("Next") == is_ascending { 1 } else { -1 };
    page_list::neighbour(&*state.objects.lists.get(&pages).ok()?, id, step)
}

/// Among languages of one weight, the pages' dates and titles decide.
fn sorted_translations(state: &State, id: PageId) -> Vec<PageId> {
    let mut ids = all_translations(state, id);
    ids.sort_by(|&a, &b| page_list::by_language(state, a, b));
    ids
}

/// The page in each language that has it, in the order of the sites.
fn all_translations(state: &State, id: PageId) -> Vec<PageId> {
    let tree = Tree::of(state);
    match state.pages.role(id) {
        Role::Site => {
            let mut ids = state.site.translations(id).to_vec();
            ids.retain(|&other| tree.has(other, Visibility::Unlisted));
            ids.push(id);
            ids.sort_by_key(|&id| tree.language_rank(state.pages.get(id).language));
            ids
        }
        Role::Standalone(Standalone::NotFound) => {
            let languages = tree.languages.iter();
            languages.map(|&it| state.pages.standalone(it, Standalone::NotFound)).collect()
        }
        Role::Standalone(_) | Role::Resource(_) => Vec::new(),
    }
}
