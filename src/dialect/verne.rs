//! Verne's sites: `verne.yaml`, file stems as URLs, and no bundles.

use super::native::{self, Rules};
use super::shared::Order;
use super::{Dialect, Reader};
use crate::markdown::IdRule;
use crate::model::{Config, Conventions};

const FILES: [&str; 2] = ["verne.yaml", "verne.yml"];

pub fn recognises(reader: &Reader<'_>) -> bool {
    match &reader.options.config_file {
        Some(name) => name.starts_with("verne"),
        None => reader.first_of(&FILES).is_some(),
    }
}

pub fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let mut config = Config::new("verne");
    let path = reader.options.config_file.as_deref().or(reader.first_of(&FILES));
    let settings = path.and_then(|path| reader.settings(path, &mut config));
    config.folders.content.push("content".into());
    config.folders.statics.push("static".into());
    config.folders.templates.push("themes/_shared/templates".into());
    config.folders.other.push("themes/_shared/assets".into());
    config.syntax.ids = IdRule::Verne;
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

fn term_slug(term: &str) -> String {
    let convert = |c: char| match c {
        ' ' | '_' | '-' => Some('-'),
        _ => c.is_ascii_alphanumeric().then(|| c.to_ascii_lowercase()),
    };
    term.chars().filter_map(convert).collect()
}
