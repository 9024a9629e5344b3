//! A row of the table of panes, and the states of all panes.

use std::any::{Any, type_name};
use std::sync::Arc;
use std::time::Instant;

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::{Click, Pane, PaneId, Room, SelectedPage, Selection, Side};
use crate::markdown::{Heading, Link};
use crate::site::Site;
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::command::Area;
use crate::tui::widgets::Canvas;

/// Where a pane goes, its commands, and those functions of its [`Pane`] that have no `self`.
#[derive(Clone, Copy)]
pub struct PaneRow {
    pub id: PaneId,
    pub side: Side,
    pub commands: &'static [Area],
    new: fn(&Arc<Site>) -> Box<dyn Pane>,
    pub title: fn(&App, usize) -> Line<'static>,
    pub draw: fn(&mut App, &mut Canvas, Rect),
    pub size: fn(&App, &Room) -> u16,
    pub can_focus: fn(&App) -> bool,
    pub flush: fn(&mut App),
    pub sync: fn(&mut App),
    pub tick: fn(&mut App, Instant),
    pub click: fn(&mut App, Click) -> Result<()>,
    pub drag: fn(&mut App, Position),
    pub scroll: fn(&mut App, Position, isize),
}

impl PaneRow {
    pub const fn new<P: Pane>(id: PaneId, side: Side, commands: &'static [Area]) -> Self {
        Self {
            id,
            side,
            commands,
            new: |site| Box::new(P::new(site)),
            title: P::title,
            draw: P::draw,
            size: P::size,
            can_focus: P::can_focus,
            flush: P::flush,
            sync: P::sync,
            tick: P::tick,
            click: P::click,
            drag: P::drag,
            scroll: P::scroll,
        }
    }
}

pub struct Panes {
    rows: &'static [PaneRow],
    /// There is one state for each row.
    states: Vec<Box<dyn Pane>>,
}

impl Panes {
    pub fn new(rows: &'static [PaneRow], site: &Arc<Site>) -> Self {
        Self { rows, states: rows.iter().map(|row| (row.new)(site)).collect() }
    }

    pub fn rows(&self) -> &'static [PaneRow] {
        self.rows
    }

    pub fn row(&self, id: PaneId) -> Option<&'static PaneRow> {
        self.rows.iter().find(|row| row.id == id)
    }

    /// The state of a pane. It panics if the table has no row for it.
    pub fn get<P: Pane>(&self) -> &P {
        let found = self.iter().find_map(|pane| (pane as &dyn Any).downcast_ref());
        found.unwrap_or_else(|| missing::<P>())
    }

    pub fn get_mut<P: Pane>(&mut self) -> &mut P {
        let found = self.iter_mut().find_map(|pane| (pane as &mut dyn Any).downcast_mut());
        found.unwrap_or_else(|| missing::<P>())
    }

    pub fn by_id(&self, id: PaneId) -> Option<&dyn Pane> {
        Some(&*self.states[self.index_of(id)?])
    }

    pub fn by_id_mut(&mut self, id: PaneId) -> Option<&mut dyn Pane> {
        let index = self.index_of(id)?;
        Some(&mut *self.states[index])
    }

    pub fn iter(&self) -> impl Iterator<Item = &dyn Pane> {
        self.states.iter().map(|pane| &**pane)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut dyn Pane> {
        self.states.iter_mut().map(|pane| &mut **pane)
    }

    /// What is selected in the tree.
    pub fn selected_page(&self) -> Option<SelectedPage<'_>> {
        match self.by_id(PaneId::TREE)?.selection()? {
            Selection::Page(page) => Some(page),
            _ => None,
        }
    }

    pub fn selected_heading(&self, id: PaneId) -> Option<&Heading> {
        match self.by_id(id)?.selection()? {
            Selection::Heading(heading) => Some(heading),
            _ => None,
        }
    }

    pub fn selected_link(&self, id: PaneId) -> Option<&Link> {
        match self.by_id(id)?.selection()? {
            Selection::Link(link) => Some(link),
            _ => None,
        }
    }

    fn index_of(&self, id: PaneId) -> Option<usize> {
        self.rows.iter().position(|row| row.id == id)
    }
}

fn missing<P>() -> ! {
    unreachable!("the table of panes has no row for {}", type_name::<P>())
}
