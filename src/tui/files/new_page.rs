//! Making pages, and a site for them.

use crate::source::{Error, Result};
use crate::tui::app::App;

pub fn ask(_: &mut App) -> Result<()> {
    Err(Error::new("pages cannot be made yet"))
}

pub fn offer_site(_: &mut App) {}
