//! Each repository here asks git to make a marker file. Plain git does, and [`Git`] must not.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use tempfile::TempDir;

use super::*;

struct Repository {
    _folder: TempDir,
    top: PathBuf,
    marker: PathBuf,
}

impl Repository {
    /// One commit holds `site/a.md`. The result is `None` if git is not installed.
    fn new() -> Option<Self> {
        if Command::new("git").arg("--version").output().is_err() {
            eprintln!("skipped: git is not installed");
            return None;
        }
        let folder = tempfile::tempdir().unwrap();
        let base = folder.path().canonicalize().unwrap();
        fs::create_dir_all(base.join("clone/site")).unwrap();
        let repository =
            Self { _folder: folder, top: base.join("clone"), marker: base.join("ran") };
        repository.shell(
            "git init -q && git config user.name A && git config user.email a@example.org && \
             echo old > site/a.md && git add . && git commit -qm One",
        );
        Some(repository)
    }

    /// `$MARK` is the command that makes the marker.
    fn shell(&self, script: &str) {
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).current_dir(&self.top).env_clear();
        shell.env("PATH", std::env::var_os("PATH").unwrap());
        shell.env("MARK", format!("touch {}; false", self.marker.display()));
        shell.stdin(Stdio::null()).output().unwrap();
    }

    #[track_caller]
    fn assert_harmless(&self, plain_git: &str) {
        assert!(!self.marker.exists());
        if let Some(git) = Git::open(&self.top.join("site")) {
            git.run("status", &["--porcelain"]);
            git.run("diff", &["HEAD"]);
            git.run("log", &["-p"]);
            git.run("add", &["site/a.md"]);
            git.run("commit", &["-m", "Two", "--only", "site/a.md"]);
        }
        assert!(!self.marker.exists(), "a program ran");
        self.shell(plain_git);
        assert!(self.marker.exists(), "the trap does not work on plain git either");
    }
}

const LAZY_FETCH: &str = "git config core.repositoryFormatVersion 1; \
    git config extensions.partialClone origin; git config remote.origin.url \"$PWD\"; \
    git config remote.origin.promisor true; git config remote.origin.uploadpack \"$MARK\"; \
    git config protocol.file.allow always; rm -rf .git/objects/?? .git/index";

#[test]
fn a_missing_object_is_not_fetched() {
    let Some(repository) = Repository::new() else { return };
    repository.shell(LAZY_FETCH);
    repository.assert_harmless("git status");
}

#[test]
fn plain_files_in_a_site_are_no_repository() {
    let Some(repository) = Repository::new() else { return };
    repository
        .shell(&format!("{LAZY_FETCH}; git config core.worktree .; mv .git/* site; rmdir .git"));
    assert!(Git::open(&repository.top.join("site")).is_none());
    repository.shell("git init -q");
    assert_eq!(Git::open(&repository.top.join("site")).unwrap().prefix(), "site");
    repository.assert_harmless("cd site; git status");
}

#[test]
fn a_git_file_that_points_at_plain_files_runs_nothing() {
    let Some(repository) = Repository::new() else { return };
    repository
        .shell("git config core.fsmonitor \"$MARK\"; mv .git site/g; echo 'gitdir: g' > site/.git");
    repository.assert_harmless("cd site; git status");
}

#[test]
fn no_setting_runs_a_program() {
    for (key, plain_git) in [
        ("core.fsmonitor", "git status"),
        ("filter.x.clean", "git add ."),
        ("filter.x.process", "git add ."),
        ("filter.a=b.clean", "git add ."),
        ("filter.$(printf '\\377').clean", "git add ."),
        ("diff.x.textconv", "git diff"),
        ("diff.x.command", "git diff"),
        ("diff.external", "git diff"),
    ] {
        let Some(repository) = Repository::new() else { return };
        repository.shell(&format!(
            "key=\"{key}\"; git config -f .git/more \"$key\" \"$MARK\"; git config include.path more; \
             name=${{key#*.}}; name=${{name%.*}}; echo \"* filter=$name diff=$name\" > .gitattributes; \
             echo new > site/a.md"
        ));
        repository.assert_harmless(&format!("echo newer > site/a.md; {plain_git}"));
    }
}

#[test]
fn a_commit_runs_no_hook_and_no_signer() {
    for trap in [
        "mkdir -p .git/hooks; cp mark .git/hooks/pre-commit",
        "git config core.hooksPath \"$PWD\"; cp mark post-index-change",
        "git config commit.gpgSign true; git config gpg.program \"$PWD/mark\"",
    ] {
        let Some(repository) = Repository::new() else { return };
        repository.shell(&format!(
            "printf '#!/bin/sh\\n%s\\n' \"$MARK\" > mark; chmod +x mark; {trap}; echo new > site/a.md"
        ));
        repository.assert_harmless("echo newer > site/a.md; git commit -am Three");
        let git = Git::open(&repository.top).unwrap();
        assert!(git.run("log", &["--format=%s"]).unwrap().ends_with(b"Two\nOne\n"));
    }
}

#[test]
fn a_submodule_is_not_entered() {
    let Some(repository) = Repository::new() else { return };
    repository.shell(
        "git clone -q . site/sub; git add site/sub; git commit -qm Sub; \
         git config -f .gitmodules submodule.s.path site/sub; \
         git config -f .gitmodules submodule.s.ignore none; echo new > site/a.md; cd site/sub; \
         git config filter.y.clean \"$MARK\"; echo '* filter=y' > .gitattributes; echo new > site/a.md",
    );
    repository.assert_harmless("git status");
}

#[test]
fn the_sites_own_git_is_not_found_through_the_search_path() {
    let Some(repository) = Repository::new() else { return };
    let impostor = repository.top.join("git");
    fs::write(&impostor, format!("#!/bin/sh\n: > {}\n", repository.marker.display())).unwrap();
    fs::set_permissions(&impostor, fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!(".::{}:{}", repository.top.display(), std::env::var("PATH").unwrap());
    let git = Git::with_search_path(&repository.top.join("site"), path.as_ref()).unwrap();
    assert_eq!(git.run("status", &["--porcelain"]).unwrap(), b"?? git\n");
    assert!(!repository.marker.exists());
}
