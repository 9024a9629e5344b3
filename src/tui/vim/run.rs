//! Carrying out a phrase.

use super::insert::Typed;
use super::lines::{first_letter, last_row, row_below};
use super::phrase::{InsertAt, Move, Operator, Phrase, Target, Verb};
use super::registers::{self, Register};
use super::span::Span;
use super::strokes::{ENTER, control};
use super::{Failure, Mode, Outcome, Vim, VimRequest, objects, operators};
use crate::source::Error;
use crate::tui::clipboard::Clipboard;
use crate::tui::editor::Editor;

impl Vim {
    pub(super) fn run(
        &mut self,
        phrase: Phrase,
        editor: &mut Editor,
        clipboard: &mut Clipboard,
    ) -> Outcome<Option<VimRequest>> {
        let times = phrase.times();
        match phrase.verb {
            Verb::Go(ref motion) => self.go(editor, motion, phrase.count)?,
            Verb::Select(object) => self.select(editor, object, times)?,
            Verb::Visual { by_lines } if self.mode == (Mode::Visual { by_lines }) => {
                self.leave_visual(editor);
            }
            Verb::Visual { by_lines } => {
                self.mode = Mode::Visual { by_lines };
                if times > 1 {
                    self.go(
                        editor,
                        &Move::Plain(if by_lines { 'j' } else { 'l' }),
                        Some(times - 1),
                    )?;
                }
            }
            Verb::Reselect => self.reselect(editor)?,
            Verb::SwapEnds => editor.select(editor.cursor(), editor.anchor()),
            Verb::Mark(name) => {
                editor.set_mark(if name == '`' { '\'' } else { name }, editor.cursor())
            }
            Verb::Scroll(key) => self.scroll(editor, key, times),
            Verb::Record(register) => self.macros.start_recording(register),
            Verb::StopRecording => {
                if let Some((register, keys)) = self.macros.finish_recording() {
                    self.registers.set_text(register, &keys);
                }
            }
            Verb::Play(register) => self.play(register, times, clipboard)?,
            Verb::Ex(line) => return Ok(Some(VimRequest::Ex(line))),
            Verb::Repeat => self.repeat(editor, clipboard, &phrase)?,
            _ => self.change(phrase, editor, clipboard)?,
        }
        Ok(None)
    }

    /// Applies an operator, and keeps what it takes in the register.
    pub(super) fn operate(
        &mut self,
        editor: &mut Editor,
        clipboard: &mut Clipboard,
        operator: Operator,
        register: Option<char>,
        span: &Span,
    ) -> Outcome {
        if matches!(operator, Operator::Yank | Operator::Delete | Operator::Change) {
            if let Some(name) = register.filter(|&name| registers::is_read_only(name)) {
                return Err(Error::new(format!("the register `{name}` can only be read")).into());
            }
            let taken = Register::of_page_text(&editor.text()[span.range.clone()], span.is_lines);
            if operator == Operator::Yank {
                self.registers.yank(register, taken, clipboard);
            } else {
                self.registers.delete(register, taken, clipboard);
            }
        }
        operators::operate(editor, operator, span);
        if operator == Operator::Change {
            self.begin_insert(editor, InsertAt::Before, 1, span.is_lines);
        }
        Ok(())
    }

    /// Runs a command that may change the text, and remembers it for `.`.
    fn change(
        &mut self,
        mut phrase: Phrase,
        editor: &mut Editor,
        clipboard: &mut Clipboard,
    ) -> Outcome {
        let times = phrase.times();
        match phrase.verb.clone() {
            Verb::Operate(operator, target) => {
                let span = self.span(editor, operator, &target, phrase.count)?;
                let has_extent = self.is_visual() || matches!(target, Target::Extent { .. });
                if self.is_visual() {
                    phrase.verb = Verb::Operate(operator, span.extent(editor));
                    self.leave_visual(editor);
                }
                self.operate(editor, clipboard, operator, phrase.register, &span)?;
                if has_extent && matches!(operator, Operator::Indent | Operator::Outdent) {
                    shift_further(editor, operator, &phrase);
                }
                if operator == Operator::Yank {
                    return Ok(());
                }
            }
            Verb::Insert(entry) => self.enter(editor, entry, times),
            Verb::Put { after } => {
                let was_visual = self.is_visual();
                self.put(editor, clipboard, &phrase, after)?;
                if was_visual {
                    return Ok(());
                }
            }
            Verb::Replace(character) => operators::replace_characters(editor, character, times)?,
            Verb::SwapCase => operators::swap_case(editor, times),
            Verb::Join { .. } if editor.row() >= last_row(editor) => return Err(Failure::Silent),
            Verb::Join { with_spaces } => {
                operators::join(editor, editor.row(), (times - 1).max(1), with_spaces);
            }
            Verb::Increment { is_negative } => {
                operators::increment(editor, if is_negative { -1 } else { 1 } * times as i128)?;
            }
            _ => return Ok(()),
        }
        self.goal = None;
        self.last_change = Some((phrase, Typed::default()));
        Ok(())
    }

