//! Reading and checking the keys of `deckle.yaml` and `verne.yaml`.

use super::{Native, summary};
use crate::dialect::shared::{Checker, expand_pattern};
use crate::front_matter::Node;
use crate::model::{BaseUrl, FieldKind, Language};
use crate::source::{Severity, paths};

const KNOWN_KEYS: &[&str] = &[
    "title",
    "baseURL",
    "locale",
    "theme",
    "enableRobotsTXT",
    "enableEmoji",
    "frontmatter",
    "edit_url",
    "permalinks",
    "taxonomies",
    "summary",
    "params",
    "contentDir",
    "menus",
    "audit",
    "build",
    "paginate",
    "llms",
];
const PERMALINK_TOKENS: [&str; 7] =
    ["slug", "year", "month", "day", "section", "filename", "contentbasename"];

impl Native {
    /// A wrong value is reported, and its default stands in.
    pub(super) fn read_settings(&mut self) -> BaseUrl {
        let Some(settings) = self.file.clone() else {
            self.date_keys.push("date".into());
            return BaseUrl::default();
        };
        let root = &settings.root;
        let mut check = Checker::new(&settings.file);
        let language = &mut self.config.languages[0];
        language.title = check.text(root, "title").unwrap_or_default();
        language.params = check.map(root, "params").cloned().unwrap_or_default();
        if let Some(locale) = check.read(root, "locale", locale) {
            language.code = locale.split('-').next().unwrap_or_default().to_lowercase();
            language.name.clone_from(&language.code);
            language.right_to_left = Language::is_right_to_left(&language.code);
            language.locale = locale;
        }
        self.config.theme = check.read(root, "theme", theme);
        self.config.robots_txt = check.flag(root, "enableRobotsTXT").unwrap_or(true);
        self.config.syntax.emoji = check.flag(root, "enableEmoji").unwrap_or(false);
        self.edit_url = check.read(root, "edit_url", edit_url);
        if self.rules.extended
            && let Some(folder) = check.read(root, "contentDir", content_folder)
        {
            self.config.folders.content = vec![folder];
        }
        self.read_maps(root, &mut check);
        self.summary = summary::read(root, &mut check);
        let base_url = check.read(root, "baseURL", |text| match BaseUrl::parse(text)? {
            base if base.origin.starts_with("http") => Ok(base),
            _ => Err("it must start with http:// or https://"),
        });
        check.near_misses(root, KNOWN_KEYS);
        // After a syntax error the values are guesses, and their findings would hide the cause.
        if self.config.findings.iter().all(|finding| finding.severity != Severity::Error) {
            self.config.findings.extend(check.findings);
        }
        self.config.settings = root.clone();
        base_url.unwrap_or_default()
    }

    fn read_maps(&mut self, root: &Node, check: &mut Checker<'_>) {
        let aliases = check
            .map(root, "frontmatter")
            .and_then(|map| check.value(map, "date", FieldKind::List));
        let aliases = aliases.map_or(&[][..], Node::items).iter().filter_map(Node::text);
        self.date_keys = aliases.map(String::from).chain(["date".to_owned()]).collect();
        if let Some(map) = check.map(root, "permalinks") {
            for entry in map.entries() {
                if let Some(pattern) = check.read(map, &entry.key, permalink) {
                    self.permalinks.push((entry.key.trim_matches('/').to_owned(), pattern));
                }
            }
        }
        if let Some(map) = check.map(root, "taxonomies") {
            for entry in map.entries() {
                if let Some(plural) = check.text(map, &entry.key)
                    && !self.config.taxonomies.contains(&plural)
                {
                    self.config.taxonomies.push(plural);
                }
            }
        }
    }
}

fn locale(text: &str) -> Result<String, &'static str> {
    let tag = text.replace('_', "-");
    let is_valid = tag.parse::<icu_locale_core::Locale>().is_ok();
    if is_valid { Ok(tag) } else { Err("it must be a language tag such as en or pt-BR") }
}

fn theme(name: &str) -> Result<String, &'static str> {
    if name.contains(['/', '\\']) || name == ".." {
        return Err("it must be the name of a folder in themes/, or docs or minimal");
    }
    Ok(name.to_owned())
}

fn edit_url(pattern: &str) -> Result<String, &'static str> {
    if !pattern.contains("{path}") {
        return Err("it must hold {path}, which stands for each page's file");
    }
    Ok(pattern.to_owned())
}

fn content_folder(path: &str) -> Result<String, &'static str> {
    match paths::follow("", path) {
        Some(inside) if !path.starts_with('/') => Ok(inside),
        _ => Err("it must be a folder inside the site, such as content or ."),
    }
}

fn permalink(pattern: &str) -> Result<String, &'static str> {
    let known = |token: &str| PERMALINK_TOKENS.contains(&token).then(String::new);
    if expand_pattern(pattern, known).is_none() {
        return Err("its tokens must be :slug, :year, :month, :day, :section or :filename");
    }
    Ok(pattern.to_owned())
}
