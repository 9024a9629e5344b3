//! Listing the files under a folder, through those symbolic links that may be followed.

use std::collections::{BTreeSet, VecDeque};
use std::fs;
use std::path::PathBuf;

use rayon::prelude::*;

use crate::source::paths::{self, Boundary};
use crate::source::{Error, Finding, Rule, Severity};

/// The file in which a build lists what it wrote, at the top of its output folder.
pub const BUILD_RECORD: &str = ".deckle-build.json";

/// Deep enough for any site, and shallow enough for code that recurses over its sections.
const DEPTH_LIMIT: usize = 64;
/// How many links to folders may lie behind other such links. Each level multiplies the files.
const NESTED_LINK_LIMIT: usize = 1000;

/// Says whether to take in a path, given whether it is a folder.
pub type Filter<'a> = &'a (dyn Fn(&str, bool) -> bool + Sync);

/// The files at or under `path` that `admits` accepts, in order, and what stood in the way.
pub fn walk_folder(
    boundary: &Boundary,
    path: &str,
    admits: Filter<'_>,
) -> (Vec<String>, Vec<Finding>) {
    let walk = Walk { boundary, admits };
    let full_path = boundary.root().join(path);
    // A link is checked when it is met. Anything else may lie behind a link that is not followed.
    let mut found = match fs::symlink_metadata(&full_path) {
        Ok(entry) if entry.is_symlink() || boundary.readable(path).is_ok() => {
            walk.visit(path.to_owned(), entry.file_type())
        }
        _ => Found::default(),
    };
    let links = std::mem::take(&mut found.links);
    match walk.follow(links) {
        Ok(linked) => found.append(linked),
        Err(refusal) => found.findings.push(*refusal),
    }
    found.files.par_sort_unstable();
    (found.files, found.findings)
}

struct Walk<'a> {
    boundary: &'a Boundary,
    admits: Filter<'a>,
}

#[derive(Default)]
struct Found {
    files: Vec<String>,
    /// The links to folders, which are still to be followed.
    links: Vec<FolderLink>,
    findings: Vec<Finding>,
}

struct FolderLink {
    path: String,
    /// The real folder that it leads to.
    target: PathBuf,
    /// The targets of the links that lead to this one.
    above: Vec<PathBuf>,
}

impl Found {
    fn skipped(path: &str, message: &str) -> Self {
        Self::of_finding(
            Finding::about_file(Rule::UnreadableFile, path, message),
            Severity::Warning,
        )
    }

    fn of_error(path: &str, error: &Error, severity: Severity) -> Self {
        Self::of_finding(Finding::from_error(Rule::UnreadableFile, path, error), severity)
    }

    fn of_finding(finding: Finding, severity: Severity) -> Self {
        Self { findings: vec![finding.with_severity(severity)], ..Self::default() }
    }

    fn append(&mut self, other: Self) {
        self.files.extend(other.files);
        self.links.extend(other.links);
        self.findings.extend(other.findings);
    }
}

impl Walk<'_> {
    /// Follows links one at a time, so that the limit is met at the same link on every run.
    fn follow(&self, links: Vec<FolderLink>) -> Result<Found, Box<Finding>> {
        let mut waiting = VecDeque::from(links);
        let mut found = Found::default();
        let mut nested = 0;
        let mut reported = BTreeSet::new();
        while let Some(FolderLink { path, target, mut above }) = waiting.pop_front() {
            let folder = paths::canonical(&self.boundary.root().join(paths::parent(&path)));
            if above.contains(&target) || folder.starts_with(&target) {
                if reported.insert(folder.join(paths::file_name(&path))) {
                    let message = "this symbolic link leads back to itself; remove it";
                    found.append(Found::skipped(&path, message));
                }
                continue;
            }
            let mut inside = self.visit_folder(&path);
            nested += inside.links.len();
            if nested > NESTED_LINK_LIMIT {
                return Err(Box::new(too_many_links(&path)));
            }
            above.push(target);
            for link in inside.links.drain(..) {
                waiting.push_back(FolderLink { above: above.clone(), ..link });
            }
            found.append(inside);
        }
        Ok(found)
    }

    fn visit(&self, path: String, kind: fs::FileType) -> Found {
        if kind.is_symlink() || paths::is_private(paths::file_name(&path)) {
            self.visit_checked(path)
        } else if kind.is_dir() {
            self.visit_folder(&path)
        } else if kind.is_file() {
            Found { files: vec![path], ..Found::default() }
        } else {
            Found::default()
        }
    }

    /// Takes in what the boundary has to check first.
    fn visit_checked(&self, path: String) -> Found {
        if !self.boundary.root().join(&path).exists() {
            return Found::skipped(&path, "this symbolic link leads nowhere; mend or remove it");
        }
        match self.boundary.readable(&path) {
            Err(error) => Found::of_error(&path, &error, Severity::Warning),
            Ok(target) if target.is_dir() => {
                let link = FolderLink { path, target, above: Vec::new() };
                Found { links: vec![link], ..Found::default() }
            }
            Ok(target) if target.is_file() => Found { files: vec![path], ..Found::default() },
            Ok(_) => Found::default(),
        }
    }

    fn visit_folder(&self, folder: &str) -> Found {
        if folder.matches('/').count() >= DEPTH_LIMIT {
            let message =
                format!("folders lie more than {DEPTH_LIMIT} deep here; move this one up");
            return Found::skipped(folder, &message);
        }
        let entries = match fs::read_dir(self.boundary.root().join(folder)) {
            Ok(entries) => entries,
            Err(cause) => {
                return Found::of_error(
                    folder,
                    &Error::io("read", folder, &cause),
                    Severity::Error,
                );
            }
        };
        let mut found = Found::default();
        let mut deeper = Vec::new();
        for entry in entries.flatten() {
            let name = entry.file_name();
            let path = paths::join(folder, &name.to_string_lossy());
            // An earlier build into a folder of the user's choice is no source.
            if name == BUILD_RECORD && !folder.is_empty() {
                return Found::default();
            }
            let Ok(kind) = entry.file_type() else { continue };
            if !(self.admits)(&path, kind.is_dir()) {
                continue;
            }
            match name.to_str() {
                None => found.append(Found::skipped(&path, "this name is not UTF-8; rename it")),
                Some(name) if kind.is_file() && !paths::is_private(name) => found.files.push(path),
                Some(_) => deeper.push((path, kind)),
            }
        }
        deeper.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let below: Vec<Found> =
            deeper.into_par_iter().map(|(path, kind)| self.visit(path, kind)).collect();
        for inside in below {
            found.append(inside);
        }
        found
    }
}

fn too_many_links(path: &str) -> Finding {
    let message = format!(
        "symbolic links to folders lead through one another more than {NESTED_LINK_LIMIT} times, \
         so none is followed; remove those that lead in a circle"
    );
    Finding::about_file(Rule::UnreadableFile, path, message)
}
