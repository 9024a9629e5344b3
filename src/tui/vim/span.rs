//! The text that an operator works on.

use std::ops::Range;

use super::lines::{
    BLANKS, after_in_line, characters_on, first_letter, last_row, line_at, text_end,
};
use super::motions::{Destination, Reach};
use super::phrase::Target;
use crate::tui::editor::{Editor, wrap};

#[derive(Clone, Debug)]
pub struct Span {
    /// Whole lines include their line ends.
    pub range: Range<usize>,
    pub is_lines: bool,
    /// Where the cursor goes, unless the operator has a place of its own for it.
    pub cursor: usize,
}

impl Span {
    pub fn of_characters(range: Range<usize>) -> Self {
        Self { cursor: range.start, range, is_lines: false }
    }

    pub fn of_rows(editor: &Editor, first: usize, last: usize) -> Self {
        let range = editor.line_range(first).start..editor.lines().after_line(last);
        Self { cursor: range.start, range, is_lines: true }
    }

    /// The lines that hold two offsets.
    pub fn of_lines(editor: &Editor, one: usize, other: usize) -> Self {
        let cursor = one.min(other);
        let rows = editor.lines();
        Self { cursor, ..Self::of_rows(editor, rows.row_at(cursor), rows.row_at(one.max(other))) }
    }

    pub fn of_motion(editor: &Editor, destination: Destination) -> Self {
        let from = editor.cursor().min(destination.offset);
        let to = editor.cursor().max(destination.offset);
        match destination.reach {
            Reach::Lines => Self::of_lines(editor, from, to),
            Reach::Inclusive => Self::of_characters(from..after_in_line(editor, to)),
            Reach::Exclusive => Self::exclusive(editor, from, to),
        }
    }

    /// A span that ends at the start of a line leaves the line end before it. If it also starts
    /// in the indent, it takes whole lines.
    pub fn exclusive(editor: &Editor, from: usize, to: usize) -> Self {
        if from == to || to != line_at(editor, to).start {
            return Self::of_characters(from..to);
        }
        if starts_in_indent(editor, from) {
            return Self::of_lines(editor, from, editor.before(to));
        }
        Self::of_characters(from..editor.before(to))
    }

    /// The selection of visual mode, which has both of its ends.
    pub fn of_selection(editor: &Editor, by_lines: bool) -> Self {
        let Range { start, end } = editor.selection();
        if !by_lines {
            return Self::of_characters(start..editor.after(end).min(text_end(editor)).max(start));
        }
        let span = Self::of_lines(editor, start, end);
        let is_upwards = editor.cursor() < editor.anchor() && editor.cursor() == span.cursor;
        let spans_rows = editor.lines().row_at(start) != editor.lines().row_at(end);
        Self { cursor: if is_upwards && spans_rows { start } else { span.range.start }, ..span }
    }

    pub fn of_extent(editor: &Editor, rows: usize, characters: usize, is_lines: bool) -> Self {
        let last = editor.line_range((editor.row() + rows).min(last_row(editor)));
        if is_lines {
            return Self::of_lines(editor, editor.cursor(), last.end);
        }
        let from = if rows == 0 { editor.cursor() } else { last.start };
        Self::of_characters(
            editor.cursor()..characters_on(editor, from, characters).max(editor.cursor()),
        )
    }

    /// The size of the span, for `.` to take as much elsewhere.
    pub fn extent(&self, editor: &Editor) -> Target {
        let (first, last) = self.rows(editor);
        let last = if self.is_lines { last } else { editor.lines().row_at(self.range.end) };
        let line = editor.line_range(last);
        let part = line.start.max(self.range.start)..self.range.end.min(line.end);
        let characters = wrap::characters(&editor.text()[part]).count();
        Target::Extent { rows: last - first, characters, is_lines: self.is_lines }
    }

    /// Deleting across lines takes them whole, if only blanks would be left of them.
    pub fn widened_for_delete(self, editor: &Editor) -> Self {
        let Range { start, end } = self.range;
        let last = line_at(editor, end);
        if self.is_lines || start >= last.start || !starts_in_indent(editor, start) {
            return self;
        }
        let leaves_blanks = editor.text()[end..last.end].trim_start_matches(BLANKS).is_empty();
        if leaves_blanks { Self::of_lines(editor, start, end) } else { self }
    }

    /// The first and the last row.
    pub fn rows(&self, editor: &Editor) -> (usize, usize) {
        let last = self.range.end.saturating_sub(1).max(self.range.start);
        (editor.lines().row_at(self.range.start), editor.lines().row_at(last))
    }
}

fn starts_in_indent(editor: &Editor, offset: usize) -> bool {
    offset <= first_letter(editor, editor.lines().row_at(offset))
}
