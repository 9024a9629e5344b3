//! Splitting a list over several pages of the output.

use std::sync::{Arc, PoisonError, RwLock};

use foldhash::HashMap;

use super::super::project::FormatId;
use super::super::scope::Scope;
use super::super::template::{Env, List, Object, Result, TemplateError, Value};
use super::collections::{self, Collection};
use super::groups::{self, GROUPS, Group};
use super::no_pages;
use crate::front_matter::Node;
use crate::model::{Kind, PageId};

/// The pagers that the first call for each page and format made.
#[derive(Default)]
pub struct Paginations(RwLock<HashMap<Key, Arc<List>>>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    page: PageId,
    format: FormatId,
    /// The page's own templates asked. What other pages ask for stands apart, or else the
    /// output would depend on which of them is rendered first.
    is_own: bool,
}

struct Pager {
    key: Key,
    number: usize,
    /// Its pages, or its groups of pages.
    items: Value,
    size: usize,
    total_items: usize,
}

impl Paginations {
    fn get(&self, key: Key) -> Option<Arc<List>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned()
    }

    fn keep_first(&self, key: Key, pagers: List) -> Arc<List> {
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(all.entry(key).or_insert_with(|| Arc::new(pagers)))
    }
}

/// How many pages the list of `scope.page` has in `scope.format`, if a template has paginated it.
pub fn pager_count(scope: &Scope) -> Option<usize> {
    let key = Key { page: scope.page, format: scope.format, is_own: true };
    Some(scope.state.objects.paginations.get(key)?.items.len())
}

/// `.Paginate`, or `.Paginator` without `list`. The options may give the size of a pager.
pub fn paginate(
    scope: &Scope,
    id: PageId,
    list: Option<&Value>,
    options: &[Value],
) -> Result<Value> {
    let paginations = &scope.state.objects.paginations;
    let key = Key { page: id, format: scope.format, is_own: id == scope.page };
    let pagers = match paginations.get(key) {
        Some(pagers) => pagers,
        None => paginations.keep_first(key, split(scope, key, list, options)?),
    };
    let number = if key.is_own { scope.pager } else { 1 };
    Ok(pagers.items.get(number.saturating_sub(1)).or(pagers.items.last()).cloned().into())
}

fn split(scope: &Scope, key: Key, list: Option<&Value>, options: &[Value]) -> Result<List> {
    let state = &*scope.state;
    let page = state.pages.get(key.page);
    if state.pages.kind(key.page) == "page" {
        return Err(TemplateError::new(
            "only the home page, sections, taxonomies and terms can be paginated",
        ));
    }
    let size = pager_size(state.project.settings(page.language), options)?;
    let list = list.cloned().unwrap_or_else(|| match page.kind {
        Kind::Home => collections::site_regular_pages(state, page.language),
        Kind::Taxonomy | Kind::Term => collections::of_page(state, key.page, Collection::Pages),
        _ => collections::of_page(state, key.page, Collection::RegularPages),
    });
    let items = list.as_list().into_iter().flat_map(|list| &list.items);
    let groups: Vec<&Group> = items.map_while(Value::downcast).collect();
    let (mut parts, total_items) = if groups.is_empty() {
        let pages = groups::pages_in(scope, &list)?;
        let parts = pages.chunks(size).map(|part| Value::list(List::PAGES, part.to_vec()));
        (parts.collect(), pages.len())
    } else {
        split_groups(&groups, size)
    };
    if parts.is_empty() {
        parts.push(no_pages());
    }
    let pagers =
        (1..).zip(parts).map(|(number, items)| Pager { key, number, items, size, total_items });
    Ok(List { type_name: "page.pagers", items: pagers.map(Value::object).collect() })
}

/// A group that does not fit goes on in the next pager. Also gives the number of pages.
fn split_groups(groups: &[&Group], size: usize) -> (Vec<Value>, usize) {
    let pages = groups
        .iter()
        .enumerate()
        .flat_map(|(index, group)| group.pages.items.iter().map(move |page| (index, page)));
    let pages: Vec<(usize, &Value)> = pages.collect();
    let parts = pages.chunks(size).map(|part| {
        let runs = part.chunk_by(|a, b| a.0 == b.0).map(|run| {
            let items = run.iter().map(|&(_, page)| page.clone()).collect();
            Group::value(groups[run[0].0].key.clone(), items)
        });
        Value::list(GROUPS, runs)
    });
    (parts.collect(), pages.len())
}

fn pager_size(settings: &Node, options: &[Value]) -> Result<usize> {
    let size = match options {
        [] => {
            let written = settings.lookup("pagination.pagerSize").or(settings.get("paginate"));
            written.and_then(Node::integer).unwrap_or(10)
        }
        [size] => size.to_int()?,
        _ => return Err(TemplateError::new("only the size of a pager may follow the pages")),
    };
    let size = usize::try_from(size).ok().filter(|size| *size > 0);
    size.ok_or_else(|| TemplateError::new("the size of a pager must be 1 or more"))
}

impl Pager {
    fn items_of(&self, type_name: &'static str) -> Value {
        if self.items.type_name() == type_name {
            self.items.clone()
        } else {
            Value::list(type_name, [])
        }
    }
}

impl Object for Pager {
    fn type_name(&self) -> &'static str {
        "*page.Pager"
    }

    fn call(&self, env: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        let state = &*Scope::of(env)?.state;
        let total_pages = self.total_items.div_ceil(self.size);
        let all = || state.objects.paginations.get(self.key).unwrap_or_default();
        let numbered = |number: usize| all().items.get(number.checked_sub(1)?).cloned();
        Ok(Some(match name {
            "Pages" => self.items_of(List::PAGES),
            "PageGroups" => self.items_of(GROUPS),
            "PageNumber" => self.number.into(),
            "PagerSize" | "PageSize" => self.size.into(),
            "TotalPages" => total_pages.into(),
            "TotalNumberOfElements" => self.total_items.into(),
            "NumberOfElements" => {
                (self.total_items - (self.number - 1) * self.size).min(self.size).into()
            }
            "HasPrev" => (self.number > 1).into(),
            "HasNext" => (self.number < total_pages).into(),
            "Prev" => numbered(self.number - 1).into(),
            "Next" => numbered(self.number + 1).into(),
            "First" => numbered(1).into(),
            "Last" => numbered(total_pages.max(1)).into(),
            "Pagers" => Value::List(all()),
            "URL" => {
                let number = (self.number > 1).then_some(self.number);
                let Key { page, format, .. } = self.key;
                state.project.target(&state.pages, page, format, number).rel_permalink.into()
            }
            "String" => self.text().into(),
            _ => return Ok(None),
        }))
    }

    fn text(&self) -> Option<String> {
        Some(format!("Pager {}", self.number))
    }
}
