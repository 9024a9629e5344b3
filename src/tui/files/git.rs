//! Which files git sees as changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::source::{self, paths};
use crate::tui::app::App;
use crate::tui::document::Stamp;

#[derive(Default)]
pub struct Git {
    pub changed: BTreeSet<String>,
    /// Git's index, which a commit rewrites, and how it was when `changed` was read.
    pub index: Option<Index>,
    is_running: bool,
    is_outdated: bool,
}

/// Asks git in the background. Requests made meanwhile become one more run.
pub fn refresh_git(app: &mut App) {
    app.files.git.is_outdated = app.files.git.is_running;
    if std::mem::replace(&mut app.files.git.is_running, true) {
        return;
    }
    let root = app.model.root().to_owned();
    app.jobs.spawn(
        "Asking git",
        move || Ok(status(&root)),
        |app, changed| {
            app.files.git.is_running = false;
            if app.files.git.is_outdated {
                refresh_git(app);
            }
            let (index, changed) = changed?;
            app.files.git.index = index;
            app.files.git.changed = changed;
            Ok(())
        },
    );
}

type Index = (PathBuf, Option<Stamp>);

/// Nothing has changed where there is no git or no repository.
fn status(root: &Path) -> (Option<Index>, BTreeSet<String>) {
    let Some(git) = source::Git::open(root) else { return Default::default() };
    (index(&git), changed_files(&git).unwrap_or_default())
}

fn index(git: &source::Git) -> Option<Index> {
    let output = git.run("rev-parse", &["--git-path", "index"])?;
    let path = git.top().join(String::from_utf8_lossy(&output).trim_end());
    let stamp = Stamp::of(&path);
    Some((path, stamp))
}

fn changed_files(git: &source::Git) -> Option<BTreeSet<String>> {
    let folder = format!("./{}", git.prefix());
    let output = git.run("status", &["--porcelain", "-z", "-uall", "--no-renames", &folder])?;
    let output = String::from_utf8_lossy(&output);
    let paths = output.split('\0').filter_map(|entry| paths::inside(git.prefix(), entry.get(3..)?));
    Some(paths.map(str::to_owned).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_are_named_from_the_site_root() {
        let folder = tempfile::tempdir().unwrap();
        let site = folder.path().join("site[1]");
        if std::process::Command::new("git").arg("init").current_dir(&folder).output().is_err() {
            return eprintln!("skipped: git is not installed");
        }
        std::fs::create_dir(&site).unwrap();
        std::fs::write(site.join("a b.md"), "new").unwrap();
        std::fs::write(folder.path().join("other.md"), "new").unwrap();
        let (index, changed) = status(&site);
        assert_eq!(changed, ["a b.md".to_owned()].into());
        assert_eq!(index.unwrap().0, paths::canonical(&folder.path().join(".git/index")));
        assert_eq!(status(folder.path()).1.len(), 2);
    }
}
