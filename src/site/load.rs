//! Finding a site and reading it from disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::Site;
use super::output::{LazyOutput, Publisher};
use super::walk::Walker;
use crate::dialect::{self, Dialect, Reader};
use crate::markdown::Body;
use crate::model::{Document, Files, LoadOptions};
use crate::source::paths::{self, Boundary};
use crate::source::{Error, Finding, Progress, Result, Rule, SourceFile, log};

/// The root of the site that holds `start`, a folder or a file that need not exist yet. Without
/// settings above it, that is the working folder if it holds a file `start`, else its own folder.
pub fn find_root(start: &Path) -> PathBuf {
    let link = if start.is_dir() { None } else { escaping_link(start) };
    // Such a link came with a site, so the file counts as that site's, which may not change it.
    let start = match link.as_deref().and_then(Path::parent) {
        Some(folder) => paths::canonical(folder).join("_"),
        None => paths::canonical(start),
    };
    dialect::find_root(&start).unwrap_or_else(|| {
        let working = std::env::current_dir().map(|folder| paths::canonical(&folder)).ok();
        let working = working.filter(|folder| {
            !start.is_dir() && start.starts_with(folder) && !paths::is_home_or_root(folder)
        });
        let own = || start.ancestors().find(|folder| folder.is_dir()).unwrap_or(&start).to_owned();
        working.unwrap_or_else(own)
    })
}

/// The first symbolic link on the way to `file` that leads out of the site in which it lies.
fn escaping_link(file: &Path) -> Option<PathBuf> {
    let working = paths::canonical(Path::new("."));
    let escapes = |link: &&Path| {
        let Some(folder) = link.parent().map(paths::canonical) else { return false };
        let target = paths::canonical(link);
        let work_tree = || paths::work_tree(&folder).filter(|top| !paths::is_home_or_root(top));
        match dialect::find_root(&folder).or_else(work_tree) {
            Some(root) => !target.starts_with(root),
            // Outside any site and repository, a link to a site with settings is the user's own.
            None => {
                folder.starts_with(&working)
                    && !paths::is_home_or_root(&working)
                    && !target.starts_with(&working)
                    && dialect::find_root(&target).is_none()
            }
        }
    };
    let file: PathBuf = std::path::absolute(file).ok()?.components().collect();
    file.ancestors().filter(|step| step.is_symlink()).filter(escapes).last().map(Path::to_owned)
}

/// A file of the site with its parsed text, if it has any.
pub(super) type Loaded = (Arc<str>, Option<Arc<Document>>);

impl Site {
    /// Reads the site at `root`. An error in one file is a finding, and stops nothing else.
    pub fn load(
        root: &Path,
        options: LoadOptions,
        publisher: Publisher,
        progress: &Progress,
    ) -> Result<Self> {
        let timer = log::Timer::start();
        let empty = Self::open(root, options, publisher)?;
        let (paths, mut unreadable) = Walker::new(&empty).walk("");
        progress.begin("Reading", paths.len());
        let read = |path: &str| {
            progress.advance();
            empty.read_document(path, None)
        };
        let files = read_all(paths, read, &mut unreadable);
        let site = empty.arranged(files, unreadable);
        let kind = site.config().dialect;
        timer.finish(format_args!("loaded a {kind} site of {} pages", site.pages().len()));
        Ok(site)
    }

    /// The site with its settings and no files, which is quick at any size. A page can be added
    /// to it with [`with_changes`](Self::with_changes) while the rest loads.
    pub fn open(root: &Path, options: LoadOptions, publisher: Publisher) -> Result<Self> {
        let root = root.canonicalize().map_err(|cause| Error::io("open", root, &cause))?;
        let dialect: Arc<dyn Dialect> = dialect::open(&Reader::new(&root, &options)).into();
        let bare = Self {
            boundary: Boundary::of(&root).with_cached(&dialect.config().folders.cached).into(),
            options: options.into(),
            dialect,
            files: Files::default(),
            unreadable: Arc::default(),
            page_table: Arc::default(),
            structure: Arc::default(),
            index: Arc::default(),
            output: LazyOutput::new(publisher),
            attachment: None,
        };
        Ok(bare.rearranged())
    }

    /// Whether there is nothing here to call a site: no settings and no page.
    pub fn is_empty(&self) -> bool {
        self.config().files.is_empty() && self.pages().all(|(_, page)| page.file.is_none())
    }

    /// The same sources under other options, such as with drafts for a preview.
    pub fn with_options(&self, options: LoadOptions) -> Self {
        let reader = Reader { texts: &self.config().files, ..Reader::new(self.root(), &options) };
        let dialect = dialect::open(&reader).into();
        Self { options: options.into(), ..self.clone() }.with_dialect(dialect)
    }

    /// Reads and parses a file if it is of a kind that is parsed. An unchanged file stays `known`.
    /// `path` must come from a walk, which has checked it.
    pub(super) fn read_document(
        &self,
        path: &str,
        known: Option<&Arc<Document>>,
    ) -> Result<Option<Arc<Document>>> {
        if !self.is_page_source(path) && !self.is_template(path) {
            return Ok(None);
        }
        let file = SourceFile::read(self.root(), path)?;
        let is_same = |known: &&Arc<Document>| {
            known.file.text == file.text && known.file.encoding == file.encoding
        };
        Ok(known.filter(is_same).cloned().or_else(|| self.document_of(file)))
    }

    pub(super) fn document_of(&self, file: SourceFile) -> Option<Arc<Document>> {
        if self.is_template(&file.path) {
            return Some(
                Document { body: Body::of_template(&file.text), file, ..Document::default() }
                    .into(),
            );
        }
        self.is_page_source(&file.path).then(|| self.parse(file).into())
    }

    /// Whether a file at `path` is, or would be, parsed as a page or as a part of one.
    pub fn is_page_source(&self, path: &str) -> bool {
        let folders = &self.config().folders;
        let is_in =
            |folders: &[String]| folders.iter().any(|folder| paths::inside(folder, path).is_some());
        (is_in(&folders.content) && self.dialect.is_document(path))
            || (is_in(&folders.resources) && paths::is_markdown(path))
    }

    pub fn is_template(&self, path: &str) -> bool {
        let folders = &self.config().folders.templates;
        matches!(paths::extension(path), "html" | "htm" | "tt")
            && folders.iter().any(|folder| paths::inside(folder, path).is_some())
    }
}

pub(super) fn read_all(
    paths: Vec<String>,
    read: impl Fn(&str) -> Result<Option<Arc<Document>>> + Sync,
    unreadable: &mut Vec<Finding>,
) -> Vec<Loaded> {
    let results: Vec<_> = paths.par_iter().map(|path| read(path)).collect();
    let loaded = paths.into_iter().zip(results).map(|(path, result)| {
        let document = result.unwrap_or_else(|error| {
            unreadable.push(Finding::from_error(Rule::UnreadableFile, &path, &error));
            None
        });
        (path.into(), document)
    });
    loaded.collect()
}

pub(super) fn parse_page(dialect: &dyn Dialect, file: SourceFile) -> Document {
    let front_matter = dialect.read_front_matter(&file.path, &file.text);
    Document::parse(file, front_matter, &dialect.config().syntax)
}
