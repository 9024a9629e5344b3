//! A site with its themes and modules: their settings, files, output formats, data and words.

use std::path::PathBuf;
use std::sync::Arc;

use super::pages::Pages;
use super::scope::Scope;
use super::template::{FunctionTable, Result, Value};
use crate::front_matter::Node;
use crate::model::PageId;
use crate::site::Site;
use crate::source::SourceFile;

/// `i18n`, `T` and `lang.Translate`.
pub const FUNCTIONS: FunctionTable = &[];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Content,
    Static,
    Assets,
    Layouts,
    Data,
    I18n,
    Archetypes,
}

pub struct MountedFile {
    /// The path inside its component, such as `_partials/head.html`.
    pub path: String,
    /// The path from the site's root, for messages.
    pub source: String,
    /// The site itself is 0, and its themes and modules follow in the order in which they count.
    pub module: usize,
}

/// An index into the project's output formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FormatId(pub usize);

#[derive(Clone, Debug)]
pub struct MediaType {
    /// The whole type, such as `application/rss+xml`.
    pub name: String,
    pub main_type: String,
    pub sub_type: String,
    pub suffixes: Vec<String>,
    pub delimiter: String,
}

#[derive(Clone, Debug)]
pub struct OutputFormat {
    /// The name is in lower case.
    pub name: String,
    pub media_type: Arc<MediaType>,
    pub base_name: String,
    pub path: String,
    pub rel: String,
    pub protocol: String,
    pub is_plain_text: bool,
    pub is_html: bool,
    pub no_ugly: bool,
    pub ugly: bool,
    pub not_alternative: bool,
    pub permalinkable: bool,
    pub root: bool,
    pub weight: i64,
}

/// Where a page is published in one format.
pub struct Target {
    /// The path from the output folder.
    pub file: String,
    /// These two are encoded, and have the base URL's path.
    pub rel_permalink: String,
    pub permalink: String,
}

pub struct Project(());

impl Project {
    pub fn new(_site: &Site) -> Result<Self> {
        todo!()
    }

    /// A language's settings, with those of the themes merged in. Hugo's defaults are not.
    pub fn settings(&self, _language: usize) -> &Node {
        todo!()
    }

    /// Every file of a component, the winner first among those of one path.
    pub fn files(&self, _component: Component) -> &[MountedFile] {
        todo!()
    }

    pub fn find(&self, _component: Component, _path: &str) -> Option<&MountedFile> {
        todo!()
    }

    /// The text as the snapshot has it, which may be unsaved, or else from the disk.
    pub fn read_text(&self, _file: &MountedFile) -> Result<Arc<SourceFile>> {
        todo!()
    }

    /// The file on the disk, if the site may have it read.
    pub fn disk_path(&self, _file: &MountedFile) -> Result<PathBuf> {
        todo!()
    }

    /// All formats, in the order in which Hugo renders them. `404`, `robots`, `sitemap` and
    /// `sitemapindex` are among them.
    pub fn formats(&self) -> &[OutputFormat] {
        todo!()
    }

    pub fn format(&self, id: FormatId) -> &OutputFormat {
        &self.formats()[id.0]
    }

    pub fn format_named(&self, _name: &str) -> Option<FormatId> {
        todo!()
    }

    /// The formats of a page, its main one first.
    pub fn formats_of(&self, _pages: &Pages, _page: PageId) -> Vec<FormatId> {
        todo!()
    }

    /// `pager` is the number of a page of a paginated list, as in `page/2/`. `Some(1)` is the
    /// redirect at `page/1/`.
    pub fn target(
        &self,
        _pages: &Pages,
        _page: PageId,
        _format: FormatId,
        _pager: Option<usize>,
    ) -> Target {
        todo!()
    }

    pub fn media_type_of_suffix(&self, _suffix: &str) -> Option<&Arc<MediaType>> {
        todo!()
    }

    pub fn media_type_named(&self, _name: &str) -> Option<&Arc<MediaType>> {
        todo!()
    }
}

pub fn media_type_value(_media_type: &Arc<MediaType>) -> Value {
    todo!()
}

/// `.Site.Data` and `hugo.Data`.
pub fn data(_scope: &Scope) -> Result<Value> {
    todo!()
}

/// `.Site.Config`.
pub fn site_config(_scope: &Scope, _language: usize) -> Value {
    todo!()
}

/// A page's `.OutputFormats`, `.AlternativeOutputFormats`, `.MediaType`, `.Permalink`,
/// `.RelPermalink`, `.GitInfo` and `.CodeOwners`.
pub fn page_method(
    _scope: &Scope,
    _page: PageId,
    _name: &str,
    _arguments: &[Value],
) -> Result<Option<Value>> {
    todo!()
}

/// Calls a method of a list of output formats.
pub fn method(
    _scope: &Scope,
    _receiver: &Value,
    _name: &str,
    _arguments: &[Value],
) -> Result<Option<Value>> {
    Ok(None)
}
