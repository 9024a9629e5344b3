//! The template functions that concern the build itself: partials, messages, URLs and files.

mod files;
mod info;
mod messages;
mod partials;
#[cfg(test)]
mod tests;
mod urls;

pub use partials::PartialCache;

use super::template::FunctionTable;

pub const TABLES: &[FunctionTable] =
    &[files::FUNCTIONS, info::FUNCTIONS, messages::FUNCTIONS, partials::FUNCTIONS, urls::FUNCTIONS];
