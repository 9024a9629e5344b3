//! Where the user left off.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::source::{Position, folders, write_atomically};
use crate::tui::app::App;
use crate::tui::pane::Sizes;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Session {
    version: u32,
    page: Option<String>,
    line: usize,
    column: usize,
    sizes: Sizes,
}

/// Sizes the panes as they were, and opens the last page unless one is open already.
pub fn resume(app: &mut App) {
    let stored = std::fs::read(file(app)).unwrap_or_default();
    let Session { page, line, column, sizes, .. } =
        serde_json::from_slice(&stored).unwrap_or_default();
    app.layout.sizes = sizes;
    if app.document().is_none()
        && page.is_some_and(|page| app.open(&page).is_ok())
        && let Some(document) = app.document_mut()
    {
        let offset = document.offset_of(Position { line, column });
        document.jump(offset.max(document.front.body_start));
    }
}

/// This is only a convenience, so a failure is not reported.
pub fn remember(app: &App) {
    let Some(document) = app.document() else { return };
    let Position { line, column } = document.position();
    let page = Some(document.path().to_owned());
    let session = Session { version: 1, page, line, column, sizes: app.layout.sizes.clone() };
    if folders::create_private(&app.model.state_folder()).is_ok()
        && let Ok(bytes) = serde_json::to_vec(&session)
    {
        let _ = write_atomically(&file(app), &bytes);
    }
}

fn file(app: &App) -> PathBuf {
    app.model.state_folder().join("place.json")
}
