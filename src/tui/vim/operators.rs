//! What vim's operators and other changes do to the text.

use std::ops::Range;

use super::grammar::Operator;
use super::motions::{first_letter, last_row};
use crate::tui::clipboard::Clipboard;
use crate::tui::editor::{Editor, Run, wrap};

/// A count must not make more text than a page may hold.
const PUT_LIMIT: usize = crate::source::SIZE_LIMIT as usize;

/// The text that an operator works on. Whole lines include their line ends.
pub struct Span {
    pub range: Range<usize>,
    pub is_lines: bool,
}

impl Span {
    pub fn of_lines(editor: &Editor, from: usize, to: usize) -> Self {
        let [first, last] = [from.min(to), from.max(to)].map(|at| editor.lines().row_at(at));
        Self {
            range: editor.line_range(first).start..editor.lines().after_line(last),
            is_lines: true,
        }
    }
}

pub fn operate(editor: &mut Editor, clipboard: &mut Clipboard, operator: Operator, span: Span) {
    let Span { mut range, is_lines } = span;
    let text = editor.text()[range.clone()].to_owned();
    if matches!(operator, Operator::Delete | Operator::Change | Operator::Yank) {
        clipboard.copy(&text, is_lines);
    }
    let first_row = editor.lines().row_at(range.start);
    match operator {
        Operator::Yank if is_lines && first_row == editor.row() => {
            editor.set_cursor(editor.cursor())
        }
        Operator::Yank => editor.set_cursor(range.start),
        Operator::Change if is_lines => {
            let end = range.start + text.trim_end_matches(['\r', '\n']).len();
            editor.replace(first_letter(editor, first_row).min(end)..end, "", Run::Alone);
        }
        Operator::Delete if is_lines => {
            // The last line has no end of its own to take along.
            if !text.ends_with(['\r', '\n']) {
                range.start = editor.before(range.start);
            }
            editor.replace(range, "", Run::Alone);
            editor.set_cursor(first_letter(editor, first_row.min(last_row(editor))));
        }
        Operator::Delete | Operator::Change => editor.replace(range, "", Run::Alone),
        Operator::Indent | Operator::Outdent => {
            editor.select(range.start, range.end);
            if operator == Operator::Indent {
                editor.indent_lines()
            } else {
                editor.outdent()
            }
            editor.set_cursor(first_letter(editor, first_row));
        }
        Operator::Upper => editor.replace_and_select(range, &text.to_uppercase(), 0..0),
        Operator::Lower => editor.replace_and_select(range, &text.to_lowercase(), 0..0),
        Operator::SwapCase => {
            let swap = |(_, character): (usize, &str)| match character.to_uppercase() {
                upper if upper == character => character.to_lowercase(),
                upper => upper,
            };
            editor.replace(
                range,
                &wrap::characters(&text).map(swap).collect::<String>(),
                Run::Alone,
            );
        }
    }
}

pub fn put(editor: &mut Editor, clipboard: &Clipboard, after: bool, times: usize) {
    let text = clipboard.text().repeat(times.min(PUT_LIMIT / clipboard.text().len().max(1)).max(1));
    let (row, line) = (editor.row(), editor.line_range(editor.row()));
    if !clipboard.is_lines() {
        if after {
            editor.set_cursor(editor.after(editor.cursor()).min(line.end));
        }
        editor.insert(&text);
        return editor.set_cursor(editor.before(editor.cursor()));
    }
    editor.set_cursor(if after { line.end } else { line.start });
    match after {
        true => editor.insert(&format!("\n{}", text.strip_suffix('\n').unwrap_or(&text))),
        false => editor.insert(&text),
    }
    editor.set_cursor(first_letter(editor, row + usize::from(after)));
}

pub fn replace_characters(editor: &mut Editor, character: char, times: usize) {
    let rest = editor.cursor()..editor.line_range(editor.row()).end;
    let last = wrap::characters(&editor.text()[rest.clone()]).nth(times - 1);
    if let Some(end) = last.map(|(at, last)| rest.start + at + last.len()) {
        editor.replace(rest.start..end, &character.to_string().repeat(times), Run::Alone);
        editor.set_cursor(editor.before(editor.cursor()));
    }
}

pub fn join(editor: &mut Editor, row: usize, breaks: usize) {
    for _ in 0..breaks.min(last_row(editor).saturating_sub(row)) {
        let (line, next) = (editor.lines().line(row), editor.lines().line(row + 1));
        let needs_space = !(line.is_empty() || line.ends_with(' ') || next.trim().is_empty());
        let gap = editor.line_range(row).end..first_letter(editor, row + 1);
        editor.replace_and_select(gap, if needs_space { " " } else { "" }, 0..0);
    }
}
