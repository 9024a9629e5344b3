//! The layout around a page, and the theme that goes with it.

use std::sync::{Arc, LazyLock};

use tera::{Map, Value};

use super::job::{Job, Source};
use super::toolkit::Template;
use crate::generate::templating::values::{self, field, text};
use crate::source::{Result, Rule, SourceFile, paths};

/// The layout of a site that has none of its own.
static FALLBACK: LazyLock<Result<Arc<Template>>> = LazyLock::new(|| {
    let file = SourceFile::new("layout.tt", include_str!("fallback.tt"), Default::default());
    Template::parse(file).map(Arc::new)
});

impl Job<'_> {
    /// Finds the page's layout, and sets the variables that depend on it.
    pub fn layout(&mut self, source: Source<'_>, variables: &mut Map) -> Result<Arc<Template>> {
        let lazysite = self.lazysite;
        let site = &self.lazysite.site;
        let setting = |key| {
            let own = source.document.front_matter.root.text_at(key);
            own.or_else(|| site.config().settings.text_at(key))
        };
        let name = if lazysite.installation.is_current { setting("layout") } else { None };
        for path in lazysite.installation.layouts(name.as_deref()) {
            let Some(template) = lazysite.template(&path)? else { continue };
            self.layout_folder = Some(paths::parent(&path).to_owned());
            if let Some(name) = name
                && path.ends_with("/layout.tt")
            {
                self.add_theme(&name, setting("theme"), variables);
            }
            return Ok(template);
        }
        if let Some(name) = name {
            let settings = site.text(&lazysite.installation.variables_file());
            let is_own = source.document.front_matter.root.get("layout").is_some();
            let file = match settings {
                Some(settings) if !is_own => settings,
                _ => &source.document.file,
            };
            let message =
                format!("there is no layout {name} in lazysite/layouts/; a plain one is used");
            self.warn(file, &name, Rule::Template, message);
        }
        FALLBACK.clone()
    }

    fn add_theme(&self, layout: &str, theme: Option<String>, variables: &mut Map) {
        let folder = self.layout_folder.as_deref().unwrap_or_default();
        let json = |path: String| self.lazysite.json(folder, &path).ok();
        let language = self.lazysite.site.config().settings.text_at("lang");
        let strings = ["en"]
            .into_iter()
            .chain(language.as_deref())
            .filter_map(|code| json(format!("strings/{code}.json")));
        let suits = |theme: &Value| {
            field(theme, "layouts")
                .is_some_and(|all| all.as_array().is_some_and(|all| all.contains(&layout.into())))
        };
        let active = theme.and_then(|name| {
            Some((json(format!("themes/{name}/theme.json")).filter(suits)?, name))
        });
        let default =
            || Some(text(&field(&json("layout.json".into())?, "default_theme")?).into_owned());
        let (theme, name) = active.unzip();
        let assets =
            name.clone().or_else(default).map(|name| format!("/lazysite-assets/{layout}/{name}"));
        let added = [
            ("layout_name", layout.into()),
            ("t", Map::from_iter(strings.filter_map(Value::into_map).flatten()).into()),
            ("theme_css", theme.as_ref().and_then(style).into()),
            ("theme", theme.into()),
            ("theme_name", name.into()),
            ("theme_assets", assets.into()),
        ];
        variables.extend(added.map(|(name, value)| (name.into(), value)));
    }
}

/// A theme's `config` as CSS custom properties.
fn style(theme: &Value) -> Option<String> {
    let mut rules = String::new();
    for (group, tokens) in values::sorted_entries(field(theme, "config")?.as_map()?) {
        for (key, value) in tokens.as_map().map(values::sorted_entries).unwrap_or_default() {
            let rule = format!("--theme-{group}-{key}: {}", text(&value));
            rules.push_str(&format!("  {};\n", rule.replace([';', '{', '}', '<', '>'], "")));
        }
    }
    Some(format!("<style>\n:root {{\n{rules}}}\n</style>"))
}
