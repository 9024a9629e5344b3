//! Vim's text objects: the word, sentence, paragraph, quotes or brackets around the cursor.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::motions::{class, skip, skip_back};
use crate::tui::editor::Editor;

const BRACKETS: [(&str, char, char); 4] =
    [("()b", '(', ')'), ("[]", '[', ']'), ("{}B", '{', '}'), ("<>", '<', '>')];

pub fn range(editor: &Editor, kind: char, around: bool) -> Option<Range<usize>> {
    match kind {
        'w' | 'W' => Some(word(editor, kind == 'W', around)),
        's' => sentence(editor, around),
        'p' => Some(paragraph(editor, around)),
        '"' | '\'' | '`' | '*' | '_' => {
            let inner = quoted(editor, kind)?;
            Some(inner.start - usize::from(around)..inner.end + usize::from(around))
        }
        _ => {
            let (_, open, close) = BRACKETS.into_iter().find(|(keys, ..)| keys.contains(kind))?;
            let (start, end) = enclosing(editor, editor.cursor(), open, close)?;
            Some(if around { start..end + 1 } else { start + 1..end })
        }
    }
}

/// The partner of the next bracket on the line.
pub fn matching_bracket(editor: &Editor) -> Option<usize> {
    let rest = &editor.text()[editor.cursor()..editor.line_range(editor.row()).end];
    let at = editor.cursor() + rest.find(['(', ')', '[', ']', '{', '}'])?;
    let is_here = |&(_, open, close): &_| editor.text()[at..].starts_with([open, close]);
    let (_, open, close) = BRACKETS.into_iter().find(is_here)?;
    let (start, end) = enclosing(editor, at, open, close)?;
    Some(if at == start { end } else { start })
}

fn word(editor: &Editor, big: bool, around: bool) -> Range<usize> {
    let (cursor, line) = (editor.cursor(), editor.line_range(editor.row()));
    let kind = class(editor, cursor, big);
    let start = skip_back(editor, cursor, kind, big).max(line.start);
    let end = skip(editor, cursor, kind, big).min(line.end);
    let further = |kind| skip(editor, end, kind, big).min(line.end);
    match around {
        false => start..end,
        true if kind == Some(0) => start..further(class(editor, end, big)),
        true if further(Some(0)) > end => start..further(Some(0)),
        true => skip_back(editor, start, Some(0), big).max(line.start)..end,
    }
}

fn sentence(editor: &Editor, around: bool) -> Option<Range<usize>> {
    let block = paragraph(editor, false);
    // Sentences run on over line breaks, which Unicode would end them at.
    let text = editor.text()[block.clone()].trim_end().replace(['\r', '\n'], " ");
    let sentences = text.split_sentence_bound_indices();
    let (at, sentence) =
        sentences.take_while(|(at, _)| block.start + at <= editor.cursor()).last()?;
    let length = if around { sentence.len() } else { sentence.trim_end().len() };
    Some(block.start + at..block.start + at + length)
}

fn paragraph(editor: &Editor, around: bool) -> Range<usize> {
    let (lines, row) = (editor.lines(), editor.row());
    let is_blank = |row: usize| lines.line(row).trim().is_empty();
    let run_end = |from: usize| {
        (from..=lines.last_row()).take_while(|&it| is_blank(it) == is_blank(from)).last()
    };
    let first = (0..=row).rev().take_while(|&it| is_blank(it) == is_blank(row)).last();
    let last = run_end(row).unwrap_or(row);
    let last = if around { run_end(last + 1).unwrap_or(last) } else { last };
    editor.line_range(first.unwrap_or(row)).start..lines.after_line(last)
}

/// The text between the pair of marks that holds the cursor, or else between the next pair.
fn quoted(editor: &Editor, mark: char) -> Option<Range<usize>> {
    let line = editor.line_range(editor.row());
    let marks: Vec<usize> =
        editor.text()[line.clone()].match_indices(mark).map(|(at, _)| line.start + at).collect();
    let pair = marks.chunks_exact(2).find(|pair| pair[1] >= editor.cursor())?;
    Some(pair[0] + 1..pair[1])
}

/// The offsets of the brackets around `at`, which may be on either of them.
fn enclosing(editor: &Editor, at: usize, open: char, close: char) -> Option<(usize, usize)> {
    let text = editor.text();
    let upto = if text[at..].starts_with(open) { at + 1 } else { at };
    let before = text[editor.floor()..upto].char_indices().rev();
    let start = editor.floor() + unmatched(before, open, close)?;
    Some((start, start + 1 + unmatched(text[start + 1..].char_indices(), close, open)?))
}

fn unmatched(
    mut way: impl Iterator<Item = (usize, char)>,
    wanted: char,
    other: char,
) -> Option<usize> {
    let mut depth = 0;
    let found = way.find(|&(_, character)| {
        depth += i32::from(character == other) - i32::from(character == wanted);
        depth < 0
    });
    found.map(|(at, _)| at)
}
