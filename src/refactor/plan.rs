//! A change to a site as a value, which can be shown before it is made.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::site::Site;
use crate::source::{Error, Result, SourceFile, Splice};

#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The title says what happens, such as "Move a.md to b.md".
    pub title: String,
    /// The files and whole folders that are renamed. `files` has each file that they take along.
    pub renames: Vec<Move>,
    pub files: Vec<FileChange>,
    /// Folders to remove if the plan leaves them empty, the deepest first.
    pub vacated: Vec<String>,
    /// The URLs that change.
    pub urls: Vec<Move>,
    /// What the plan cannot put right, such as a link that cannot be rewritten.
    pub warnings: Vec<String>,
    /// Each link that a warning names already: its file afterwards, and its path as written.
    pub broken_links: BTreeSet<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Move {
    pub from: String,
    pub to: String,
}

#[derive(Clone, Debug)]
pub enum FileChange {
    /// A text file changes its text, its path or both. It must still hold `old`.
    Edit {
        old: SourceFile,
        new: SourceFile,
    },
    /// A file moves without being read.
    Carry(Move),
    Create(SourceFile),
    /// A new file gets the bytes of another.
    Copy(Move),
    Remove {
        path: String,
        old: Option<SourceFile>,
    },
}

/// What a plan does to files, for whoever has them open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub moved: Vec<Move>,
    /// The files that are created or edited, under the paths that they have afterwards.
    pub written: Vec<String>,
    pub removed: Vec<String>,
}

impl Plan {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Adds all the splices of one file.
    pub fn edit(&mut self, file: &SourceFile, splices: &[Splice]) -> Result<()> {
        let text = Splice::apply_all(&file.text, splices)
            .ok_or_else(|| Error::new("two edits overlap").in_file(&file.path))?;
        self.rewrite(file, text);
        Ok(())
    }

    pub fn rewrite(&mut self, file: &SourceFile, text: String) {
        if text != file.text {
            self.files.push(FileChange::Edit { old: file.clone(), new: file.with_text(text) });
        }
    }

    /// Adds what every plan needs once its edits are in: warnings, and the removal of stale output.
    pub fn completed(mut self, site: &Site) -> Self {
        self.warn_of_guessed_encodings();
        self.with_stale_output_removed(site)
    }

    /// Also removes what the site's own server has made from the pages that change.
    pub fn with_stale_output_removed(mut self, site: &Site) -> Self {
        let sources = self.files.iter().filter_map(|change| change.paths().0);
        let cached = sources.filter_map(|path| site.cached_output(path));
        let stale: BTreeSet<String> = cached.filter(|it| site.root().join(it).is_file()).collect();
        self.files.retain(|change| change.paths().0.is_none_or(|path| !stale.contains(path)));
        self.files.extend(stale.into_iter().map(|path| FileChange::Remove { path, old: None }));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.renames.is_empty()
    }

    pub fn outcome(&self) -> Outcome {
        let mut outcome = Outcome::default();
        for change in &self.files {
            match change.paths() {
                (Some(from), Some(to)) if from != to => outcome.moved.push(Move::new(from, to)),
                (Some(from), None) => outcome.removed.push(from.to_owned()),
                _ => {}
            }
            match change {
                FileChange::Edit { old, new }
                    if old.text == new.text && old.encoding == new.encoding => {}
                FileChange::Edit { new, .. } | FileChange::Create(new) => {
                    outcome.written.push(new.path.clone());
                }
                FileChange::Copy(copy) => outcome.written.push(copy.to.clone()),
                FileChange::Carry(_) | FileChange::Remove { .. } => {}
            }
        }
        outcome
    }

    /// Counts the changes, as in "2 files moved, 5 edited".
    pub fn summary(&self) -> String {
        let Outcome { moved, written, removed } = self.outcome();
        let created = self.files.iter().filter(|change| change.paths().0.is_none()).count();
        let counts = [
            (created, "created"),
            (moved.len(), "moved"),
            (written.len() - created, "edited"),
            (removed.len(), "removed"),
        ];
        let parts = counts.iter().filter(|(count, _)| *count > 0).enumerate();
        let parts = parts.map(|(index, (count, verb))| match (index, count) {
            (0, 1) => format!("1 file {verb}"),
            (0, _) => format!("{count} files {verb}"),
            _ => format!("{count} {verb}"),
        });
        let summary = parts.collect::<Vec<_>>().join(", ");
        if summary.is_empty() { "no file changed".to_owned() } else { summary }
    }
}

impl Move {
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self { from: from.into(), to: to.into() }
    }
}

impl FileChange {
    /// The file's path before and after.
    pub fn paths(&self) -> (Option<&str>, Option<&str>) {
        match self {
            Self::Edit { old, new } => (Some(&old.path), Some(&new.path)),
            Self::Carry(Move { from, to }) => (Some(from), Some(to)),
            Self::Create(new) => (None, Some(&new.path)),
            Self::Copy(copy) => (None, Some(&copy.to)),
            Self::Remove { path, .. } => (Some(path), None),
        }
    }
}
