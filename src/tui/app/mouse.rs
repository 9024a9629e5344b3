//! Deciding who gets a click, a drag or a turn of the wheel.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::App;
use crate::source::Result;
use crate::tui::dialogs::notices;
use crate::tui::input_state::Drag;
use crate::tui::pane::{Click, PaneRow, Side};

const WHEEL_ROWS: isize = 3;

pub fn handle(app: &mut App, event: MouseEvent) {
    let at = Position::new(event.column, event.row);
    match event.kind {
        MouseEventKind::ScrollUp => scroll(app, at, -WHEEL_ROWS),
        MouseEventKind::ScrollDown => scroll(app, at, WHEEL_ROWS),
        MouseEventKind::Down(MouseButton::Left) => {
            app.dialogs.take_message();
            let outcome = click(app, at, event.modifiers.contains(KeyModifiers::SHIFT));
            app.report(outcome);
        }
        MouseEventKind::Drag(MouseButton::Left) => drag(app, at),
        MouseEventKind::Up(_) => app.input.set_drag(None),
        _ => {}
    }
}

fn pane_at(app: &App, at: Position) -> Option<&'static PaneRow> {
    app.panes.rows().iter().find(|pane| app.layout.area_of(pane.id).contains(at))
}

fn scroll(app: &mut App, at: Position, rows: isize) {
    if let Some(list) = app.dialogs.top_mut().and_then(|dialog| dialog.list()) {
        list.scroll(rows);
    } else if let Some(pane) = pane_at(app, at) {
        (pane.scroll)(app, at, rows);
    }
}

fn click(app: &mut App, at: Position, has_shift: bool) -> Result<()> {
    let count = app.input.count_click(at);
    app.dialogs.close_top_if(|dialog| {
        !dialog.fades_panes() && dialog.list().is_none_or(|list| !list.contains(at))
    });
    if let Some(dialog) = app.dialogs.top_mut() {
        let is_chosen = dialog.list().is_some_and(|list| list.click(at)) && count == 2;
        return if is_chosen { app.accept_dialog() } else { Ok(()) };
    }
    if app.layout.notice.contains(at) {
        return notices::open(app);
    }
    if let Some(pane) = border_at(app, at) {
        app.input.set_drag(Some(Drag::Border(pane)));
        return Ok(());
    }
    let pane = pane_at(app, at);
    app.input.set_drag(pane.map(Drag::Inside));
    let Some(pane) = pane else { return Ok(()) };
    let had_focus = app.layout.focus == pane.id;
    app.layout.focus = pane.id;
    (pane.click)(app, Click { at, count, has_shift, had_focus })
}

/// The pane whose size the border at this place sets. At a corner, the later row wins.
fn border_at(app: &App, at: Position) -> Option<&'static PaneRow> {
    if !app.layout.is_roomy() || app.layout.is_zoomed {
        return None;
    }
    let is_near = |edge: u16, place: u16| (edge.saturating_sub(1)..=edge).contains(&place);
    app.panes.rows().iter().rev().find(|pane| {
        let area = app.layout.area_of(pane.id);
        let is_on_border = match pane.side {
            Side::Bottom => is_near(area.y, at.y),
            Side::Left => at.y < area.bottom() && is_near(area.right(), at.x),
            Side::Right => at.y < area.bottom() && is_near(area.x, at.x),
            Side::Top | Side::Centre => false,
        };
        is_on_border
            && !area.is_empty()
            && app.panes.by_id(pane.id).is_some_and(|it| it.is_resizable())
    })
}

fn drag(app: &mut App, at: Position) {
    match app.input.drag() {
        Some(Drag::Border(pane)) => {
            let area = app.layout.area_of(pane.id);
            let size = match pane.side {
                Side::Left => at.x.saturating_add(1).saturating_sub(area.x),
                Side::Right => area.right().saturating_sub(at.x),
                _ => area.bottom().saturating_sub(at.y),
            };
            app.layout.sizes.insert(pane.id.0.to_owned(), Some(size));
        }
        Some(Drag::Inside(pane)) => (pane.drag)(app, at),
        None => {}
    }
}
