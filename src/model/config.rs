//! A site's settings, in the same shape whatever its dialect.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::tz::TimeZone;

use super::{BaseUrl, Field};
use crate::front_matter::{Format, Node};
use crate::markdown::Syntax;
use crate::source::{Finding, SourceFile, paths};

/// What the command line can change about how a site is read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LoadOptions {
    pub drafts: bool,
    pub future: bool,
    pub expired: bool,
    /// Languages that the settings switch off are read like the others.
    pub all_languages: bool,
    pub base_url: Option<BaseUrl>,
    pub theme: Option<String>,
    /// The settings file in the site's root, if it does not have its usual name.
    pub config_file: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Config {
    /// The dialect's name, to show. Behaviour goes by `conventions`.
    pub dialect: &'static str,
    /// Every file that the settings were read from, the main one first.
    pub files: Vec<Arc<SourceFile>>,
    /// The files that say where themes and modules are, and hold their settings. They are watched,
    /// but never changed.
    pub module_files: Vec<Arc<SourceFile>>,
    /// All of the dialect's own settings, merged. Ranges may count in any of `files`.
    pub settings: Node,
    /// `deckle.yaml`, which holds `audit` and `build` for every dialect.
    pub deckle: Option<SettingsFile>,
    /// Where this build is published.
    pub base_url: BaseUrl,
    /// The base URL in the settings. Links under it are internal even if `base_url` differs.
    pub written_base_url: BaseUrl,
    pub theme: Option<String>,
    pub robots_txt: bool,
    pub time_zone: TimeZone,
    /// There is at least one, and the default language comes first.
    pub languages: Vec<Language>,
    /// The settings switch off a language, whose files are left out.
    pub has_disabled_languages: bool,
    /// The front-matter keys that hold terms, such as `tags`.
    pub taxonomies: Vec<String>,
    /// The front-matter keys that mean something here.
    pub fields: Vec<Field>,
    pub folders: Folders,
    pub syntax: Syntax,
    pub conventions: Conventions,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug)]
pub struct SettingsFile {
    pub file: Arc<SourceFile>,
    pub root: Node,
}

#[derive(Clone, Debug, Default)]
pub struct Language {
    /// The code as file names and URLs have it: `pt-br`.
    pub code: String,
    pub name: String,
    /// The value of `<html lang>`.
    pub locale: String,
    pub right_to_left: bool,
    /// What its URLs start with: `/fr`, or nothing.
    pub prefix: String,
    /// The site's title in this language.
    pub title: String,
    pub params: Node,
}

impl Language {
    /// Whether the language with this code is written from right to left.
    pub fn is_right_to_left(code: &str) -> bool {
        matches!(code.split('-').next(), Some("ar" | "fa" | "he" | "ur"))
    }
}

/// Paths from the site's root, where the empty string is the root itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Folders {
    /// Where pages are; that of the default language first.
    pub content: Vec<String>,
    /// Their files are published as they are, even those whose names start with a dot.
    pub statics: Vec<String>,
    /// Their files are searched for literal links.
    pub templates: Vec<String>,
    /// Files that are published only if a page links to them or are read by `include`.
    pub resources: Vec<String>,
    /// Further sources: data, archetypes, a theme's assets.
    pub other: Vec<String>,
    /// Folders among the resources and static files that are filled from outside the site, so that
    /// nothing is known of what they hold.
    pub unseen: Vec<String>,
    /// The sources that belong to a theme or module, or lie outside the site. They are read, but
    /// neither audited nor changed.
    pub foreign: Vec<String>,
    /// The real folders of the site's modules in the cache of its own generator.
    pub cached: Vec<PathBuf>,
    /// Where a build goes unless told otherwise. May start with `..`.
    pub output: String,
}

impl Folders {
    /// Every folder that holds sources.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        let groups = [&self.content, &self.statics, &self.templates, &self.resources, &self.other];
        groups.into_iter().flatten().map(String::as_str)
    }

    pub fn is_foreign(&self, path: &str) -> bool {
        self.foreign.iter().any(|folder| paths::inside(folder, path).is_some())
    }
}

/// How the site's own generator behaves.
#[derive(Clone, Debug)]
pub struct Conventions {
    /// It publishes a link to a `.md` file as a link to the page.
    pub rewrites_file_links: bool,
    /// It puts the base URL's path in front of `/x/`.
    pub adds_base_path: bool,
    /// A Markdown link may name a page or resource by its logical path.
    pub logical_links: bool,
    /// A relative link that leads nowhere from the URL is tried from the file, as on a code host.
    pub links_from_file: bool,
    /// `/docs` does not lead to `/docs/`.
    pub needs_trailing_slash: bool,
    /// Files that match the root's `.gitignore` are no part of the site.
    pub follows_gitignore: bool,
    /// A `node_modules` among the static files is published like any other folder.
    pub publishes_packages: bool,
    /// The stems that make a file its folder's page; a new section gets the first.
    pub index_names: &'static [&'static str],
    /// New pages get this format if no existing page has front matter.
    pub front_matter_format: Format,
    /// The name of the engine for the site's own templates, if they are not Deckle's.
    pub template_engine: Option<&'static str>,
    /// Each page is published as Markdown too, unless the settings say otherwise.
    pub publishes_markdown: bool,
    /// The home page shows a list of its children, as a section does.
    pub home_lists_children: bool,
    /// The program that builds the site with its own theme.
    pub generator_command: Option<&'static str>,
}

impl Config {
    /// The settings of a site that has set nothing.
    pub fn new(dialect: &'static str) -> Self {
        let english = Language {
            code: "en".into(),
            name: "en".into(),
            locale: "en".into(),
            ..Language::default()
        };
        Self {
            dialect,
            files: Vec::new(),
            module_files: Vec::new(),
            settings: Node::default(),
            deckle: None,
            base_url: BaseUrl::default(),
            written_base_url: BaseUrl::default(),
            theme: None,
            robots_txt: true,
            time_zone: TimeZone::UTC,
            languages: vec![english],
            has_disabled_languages: false,
            taxonomies: Vec::new(),
            fields: Vec::new(),
            folders: Folders { output: "public".into(), ..Folders::default() },
            syntax: Syntax::default(),
            conventions: Conventions {
                rewrites_file_links: true,
                adds_base_path: true,
                logical_links: false,
                links_from_file: false,
                needs_trailing_slash: false,
                follows_gitignore: false,
                publishes_packages: false,
                index_names: &["_index", "index"],
                front_matter_format: Format::Yaml,
                template_engine: None,
                publishes_markdown: false,
                home_lists_children: false,
                generator_command: None,
            },
            findings: Vec::new(),
        }
    }

    /// Every file whose text went into the settings.
    pub fn all_files(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.files.iter().chain(&self.module_files)
    }

    /// The site's title in its default language.
    pub fn title(&self) -> &str {
        &self.languages[0].title
    }
}
