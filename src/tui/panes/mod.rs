//! The five panes and the preview, and moving among them.

pub mod buffer;
pub mod build;
pub mod form;
pub mod outline;
pub mod preview;
pub mod tree;

use super::app::App;
use super::command::{Area, Command, Context};
use super::widgets::List;
use crate::source::Result;

pub const AREAS: &[Area] = &[Area {
    title: "Panes",
    context: Context::GLOBAL,
    commands: &[
        Command::new("pane.next", "Go to the next pane", |app| cycle(app, 1))
            .hint("pane")
            .when(|app| !app.is_in_buffer()),
        Command::new("pane.previous", "Go to the previous pane", |app| cycle(app, 4)),
        Command::new("pane.tree", "Go to the page tree", |app| focus(app, Pane::Tree)),
        Command::new("pane.form", "Go to the front matter", |app| focus(app, Pane::Form))
            .hint("form")
            .when(App::is_in_buffer),
        Command::new("pane.buffer", "Go to the text", |app| focus(app, Pane::Buffer)),
        Command::new("pane.outline", "Go to the outline", |app| focus(app, Pane::Outline))
            .hint("outline")
            .when(App::is_in_buffer),
        Command::new("pane.build", "Go to the build panel", |app| focus(app, Pane::Build)),
        Command::new("pane.zoom", "Zoom this pane, or show the others again", |app| {
            app.layout.is_zoomed = !app.layout.is_zoomed;
            Ok(())
        })
        .hint("unzoom")
        .when(|app| app.layout.is_zoomed),
        Command::new("pane.preview", "Show or hide the rendered preview", |app| {
            app.layout.shows_preview = !app.layout.shows_preview;
            if app.layout.shows_preview { focus(app, Pane::Buffer) } else { Ok(()) }
        })
        .hint("preview")
        .when(App::is_in_buffer),
        Command::new("pane.raw", "Show or hide the front matter as text", form::toggle_raw)
            .hint("hide front matter")
            .when(|app| app.is_in_buffer() && app.document().is_some_and(|it| it.is_raw)),
    ],
}];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Tree,
    Form,
    Buffer,
    Outline,
    Build,
}

impl Pane {
    pub const ALL: [Self; 5] = [Self::Tree, Self::Form, Self::Buffer, Self::Outline, Self::Build];

    pub fn context(self) -> Context {
        [Context::TREE, Context::FORM, Context::BUFFER, Context::OUTLINE, Context::BUILD]
            [self as usize]
    }
}

impl App {
    pub fn list_of(&mut self, pane: Pane) -> Option<&mut List> {
        match pane {
            Pane::Tree => Some(&mut self.tree.list),
            Pane::Form => Some(&mut self.form.list),
            Pane::Buffer => None,
            Pane::Outline => Some(&mut self.outline.list),
            Pane::Build => Some(&mut self.build.list),
        }
    }

    fn can_focus(&self, pane: Pane) -> bool {
        match pane {
            Pane::Tree | Pane::Build => true,
            Pane::Form => self.document().is_some_and(|document| document.may_have_front_matter()),
            Pane::Buffer | Pane::Outline => self.document().is_some(),
        }
    }
}

/// The same key leads back to the text.
fn focus(app: &mut App, pane: Pane) -> Result<()> {
    let pane = if app.focus == pane && app.can_focus(Pane::Buffer) { Pane::Buffer } else { pane };
    app.can_focus(pane).then(|| app.focus = pane).ok_or_else(App::no_page)
}

fn cycle(app: &mut App, step: usize) -> Result<()> {
    let mut order = (1..=5).map(|turn| Pane::ALL[(app.focus as usize + turn * step) % 5]);
    app.focus = order.find(|&pane| app.can_focus(pane)).unwrap_or(Pane::Tree);
    Ok(())
}
