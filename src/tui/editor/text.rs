//! The text of an editor. This is the only module that knows tui-textarea.

use std::cell::OnceCell;
use std::ops::Range;

use tui_textarea::{CursorMove, TextArea};

use crate::source::{Splice, count_words};

/// Lines in a text area, and beside them each line's own end, which the text area would drop.
/// Offsets count bytes of the joined text, as everywhere in the model.
pub struct Text {
    area: TextArea<'static>,
    ends: Vec<&'static str>,
    starts: Vec<usize>,
    joined: String,
    /// The words are counted when first asked for, and then kept up line by line.
    words: OnceCell<usize>,
}

impl Text {
    pub fn new(text: &str) -> Self {
        let (lines, ends) = split(text);
        let mut area = TextArea::new(lines.into_iter().map(str::to_owned).collect());
        // Its history would take a replaced selection back in two steps.
        area.set_max_histories(0);
        let mut text =
            Self { area, ends, starts: Vec::new(), joined: String::new(), words: OnceCell::new() };
        text.join();
        text
    }

    pub fn as_str(&self) -> &str {
        &self.joined
    }

    pub fn last_row(&self) -> usize {
        self.starts.len() - 1
    }

    /// Rows count from 0.
    pub fn row_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line without its line end. A row past the end means the last one.
    pub fn line(&self, row: usize) -> &str {
        &self.area.lines()[row.min(self.last_row())]
    }

    pub fn line_range(&self, row: usize) -> Range<usize> {
        let start = self.starts[row.min(self.last_row())];
        start..start + self.line(row).len()
    }

    /// Where the line after `row` starts, or the text ends.
    pub fn after_line(&self, row: usize) -> usize {
        self.starts.get(row + 1).copied().unwrap_or(self.joined.len())
    }

    /// The line end for a break made in `row`: its own, so that mixed files stay as they are.
    pub fn line_end(&self, row: usize) -> &'static str {
        let above = self.ends.iter().take(row + 1);
        above.rev().copied().find(|end| !end.is_empty()).unwrap_or("\n")
    }

    pub fn words(&self) -> usize {
        *self.words.get_or_init(|| count_words(&self.joined))
    }

    /// The range must lie on character boundaries.
    pub fn splice(&mut self, splice: &Splice) {
        let start = self.starts[self.row_at(splice.range.start)];
        let after = self.joined.len() - self.after_line(self.row_at(splice.range.end));
        let touched = |text: &str| count_words(&text[start..text.len() - after]);
        let untouched = self.words.take().map(|words| words - touched(&self.joined));
        if self.splice_in_place(splice) {
            self.join();
            self.words =
                untouched.map(|words| (words + touched(&self.joined)).into()).unwrap_or_default();
            return;
        }
        self.joined.replace_range(splice.range.clone(), &splice.text);
        *self = Self::new(&self.joined);
    }

    /// False where the text area cannot go: its cursor does not stop beside characters of no
    /// width or past 65,535, and an edit beside a carriage return may make or split a CRLF.
    fn splice_in_place(&mut self, Splice { range, text }: &Splice) -> bool {
        let returns_before = |offset| self.joined[..offset].ends_with('\r');
        if returns_before(range.start) || returns_before(range.end) || text.ends_with('\r') {
            return false;
        }
        let first = self.row_at(range.start);
        let last = self.row_at(range.end);
        let column = self.joined[self.starts[first]..range.start].chars().count();
        if self.area.cursor() != (first, column) {
            self.area.move_cursor(CursorMove::Jump(first as u16, column as u16));
        }
        if self.area.cursor() != (first, column) {
            return false;
        }
        let pairs = self.ends[first..last].iter().filter(|end| end.len() == 2).count();
        self.area.delete_str(self.joined[range.clone()].chars().count() - pairs);
        let (lines, mut ends) = split(text);
        self.area.insert_str(lines.join("\n"));
        ends.pop();
        self.ends.splice(first..last, ends);
        true
    }

    fn join(&mut self) {
        self.joined.clear();
        self.starts.clear();
        for (line, end) in self.area.lines().iter().zip(&self.ends) {
            self.starts.push(self.joined.len());
            self.joined.push_str(line);
            self.joined.push_str(end);
        }
    }
}

/// The lines and their ends. The last line has none, and may be empty.
pub fn split(mut text: &str) -> (Vec<&str>, Vec<&'static str>) {
    let mut lines = Vec::new();
    let mut ends = Vec::new();
    while let Some(at) = memchr::memchr2(b'\n', b'\r', text.as_bytes()) {
        let end = match text.as_bytes()[at..] {
            [b'\r', b'\n', ..] => "\r\n",
            [b'\r', ..] => "\r",
            _ => "\n",
        };
        lines.push(&text[..at]);
        ends.push(end);
        text = &text[at + end.len()..];
    }
    lines.push(text);
    ends.push("");
    (lines, ends)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_splice_gives_the_bytes_that_a_string_would() {
        let pieces = ["a", "\n", "\r", "\r\n", "e\u{301}", "潮", "\t", "👩‍🚀", "\0", " "];
        let mut random = fastrand::Rng::with_seed(1);
        let mut text = Text::new("");
        let mut expected = String::new();
        for _ in 0..3000 {
            let start = expected.floor_char_boundary(random.usize(..=expected.len()));
            let end = expected.floor_char_boundary(start + random.usize(..9));
            let new: String = (0..random.usize(..4)).map(|_| pieces[random.usize(..10)]).collect();
            expected.replace_range(start..end, &new);
            text.splice(&Splice::replace(start..end, new));
            assert_eq!(text.as_str(), expected);
            assert_eq!(text.words(), count_words(&expected));
            assert_eq!(text.last_row() + 1, split(&expected).0.len());
        }
    }

    #[test]
    fn rows_past_the_reach_of_the_text_area_can_be_edited() {
        let mut text = Text::new(&"\n".repeat(70_000));
        text.splice(&Splice::insert(69_999, "x"));
        assert_eq!(text.line(69_999), "x");
    }
}
