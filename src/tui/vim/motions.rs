//! Where vim's motions lead.

use super::lines::{
    self, BLANKS, at_column, characters_on, first_letter, first_row, last_row, row_above,
    row_below, text_end,
};
use super::phrase::Find;
use super::strokes::BACKSPACE;
use super::words::{Step, Words};
use super::{objects, sentences};
use crate::tui::editor::{Editor, Motion};

/// How much of the way an operator takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Exclusive,
    Inclusive,
    Lines,
}

#[derive(Clone, Copy, Debug)]
pub struct Destination {
    pub offset: usize,
    pub reach: Reach,
    /// Whether the text ran out on the way. The cursor goes there, but a macro ends.
    pub is_short: bool,
}

impl Reach {
    pub fn to(self, offset: usize) -> Destination {
        Destination { offset, reach: self, is_short: false }
    }
}

/// What a motion depends on besides its keys. Each method gives `None` if it cannot be made.
pub struct Motions<'a> {
    pub editor: &'a Editor,
    pub count: Option<usize>,
    /// The column that `j` and `k` aim for.
    pub column: usize,
    pub has_operator: bool,
    pub is_visual: bool,
}

impl Motions<'_> {
    pub fn plain(&self, key: char) -> Option<Destination> {
        use Reach::{Exclusive, Inclusive, Lines};
        let editor = self.editor;
        let times = self.times();
        let line = editor.line_range(editor.row());
        let start_of = |row| Lines.to(first_letter(editor, row));
        let words = Words::new(editor, key.is_uppercase());
        Some(match key {
            'h' => self.left(line.start)?,
            BACKSPACE => self.left(editor.floor())?,
            'l' => self.right(line.end)?,
            ' ' => self.right(text_end(editor))?,
            'j' => Lines.to(at_column(editor, row_below(editor, times)?, self.column)),
            'k' => Lines.to(at_column(editor, row_above(editor, times)?, self.column)),
            '+' => start_of(row_below(editor, times)?),
            '-' => start_of(row_above(editor, times)?),
            '_' => start_of(row_below(editor, times - 1)?),
            'G' => start_of(self.numbered_row(usize::MAX)),
            'H' | 'M' | 'L' => start_of(self.row_in_window(key)),
            '0' => Exclusive.to(line.start),
            '^' => Exclusive.to(first_letter(editor, editor.row())),
            '|' => Exclusive.to(at_column(editor, editor.row(), times - 1)),
            '$' => Inclusive.to(editor.line_range(row_below(editor, times - 1)?).end),
            'w' | 'W' => self.repeat(Exclusive, |at, is_last| {
                words.next_start(at, self.has_operator && is_last)
            }),
            'e' | 'E' => self.repeat(Inclusive, |at, _| words.next_end(at)),
            'b' | 'B' => self.repeat(Exclusive, |at, _| words.previous_start(at)),
            '{' | '}' => self.paragraph(key == '}')?,
            '(' | ')' => self.sentence(key == ')')?,
            '%' => match self.count {
                None => Inclusive.to(objects::matching_bracket(editor)?),
                Some(percent @ ..=100) => {
                    let rows = last_row(editor) + 1 - first_row(editor);
                    start_of(first_row(editor) + (percent * rows).div_ceil(100) - 1)
                }
                Some(_) => return None,
            },
            _ => return None,
        })
    }

    pub fn after_g(&self, key: char) -> Option<Destination> {
        use Reach::{Exclusive, Inclusive, Lines};
        let editor = self.editor;
        let rows = self.times() as isize;
        let shown = editor.row_on_screen();
        Some(match key {
            'g' => Lines.to(first_letter(editor, self.numbered_row(0))),
            'j' => Exclusive.to(editor.target(Motion::Rows(rows)).min(text_end(editor))),
            'k' => Exclusive.to(editor.target(Motion::Rows(-rows))),
            'e' | 'E' => {
                let words = Words::new(editor, key == 'E');
                self.repeat(Inclusive, |at, _| words.previous_end(at))
            }
            '_' => {
                let line = editor.line_range(row_below(editor, self.times() - 1)?);
                let end = line.start + editor.text()[line].trim_end_matches(BLANKS).len();
                Inclusive.to(lines::before_in_line(editor, end))
            }
            '0' => Exclusive.to(shown.start),
            '^' => Exclusive.to(shown.end - editor.text()[shown].trim_start_matches(BLANKS).len()),
            '$' => Inclusive.to(editor.before(shown.end).max(shown.start)),
            _ => return None,
        })
    }

    /// When `t` is repeated, it passes a character that it already stands beside.
    pub fn find(&self, find: Find, is_repeat: bool) -> Option<Destination> {
        let editor = self.editor;
        let line = editor.line_range(editor.row());
        let skipped = usize::from(is_repeat && find.stops_short && self.times() == 1);
        if find.is_forward {
            let from = characters_on(editor, editor.cursor(), 1 + skipped);
            let mut found = editor.text()[from..line.end].match_indices(find.wanted);
            let at = from + found.nth(self.times() - 1)?.0;
            return Some(Reach::Inclusive.to(if find.stops_short {
                editor.before(at)
            } else {
                at
            }));
        }
        let until = match skipped {
            0 => editor.cursor(),
            _ => lines::before_in_line(editor, editor.cursor()),
        };
        let mut found = editor.text()[line.start..until].rmatch_indices(find.wanted);
        let at = line.start + found.nth(self.times() - 1)?.0;
        Some(Reach::Exclusive.to(if find.stops_short { editor.after(at) } else { at }))
    }

    /// What `cw` takes: it leaves the blanks after the last word.
    pub fn changed_words(&self, is_big: bool) -> Destination {
        let words = Words::new(self.editor, is_big);
        let mut at = self.editor.before(words.run_end(self.editor.cursor()));
        for _ in 1..self.times() {
            let (Ok(next) | Err(next)) = words.next_end(at);
            at = next;
        }
        Reach::Inclusive.to(at)
    }

    fn times(&self) -> usize {
        self.count.unwrap_or(1)
    }

    /// `step` is told whether it is the last one.
    fn repeat(&self, reach: Reach, step: impl Fn(usize, bool) -> Step) -> Destination {
        let mut at = self.editor.cursor();
        for remaining in (0..self.times()).rev() {
            match step(at, remaining == 0) {
                Ok(next) => at = next,
                // Going back, any way at all is enough.
                Err(offset) if offset < self.editor.cursor() => return reach.to(offset),
                Err(offset) => return Destination { offset, reach, is_short: true },
            }
        }
        reach.to(at)
    }

    fn left(&self, limit: usize) -> Option<Destination> {
        let mut at = self.editor.cursor();
        for _ in 0..self.times() {
            at = self.editor.before(at).max(limit);
            if !self.has_operator && !self.is_visual {
                at = self.on_character(at);
            }
        }
        (self.has_operator || at != self.editor.cursor()).then_some(Reach::Exclusive.to(at))
    }

    fn right(&self, limit: usize) -> Option<Destination> {
        let can_end_line = self.has_operator || self.is_visual;
        let mut at = self.editor.cursor();
        for _ in 0..self.times() {
            at = self.editor.after(at).min(limit);
            if !can_end_line && at != self.on_character(at) {
                at = self.editor.after(at).min(limit);
            }
        }
        if !can_end_line {
            at = self.on_character(at);
        }
        (self.has_operator || at != self.editor.cursor()).then_some(Reach::Exclusive.to(at))
    }

    fn on_character(&self, at: usize) -> usize {
        let is_at_end = at == lines::line_at(self.editor, at).end;
        if is_at_end { lines::before_in_line(self.editor, at) } else { at }
    }

    fn numbered_row(&self, default: usize) -> usize {
        let row = self.count.map_or(default, |line| line - 1);
        row.min(last_row(self.editor)).max(first_row(self.editor))
    }

    fn row_in_window(&self, key: char) -> usize {
        let (top, bottom) = self.editor.rows_in_window().into_inner();
        let bottom = bottom.min(last_row(self.editor));
        let row = match key {
            'H' => top + self.times() - 1,
            'L' => bottom.saturating_sub(self.times() - 1).max(top),
            _ => usize::midpoint(top, bottom),
        };
        row.min(bottom)
    }

    fn paragraph(&self, is_forward: bool) -> Option<Destination> {
        let editor = self.editor;
        let edge = if is_forward { last_row(editor) } else { first_row(editor) };
        let is_empty = |row: usize| editor.line_range(row).is_empty();
        let mut row = editor.row();
        for remaining in (0..self.times()).rev() {
            let mut has_passed_text = false;
            while !(has_passed_text && is_empty(row)) {
                has_passed_text |= !is_empty(row);
                if row == edge && remaining > 0 {
                    return None;
                } else if row == edge {
                    break;
                }
                row = if is_forward { row + 1 } else { row - 1 };
            }
        }
        let line = editor.line_range(row);
        if is_forward && !line.is_empty() {
            return Some(Reach::Inclusive.to(editor.before(line.end)));
        }
        Some(Reach::Exclusive.to(line.start))
    }

    fn sentence(&self, is_forward: bool) -> Option<Destination> {
        let cursor = self.editor.cursor();
        let mut starts = sentences::starts(self.editor);
        starts.insert(0, self.editor.floor());
        starts.push(text_end(self.editor));
        starts.dedup();
        let index = if is_forward {
            starts.partition_point(|&start| start <= cursor) + self.times() - 1
        } else {
            starts.partition_point(|&start| start < cursor).checked_sub(self.times())?
        };
        Some(Reach::Exclusive.to(*starts.get(index)?))
    }
}
