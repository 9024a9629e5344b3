//! A plan in the making. All its paths are those before the change, but for files that it creates.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use foldhash::HashMap;

use super::{FileChange, Move, Plan};
use crate::front_matter::{Editor, Format, FrontMatter};
use crate::model::PageId;
use crate::site::{Change, Site};
use crate::source::{Encoding, Error, ErrorKind, Result, SourceFile, Splice, paths};

pub struct PlanBuilder<'a> {
    pub site: &'a Site,
    pub plan: Plan,
    pub texts: BTreeMap<String, Rewrite>,
    /// For a page that goes, the language and logical path of the one that gets its links.
    pub successors: HashMap<PageId, (usize, String)>,
    /// The id of a heading that becomes the title of another file.
    pub promoted: Option<(String, Move)>,
    renamed: HashMap<String, String>,
    removed: BTreeSet<String>,
}

/// The new text of one file.
pub struct Rewrite {
    /// `None` if the file is new.
    pub old: Option<SourceFile>,
    pub text: String,
    /// Where its unchanged parts come from, if the operation knows. Otherwise lines are compared.
    pub excerpts: Option<Vec<Excerpt>>,
}

/// The bytes `range` of the file `source` now stand at `at`.
#[derive(Clone)]
pub struct Excerpt {
    pub source: String,
    pub range: Range<usize>,
    pub at: usize,
}

/// A text that is put together from parts of old ones and new words.
#[derive(Default)]
pub struct MappedText {
    pub text: String,
    excerpts: Vec<Excerpt>,
}

impl MappedText {
    pub fn copy(&mut self, file: &SourceFile, range: Range<usize>) {
        let at = self.text.len();
        self.text.push_str(file.text.get(range.clone()).unwrap_or_default());
        self.excerpts.push(Excerpt { source: file.path.clone(), range, at });
    }

    /// Copies `range` but for the splices, which must be in order and apart.
    pub fn copy_spliced(&mut self, file: &SourceFile, range: Range<usize>, splices: &[Splice]) {
        let mut start = range.start;
        for splice in splices {
            self.copy(file, start..splice.range.start);
            self.text.push_str(&splice.text);
            start = splice.range.end;
        }
        self.copy(file, start..range.end);
    }
}

impl<'a> PlanBuilder<'a> {
    pub fn new(site: &'a Site, title: impl Into<String>) -> Self {
        Self {
            site,
            plan: Plan::new(title),
            texts: BTreeMap::new(),
            successors: HashMap::default(),
            promoted: None,
            renamed: HashMap::default(),
            removed: BTreeSet::new(),
        }
    }

    /// The path may be that of a file or a folder.
    pub fn rename(&mut self, from: &str, to: &str) {
        if self.renamed.insert(from.to_owned(), to.to_owned()).is_none() {
            self.plan.renames.push(Move::new(from, to));
        }
    }

    /// The path may be that of a file or a folder.
    pub fn remove(&mut self, path: &str) {
        self.removed.insert(path.to_owned());
    }

    /// Whether any file is renamed or removed.
    pub fn moves_files(&self) -> bool {
        !self.renamed.is_empty() || !self.removed.is_empty()
    }

    pub fn create(&mut self, path: &str, mapped: MappedText) {
        let MappedText { text, excerpts } = mapped;
        self.texts.insert(path.to_owned(), Rewrite { old: None, text, excerpts: Some(excerpts) });
    }

    pub fn compose(&mut self, file: &SourceFile, mapped: MappedText) {
        let MappedText { text, excerpts } = mapped;
        let rewrite = Rewrite { old: Some(file.clone()), text, excerpts: Some(excerpts) };
        self.texts.insert(file.path.clone(), rewrite);
    }

    /// The splices must be in order and apart, and the first change to the file.
    pub fn splice(&mut self, file: &SourceFile, splices: &[Splice]) {
        let mut mapped = MappedText::default();
        mapped.copy_spliced(file, 0..file.text.len(), splices);
        self.compose(file, mapped);
    }

    /// The file with the text that the plan has given it so far.
    pub fn current(&self, path: &str) -> Result<SourceFile> {
        Ok(match self.texts.get(path) {
            Some(Rewrite { old: Some(old), text, .. }) => old.with_text(text),
            Some(Rewrite { text, .. }) => SourceFile::new(path, text, Encoding::Utf8),
            None => self.site.read(path)?.into_owned(),
        })
    }

    pub fn set_text(&mut self, path: &str, text: String) -> Result<()> {
        let old = match self.texts.remove(path) {
            Some(rewrite) => rewrite.old,
            None => Some(self.site.read(path)?.into_owned()),
        };
        self.texts.insert(path.to_owned(), Rewrite { old, text, excerpts: None });
        Ok(())
    }

