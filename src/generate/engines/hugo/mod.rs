//! The engine for Hugo sites, which runs their own Go templates.

mod build;
mod builtins;
pub(super) mod content;
#[cfg(test)]
mod embedded_tests;
mod functions;
mod goat;
mod layouts;
mod markdown;
mod memo;
mod objects;
mod pages;
mod pipes;
mod project;
mod resources;
mod scope;
mod state;
mod store;
mod table;
mod template;
#[cfg(test)]
mod testing;
mod trace;

use self::build::{HugoRenderer, jobs};
use self::layouts::Layouts;
use self::pages::{Pages, Role};
use self::project::Project;
use crate::generate::engine::{Checked, Engine, Request, SiteRenderer};
use crate::generate::routes::{Route, Routes};
use crate::generate::theme::BUILT_IN_THEMES;
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result, paths};

/// Hugo's number of pages in each page of a list.
const PAGER_SIZE: i64 = 10;

pub struct HugoEngine;

impl Engine for HugoEngine {
    fn applies_to(&self, site: &Site) -> bool {
        let in_settings = site.config().deckle.as_ref().and_then(|it| it.root.text_at("theme"));
        let named = site.options().theme.clone().or(in_settings);
        let own = site.config().settings.items_at("theme");
        let is_own = |name: &str| own.iter().any(|theme| theme.text().is_some_and(|it| it == name));
        named.is_none_or(|name| is_own(&name) && !BUILT_IN_THEMES.contains(&&*name))
            && !has_tera_layouts(site)
            && project::missing_module(site).is_none()
            && project::has_layouts(site)
    }

    /// Which lists are paginated, and how, shows only in rendering. So each list counts with as
    /// many pages as the site's pages could fill.
    fn routes(&self, site: &Site) -> Result<Routes> {
        let pages = Pages::new(site);
        let project = Project::new(site)?;
        let mut routes = Routes::builder(site);
        for job in jobs::list(&pages, &project) {
            let page = pages.get(job.page);
            let file = project.target(&pages, job.page, job.format, None).file;
            let is_own = pages.role(job.page) == Role::Site && file == page.output;
            routes.add(
                file,
                if is_own { Route::Page { id: job.page, number: 1 } } else { Route::Engine(0) },
            );
            for file in jobs::redirects(&pages, &project, job) {
                routes.add(file, Route::Redirect(job.page));
            }
            if is_own && page.is_list() {
                let settings = project.settings(page.language);
                let size = ["pagination.pagerSize", "paginate"]
                    .iter()
                    .find_map(|key| settings.lookup(key)?.integer());
                let size = usize::try_from(size.unwrap_or(PAGER_SIZE)).unwrap_or(1).max(1);
                let listed =
                    if page.parent.is_none() { site.pages().len() } else { page.children.len() };
                for number in 1..=listed.div_ceil(size).max(1) {
                    routes.add(
                        project.target(&pages, job.page, job.format, Some(number)).file,
                        Route::Engine(0),
                    );
                }
            }
        }
        Ok(routes.finish())
    }

    fn check(&self, site: &Site) -> Result<Checked> {
        match Layouts::new(&Project::new(site)?, &site.config().languages).first_fault() {
            Some(fault) => Err(fault.into()),
            None => Ok(Checked::default()),
        }
    }

    fn renderer(&self, request: Request<'_>) -> Result<Box<dyn SiteRenderer>> {
        let adapted = build::workers::map(&[request.site], |site| {
            Ok(project::with_adapted_pages(site, request.tools)?)
        })?;
        let site = adapted.iter().flatten().next().unwrap_or(request.site);
        Ok(Box::new(HugoRenderer::new(site, &request).map_err(with_way_round)?))
    }
}

/// An author may be unable to mend a theme, so an error in one says how to publish all the same.
fn with_way_round(error: Error) -> Error {
    let is_theirs =
        |path: &String| ["themes/", "_vendor/", "../"].iter().any(|top| path.starts_with(top));
    if error.kind() == ErrorKind::InvalidInput
        && error.help.is_none()
        && error.path.as_ref().is_some_and(is_theirs)
    {
        return error
            .with_help("until the theme is mended, `--theme docs` builds the site without it");
    }
    error
}

/// Whether the site, or the theme that it names, has Tera templates for its pages.
fn has_tera_layouts(site: &Site) -> bool {
    let of_theme = site.config().theme.as_ref().map(|name| format!("themes/{name}/templates"));
    let is_layout = |path: &str| {
        let top = path.split('/').nth(1).unwrap_or_default();
        paths::extension(path) == "html" && !["partials", "shortcodes", "registries"].contains(&top)
    };
    site.files().under("templates").any(|(_, path)| is_layout(path))
        || of_theme.is_some_and(|folder| site.files().under(&folder).next().is_some())
}
