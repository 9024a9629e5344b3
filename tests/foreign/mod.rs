//! Verne and lazysite sites, built with their own templates.

mod lazysite_building;
mod lazysite_editing;
mod limits;
mod remote;
mod verne;

use crate::support::Sandbox;

/// Asserts that the file has each of `wanted`.
#[track_caller]
fn assert_has(site: &Sandbox, path: &str, wanted: &[&str]) {
    let text = site.read(path);
    for part in wanted {
        assert!(text.contains(part), "{path} lacks {part}:\n{text}");
    }
}

/// The files that a build wrote into `folder`, in order.
fn built_files(site: &Sandbox, folder: &str) -> Vec<String> {
    let mut files = Vec::new();
    let mut folders = vec![site.path(folder)];
    while let Some(inner) = folders.pop() {
        for path in inner.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if !path.ends_with(".deckle-build.json") {
                files.push(path.strip_prefix(site.path(folder)).unwrap().display().to_string());
            }
        }
    }
    files.sort();
    files
}

/// A lazysite in the earlier layout. Paths are from its docroot.
fn lazysite(files: &[(&str, &str)]) -> Sandbox {
    let site = Sandbox::new(&[("public_html/templates/layout.tt", "[% content %]")]);
    files.iter().for_each(|(path, text)| site.write(&format!("public_html/{path}"), text));
    site
}
