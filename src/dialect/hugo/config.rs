//! From Hugo's settings to the shared [`Config`].

use std::sync::OnceLock;

use jiff::tz::TimeZone;

use super::layers::Layers;
use super::modules::Modules;
use super::mounts::Mounts;
use super::{Hugo, merge, relearn, syntax};
use crate::dialect::Reader;
use crate::dialect::shared::fields;
use crate::front_matter::{Format, Node, Value};

use crate::model::FieldKind::{Choice, Flag, List, Text};
use crate::model::{BaseUrl, Config, Conventions, Field, Language};
use crate::source::paths;

const FIELDS: &[Field] = &[
    Field::new("summary", Text, "The text that lists show, in place of the opening words"),
    Field::new("keywords", List, "Words for search engines and related pages"),
    Field::new("type", Text, "Picks the page's design; Relearn has home, chapter and default"),
    Field::new("translationKey", Text, "Pages with the same key are translations of each other"),
    Field::new("headless", Flag, "Publish the bundle's files, but no page"),
    Field::new(
        "build.list",
        Choice(&["always", "local", "never", "true", "false"]),
        "Whether lists show the page",
    ),
    Field::new(
        "build.render",
        Choice(&["always", "link", "never", "true", "false"]),
        "Whether the page is written",
    ),
];

pub fn read(reader: &Reader<'_>) -> Hugo {
    let mut config = Config::new("hugo");
    let layers = Layers::read(reader, &mut config);
    let mut own = layers.merged();
    // As in Hugo, `--theme` takes the place of the setting. One of Deckle's themes does not, since
    // the site's theme may still bring content and shortcodes.
    if let Some(name) = &reader.options.theme
        && !name.contains("..")
        && reader.root.join("themes").join(name).join("layouts").is_dir()
    {
        own.merge(&Node::from(Value::from(name.as_str())).under("theme"));
    }
    let is_relearn = relearn::is_used(&own);
    let modules = Modules::resolve(reader, &own, &mut config);
    let root = merge::with_themes(&own, modules.found.iter().map(|module| &module.settings));
    let (mut codes, mut disabled_languages) = language_codes(&root);
    let is_multilingual = codes.len() > 1;
    if reader.options.all_languages {
        for code in std::mem::take(&mut disabled_languages) {
            if !codes.contains(&code) {
                codes.push(code);
            }
        }
    }
    config.has_disabled_languages = !disabled_languages.is_empty();
    let settings: Vec<Node> = codes.iter().map(|code| language_settings(&root, code)).collect();
    config.languages = codes
        .iter()
        .zip(&settings)
        .enumerate()
        .map(|(index, (code, settings))| language(code, settings, &own, index == 0))
        .collect();
    for plural in settings.iter().flat_map(taxonomies) {
        if !config.taxonomies.contains(&plural) {
            config.taxonomies.push(plural);
        }
    }
    config.fields.extend_from_slice(fields::COMMON);
    config.fields.extend(config.taxonomies.iter().map(|taxonomy| Field::terms(taxonomy)));
    config.fields.extend([fields::PLACEMENT, FIELDS].concat());
    if is_relearn {
        relearn::configure(&mut config);
    }
    config.robots_txt = root.flag_at("enableRobotsTXT") == Some(true);
    config.syntax = syntax::read(&root);
    let has_own_hook = is_relearn || has_own_link_hook(reader, &modules);
    let has_link_hook = has_own_hook || uses_embedded_link_hook(&root, is_multilingual);
    config.conventions = Conventions {
        rewrites_file_links: has_link_hook,
        logical_links: has_link_hook,
        adds_base_path: has_own_hook
            || ["canonifyURLs", "relativeURLs"].iter().any(|key| root.flag_at(key) == Some(true)),
        front_matter_format: Format::Toml,
        template_engine: Some("hugo"),
        publishes_packages: true,
        generator_command: Some("hugo"),
        ..config.conventions
    };
    let mounts = Mounts::read(&root, &codes, &modules, &layers, &mut config);
    let mut themes = root.items_at("theme").iter().filter_map(Node::text);
    config.theme = themes.find(|name| !name.is_empty()).map(String::from);
    config.settings = root;
    let mut hugo = Hugo {
        config,
        layers,
        settings,
        modules,
        mounts,
        disabled_languages,
        is_relearn,
        history: OnceLock::new(),
    };
    let base_url = hugo.check_settings();
    reader.finish(&mut hugo.config, base_url);
    hugo
}

