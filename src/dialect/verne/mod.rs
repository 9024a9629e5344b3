//! Verne's sites: `verne.yaml`, file stems as URLs, and no bundles.

use super::native::{self, Rules};
use super::shared::{Order, is_settings_file_named};
use super::{Dialect, Reader, SiteKind};
use crate::markdown::heading_id::{HeadingText, IdRule, join_words};
use crate::model::{Config, Conventions};

pub const KIND: SiteKind =
    SiteKind { recognises, is_settings_file: |path| is_settings_file_named(path, "verne"), open };

pub const HEADING_IDS: IdRule = IdRule { name: "verne", slug: heading_slug, ..IdRule::GITHUB };

const FILES: [&str; 2] = ["verne.yaml", "verne.yml"];

fn recognises(reader: &Reader<'_>) -> bool {
    match &reader.options.config_file {
        Some(name) => name.starts_with("verne"),
        None => reader.first_of(&FILES).is_some(),
    }
}

fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let mut config = Config::new("verne");
    let path = reader.options.config_file.as_deref().or(reader.first_of(&FILES));
    let settings = path.and_then(|path| reader.settings(path, &mut config));
    config.folders.content.push("content".into());
    config.folders.statics.push("static".into());
    config.folders.templates.push("themes/_shared/templates".into());
    config.folders.other.push("themes/_shared/assets".into());
    config.syntax.ids = HEADING_IDS;
    config.syntax.alt_captions = true;
    config.syntax.math.retain(|delimiters| delimiters.display);
    config.conventions = Conventions {
        rewrites_file_links: false,
        adds_base_path: false,
        index_names: &["_index"],
        template_engine: Some("verne"),
        publishes_markdown: true,
        ..config.conventions
    };
    native::open(
        reader,
        config,
        settings,
        Rules { extended: false, order: Order::DateThenPath, term_slug },
    )
}

fn heading_slug(wording: &HeadingText) -> String {
    let words = wording.written.split([' ', '\t', '-', '_']);
    join_words(words.map(|word| {
        word.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
    }))
}

fn term_slug(term: &str) -> String {
    let convert = |c: char| match c {
        ' ' | '_' | '-' => Some('-'),
        _ => c.is_ascii_alphanumeric().then(|| c.to_ascii_lowercase()),
    };
    term.chars().filter_map(convert).collect()
}
