//! Parts that several dialects are built from.

mod assets;
mod checker;
mod entry_links;
pub mod fields;
mod keys;
mod menus;
mod misread;
mod navigation;
mod order;
mod pages;
mod pattern;
mod sections;
mod weights;

pub use assets::{add_resources, add_static_files};
pub use checker::Checker;
pub use entry_links::{is_safe_url, link_in_text, link_in_value};
pub use keys::{
    Schedule, aliases, check_date, check_fields, complete_title, first_date, folder_or_file,
    read_common_keys,
};
pub use menus::MenuSource;
pub use navigation::{Navigation, add_summary};
pub use order::{Order, Sorter};
pub use pages::FolderRules;
pub use pattern::{date_token, expand_pattern};

use crate::front_matter::Format;
use crate::source::{capitalise, paths};

/// `first-steps` gives "First steps".
pub fn title_from_name(name: &str) -> String {
    capitalise(name.replace(['-', '_'], " ").trim())
}

/// Whether `path` is a YAML, TOML or JSON file in the site's root that has this stem.
pub fn is_settings_file_named(path: &str, stem: &str) -> bool {
    Format::of_file(path).is_some() && paths::without_extension(path) == stem
}
