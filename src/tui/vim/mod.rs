//! The modes of the vim keymap. Keys that are not part of its grammar stay with the keymap.

mod grammar;
mod motions;
mod objects;
mod operators;
#[cfg(test)]
mod tests;

use grammar::{Move, Operator, Phrase, Target, Unfinished, Verb};
use motions::Reach;
use operators::Span;

use super::clipboard::Clipboard;
use super::editor::{Editor, Motion};
use crate::source::Splice;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Normal,
    Insert,
    Visual {
        by_lines: bool,
    },
}

#[derive(Default)]
pub struct Vim {
    pub mode: Mode,
    /// The keys of a phrase that is not complete yet.
    pub pending: String,
    /// The column that `j` and `k` aim for, and the cursor that it holds for.
    goal: Option<(usize, usize)>,
    last_find: Option<(char, char)>,
    /// The last change, and what was typed to finish it.
    last_change: Option<(Phrase, String)>,
    /// The text and cursor when insert mode began.
    before_insert: Option<(String, usize)>,
}

impl Vim {
    /// Takes a key in normal or visual mode.
    pub fn feed(&mut self, key: char, editor: &mut Editor, clipboard: &mut Clipboard) {
        self.pending.push(key);
        match grammar::parse(&self.pending, self.is_visual()) {
            Err(Unfinished::NeedsMore) => return,
            Err(Unfinished::Invalid) => {}
            Ok(phrase) => {
                editor.set_grouping(true);
                self.run(phrase, editor, clipboard);
                if self.mode != Mode::Insert {
                    editor.set_grouping(false);
                }
            }
        }
        self.pending.clear();
        self.rest_on_character(editor);
    }

    /// Returns to normal mode. False if there was nothing to leave.
    pub fn escape(&mut self, editor: &mut Editor) -> bool {
        let had_keys = !std::mem::take(&mut self.pending).is_empty();
        let mode = std::mem::take(&mut self.mode);
        if mode == Mode::Insert {
            self.finish_insert(editor);
            let line = editor.line_range(editor.row());
            editor.set_cursor(editor.before(editor.cursor()).max(line.start));
        }
        editor.set_grouping(false);
        editor.set_cursor(editor.cursor());
        had_keys || mode != Mode::Normal
    }

    /// What the status line calls the mode.
    pub fn label(&self) -> String {
        let mode = match self.mode {
            Mode::Normal => "NORMAL",
            Mode::Insert => "INSERT",
            Mode::Visual { by_lines: false } => "VISUAL",
            Mode::Visual { by_lines: true } => "V-LINE",
        };
        format!(" {mode} ")
    }

    pub fn is_visual(&self) -> bool {
        matches!(self.mode, Mode::Visual { .. })
    }

    /// What visual mode covers: unlike the editor's selection, both of its ends.
    pub fn visual_range(&self, editor: &Editor) -> Option<std::ops::Range<usize>> {
        self.is_visual().then(|| self.selected(editor).range)
    }

    /// Outside insert mode the cursor is on a character, not after the last one.
    pub fn rest_on_character(&self, editor: &mut Editor) {
        let line = editor.line_range(editor.row());
        if self.mode == Mode::Normal
            && editor.selection() == (line.end..line.end)
            && !line.is_empty()
        {
            editor.set_cursor(editor.before(line.end));
        }
    }

    fn run(&mut self, phrase: Phrase, editor: &mut Editor, clipboard: &mut Clipboard) {
        let (times, was_visual, revision) =
            (phrase.count.unwrap_or(1), self.is_visual(), editor.revision());
        match phrase.verb {
            Verb::Go(motion) => return self.go(editor, motion, phrase.count),
            Verb::Repeat => return self.repeat(editor, clipboard, phrase.count),
            Verb::SwapEnds => return editor.select(editor.cursor(), editor.anchor()),
            Verb::Visual { by_lines } if self.mode == (Mode::Visual { by_lines }) => {
                self.escape(editor);
            }
            Verb::Visual { by_lines } => self.mode = Mode::Visual { by_lines },
            Verb::Select(target) => {
                if let Some(Span { range, .. }) = self.span(editor, target, None, false) {
                    editor.select(range.start, editor.before(range.end).max(range.start));
                }
            }
            Verb::Operate(operator, target) => {
                let is_change = operator == Operator::Change;
                let Some(span) = self.span(editor, target, phrase.count, is_change) else { return };
                operators::operate(editor, clipboard, operator, span);
                self.mode = if is_change { Mode::Insert } else { Mode::Normal };
            }
            Verb::Insert(key) => {
                place_for_insert(editor, key);
                self.mode = Mode::Insert;
            }
            Verb::Put { .. } if was_visual => {
                let range = self.selected(editor).range;
                editor.select(range.start, range.end);
                editor.insert(clipboard.text());
                self.mode = Mode::Normal;
            }
            Verb::Put { after } => operators::put(editor, clipboard, after, times),
            Verb::Replace(character) => operators::replace_characters(editor, character, times),
            Verb::Join => {
                let (first, last) = editor.selected_rows().into_inner();
                operators::join(editor, first, (last - first).max(times - 1).max(1));
                self.mode = Mode::Normal;
            }
        }
        if self.mode == Mode::Insert || editor.revision() != revision {
            self.last_change = (!was_visual).then(|| (phrase, String::new()));
        }
        if self.mode == Mode::Insert {
            self.before_insert = Some((editor.text().to_owned(), editor.cursor()));
        }
    }

