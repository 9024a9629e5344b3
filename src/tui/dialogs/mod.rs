//! Dialogs form a stack over the panes, and the top one takes the keys.

mod confirm;

pub mod notices;
mod pages;
mod picker;
mod prompt;
mod stack;

use std::any::Any;
use std::ops::Range;

pub use confirm::Confirm;
pub use notices::Notice;
pub use pages::pick_page;
pub use picker::{Item, Picker, draw_query};
pub use prompt::Prompt;
pub use stack::{Dialogs, draw, refresh, sync};

use super::app::App;
use super::command::{Area, Command, Context};
use super::editor::Editor;
use super::widgets::{Canvas, List};
use crate::source::Result;

pub const AREAS: &[Area] = &[
    Area {
        title: "Lists",
        context: Context::LIST,
        commands: &[
            Command::new("list.up", "Go to the row above", |app| step(app, |_| -1)),
            Command::new("list.down", "Go to the row below", |app| step(app, |_| 1)),
            Command::new("list.page-up", "Go a screen of rows up", |app| {
                step(app, |it| -it.page())
            }),
            Command::new("list.page-down", "Go a screen of rows down", |app| step(app, List::page)),
            Command::new("list.first", "Go to the first row", |app| step(app, |_| isize::MIN)),
            Command::new("list.last", "Go to the last row", |app| step(app, |_| isize::MAX)),
        ],
    },
    Area {
        title: "Dialogs",
        context: Context::DIALOG,
        commands: &[
            Command::new("dialog.accept", "Take the answer or the row", App::accept_dialog)
                .hint("accept")
                .when(|app| app.dialogs.top().is_some_and(|it| !it.shows_answers())),
            Command::new("dialog.close", "Close the dialog", |app| {
                app.dialogs.close_top();
                Ok(())
            })
            .hint("close"),
        ],
    },
];

/// Keys that edit text go to `field`, and keys that move go to `list`. Esc drops the dialog.
/// Where a method fails, its error is shown and the dialog stays.
pub trait Dialog: Any {
    fn draw(&mut self, canvas: &mut Canvas, app: &App);

    /// Enter, or a click on a row of the list that was already selected.
    fn accept(&mut self, app: &mut App) -> Result<Reply>;

    /// The context of the dialog's own commands, which use [`App::with_dialog`].
    fn context(&self) -> Option<Context> {
        None
    }

    fn field(&mut self) -> Option<&mut Editor> {
        None
    }

    fn list(&mut self) -> Option<&mut List> {
        None
    }

    /// This is called on opening, and when the field, the current page, the site or its audit
    /// changed.
    fn refresh(&mut self, _app: &mut App) -> Reply {
        Reply::Stay
    }

    /// A character that no field took. `None` leaves it to the keymap.
    fn character(&mut self, _app: &mut App, _character: char) -> Option<Result<Reply>> {
        None
    }

    /// Whether it floats beside the cursor, as completion does. Typing then goes on in the
    /// buffer, only keys of its own context and the dialog context come to it, and it is
    /// refreshed after each key.
    fn is_floating(&self) -> bool {
        false
    }

    /// The matches of its search, in order, for the buffer to mark.
    fn matches(&self) -> &[Range<usize>] {
        &[]
    }

    /// Whether it comes back if a foreground job that it started fails.
    fn allows_retry(&self) -> bool {
        false
    }

    /// Whether it says for itself what Enter does.
    fn shows_answers(&self) -> bool {
        false
    }

    /// Whether the panes fade behind it.
    fn fades_panes(&self) -> bool {
        !self.is_floating() && self.docked_rows() == 0
    }

    /// The rows that it takes from the bottom of the buffer, if it is drawn there.
    fn docked_rows(&self) -> u16 {
        0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Stay,
    Close,
}

fn step(app: &mut App, rows: fn(&List) -> isize) -> Result<()> {
    if let Some(list) = app.active_list() {
        list.step(rows(list));
    }
    Ok(())
}
