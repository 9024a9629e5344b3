//! Commands that belong to no one pane.

pub mod files;
pub mod find;
pub mod general;
mod go_to;
pub mod help;
mod site_search;
pub mod text;
pub mod writing;
