//! Verne's themes, and their language: a small relative of Jinja with positional filter arguments.

mod evaluate;
mod expression;
mod filters;
mod parse;
mod render;
mod syntax;
mod templates;
#[cfg(test)]
mod tests;
mod theme;

use std::sync::Arc;

use self::templates::{Helpers, VerneTemplates};
use super::tera::TeraTemplates;
use crate::generate::content::Renderer;
use crate::generate::layouts::{Layout, Layouts, TemplateLanguage, Templates, Variables};
use crate::generate::theme::Theme;
use crate::site::Site;
use crate::source::{Error, Result};

pub struct Verne;

impl TemplateLanguage for Verne {
    fn load_theme(&self, site: &Site) -> Result<Theme> {
        if theme::is_used(site)? { theme::load(site) } else { Theme::load(site) }
    }

    fn compile(
        &self,
        site: &Site,
        theme: &Theme,
        layouts: &Layouts,
        markdown: &Arc<Renderer>,
    ) -> Result<Box<dyn Templates>> {
        let helpers = Helpers {
            base_url: site.config().base_url.clone(),
            markdownify: Renderer::markdownify_for(markdown, site),
            shortcodes: markdown.shortcodes().clone(),
        };
        let mut files = theme.templates.0.clone();
        if theme::is_used(site)? {
            return Ok(Box::new(VerneTemplates::parse(&files, helpers)));
        }
        files.retain(|_, file| file.path.starts_with("templates/"));
        let verne = VerneTemplates::parse(&files, helpers);
        let needs_tera = |layout| verne.fault(layout).is_some() || !verne.has(layout);
        let is_tera: Vec<bool> = layouts.iter().map(needs_tera).collect();
        let in_tera = layouts.iter().filter(|layout| is_tera[layout.id.0]);
        let tera = TeraTemplates::new(site, theme, in_tera, markdown)?;
        Ok(Box::new(Mixed { verne, tera, is_tera }))
    }
}

impl Templates for VerneTemplates {
    fn render(&self, layout: &Layout, variables: Variables) -> Result<String> {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value));
        self.render_named(&layout.name, &variables.collect())
    }

    fn fault(&self, layout: &Layout) -> Option<Error> {
        layout.parts.iter().find_map(|part| self.get(part).err())
    }
}

impl VerneTemplates {
    /// Whether every part of the layout is among these templates.
    fn has(&self, layout: &Layout) -> bool {
        layout.parts.iter().all(|part| !matches!(self.get(part), Ok(None)))
    }
}

/// Under one of Deckle's themes, a Verne site's own templates may be in either language.
struct Mixed {
    verne: VerneTemplates,
    tera: TeraTemplates,
    /// The index is a layout's id.
    is_tera: Vec<bool>,
}

impl Templates for Mixed {
    fn render(&self, layout: &Layout, variables: Variables) -> Result<String> {
        if self.is_tera[layout.id.0] {
            return self.tera.render(layout, variables);
        }
        self.verne.render(layout, variables)
    }
}
