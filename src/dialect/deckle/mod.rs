//! Deckle's own sites: `deckle.yaml`, and URLs that mirror the paths under `content/`.

use super::native::{self, Rules};
use super::{Dialect, Reader, SiteKind, shared};
use crate::model::Config;

pub const KIND: SiteKind = SiteKind {
    recognises,
    is_settings_file: |path| shared::is_settings_file_named(path, "deckle"),
    open,
};

fn recognises(reader: &Reader<'_>) -> bool {
    reader.options.config_file.is_some() || reader.deckle_file().is_some()
}

fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let mut config = Config::new("deckle");
    let path = reader.options.config_file.as_deref().or(reader.deckle_file());
    let settings = path.and_then(|path| reader.settings(path, &mut config));
    // A folder of Markdown stays what it is when it is only given audit rules or a theme.
    let is_tooling = |key: &str| matches!(key, "audit" | "build" | "theme");
    let keys = settings.as_ref().map_or(&[][..], |settings| settings.root.entries());
    if !keys.is_empty()
        && keys.iter().all(|entry| is_tooling(&entry.key))
        && !reader.root.join("content").is_dir()
    {
        return super::plain::open(reader);
    }
    config.deckle = settings.clone();
    config.folders.content.push("content".into());
    config.folders.statics.push("static".into());
    native::open(reader, config, settings, Rules::default())
}
