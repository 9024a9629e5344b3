//! The page as vim sees it: lines that start below the front matter, and none after the last
//! line end.

use crate::tui::editor::{Editor, wrap};

pub const BLANKS: [char; 2] = [' ', '\t'];

pub fn first_row(editor: &Editor) -> usize {
    editor.lines().row_at(editor.floor())
}

pub fn last_row(editor: &Editor) -> usize {
    let last = editor.lines().last_row();
    let is_phantom = editor.lines().line(last).is_empty() && editor.floor() < editor.text().len();
    last - usize::from(is_phantom)
}

/// The end of the last line.
pub fn text_end(editor: &Editor) -> usize {
    editor.line_range(last_row(editor)).end
}

pub fn line_at(editor: &Editor, offset: usize) -> std::ops::Range<usize> {
    editor.line_range(editor.lines().row_at(offset))
}

pub fn first_letter(editor: &Editor, row: usize) -> usize {
    let line = editor.line_range(row);
    line.end - editor.text()[line].trim_start_matches(BLANKS).len()
}

/// The place after the character at `offset`, but not beyond its line.
pub fn after_in_line(editor: &Editor, offset: usize) -> usize {
    editor.after(offset).min(line_at(editor, offset).end)
}

pub fn before_in_line(editor: &Editor, offset: usize) -> usize {
    editor.before(offset).max(line_at(editor, offset).start)
}

/// The place `count` characters after `offset`, but not beyond its line.
pub fn characters_on(editor: &Editor, offset: usize, count: usize) -> usize {
    let end = line_at(editor, offset).end;
    wrap::characters(&editor.text()[offset..end]).nth(count).map_or(end, |(at, _)| offset + at)
}

/// The cursor's column on the screen.
pub fn column(editor: &Editor) -> usize {
    let start = editor.line_range(editor.row()).start;
    wrap::advance(0, editor.text().get(start..editor.cursor()).unwrap_or_default())
}

pub fn at_column(editor: &Editor, row: usize, goal: usize) -> usize {
    let line = editor.line_range(row);
    let mut column = 0;
    for (at, character) in wrap::characters(&editor.text()[line.clone()]) {
        column += wrap::cells(character, column);
        if column > goal {
            return line.start + at;
        }
    }
    line.end
}

/// The row `count` rows down, or the last one. Returns `None` if there is no way down at all.
pub fn row_below(editor: &Editor, count: usize) -> Option<usize> {
    let last = last_row(editor);
    (count == 0 || editor.row() < last).then(|| (editor.row() + count).min(last))
}

pub fn row_above(editor: &Editor, count: usize) -> Option<usize> {
    let first = first_row(editor);
    (editor.row() > first).then(|| editor.row().saturating_sub(count).max(first))
}
