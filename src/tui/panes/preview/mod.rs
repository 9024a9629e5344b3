//! The page as a reader would see it, as far as a terminal can show that.

mod render;
mod table;

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;

use super::buffer::{Buffer, block_start};
use crate::site::Site;
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::pane::{Click, Pane, PaneId, Room};
use crate::tui::widgets::{Canvas, wrapped};
use std::sync::Arc;

/// Only so much text on each side of the cursor is rendered, which fills any window.
const REACH: usize = 12 * 1024;

pub const ID: PaneId = PaneId("preview");

pub struct Preview;

impl Pane for Preview {
    fn new(_: &Arc<Site>) -> Self {
        Self
    }

    fn title(_: &App, _: usize) -> Line<'static> {
        "Preview".into()
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        draw(app, canvas, inner);
    }

    fn size(app: &App, room: &Room) -> u16 {
        let is_shown =
            room.layout.shows_preview && room.rest.width >= 60 && app.document().is_some();
        if is_shown { room.rest.width / 2 } else { 0 }
    }

    fn can_focus(_: &App) -> bool {
        false
    }

    fn click(app: &mut App, _: Click) -> Result<()> {
        app.layout.focus = PaneId::BUFFER;
        Ok(())
    }

    fn scroll(app: &mut App, at: Position, rows: isize) {
        Buffer::scroll(app, at, rows);
    }

    fn is_resizable(&self) -> bool {
        false
    }
}

fn draw(app: &App, canvas: &mut Canvas, inner: Rect) {
    let inner = inner.inner(Margin::new(1, 0));
    let Some(document) = app.document().filter(|document| document.is_markdown()) else { return };
    let text = document.text();
    let body = document.front.body_start;
    let scheme = canvas.scheme.clone();
    // It follows the cursor, or the window when that has been scrolled away from it.
    let (focus, screen_row) = match app.layout.cursor {
        Some(cursor) => (document.editor.cursor(), cursor.y.saturating_sub(inner.y)),
        None => (document.editor.offset_at(0, 0), 0),
    };
    let start =
        block_start(document, text.floor_char_boundary(focus.saturating_sub(REACH)).max(body));
    let part =
        text.get(start..text.floor_char_boundary(focus.max(body) + REACH)).unwrap_or_default();

    let mut rows = Vec::new();
    if start == body
        && let Some(title) = document.front.root.text_at("title")
    {
        let title = wrapped(&Line::styled(title, scheme.heading.underlined()), inner.width.into());
        rows.extend(title.into_iter().chain([Line::default()]).map(|line| (0, line)));
    }
    rows.extend(render::rows(part, inner.width.into(), &scheme, &app.panes.get::<Buffer>().code));
    let at_focus = rows.partition_point(|(offset, _)| start + offset <= focus).saturating_sub(1);
    let top = at_focus.saturating_sub(screen_row.min(inner.height - 1).into());
    let top = top.min(rows.len().saturating_sub(inner.height.into()));
    canvas.lines(inner, rows.into_iter().skip(top).map(|(_, line)| line));
}
