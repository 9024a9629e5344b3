//! Motions that depend on what went before: the goal column, the last find or search, and marks.

use super::lines::{self, first_letter, text_end};
use super::motions::{Destination, Motions, Reach};
use super::phrase::{Find, Move, Object, Operator};
use super::words::{Class, Words};
use super::{Failure, Mode, Outcome, Vim, objects};
use crate::source::{Error, Result};
use crate::tui::editor::{Editor, Motion};

impl Vim {
    pub(super) fn go(
        &mut self,
        editor: &mut Editor,
        motion: &Move,
        count: Option<usize>,
    ) -> Outcome {
        let from = editor.cursor();
        if let Move::AfterG(key @ ('j' | 'k')) = motion {
            let rows = count.unwrap_or(1) as isize;
            editor.go(Motion::Rows(if *key == 'j' { rows } else { -rows }), self.is_visual());
            self.rest_on_character(editor);
            return if editor.cursor() == from { Err(Failure::Silent) } else { Ok(()) };
        }
        let column = self.goal_column(editor);
        let destination = self.destination(editor, motion, count, None)?;
        if is_jump(motion) {
            editor.set_mark('\'', from);
        }
        let mut target = destination.offset.min(text_end(editor));
        // Only these motions can put a selection's end on the line end.
        let can_end_line = matches!(motion, Move::Plain('$' | 'l' | 'j' | 'k' | ' ' | '\x08'));
        if !can_end_line
            && !self.is_insert_suspended
            && target == lines::line_at(editor, target).end
        {
            target = lines::before_in_line(editor, target);
        }
        editor.select(if self.is_visual() { editor.anchor() } else { target }, target);
        self.rest_on_character(editor);
        self.goal = match motion {
            Move::Plain('j' | 'k') => Some((column, editor.cursor())),
            Move::Plain('$') => Some((usize::MAX, editor.cursor())),
            Move::Plain('|') => Some((count.unwrap_or(1) - 1, editor.cursor())),
            _ => None,
        };
        if destination.is_short { Err(Failure::Silent) } else { Ok(()) }
    }

    pub(super) fn destination(
        &mut self,
        editor: &Editor,
        motion: &Move,
        count: Option<usize>,
        operator: Option<Operator>,
    ) -> Outcome<Destination> {
        let motions = Motions {
            editor,
            count,
            column: self.goal_column(editor),
            has_operator: operator.is_some(),
            is_visual: self.is_visual(),
        };
        let is_on_word = Words::new(editor, true).class(editor.cursor()) != Class::Blank;
        let destination = match *motion {
            Move::Search { .. } | Move::Plain('n' | 'N' | '*' | '#') | Move::AfterG('*' | '#') => {
                Some(self.next_match(editor, motion, count.unwrap_or(1))?)
            }
            Move::Plain(key @ ('w' | 'W')) if operator == Some(Operator::Change) && is_on_word => {
                Some(motions.changed_words(key == 'W'))
            }
            Move::Plain(key @ (';' | ',')) => self.last_find.and_then(|find| {
                motions.find(Find { is_forward: find.is_forward == (key == ';'), ..find }, true)
            }),
            Move::Find(find) => {
                self.last_find = Some(find);
                motions.find(find, false)
            }
            Move::Mark { name, by_lines: false } => Some(Reach::Exclusive.to(mark(editor, name)?)),
            Move::Mark { name, by_lines: true } => {
                let row = editor.lines().row_at(mark(editor, name)?);
                Some(Reach::Lines.to(first_letter(editor, row)))
            }
            Move::Plain(key) => motions.plain(key),
            Move::AfterG(key) => motions.after_g(key),
        };
        destination.ok_or(Failure::Silent)
    }

    /// Selects a text object in visual mode, or grows the selection by one.
    pub(super) fn select(&mut self, editor: &mut Editor, object: Object, times: usize) -> Outcome {
        let span = if editor.selection().is_empty() {
            objects::span(editor, object, times)
        } else {
            objects::grown(editor, object, times)
        };
        let span = span.ok_or(Failure::Silent)?;
        self.mode = Mode::Visual { by_lines: object.kind == 'p' };
        let mut end = editor.before(span.range.end).max(span.range.start);
        if object.kind == 'p' {
            end = lines::line_at(editor, end).start;
        }
        editor.select(span.range.start, end);
        Ok(())
    }

    /// `gv`. In visual mode the present selection and the last one change places.
    pub(super) fn reselect(&mut self, editor: &mut Editor) -> Outcome {
        let start = mark(editor, '<')?;
        let end = mark(editor, '>')?;
        let last = self.last_selection;
        self.leave_visual(editor);
        self.mode = Mode::Visual { by_lines: last.by_lines };
        if last.is_backward {
            editor.select(end, start);
        } else {
            editor.select(start, end);
        }
        Ok(())
    }

    fn next_match(&mut self, editor: &Editor, motion: &Move, times: usize) -> Result<Destination> {
        let mut from = editor.cursor();
        match motion {
            Move::Search { line, is_forward } => self.search.set_line(line, *is_forward)?,
            Move::Plain(key @ ('*' | '#')) => {
                from = self.search.set_word(editor, *key == '*', true)?
            }
            Move::AfterG(key) => from = self.search.set_word(editor, *key == '*', false)?,
            _ => {}
        }
        self.registers.set_text('/', &self.search.source);
        self.search.find(editor, from, *motion == Move::Plain('N'), times)
    }

    fn goal_column(&self, editor: &Editor) -> usize {
        match self.goal {
            Some((column, cursor)) if cursor == editor.cursor() => column,
            _ => lines::column(editor),
        }
    }
}

pub fn mark(editor: &Editor, name: char) -> Result<usize> {
    let name = if name == '`' { '\'' } else { name };
    match editor.mark(name) {
        Some(offset) if offset < editor.floor() => {
            Err(Error::new(format!("the mark `{name}` is in the hidden front matter")))
        }
        Some(offset) => Ok(offset.min(text_end(editor))),
        None if name == '\'' => Ok(editor.floor()),
        None => Err(Error::new(format!("the mark `{name}` is not set"))),
    }
}

/// Whether `''` leads back from this motion.
fn is_jump(motion: &Move) -> bool {
    match motion {
        Move::Plain(key) => "G%(){}HMLnN*#".contains(*key),
        Move::AfterG(key) => "g*#".contains(*key),
        Move::Mark { .. } | Move::Search { .. } => true,
        Move::Find(_) => false,
    }
}
