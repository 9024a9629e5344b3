//! A page's URL, title, dates and status. Its text is in its [`Document`](super::Document).

use std::ops::Range;
use std::sync::Arc;

use jiff::{Timestamp, ZonedDateTime};
use serde::Serialize;

use super::{AbsentKeys, FileId, Files, Keys};
use crate::front_matter::Node;
use crate::source::paths;

/// An index into [`Structure::pages`](super::Structure::pages). It holds for one snapshot only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PageId(pub usize);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page {
    /// `None` for a page that is generated and has no source.
    pub file: Option<FileId>,
    pub kind: Kind,
    /// The index of its language in the settings.
    pub language: usize,
    /// The URL is decoded, starts with `/`, and lacks the base URL's path.
    pub url: String,
    /// The file that it is published as, from the output folder.
    pub output: String,
    /// The path that identifies it, which is the same in every language: `/guide/first-steps`.
    pub logical_path: String,
    /// The file's path from its content folder.
    pub content_path: String,
    /// Names the folder for templates and `permalinks`; for a term, its taxonomy.
    pub section: String,
    /// The file is the `index` of a folder that holds what belongs to the page.
    pub is_bundle: bool,
    /// The title is the one that the site's generator gives, so it may be empty; see
    /// [`label`](Self::label).
    pub title: String,
    /// The title is the heading that the text opens with, so a theme need not print it again.
    pub title_in_body: bool,
    pub link_title: Option<String>,
    pub date: Option<ZonedDateTime>,
    pub lastmod: Option<ZonedDateTime>,
    pub published_from: Option<Timestamp>,
    pub published_until: Option<Timestamp>,
    pub weight: i64,
    pub status: Status,
    /// Whether this build writes it: its status, or an option such as `-D`, allows that.
    pub published: bool,
    /// It belongs in the site's lists, feeds and sitemap.
    pub listed: bool,
    /// It is kept out of the navigation.
    pub hidden: bool,
    /// Its text comes from elsewhere, so there is nothing to write in it.
    pub read_only: bool,
    pub aliases: Vec<Alias>,
    pub parent: Option<PageId>,
    /// The published pages that it lists, in the dialect's order.
    pub children: Vec<PageId>,
    /// Front matter that cascades down to it, the nearest first.
    pub inherited: Vec<Arc<Node>>,
    pub absent_keys: AbsentKeys,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Home,
    Section,
    #[default]
    Page,
    Taxonomy,
    Term,
}

/// Why a page is not published as a matter of course.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Ready,
    Draft,
    Future,
    Expired,
    NeverRendered,
    /// The page is only for readers who have signed in or paid.
    Guarded,
}

/// An old URL that redirects to the page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alias {
    pub url: String,
    /// The range counts in the page's front matter.
    pub range: Range<usize>,
}

impl Page {
    /// Forgets all that does not follow from the paths of the site's files.
    pub fn clear_metadata(&mut self) {
        let old = std::mem::take(self);
        *self = Self {
            file: old.file,
            kind: old.kind,
            language: old.language,
            logical_path: old.logical_path,
            content_path: old.content_path,
            section: old.section,
            is_bundle: old.is_bundle,
            parent: old.parent,
            ..Self::default()
        };
    }

    pub fn set_url(&mut self, url: &str) {
        self.url = clean_url(url);
        self.output = output_path(&self.url);
    }

    pub fn keys<'a>(&'a self, files: &'a Files) -> Keys<'a> {
        let document = self.file.and_then(|file| files.document(file));
        Keys {
            own: document.map(|document| &document.front_matter.root),
            inherited: &self.inherited,
            absent: self.absent_keys,
        }
    }

    /// A name for menus and lists that is never empty.
    pub fn label(&self) -> &str {
        let names = [
            self.link_title.as_deref().unwrap_or_default(),
            &self.title,
            paths::file_name(&self.logical_path),
        ];
        names.into_iter().find(|name| !name.is_empty()).unwrap_or("Home")
    }

    /// A generated page that is not published is only a group in the tree.
    pub fn exists(&self) -> bool {
        self.published || self.file.is_some()
    }

    pub fn is_list(&self) -> bool {
        self.kind != Kind::Page
    }

    /// The page that a server shows for an unknown address.
    pub fn is_not_found(&self) -> bool {
        self.logical_path == "/404"
    }
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Home => "home",
            Self::Section => "section",
            Self::Page => "page",
            Self::Taxonomy => "taxonomy",
            Self::Term => "term",
        }
    }
}

impl Status {
    /// Completes "The page …".
    pub fn reason(self) -> &'static str {
        match self {
            Self::Ready => "is published",
            Self::Draft => "is a draft",
            Self::Future => "is dated in the future",
            Self::Expired => "has expired",
            Self::NeverRendered => "is set never to be rendered",
            Self::Guarded => "is only for readers who sign in or pay",
        }
    }
}

/// A URL that starts with `/` and has no empty, `.` or `..` parts. As in a browser, climbing
/// stops at the top, so no URL leads out of the output folder.
pub fn clean_url(url: &str) -> String {
    let mut clean = String::with_capacity(url.len() + 1);
    for part in url.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => clean.truncate(paths::parent(&clean).len()),
            _ => clean.extend(["/", part]),
        }
    }
    if clean.is_empty() || matches!(paths::file_name(url), "" | "." | "..") {
        clean.push('/');
    }
    clean
}

/// The file behind a clean URL.
pub fn output_path(url: &str) -> String {
    [url.trim_start_matches('/'), if url.ends_with('/') { "index.html" } else { "" }].concat()
}
