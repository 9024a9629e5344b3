//! Deckle's own sites: `deckle.yaml`, and URLs that mirror the paths under `content/`.

use super::native::{self, Rules};
use super::{Dialect, Reader};
use crate::model::Config;

pub fn recognises(reader: &Reader<'_>) -> bool {
    reader.options.config_file.is_some() || reader.deckle_file().is_some()
}

pub fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let mut config = Config::new("deckle");
    let path = reader.options.config_file.as_deref().or(reader.deckle_file());
    let settings = path.and_then(|path| reader.settings(path, &mut config));
    config.deckle = settings.clone();
    config.folders.content.push("content".into());
    config.folders.statics.push("static".into());
    native::open(reader, config, settings, Rules::default())
}
