//! How the generator drives a lazysite's own layout.

use super::Lazysite;
use crate::generate::engine::{Checked, Dependencies, Engine, Request, SiteRenderer, Tools};
use crate::generate::routes::{Route, Routes};
use crate::model::{Asset, PageId};
use crate::site::Site;
use crate::source::{Finding, Result};

pub struct LazysiteEngine;

/// What a page reads, remote content included, is not tracked, so each build renders them all.
struct LazysiteRenderer {
    lazysite: Lazysite,
    /// The registries, and the sources that they link to, by their paths in the output folder.
    files: Vec<(String, String)>,
    routes: Routes,
}

impl Engine for LazysiteEngine {
    fn routes(&self, site: &Site) -> Result<Routes> {
        let mut lazysite = Lazysite::open(site, &Tools::detached());
        lazysite.read_variables();
        // A registry may fail for want of remote content, and is still part of a real build.
        let files = lazysite.registries().unwrap_or_else(|_| lazysite.empty_registries());
        Ok(routes(&lazysite, &files, &[]))
    }

    fn check(&self, site: &Site) -> Result<Checked> {
        Lazysite::open(site, &Tools::detached()).check_syntax()?;
        Ok(Checked::default())
    }

    /// This is where the site's remote variables and pages are fetched.
    fn renderer(&self, request: Request<'_>) -> Result<Box<dyn SiteRenderer>> {
        let mut lazysite = Lazysite::open(request.site, request.tools);
        lazysite.read_variables();
        lazysite.fetch_pages();
        let files = lazysite.registries()?;
        let routes = routes(&lazysite, &files, request.assets);
        Ok(Box::new(LazysiteRenderer { lazysite, files, routes }))
    }
}

/// A lazysite gets nothing that it does not ask for with a page, a file or a registry.
fn routes(lazysite: &Lazysite, files: &[(String, String)], assets: &[Asset]) -> Routes {
    let mut routes = Routes::builder(&lazysite.site);
    if let Some(notice) = lazysite.notice() {
        routes.notice(notice);
    }
    for id in lazysite.pages() {
        routes.add_page(id);
    }
    routes.add_assets(assets);
    for (index, (path, _)) in files.iter().enumerate() {
        routes.add(path, Route::Engine(index));
    }
    for id in lazysite.pages() {
        routes.add_redirects(id);
    }
    routes.finish()
}

impl SiteRenderer for LazysiteRenderer {
    fn routes(&self) -> &Routes {
        &self.routes
    }

    fn page(&self, id: PageId, _number: usize) -> Result<(Vec<u8>, Dependencies)> {
        let (text, findings) = self.lazysite.page(id)?;
        Ok((text.into_bytes(), Dependencies { findings, ..Dependencies::default() }))
    }

    fn file(&self, index: usize) -> Result<(Vec<u8>, Dependencies)> {
        Ok((self.files[index].1.clone().into_bytes(), Dependencies::default()))
    }

    fn findings(&self) -> &[Finding] {
        &self.lazysite.findings
    }

    fn content_type(&self, page: PageId) -> Option<String> {
        self.lazysite.content_type(page)
    }
}
