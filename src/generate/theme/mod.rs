//! A site's theme: which one it is, and its templates, assets, words and settings.

mod assets;
mod copy;
mod layers;

use std::collections::BTreeMap;

pub use assets::Assets;
pub use copy::built_in_files;
pub use layers::{BUILT_IN_THEMES, Layer, SHARED};

use crate::front_matter::{Format, FrontMatter, Node};
use crate::model::Language;
use crate::site::Site;
use crate::source::{Result, SourceFile, paths};

pub const SETTINGS_FILE: &str = "theme.yaml";

/// Everything is read into memory, so two themes can be compared.
#[derive(Debug, PartialEq)]
pub struct Theme {
    pub rules: ThemeRules,
    /// The templates by their names, such as `_default/single.html`.
    pub templates: Templates,
    pub assets: Assets,
    /// The values of `theme.yaml`.
    pub settings: Node,
    /// The words of the interface, for each of the site's languages.
    pub words: Vec<BTreeMap<String, String>>,
    /// Why this is not the theme that the site asks for.
    pub notice: Option<String>,
}

/// What a family of themes expects of the generator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThemeRules {
    /// A section without layouts of its own takes those of the section above it.
    pub sections_inherit_layouts: bool,
    /// A taxonomy or term without a layout of its own takes that of a list or a page.
    pub terms_fall_back: bool,
    /// `layout` in front matter counts on lists too.
    pub lists_choose_layouts: bool,
    /// A section's `pages` hold its sections too.
    pub lists_sections: bool,
    /// A page without a description is described by its first words.
    pub describes_by_text: bool,
}

const OWN_RULES: ThemeRules = ThemeRules {
    sections_inherit_layouts: true,
    terms_fall_back: true,
    lists_choose_layouts: true,
    lists_sections: true,
    describes_by_text: true,
};

#[derive(Debug)]
pub struct Templates(pub BTreeMap<String, SourceFile>);

impl PartialEq for Templates {
    fn eq(&self, other: &Self) -> bool {
        let texts = self.0.iter().map(|(name, file)| (name, &file.text));
        texts.eq(other.0.iter().map(|(name, file)| (name, &file.text)))
    }
}

impl Theme {
    /// One of Deckle's own: a built-in theme, a folder in `themes/`, or the one over the other.
    pub fn load(site: &Site) -> Result<Self> {
        let (name, notice) = choose(site);
        let built_in = BUILT_IN_THEMES.into_iter().find(|known| *known == name);
        let mut theme = vec![Layer::theme(name)];
        theme.extend(built_in.into_iter().chain([SHARED]).map(Layer::BuiltIn));
        // A theme of the site's own gets no built-in styles, and one that stands in for the
        // site's gets none of those that were written for that.
        let styled = if built_in.is_some() { &theme[..] } else { &theme[..1] };
        let of_site = notice.is_none().then(Layer::site);
        let assets = Assets::of_layers(site.boundary(), styled, of_site.as_ref())?;
        Self::of_layers(site, &theme, assets, OWN_RULES)
    }

    /// Earlier layers win, and the site's own folders win over them all.
    pub fn of_layers(
        site: &Site,
        theme: &[Layer],
        assets: Assets,
        rules: ThemeRules,
    ) -> Result<Self> {
        let boundary = site.boundary();
        let settings = settings(site, theme)?;
        let all = [&[Layer::site()], theme].concat();
        let templates = layers::merged(&all, boundary, "templates").into_iter();
        // lazysite keeps its own templates in the same folder.
        let templates = templates.filter(|(name, _)| !name.ends_with(".tt"));
        let templates = templates.filter_map(|(name, file)| match file.text(boundary) {
            Err(_) if !name.ends_with(".html") => None,
            read => Some(read.map(|text| (name, text))),
        });
        let languages = &site.config().languages;
        Ok(Self {
            rules,
            templates: Templates(templates.collect::<Result<_>>()?),
            words: languages.iter().map(|language| words(site, &all, language)).collect(),
            assets,
            settings,
            notice: theme_notice(site),
        })
    }

    pub fn word(&self, language: usize, key: &str) -> Option<&str> {
        self.words[language].get(key).map(String::as_str)
    }
}

