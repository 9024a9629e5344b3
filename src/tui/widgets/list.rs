//! A scrolling list. It asks only for the rows that are in sight.

use std::cell::Cell;

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;

use super::Canvas;

#[derive(Default)]
pub struct List {
    selected: usize,
    length: usize,
    /// Rows that the selection steps over, in ascending order.
    headers: Vec<usize>,
    /// Whether it is text to read: then keys scroll, and no row is selected.
    is_text: bool,
    is_plain: bool,
    top: Cell<usize>,
    area: Cell<Rect>,
    is_scrolled_away: bool,
}

/// The left part is cut if both do not fit.
#[derive(Clone, Default)]
pub struct Row<'a> {
    pub left: Line<'a>,
    pub right: Line<'a>,
}

impl<'a> Row<'a> {
    pub fn new(left: impl Into<Line<'a>>, right: impl Into<Line<'a>>) -> Self {
        Self { left: left.into(), right: right.into() }
    }
}

impl<'a> From<Line<'a>> for Row<'a> {
    fn from(left: Line<'a>) -> Self {
        Self { left, right: Line::default() }
    }
}

impl List {
    pub fn new(length: usize) -> Self {
        Self { length, ..Self::default() }
    }

    pub fn of_text(length: usize) -> Self {
        Self { is_text: true, ..Self::new(length) }
    }

    /// `None` if the list has no row to select.
    pub fn selected(&self) -> Option<usize> {
        (self.selected < self.length && !self.is_header(self.selected)).then_some(self.selected)
    }

    /// Hides the selection, which the window still follows.
    pub fn set_plain(&mut self, is_plain: bool) {
        self.is_plain = is_plain;
    }

    pub fn set_length(&mut self, length: usize) {
        self.set_rows(length, Vec::new());
    }

    pub fn set_rows(&mut self, length: usize, headers: Vec<usize>) {
        self.length = length;
        self.headers = headers;
        self.selected = self.nearest(self.selected, true);
    }

    pub fn select(&mut self, index: usize) {
        self.selected = self.nearest(index, index >= self.selected);
        self.is_scrolled_away = false;
    }

    pub fn step(&mut self, rows: isize) {
        if self.is_text {
            self.scroll(rows);
        } else {
            self.select(self.selected.saturating_add_signed(rows));
        }
    }

    pub fn page(&self) -> isize {
        (self.area.get().height as isize - 1).max(1)
    }

    /// Moves the window and leaves the selection where it is.
    pub fn scroll(&mut self, rows: isize) {
        let last_top = self.length.saturating_sub(self.area.get().height.into());
        self.top.set(self.top.get().saturating_add_signed(rows).min(last_top));
        self.is_scrolled_away = true;
    }

    pub fn contains(&self, at: Position) -> bool {
        self.area.get().contains(at)
    }

    /// Selects the row at a point of the screen. False if there is none.
    pub fn click(&mut self, at: Position) -> bool {
        let area = self.area.get();
        let index = self.top.get() + usize::from(at.y.saturating_sub(area.y));
        let is_row = area.contains(at) && index < self.length && !self.is_header(index);
        if is_row && !self.is_text {
            // The row must stay under the pointer.
            (self.selected, self.is_scrolled_away) = (index, true);
        }
        is_row && !self.is_text
    }

    /// The row of the screen that `index` was last drawn in.
    pub fn area_of(&self, index: usize) -> Option<Rect> {
        self.area.get().rows().nth(index.checked_sub(self.top.get())?)
    }

    /// `area` is the inside of a frame, whose right border shows the scroll position.
    pub fn draw<'a>(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        is_focused: bool,
        mut row: impl FnMut(usize) -> Row<'a>,
    ) {
        let top = self.place(area);
        let highlight =
            if is_focused { canvas.scheme.selected } else { canvas.scheme.selected_inactive };
        for (index, cells) in (top..self.length).zip(area.rows()) {
            let Row { left, right } = row(index);
            let mut room = cells.inner(Margin::new(1, 0));
            if right.width() > 0 {
                let share = room.width * 3 / 5;
                let part = Rect { x: room.right() - share, width: share, ..room };
                room.width -= (share - canvas.line_right(part, right).width + 1).min(room.width);
            }
            canvas.line(room, left);
            if !self.is_text && !self.is_plain && self.selected() == Some(index) {
                canvas.tint(cells, highlight);
            }
        }
        canvas.scroll_mark(area, top..self.length.min(top + usize::from(area.height)), self.length);
    }

    /// The first row to show.
    fn place(&self, area: Rect) -> usize {
        let height = usize::from(area.height);
        let mut top = self.top.get();
        if !self.is_scrolled_away && !self.is_text && height > 0 {
            let margin = ((height - 1) / 2).min(2);
            top = top.max((self.selected + margin + 1).saturating_sub(height));
            top = top.min(self.selected.saturating_sub(margin));
        }
        self.area.set(area);
        self.top.set(top.min(self.length.saturating_sub(height)));
        self.top.get()
    }

    fn is_header(&self, index: usize) -> bool {
        self.headers.binary_search(&index).is_ok()
    }

    fn nearest(&self, index: usize, prefer_below: bool) -> usize {
        let index = index.min(self.length.saturating_sub(1));
        let below = (index..self.length).find(|&row| !self.is_header(row));
        let above = (0..=index).rev().find(|&row| !self.is_header(row));
        if prefer_below { below.or(above) } else { above.or(below) }.unwrap_or(0)
    }
}
