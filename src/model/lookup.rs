//! Finding a page by its logical path, as `ref` and `pageRef` do.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::{Kind, Page, PageId, clean_url};
use crate::source::paths;

/// Turns a bare path into a logical path: `/guide/first-steps`, or `/` for home.
pub fn logical_path(path: &str) -> String {
    let path = paths::composed(path.trim_matches('/'));
    let mut logical = String::with_capacity(path.len() + 1);
    logical.push('/');
    if !path.bytes().any(|byte| byte == b' ' || byte.is_ascii_uppercase() || !byte.is_ascii()) {
        return logical + &path;
    }
    logical.extend(
        path.chars().filter_map(|c| if c == ' ' { Some('-') } else { c.to_lowercase().next() }),
    );
    logical
}

/// Each language's pages by logical path.
#[derive(Clone, Debug, Default)]
pub struct Lookup {
    languages: Vec<HashMap<String, PageId>>,
    /// The pages that it shares with other snapshots.
    shared: Option<Arc<Self>>,
    /// By the last part of the path alone; `None` where that is ambiguous. Few sites use it.
    names: OnceLock<HashMap<(usize, String), Option<PageId>>>,
}

impl Lookup {
    /// One that starts with the pages of `shared`, without copying them.
    pub fn over(shared: &Arc<Self>) -> Self {
        Self { shared: Some(Arc::clone(shared)), ..Self::default() }
    }

    /// Notes a page, unless its logical path is taken. Gives the page that holds that path.
    pub fn insert(&mut self, page: &Page, id: PageId) -> PageId {
        if let Some(holder) = self.get_shared(page.language, &page.logical_path) {
            return holder;
        }
        if self.languages.len() <= page.language {
            self.languages.resize_with(page.language + 1, HashMap::default);
        }
        *self.languages[page.language].entry(page.logical_path.clone()).or_insert(id)
    }

    pub fn get(&self, language: usize, logical_path: &str) -> Option<PageId> {
        let own = || self.languages.get(language)?.get(logical_path).copied();
        self.get_shared(language, logical_path).or_else(own)
    }

    fn get_shared(&self, language: usize, logical_path: &str) -> Option<PageId> {
        self.shared.as_ref()?.get(language, logical_path)
    }

    /// Tries beside the page `from`, then from the content root. `./` and `../` only do the first.
    pub fn find(&self, from: &Page, reference: &str) -> Option<PageId> {
        let get = |folder: &str| {
            let path = logical_path(&clean_url(&[folder, "/", reference].concat()));
            let found = self.get(from.language, &path);
            found.or_else(|| self.get(from.language, &without_file_parts(&path)?))
        };
        let own = from.logical_path.as_str();
        let container = paths::parent(&from.logical_path);
        let beside = match from.kind {
            _ if reference.starts_with('/') => None,
            // A file name that climbs out of a bundle starts at the bundle's own folder.
            Kind::Page
                if from.is_bundle
                    && paths::is_markdown(reference)
                    && reference.starts_with("../") =>
            {
                get(own)
            }
            Kind::Page if from.is_bundle && paths::is_markdown(reference) => {
                get(container).or_else(|| get(own))
            }
            Kind::Page => get(container),
            _ => get(own),
        };
        if reference.starts_with('.') { beside } else { beside.or_else(|| get("")) }
    }

    /// The one page of the language that has this bare name, wherever it is.
    pub fn find_by_name(&self, language: usize, name: &str) -> Option<PageId> {
        let path = logical_path(name);
        let path = without_file_parts(&path).unwrap_or(path);
        let key = (language, path[1..].to_owned());
        let layers = std::iter::successors(Some(self), |lookup| lookup.shared.as_deref());
        let mut found = layers.filter_map(|lookup| lookup.names().get(&key));
        let first = *found.next()?;
        let is_ambiguous = found.next().is_some();
        if is_ambiguous || name.contains('/') { None } else { first }
    }

    fn names(&self) -> &HashMap<(usize, String), Option<PageId>> {
        self.names.get_or_init(|| {
            let mut names = HashMap::default();
            for (language, pages) in self.languages.iter().enumerate() {
                for (path, id) in pages {
                    let key = (language, paths::file_name(path).to_owned());
                    names.entry(key).and_modify(|found| *found = None).or_insert(Some(*id));
                }
            }
            names
        })
    }
}

/// Drops the extension and `index` of a path that names a file.
fn without_file_parts(path: &str) -> Option<String> {
    let is_file = paths::is_markdown(path) || matches!(paths::extension(path), "html" | "htm");
    let bare = if is_file { paths::without_extension(path) } else { path };
    match paths::file_name(bare) {
        "index" | "_index" => Some(logical_path(paths::parent(bare))),
        _ => is_file.then(|| bare.to_owned()),
    }
}
