//! Turning a site into files.
//!
//! A site's [`Engine`](engine::Engine) lists the [`routes`] of the output and makes its pages. A
//! [`Publication`](publication::Publication) adds the files that need no template, and can make
//! any file of one snapshot on its own. The [`Generator`] makes them all, in parallel, and hands
//! each to the output folder as soon as it is done. A [`Preview`] makes those that a browser asks
//! for.

mod assets;
mod base_path;
mod check;
pub mod content;
mod date;
mod engine;
mod engines;
mod feeds;
mod generator;
mod html;
mod images;
mod layouts;
mod lists;
mod llms;
mod navigation;
mod output;
mod preview;
mod publication;
mod related;
mod remote;
mod routes;
mod search;
mod templating;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod urls;
mod xml;

pub use check::build_faults;
pub use engine::Tools;
pub use engines::theme_notice;
pub use generator::{BuildOptions, Built, Generator};
pub use output::{clean, output_folder};
pub use preview::Preview;
pub use publication::{Body, PUBLISHER};
pub use theme::{BUILT_IN_THEMES, built_in_files};
