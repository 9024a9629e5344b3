//! A dry run's diff, given to git, makes the same files as the command itself.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::DECKLE;
use crate::support::Sandbox;

#[derive(Debug, PartialEq)]
enum Entry {
    File { bytes: Vec<u8>, is_executable: bool },
    Link(PathBuf),
}

fn tree(top: &Path) -> BTreeMap<PathBuf, Entry> {
    let mut entries = BTreeMap::new();
    let mut folders = vec![top.to_owned()];
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.strip_prefix(top).unwrap().to_owned();
            if let Ok(target) = fs::read_link(&path) {
                entries.insert(name, Entry::Link(target));
            } else if path.is_file() {
                let is_executable = path.metadata().unwrap().permissions().mode() & 0o100 != 0;
                entries.insert(name, Entry::File { bytes: fs::read(path).unwrap(), is_executable });
            } else if !name.ends_with(".git") {
                folders.push(path);
            }
        }
    }
    entries
}

/// A repository whose site is in `docs/`.
struct Repository {
    sandbox: Sandbox,
    object_format: &'static str,
}

impl Repository {
    fn new(object_format: &'static str, files: &[(&str, &[u8])]) -> Self {
        let repository = Self { sandbox: Sandbox::new(&[]), object_format };
        repository.sandbox.write("docs/deckle.yaml", DECKLE.1);
        for (path, bytes) in files {
            repository.sandbox.write(&format!("docs/{path}"), bytes);
        }
        repository.init(&repository.sandbox.root());
        repository
    }

    fn init(&self, folder: &Path) {
        self.git(folder, &["init", "-q", "--object-format", self.object_format]);
    }

