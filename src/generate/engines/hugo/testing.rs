//! Building small Hugo sites in tests.

use std::collections::BTreeMap;

use super::HugoEngine;
use crate::generate::engine::{Engine, Request, SiteRenderer, Tools};
use crate::generate::routes::Route;
use crate::site::{Site, testing};
use crate::source::{Progress, Result};

/// Every file of the output by its path. A site without settings gets a `hugo.toml` with a base URL.
pub fn build(files: &[(&str, &str)]) -> Result<BTreeMap<String, String>> {
    let (_folder, site) = load(files);
    output(&site, &*renderer(&site, None)?)
}

/// What `template` gives as the layout of the home page, or else `error: ` and the error.
pub fn eval(files: &[(&str, &str)], template: &str) -> String {
    match build(&[files, &[("layouts/home.html", template)]].concat()) {
        Ok(mut output) => output.remove("index.html").unwrap_or_default(),
        Err(error) => format!("error: {error}"),
    }
}

pub fn load(files: &[(&str, &str)]) -> (tempfile::TempDir, Site) {
    let mut files = files.to_vec();
    if !files.iter().any(|(path, _)| path.starts_with("hugo.") || path.starts_with("config")) {
        files.push(("hugo.toml", "baseURL = 'https://example.org/'"));
    }
    testing::load(&files)
}

pub fn renderer(site: &Site, previous: Option<&dyn SiteRenderer>) -> Result<Box<dyn SiteRenderer>> {
    let tools = &Tools::detached();
    let progress = &Progress::default();
    HugoEngine.renderer(Request { site, tools, assets: &[].into(), previous, progress })
}

pub fn output(site: &Site, renderer: &dyn SiteRenderer) -> Result<BTreeMap<String, String>> {
    let mut output = BTreeMap::new();
    for (path, route) in &renderer.routes().all {
        let bytes = match *route {
            Route::Page { id, number } => renderer.page(id, number)?.0,
            Route::Engine(index) => renderer.file(index)?.0,
            Route::Copy(file) => std::fs::read(site.root().join(site.files().path(file))).unwrap(),
            other => panic!("{path} has the route {other:?}"),
        };
        output.insert(path.clone(), String::from_utf8_lossy(&bytes).into_owned());
    }
    Ok(output)
}
