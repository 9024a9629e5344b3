//! Vim's text objects: the word, sentence, paragraph, quotes or brackets around the cursor.

use std::ops::Range;

use super::lines::{BLANKS, first_letter, first_row, last_row, line_at, text_end};
use super::phrase::Object;
use super::sentences;
use super::span::Span;
use super::words::{Class, Words};
use crate::tui::editor::Editor;

const BRACKETS: [(&str, char, char); 4] =
    [("()b", '(', ')'), ("[]", '[', ']'), ("{}B", '{', '}'), ("<>", '<', '>')];

pub fn span(editor: &Editor, Object { kind, around }: Object, count: usize) -> Option<Span> {
    let range = match kind {
        'w' | 'W' => words(editor, kind == 'W', around, count)?,
        's' => sentences::object(editor, around, count)?,
        'p' => return paragraphs(editor, editor.row(), around, count),
        '"' | '\'' | '`' => quotes(editor, kind, around, count)?,
        '*' | '_' => emphasis(editor, kind, around)?,
        _ => return brackets(editor, kind, around, count),
    };
    Some(Span::of_characters(range))
}

/// What a selection that already has some length grows to.
pub fn grown(editor: &Editor, object: Object, count: usize) -> Option<Span> {
    let selection = editor.selection();
    let next = editor.after(selection.end);
    let end = match object.kind {
        'w' | 'W' => words_end(editor, next, object.kind == 'W', object.around, count)?,
        'p' if editor.lines().row_at(selection.start) < editor.row() => {
            let more = paragraphs(editor, editor.row() + 1, object.around, count)?;
            return Some(Span::of_lines(editor, selection.start, editor.before(more.range.end)));
        }
        _ => {
            let same = span(editor, object, count)?;
            let is_larger = same.range.start < selection.start || same.range.end > next;
            return if is_larger { Some(same) } else { span(editor, object, count + 1) };
        }
    };
    Some(Span::of_characters(selection.start..end))
}

/// The partner of the next bracket on the line.
pub fn matching_bracket(editor: &Editor) -> Option<usize> {
    let rest = &editor.text()[editor.cursor()..editor.line_range(editor.row()).end];
    let at = editor.cursor() + rest.find(['(', ')', '[', ']', '{', '}'])?;
    let is_here = |&(_, open, close): &_| editor.text()[at..].starts_with([open, close]);
    let (_, open, close) = BRACKETS.into_iter().find(is_here)?;
    if editor.text()[at..].starts_with(open) {
        return closer(editor, at + 1, open, close);
    }
    opener(editor, at, open, close)
}

fn words(editor: &Editor, is_big: bool, around: bool, count: usize) -> Option<Range<usize>> {
    let words = Words::new(editor, is_big);
    let mut start = words.run_start(editor.cursor());
    let line = line_at(editor, start);
    if line.is_empty() && !around && count == 1 {
        return Some(line);
    }
    let end = words_end(editor, start, is_big, around, count)?;
    // With no blanks after the word, those before it go, unless they are the indent.
    let has_blanks = words.class(start) == Class::Blank || editor.text()[..end].ends_with(BLANKS);
    if around && !has_blanks && start > first_letter(editor, editor.row()) {
        start = editor.text()[..start].trim_end_matches(BLANKS).len();
    }
    Some(start..end)
}

fn words_end(
    editor: &Editor,
    mut at: usize,
    is_big: bool,
    around: bool,
    count: usize,
) -> Option<usize> {
    let words = Words::new(editor, is_big);
    for step in 0..count {
        if at >= text_end(editor) {
            return None;
        }
        let line = line_at(editor, at);
        if at == line.end && !(step == 0 && around && line.is_empty()) {
            at = editor.after(at);
        }
        if around && words.class(at) == Class::Blank {
            at = words.blanks_and_word(at)?;
            continue;
        }
        at = words.run_end(at);
        if around && words.class(at) == Class::Blank {
            at = words.run_end(at);
        }
    }
    Some(at)
}

