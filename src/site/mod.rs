//! A loaded site: an immutable snapshot that the tree, audit, refactorings and generator all read.

mod anchors;
mod arrange;
mod changes;
mod findings;
mod folder_walk;
mod index;
mod link_style;
mod links;
mod load;
mod long_urls;
mod navigation;
mod output;
mod resolve;
mod targets;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod walk;

use std::any::Any;
use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

pub use changes::Change;
pub use findings::encoding_finding;
pub use folder_walk::{BUILD_RECORD, walk_folder};
pub use link_style::LinkStyle;
pub use links::{LinkSource, SourceKind};
pub use load::find_root;
pub use output::{Output, Publisher};
pub use resolve::{Basis, LinkBase, Resolved, Target};

use crate::dialect::{Dialect, PageTable};
use crate::front_matter::Node;
use crate::model::{
    Asset, AssetId, Config, Document, Edit, FileId, Files, Keys, Language, LoadOptions, Page,
    PageId, Structure,
};
use crate::source::paths::Boundary;
use crate::source::{Finding, Result, SourceFile};

/// A snapshot of a site. Cloning is cheap. Ids hold for one snapshot; across snapshots, go by path.
#[derive(Clone)]
pub struct Site {
    boundary: Arc<Boundary>,
    options: Arc<LoadOptions>,
    dialect: Arc<dyn Dialect>,
    files: Files,
    /// Files that were met but could not be taken in, and data files that are not UTF-8.
    unreadable: Arc<Vec<Finding>>,
    page_table: Arc<PageTable>,
    structure: Arc<Structure>,
    index: Arc<index::Index>,
    output: output::LazyOutput,
    attachment: Option<Arc<dyn Any + Send + Sync>>,
}

impl Site {
    /// The canonical path of the site's folder.
    pub fn root(&self) -> &Path {
        self.boundary.root()
    }

    /// What the site may have read and written.
    pub fn boundary(&self) -> &Boundary {
        &self.boundary
    }

    pub fn config(&self) -> &Config {
        self.dialect.config()
    }

    /// The site's dialect, if it is of this type. Only a dialect's own template engine asks.
    pub fn dialect<T: Dialect>(&self) -> Option<&T> {
        (&*self.dialect as &dyn Any).downcast_ref()
    }

    /// The same snapshot with what an engine has added to it and the model has no place for.
    #[must_use]
    pub fn with_attachment(self, attachment: impl Any + Send + Sync) -> Self {
        Self { attachment: Some(Arc::new(attachment)), ..self }
    }

    pub fn attachment<T: Any>(&self) -> Option<&T> {
        self.attachment.as_ref()?.downcast_ref()
    }

    pub fn options(&self) -> &LoadOptions {
        &self.options
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    /// Snapshots that differ only in pages' text below the front matter share this very `Arc`,
    /// and with it their ids.
    pub fn structure(&self) -> &Arc<Structure> {
        &self.structure
    }

    /// Whether an earlier or later snapshot is known to have the same things at the same
    /// addresses, under the same ids. A new title, date or weight leaves that so.
    pub fn is_addressed_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.index, &other.index)
    }

    /// All pages, including those that are not published.
    pub fn pages(&self) -> impl ExactSizeIterator<Item = (PageId, &Page)> {
        self.structure.pages.iter().enumerate().map(|(index, page)| (PageId(index), &**page))
    }

    pub fn page(&self, id: PageId) -> &Page {
        &self.structure[id]
    }

    /// This equals the page's `published`, and is quicker to ask of many pages.
    pub fn is_published(&self, page: PageId) -> bool {
        self.index.is_published[page.0]
    }

    /// The term pages that list a page.
    pub fn terms(&self, page: PageId) -> &[PageId] {
        &self.structure.relations[page.0].terms
    }

    /// Each way in which pages write a term of the taxonomy, with how often, in no order.
    pub fn term_spellings(&self, taxonomy: &str) -> impl Iterator<Item = (&str, usize)> {
        let index =
            self.config().taxonomies.iter().position(|it| it.eq_ignore_ascii_case(taxonomy));
        index.into_iter().flat_map(|index| self.page_table.terms.counted(index))
    }

    /// The same page in the other languages.
    pub fn translations(&self, page: PageId) -> &[PageId] {
        &self.structure.relations[page.0].translations
    }

    pub fn asset(&self, id: AssetId) -> &Asset {
        &self.structure.assets[id.0]
    }

    pub fn home(&self, language: usize) -> PageId {
        self.structure.lookup.get(language, "/").unwrap_or(PageId(0))
    }

    pub fn language(&self, page: PageId) -> &Language {
        &self.config().languages[self.page(page).language]
    }

    /// The page's source, from the site's root.
    pub fn path(&self, page: PageId) -> Option<&str> {
        Some(self.files.path(self.page(page).file?))
    }

    pub fn document(&self, page: PageId) -> Option<&Arc<Document>> {
        self.files.document(self.page(page).file?)
    }

    /// Finds a file by its path. Composed and decomposed accents match.
    pub fn file_at(&self, path: &str) -> Option<FileId> {
        self.index.file_at(&self.files, path)
    }

    pub fn document_at(&self, path: &str) -> Option<&Arc<Document>> {
        self.files.document(self.file_at(path)?)
    }

    /// The page whose source is at `path`.
    pub fn page_at(&self, path: &str) -> Option<PageId> {
        self.page_of(self.file_at(path)?)
    }

    pub fn page_of(&self, file: FileId) -> Option<PageId> {
        self.index.page_of[file.0]
    }

    /// The text of a page, template or settings file as this snapshot has it.
    pub fn text(&self, path: &str) -> Option<&SourceFile> {
        let settings = self.config().files.iter().find(|file| file.path == path);
        settings.map(|file| &**file).or_else(|| Some(&self.document_at(path)?.file))
    }

    /// Like [`text`](Self::text), but any other file is read from disk.
    pub fn read(&self, path: &str) -> Result<Cow<'_, SourceFile>> {
        self.text(path).map_or_else(
            || self.boundary.read(path).map(Cow::Owned),
            |file| Ok(Cow::Borrowed(file)),
        )
    }

    /// Parses text as the site would parse a page at that path.
    pub fn parse(&self, file: SourceFile) -> Document {
        load::parse_page(&*self.dialect, file)
    }

    /// The page's front matter, with what cascades down to it.
    pub fn keys(&self, page: PageId) -> Keys<'_> {
        self.page(page).keys(&self.files)
    }

    /// An option that the page sets, or else the site's `params`. An empty string sets nothing.
    pub fn param(&self, page: PageId, dotted: &str) -> Option<&Node> {
        let of_site = Keys::of(&self.language(page).params);
        self.keys(page).param(dotted).or_else(|| of_site.param(dotted))
    }

    /// The edits that make the URL of `old` redirect to `new`, if the site does not use `aliases`.
    pub fn redirect_edits(&self, old: &Page, new: &Page) -> Option<Vec<Edit>> {
        self.dialect.redirect(old, new)
    }

    pub fn edit_url(&self, page: PageId) -> Option<String> {
        self.dialect.edit_url(&self.files, self.page(page))
    }

    /// A file that the site's own server made from the source at `path`. It must be removed
    /// when the source is saved, moved or deleted.
    pub fn cached_output(&self, path: &str) -> Option<String> {
        self.dialect.cached_output(path)
    }
}
