//! A folder of Markdown files with no settings, read as a code host shows it.

use super::native::{self, Rules};
use super::shared::Order;
use super::{Dialect, Reader};
use crate::model::Config;

pub fn open(reader: &Reader<'_>) -> Box<dyn Dialect> {
    let mut config = Config::new("plain");
    config.folders.content.push(String::new());
    config.conventions.index_names = &["README", "index", "_index"];
    config.conventions.links_from_file = true;
    config.conventions.follows_gitignore = true;
    native::open(reader, config, None, Rules { order: Order::WeightThenPath, ..Rules::default() })
}
