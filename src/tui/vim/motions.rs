//! Where vim's motions lead.

use super::grammar::Move;
use super::objects;
use crate::tui::editor::{Editor, Motion, wrap};

/// How much of the way an operator takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Exclusive,
    Inclusive,
    Lines,
}

/// `None` if the motion cannot be made. `column` is the one that `j` and `k` aim for.
pub fn target(
    editor: &Editor,
    motion: Move,
    count: Option<usize>,
    column: usize,
) -> Option<(usize, Reach)> {
    let (cursor, row, times) = (editor.cursor(), editor.row(), count.unwrap_or(1));
    let (line, top) = (editor.line_range(row), editor.lines().row_at(editor.floor()));
    let repeat = |step: &dyn Fn(usize) -> usize| (0..times).fold(cursor, |at, _| step(at));
    let below = (row < last_row(editor)).then(|| (row + times).min(last_row(editor)));
    let above = (row > top).then(|| row.saturating_sub(times).max(top));
    let numbered =
        |default: usize| count.map_or(default, |line| line - 1).clamp(top, last_row(editor));
    Some(match motion {
        Move::Plain('h') => (repeat(&|at| editor.before(at).max(line.start)), Reach::Exclusive),
        Move::Plain('l') => (repeat(&|at| editor.after(at).min(line.end)), Reach::Exclusive),
        Move::Plain('j') => (at_column(editor, below?, column), Reach::Lines),
        Move::Plain('k') => (at_column(editor, above?, column), Reach::Lines),
        Move::Plain('+') => (first_letter(editor, below?), Reach::Lines),
        Move::Plain('-') => (first_letter(editor, above?), Reach::Lines),
        Move::Plain('G') => (first_letter(editor, numbered(usize::MAX)), Reach::Lines),
        Move::AfterG('g') => (first_letter(editor, numbered(0)), Reach::Lines),
        Move::AfterG('j') => (editor.target(Motion::Rows(times as isize)), Reach::Exclusive),
        Move::AfterG('k') => (editor.target(Motion::Rows(-(times as isize))), Reach::Exclusive),
        Move::AfterG(_) => (repeat(&|at| previous_word_end(editor, at)), Reach::Inclusive),
        Move::Plain('0') => (line.start, Reach::Exclusive),
        Move::Plain('^') => (first_letter(editor, row), Reach::Exclusive),
        Move::Plain('$') => (editor.line_range(row + times - 1).end, Reach::Exclusive),
        Move::Plain(key @ ('w' | 'W')) => {
            (repeat(&|at| next_word(editor, at, key == 'W')), Reach::Exclusive)
        }
        Move::Plain(key @ ('b' | 'B')) => {
            (repeat(&|at| previous_word(editor, at, key == 'B')), Reach::Exclusive)
        }
        Move::Plain(key @ ('e' | 'E')) => {
            (repeat(&|at| word_end(editor, editor.after(at), key == 'E')), Reach::Inclusive)
        }
        Move::Plain(key @ ('{' | '}')) => {
            (repeat(&|at| editor.paragraph_edge(at, key == '}')), Reach::Exclusive)
        }
        Move::Plain('%') => (objects::matching_bracket(editor)?, Reach::Inclusive),
        Move::Plain(_) => return None,
        Move::Find(key, wanted) => find(editor, key, wanted, times)?,
    })
}

/// Vim does not count the empty line after a final line end.
pub fn last_row(editor: &Editor) -> usize {
    let last = editor.lines().last_row();
    let is_phantom = editor.lines().line(last).is_empty() && editor.floor() < editor.text().len();
    last - usize::from(is_phantom)
}

pub fn first_letter(editor: &Editor, row: usize) -> usize {
    let line = editor.line_range(row);
    line.end - editor.text()[line].trim_start().len()
}

pub fn column(editor: &Editor) -> usize {
    wrap::advance(0, &editor.text()[editor.line_range(editor.row()).start..editor.cursor()])
}

/// Blank, word or punctuation. `None` at the end of the text.
pub fn class(editor: &Editor, at: usize, big: bool) -> Option<u8> {
    editor.text()[at..].chars().next().map(|character| match character {
        _ if character.is_whitespace() => 0,
        _ if big || character.is_alphanumeric() || character == '_' => 1,
        _ => 2,
    })
}

/// The first place from `at` on that is not of the class `kind`.
pub fn skip(editor: &Editor, mut at: usize, kind: Option<u8>, big: bool) -> usize {
    while kind.is_some() && class(editor, at, big) == kind {
        at = editor.after(at);
    }
    at
}

/// The start of the run of the class `kind` that ends at `at`.
pub fn skip_back(editor: &Editor, mut at: usize, kind: Option<u8>, big: bool) -> usize {
    while at > editor.floor() && class(editor, editor.before(at), big) == kind {
        at = editor.before(at);
    }
    at
}

/// The last character of the word at or after `at`.
pub fn word_end(editor: &Editor, at: usize, big: bool) -> usize {
    let start = skip(editor, at, Some(0), big);
    editor.before(skip(editor, start, class(editor, start, big), big))
}

fn next_word(editor: &Editor, from: usize, big: bool) -> usize {
    let mut at = skip(editor, from, class(editor, from, big).filter(|&kind| kind != 0), big);
    // An empty line counts as a word.
    let is_empty_line = |at| editor.lines().line(editor.lines().row_at(at)).is_empty();
    while class(editor, at, big) == Some(0) && (at == from || !is_empty_line(at)) {
        at = editor.after(at);
    }
    at
}

fn previous_word(editor: &Editor, from: usize, big: bool) -> usize {
    let end = skip_back(editor, from, Some(0), big);
    skip_back(editor, end, class(editor, editor.before(end), big), big)
}

fn previous_word_end(editor: &Editor, from: usize) -> usize {
    let start = skip_back(editor, from, class(editor, from, false), false);
    editor.before(skip_back(editor, start, Some(0), false))
}

fn at_column(editor: &Editor, row: usize, goal: usize) -> usize {
    let (line, mut column) = (editor.line_range(row), 0);
    let found = wrap::characters(&editor.text()[line.clone()]).find(|(_, character)| {
        column += wrap::cells(character, column);
        column > goal
    });
    found.map_or(line.end, |(at, _)| line.start + at)
}

fn find(editor: &Editor, key: char, wanted: char, times: usize) -> Option<(usize, Reach)> {
    let (line, cursor) = (editor.line_range(editor.row()), editor.cursor());
    if key.is_lowercase() {
        let from = editor.after(cursor).min(line.end);
        let at = from + editor.text()[from..line.end].match_indices(wanted).nth(times - 1)?.0;
        Some((if key == 't' { editor.before(at) } else { at }, Reach::Inclusive))
    } else {
        let before = &editor.text()[line.start..cursor];
        let at = line.start + before.rmatch_indices(wanted).nth(times - 1)?.0;
        Some((if key == 'T' { editor.after(at) } else { at }, Reach::Exclusive))
    }
}
