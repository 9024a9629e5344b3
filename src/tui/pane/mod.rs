//! What a pane is. The panes themselves are in `panes/`, and their table is in `app/tables.rs`.

mod layout;
mod table;

use std::any::Any;
use std::sync::Arc;
use std::time::Instant;

pub use layout::{Layout, Room, Side, Sizes};
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};
pub use table::{PaneRow, Panes};

use super::app::App;
use super::command::Context;
use super::editor::Editor;
use super::settings::Scheme;
use super::widgets::{Canvas, List};
use crate::markdown::{Heading, Link};
use crate::model::{Menu, NavEntry, PageId};
use crate::site::Site;
use crate::source::Result;

/// A pane's name, which is also that of its section in a keymap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaneId(pub &'static str);

/// Only the panes that other parts send the focus to are named here.
impl PaneId {
    pub const TREE: Self = Self(Context::TREE.0);
    pub const FORM: Self = Self(Context::FORM.0);
    pub const BUFFER: Self = Self(Context::BUFFER.0);
    pub const OUTLINE: Self = Self(Context::OUTLINE.0);

    pub const fn context(self) -> Context {
        Context(self.0)
    }
}

/// A part of the screen with its own state and keys. Keys that edit text go to `field`, and keys
/// that move go to `list`.
///
/// The pane lives in the [`App`], so a function that takes the app has no `self`. It finds its
/// state with `app.panes.get::<Self>()` or `get_mut`, as the pane's commands do.
pub trait Pane: Any {
    /// `site` has its settings, but no pages yet.
    fn new(site: &Arc<Site>) -> Self
    where
        Self: Sized;

    /// The text in the top of its frame, which is `width` cells wide.
    fn title(app: &App, width: usize) -> Line<'static>
    where
        Self: Sized;

    /// Draws what is inside the frame.
    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect)
    where
        Self: Sized;

    /// The columns or rows that it wants, with its frame. Zero hides it.
    fn size(_app: &App, room: &Room) -> u16
    where
        Self: Sized,
    {
        room.default_size()
    }

    fn can_focus(_app: &App) -> bool
    where
        Self: Sized,
    {
        true
    }

    /// Writes what the user has entered into the open page. It is called before `sync`.
    fn flush(_app: &mut App)
    where
        Self: Sized,
    {
    }

    /// Catches up with the open page and the site. It is called after every event, so it must be
    /// quick when nothing has changed.
    fn sync(_app: &mut App)
    where
        Self: Sized,
    {
    }

    /// Starts the work that is due. It is called about ten times a second.
    fn tick(_app: &mut App, _now: Instant)
    where
        Self: Sized,
    {
    }

    /// The pane has the focus by the time that this is called.
    fn click(app: &mut App, click: Click) -> Result<()>
    where
        Self: Sized,
    {
        if let Some(list) = app.panes.get_mut::<Self>().list() {
            list.click(click.at);
        }
        Ok(())
    }

    /// Follows the mouse while the button of a click in this pane is held.
    fn drag(_app: &mut App, _at: Position)
    where
        Self: Sized,
    {
    }

    fn scroll(app: &mut App, _at: Position, rows: isize)
    where
        Self: Sized,
    {
        if let Some(list) = app.panes.get_mut::<Self>().list() {
            list.scroll(rows);
        }
    }

    fn list(&mut self) -> Option<&mut List> {
        None
    }

    fn field(&mut self) -> Option<&mut Editor> {
        None
    }

    /// What is selected in it, for the commands of other parts.
    fn selection(&self) -> Option<Selection<'_>> {
        None
    }

    /// Whether the user comes here to type. Its own keys then go before those of its field.
    fn is_for_typing(&self) -> bool {
        false
    }

    /// Whether its border can be dragged.
    fn is_resizable(&self) -> bool {
        true
    }

    /// Whether it must be drawn again although no event has come.
    fn shows_progress(&self) -> bool {
        false
    }

    /// A note for the title bar.
    fn status(&self, _scheme: &Scheme) -> Option<Span<'static>> {
        None
    }

    /// A title and the meanings of its marks, for the help.
    fn legend(&self, _scheme: &Scheme) -> Option<Legend> {
        None
    }

    /// This is called before each key is handled, wherever the focus is.
    fn before_key(&mut self) {}

    /// This is called when Esc is pressed in it.
    fn cancel(&mut self) {}

    /// This is called when an open file gets another path.
    fn follow_move(&mut self, _from: &str, _to: &str) {}
}

pub type Legend = (&'static str, Vec<(Span<'static>, &'static str)>);

#[derive(Clone, Copy)]
pub struct Click {
    pub at: Position,
    /// This is 2 for a double click, and 3 for a triple one.
    pub count: usize,
    pub has_shift: bool,
    /// Whether the pane had the focus before the click.
    pub had_focus: bool,
}

pub enum Selection<'a> {
    Page(SelectedPage<'a>),
    /// Headings and links are those of the last snapshot, which can be behind the buffer.
    Heading(&'a Heading),
    Link(&'a Link),
}

/// A page, an entry of the navigation, or both.
pub struct SelectedPage<'a> {
    /// The snapshot that the rest belongs to.
    pub site: &'a Arc<Site>,
    pub page: Option<PageId>,
    /// This is `None` outside the navigation.
    pub menu: Option<&'a Menu>,
    pub entry: Option<&'a NavEntry>,
    /// The indices that lead from the menu's entries to `entry`.
    pub trail: Vec<usize>,
}

/// Gives a pane the focus. If it has the focus already, the same key leads back to the text.
pub fn focus(app: &mut App, mut pane: PaneId) -> Result<()> {
    if app.layout.focus == pane && can_focus(app, PaneId::BUFFER) {
        pane = PaneId::BUFFER;
    }
    if !can_focus(app, pane) {
        return Err(App::no_page());
    }
    app.layout.focus = pane;
    Ok(())
}

fn can_focus(app: &App, pane: PaneId) -> bool {
    app.panes.row(pane).is_some_and(|row| (row.can_focus)(app))
}
