//! The whole screen: where things go, and drawing them there.

mod bars;
mod layout;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::text::Line;

use super::app::App;
use super::dialogs;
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
    dialogs::draw(app, &mut canvas);
    bars::draw_status(app, &mut canvas);
    if app.settings.ascii {
        canvas.reduce_to_ascii();
    }
    canvas.cursor
}

fn draw_panes(app: &mut App, canvas: &mut Canvas) {
    for pane in app.panes.rows() {
        let area = app.layout.area_of(pane.id);
        if area.width > 4 && area.height > 2 {
            let title = (pane.title)(app, area.width.into());
            let inner = canvas.frame(area, title, app.layout.focus == pane.id);
            (pane.draw)(app, canvas, inner);
        }
    }
}
