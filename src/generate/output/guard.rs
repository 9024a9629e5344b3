//! Refusing output folders in which a build or a clean could destroy the user's work.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::site::Site;
use crate::source::{Error, Result, paths};

/// These folders hold sources whatever the site's settings say.
const SOURCE_FOLDERS: [&str; 4] = ["themes", "layouts", "assets", "i18n"];

/// The canonical path of the folder to build into, unless it overlaps the site's sources.
pub fn output_folder(site: &Site, chosen: Option<&Path>) -> Result<PathBuf> {
    let root = site.root();
    let folders = &site.config().folders;
    let output = paths::canonical(chosen.unwrap_or(&root.join(&folders.output)));
    let refuse = |reason: &str| {
        let message = format!("{} cannot be the output folder: {reason}", output.display());
        Err(Error::new(message).with_help("choose another with -o"))
    };
    if chosen.is_none() {
        check_setting(site, &output)?;
    }
    if output.components().any(|part| part.as_os_str().eq_ignore_ascii_case(".git")) {
        return refuse("it is a part of a repository's .git");
    }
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

/// Refuses the places that only the user may name, since the site may be a stranger's.
fn check_setting(site: &Site, output: &Path) -> Result<()> {
    let root = site.root();
    let refuse = |message: String| {
        let help = format!("if that is where the site belongs, pass -o {}", output.display());
        Err(Error::new(message).with_help(help))
    };
    if let Some(link) = site.boundary().escaping_link(&site.config().folders.output) {
        let link = link.strip_prefix(root).unwrap_or(&link).display();
        return refuse(format!("the output folder leaves the site by the symbolic link {link}"));
    }
    // Programs find their settings in the home folder and in hidden folders, and run what is there.
    let shared = root.components().zip(output.components()).take_while(|(a, b)| a == b).count();
    let is_hidden = |part: Component<'_>| part.as_os_str().as_encoded_bytes().starts_with(b".");
    let is_sensitive =
        paths::is_home_or_root(output) || output.components().skip(shared).any(is_hidden);
    if is_sensitive && !output.starts_with(root) && !root.starts_with(output) {
        let message = "the site's settings put its output in a home folder or a hidden one";
        return refuse(message.to_owned());
    }
    Ok(())
}

/// The name of something in `folder` that may be somebody's work.
pub fn stranger_in(folder: &Path) -> Option<String> {
    let names = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.file_name());
    let names = names.map(|name| name.to_string_lossy().into_owned());
    names.filter(|name| !name.starts_with('.') && name != "CNAME").min()
}