    fn go(&mut self, editor: &mut Editor, motion: Move, count: Option<usize>) {
        if let Move::AfterG(key @ ('j' | 'k')) = motion {
            let rows = count.unwrap_or(1) as isize;
            return editor
                .go(Motion::Rows(if key == 'j' { rows } else { -rows }), self.is_visual());
        }
        let column = self.column(editor);
        let Some((target, _)) = self.target(editor, motion, count) else { return };
        let target = target.min(editor.line_range(motions::last_row(editor)).end);
        editor.select(if self.is_visual() { editor.anchor() } else { target }, target);
        self.rest_on_character(editor);
        self.goal = match motion {
            Move::Plain('j' | 'k') => Some((column, editor.cursor())),
            Move::Plain('$') => Some((usize::MAX, editor.cursor())),
            _ => None,
        };
    }

    fn column(&self, editor: &Editor) -> usize {
        let goal = self.goal.filter(|&(_, cursor)| cursor == editor.cursor());
        goal.map_or_else(|| motions::column(editor), |(column, _)| column)
    }

    fn target(
        &mut self,
        editor: &Editor,
        motion: Move,
        count: Option<usize>,
    ) -> Option<(usize, Reach)> {
        let motion = match (motion, self.last_find) {
            (Move::Find(key, wanted), _) => {
                self.last_find = Some((key, wanted));
                motion
            }
            (Move::Plain(';'), Some((key, wanted))) => Move::Find(key, wanted),
            (Move::Plain(','), Some((key, wanted))) => {
                Move::Find(char::from(key as u8 ^ b' '), wanted)
            }
            _ => motion,
        };
        motions::target(editor, motion, count, self.column(editor))
    }

    fn span(
        &mut self,
        editor: &Editor,
        target: Target,
        count: Option<usize>,
        is_change: bool,
    ) -> Option<Span> {
        let (cursor, times) = (editor.cursor(), count.unwrap_or(1));
        let (end, reach) = match target {
            Target::Selection => return Some(self.selected(editor)),
            Target::Object { kind, around } => {
                return Some(Span {
                    range: objects::range(editor, kind, around)?,
                    is_lines: kind == 'p',
                });
            }
            Target::Lines => (editor.line_range(editor.row() + times - 1).start, Reach::Lines),
            // `cw` leaves the space after the word, and `dw` stops at the end of the line.
            Target::Motion(Move::Plain(key @ ('w' | 'W')))
                if is_change && motions::class(editor, cursor, true) == Some(1) =>
            {
                let past = |at, _| editor.after(motions::word_end(editor, at, key == 'W'));
                ((0..times).fold(cursor, past), Reach::Exclusive)
            }
            Target::Motion(motion @ Move::Plain('w' | 'W')) => {
                let (end, reach) = self.target(editor, motion, count)?;
                let passed = &editor.text()[cursor..end];
                let kept = passed.trim_end().len();
                let line_end = passed[kept..].find(['\r', '\n']).map(|at| cursor + kept + at);
                (line_end.filter(|&at| at > cursor).unwrap_or(end), reach)
            }
            Target::Motion(motion) => self.target(editor, motion, count)?,
        };
        let (from, to) = (cursor.min(end), cursor.max(end));
        Some(match reach {
            Reach::Lines => Span::of_lines(editor, from, to),
            Reach::Inclusive => Span { range: from..editor.after(to), is_lines: false },
            Reach::Exclusive => Span { range: from..to, is_lines: false },
        })
    }

    fn selected(&self, editor: &Editor) -> Span {
        let range = editor.selection();
        match self.mode {
            Mode::Visual { by_lines: true } => Span::of_lines(editor, range.start, range.end),
            _ => Span { range: range.start..editor.after(range.end), is_lines: false },
        }
    }

    fn repeat(&mut self, editor: &mut Editor, clipboard: &mut Clipboard, count: Option<usize>) {
        let Some((phrase, typed)) = self.last_change.clone() else { return };
        self.run(Phrase { count: count.or(phrase.count), ..phrase }, editor, clipboard);
        if self.mode == Mode::Insert {
            editor.insert(&typed);
            self.escape(editor);
        }
    }

    /// Notes what was typed, for `.`, and types it again as often as `i` or `a` was counted.
    fn finish_insert(&mut self, editor: &mut Editor) {
        let Some((old, start)) = self.before_insert.take() else { return };
        let Some((phrase, typed)) = &mut self.last_change else { return };
        let grown = editor.text().len().saturating_sub(old.len());
        *typed = match editor.text().get(start..start + grown) {
            Some(inserted) if editor.text().ends_with(&old[start..]) => inserted.to_owned(),
            _ => Splice::between(&old, editor.text()).map(|it| it.text).unwrap_or_default(),
        };
        if let (Verb::Insert('i' | 'a' | 'I' | 'A'), Some(count)) = (phrase.verb, phrase.count) {
            editor.insert(&typed.repeat((count - 1).min(1_000_000 / typed.len().max(1))));
        }
    }
}

fn place_for_insert(editor: &mut Editor, key: char) {
    let (row, line) = (editor.row(), editor.line_range(editor.row()));
    editor.set_cursor(match key {
        'a' => editor.after(editor.cursor()).min(line.end),
        'I' => motions::first_letter(editor, row),
        'A' | 'o' => line.end,
        'O' => line.start,
        _ => editor.cursor(),
    });
    match key {
        'o' => editor.break_line(false),
        'O' => {
            editor.insert("\n");
            editor.set_cursor(line.start);
        }
        _ => {}
    }
}
