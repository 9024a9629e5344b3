//! Which site a command works on.

use std::path::{Path, PathBuf};

use super::{output, progress};
use crate::generate::PUBLISHER;
use crate::model::LoadOptions;
use crate::refactor::Journal;
use crate::site::{self, Site};
use crate::source::folders::UserFolders;
use crate::source::{Error, ErrorKind, Result, encoding_choices, paths};

#[derive(clap::Args, Default)]
pub struct Location {
    /// Look for the site from this folder
    #[arg(short, long, global = true, value_name = "DIR")]
    pub root: Option<PathBuf>,
    /// Use this settings file; its folder is the site's root
    #[arg(short, long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

impl Location {
    /// The site's root, and `options` with the settings file filled in. `start` is the command's
    /// own folder or page, if it was given one.
    pub fn find(
        &self,
        start: Option<&Path>,
        mut options: LoadOptions,
    ) -> Result<(PathBuf, LoadOptions)> {
        if let Some(file) = &self.config {
            file.metadata().map_err(|cause| Error::io("read", file, &cause))?;
            let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
            options.config_file = file.file_name().map(|name| name.to_string_lossy().into_owned());
            return Ok((paths::canonical(folder.unwrap_or(Path::new("."))), options));
        }
        let start = start.or(self.root.as_deref()).unwrap_or(Path::new("."));
        start.metadata().map_err(|cause| Error::io("open", start, &cause))?;
        Ok((site::find_root(start), options))
    }

    /// Loads the site at or above `folder`, the command's `DIR`.
    pub fn load(&self, folder: Option<&Path>, options: LoadOptions) -> Result<Site> {
        let (root, options) = self.find(folder, options)?;
        load(&root, options)
    }

    /// This is like [`find`](Self::find), for the site that holds `file`, which need not exist yet.
    pub fn find_for(&self, file: Option<&Path>) -> Result<(PathBuf, LoadOptions)> {
        let file = match file {
            Some(file) if self.root.is_none() && self.config.is_none() => file,
            _ => return self.find(None, LoadOptions::default()),
        };
        // A folder that is moved is a part of a site, not a site of its own.
        let as_file = if file.is_dir() { file.join("_") } else { file.to_owned() };
        Ok((site::find_root(&as_file), LoadOptions::default()))
    }

    /// The path from the site's root of a `PAGE` argument. It counts from the working folder,
    /// or from the site's root if that was named and the working folder leads outside it.
    pub fn path_in(&self, site: &Site, file: &Path) -> Result<String> {
        // The last part is kept as it is, so that a symbolic link means itself.
        let resolve = |path: &Path| match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => paths::in_site(
                site.root(),
                &paths::canonical(&Path::new(".").join(folder)).join(name),
            ),
            _ => paths::in_site(site.root(), &paths::canonical(path)),
        };
        let is_named = self.root.is_some() || self.config.is_some();
        let from_root = || if is_named { resolve(&site.root().join(file)) } else { None };
        resolve(file).or_else(from_root).ok_or_else(|| {
            Error::of(
                ErrorKind::OutsideSite,
                format!("{} is outside the site at {}", file.display(), site.root().display()),
            )
            .with_help("give a path inside the site")
        })
    }
}

pub fn load(root: &Path, options: LoadOptions) -> Result<Site> {
    // A change that was cut short is rolled back first, so that no command sees half of it.
    if let Ok(folders) = UserFolders::find() {
        encoding_choices::register(&folders, root);
        if let Some(message) = Journal::new(&folders, root).recover()? {
            output::say(message);
        }
    }
    let site = progress::show(|progress| Site::load(root, options, PUBLISHER, progress))?;
    if site.is_empty() {
        let message =
            format!("there is no site at {}: no settings and no Markdown files", root.display());
        return Err(Error::new(message).with_help("start one with `deckle init`"));
    }
    Ok(site)
}
