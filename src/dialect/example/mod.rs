//! A small kind of site that exists only in tests. Copy it to start a real one.
//!
//! Its settings are in `example.toml`. Each `pages/x.md` is published as `/x.html`, and
//! `contents.txt` is the navigation.

mod contents;

use super::{Dialect, Reader, SiteKind};
use crate::markdown::IdRule;
use crate::model::{BaseUrl, Config, Edit, KeyEdit, NavEntry, Page};
use crate::source::Splice;

pub const KIND: SiteKind = SiteKind {
    recognises: |reader| reader.has(SETTINGS),
    is_settings_file: |path| matches!(path, SETTINGS | CONTENTS),
    open,
};

const SETTINGS: &str = "example.toml";
const CONTENTS: &str = "contents.txt";

struct Example {
    config: Config,
    contents: Option<Vec<NavEntry>>,
}

fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let mut config = Config::new("example");
    if let Some(settings) = reader.settings(SETTINGS, &mut config) {
        config.languages[0].title = settings.root.text_at("title").unwrap_or_default();
        config.settings = settings.root;
    }
    config.folders.content.push(config.settings.text_at("pages").unwrap_or("pages".into()));
    config.conventions.index_names = &["index"];
    config.syntax.ids = IdRule { name: "example", repeat_separator: Some('_'), ..IdRule::GITHUB };
    let mut contents = None;
    if reader.has(CONTENTS) {
        contents = reader.text(CONTENTS, &mut config).map(|file| contents::read(&file));
    }
    reader.finish(&mut config, BaseUrl::default());
    Box::new(Example { config, contents })
}

impl Dialect for Example {
    fn config(&self) -> &Config {
        &self.config
    }

    fn url(&self, page: &Page, bare_path: &str) -> String {
        if page.is_list() || page.is_bundle {
            format!("/{bare_path}/")
        } else {
            format!("/{bare_path}.html")
        }
    }

    fn summary(&self) -> Option<Vec<NavEntry>> {
        self.contents.clone()
    }

    fn add_first_entry(&self, page: &Page) -> Option<Vec<Edit>> {
        let line = format!("{}\n", page.content_path);
        Some(vec![Edit::text(CONTENTS, vec![Splice::insert(0, line)])])
    }

    fn redirect(&self, old: &Page, new: &Page) -> Option<Vec<Edit>> {
        let steps = vec!["redirects".into(), old.url.as_str().into()];
        Some(vec![Edit::keys(SETTINGS, vec![KeyEdit::Set(steps, new.url.as_str().into())])])
    }
}
