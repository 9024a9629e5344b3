//! Deckle's own generator and preview server.

use crate::source::{Error, Result};
use crate::tui::app::App;

#[derive(Default)]
pub struct Own {}

impl Own {
    pub fn server_address(&self) -> Option<String> {
        None
    }
}

pub fn start(_: &mut App) -> Result<()> {
    Err(Error::new("there is no generator yet"))
}

pub use {start as browse, start as toggle_server};

pub fn take_site(_: &mut App) {}
