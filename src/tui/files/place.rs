//! Where the user left off.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::source::{Position, folders, write_atomically};
use crate::tui::app::App;
use crate::tui::screen::Sizes;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Place {
    version: u32,
    page: Option<String>,
    line: usize,
    column: usize,
    sizes: Sizes,
}

impl App {
    /// Sizes the panes as they were, and opens the last page unless one is open already.
    pub fn resume(&mut self) {
        let stored = std::fs::read(self.place_file()).unwrap_or_default();
        let Place { page, line, column, sizes, .. } =
            serde_json::from_slice(&stored).unwrap_or_default();
        self.layout.sizes = sizes;
        if self.document().is_none()
            && page.is_some_and(|page| self.open(&page).is_ok())
            && let Some(document) = self.document_mut()
        {
            let offset = document.offset_of(Position { line, column });
            document.jump(offset.max(document.front.body_start));
        }
    }

    /// A convenience, so a failure is not worth a word on the way out.
    pub fn remember_place(&self) {
        let Some(document) = self.document() else { return };
        let Position { line, column } = document.position();
        let page = Some(document.path().to_owned());
        let place = Place { version: 1, page, line, column, sizes: self.layout.sizes };
        if folders::create_private(&self.state_folder()).is_ok()
            && let Ok(bytes) = serde_json::to_vec(&place)
        {
            let _ = write_atomically(&self.place_file(), &bytes);
        }
    }

    fn place_file(&self) -> PathBuf {
        self.state_folder().join("place.json")
    }
}