    /// Edits a settings file, or the front matter of a page.
    pub fn edit_keys(
        &mut self,
        path: &str,
        edit: impl FnOnce(&mut Editor<'_>) -> Result<()>,
    ) -> Result<()> {
        let file = self.current(path)?;
        let mut editor = match Format::of_file(path) {
            Some(format) => Editor::of_file(&file, format)?,
            None if self.is_read_line_by_line(path) => Editor::of_loose_page(&file),
            None => Editor::of_page(&file, self.site.default_format())?,
        };
        edit(&mut editor)?;
        self.set_text(path, editor.into_text())
    }

    /// Whether the site takes the page's front matter as sound, though it does not parse.
    fn is_read_line_by_line(&self, path: &str) -> bool {
        self.site.document_at(path).is_some_and(|document| {
            document.front_matter.error().is_none()
                && FrontMatter::of_page(&document.file.text).error().is_some()
        })
    }

    /// The path that a file or folder will have, unless it is removed.
    pub fn path_after(&self, path: &str) -> Option<String> {
        let mut above = ancestors(path);
        if !self.removed.is_empty() && above.clone().any(|above| self.removed.contains(above)) {
            return None;
        }
        let moved =
            above.find_map(|from| Some([self.renamed.get(from)?, &path[from.len()..]].concat()));
        Some(moved.unwrap_or_else(|| path.to_owned()))
    }

    /// The site as it would be now.
    pub fn preview(&self) -> Site {
        let removals = self.removed.iter().cloned().map(Change::Remove);
        let renames = self.plan.renames.iter().cloned();
        let renames = renames.map(|Move { from, to }| Change::Rename { from, to });
        let texts = self.texts.keys().filter_map(|path| {
            let file = self.current(path).ok()?;
            Some(Change::Text(SourceFile::new(self.path_after(path)?, file.text, file.encoding)))
        });
        self.site.with_changes(removals.chain(renames).chain(texts).collect())
    }

    pub fn finish(self) -> Result<Plan> {
        let site = self.site;
        Ok(self.into_plan()?.completed(site))
    }

    /// The plan, for a caller that changes its files and then [completes](Plan::completed) it.
    pub fn into_plan(mut self) -> Result<Plan> {
        let mut texts = std::mem::take(&mut self.texts);
        let mut touched: BTreeSet<String> = texts.keys().cloned().collect();
        let mut vacated = BTreeSet::new();
        for path in self.renamed.keys().chain(&self.removed) {
            self.list(path, &mut touched, &mut vacated)?;
            vacated.extend(ancestors(path).skip(1).map(str::to_owned));
        }
        for path in touched {
            let known = || self.site.text(&path).cloned();
            let with = |old: SourceFile, to, text| FileChange::Edit {
                new: SourceFile::new(to, text, old.encoding),
                old,
            };
            self.plan.files.push(match (self.path_after(&path), texts.remove(&path)) {
                (None, _) => FileChange::Remove { old: known(), path },
                (Some(to), Some(Rewrite { old: None, text, .. })) => {
                    FileChange::Create(SourceFile::new(to, text, Encoding::Utf8))
                }
                (Some(to), Some(Rewrite { old: Some(old), text, .. })) => {
                    if to == path && text == old.text {
                        continue;
                    }
                    with(old, to, text)
                }
                (Some(to), None) => match known() {
                    Some(old) => with(old.clone(), to, old.text),
                    None => FileChange::Carry(Move::new(path, to)),
                },
            });
        }
        // A server would take a file of that name for its cache of the page, and overwrite it.
        let changes = self.plan.files.iter().map(FileChange::paths);
        let arrivals = changes.filter(|(from, to)| from != to).filter_map(|(_, to)| to);
        let mut cached = arrivals.filter_map(|path| self.site.cached_output(path));
        if let Some(path) = cached.find(|path| self.site.root().join(path).exists()) {
            return Err(Error::already_exists(&path, self.site.root()));
        }
        // The site needs its own folders even when they are empty.
        let folders = &self.site.config().folders;
        vacated.retain(|folder| !folders.sources().any(|source| source == folder));
        self.plan.vacated = vacated.into_iter().rev().collect();
        if self.moves_files() {
            self.warn_of_dangling_symlinks();
        }
        self.plan.write_each_file_once(self.site.root());
        Ok(self.plan)
    }

    /// Notes what is on disk at or under `path`, whether or not the site counts it as a source.
    fn list(
        &self,
        path: &str,
        files: &mut BTreeSet<String>,
        folders: &mut BTreeSet<String>,
    ) -> Result<()> {
        let root = self.site.root();
        if root.join(path).is_symlink() {
            files.insert(path.to_owned());
            return Ok(());
        }
        for entry in ignore::WalkBuilder::new(root.join(path)).standard_filters(false).build() {
            let entry =
                entry.map_err(|cause| Error::of(ErrorKind::Io, cause.to_string()).in_file(path))?;
            let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
            let found = if is_folder { &mut *folders } else { &mut *files };
            found.extend(paths::in_site(root, entry.path()));
        }
        Ok(())
    }
}

/// The path itself, then each folder above it.
fn ancestors(path: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::successors(Some(path), |path| Some(paths::parent(path)).filter(|it| !it.is_empty()))
}

impl Site {
    /// The front-matter format of most pages, going by a sample.
    pub fn default_format(&self) -> Format {
        self.format_in_use().unwrap_or(self.config().conventions.front_matter_format)
    }

    pub(super) fn format_in_use(&self) -> Option<Format> {
        let sample = self.pages().step_by(self.pages().len() / 200 + 1);
        let formats: Vec<Format> =
            sample.filter_map(|(id, _)| self.document(id)?.front_matter.format).collect();
        let count = |format: &Format| formats.iter().filter(|other| *other == format).count();
        [Format::Json, Format::Toml, Format::Yaml]
            .into_iter()
            .max_by_key(count)
            .filter(|it| count(it) > 0)
    }
}
