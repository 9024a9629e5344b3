//! Deckle: a terminal workstation for Markdown sites.

mod audit;
pub mod cli;
mod dialect;
mod front_matter;
mod generate;
mod markdown;
mod model;
mod refactor;
mod serve;
mod site;
mod source;
mod tui;

pub use source::{Error, Finding, Result, Rule, Severity};
