//! Sharing the window among the panes.

use ratatui::layout::Rect;

use crate::tui::app::{App, tables};
use crate::tui::pane::{Room, Side};

pub fn arrange(app: &mut App, screen: Rect) {
    app.layout.screen = screen;
    let mut rest = Rect { y: 1, height: screen.height - 2, ..screen };
    app.layout.notice = cut_bottom(&mut rest, u16::from(!tables::notices(app).is_empty()));
    let whole = rest;
    let mut areas = Vec::new();
    for side in [Side::Bottom, Side::Left, Side::Right, Side::Top, Side::Centre] {
        let mut rows: Vec<_> = app.panes.rows().iter().filter(|row| row.side == side).collect();
        // The outermost pane is cut off first.
        if matches!(side, Side::Bottom | Side::Right) {
            rows.reverse();
        }
        for row in rows {
            let size =
                (row.size)(app, &Room { layout: &app.layout, pane: row.id, side, whole, rest });
            let area = match side {
                Side::Bottom => cut_bottom(&mut rest, size),
                Side::Left => cut_left(&mut rest, size),
                Side::Right => cut_right(&mut rest, size),
                Side::Top => cut_top(&mut rest, size),
                Side::Centre => {
                    app.layout.dock = cut_bottom(&mut rest, app.dialogs.docked_rows());
                    rest
                }
            };
            areas.push((row.id, area));
        }
    }
    app.layout.set_areas(areas);
}

fn cut_left(area: &mut Rect, width: u16) -> Rect {
    let part = Rect { width: width.min(area.width), ..*area };
    area.x = part.right();
    area.width -= part.width;
    part
}

fn cut_right(area: &mut Rect, width: u16) -> Rect {
    let width = width.min(area.width);
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}

fn cut_top(area: &mut Rect, height: u16) -> Rect {
    let part = Rect { height: height.min(area.height), ..*area };
    area.y = part.bottom();
    area.height -= part.height;
    part
}

fn cut_bottom(area: &mut Rect, height: u16) -> Rect {
    let height = height.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}
