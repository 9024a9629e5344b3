//! `deckle clean`.

use std::fs;
use std::path::PathBuf;

use super::{cache_of, shown};
use crate::cli::{Location, output};
use crate::generate;
use crate::model::LoadOptions;
use crate::source::{Error, Result, counted};

#[derive(clap::Args)]
pub struct Arguments {
    /// The site's folder
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The output folder [default: public/ in the site's root]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Remove the site's cache of highlighted code and remote content too
    #[arg(long)]
    all: bool,
}

impl Arguments {
    pub fn run(self, location: &Location) -> Result<()> {
        let site = location.load(self.folder.as_deref(), LoadOptions::default())?;
        let folder = generate::output_folder(&site, self.output.as_deref())?;
        let removed = counted(generate::clean(&folder)?, "file");
        output::print(|out| writeln!(out, "Removed {removed} from {}", shown(&folder)))?;
        if self.all
            && let Some(cache) = cache_of(&site)
            && cache.exists()
        {
            fs::remove_dir_all(&cache).map_err(|cause| Error::io("remove", &cache, &cause))?;
            output::print(|out| writeln!(out, "Removed the cache in {}", shown(&cache)))?;
        }
        Ok(())
    }
}
