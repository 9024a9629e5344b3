//! The engine for themes that choose a layout for each page and give it `page` and `site`.
//!
//! Deckle's own themes and Verne's both work this way, in different template languages.

mod data;
mod files;
mod lookup;
mod objects;
mod plan;
mod renderer;
mod usage;

use std::sync::Arc;

pub use self::lookup::{Layout, Layouts};
pub use self::objects::{Templates, Variables};
use self::plan::BuildPlan;
use self::renderer::LayoutRenderer;
use super::content::{ForeignTemplates, Renderer};
use super::engine::{Checked, Engine, Request, SiteRenderer, Tools};
use super::routes::Routes;
use super::theme::Theme;
use crate::site::Site;
use crate::source::Result;

pub struct LayoutEngine<L>(pub L);

pub trait TemplateLanguage: Sync {
    fn load_theme(&self, site: &Site) -> Result<Theme>;

    /// Parses every template that one of `layouts` can reach.
    fn compile(
        &self,
        site: &Site,
        theme: &Theme,
        layouts: &Layouts,
        markdown: &Arc<Renderer>,
    ) -> Result<Box<dyn Templates>>;

    /// The shortcodes and render hooks that the site has in another language, where they can run.
    fn foreign(&self, _site: &Site, _tools: &Tools) -> Option<Box<dyn ForeignTemplates>> {
        None
    }
}

impl<L: TemplateLanguage> Engine for LayoutEngine<L> {
    fn routes(&self, site: &Site) -> Result<Routes> {
        let theme = self.0.load_theme(site)?;
        let layouts = Layouts::new(&theme);
        Ok(files::list(site, &BuildPlan::new(site, theme, layouts), &[]).routes)
    }

    fn check(&self, site: &Site) -> Result<Checked> {
        let theme = self.0.load_theme(site)?;
        let layouts = Layouts::new(&theme);
        let templates = self.0.compile(site, &theme, &layouts, &Tools::detached().renderer)?;
        if layouts.iter().any(|layout| templates.fault(layout).is_some())
            && let Some(fault) = layouts.in_use(site).find_map(|layout| templates.fault(layout))
        {
            return Err(fault);
        }
        Ok(Checked { reads_data: layouts.any(|usage| usage.site.has("data")) })
    }

    fn renderer(&self, request: Request<'_>) -> Result<Box<dyn SiteRenderer>> {
        let theme = self.0.load_theme(request.site)?;
        let layouts = Layouts::new(&theme);
        let templates = self.0.compile(request.site, &theme, &layouts, &request.tools.renderer)?;
        let foreign = self.0.foreign(request.site, request.tools);
        Ok(Box::new(LayoutRenderer::new(&request, theme, layouts, templates, foreign)?))
    }
}