impl Hugo {
    /// Hugo has accepted all of these at some time, so they only warn.
    fn check_settings(&mut self) -> BaseUrl {
        let root = &self.config.settings;
        let findings = &mut self.config.findings;
        let mut warn =
            |key: &str, message: String| findings.extend(self.layers.warning(key, message));
        let absent =
            "is not here, so its files and shortcodes are not known; Deckle downloads nothing";
        for (key, name) in &self.modules.missing {
            let what = if *key == "theme" { "theme" } else { "module" };
            warn(key, format!("the {what} `{name}` {absent}"));
        }
        if let Some(name) = root.text_at("timeZone") {
            match TimeZone::get(&name) {
                Ok(zone) => self.config.time_zone = zone,
                Err(_) => warn(
                    "timeZone",
                    format!(
                        "`{name}` is not a known time zone, so UTC is used; write one such as Europe/Oslo"
                    ),
                ),
            }
        }
        let written = self.settings[0].text_at("baseURL").unwrap_or_default();
        BaseUrl::parse(&written).unwrap_or_else(|help| {
            warn("baseURL", format!("`baseURL` is not a web address; {help}"));
            BaseUrl::default()
        })
    }
}

/// The languages in use, the default first and the rest by weight; and those switched off.
fn language_codes(root: &Node) -> (Vec<String>, Vec<String>) {
    let default =
        root.text_at("defaultContentLanguage").unwrap_or_else(|| "en".into()).to_lowercase();
    let mut disabled: Vec<String> = root
        .items_at("disableLanguages")
        .iter()
        .filter_map(|code| Some(code.text()?.to_lowercase()))
        .collect();
    let mut ranked = Vec::new();
    for entry in root.entries_at("languages").iter().filter(|entry| entry.key != "_merge") {
        let code = entry.key.to_lowercase();
        let weight = entry.node.get("weight").and_then(Node::integer).unwrap_or(0);
        if entry.node.flag_at("disabled") == Some(true) {
            disabled.push(code);
        } else if !disabled.contains(&code) {
            ranked.push((code != default, weight == 0, weight, code));
        }
    }
    ranked.sort();
    let codes: Vec<String> = ranked.into_iter().map(|(.., code)| code).collect();
    (if codes.is_empty() { vec![default] } else { codes }, disabled)
}

fn language_settings(root: &Node, code: &str) -> Node {
    let mut settings = root.clone();
    if let Some(own) =
        root.get("languages").and_then(|languages| languages.get(code)).filter(|own| own.is_map())
    {
        // A language's taxonomies replace the site's, where its other maps add to them.
        if own.get("taxonomies").is_some() {
            settings.merge(&Node::default().under("taxonomies"));
        }
        settings.merge(own);
    }
    settings
}

/// A theme's `params` are for its own templates, so only those of `site` are taken.
fn language(code: &str, settings: &Node, site: &Node, is_default: bool) -> Language {
    let either = |new, old| settings.text_at(new).or_else(|| settings.text_at(old));
    let own_locale = settings
        .get("languages")
        .and_then(|all| all.get(code))
        .and_then(|own| own.text_at("locale").or(own.text_at("languageCode")));
    let has_prefix =
        !is_default || settings.flag_at("defaultContentLanguageInSubdir") == Some(true);
    Language {
        code: code.to_owned(),
        name: either("label", "languageName").unwrap_or_else(|| code.to_owned()),
        locale: own_locale
            .or_else(|| if is_default { either("locale", "languageCode") } else { None })
            .unwrap_or_else(|| code.to_owned()),
        right_to_left: either("direction", "languageDirection")
            .map_or(Language::is_right_to_left(code), |direction| direction == "rtl"),
        prefix: if has_prefix { format!("/{code}") } else { String::new() },
        title: settings.text_at("title").unwrap_or_default(),
        params: language_settings(site, code).get("params").cloned().unwrap_or_default(),
    }
}

/// The plural names of a language's taxonomies.
pub fn taxonomies(settings: &Node) -> Vec<String> {
    let Some(map) = settings.get("taxonomies") else {
        return vec!["tags".into(), "categories".into()];
    };
    let named = map
        .entries()
        .iter()
        .filter(|entry| entry.key != "_merge")
        .filter_map(|entry| entry.node.text());
    named.filter(|plural| !plural.is_empty()).map(String::from).collect()
}

/// Whether the site or a theme has a hook for Markdown links. Such hooks look links up as `ref` does.
fn has_own_link_hook(reader: &Reader<'_>, modules: &Modules) -> bool {
    let owners = modules.found.iter().map(|module| &*module.folder).chain([""]);
    let folders = owners
        .flat_map(|owner| ["layouts", "layouts/_default"].map(|folder| paths::join(owner, folder)));
    folders.map(|folder| folder + "/_markup/render-link.html").any(|path| reader.has(&path))
}

/// Hugo's own hook, which a multilingual site gets unasked. It leaves alone what it cannot look up.
fn uses_embedded_link_hook(root: &Node, is_multilingual: bool) -> bool {
    let setting = |key: &str| root.lookup("markup.goldmark")?.text_at(key);
    let choice = setting("renderHooks.link.useEmbedded")
        .or_else(|| setting("renderHooks.link.enableDefault"));
    match choice.as_deref() {
        Some("always" | "fallback" | "true") => true,
        Some("never" | "false") => false,
        _ => is_multilingual && setting("duplicateResourceFiles").as_deref() != Some("true"),
    }
}
