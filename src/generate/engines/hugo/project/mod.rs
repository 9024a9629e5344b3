//! A site with its themes and modules: their settings, files, output formats, data and words.

mod adapters;
mod data;
mod files;
mod formats;
mod git_info;
mod i18n;
mod media_types;
mod output_objects;
mod plurals;
mod site_config;
mod targets;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

pub use adapters::with_adapted_pages;
pub use data::data;
pub use files::{MountedFile, has_layouts};
pub use formats::{FormatId, OutputFormat};
pub use media_types::{MediaType, media_type_value};
pub use output_objects::{method, page_method};
pub use site_config::site_config;
pub use targets::PATH_ESCAPES;

use self::files::FileList;
use self::formats::Formats;
use self::i18n::Translations;
use self::output_objects::PageOutputs;
use super::memo::Memo;
use super::scope::Scope;
use super::template::{FunctionTable, Result, TemplateError, Value};
pub use crate::dialect::hugo::{Component, Rendering};
use crate::dialect::hugo::{Hugo, PathStyle};
use crate::front_matter::{Entry, Node};
use crate::model::BaseUrl;
use crate::site::Site;
use crate::source::Error;

/// `i18n`, `T` and `lang.Translate`.
pub const FUNCTIONS: FunctionTable =
    &[("i18n", i18n::translate), ("T", i18n::translate), ("lang.Translate", i18n::translate)];

pub struct Project {
    site: Site,
    /// Where this build is published.
    pub base_url: BaseUrl,
    /// Each component has one, which is filled when it is first asked for.
    files: [OnceLock<FileList>; 7],
    formats: Formats,
    /// Each page has one.
    outputs: OnceLock<Vec<OnceLock<PageOutputs>>>,
    data: Memo<Value>,
    /// Each language has one of each.
    translations: Vec<Memo<Translations>>,
    site_configs: Vec<OnceLock<Value>>,
}

impl Project {
    pub fn new(site: &Site) -> Result<Self> {
        let hugo = site.dialect::<Hugo>();
        let hugo = hugo.ok_or_else(|| TemplateError::new("Go templates need a Hugo site"))?;
        check(hugo)?;
        let languages = || hugo.settings.iter();
        Ok(Self {
            site: site.clone(),
            base_url: base_url(site, &hugo.settings[0]),
            files: Default::default(),
            formats: Formats::read(&hugo.settings)?,
            outputs: OnceLock::new(),
            data: Memo::default(),
            translations: languages().map(|_| Memo::default()).collect(),
            site_configs: languages().map(|_| OnceLock::new()).collect(),
        })
    }

    /// A language's settings, with those of the themes merged in. Hugo's defaults are not.
    pub fn settings(&self, language: usize) -> &Node {
        let hugo = self.site.dialect::<Hugo>();
        hugo.map_or(&self.site.config().settings, |hugo| &hugo.settings[language])
    }
}

/// The name of a theme or module that the site needs, and that is not on the disk.
pub fn missing_module(site: &Site) -> Option<String> {
    site.dialect::<Hugo>()?.modules.missing.first().map(|(_, name)| name.clone())
}

/// Each theme and module with its name, its version, whether it lies in `_vendor/`, and the index
/// of the module that imports it.
pub fn dependencies(project: &Project) -> Vec<(String, String, bool, Option<usize>)> {
    let modules = project.site.dialect::<Hugo>().into_iter().flat_map(|hugo| &hugo.modules.found);
    let rows = modules.map(|module| {
        let is_vendored = module.folder.split('/').any(|name| name == "_vendor");
        (module.name.clone(), module.version.clone(), is_vendored, module.owner)
    });
    rows.collect()
}

/// Text as a part of a path, by the settings of the scope's language.
pub fn make_path(scope: &Scope, text: &str) -> String {
    PathStyle::read(scope.settings()).sanitize_escaped(text)
}

/// Hugo makes up a base URL for a site that has none, and takes one without a scheme for a path.
fn base_url(site: &Site, settings: &Node) -> BaseUrl {
    match settings.text_at("baseURL") {
        _ if site.options().base_url.is_some() => site.config().base_url.clone(),
        None => BaseUrl { origin: "https://example.org".into(), path: String::new() },
        Some(text) => BaseUrl::parse(&text).unwrap_or_else(|_| BaseUrl {
            origin: String::new(),
            path: text.trim_end_matches('/').into(),
        }),
    }
}

/// Refuses the settings under which the model is not the site that Hugo would build.
fn check(hugo: &Hugo) -> Result<()> {
    if let Some(fault) = hugo.modules.faults.first() {
        return Err(Error::new(&*fault.message).in_file(&*fault.path).into());
    }
    if let Some(source) = hugo.mounts.refused.first() {
        let what = format!("the mount of `{source}`, which lies outside the site's git work tree");
        return Err(TemplateError::unsupported(what));
    }
    let root = &hugo.settings[0];
    let has_host = |language: &Entry| language.node.get("baseURL").is_some();
    if hugo.settings.len() > 1 && root.entries_at("languages").iter().any(has_host) {
        return Err(TemplateError::unsupported("languages that each have their own `baseURL`"));
    }
    for (key, in_folder) in
        [("roles", "defaultContentRoleInSubdir"), ("versions", "defaultContentVersionInSubdir")]
    {
        if root.entries_at(key).len() > 1 || root.flag_at(in_folder) == Some(true) {
            return Err(TemplateError::unsupported(format!("the setting `{key}`")));
        }
    }
    if !root.items_at("renderSegments").is_empty() {
        return Err(TemplateError::unsupported("the setting `renderSegments`"));
    }
    Ok(())
}
