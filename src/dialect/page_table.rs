//! A site's pages before they are connected. Reading their metadata is costly, so it is kept, and
//! after an edit to front matter only the pages that the edit concerns are read again.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashSet;
use rayon::prelude::*;

use super::Dialect;
use super::term_uses::TermUses;
use crate::model::{Document, FileId, Files, LoadOptions, Lookup, Page, PageId, Status, Structure};
use crate::source::Finding;

/// What follows from the settings and the files' paths alone.
#[derive(Default)]
pub struct DiscoveredPages {
    /// Each page has only what [`Page::keep_only_place`] keeps.
    pub pages: Vec<Page>,
    pub lookup: Lookup,
    pub resources: Vec<Resource>,
    bare_paths: Vec<String>,
    collisions: Vec<(PageId, PageId)>,
}

/// A file in a content folder that is no page.
pub struct Resource {
    pub file: FileId,
    /// `None` if it serves every language.
    pub language: Option<usize>,
    /// The path counts from the content folder.
    pub path: String,
    /// It would be a page, if it were not inside a bundle.
    pub is_partial: bool,
}

/// Fills in what a page's keys say, given its bare path. Gives the findings about those keys.
pub type MetadataReader<'a> = Box<dyn Fn(PageId, &mut Page, &str) -> Vec<Finding> + Sync + 'a>;

/// The pages with their metadata. Cloning the table copies no page.
#[derive(Clone, Default)]
pub struct PageTable {
    pub pages: Vec<Arc<Page>>,
    pub resources: Arc<[Resource]>,
    /// Each page that wants a logical path, after the page that holds it.
    pub collisions: Arc<[(PageId, PageId)]>,
    pub terms: TermUses,
    bare_paths: Arc<[String]>,
    lookup: Arc<Lookup>,
    findings: BTreeMap<PageId, Vec<Finding>>,
}

/// What a structure is made from.
#[derive(Clone, Copy)]
pub struct ConnectInput<'a> {
    pub files: &'a Files,
    pub options: &'a LoadOptions,
    pub page_table: &'a PageTable,
    /// The structure of the snapshot before, which has the same settings and paths. It only saves
    /// work.
    pub last: Option<&'a Structure>,
}

impl DiscoveredPages {
    /// `bare_path` is the page's path as written, without `index`, language and extension.
    pub fn add_page(&mut self, page: Page, bare_path: &str) -> PageId {
        let id = PageId(self.pages.len());
        let holder = self.lookup.insert(&page, id);
        if holder != id {
            self.collisions.push((holder, id));
        }
        self.pages.push(page);
        self.bare_paths.push(bare_path.to_owned());
        id
    }
}

impl PageTable {
    pub fn new(dialect: &dyn Dialect, files: &Files, options: &LoadOptions) -> Self {
        let DiscoveredPages { pages, lookup, resources, bare_paths, collisions } =
            dialect.discover(files);
        let page_table = Self {
            pages: pages.into_par_iter().map(Arc::new).collect(),
            resources: resources.into(),
            collisions: collisions.into(),
            bare_paths: bare_paths.into(),
            lookup: lookup.into(),
            ..Self::default()
        };
        page_table.with_metadata(dialect, files, options, |_| true)
    }

    /// The table for `files`, in which some documents have changed. `edited` has each as it was.
    pub fn revised(
        &self,
        dialect: &dyn Dialect,
        files: &Files,
        options: &LoadOptions,
        edited: &BTreeMap<FileId, &Document>,
    ) -> Self {
        let changes_cascade = |page: &&Arc<Page>| {
            let pair = page.file.and_then(|file| edited.get(&file).zip(files.document(file)));
            pair.is_some_and(|(old, new)| dialect.cascade_changed(page, old, new))
        };
        let tops = self.pages.iter().filter(changes_cascade);
        let tops: HashSet<_> = tops.map(|top| (top.language, top.logical_path.as_str())).collect();
        self.clone().with_metadata(dialect, files, options, |page| {
            let path = page.logical_path.as_str();
            let mut above = path.match_indices('/').map(|(at, _)| &path[..at.max(1)]).chain([path]);
            let waits_for_a_date = page.status == Status::Future || page.published_until.is_some();
            page.file.is_some_and(|file| edited.contains_key(&file))
                || waits_for_a_date
                || (!tops.is_empty() && above.any(|path| tops.contains(&(page.language, path))))
        })
    }

    /// The pages as a structure, for the dialect to connect.
    pub fn to_structure(&self) -> Structure {
        let findings = self.findings.values().flatten().cloned().collect();
        Structure::of_pages(self.pages.clone(), &self.lookup, findings)
    }

    fn with_metadata(
        mut self,
        dialect: &dyn Dialect,
        files: &Files,
        options: &LoadOptions,
        is_stale: impl Fn(&Page) -> bool + Sync,
    ) -> Self {
        let read_metadata = dialect.metadata_reader(&self.pages, files, options);
        let pages = self.pages.par_iter_mut().enumerate().filter(|(_, page)| is_stale(page));
        let results = pages.map(|(index, page)| {
            let id = PageId(index);
            let page = Arc::make_mut(page);
            page.clear_metadata();
            let findings = read_metadata(id, page, &self.bare_paths[index]);
            page.absent_keys = page.keys(files).absent();
            let terms = TermUses::written_in(page.keys(files), &dialect.config().taxonomies);
            ((id, findings), (id, terms))
        });
        let (findings, terms): (Vec<_>, Vec<_>) = results.unzip();
        self.terms.replace(terms);
        for (id, findings) in findings {
            if findings.is_empty() {
                self.findings.remove(&id);
            } else {
                self.findings.insert(id, findings);
            }
        }
        self
    }
}
