//! How wide text is on the screen, and where a long line breaks.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::lists::Prefix;
use crate::source::escape::control_sign;

const TAB_WIDTH: usize = 4;

/// The characters of a line with their offsets.
pub fn characters(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let length = match line.as_bytes()[at..] {
            [] => return None,
            // Segmenting is slow, and nothing joins two ASCII characters within a line.
            [0..0x80] | [0..0x80, 0..0x80, ..] => 1,
            _ => line[at..].graphemes(true).next()?.len(),
        };
        at += length;
        Some((at - length, &line[at - length..at]))
    })
}

/// The cells that a character takes at `column`. Invisible ones get a cell for their sign.
pub fn cells(character: &str, column: usize) -> usize {
    match character.as_bytes() {
        [b'\t'] => TAB_WIDTH - column % TAB_WIDTH,
        [_] => 1,
        _ if character.starts_with(|first| control_sign(first).is_some()) => 1,
        _ => character.width().max(1),
    }
}

/// The column reached after `text` that starts at `column`.
pub fn advance(column: usize, text: &str) -> usize {
    characters(text).fold(column, |column, (_, character)| column + cells(character, column))
}

/// The rows of a line, and the column at which all but the first start: under the text of a list
/// item or quote. A space may hang one cell past `width`.
pub fn rows(line: &str, width: usize) -> (Vec<Range<usize>>, usize) {
    let indent = advance(0, &line[..Prefix::of(line).end]);
    let indent = if indent * 2 > width { 0 } else { indent };
    let mut rows = Vec::new();
    let mut start = 0;
    let mut column = 0;
    let mut last_break = 0;
    for (at, character) in characters(line) {
        let is_space = character == " ";
        let size = cells(character, column);
        while column + size > width + usize::from(is_space) && at > start {
            let end = if last_break > start { last_break } else { at };
            rows.push(start..end);
            start = end;
            column = advance(indent, &line[start..at]);
        }
        column += cells(character, column);
        // Chinese and Japanese have no spaces, and break after any character.
        if (is_space || size > 1) && column > indent {
            last_break = at + character.len();
        }
    }
    if column > width {
        rows.push(start..line.len());
        start = line.len();
    }
    rows.push(start..line.len());
    (rows, indent)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(line: &str, width: usize) -> Vec<&str> {
        rows(line, width).0.into_iter().map(|row| &line[row]).collect()
    }

    #[test]
    fn lines_break_after_spaces_and_inside_words_that_are_too_long() {
        assert_eq!(wrapped("the tide is out", 8), ["the tide ", "is out"]);
        assert_eq!(wrapped("a harbourmaster", 8), ["a ", "harbourm", "aster"]);
        assert_eq!(wrapped("潮が引いた", 5), ["潮が", "引い", "た"]);
    }

    #[test]
    fn a_voiced_half_width_kana_takes_two_cells() {
        assert_eq!(advance(0, "ｶﾞｲﾄﾞ"), 5);
    }

    #[test]
    fn a_list_item_hangs_under_its_text() {
        assert_eq!(rows("- one two three", 8), (vec![0..6, 6..10, 10..15], 2));
    }
}
