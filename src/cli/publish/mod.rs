//! Commands that build, serve and clean.

mod build;
mod clean;
mod serve;
mod theme;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::Location;
use crate::model::{BaseUrl, LoadOptions};
use crate::site::Site;
use crate::source::folders::UserFolders;
use crate::source::{Approvals, Result, paths};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the site's pages, feeds and files into the output folder
    Build(build::Arguments),
    /// Preview the site in a browser, with drafts, reloading on each change
    #[command(visible_alias = "server")]
    Serve(serve::Arguments),
    /// Remove the files that builds have written
    Clean(clean::Arguments),
    /// List the built-in themes, or copy one into the site for editing
    #[command(subcommand)]
    Theme(theme::Command),
}

impl Command {
    pub fn run(self, location: &Location) -> Result<ExitCode> {
        match self {
            Self::Build(arguments) => arguments.run(location)?,
            Self::Serve(arguments) => arguments.run(location)?,
            Self::Clean(arguments) => arguments.run(location)?,
            Self::Theme(command) => command.run(location)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// What `build` and `serve` have in common.
#[derive(clap::Args)]
struct Publishing {
    /// The site's folder
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Publish under this address instead of the site's baseURL
    #[arg(short = 'u', long, value_name = "URL", value_parser = BaseUrl::parse)]
    base_url: Option<BaseUrl>,
    /// Use this theme instead of the site's
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    /// Take remote content from the cache only
    #[arg(long)]
    offline: bool,
    /// Let the site's templates run this command, such as PostCSS, from now on
    #[arg(long, value_name = "COMMAND")]
    approve: Vec<String>,
}

impl Publishing {
    fn apply(&self, options: LoadOptions) -> LoadOptions {
        LoadOptions { base_url: self.base_url.clone(), theme: self.theme.clone(), ..options }
    }

    /// The site's approvals, with those that the flags add.
    fn approvals(&self, site: &Site) -> Result<Approvals> {
        let state = UserFolders::find().map(|folders| folders.state_of(site.root()));
        let approvals = state.map(Approvals::new).unwrap_or_default();
        for command in &self.approve {
            approvals.approve(command)?;
        }
        Ok(approvals)
    }

    fn load(&self, location: &Location, options: LoadOptions) -> Result<Site> {
        location.load(self.folder.as_deref(), self.apply(options))
    }
}

/// The result is `None` for a user who has no home folder.
fn cache_of(site: &Site) -> Option<PathBuf> {
    UserFolders::find().ok().map(|folders| folders.cache_of(site.root()))
}

/// A folder as the user would type it.
fn shown(folder: &Path) -> String {
    let here = paths::canonical(Path::new("."));
    format!("{}/", folder.strip_prefix(here).unwrap_or(folder).display())
}
