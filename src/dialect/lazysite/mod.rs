//! lazysite's sites: Markdown files in a web server's docroot, served without their extension.
//!
//! The public items are for lazysite's template engine, which reads the same files.

mod access;
mod installation;
mod layout_links;
mod nav_file;
mod pages;
mod scan;
mod variables;

use std::sync::Arc;

pub use access::asks_for_a_reader;
pub use installation::Installation;
pub use scan::Scan;

use super::{ConnectInput, Dialect, DiscoveredPages, MetadataReader, Reader, SiteKind, shared};
use crate::front_matter::{Format, FrontMatter};
use crate::markdown::{HeadingText, IdRule, Syntax};
use crate::model::FieldKind::{Choice, Date, Flag, List, Number, Text};
use crate::model::{
    BaseUrl, Config, Conventions, Field, Files, Folders, LoadOptions, NavEntry, Page, Structure,
};
use crate::source::{SourceFile, paths};
use access::Access;

pub const KIND: SiteKind = SiteKind { recognises, is_settings_file, open };

pub const HEADING_IDS: IdRule = IdRule {
    name: "lazysite",
    slug: heading_slug,
    repeat_separator: None,
    fallback: "",
    ..IdRule::GITHUB
};

const FIELDS: &[Field] = &[
    Field::new("title", Text, "The page's heading, and its name in lists"),
    Field::new("subtitle", Text, "One line below the title"),
    Field::new("register", List, "The registries that list the page, such as sitemap.xml"),
    Field::param("date", Date, "When the page was written, such as 2026-04-12"),
    Field::new("tags", List, "Words by which a scan: variable can pick the page"),
    Field::new("aliases", List, "Old URLs that redirect here"),
    Field::new("layout", Text, "A layout to use in place of the usual one"),
    Field::param("ttl", Number, "For how many seconds remote content counts as fresh"),
    Field::param("raw", Flag, "Publish the text without the layout"),
    Field::new("content_type", Text, "What a raw page holds, such as application/json"),
    Field::param(
        "auth",
        Choice(&["none", "optional", "required"]),
        "A page that requires signing in is left out of the build",
    ),
];

struct Lazysite {
    config: Config,
    installation: Installation,
    access: Access,
    /// From `nav.conf`. Without that file, the layout's links are the navigation.
    navigation: Option<Vec<NavEntry>>,
}

fn recognises(reader: &Reader<'_>) -> bool {
    Installation::find(reader.root).is_some()
}

fn is_settings_file(path: &str) -> bool {
    matches!(paths::extension(path), "conf" | "vars") || path.ends_with("auth/acls.json")
}

fn heading_slug(wording: &HeadingText) -> String {
    let lower = wording.written.chars().map(|c| c.to_ascii_lowercase());
    let kept = lower.filter(|&c| c.is_ascii_alphanumeric() || ":_.-".contains(c));
    kept.skip_while(|c| !c.is_ascii_alphabetic()).collect()
}

fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let installation = Installation::find(reader.root).unwrap_or_default();
    let mut config = settings_of(&installation);
    let read = |path: &str, config: &mut Config| {
        if reader.has(path) { reader.text(path, config) } else { None }
    };
    if let Some(file) = read(&installation.variables_file(), &mut config) {
        config.settings = variables::of_lines(&file.text, 0..file.text.len());
    }
    let nav_file = installation.nav_file(&config.settings);
    let navigation = nav_file.and_then(|path| read(&path, &mut config));
    let access = Access::read(reader, &installation, &mut config);
    let language = &mut config.languages[0];
    language.title = config.settings.text_at("site_name").unwrap_or_default();
    language.params = config.settings.clone();
    let site_url = config.settings.text_at("site_url").filter(|url| !url.contains("${"));
    reader.finish(&mut config, BaseUrl::parse(&site_url.unwrap_or_default()).unwrap_or_default());
    if config.theme.is_none() {
        config.conventions.template_engine = Some("lazysite");
    }
    let navigation = navigation.map(|file| nav_file::entries(&file));
    Box::new(Lazysite { config, installation, access, navigation })
}

fn settings_of(installation: &Installation) -> Config {
    let default = Config::new("lazysite");
    Config {
        robots_txt: false,
        fields: FIELDS.to_vec(),
        folders: Folders {
            content: vec![installation.docroot.clone()],
            templates: installation.template_folders(),
            other: vec![installation.system_folder.clone()],
            output: if installation.docroot.is_empty() { "../dist" } else { "dist" }.to_owned(),
            ..Folders::default()
        },
        syntax: Syntax {
            ids: HEADING_IDS,
            smart_punctuation: false,
            autolinks: false,
            template_tags: true,
            heading_references: true,
            whole_html_blocks: true,
            math: Vec::new(),
            ..Syntax::default()
        },
        conventions: Conventions {
            rewrites_file_links: false,
            adds_base_path: false,
            needs_trailing_slash: !installation.is_current,
            index_names: &["index"],
            // A page has children only if it asks for a list of them.
            home_lists_children: true,
            ..default.conventions
        },
        ..default
    }
}

impl Dialect for Lazysite {
    fn config(&self) -> &Config {
        &self.config
    }

    fn is_document(&self, path: &str) -> bool {
        matches!(paths::extension(path), "md" | "url") && self.installation.served(path).is_some()
    }

    /// lazysite matches lines, so what is not YAML is no error here.
    fn read_front_matter(&self, _path: &str, text: &str) -> FrontMatter {
        let mut found = FrontMatter::of_page(text);
        match found.format {
            Some(Format::Yaml) if found.error().is_some() => {
                found.findings.retain(|problem| problem.range.start < found.range.start);
                variables::reread(&mut found, text);
                found
            }
            // A page of JSON starts with a brace too.
            Some(Format::Json) => FrontMatter::default(),
            _ => found,
        }
    }

    fn discover(&self, files: &Files) -> DiscoveredPages {
        self.find_pages(files)
    }

    fn metadata_reader<'a>(
        &'a self,
        _: &[Arc<Page>],
        files: &'a Files,
        _: &'a LoadOptions,
    ) -> MetadataReader<'a> {
        Box::new(|_, page, bare_path| self.read_metadata(page, bare_path, files))
    }

    fn connect(&self, structure: &mut Structure, ConnectInput { files, .. }: ConnectInput<'_>) {
        self.list_scanned(structure, files);
        self.add_other_files(structure, files);
        let entries =
            self.navigation.clone().or_else(|| Some(layout_links::entries(self.layout(files)?)));
        shared::add_summary(structure, "nav", entries.unwrap_or_default());
    }

    fn cached_output(&self, path: &str) -> Option<String> {
        self.is_document(path).then(|| format!("{}.html", paths::without_extension(path)))
    }
}

impl Lazysite {
    fn layout<'f>(&self, files: &'f Files) -> Option<&'f SourceFile> {
        let name = self.config.settings.text_at("layout");
        let candidates = self.installation.layouts(name.as_deref());
        candidates.iter().find_map(|path| Some(&files.document(files.find(path)?)?.file))
    }
}
