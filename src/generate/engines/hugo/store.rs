//! The `.Store` of a page, a site or the build. Its uses are traced, since it carries values from
//! one file of the output to another.

use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64;

use super::functions::Scratch;
use super::pages::Pages;
use super::scope::Scope;
use super::template::{Env, Object, Result, Value};
use crate::model::PageId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum StoreOwner {
    Build,
    Site(usize),
    Page(PageId),
}

/// One key of one store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StoreKey(StoreOwner, u64);

pub struct Stores {
    build: Scratch,
    sites: Vec<Scratch>,
    pages: Vec<Scratch>,
}

/// This holds no values, so a result that keeps one can outlive its snapshot.
struct Store(StoreOwner);

impl Stores {
    pub fn new(pages: &Pages) -> Self {
        Self {
            build: Scratch::default(),
            sites: pages.site.config().languages.iter().map(|_| Scratch::default()).collect(),
            pages: pages.ids().map(|_| Scratch::default()).collect(),
        }
    }
}

impl StoreOwner {
    pub fn store(self) -> Value {
        Value::Object(Arc::new(Store(self)))
    }
}

impl Object for Store {
    fn type_name(&self) -> &'static str {
        "*hstore.Scratch"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        match arguments.first().and_then(Value::as_str) {
            Some(key) => scope.note_store(StoreKey(self.0, xxh3_64(key.as_bytes())), name),
            None => scope.note_opaque_store_use(),
        }
        let stores = &scope.state.stores;
        let scratch = match self.0 {
            StoreOwner::Build => &stores.build,
            StoreOwner::Site(language) => &stores.sites[language],
            StoreOwner::Page(page) => &stores.pages[page.0],
        };
        scratch.call(env, name, arguments)
    }
}
