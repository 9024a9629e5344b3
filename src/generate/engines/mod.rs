//! The template engines. To add one, implement [`Engine`] in a folder here and give it a row.

mod hugo;
mod lazysite;
mod tera;
mod verne;

use super::engine::{Engine, Request, SiteRenderer};
use super::layouts::LayoutEngine;
use super::theme;
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result};

const TERA: &dyn Engine = &LayoutEngine(tera::Tera);

/// Each engine has the name that a dialect puts in its conventions.
const ENGINES: [(&str, &dyn Engine); 3] = [
    ("hugo", &hugo::HugoEngine),
    ("verne", &LayoutEngine(verne::Verne)),
    ("lazysite", &lazysite::LazysiteEngine),
];

pub fn for_site(site: &Site) -> &'static dyn Engine {
    own_engine(site).unwrap_or(TERA)
}

/// The renderer of the site's own templates. If they need something that Deckle lacks, it is that
/// of a built-in theme, and comes with the reason.
pub fn renderer(request: Request<'_>) -> Result<(Box<dyn SiteRenderer>, Option<Error>)> {
    match for_site(request.site).renderer(request) {
        Err(error) if error.kind() == ErrorKind::Unsupported => {
            Ok((TERA.renderer(request)?, Some(error)))
        }
        other => Ok((other?, None)),
    }
}

/// Why the site is not published with the theme that it asks for, if that shows without a build.
pub fn theme_notice(site: &Site) -> Option<String> {
    match own_engine(site) {
        Some(_) if site.config().conventions.generator_command.is_some() => None,
        _ => theme::theme_notice(site),
    }
}

fn own_engine(site: &Site) -> Option<&'static dyn Engine> {
    let wanted = site.config().conventions.template_engine;
    let (_, engine) = ENGINES.into_iter().find(|(name, _)| Some(*name) == wanted)?;
    engine.applies_to(site).then_some(engine)
}