    fn span(
        &mut self,
        editor: &Editor,
        operator: Operator,
        target: &Target,
        count: Option<usize>,
    ) -> Outcome<Span> {
        let times = count.unwrap_or(1);
        let span = match *target {
            Target::Selection => return Ok(self.selected(editor)),
            Target::SelectedLines => return Ok(Span::of_selection(editor, true)),
            Target::Extent { rows, characters, is_lines } => {
                return Ok(Span::of_extent(editor, rows, characters, is_lines));
            }
            Target::Object(object) => {
                objects::span(editor, object, times).ok_or(Failure::Silent)?
            }
            Target::Lines => {
                let last = row_below(editor, times - 1).ok_or(Failure::Silent)?;
                let end = match operator {
                    Operator::Yank => editor.line_range(last).end,
                    _ => first_letter(editor, last),
                };
                Span::of_lines(editor, editor.cursor(), end)
            }
            Target::Motion(ref motion) => {
                let destination = self.destination(editor, motion, count, Some(operator))?;
                let is_forward = matches!(motion, Move::Plain('w' | 'W' | 'e' | 'E'));
                if destination.is_short && !is_forward {
                    return Err(Failure::Silent);
                }
                Span::of_motion(editor, destination)
            }
        };
        Ok(if operator == Operator::Delete { span.widened_for_delete(editor) } else { span })
    }

    fn put(
        &mut self,
        editor: &mut Editor,
        clipboard: &mut Clipboard,
        phrase: &Phrase,
        after: bool,
    ) -> Outcome {
        let register = self.filled_register(phrase.register, clipboard)?;
        if !self.is_visual() {
            let was_empty = editor.floor() == editor.text().len();
            operators::put(editor, &register, after, phrase.times())?;
            if was_empty {
                let cursor = editor.cursor();
                editor.set_cursor(editor.text().len());
                editor.insert("\n");
                editor.set_cursor(cursor);
            }
            return Ok(());
        }
        let span = self.selected(editor);
        let replaced = Register::of_page_text(&editor.text()[span.range.clone()], span.is_lines);
        self.leave_visual(editor);
        operators::put_over(editor, &span, &register, phrase.times())?;
        // `P` leaves the registers as they are, so that it can put the same text again.
        if after {
            self.registers.delete(None, replaced, clipboard);
        }
        Ok(())
    }

    pub(super) fn filled_register(
        &self,
        name: Option<char>,
        clipboard: &Clipboard,
    ) -> Outcome<Register> {
        let register = self.registers.get(name, clipboard);
        if register.text.is_empty() {
            return Err(
                Error::new(format!("the register `{}` is empty", name.unwrap_or('"'))).into()
            );
        }
        Ok(register)
    }

    fn repeat(&mut self, editor: &mut Editor, clipboard: &mut Clipboard, dot: &Phrase) -> Outcome {
        let (mut phrase, typed) = self.last_change.clone().ok_or(Failure::Silent)?;
        phrase.count = dot.count.or(phrase.count);
        phrase.register = match phrase.register {
            // Repeating `"1p` walks through the earlier deletes.
            Some(digit @ '1'..='8') => Some(char::from(digit as u8 + 1)),
            register => dot.register.or(register),
        };
        self.change(phrase, editor, clipboard)?;
        if self.mode == Mode::Insert {
            self.retype(editor, &typed);
            self.finish_insert(editor, true);
            if let Some((_, last_typed)) = &mut self.last_change {
                *last_typed = typed;
            }
        }
        Ok(())
    }

    fn play(&mut self, name: char, times: usize, clipboard: &Clipboard) -> Outcome {
        let name = match name {
            '@' => self.macros.last_played.ok_or_else(|| Error::new("no macro has run yet"))?,
            name => name,
        };
        self.macros.last_played = Some(name);
        let text = self.registers.get(Some(name), clipboard).text;
        self.macros.play(&if name == ':' { format!(":{text}{ENTER}") } else { text }, times);
        Ok(())
    }

    fn scroll(&self, editor: &mut Editor, key: char, times: usize) {
        match key {
            't' | ENTER => editor.show_cursor_at(0),
            'z' | '.' => editor.show_cursor_at(50),
            'b' | '-' => editor.show_cursor_at(100),
            _ => {
                let rows = if key == control('e') { times as isize } else { -(times as isize) };
                editor.scroll_with_cursor(rows, self.is_visual());
            }
        }
        if matches!(key, ENTER | '.' | '-') && !self.is_visual() {
            editor.set_cursor(first_letter(editor, editor.row()));
        }
    }
}

/// A count shifts a selection by that many steps, the first of which has been made.
fn shift_further(editor: &mut Editor, operator: Operator, phrase: &Phrase) {
    const STEP_LIMIT: usize = 100;
    let Verb::Operate(_, Target::Extent { rows, .. }) = phrase.verb else { return };
    for _ in 1..phrase.times().min(STEP_LIMIT) {
        operators::operate(editor, operator, &Span::of_extent(editor, rows, 0, true));
    }
}
