//! Loading, reading and auditing a site.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::audit::Auditor;
use crate::generate::PUBLISHER;
use crate::model::{BaseUrl, LoadOptions, PageId};
use crate::site::{self, Change};
use crate::source::folders::UserFolders;
use crate::source::{Error, Finding, Progress, Result, SourceFile, encoding_choices};

/// How to read a site. Start from `Options::default()` and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether drafts are published too.
    pub drafts: bool,
    /// Whether pages that are dated in the future are published too.
    pub future: bool,
    /// Whether pages that have expired are published too.
    pub expired: bool,
    /// The URL to publish under, instead of the site's `baseURL`.
    pub base_url: Option<String>,
    /// The theme to use instead of the site's.
    pub theme: Option<String>,
    /// The folder for the undo journal and the caches, instead of the user's own.
    pub state_folder: Option<PathBuf>,
}

/// A snapshot of a site. It does not follow the disk, and cloning it is cheap.
///
/// Every path that its methods take or give is relative to [`root`](Self::root), with `/`.
#[derive(Clone)]
pub struct Site {
    pub(super) inner: site::Site,
    state_folder: Option<PathBuf>,
    /// The auditor is shared with the snapshots made from this one, whose audits then redo only
    /// what changed.
    auditor: Arc<Auditor>,
}

impl Site {
    /// Loads the site at or above `folder`.
    ///
    /// A mistake in a page or a setting is no error here; [`audit`](Self::audit) reports it.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(folder, &Options::default())
    }

    /// Loads the site at or above `folder`, with options.
    pub fn load_with(folder: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let folder = folder.as_ref();
        folder.metadata().map_err(|cause| Error::io("open", folder, &cause))?;
        let base_url = options.base_url.as_deref().map(BaseUrl::parse).transpose();
        let base_url = base_url
            .map_err(|help| Error::new("the base URL is not a web address").with_help(help))?;
        let Options { drafts, future, expired, .. } = *options;
        let load = LoadOptions {
            drafts,
            future,
            expired,
            base_url,
            theme: options.theme.clone(),
            ..LoadOptions::default()
        };
        let root = site::find_root(folder);
        if let Ok(folders) = user_folders(options.state_folder.as_deref()) {
            encoding_choices::register(&folders, &root);
        }
        let inner = site::Site::load(&root, load, PUBLISHER, &Progress::default())?;
        Ok(Self { inner, state_folder: options.state_folder.clone(), auditor: Arc::default() })
    }

    /// The site's folder.
    pub fn root(&self) -> &Path {
        self.inner.root()
    }

    /// The kind of site: `deckle`, `verne`, `hugo`, `lazysite` or `plain`.
    pub fn dialect(&self) -> &str {
        self.inner.config().dialect
    }

    /// Every page that has a source file or is published.
    pub fn pages(&self) -> impl Iterator<Item = Page<'_>> {
        let known = self.inner.pages().filter(|(_, page)| page.exists());
        known.map(|(id, _)| Page { site: &self.inner, id })
    }

    /// The site as it would be if the file at `path` held `text`. Nothing is written.
    #[must_use]
    pub fn with_text(&self, path: &str, text: &str) -> Self {
        let encoding = self.inner.text(path).map(|file| file.encoding).unwrap_or_default();
        let change = Change::Text(SourceFile::new(path, text, encoding));
        Self { inner: self.inner.with_changes(vec![change]), ..self.clone() }
    }

    /// The site's findings in the order of path and line, after its `audit` settings. Links to
    /// other sites are not followed, and a baseline is not applied.
    pub fn audit(&self) -> Vec<Finding> {
        self.auditor.check(&self.inner).findings
    }

    pub(super) fn user_folders(&self) -> Result<UserFolders> {
        user_folders(self.state_folder.as_deref())
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Site").field("root", &self.root()).finish_non_exhaustive()
    }
}

/// One page of a [`Site`].
#[derive(Clone, Copy)]
pub struct Page<'a> {
    site: &'a site::Site,
    id: PageId,
}

impl<'a> Page<'a> {
    /// Its source file. A generated page, such as a tag's, has none.
    pub fn path(&self) -> Option<&'a str> {
        self.site.path(self.id)
    }

    /// Its URL: decoded, starting with `/`, and without the base URL's path.
    pub fn url(&self) -> &'a str {
        &self.site.page(self.id).url
    }

    /// Its title, which may be empty.
    pub fn title(&self) -> &'a str {
        &self.site.page(self.id).title
    }

    /// Whether a build writes it.
    pub fn is_published(&self) -> bool {
        self.site.page(self.id).published
    }
}

impl fmt::Debug for Page<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Page").field("url", &self.url()).finish_non_exhaustive()
    }
}

fn user_folders(state_folder: Option<&Path>) -> Result<UserFolders> {
    state_folder.map_or_else(UserFolders::find, |folder| Ok(UserFolders::under(folder)))
}
