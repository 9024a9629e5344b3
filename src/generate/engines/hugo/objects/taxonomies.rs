//! Taxonomies, their terms, and the weighted pages of each term.

use std::sync::Arc;

use super::super::memo::MemoMap;
use super::super::scope::Scope;
use super::super::state::State;
use super::super::template::{Env, List, Map, Object, Result, Value, exactly, format};
use super::collections::{self, Collection};
use super::page::{FoundBy, PageCache, PageObject};
use super::page_list::compare_names;
use super::terms::{self, Member, Terms};
use super::tree::Tree;
use super::{languages, page, page_id};
use crate::model::{Kind, PageId, logical_path};

pub const TAXONOMY: &str = "page.Taxonomy";
pub const WEIGHTED: &str = "page.WeightedPages";
pub const ORDERED: &str = "page.OrderedTaxonomy";
pub const DATA: &str = "page.Data";

/// By a taxonomy's address, whether the order is by count, and the language. An entry holds its
/// taxonomy, so no other can come to have that address.
pub type OrderedTaxonomies = MemoMap<(usize, bool, usize), (Arc<Map>, Value)>;

/// A page in the list of a term. It has all the methods of the page.
pub struct WeightedPage {
    pub page: PageId,
    term: PageId,
    weight: i64,
    title: Arc<str>,
}

/// A term in a sorted taxonomy. It has all the methods of its weighted pages.
struct OrderedTerm {
    name: Arc<str>,
    pages: Arc<List>,
}

impl Object for WeightedPage {
    fn type_name(&self) -> &'static str {
        "page.WeightedPage"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        match name {
            "Weight" => Ok(Some(self.weight.into())),
            _ => page::method(Scope::of(env)?, self.page, name, arguments),
        }
    }

    fn text(&self) -> Option<String> {
        Some(format!("WeightedPage({},{:?})", self.weight, self.title))
    }

    fn identity(&self) -> Option<(&'static str, u64)> {
        Some(page::identity(self.page))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(WEIGHTED)
    }
}

impl Object for OrderedTerm {
    fn type_name(&self) -> &'static str {
        "page.OrderedTaxonomyEntry"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        match name {
            "Name" | "Term" => Ok(Some(Arc::clone(&self.name).into())),
            "WeightedPages" => Ok(Some(Value::List(Arc::clone(&self.pages)))),
            _ => weighted_method(Scope::of(env)?, &self.pages, name, arguments),
        }
    }

    fn text(&self) -> Option<String> {
        Some(format!("{{{} {}}}", self.name, format::print(&Value::List(Arc::clone(&self.pages)))))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(ORDERED)
    }
}

/// `.Site.Taxonomies`.
pub fn of_site(state: &State, language: usize) -> &Value {
    state.objects.site_caches[language].taxonomies.get_or_init(|| {
        let plurals = state.site.config().taxonomies.iter();
        let taxonomies = plurals.filter_map(|plural| {
            Some((plural.as_str(), taxonomy(state, terms::taxonomy_page(state, language, plural)?)))
        });
        Value::map("page.TaxonomyList", taxonomies)
    })
}

fn taxonomy(state: &State, id: PageId) -> Value {
    let terms = Tree::of(state).descendants(id).into_iter().filter_map(|term| {
        let known = Terms::of(state).get(term)?;
        Some((known.last_spelling.to_lowercase(), weighted_pages(state, term).clone()))
    });
    Value::map(TAXONOMY, terms)
}

fn weighted_pages(state: &State, term: PageId) -> &Value {
    state.objects.page_caches[term.0].weighted.get_or_init(|| {
        let pages = Terms::of(state).members(term).iter().map(|&Member { page, term, weight }| {
            let title = state.pages.get(page).title.as_str().into();
            Value::object(WeightedPage { page, term, weight, title })
        });
        Value::list(WEIGHTED, pages)
    })
}

/// A page's `.GetTerms`.
pub fn terms_of(state: &State, id: PageId, plural: &str) -> Value {
    let taxonomy = terms::taxonomy_page(state, state.pages.get(id).language, plural);
    let terms = taxonomy.into_iter().flat_map(|taxonomy| Terms::of(state).of_page(id, taxonomy));
    let ranked = terms.zip(0..).map(|(id, at)| PageObject::found_by(state, id, FoundBy::Rank(at)));
    Value::list(List::PAGES, ranked)
}

/// A page's `.Data`.
pub fn data(state: &State, id: PageId) -> Value {
    let data = state.objects.page_caches[id.0].data.get_or_init(|| {
        let mut entries = Vec::new();
        if state.pages.kind(id) != "page" {
            entries.push(("pages".to_owned(), collections::of_page(state, id, Collection::Pages)));
        }
        if matches!(state.pages.get(id).kind, Kind::Taxonomy | Kind::Term) {
            entries.extend(taxonomy_data(state, id).unwrap_or_default());
        }
        Value::map(DATA, entries)
    });
    data.clone()
}

