//! What a site may have Deckle read and write. A site may be a stranger's clone, so its settings
//! and symbolic links are not trusted to name safe paths.

use std::path::{Component, Path, PathBuf};

use super::{canonical, work_tree};
use crate::source::{Error, ErrorKind, Result, SourceFile};

/// Reads stay inside the site's git work tree, or its own folder if it is in none. Writes stay
/// inside the site. Neither touches `.git` or `.env`.
#[derive(Clone, Debug)]
pub struct Boundary {
    root: PathBuf,
    /// The folder that reads stay inside.
    top: PathBuf,
    /// The real folders of downloaded modules, which may be read too.
    cached: Vec<PathBuf>,
}

impl Boundary {
    pub fn of(root: &Path) -> Self {
        let root = canonical(root);
        // Some people keep their home folder in git. A site that is unpacked there gets no claim
        // on the rest of it.
        let top =
            work_tree(&root).filter(|top| !is_home_or_root(top)).unwrap_or_else(|| root.clone());
        Self { root, top, cached: Vec::new() }
    }

    /// The same boundary with these folders open for reading. They must lie in a cache that the
    /// user's environment names.
    pub fn with_cached(&self, cached: &[PathBuf]) -> Self {
        Self { cached: cached.to_vec(), ..self.clone() }
    }

    /// The canonical path of the site's folder.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The real path of the file or folder at the site path `path`, if it is there and may be read.
    pub fn readable(&self, path: &str) -> Result<PathBuf> {
        let real = self.root.join(path).canonicalize();
        let real = real.map_err(|cause| Error::io("read", path, &cause))?;
        let mut tops = [&self.root, &self.top].into_iter().chain(&self.cached);
        let Some(inner) = tops.find_map(|top| real.strip_prefix(top).ok()) else {
            let limit = if self.top == self.root { "the site" } else { "the git work tree" };
            let error = Error::of(
                ErrorKind::OutsideSite,
                format!("this leads outside {limit}, and is not read"),
            );
            return Err(error.in_file(path).with_help("copy its target into the site"));
        };
        if has_private_part(Path::new(path)) || has_private_part(inner) {
            return Err(private(path));
        }
        Ok(real)
    }

    /// Reads the text file at the site path `path`, if it may be read.
    pub fn read(&self, path: &str) -> Result<SourceFile> {
        // Opening a named pipe would wait for ever.
        if !self.readable(path)?.is_file() {
            return Err(Error::new("this is not a file").in_file(path));
        }
        SourceFile::read(&self.root, path)
    }

    /// The real path of the site path `path`, which need not exist yet, if it may be written.
    pub fn writable(&self, path: &str) -> Result<PathBuf> {
        let real = canonical(&self.root.join(path));
        let Ok(inner) = real.strip_prefix(&self.root) else {
            let error = Error::of(
                ErrorKind::OutsideSite,
                "this lies outside the site, where Deckle changes nothing",
            );
            return Err(error.in_file(path).with_help(format!("it leads to {}", real.display())));
        };
        if has_private_part(Path::new(path)) || has_private_part(inner) {
            return Err(private(path));
        }
        // Only a link that leads nowhere is left in a canonical path. A write could create its
        // target.
        if real.ancestors().take_while(|step| *step != self.root).any(Path::is_symlink) {
            let error = Error::new("a symbolic link on this path leads nowhere").in_file(path);
            return Err(error.with_help("mend or remove it"));
        }
        Ok(real)
    }

    /// The symbolic link, if any, that came with the site and takes `path` out of it. A setting may
    /// name a path outside the site, but such a link names none.
    pub fn escaping_link(&self, path: &str) -> Option<PathBuf> {
        let full = self.root.join(path);
        if canonical(&full).starts_with(&self.root) {
            return None;
        }
        let came_with_site = |step: &&Path| {
            let folder = step.parent().map(canonical);
            step.is_symlink() && folder.is_some_and(|folder| folder.starts_with(&self.top))
        };
        // Collecting the components drops a closing slash, with which a link passes for its target.
        let full: PathBuf = full.components().collect();
        full.ancestors().find(came_with_site).map(Path::to_owned)
    }
}

