//! Which files git sees as changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::tui::app::App;
use crate::tui::document::Stamp;

#[derive(Default)]
pub struct Git {
    pub changed: BTreeSet<String>,
    /// Git's index, which a commit rewrites, and how it was when `changed` was read.
    pub index: Option<(PathBuf, Option<Stamp>)>,
    is_running: bool,
    is_outdated: bool,
}

impl App {
    /// Asks git in the background. Requests made meanwhile become one more run.
    pub fn refresh_git(&mut self) {
        self.git.is_outdated = self.git.is_running;
        if std::mem::replace(&mut self.git.is_running, true) {
            return;
        }
        let root = self.root.clone();
        self.spawn(
            move || Ok((index(&root), changed_files(&root).unwrap_or_default())),
            |app, changed| {
                app.git.is_running = false;
                if app.git.is_outdated {
                    app.refresh_git();
                }
                changed.map(|found| (app.git.index, app.git.changed) = found)
            },
        );
    }
}

fn index(root: &Path) -> Option<(PathBuf, Option<Stamp>)> {
    let path = root.join(git(root, &[], &["rev-parse", "--git-path", "index"])?.trim_end());
    let stamp = Stamp::of(&path);
    Some((path, stamp))
}

/// `None` without git or a repository.
fn changed_files(root: &Path) -> Option<BTreeSet<String>> {
    let prefix = git(root, &[], &["rev-parse", "--show-prefix"])?;
    // A repository's settings can name programs for `status` to run. Opening a site runs none.
    let filters = git(root, &[], &["config", "-z", "--name-only", "--get-regexp", "^filter\\."]);
    let filters = filters.unwrap_or_default();
    let blanked: Vec<&str> = filters.split_terminator('\0').chain(["core.fsmonitor"]).collect();
    let status =
        ["status", "--porcelain", "-z", "-uall", "--no-renames", "--ignore-submodules", "."];
    let status = git(root, &blanked, &status)?;
    let paths =
        status.split('\0').filter_map(|entry| entry.get(3..)?.strip_prefix(prefix.trim_end()));
    Some(paths.map(str::to_owned).collect())
}

fn git(root: &Path, blanked: &[&str], arguments: &[&str]) -> Option<String> {
    let mut command = Command::new("git");
    command.arg("--no-optional-locks").args(arguments).current_dir(root).stdin(Stdio::null());
    command.env("GIT_CONFIG_COUNT", blanked.len().to_string());
    for (index, key) in blanked.iter().enumerate() {
        command
            .env(format!("GIT_CONFIG_KEY_{index}"), key)
            .env(format!("GIT_CONFIG_VALUE_{index}"), "");
    }
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_are_named_from_the_site_root_and_no_program_of_the_repository_runs() {
        let folder = tempfile::tempdir().unwrap();
        let (repository, site) = (folder.path(), folder.path().join("site"));
        if git(repository, &[], &["init"]).is_none() {
            return eprintln!("skipped: git is not installed");
        }
        std::fs::create_dir(&site).unwrap();
        std::fs::write(site.join("a b.md"), "old").unwrap();
        git(repository, &[], &["add", "."]).unwrap();
        for key in ["core.fsmonitor", "filter.x.clean"] {
            git(repository, &[], &["config", key, "touch ran"]).unwrap();
        }
        std::fs::write(repository.join(".gitattributes"), "* filter=x").unwrap();
        std::fs::write(site.join("a b.md"), "new").unwrap();
        assert_eq!(changed_files(&site), Some(["a b.md".to_owned()].into()));
        assert!(!repository.join("ran").exists());
    }
}
