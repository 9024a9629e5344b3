//! Selecting text with the mouse.

use ratatui::layout::Position;

use super::Buffer;
use crate::tui::app::App;

/// One click places the cursor, two select a word, and three a line.
pub fn select_at(app: &mut App, at: Position, clicks: usize, extend: bool) {
    let origin = app.panes.get_mut::<Buffer>().text_area;
    let Some(editor) = app.document_mut().map(|document| &mut document.editor) else { return };
    let row = at.y as isize - origin.y as isize;
    let offset = editor.offset_at(at.x.saturating_sub(origin.x).into(), row);
    let range = match clicks {
        1 => (if extend { editor.anchor() } else { offset })..offset,
        2 => editor.word_at(offset),
        _ => editor.line_range(editor.lines().row_at(offset)),
    };
    editor.select(range.start, range.end);
    // The text stays under the pointer, unless that has left the window.
    if (0..origin.height as isize).contains(&row) {
        editor.scroll(0);
    }
}