/// Whether `folder` is the user's home or the top of the disk, which hold far more than a site.
pub fn is_home_or_root(folder: &Path) -> bool {
    folder.parent().is_none() || std::env::home_dir().is_some_and(|home| canonical(&home) == folder)
}

/// Whether a file or folder of this name holds a repository or secrets. Letter case plays no
/// part, since some file systems ignore it.
pub fn is_private(name: &str) -> bool {
    if !name.starts_with('.') {
        return false;
    }
    let name = name.to_ascii_lowercase();
    match name.strip_prefix(".env.") {
        Some(variant) => !matches!(variant, "example" | "sample" | "template" | "dist"),
        None => matches!(name.as_str(), ".git" | ".env"),
    }
}

fn has_private_part(path: &Path) -> bool {
    path.components().any(|part| match part {
        Component::Normal(name) => is_private(&name.to_string_lossy()),
        _ => false,
    })
}

fn private(path: &str) -> Error {
    Error::new("this is, or leads into, .git or .env, which are never a part of a site")
        .in_file(path)
        .with_help("move it, or the link or setting that names it")
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;

    /// A site in a work tree, with a link to each kind of target.
    fn clone() -> (tempfile::TempDir, Boundary) {
        let folder = tempfile::tempdir().unwrap();
        let files = ["mine", "repo/.git/config", "repo/shared/a", "repo/site/a", "repo/site/.env"];
        for file in files.map(|file| folder.path().join(file)) {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "text").unwrap();
        }
        let root = folder.path().join("repo/site");
        for (link, target) in [
            ("own", "a"),
            ("shared", "../shared"),
            ("git", "../.git"),
            ("env", ".env"),
            ("out", "../../mine"),
            ("dangling", "../../new"),
        ] {
            symlink(target, root.join(link)).unwrap();
        }
        (folder, Boundary::of(&root))
    }

    #[test]
    fn reads_stay_in_the_work_tree_and_out_of_its_secrets() {
        let (folder, boundary) = clone();
        for path in ["a", "own", "shared/a"] {
            assert_eq!(boundary.read(path).unwrap().text, "text");
        }
        for path in ["git/config", ".env", "env", "out", "../../mine", "dangling", "shared"] {
            assert!(boundary.read(path).is_err(), "{path}");
        }
        fs::remove_dir_all(folder.path().join("repo/.git")).unwrap();
        assert!(Boundary::of(boundary.root()).read("shared/a").is_err());
    }

    #[test]
    fn a_cached_module_is_read_but_not_written() {
        let (folder, boundary) = clone();
        let module = canonical(folder.path()).join("module");
        fs::create_dir(&module).unwrap();
        fs::write(module.join("a"), "text").unwrap();
        assert!(boundary.read("../../module/a").is_err());
        let boundary = boundary.with_cached(&[module]);
        assert!(boundary.read("../../module/a").is_ok());
        assert!(boundary.read("../../module/../mine").is_err());
        assert!(boundary.writable("../../module/a").is_err());
    }

    #[test]
    fn writes_stay_in_the_site() {
        let (_folder, boundary) = clone();
        assert_eq!(boundary.writable("own").unwrap(), boundary.root().join("a"));
        assert_eq!(boundary.writable("b/c").unwrap(), boundary.root().join("b/c"));
        for path in ["shared/a", "git/hook", ".GIT/x", "env", "out", "dangling", "dangling/x"] {
            assert!(boundary.writable(path).is_err(), "{path}");
        }
    }

    #[test]
    fn a_setting_may_leave_the_site_but_not_through_a_link() {
        let (_folder, boundary) = clone();
        for path in ["public", "own", "../shared", "../../new"] {
            assert_eq!(boundary.escaping_link(path), None);
        }
        for path in ["shared", "shared/", "shared/out", "../site/shared"] {
            assert!(boundary.escaping_link(path).is_some(), "{path}");
        }
    }

    #[test]
    fn samples_of_secrets_are_not_secret() {
        let names = [".env.local", ".Env", ".env.example", ".gitignore", "env"];
        assert_eq!(names.map(is_private), [true, true, false, false, false]);
    }
}
