//! Commands that build, serve and clean.

use std::process::ExitCode;

use super::Location;
use crate::source::Result;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _location: &Location) -> Result<ExitCode> {
        match self {}
    }
}
