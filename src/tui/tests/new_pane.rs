//! A pane needs only its type and its row.

use std::sync::Arc;

use crossterm::event::{MouseButton, MouseEventKind};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::ferries;
use crate::site::Site;
use crate::tui::app::{App, tables};
use crate::tui::pane::{Pane, PaneId, PaneRow, Panes, Side};
use crate::tui::widgets::{Canvas, List};

const ID: PaneId = PaneId("tides");
const TIDES: [&str; 3] = ["High water", "Slack water", "Low water"];
const ROW: PaneRow = PaneRow::new::<Tides>(ID, Side::Right, &[]);

struct Tides {
    list: List,
}

impl Pane for Tides {
    fn new(_: &Arc<Site>) -> Self {
        Self { list: List::new(TIDES.len()) }
    }

    fn title(_: &App, _: usize) -> Line<'static> {
        "Tides".into()
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        let list = &app.panes.get::<Self>().list;
        list.draw(canvas, inner, app.layout.focus == ID, |row| Line::from(TIDES[row]).into());
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }
}

#[test]
fn a_row_gives_a_pane_its_room_the_focus_keys_and_the_mouse() {
    let mut deckle = ferries();
    deckle.app.panes = Panes::new([tables::PANES, &[ROW]].concat().leak(), &deckle.app.model.site);
    let selected = |app: &App| app.panes.get::<Tides>().list.selected();
    deckle.run("pane.build").run("pane.next").shows("Tides").press("down");
    assert_eq!(selected(&deckle.app), Some(1));

    let row = deckle.run("pane.next").find("Low water");
    deckle.mouse(MouseEventKind::Down(MouseButton::Left), row);
    assert_eq!((deckle.app.layout.focus, selected(&deckle.app)), (ID, Some(2)));
    assert_eq!(deckle.run("pane.zoom").app.layout.area_of(ID).width, 120);
}
