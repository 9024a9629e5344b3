//! One snapshot of a site, ready to give any of its files.

use std::path::PathBuf;
use std::sync::Arc;

use super::engine::{Dependencies, Request, SiteRenderer, Tools};
use super::routes::{Route, Routes};
use super::{engines, feeds, llms, theme};
use crate::model::Asset;
use crate::site::{Output, Publisher, Site};
use crate::source::{Error, Progress, Result, paths};

pub struct Publication {
    pub site: Site,
    pub renderer: Box<dyn SiteRenderer>,
    /// What the site's own templates need and Deckle lacks, if a built-in theme stands in for them.
    pub unsupported: Option<Error>,
    assets: Arc<[Asset]>,
}

#[derive(Clone, Debug)]
pub enum Body {
    Bytes(Vec<u8>),
    /// A file of the site, as it is.
    File(PathBuf),
}

impl Publication {
    /// Takes over from `previous` whatever still holds.
    pub fn new(
        site: &Site,
        tools: &Tools,
        previous: Option<&Self>,
        progress: &Progress,
    ) -> Result<Self> {
        let assets = match previous.filter(|previous| site.links_like(&previous.site)) {
            Some(previous) => Arc::clone(&previous.assets),
            None => site.published_assets().into_iter().cloned().collect(),
        };
        let previous = previous.map(|previous| &*previous.renderer);
        let request = Request { site, tools, assets: &assets, previous, progress };
        let (renderer, unsupported) = engines::renderer(request)?;
        // A theme may do without lists, but no page that somebody wrote is dropped in silence.
        let skipped = &renderer.routes().without_template;
        if let Some(&id) = skipped.iter().find(|&&id| !site.page(id).is_list()) {
            let error = Error::new("the theme has no template for this page");
            let error = error.in_file(site.link_base(id).path);
            return Err(error.with_help("add templates/_default/single.html"));
        }
        Ok(Self { site: site.clone(), renderer, unsupported, assets })
    }

    /// What the author should know of the output as a whole.
    pub fn notices(&self) -> Vec<String> {
        let mut notices = self.routes().notices.clone();
        if let Some(notice) = self.fallback_notice() {
            let of_theme = theme::theme_notice(&self.site);
            notices.retain(|notice| Some(notice) != of_theme.as_ref());
            notices.insert(0, notice);
        }
        notices
    }

    /// Why a built-in theme stands in for templates that were tried.
    pub fn fallback_notice(&self) -> Option<String> {
        let reason = self.unsupported.as_ref()?;
        Some(theme::fallback_notice(&self.site, &reason.to_string()))
    }

    pub fn routes(&self) -> &Routes {
        self.renderer.routes()
    }

    /// Makes one file, and notes whose text went into it.
    pub fn make(&self, route: Route) -> Result<(Body, Dependencies)> {
        let site = &self.site;
        let with_body = |(bytes, dependencies)| (Body::Bytes(bytes), dependencies);
        let mut dependencies = Dependencies::default();
        let text = match route {
            Route::Page { id, number } => return self.renderer.page(id, number).map(with_body),
            Route::Engine(index) => return self.renderer.file(index).map(with_body),
            Route::Copy(file) => {
                return Ok((Body::File(site.root().join(site.files().path(file))), dependencies));
            }
            Route::Redirect(id) => feeds::redirect(site, id),
            Route::Sitemap(part) => feeds::sitemap(site, &self.routes().in_sitemap, part),
            Route::Robots => feeds::robots(site, self.routes().has_url("/sitemap.xml")),
            Route::LlmsIndex => llms::index(site),
            Route::LlmsFull => {
                dependencies.add_everything();
                llms::full(site)
            }
            Route::Markdown(id) => {
                dependencies.add_page(id);
                llms::copy(site, id).unwrap_or_default()
            }
        };
        Ok((Body::Bytes(text.into_bytes()), dependencies))
    }
}

/// Tells a site what its build writes, from the very list that the build goes by.
pub const PUBLISHER: Publisher = |site| {
    // A theme that cannot be read stops the build, and `check` reports that.
    let Ok(routes) = engines::for_site(site).routes(site) else { return Output::default() };
    let generated = routes.all.into_iter().filter_map(|(path, route)| match route {
        Route::Page { number: 1, .. } => None,
        _ => Some(paths::composed(&path).into_owned()),
    });
    let mut generated: Vec<String> = generated.collect();
    generated.sort_unstable();
    Output { generated, without_template: routes.without_template }
};
