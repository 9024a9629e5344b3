//! The template engines. To add one, implement [`Engine`] in a folder here and give it a row.

mod hugo;
mod lazysite;
mod tera;
mod verne;

use super::engine::Engine;
use super::layouts::LayoutEngine;
use crate::site::Site;

const TERA: &dyn Engine = &LayoutEngine(tera::Tera);

/// Each engine has the name that a dialect puts in its conventions.
const ENGINES: [(&str, &dyn Engine); 2] =
    [("verne", &LayoutEngine(verne::Verne)), ("lazysite", &lazysite::LazysiteEngine)];

pub fn for_site(site: &Site) -> &'static dyn Engine {
    let wanted = site.config().conventions.template_engine;
    let row = ENGINES.into_iter().find(|(name, _)| Some(*name) == wanted);
    row.map_or(TERA, |(_, engine)| engine)
}
