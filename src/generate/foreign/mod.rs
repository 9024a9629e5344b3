//! Building sites with the templates of other generators: Verne and lazysite.

mod base_path;
pub mod blog;
pub mod date;
mod engine;
mod lazysite;
pub mod llms;
mod remote;
pub mod text;
mod toolkit;
mod verne;

pub use engine::{Budget, values};
pub use lazysite::Lazysite;
pub use verne::{Helpers, VerneTemplates};
