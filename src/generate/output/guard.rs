//! Refusing output folders in which a build or a clean could destroy the user's work.

use std::fs;
use std::path::{Path, PathBuf};

use crate::site::Site;
use crate::source::{Error, Result, paths};

/// Besides those that the site's settings name.
const SOURCE_FOLDERS: [&str; 5] = ["themes", "layouts", "assets", "i18n", ".git"];

/// The canonical path of the folder to build into, unless it overlaps the site's sources.
pub fn output_folder(site: &Site, chosen: Option<&Path>) -> Result<PathBuf> {
    let (root, folders) = (site.root(), &site.config().folders);
    let output = paths::canonical(chosen.unwrap_or(&root.join(&folders.output)));
    let refuse = |reason: &str| {
        let message = format!("{} cannot be the output folder: {reason}", output.display());
        Err(Error::new(message).with_help("choose another with -o"))
    };
    if output == root {
        return refuse("it is the site's root");
    }
    if root.starts_with(&output) {
        return refuse("the site is inside it");
    }
    for folder in folders.sources().chain(SOURCE_FOLDERS) {
        let real = paths::canonical(&root.join(folder));
        // Where pages lie in the root itself, the output has to be among them.
        if real != root && (output.starts_with(&real) || real.starts_with(&output)) {
            return refuse(&format!("{folder} holds sources of the site"));
        }
    }
    let inside = paths::in_site(root, &output);
    let mut files = inside.iter().flat_map(|folder| site.files().under(folder));
    if let Some((_, page)) = files.find(|(file, _)| site.page_of(*file).is_some()) {
        return refuse(&format!("it holds the page {page}"));
    }
    if output.exists() && !output.is_dir() {
        return refuse("it is a file");
    }
    Ok(output)
}

/// The name of something in `folder` that may be somebody's work.
pub fn stranger_in(folder: &Path) -> Option<String> {
    let names = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.file_name());
    let names = names.map(|name| name.to_string_lossy().into_owned());
    names.filter(|name| !name.starts_with('.') && name != "CNAME").min()
}
