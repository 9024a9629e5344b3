//! Tera, the language of Deckle's own themes.

mod filters;
mod limits;
mod stack;
mod templates;

use std::sync::Arc;

pub use self::templates::TeraTemplates;
use crate::generate::content::{ForeignTemplates, Renderer};
use crate::generate::engine::Tools;
use crate::generate::layouts::{Layouts, TemplateLanguage, Templates};
use crate::generate::theme::Theme;
use crate::site::Site;
use crate::source::Result;

pub struct Tera;

impl TemplateLanguage for Tera {
    fn load_theme(&self, site: &Site) -> Result<Theme> {
        Theme::load(site)
    }

    fn compile(
        &self,
        site: &Site,
        theme: &Theme,
        layouts: &Layouts,
        markdown: &Arc<Renderer>,
    ) -> Result<Box<dyn Templates>> {
        Ok(Box::new(TeraTemplates::new(site, theme, layouts.iter(), markdown)?))
    }

    fn foreign(&self, site: &Site, tools: &Tools) -> Option<Box<dyn ForeignTemplates>> {
        super::hugo::content::foreign_templates(site, tools)
    }
}
