//! Parts that several dialects are built from.

mod alphabet;
mod checker;
mod entry_links;
pub mod fields;
mod keys;
mod menus;
mod misread;
mod navigation;
mod order;
mod pattern;
mod sections;
mod weights;

pub use checker::Checker;
pub use entry_links::{is_safe_url, link_in_text, link_in_value};
pub use keys::{
    Schedule, aliases, check_date, check_fields, first_date, folder_or_file, read_common_keys,
};
pub use menus::MenuSource;
pub use navigation::Navigation;
pub use order::{Order, Sorter};
pub use pattern::{date_token, expand_pattern};

use crate::model::{Asset, Files, Structure};
use crate::source::capitalise;

/// `first-steps` gives "First steps".
pub fn title_from_name(name: &str) -> String {
    capitalise(name.replace(['-', '_'], " ").trim())
}

/// Publishes each folder's files from the site's root. An earlier folder wins.
pub fn add_static_files(structure: &mut Structure, files: &Files, folders: &[String]) {
    for folder in folders {
        structure.assets.extend(files.under(folder).map(|(file, path)| {
            let url = format!("/{}", path[folder.len()..].trim_start_matches('/'));
            Asset { file, url, owner: None, on_demand: false }
        }));
    }
}
