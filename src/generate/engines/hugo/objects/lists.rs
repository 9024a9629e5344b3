//! What is remembered about lists of pages, so that a theme can sort or search one on every page.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::super::memo::MemoMap;
use super::super::project::FormatId;
use super::super::scope::Scope;
use super::super::template::{Env, List, Result, Value};
use super::page::PageObject;
use super::page_id;
use super::related::Index;
use crate::model::PageId;

/// A shorter list is sorted faster than it is looked up.
const SHORTEST_KEPT: usize = 4;
/// A theme may make another long list on every page, so only this many items are kept in all.
const MOST_ITEMS_KEPT: usize = 2_000_000;

#[derive(Default)]
pub struct Lists(RwLock<Kept>);

#[derive(Default)]
struct Kept {
    /// An entry holds its list, so no other list can come to have that address.
    by_address: HashMap<usize, Arc<PageList>>,
    by_content: HashMap<u64, Arc<PageList>>,
    items: usize,
}

pub struct PageList {
    pub list: Arc<List>,
    pub ids: Vec<PageId>,
    is_kept: bool,
    positions: OnceLock<HashMap<PageId, usize>>,
    /// By the call, and the language and format for which it was made.
    results: MemoMap<(String, usize, FormatId), Value>,
    pub related: MemoMap<(), Arc<Index>>,
}

impl Lists {
    /// Fails if an item is not a page.
    pub fn get(&self, list: &Arc<List>) -> Result<Arc<PageList>> {
        let read = || self.0.read().unwrap_or_else(PoisonError::into_inner);
        let address = Arc::as_ptr(list).addr();
        let is_long = list.items.len() >= SHORTEST_KEPT;
        if is_long && let Some(known) = read().by_address.get(&address) {
            return Ok(Arc::clone(known));
        }
        let mut ids = Vec::with_capacity(list.items.len());
        let mut is_plain = list.type_name == List::PAGES;
        for item in &list.items {
            if let Some(page) = item.downcast::<PageObject>().filter(|page| page.is_plain()) {
                ids.push(page.id);
            } else {
                is_plain = false;
                ids.push(page_id(item).ok_or_else(|| item.is_not("a page"))?);
            }
        }
        if !is_long || !is_plain {
            return Ok(PageList::new(list, ids, false));
        }
        let hash = FixedState::default().hash_one(&ids);
        if let Some(known) = read().by_content.get(&hash).filter(|known| known.ids == ids) {
            return Ok(Arc::clone(known));
        }
        let mut kept = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if kept.items > MOST_ITEMS_KEPT {
            return Ok(PageList::new(list, ids, false));
        }
        kept.items += ids.len();
        let new = PageList::new(list, ids, true);
        kept.by_address.insert(address, Arc::clone(&new));
        kept.by_content.insert(hash, Arc::clone(&new));
        Ok(new)
    }

    /// An equal list that is found by its address from now on.
    pub fn share(&self, pages: Value) -> Value {
        let Value::List(list) = &pages else { return pages };
        match self.get(list) {
            Ok(known) => Value::List(Arc::clone(&known.list)),
            Err(_) => pages,
        }
    }
}

impl PageList {
    fn new(list: &Arc<List>, ids: Vec<PageId>, is_kept: bool) -> Arc<Self> {
        Arc::new(Self {
            list: Arc::clone(list),
            ids,
            is_kept,
            positions: OnceLock::new(),
            results: MemoMap::default(),
            related: MemoMap::default(),
        })
    }

    pub fn position(&self, page: PageId) -> Option<usize> {
        if !self.is_kept {
            return self.ids.iter().position(|&id| id == page);
        }
        let positions = self.positions.get_or_init(|| {
            self.ids.iter().enumerate().rev().map(|(position, &id)| (id, position)).collect()
        });
        positions.get(&page).copied()
    }

    /// The items at these positions.
    pub fn pick(&self, positions: impl IntoIterator<Item = usize>) -> Value {
        Value::list(List::PAGES, positions.into_iter().map(|at| self.list.items[at].clone()))
    }

    /// The result of the method `name`, which `work` gives the first time.
    pub fn remember(
        &self,
        scope: &Scope,
        name: &str,
        arguments: &[Value],
        work: impl FnOnce() -> Result<Value>,
    ) -> Result<Value> {
        let counted = || {
            scope.budget().spend(self.ids.len())?;
            work()
        };
        if !self.is_kept {
            return counted();
        }
        let mut call = name.to_owned();
        for argument in arguments {
            call.extend(["\0", &*argument.to_text()?]);
        }
        self.results.get(scope, (call, scope.language, scope.format), counted)
    }
}
