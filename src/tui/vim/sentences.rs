//! Where sentences start: after `.`, `!` or `?` and a blank, and at the edges of paragraphs.

use std::ops::Range;

use super::lines::{BLANKS, first_letter, first_row, last_row, text_end};
use crate::tui::editor::Editor;

const CLOSERS: [char; 10] = [')', ']', '"', '\'', '*', '_', '”', '’', '」', '』'];

/// Every start in order. The first of a run of empty lines counts as a sentence.
pub fn starts(editor: &Editor) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut is_between = true;
    for row in first_row(editor)..=last_row(editor) {
        let range = editor.line_range(row);
        if range.is_empty() {
            if row == first_row(editor) || !editor.line_range(row - 1).is_empty() {
                starts.push(range.start);
            }
            is_between = true;
            continue;
        }
        let line = &editor.text()[range.clone()];
        let mut resume_at = 0;
        for (at, character) in line.char_indices() {
            if at < resume_at || BLANKS.contains(&character) {
                continue;
            }
            if is_between {
                starts.push(if starts.is_empty() { range.start } else { range.start + at });
                is_between = false;
            }
            if !".!?。！？".contains(character) {
                continue;
            }
            let rest = line[at + character.len_utf8()..].trim_start_matches(CLOSERS);
            // Chinese and Japanese put no space after a sentence.
            if !character.is_ascii() || rest.is_empty() || rest.starts_with(BLANKS) {
                is_between = true;
                resume_at = line.len() - rest.len();
            }
        }
    }
    starts
}

/// The sentence at the cursor and those after it. Without `around`, the blanks between two
/// sentences count as one too.
pub fn object(editor: &Editor, around: bool, count: usize) -> Option<Range<usize>> {
    let text = editor.text();
    let mut starts = starts(editor);
    starts.push(text_end(editor));
    let trimmed = |from: usize, to: usize| from + text[from..to].trim_end().len();
    let index = starts.partition_point(|&start| start <= editor.cursor()).saturating_sub(1);
    let mut edges = Vec::new();
    for pair in starts[index..].windows(2).take(count + 1) {
        edges.extend([pair[0], trimmed(pair[0], pair[1])]);
    }
    edges.push(*starts.get(index + count + 1).or(starts.last())?);
    let is_in_gap = editor.cursor() >= *edges.get(1)?;
    let first = usize::from(is_in_gap);
    let last = (first + if around { count * 2 } else { count }).min(edges.len() - 1);
    let mut range = edges[first]..edges[last];
    if last % 2 == 0 {
        // Blanks at the end stop at the end of their line.
        let gap = &text[edges[last - 1]..range.end];
        range.end -= gap.trim_start_matches(BLANKS).len();
    }
    let has_gap = is_in_gap || text[..range.end].ends_with(BLANKS);
    if around && !has_gap && range.start > first_letter(editor, editor.lines().row_at(range.start))
    {
        range.start = text[..range.start].trim_end_matches(BLANKS).len();
    }
    Some(range)
}