fn taxonomy_data(state: &State, id: PageId) -> Option<Vec<(String, Value)>> {
    let page = state.pages.get(id);
    let plural = state.site.config().taxonomies.iter().find(|plural| {
        let rest = page.logical_path.strip_prefix(&logical_path(plural));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    })?;
    let mut written = state.project.settings(page.language).entries_at("taxonomies").iter();
    let singular = match written.find(|entry| entry.node.text().is_some_and(|it| it == **plural)) {
        Some(entry) => entry.key.to_lowercase(),
        None => if plural == "tags" { "tag" } else { "category" }.to_owned(),
    };
    let terms = of_site(state, page.language).as_map()?.get(plural)?;
    let mut entries = vec![
        ("Singular".to_owned(), singular.as_str().into()),
        ("Plural".to_owned(), plural.as_str().into()),
    ];
    if page.kind == Kind::Taxonomy {
        entries.extend(["Terms", "Index", "OrderedIndex"].map(|key| (key.into(), terms.clone())));
    } else {
        let known = Terms::of(state).get(id).map(|term| term.last_spelling.as_str().into());
        let term = known.unwrap_or_else(|| page::name(state, id));
        entries.push((singular, pages_of_term(terms.as_map()?, &term)));
        entries.push(("Term".to_owned(), (*term).into()));
    }
    Some(entries)
}

fn pages_of_term(taxonomy: &Map, term: &str) -> Value {
    taxonomy.get(&term.to_lowercase()).cloned().unwrap_or_else(|| Value::list(WEIGHTED, []))
}

/// Calls a method of a taxonomy.
pub fn method(
    scope: &Scope,
    map: &Arc<Map>,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let state = &*scope.state;
    Ok(Some(match name {
        "Get" | "Count" => {
            let [term] = exactly(arguments)?;
            let pages = pages_of_term(map, &term.to_text()?);
            if name == "Get" { pages } else { pages.as_list().map(|it| it.items.len()).into() }
        }
        "Page" => {
            let term = map.entries.values().find_map(|pages| term_of(pages.as_list()?));
            term.and_then(|id| state.pages.get(id).parent).map(|id| state.objects.page(id)).into()
        }
        "Alphabetical" | "ByCount" | "TaxonomyArray" => {
            let is_by_count = name == "ByCount";
            let key = (Arc::as_ptr(map).addr(), is_by_count, scope.language);
            let sort = || Ok((Arc::clone(map), ordered(scope, map, is_by_count)));
            state.objects.ordered_taxonomies.get(scope, key, sort)?.1
        }
        _ => return Ok(None),
    }))
}

fn ordered(scope: &Scope, taxonomy: &Map, is_by_count: bool) -> Value {
    let terms = taxonomy.entries.iter().filter_map(|(name, pages)| {
        let Value::List(pages) = pages else { return None };
        Some(OrderedTerm { name: Arc::clone(name), pages: Arc::clone(pages) })
    });
    let mut terms: Vec<OrderedTerm> = terms.collect();
    if is_by_count {
        terms.sort_by(|a, b| {
            let by_count = b.pages.items.len().cmp(&a.pages.items.len());
            by_count.then_with(|| compare_names(&a.name, &b.name))
        });
    } else {
        let sorter = languages::sorter(&scope.state, scope.language);
        terms.sort_by(|a, b| sorter.compare_text(&a.name, &b.name));
    }
    Value::list(ORDERED, terms.into_iter().map(Value::object))
}

/// Calls a method of a list of weighted pages.
pub fn weighted_method(
    scope: &Scope,
    list: &List,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let objects = &scope.state.objects;
    let mut ids = list.items.iter().filter_map(page_id);
    Ok(Some(match name {
        "Count" | "Len" => list.items.len().into(),
        "Pages" => {
            let cache = term_of(list).map(|term| &objects.page_caches[term.0]);
            let is_whole = |cache: &&PageCache| {
                let whole = cache.weighted.get().and_then(Value::as_list);
                whole.is_some_and(|whole| std::ptr::eq(whole, list))
            };
            let pages = || objects.page_list(ids);
            match cache.filter(is_whole) {
                Some(cache) => {
                    cache.unweighted.get_or_init(|| objects.lists.share(pages())).clone()
                }
                None => pages(),
            }
        }
        "Page" => term_of(list).map(|term| objects.page(term)).into(),
        "Next" | "Prev" => {
            let [current] = exactly(arguments)?;
            let position = page_id(current).and_then(|current| ids.position(|id| id == current));
            let step = if name == "Next" { -1 } else { 1 };
            let found =
                position.and_then(|at| page_id(list.items.get(at.checked_add_signed(step)?)?));
            found.map(|id| objects.page(id)).into()
        }
        _ => return Ok(None),
    }))
}

fn term_of(pages: &List) -> Option<PageId> {
    Some(pages.items.first()?.downcast::<WeightedPage>()?.term)
}
