//! Named places in the text. As in vim, a mark follows its line and keeps its column.

use super::Editor;
use super::text::{self, Text};
use crate::source::Splice;

#[derive(Clone, Copy, Debug)]
struct Mark {
    name: char,
    row: usize,
    /// The column counts bytes.
    column: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Marks(Vec<Mark>);

impl Marks {
    fn set(&mut self, mark: Mark) {
        self.0.retain(|old| old.name != mark.name);
        self.0.push(mark);
    }

    /// Brings back the user's own marks as they were in `earlier`.
    pub fn restore(&mut self, earlier: &Self) {
        for mark in earlier.0.iter().filter(|mark| mark.name.is_ascii_lowercase()) {
            self.set(*mark);
        }
    }

    /// Moves the marks for a splice that `text` does not have yet. Several splices are given
    /// from the last to the first.
    pub fn follow(&mut self, text: &Text, splice: &Splice) {
        let first = text.row_at(splice.range.start);
        let last = text.row_at(splice.range.end);
        let (lines, _) = text::split(&splice.text);
        let new_last = first + lines.len() - 1;
        let start_column = splice.range.start - text.line_range(first).start;
        let end_column = splice.range.end - text.line_range(last).start;
        let tail = lines.last().map_or(0, |line| line.len());
        let is_whole_lines = start_column == 0 && end_column == 0 && tail == 0;
        self.0.retain_mut(|mark| {
            if mark.row < first || new_last == last {
                return true;
            }
            if mark.row > last || mark.row == last && is_whole_lines {
                mark.row = mark.row + new_last - last;
            } else if mark.row == last && last > first {
                let head = if new_last == first { start_column + tail } else { tail };
                mark.column = head + mark.column.saturating_sub(end_column);
                mark.row = new_last;
            } else if mark.row > new_last || mark.row == new_last && is_whole_lines {
                // Its line is gone. The marks that vim sets by itself go to the nearest one.
                mark.row = new_last;
                return !mark.name.is_ascii_lowercase();
            }
            true
        });
    }

    /// Sets `.`, the place of the last change.
    pub fn note_change(&mut self, text: &Text, offset: usize) {
        self.set(Mark::at('.', text, offset));
    }
}

impl Mark {
    fn at(name: char, text: &Text, offset: usize) -> Self {
        let row = text.row_at(offset);
        Self { name, row, column: offset - text.line_range(row).start }
    }
}

impl Editor {
    pub fn set_mark(&mut self, name: char, offset: usize) {
        self.marks.set(Mark::at(name, &self.text, offset));
    }

    pub fn mark(&self, name: char) -> Option<usize> {
        let mark = self.marks.0.iter().find(|mark| mark.name == name)?;
        let line = self.text.line_range(mark.row);
        Some(self.text().floor_char_boundary((line.start + mark.column).min(line.end)))
    }
}
