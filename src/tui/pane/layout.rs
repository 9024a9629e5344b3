//! Where the panes are, and what a pane is told when it is asked for its size.

use std::collections::BTreeMap;

use ratatui::layout::{Position, Rect};

use super::PaneId;

/// From this size on, panes show although they do not have the focus.
const ROOMY: (u16, u16) = (110, 20);

/// A pane without the focus is left out if it would make the buffer narrower than this.
const MIN_BUFFER_WIDTH: u16 = 36;

/// The sizes that the user has dragged panes to, by the panes' names.
pub type Sizes = BTreeMap<String, Option<u16>>;

/// The side of the buffer that a pane is on. Panes on one side keep the order of their rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The pane spans the whole window.
    Bottom,
    Left,
    Right,
    /// The pane is as wide as the buffer.
    Top,
    /// The buffer takes what is left.
    Centre,
}

pub struct Layout {
    pub focus: PaneId,
    pub sizes: Sizes,
    pub is_zoomed: bool,
    pub shows_preview: bool,
    pub screen: Rect,
    /// The rows under the buffer that a dialog has asked for.
    pub dock: Rect,
    /// This is empty while no notice is waiting.
    pub notice: Rect,
    /// Where the buffer's cursor was last drawn, if it was in sight.
    pub cursor: Option<Position>,
    areas: Vec<(PaneId, Rect)>,
}

impl Layout {
    pub fn new(focus: PaneId) -> Self {
        Self {
            focus,
            sizes: Sizes::new(),
            is_zoomed: false,
            shows_preview: false,
            screen: Rect::ZERO,
            dock: Rect::ZERO,
            notice: Rect::ZERO,
            cursor: None,
            areas: Vec::new(),
        }
    }

    pub fn set_areas(&mut self, areas: Vec<(PaneId, Rect)>) {
        self.areas = areas;
    }

    /// The area is empty for a pane that does not show.
    pub fn area_of(&self, pane: PaneId) -> Rect {
        self.areas.iter().find(|(id, _)| *id == pane).map_or(Rect::ZERO, |(_, area)| *area)
    }

    pub fn is_roomy(&self) -> bool {
        self.screen.width >= ROOMY.0 && self.screen.height >= ROOMY.1
    }
}

pub struct Room<'a> {
    pub layout: &'a Layout,
    pub pane: PaneId,
    pub side: Side,
    /// The area that all panes share.
    pub whole: Rect,
    /// What the panes further from the buffer have left of it.
    pub rest: Rect,
}

impl Room<'_> {
    pub fn is_focused(&self) -> bool {
        self.layout.focus == self.pane
    }

    pub fn dragged_size(&self) -> Option<u16> {
        self.layout.sizes.get(self.pane.0).copied().flatten()
    }

    pub fn default_size(&self) -> u16 {
        match self.side {
            Side::Left | Side::Right => self.column(240),
            Side::Top | Side::Bottom | Side::Centre => self.strip(6),
        }
    }

    /// The width of a pane beside the buffer. In a window narrower than `least_with_preview`, it
    /// leaves its room to the preview.
    pub fn column(&self, least_with_preview: u16) -> u16 {
        let width = self.whole.width;
        let size = if self.layout.is_roomy() {
            self.dragged_size().unwrap_or((width * 2 / 9).clamp(28, 44)).clamp(12, width * 2 / 5)
        } else if width < 70 {
            width
        } else {
            width * 9 / 20
        };
        let crowds_buffer =
            self.dragged_size().is_none() && self.rest.width < size + MIN_BUFFER_WIDTH;
        let yields = crowds_buffer || (self.layout.shows_preview && width < least_with_preview);
        self.by_focus(size, if yields { 0 } else { size })
    }

    /// The height of a pane above or below the buffer that has `rows` to show.
    pub fn strip(&self, rows: usize) -> u16 {
        let height = self.whole.height;
        let dragged = self.dragged_size().map(|size| size.clamp(3, height * 2 / 3));
        let unfocused = dragged.unwrap_or(Self::framed(rows, height / 6));
        self.by_focus(unfocused.max(Self::framed(rows, height / 2)), unfocused)
    }

    /// The height of a frame around `rows`, of which at least one and at most `limit` show.
    pub fn framed(rows: usize, limit: u16) -> u16 {
        (rows.min(limit.into()) as u16 + 2).max(3)
    }

    /// The focused pane gets its size, and the others get theirs if there is room for all.
    fn by_focus(&self, focused: u16, unfocused: u16) -> u16 {
        match (self.is_focused(), self.layout.is_zoomed) {
            (true, true) => u16::MAX,
            (true, false) => focused,
            (false, false) if self.layout.is_roomy() => unfocused,
            (false, _) => 0,
        }
    }
}
