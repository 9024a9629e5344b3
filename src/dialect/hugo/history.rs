//! The commits that changed each page, for sites with `enableGitInfo`.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use jiff::ZonedDateTime;
use jiff::tz::TimeZone;

use crate::model::parse_date;
use crate::source::{Git, paths};

/// Each commit starts with a record separator, and its files follow a group separator.
const FORMAT: &str = "--format=%x1e%H%x1f%h%x1f%aN%x1f%aE%x1f%aI%x1f%cI%x1f%s%x1f%b%x1d";

#[derive(Default)]
pub struct History {
    commits: Vec<Commit>,
    /// For each path from the top of the work tree, the indexes of its commits, the newest first.
    by_path: HashMap<String, Vec<usize>>,
    root: PathBuf,
    top: PathBuf,
}

pub struct Commit {
    pub hash: String,
    pub short_hash: String,
    pub author_name: String,
    pub author_email: String,
    pub author_date: ZonedDateTime,
    pub commit_date: ZonedDateTime,
    pub subject: String,
    pub body: String,
}

impl History {
    /// Asks git once about the files in `folders`. Outside a repository the history is empty.
    pub fn read(root: &Path, folders: &[String]) -> Self {
        let Some(git) = Git::open(root) else { return Self::default() };
        let mut history =
            Self { root: root.to_owned(), top: git.top().to_owned(), ..Self::default() };
        let inside = folders.iter().filter_map(|folder| history.path_in_git(folder));
        let inside: Vec<String> = inside.map(|folder| format!("./{folder}")).collect();
        let mut arguments = vec![
            "--name-only",
            "--no-merges",
            "--no-renames",
            "--full-history",
            "-z",
            FORMAT,
            "--",
        ];
        arguments.extend(inside.iter().map(String::as_str));
        let log = git.run("log", &arguments).unwrap_or_default();
        for record in String::from_utf8_lossy(&log).split('\x1e') {
            history.add(record);
        }
        history
    }

    fn add(&mut self, record: &str) {
        let Some((fields, files)) = record.rsplit_once('\x1d') else { return };
        let Some(commit) = Commit::parse(fields) else { return };
        let files = files.split('\0').map(|path| path.trim_start_matches('\n'));
        for path in files.filter(|path| !path.is_empty()) {
            self.by_path.entry(path.to_owned()).or_default().push(self.commits.len());
        }
        self.commits.push(commit);
    }

    fn path_in_git(&self, path: &str) -> Option<String> {
        paths::follow(&paths::in_site(&self.top, &self.root)?, path)
    }

    /// The commits of the file at a site path, the newest first.
    pub fn of(&self, path: &str) -> impl Iterator<Item = &Commit> + use<'_> {
        let indexes = self.path_in_git(path).and_then(|path| self.by_path.get(&path));
        indexes.into_iter().flatten().map(|&index| &self.commits[index])
    }
}

impl Commit {
    fn parse(fields: &str) -> Option<Self> {
        let mut fields = fields.splitn(8, '\x1f').map(str::trim);
        Some(Self {
            hash: fields.next()?.into(),
            short_hash: fields.next()?.into(),
            author_name: fields.next()?.into(),
            author_email: fields.next()?.into(),
            author_date: parse_date(fields.next()?, &TimeZone::UTC).ok()?,
            commit_date: parse_date(fields.next()?, &TimeZone::UTC).ok()?,
            subject: fields.next()?.into(),
            body: fields.next()?.into(),
        })
    }
}