/// Why the site is not published with the theme that it asks for, if it is not.
pub fn theme_notice(site: &Site) -> Option<String> {
    choose(site).1
}

/// The files, of the site and of its theme's folder, that give a build settings and words.
pub fn settings_and_words(site: &Site) -> Vec<String> {
    let own = chosen_folder(site);
    let boundary = site.boundary();
    let words = [Layer::site(), own.clone()].map(|it| it.files(boundary, "i18n"));
    let files = words.into_iter().chain([own.files(boundary, SETTINGS_FILE)]).flatten();
    files.map(|(_, file)| file.path).collect()
}

/// The folder in `themes/` of the theme that is used, which need not exist for a built-in one.
pub fn chosen_folder(site: &Site) -> Layer {
    Layer::theme(choose(site).0)
}

/// The name of the theme to use, with a notice if the site's own cannot be used.
fn choose(site: &Site) -> (&str, Option<String>) {
    let [default, ..] = BUILT_IN_THEMES;
    let has = |folder: &str| site.boundary().readable(folder).is_ok();
    let wanted = site.config().theme.as_deref();
    let is_go = |name| has(&format!("themes/{name}/layouts"));
    let reason = match wanted {
        Some(name) if has(&format!("themes/{name}/templates")) => return (name, None),
        Some(name) if BUILT_IN_THEMES.contains(&name) && !is_go(name) => return (name, None),
        Some(name) if is_go(name) => format!("the Go templates of the theme {name} are not used"),
        Some(name) => format!("the theme {name} is not in themes/"),
        None if site.config().conventions.generator_command.is_some() && !has("templates") => {
            "the site has no layouts for its pages, or one of its modules is not here".to_owned()
        }
        None => return (default, None),
    };
    (default, Some(fallback_notice(site, &reason)))
}

/// Says that the default theme is used, and why.
pub fn fallback_notice(site: &Site, reason: &str) -> String {
    let [default, ..] = BUILT_IN_THEMES;
    let command = site.config().conventions.generator_command;
    let offer = command.map(|name| format!("; `{name}` builds the site with its own theme"));
    format!(
        "{reason}; the built-in {default} theme is used, at the same URLs{}",
        offer.unwrap_or_default()
    )
}

/// `theme.yaml` of each layer, merged.
pub fn settings(site: &Site, theme: &[Layer]) -> Result<Node> {
    let mut settings = Node::default();
    for file in theme.iter().rev().flat_map(|layer| layer.files(site.boundary(), SETTINGS_FILE)) {
        let read = read_data(&file.1.text(site.boundary())?, Format::Yaml)?;
        if read.is_map() {
            settings.merge(&read);
        }
    }
    Ok(settings)
}

/// The values of a YAML, TOML or JSON file.
pub fn read_data(file: &SourceFile, format: Format) -> Result<Node> {
    let read = FrontMatter::of_file(&file.text, format).or_lenient(&file.text);
    match read.error() {
        Some(problem) => Err(file.error(problem.range.start, &problem.message)),
        None => Ok(read.root),
    }
}

/// English, under the language, under its regional form, under the site's `params.ui`.
fn words(site: &Site, layers: &[Layer], language: &Language) -> BTreeMap<String, String> {
    let locale = language.locale.to_lowercase();
    let bare = locale.split('-').next().unwrap_or_default();
    let mut codes = vec!["en", bare, &language.code, &locale];
    codes.dedup();
    let files: Vec<_> =
        layers.iter().rev().flat_map(|l| l.files(site.boundary(), "i18n")).collect();
    let of_code =
        |code| files.iter().filter(move |(n, _)| paths::stem(n).eq_ignore_ascii_case(code));
    // These files may have been written for another generator, so a fault in one stops nothing.
    let maps = codes.into_iter().flat_map(of_code).filter_map(|(name, file)| {
        let text = file.text(site.boundary()).ok()?.text;
        Some(FrontMatter::of_file(&text, Format::of_file(name)?).or_lenient(&text).root)
    });
    let mut words = BTreeMap::new();
    for map in maps.chain(language.params.get("ui").cloned()) {
        words.extend(map.entries().iter().filter_map(|entry| {
            let text = entry.node.get("other").unwrap_or(&entry.node).text()?;
            Some((entry.key.clone(), text.into_owned()))
        }));
    }
    words
}
