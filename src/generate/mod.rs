//! Turning a site into files.
//!
//! A [`Publication`](publication::Publication) knows every file that one snapshot of a site gives,
//! and can make any of them on its own. The [`Generator`] makes them all, in parallel, and hands
//! each to the output folder as soon as it is done. A [`Preview`] makes those that a browser asks
//! for.

pub mod content;
mod digest;
mod faults;
mod feeds;
mod foreign;
mod generator;
mod html;
mod navigation;
mod objects;
mod output;
mod plan;
mod preview;
mod publication;
mod related;
mod routes;
mod search;
mod templates;
#[cfg(test)]
mod tests;
mod theme;
mod xml;

pub use faults::build_faults;
pub use generator::{BuildOptions, Built, Generator};
pub use output::{clean, output_folder};
pub use preview::Preview;
pub use publication::{Body, Tools};
pub use theme::{BUILT_IN_THEMES, built_in_files, theme_notice};
