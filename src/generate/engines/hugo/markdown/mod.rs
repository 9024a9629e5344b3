//! Markdown as Goldmark renders it under a site's settings, with the site's render hooks.

mod chroma;
mod fragments;
mod functions;
mod goldmark;
mod hooks;
mod includes;
mod math;
mod record;
#[cfg(test)]
mod tests;
mod titles;

pub use fragments::{Fragments, method};
pub use functions::FUNCTIONS;
pub use hooks::position;
pub use includes::mark_included;

use self::fragments::Levels;
use self::hooks::SiteHooks;
use self::includes::Includes;
use super::project::Project;
use super::scope::Scope;
use super::table;
use super::template::{Result, TemplateError};
use crate::front_matter::Node;
use crate::model::PageId;

/// Each language's `markup` settings, read once.
pub struct Markup(Vec<Settings>);

struct Settings {
    goldmark: goldmark::Settings,
    highlight: chroma::Options,
    levels: Levels,
}

impl Markup {
    pub fn new(project: &Project, languages: usize) -> Result<Self> {
        let settings = (0..languages).map(|language| Settings::read(project.settings(language)));
        Ok(Self(settings.collect::<Result<_>>()?))
    }
}

impl Settings {
    fn read(root: &Node) -> Result<Self> {
        Ok(Self {
            goldmark: goldmark::Settings::read(root),
            highlight: chroma::Options::read(root)?,
            levels: Levels::read(root),
        })
    }

    fn of(scope: &Scope) -> &Self {
        &scope.state.markup.0[scope.language]
    }
}

/// Markdown in which shortcodes have been replaced by their output or by placeholders.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub page: PageId,
    pub text: &'a str,
    /// Takes an offset in `text` to the one in the page's file, where there is one.
    pub locate: &'a dyn Fn(usize) -> Option<usize>,
}

pub fn render(scope: &Scope, input: Input<'_>) -> Result<String> {
    render_from(scope, input, 0)
}

/// Renders a piece of a page, whose first hook has the ordinal `first_ordinal`.
pub fn render_from(scope: &Scope, input: Input<'_>, first_ordinal: usize) -> Result<String> {
    let settings = &Settings::of(scope).goldmark;
    let (text, includes) = Includes::take(input.text);
    let mut id_prefix = String::new();
    if settings.prefixes_footnotes
        && let Some(hash) = table::find("hash.XxHash")
    {
        let path = scope.state.pages.get(input.page).logical_path.as_str();
        id_prefix = format!("h{}", hash(scope, &[path.into()])?.to_text()?);
    }
    goldmark::render(
        &text,
        settings,
        &id_prefix,
        &SiteHooks::new(scope, input, includes, first_ordinal),
    )
}

/// No hook runs for this, so a hook may ask for it.
pub fn fragments(scope: &Scope, input: Input<'_>) -> Result<Fragments> {
    let outline = goldmark::outline(&Includes::take(input.text).0, &Settings::of(scope).goldmark)?;
    Ok(Fragments::new(outline))
}
