//! The panes, and the commands that move among them.

pub mod buffer;
pub mod build;
pub mod form;
pub mod outline;
pub mod preview;
pub mod tree;

use super::app::App;
use super::command::{Area, Command, Context};
use super::pane::{PaneId, focus};
use crate::source::Result;

pub const AREAS: &[Area] = &[Area {
    title: "Panes",
    context: Context::GLOBAL,
    commands: &[
        Command::new("pane.next", "Go to the next pane", |app| cycle(app, true))
            .hint("pane")
            .when(|app| !app.is_in_buffer()),
        Command::new("pane.previous", "Go to the previous pane", |app| cycle(app, false)),
        Command::new("pane.tree", "Go to the page tree", |app| focus(app, PaneId::TREE)),
        Command::new("pane.form", "Go to the front matter", |app| focus(app, PaneId::FORM))
            .hint("form")
            .when(App::is_in_buffer),
        Command::new("pane.buffer", "Go to the text", |app| focus(app, PaneId::BUFFER)),
        Command::new("pane.outline", "Go to the outline", |app| focus(app, PaneId::OUTLINE))
            .hint("outline")
            .when(App::is_in_buffer),
        Command::new("pane.build", "Go to the build panel", |app| focus(app, build::ID)),
        Command::new("pane.zoom", "Zoom this pane, or show the others again", |app| {
            app.layout.is_zoomed = !app.layout.is_zoomed;
            Ok(())
        })
        .hint("unzoom")
        .when(|app| app.layout.is_zoomed),
        Command::new("pane.preview", "Show or hide the rendered preview", |app| {
            app.layout.shows_preview = !app.layout.shows_preview;
            if app.layout.shows_preview { focus(app, PaneId::BUFFER) } else { Ok(()) }
        })
        .hint("preview")
        .when(App::is_in_buffer),
        Command::new("pane.raw", "Show or hide the front matter as text", form::toggle_raw)
            .hint("hide front matter")
            .when(|app| app.is_in_buffer() && app.document().is_some_and(|it| it.is_raw)),
    ],
}];

fn cycle(app: &mut App, is_forward: bool) -> Result<()> {
    let mut order: Vec<_> = app.panes.rows().iter().collect();
    if !is_forward {
        order.reverse();
    }
    let current = order.iter().position(|pane| pane.id == app.layout.focus).unwrap_or(0);
    order.rotate_left(current + 1);
    if let Some(next) = order.into_iter().find(|pane| (pane.can_focus)(app)) {
        app.layout.focus = next.id;
    }
    Ok(())
}
