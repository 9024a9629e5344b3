//! A pane needs only its type, its commands and its row. This one lists a page's open tasks.

use std::sync::Arc;

use crossterm::event::{MouseButton, MouseEventKind};
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::site::Site;
use crate::source::Result;
use crate::tui::app::{App, tables};
use crate::tui::command::{Area, Command};
use crate::tui::harness::Harness;
use crate::tui::pane::{Click, Pane, PaneId, PaneRow, Panes, Side};
use crate::tui::widgets::{Canvas, List};

const ID: PaneId = PaneId("tasks");
const ROW: PaneRow = PaneRow::new::<Tasks>(ID, Side::Right, AREAS);
const AREAS: &[Area] = &[Area {
    title: "Tasks",
    context: ID.context(),
    commands: &[Command::new("tasks.open", "Go to the selected task", open).hint("go there")],
}];

#[derive(Default)]
struct Tasks {
    list: List,
    /// Each task's offset and words.
    tasks: Vec<(usize, String)>,
    /// The path and revision of the text that `tasks` were read from.
    source: Option<(String, u64)>,
}

impl Pane for Tasks {
    fn new(_: &Arc<Site>) -> Self {
        Self::default()
    }

    fn title(_: &App, _: usize) -> Line<'static> {
        "Tasks".into()
    }

    fn can_focus(app: &App) -> bool {
        app.document().is_some()
    }

    fn sync(app: &mut App) {
        let source = app.document().map(|it| (it.path().to_owned(), it.editor.revision()));
        if source == app.panes.get::<Self>().source {
            return;
        }
        let text = app.document().map_or("", |document| document.text());
        let words = |at: usize| text[at..].lines().next().unwrap_or_default().to_owned();
        let starts = text.match_indices("- [ ] ").map(|(at, mark)| at + mark.len());
        let tasks: Vec<_> = starts.map(|at| (at, format!("To do: {}", words(at)))).collect();
        let pane = app.panes.get_mut::<Self>();
        pane.list.set_length(tasks.len());
        pane.tasks = tasks;
        pane.source = source;
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        let Self { list, tasks, .. } = app.panes.get::<Self>();
        list.draw(canvas, inner, app.layout.focus == ID, |row| Line::from(&*tasks[row].1).into());
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn click(app: &mut App, click: Click) -> Result<()> {
        if app.panes.get_mut::<Self>().list.click(click.at) { open(app) } else { Ok(()) }
    }
}

fn open(app: &mut App) -> Result<()> {
    let pane = app.panes.get::<Tasks>();
    let Some((row, (path, _))) = pane.list.selected().zip(pane.source.clone()) else {
        return Ok(());
    };
    let offset = pane.tasks[row].0;
    app.open_at_offset(&path, offset)
}

fn with_tasks() -> Harness {
    let mut deckle = Harness::on_page(&[("a.md", "- [ ] rope\n- [x] tar\n- [ ] oars\n")], "a.md");
    deckle.app.panes = Panes::new([tables::PANES, &[ROW]].concat().leak(), &deckle.app.model.site);
    deckle.resize(140, 40);
    deckle
}

#[test]
fn a_row_gives_a_pane_its_room_the_focus_keys_and_the_mouse() {
    let mut deckle = with_tasks();
    deckle.run("pane.build").run("pane.next").shows("To do: rope").press("down");
    assert_eq!(deckle.app.panes.get::<Tasks>().list.selected(), Some(1));
    assert_eq!(deckle.run("pane.zoom").app.layout.area_of(ID).width, 140);

    let row = deckle.run("pane.zoom").find("To do: rope");
    deckle.mouse(MouseEventKind::Down(MouseButton::Left), row);
    deckle.type_text("new ").shows("To do: new rope");
}

#[test]
fn a_further_pane_leaves_the_text_its_room() {
    let mut deckle = with_tasks();
    deckle.shows("Outline").resize(110, 30).shows("To do: rope").lacks("Outline");
}
