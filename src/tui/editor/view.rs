//! The window on the text. Only the lines in and near it are ever wrapped.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::{Editor, wrap};

/// Rows kept between the cursor and the edge of the window.
const MARGIN: usize = 2;

type Wrapped = Rc<(Vec<Range<usize>>, usize)>;

pub struct View {
    /// An offset in the first row shown, so that edits above it do not move the window.
    pub top: usize,
    /// The column that vertical motion returns to.
    pub goal: Option<usize>,
    width: usize,
    height: usize,
    follows_cursor: bool,
    /// The rows of each line that has been wrapped, by the line's range.
    wrapped: RefCell<HashMap<Range<usize>, Wrapped>>,
}

impl Default for View {
    fn default() -> Self {
        let wrapped = RefCell::default();
        Self { top: 0, goal: None, width: 80, height: 24, follows_cursor: true, wrapped }
    }
}

impl View {
    pub fn follow_cursor(&mut self) {
        self.goal = None;
        self.follows_cursor = true;
    }

    pub fn text_changed(&mut self) {
        self.wrapped.get_mut().clear();
        self.follow_cursor();
    }
}

/// One row on the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VisualRow {
    /// The line that it is part of, from 0.
    pub line: usize,
    pub range: Range<usize>,
    pub indent: usize,
    pub is_first: bool,
    pub is_last: bool,
}

impl VisualRow {
    pub fn holds(&self, offset: usize) -> bool {
        self.range.contains(&offset) || self.is_last && offset == self.range.end
    }
}

impl Editor {
    /// Sizes the window, brings the cursor into it if that has moved, and gives its rows.
    pub fn layout(&mut self, width: usize, height: usize) -> Vec<VisualRow> {
        if width.max(1) != self.view.width {
            self.view.wrapped.get_mut().clear();
        }
        self.view.width = width.max(1);
        self.view.height = height.max(1);
        if self.view.follows_cursor {
            let margin = MARGIN.min((self.view.height - 1) / 2) as isize;
            let cursor = self.visual_row_at(self.cursor());
            let lowest =
                self.step(self.step(cursor.clone(), margin), 1 - self.view.height as isize);
            let highest = self.step(cursor, -margin);
            self.view.top = self.view.top.max(lowest.range.start).min(highest.range.start);
        }
        let first = self.visual_row_at(self.view.top);
        std::iter::successors(Some(first), |row| self.row_below(row)).take(height).collect()
    }

    /// Moves the window and leaves the cursor where it is.
    pub fn scroll(&mut self, rows: isize) {
        self.view.top = self.step(self.visual_row_at(self.view.top), rows).range.start;
        self.view.follows_cursor = false;
    }

    /// After a jump out of the window, puts the cursor's row a third of the way down it.
    pub fn centre(&mut self) {
        let height = self.view.height as isize;
        let cursor = self.visual_row_at(self.cursor());
        let highest = self.step(cursor.clone(), 1 - height).range.start;
        if !(highest..=cursor.range.start).contains(&self.view.top.max(self.floor)) {
            self.view.top = self.step(cursor, -height / 3).range.start;
        }
    }

    /// The offset shown at a cell of the window. Rows above and below it count too.
    pub fn offset_at(&self, column: usize, row: isize) -> usize {
        self.offset_in(&self.step(self.visual_row_at(self.view.top), row), column)
    }

    pub fn column_in(&self, row: &VisualRow, offset: usize) -> usize {
        wrap::advance(row.indent, self.text().get(row.range.start..offset).unwrap_or_default())
    }

    pub(super) fn page_height(&self) -> isize {
        (self.view.height as isize - 2).max(1)
    }

    pub(super) fn goal_column(&self) -> usize {
        let here = || self.column_in(&self.visual_row_at(self.cursor()), self.cursor());
        self.view.goal.unwrap_or_else(here)
    }

    pub(super) fn rows_away(&self, rows: isize) -> usize {
        let from = self.visual_row_at(self.cursor());
        match self.step(from.clone(), rows) {
            to if to != from => self.offset_in(&to, self.goal_column()),
            to if rows < 0 => to.range.start,
            to => to.range.end,
        }
    }

    pub(super) fn offset_in(&self, row: &VisualRow, goal: usize) -> usize {
        let mut column = row.indent;
        let mut last = 0;
        for (at, character) in wrap::characters(&self.text()[row.range.clone()]) {
            column += wrap::cells(character, column);
            last = at;
            if column > goal {
                return row.range.start + at;
            }
        }
        if row.is_last { row.range.end } else { row.range.start + last }
    }

    pub(super) fn visual_row_at(&self, offset: usize) -> VisualRow {
        let offset = offset.clamp(self.floor, self.text().len());
        let line = self.text.row_at(offset);
        let range = self.line_range(line);
        let wrapped =
            Rc::clone(self.view.wrapped.borrow_mut().entry(range.clone()).or_insert_with(|| {
                Rc::new(wrap::rows(&self.text()[range.clone()], self.view.width))
            }));
        let (rows, indent) = &*wrapped;
        let index = rows.partition_point(|row| range.start + row.start <= offset).saturating_sub(1);
        VisualRow {
            line,
            range: range.start + rows[index].start..range.start + rows[index].end,
            indent: if index == 0 { 0 } else { *indent },
            is_first: index == 0,
            is_last: index + 1 == rows.len(),
        }
    }

    fn row_below(&self, row: &VisualRow) -> Option<VisualRow> {
        if !row.is_last {
            return Some(self.visual_row_at(row.range.end));
        }
        (row.line < self.text.last_row())
            .then(|| self.visual_row_at(self.text.after_line(row.line)))
    }

    fn row_above(&self, row: &VisualRow) -> Option<VisualRow> {
        (row.range.start > self.floor).then(|| self.visual_row_at(row.range.start - 1))
    }

    /// The row that is `rows` below, or the last one on the way there.
    fn step(&self, mut row: VisualRow, rows: isize) -> VisualRow {
        for _ in 0..rows.unsigned_abs() {
            match if rows < 0 { self.row_above(&row) } else { self.row_below(&row) } {
                Some(next) => row = next,
                None => break,
            }
        }
        row
    }
}
