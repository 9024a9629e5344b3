//! The parsed templates of a theme in Verne's language.

use std::collections::BTreeMap;

use foldhash::HashMap;
use tera::Map;

use super::render;
use super::syntax::Template;
use crate::generate::base_path;
use crate::generate::content::{Markdownify, Shortcodes};
use crate::model::BaseUrl;
use crate::source::{Error, Result, SourceFile, paths};

/// The templates of a Verne theme, by name.
pub struct VerneTemplates {
    /// As in Verne, a file that does not parse is an error only when it is used.
    templates: HashMap<String, Result<Template>>,
    pub helpers: Helpers,
}

/// What templates need from the generator.
pub struct Helpers {
    pub base_url: BaseUrl,
    pub markdownify: Markdownify,
    /// The shortcodes written in Rust, which come before files of the same name.
    pub shortcodes: Shortcodes,
}

impl VerneTemplates {
    /// `files` maps names such as `_default/single.html` to their sources.
    pub fn parse(files: &BTreeMap<String, SourceFile>, helpers: Helpers) -> Self {
        let parsed = files.iter().map(|(name, file)| (name.clone(), Template::parse(file.clone())));
        Self { templates: parsed.collect(), helpers }
    }

    pub fn render_named(&self, name: &str, variables: &Map) -> Result<String> {
        let missing = || Error::new(format!("there is no template {name}"));
        let text = render::render(self, self.get(name)?.ok_or_else(missing)?, variables)?;
        let is_html = paths::extension(name) == "html";
        Ok(if is_html { base_path::add(&self.helpers.base_url, text, |_, _| false) } else { text })
    }

    pub fn get(&self, name: &str) -> Result<Option<&Template>> {
        let found = self.templates.get(name);
        let found = found.or_else(|| self.templates.get(&paths::follow("", name)?));
        found.map(|parsed| parsed.as_ref().map_err(Error::clone)).transpose()
    }
}
