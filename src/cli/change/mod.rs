//! Commands that change a site's sources.

mod apply;
mod encoding;
mod init;
mod pages;
mod text;
mod undo;

use std::process::ExitCode;

pub use self::apply::Apply;
use super::Location;
use crate::source::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Start a new site
    Init(init::Init),
    /// Create a page, from an archetype if the site has one
    New(pages::New),
    /// Set or remove front-matter keys of a page; links follow a new URL
    Set(pages::Set),
    /// Move or rename a page, bundle, section or asset; links follow
    Mv(pages::Mv),
    /// Delete a page, folder or asset
    Rm(pages::Rm),
    /// Put a page before, after or under another in the navigation
    Reorder(pages::Reorder),
    /// Change the text of a heading; links to it follow
    RenameHeading(text::RenameHeading),
    /// Rename a term on every page, or merge it into another
    RenameTerm(text::RenameTerm),
    /// Find and replace text in every page
    Replace(text::Replace),
    /// Show the encoding of files, correct a wrong guess, or convert them to UTF-8
    Encoding(encoding::Encodings),
    /// Take back the last change that Deckle made to the site
    Undo(undo::Undo),
}

impl Command {
    pub fn run(self, location: &Location) -> Result<ExitCode> {
        match self {
            Self::Init(command) => command.run(location),
            Self::New(command) => command.run(location),
            Self::Set(command) => command.run(location),
            Self::Mv(command) => command.run(location),
            Self::Rm(command) => command.run(location),
            Self::Reorder(command) => command.run(location),
            Self::RenameHeading(command) => command.run(location),
            Self::RenameTerm(command) => command.run(location),
            Self::Replace(command) => command.run(location),
            Self::Encoding(command) => command.run(location),
            Self::Undo(command) => command.run(location),
        }?;
        Ok(ExitCode::SUCCESS)
    }
}
