//! The site as templates see it. These objects hold ids, and read the snapshot when they are asked.
//!
//! What is cached here with a plain `OnceLock` follows from the snapshot alone and runs no template.

mod collections;
mod dates;
mod file;
mod groups;
mod languages;
mod lists;
mod menu_entry;
mod menus;
mod missing_page;
mod page;
mod page_list;
mod pagination;
mod params;
mod record;
mod refs;
mod related;
mod relatives;
mod site;
mod sitemap;
mod taxonomies;
mod terms;
#[cfg(test)]
mod tests;
mod tree;

pub use self::languages::languages_by_weight;
use std::sync::OnceLock;

use self::lists::Lists;
use self::missing_page::MissingPage;
use self::page::{PageCache, PageObject};
use self::pagination::Paginations;
use self::site::{SiteCache, SiteObject};
use self::taxonomies::{OrderedTaxonomies, WeightedPage};
use self::terms::Terms;
use self::tree::Tree;
use super::pages::Pages;
use super::scope::Scope;
use super::template::{Env, FunctionTable, List, Map, Result, TemplateError, Value, exactly};
use crate::model::PageId;

pub use self::pagination::pager_count;

/// `site`, `page`, `ref`, `relref` and their kin.
pub const FUNCTIONS: FunctionTable = &[
    ("site", current_site),
    ("page", current_page),
    ("ref", refs::absolute),
    ("urls.Ref", refs::absolute),
    ("relref", refs::relative),
    ("urls.RelRef", refs::relative),
    ("group", groups::group),
    ("collections.Group", groups::group),
    ("lang.Merge", page_list::merge),
    ("reflect.IsPage", is_page),
    ("reflect.IsSite", is_site),
];

/// What the objects of one build share. The caches stand apart from the objects, since lists of
/// pages that held each other would never be freed.
pub struct Objects {
    pages: Vec<Value>,
    page_caches: Vec<PageCache>,
    sites: Vec<Value>,
    site_caches: Vec<SiteCache>,
    tree: OnceLock<Tree>,
    terms: OnceLock<Terms>,
    all_pages: OnceLock<Value>,
    lists: Lists,
    ordered_taxonomies: OrderedTaxonomies,
    paginations: Paginations,
}

impl Objects {
    pub fn new(pages: &Pages) -> Self {
        let languages = &pages.site.config().languages;
        let sites = languages.iter().enumerate().map(|(index, it)| SiteObject::new(index, it));
        Self {
            pages: pages.ids().map(|id| Value::object(PageObject::new(pages, id))).collect(),
            page_caches: pages.ids().map(|_| PageCache::default()).collect(),
            sites: sites.map(Value::object).collect(),
            site_caches: languages.iter().map(|_| SiteCache::default()).collect(),
            tree: OnceLock::new(),
            terms: OnceLock::new(),
            all_pages: OnceLock::new(),
            lists: Lists::default(),
            ordered_taxonomies: OrderedTaxonomies::default(),
            paginations: Paginations::default(),
        }
    }

    pub fn page(&self, id: PageId) -> Value {
        self.pages[id.0].clone()
    }

    pub fn site(&self, language: usize) -> Value {
        self.sites[language].clone()
    }

    fn page_list(&self, ids: impl IntoIterator<Item = PageId>) -> Value {
        Value::list(List::PAGES, ids.into_iter().map(|id| self.page(id)))
    }
}

/// The page that a value stands for.
pub fn page_id(value: &Value) -> Option<PageId> {
    if let Some(page) = value.downcast::<PageObject>() {
        return Some(page.id);
    }
    if let Some(weighted) = value.downcast::<WeightedPage>() {
        return Some(weighted.page);
    }
    let Value::Object(object) = value else { return None };
    page_id(&object.underlying()?)
}

/// `hugo.Sites`.
pub fn sites(scope: &Scope) -> Value {
    sites_as(scope, site::SITES)
}

/// The dot of the template of the sitemap index.
pub fn sitemap_index(scope: &Scope) -> Value {
    sites_as(scope, "[]*hugolib.Site")
}

fn sites_as(scope: &Scope, type_name: &'static str) -> Value {
    let languages = Tree::of(&scope.state).languages.iter();
    Value::list(type_name, languages.map(|&language| scope.state.objects.site(language)))
}

/// Calls a method of a list or map of pages, groups, terms, menu entries and the like.
pub fn method(
    scope: &Scope,
    receiver: &Value,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    match receiver {
        Value::List(list) => match list.type_name {
            List::PAGES => page_list::method(scope, list, name, arguments),
            groups::GROUPS => Ok(groups::method(list, name)),
            taxonomies::WEIGHTED => taxonomies::weighted_method(scope, list, name, arguments),
            taxonomies::ORDERED if name == "Reverse" => Ok(Some(reversed(list))),
            menu_entry::MENU => menu_entry::menu_method(list, name, arguments),
            site::SITES => Ok(match name {
                "Default" => Some(scope.state.objects.site(0)),
                "First" => Some(list.items.first().cloned().into()),
                _ => None,
            }),
            _ => Ok(None),
        },
        Value::Map(map) => match map.type_name {
            Map::PARAMS => Ok(site::implied_param(&scope.state, map, name)),
            taxonomies::TAXONOMY => taxonomies::method(scope, map, name, arguments),
            taxonomies::DATA if name == "Pages" => {
                Ok(Some(map.get("pages").cloned().unwrap_or_else(no_pages)))
            }
            _ => Ok(None),
        },
        _ => Ok(None),
    }
}

fn current_site(env: &dyn Env, _: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    Ok(scope.state.objects.site(scope.language))
}

fn current_page(env: &dyn Env, _: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    Ok(scope.state.objects.page(scope.page))
}

fn is_page(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok((page_id(value).is_some() || value.downcast::<MissingPage>().is_some()).into())
}

fn is_site(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok(value.downcast::<SiteObject>().is_some().into())
}

fn no_pages() -> Value {
    Value::list(List::PAGES, [])
}

fn reversed(list: &List) -> Value {
    Value::list(list.type_name, list.items.iter().rev().cloned())
}

/// The `Limit` of a list.
fn limited(list: &List, arguments: &[Value]) -> Result<Value> {
    let [count] = exactly(arguments)?;
    let count = usize::try_from(count.to_int()?)
        .map_err(|_| TemplateError::new("the limit cannot be negative"))?;
    Ok(Value::list(list.type_name, list.items.iter().take(count).cloned()))
}

/// Calls one of the engine's functions by its name.
fn call_function(env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Value> {
    let function = env.function(name);
    function.ok_or_else(|| TemplateError::unsupported(format!("the function `{name}`")))?(
        env, arguments,
    )
}
