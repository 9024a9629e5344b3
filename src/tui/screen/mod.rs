//! The whole screen: where things go, and drawing them there.

mod bars;
mod layout;
mod mouse;

pub use layout::{Layout, Sizes};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::app::App;
use super::panes::{buffer, build, form, outline, preview, tree};
use super::widgets::{Canvas, wrapped};

const SMALLEST: (u16, u16) = (40, 10);

/// Returns where the cursor shows.
pub fn draw(app: &mut App, cells: &mut Buffer) -> Option<Position> {
    let mut canvas = Canvas::new(cells, app.settings.scheme.clone());
    let area = canvas.area();
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let text = format!("The window is too small. Deckle needs {}x{}.", SMALLEST.0, SMALLEST.1);
        canvas.lines(area, wrapped(&Line::from(text), area.width.into()));
        return None;
    }
    layout::arrange(app, area);
    draw_panes(app, &mut canvas);
    bars::draw_title(app, &mut canvas);
    bars::draw_notice(app, &mut canvas, app.layout.notice);
    let mut dialogs = std::mem::take(&mut app.dialogs);
    for dialog in &mut dialogs {
        if dialog.fades_panes() {
            canvas.fade(Rect { y: 1, height: area.height - 2, ..area });
        }
        dialog.draw(&mut canvas, app);
    }
    app.dialogs = dialogs;
    bars::draw_status(app, &mut canvas);
    if app.settings.ascii {
        canvas.reduce_to_ascii();
    }
    canvas.cursor
}

fn draw_panes(app: &mut App, canvas: &mut Canvas) {
    type Draw = fn(&mut App, &mut Canvas, Rect);
    let [tree, form, buffer, outline, build] = app.layout.panes;
    let parts: [(Rect, Draw); 6] = [
        (tree, tree::draw),
        (form, form::draw),
        (buffer, buffer::draw),
        (app.layout.preview, preview::draw),
        (outline, outline::draw),
        (build, build::draw),
    ];
    for (area, draw) in parts.into_iter().filter(|(area, _)| area.width > 4 && area.height > 2) {
        draw(app, canvas, area);
    }
}