    fn git(&self, folder: &Path, arguments: &[&str]) {
        let mut git = Command::new("git");
        git.args(arguments).current_dir(folder).envs(self.sandbox.environment());
        let output = git.env("GIT_CONFIG_NOSYSTEM", "1").output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !said.contains("has type"), "{arguments:?}: {said}");
    }

    fn deckle(&self, arguments: &[&str]) -> Vec<u8> {
        let mut command = self.sandbox.command(arguments);
        let output = command.current_dir(self.sandbox.path("docs")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Patches a copy, runs the command on the original, and compares the two.
    fn compare(&self, arguments: &[&str]) {
        let scratch = tempfile::tempdir().unwrap();
        let copy = scratch.path().join("copy");
        let patch = scratch.path().join("patch");
        let mut cp = Command::new("cp");
        assert!(cp.arg("-RP").arg(self.sandbox.root()).arg(&copy).status().unwrap().success());
        let before = tree(&copy);
        fs::write(&patch, self.deckle(&[arguments, &["--dry-run"]].concat())).unwrap();
        assert_eq!(tree(&self.sandbox.root()), before, "{arguments:?} changed files in a dry run");
        self.git(&copy.join("docs"), &["apply", patch.to_str().unwrap()]);
        self.deckle(arguments);
        assert_ne!(tree(&copy), before, "{arguments:?}");
        assert_eq!(tree(&copy), tree(&self.sandbox.root()), "{arguments:?}");
    }

    fn compare_with_undo(&self, arguments: &[&str]) {
        self.compare(arguments);
        self.compare(&["undo"]);
    }
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn text_in_any_encoding_and_with_any_line_ends() {
    let long = format!("ebb\n{}ebb\n{}ebb", "still\n".repeat(9), "calm\n".repeat(5));
    let wide = utf16("\u{FEFF}ebb é [q](/quay/)\r\n");
    let repository = Repository::new(
        "sha1",
        &[
            ("content/quay.md", b""),
            ("content/pages/long.md", long.as_bytes()),
            ("content/pages/marked.md", b"\xEF\xBB\xBFebb [q](../quay.md)\n"),
            ("content/pages/dos.md", b"one\r\nebb [q](/quay/)\r\n\r\n"),
            ("content/pages/mac.md", b"one\rebb [q](/quay/)\r"),
            ("content/pages/mixed.md", b"-- a\n\\ b\r\nebb\n\n"),
            ("content/pages/western.md", b"caf\xE9 ebb [q](../quay.md)\n"),
            ("content/pages/japanese.md", b"\x83A\x83\x81\x83\x8A\x83J ebb\n"),
            ("content/pages/wide.md", &wide),
            ("content/pages/bare.md", b"ebb"),
        ],
    );
    repository.compare_with_undo(&["replace", "ebb", "flood"]);
    repository.compare_with_undo(&["replace", "ebb", ""]);
    repository.compare_with_undo(&["mv", "content/quay.md", "content/pier.md"]);
    repository.compare_with_undo(&["mv", "content/pages", "content/deep/pages"]);
    repository.compare_with_undo(&["set", "content/pages/marked.md", "title=Tide"]);
    repository.compare_with_undo(&["encoding", "--as", "latin1", "--convert"]);
    repository.compare_with_undo(&["rm", "content/pages"]);
}

#[test]
fn names_of_any_kind() {
    let names =
        ["a b", "tab\there", "line\nend", "\"quoted\"", "back\\slash", " é ", "x b/y", "\x7F"];
    let paths = names.map(|name| format!("content/odd/{name}.md"));
    let mut files: Vec<(&str, &[u8])> = paths.iter().map(|it| (&**it, &b"ebb\n"[..])).collect();
    files.extend([("content/odd/empty file", &b""[..]), ("content/odd/last ", b"x")]);
    let repository = Repository::new("sha1", &files);
    repository.compare_with_undo(&["replace", "ebb", "flood"]);
    repository.compare_with_undo(&["mv", "content/odd", "content/less odd"]);
    repository.compare_with_undo(&["mv", "content/odd/a b.md", "content/a\tb.md"]);
    repository.compare_with_undo(&["rm", "content/odd"]);
}

#[test]
fn binary_empty_and_executable_files() {
    let mut random = fastrand::Rng::with_seed(1);
    let picture: Vec<u8> = (0..5000).map(|_| random.u8(..)).collect();
    for object_format in ["sha1", "sha256"] {
        let repository = Repository::new(
            object_format,
            &[
                ("content/kit/index.md", b"ebb\n"),
                ("content/kit/chart.png", &picture),
                ("content/kit/zero", &[0; 55]),
                ("content/kit/empty", b""),
                ("content/kit/run.sh", b"#!/bin/sh\n"),
                ("archetypes/tour/index.md", b"---\ntitle: Tour\n---\n"),
                ("archetypes/tour/map.png", &picture),
                ("archetypes/tour/empty", b""),
            ],
        );
        for path in ["docs/content/kit/run.sh", "docs/content/kit/index.md"] {
            let executable = fs::Permissions::from_mode(0o755);
            fs::set_permissions(repository.sandbox.path(path), executable).unwrap();
        }
        repository.compare_with_undo(&["replace", "ebb", "flood"]);
        repository.compare_with_undo(&["mv", "content/kit", "content/gear"]);
        repository.compare_with_undo(&["rm", "content/kit"]);
        repository.compare_with_undo(&["new", "--kind", "tour", "harbour"]);
    }
}

#[test]
fn files_behind_symbolic_links() {
    let repository = Repository::new(
        "sha1",
        &[
            ("README.md", b"ebb [q](/quay/)\n"),
            ("notes/a.md", b"ebb [q](/quay/)\n"),
            ("content/quay.md", b"ebb\n"),
            ("content/twins/one.md", b"ebb [q](/quay/)\n"),
        ],
    );
    for (target, link) in
        [("../README.md", "about.md"), ("../notes", "notes"), ("one.md", "twins/two.md")]
    {
        symlink(target, repository.sandbox.path(&format!("docs/content/{link}"))).unwrap();
    }
    repository.compare_with_undo(&["replace", "ebb", "flood"]);
    repository.compare_with_undo(&["mv", "content/quay.md", "content/pier.md"]);
    repository.compare_with_undo(&["mv", "content/about.md", "content/us.md"]);
    repository.compare_with_undo(&["mv", "content/twins", "content/pair"]);
}