fn paragraphs(editor: &Editor, row: usize, around: bool, count: usize) -> Option<Span> {
    let last = last_row(editor);
    let is_blank = |row: usize| editor.text()[editor.line_range(row)].trim().is_empty();
    let run_start = |from: usize| {
        let same =
            (first_row(editor)..=from).rev().take_while(|&it| is_blank(it) == is_blank(from));
        same.last().unwrap_or(from)
    };
    let after_run =
        |from: usize| (from..=last).find(|&it| is_blank(it) != is_blank(from)).unwrap_or(last + 1);
    let mut first = run_start(row);
    let mut next = row;
    for remaining in (0..if around { count * 2 } else { count }).rev() {
        if next <= last {
            next = after_run(next);
        } else if !around || remaining > 0 || is_blank(row) {
            return None;
        } else if first > first_row(editor) {
            // With no blank lines after the paragraph, those before it go.
            first = run_start(first - 1);
        }
    }
    Some(Span::of_rows(editor, first, next - 1))
}

fn quotes(editor: &Editor, mark: char, around: bool, count: usize) -> Option<Range<usize>> {
    let line = editor.line_range(editor.row());
    let text = editor.text();
    let places = text[line.clone()].match_indices(mark).map(|(at, _)| line.start + at);
    let marks: Vec<usize> = places.filter(|&at| !is_escaped(text, at)).collect();
    let index = match marks.binary_search(&editor.cursor()) {
        // Only counting from the start of the line tells an opening quote from a closing one.
        Ok(index) => index - index % 2,
        Err(index) => index.saturating_sub(1),
    };
    let open = *marks.get(index)?;
    let close = *marks.get(index + 1)?;
    if !around {
        return Some(if count > 1 { open..close + 1 } else { open + 1..close });
    }
    let end = line.end - text[close + 1..line.end].trim_start_matches(BLANKS).len();
    if end > close + 1 {
        return Some(open..end);
    }
    Some(line.start + text[line.start..open].trim_end_matches(BLANKS).len()..end)
}

/// The text between the runs of stars or underscores that hold the cursor, or the next ones.
fn emphasis(editor: &Editor, mark: char, around: bool) -> Option<Range<usize>> {
    let line = editor.line_range(editor.row());
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, _) in editor.text()[line.clone()].match_indices(mark) {
        let at = line.start + at;
        let is_bullet =
            at == first_letter(editor, editor.row()) && editor.text()[at + 1..].starts_with(' ');
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ if is_bullet => {}
            _ => runs.push(at..at + 1),
        }
    }
    let pair = runs.chunks_exact(2).find(|pair| pair[1].end > editor.cursor())?;
    Some(if around { pair[0].start..pair[1].end } else { pair[0].end..pair[1].start })
}

fn brackets(editor: &Editor, kind: char, around: bool, count: usize) -> Option<Span> {
    let (_, open, close) = BRACKETS.into_iter().find(|(keys, ..)| keys.contains(kind))?;
    let text = editor.text();
    let cursor = editor.cursor();
    let inside = cursor + usize::from(text[cursor..].starts_with(open));
    let mut start = match opener(editor, inside, open, close) {
        Some(start) => start,
        None => cursor + text[cursor..].find(open)?,
    };
    for _ in 1..count {
        start = opener(editor, start, open, close)?;
    }
    let end = closer(editor, start + 1, open, close)?;
    if around {
        return Some(Span::of_characters(start..end + 1));
    }
    // Brackets that stand at the edges of their lines keep those lines.
    let opens_line = start + 1 == line_at(editor, start).end;
    let from = if opens_line { editor.after(start + 1) } else { start + 1 };
    let last = editor.lines().row_at(end);
    if end > first_letter(editor, last) {
        return Some(Span::of_characters(from..end));
    }
    let to = editor.line_range(last).start.max(from);
    Some(Span::exclusive(editor, from, to))
}

/// The unmatched opening bracket before `offset`.
fn opener(editor: &Editor, offset: usize, open: char, close: char) -> Option<usize> {
    let before = editor.text()[editor.floor()..offset].rmatch_indices([open, close]);
    unmatched(editor.text(), before.map(|(at, _)| editor.floor() + at), open)
}

fn closer(editor: &Editor, offset: usize, open: char, close: char) -> Option<usize> {
    let after = editor.text()[offset..].match_indices([open, close]);
    unmatched(editor.text(), after.map(|(at, _)| offset + at), close)
}

fn unmatched(text: &str, brackets: impl Iterator<Item = usize>, wanted: char) -> Option<usize> {
    let mut depth = 0;
    for at in brackets.filter(|&at| !is_escaped(text, at)) {
        depth += if text[at..].starts_with(wanted) { -1 } else { 1 };
        if depth < 0 {
            return Some(at);
        }
    }
    None
}

fn is_escaped(text: &str, at: usize) -> bool {
    (at - text[..at].trim_end_matches('\\').len()) % 2 == 1
}
