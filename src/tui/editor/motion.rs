//! Where the cursor goes. A character is a grapheme: what a reader sees as one.

use std::ops::Range;

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use super::Editor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// This moves by rows on the screen, and keeps the column.
    Rows(isize),
    Pages(isize),
    RowStart,
    RowEnd,
    LineStart,
    LineEnd,
    ParagraphUp,
    ParagraphDown,
    Start,
    End,
}

impl Editor {
    pub fn go(&mut self, motion: Motion, extend: bool) {
        let selection = self.selection();
        let extend = extend || self.marking;
        if let Motion::Pages(pages) = motion {
            self.scroll(pages * self.page_height());
        }
        let target = match motion {
            Motion::Left if !extend && !selection.is_empty() => selection.start,
            Motion::Right if !extend && !selection.is_empty() => selection.end,
            _ => self.target(motion),
        };
        let goal = matches!(motion, Motion::Rows(_) | Motion::Pages(_)).then(|| self.goal_column());
        self.select(if extend { self.anchor() } else { target }, target);
        self.view.goal = goal;
    }

    pub fn target(&self, motion: Motion) -> usize {
        let cursor = self.cursor();
        let line = self.line_range(self.row());
        match motion {
            Motion::Left => self.before(cursor),
            Motion::Right => self.after(cursor),
            Motion::WordLeft if cursor == line.start => self.before(cursor),
            Motion::WordLeft => {
                let mut words = self.text()[line.start..cursor].unicode_word_indices();
                line.start + words.next_back().map_or(0, |(at, _)| at)
            }
            Motion::WordRight if cursor == line.end => self.after(cursor),
            Motion::WordRight => {
                let mut words = self.text()[cursor..line.end].unicode_word_indices();
                words.next().map_or(line.end, |(at, word)| cursor + at + word.len())
            }
            Motion::Rows(rows) => self.rows_away(rows),
            Motion::Pages(pages) => self.rows_away(pages * self.page_height()),
            // Pressed again, Home and End go on to the ends of the whole line.
            Motion::RowStart => match self.visual_row_at(cursor).range.start {
                start if start == cursor => line.start,
                start => start,
            },
            Motion::RowEnd => match self.offset_in(&self.visual_row_at(cursor), usize::MAX) {
                end if end == cursor => line.end,
                end => end,
            },
            Motion::LineStart => line.start,
            Motion::LineEnd => line.end,
            Motion::ParagraphUp => self.paragraph_edge(cursor, false),
            Motion::ParagraphDown => self.paragraph_edge(cursor, true),
            Motion::Start => self.floor,
            Motion::End => self.text().len(),
        }
    }

    /// The part of the cursor's line that shares its row on the screen.
    pub fn row_on_screen(&self) -> Range<usize> {
        self.visual_row_at(self.cursor()).range
    }

    /// The lines that the window shows.
    pub fn rows_in_window(&self) -> std::ops::RangeInclusive<usize> {
        let row_at = |row| self.text.row_at(self.offset_at(0, row));
        row_at(0)..=row_at(self.last_window_row())
    }

    /// Scrolls until the cursor is this far down the window.
    pub fn show_cursor_at(&mut self, percent: isize) {
        self.view.top = self.cursor();
        self.scroll(-self.last_window_row() * percent / 100);
    }

    /// Scrolls, and moves the cursor if it would leave the window.
    pub fn scroll_with_cursor(&mut self, rows: isize, extend: bool) {
        self.scroll(rows);
        let column = self.goal_column();
        let top = self.offset_at(column, 0);
        let bottom = self.offset_at(column, self.last_window_row());
        let target = self.cursor().max(top).min(bottom);
        self.select(if extend { self.anchor() } else { target }, target);
        self.scroll(0);
    }

    fn last_window_row(&self) -> isize {
        self.page_height() + 1
    }

    /// The start of the character before `offset`.
    pub fn before(&self, offset: usize) -> usize {
        let mut cursor = GraphemeCursor::new(offset, self.text().len(), true);
        cursor.prev_boundary(self.text(), 0).ok().flatten().unwrap_or(0).max(self.floor)
    }

    /// The end of the character at `offset`.
    pub fn after(&self, offset: usize) -> usize {
        let mut cursor = GraphemeCursor::new(offset, self.text().len(), true);
        cursor.next_boundary(self.text(), 0).ok().flatten().unwrap_or(offset)
    }

    /// The word that touches `offset`; an empty range there if none does.
    pub fn word_at(&self, offset: usize) -> Range<usize> {
        let line = self.line_range(self.text.row_at(offset));
        let words = self.text()[line.clone()].unicode_word_indices();
        let mut ranges = words.map(|(at, word)| line.start + at..line.start + at + word.len());
        let word = ranges.find(|word| word.end >= offset).filter(|word| word.start <= offset);
        word.unwrap_or(offset..offset)
    }

    /// The blank line beyond the next paragraph, or the end of the text on that side.
    pub fn paragraph_edge(&self, offset: usize, down: bool) -> usize {
        let is_blank = |row: &usize| self.text.line(*row).trim().is_empty();
        let row = self.text.row_at(offset);
        let found = if down {
            (row..=self.text.last_row()).skip_while(is_blank).find(is_blank)
        } else {
            (0..=row).rev().skip_while(is_blank).find(is_blank)
        };
        let end = if down { self.text().len() } else { self.floor };
        found.map_or(end, |row| self.line_range(row).start)
    }

    /// The rows that the selection touches. One that ends at a line's start leaves that line out.
    pub fn selected_rows(&self) -> std::ops::RangeInclusive<usize> {
        let Range { start, end } = self.selection();
        self.text.row_at(start)..=self.text.row_at(end.saturating_sub(1).max(start))
    }

    /// The whole lines that the selection touches, with their line ends.
    pub fn selected_lines(&self) -> Range<usize> {
        let rows = self.selected_rows();
        self.line_range(*rows.start()).start..self.text.after_line(*rows.end())
    }
}
