//! Commands that belong to no one pane.

pub mod find;
pub mod general;
mod go_to;
mod site_search;
pub mod text;
pub mod writing;

pub use go_to::pick_page;
