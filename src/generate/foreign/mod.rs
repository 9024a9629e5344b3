//! Building sites with the templates of other generators: Verne and lazysite.

pub mod date;
mod engine;
mod remote;
pub mod text;
mod toolkit;
mod verne;

pub use verne::{Helpers, ShortcodeUse, VerneTemplates};
