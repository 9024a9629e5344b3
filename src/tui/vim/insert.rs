//! Insert and replace mode: entering them, their own keys, and what `.` repeats of them.

use super::lines::{
    BLANKS, after_in_line, before_in_line, characters_on, first_letter, last_row, line_at,
};
use super::phrase::{InsertAt, Operator, Verb};
use super::span::Span;
use super::words::{Class, Words};
use super::{Mode, Vim, operators};
use crate::source::Splice;
use crate::tui::editor::{Editor, Motion, Prefix, Run, wrap};

/// One stay in insert mode.
pub struct Insertion {
    /// The text and the cursor when it began.
    old_text: String,
    start: usize,
    entry: InsertAt,
    times: usize,
    /// Whether the line was given its indent by `o` or `cc`, and not by typing.
    has_own_line: bool,
    /// In replace mode, what each typed character took the place of, and where it ends.
    overwritten: Vec<(String, usize)>,
}

/// What an insertion did at its place.
#[derive(Clone, Default)]
pub struct Typed {
    /// The number of characters that it erased before its start.
    erased: usize,
    text: String,
}

impl Vim {
    pub fn is_overwriting(&self) -> bool {
        self.insertion.as_ref().is_some_and(|insertion| insertion.entry == InsertAt::Overwrite)
    }

    /// Types a character in replace mode.
    pub fn overwrite(&mut self, editor: &mut Editor, character: char) {
        let old = overwrite(editor, character);
        if let Some(insertion) = &mut self.insertion {
            insertion.overwritten.push((old, editor.cursor()));
        }
    }

    /// In replace mode, Backspace brings back what was typed over, and erases nothing else.
    pub fn backspace(&mut self, editor: &mut Editor) {
        let Some(Insertion { entry: InsertAt::Overwrite, overwritten, .. }) = &mut self.insertion
        else {
            editor.delete(Motion::Left);
            return;
        };
        let cursor = editor.cursor();
        let before = editor.before(cursor);
        if let Some((old, _)) = overwritten.pop_if(|(_, end)| *end == cursor) {
            editor.replace(before..cursor, &old, Run::Alone);
        }
        editor.set_cursor(before);
    }

    /// Ctrl-W, or Ctrl-U for the `whole_line`. Both stop once where the typing began.
    pub fn erase_back(&mut self, editor: &mut Editor, whole_line: bool) {
        let cursor = editor.cursor();
        let line = line_at(editor, cursor);
        let indent_end = first_letter(editor, editor.row());
        let words = Words::new(editor, false);
        let mut from = editor.before(cursor);
        if cursor > line.start && whole_line {
            from = if indent_end < cursor { indent_end } else { line.start };
        } else if cursor > line.start {
            if words.class(from) == Class::Blank {
                from = before_in_line(editor, words.run_start(from));
            }
            from = words.run_start(from);
        }
        if let Some(insertion) = &self.insertion
            && (from..cursor).contains(&insertion.start)
            && editor.text().is_char_boundary(insertion.start)
        {
            from = insertion.start;
        }
        if !self.is_overwriting() {
            return editor.replace(from..cursor, "", Run::Alone);
        }
        for _ in 0..wrap::characters(&editor.text()[from..cursor]).count() {
            self.backspace(editor);
        }
    }

    /// Ctrl-T and Ctrl-D. The cursor stays with its text.
    pub fn shift_line(editor: &mut Editor, is_deeper: bool) {
        let row = editor.row();
        let from_end = editor.line_range(row).end.saturating_sub(editor.cursor());
        if is_deeper && editor.line_range(row).is_empty() {
            return editor.indent();
        }
        let operator = if is_deeper { Operator::Indent } else { Operator::Outdent };
        operators::operate(editor, operator, &Span::of_rows(editor, row, row));
        let line = editor.line_range(row);
        editor.set_cursor(line.end.saturating_sub(from_end).max(line.start));
    }

    /// Ctrl-O: leaves insert mode for one command.
    pub fn suspend_insert(&mut self, editor: &mut Editor) {
        self.finish_insert(editor, false);
        self.is_insert_suspended = true;
    }

    pub fn resume_insert(&mut self, editor: &mut Editor) {
        self.is_insert_suspended = false;
        if self.mode == Mode::Normal {
            self.group_edits(editor, true);
            self.begin_insert(editor, InsertAt::Before, 1, false);
        }
    }

    /// Ctrl-C: like Esc, but a count does not repeat what was typed.
    pub fn interrupt(&mut self, editor: &mut Editor) {
        if let Some(insertion) = &mut self.insertion {
            insertion.times = 1;
        }
        self.escape(editor);
    }

    pub(super) fn enter(&mut self, editor: &mut Editor, entry: InsertAt, times: usize) {
        let line = editor.line_range(editor.row());
        match entry {
            InsertAt::Before | InsertAt::Overwrite => {}
            InsertAt::After => editor.set_cursor(after_in_line(editor, editor.cursor())),
            InsertAt::FirstLetter => editor.set_cursor(first_letter(editor, editor.row())),
            InsertAt::LineStart => editor.set_cursor(line.start),
            InsertAt::LineEnd => editor.set_cursor(line.end),
            InsertAt::LastInsert => editor.set_cursor(editor.mark('^').unwrap_or(editor.cursor())),
            InsertAt::Below | InsertAt::Above => open_line(editor, entry == InsertAt::Below),
        }
        self.begin_insert(editor, entry, times, matches!(entry, InsertAt::Below | InsertAt::Above));
    }

    pub(super) fn begin_insert(
        &mut self,
        editor: &Editor,
        entry: InsertAt,
        times: usize,
        has_own_line: bool,
    ) {
        self.mode = Mode::Insert;
        self.insertion = Some(Insertion {
            old_text: editor.text().to_owned(),
            start: editor.cursor(),
            entry,
            times,
            has_own_line,
            overwritten: Vec::new(),
        });
    }

    /// Notes what was typed, for `.`, and types it again as often as the command was counted.
    pub(super) fn finish_insert(&mut self, editor: &mut Editor, steps_back: bool) {
        self.mode = Mode::Normal;
        let Some(insertion) = self.insertion.take() else { return };
        let typed = insertion.typed(editor);
        if let Ok(all) = operators::repeated(editor, &typed.text, insertion.times - 1) {
            insertion.repeat(editor, &typed, &all);
        }
        let line = editor.line_range(editor.row());
        let is_bare_indent = editor.text()[line.clone()].trim_matches(BLANKS).is_empty();
        let has_untyped_indent = match typed.text.rsplit_once('\n') {
            Some((_, indent)) => is_carried_indent(editor, indent),
            None => insertion.has_own_line && typed.text.is_empty(),
        };
        if steps_back && is_bare_indent && has_untyped_indent {
            editor.replace(line, "", Run::Alone);
        }
        insertion.end_last_line(editor);
        editor.set_mark('^', editor.cursor());
        if steps_back {
            editor.set_cursor(before_in_line(editor, editor.cursor()));
        }
        self.registers.set_text('.', &typed.text);
        if let Some((phrase, last_typed)) = &mut self.last_change {
            // After Ctrl-O the typing is a change of its own.
            if !phrase.verb.starts_insert() && !typed.text.is_empty() {
                phrase.verb = Verb::Insert(InsertAt::Before);
                phrase.count = None;
            }
            *last_typed = typed;
        }
    }

    pub(super) fn retype(&mut self, editor: &mut Editor, typed: &Typed) {
        for _ in 0..typed.erased {
            self.backspace(editor);
        }
        if !self.is_overwriting() {
            return editor.insert(&typed.text);
        }
        for character in typed.text.chars() {
            overwrite(editor, character);
        }
    }
}

impl Insertion {
    fn typed(&self, editor: &Editor) -> Typed {
        let new = editor.text();
        let (old_head, old_tail) = self.old_text.split_at(self.start);
        let mut erased = 0;
        let text = if self.entry == InsertAt::Overwrite {
            new.get(self.start..editor.cursor()).unwrap_or_default().to_owned()
        } else if let Some(head) = new.strip_suffix(old_tail) {
            let kept = Splice::between(old_head, head).map_or(self.start, |it| it.range.start);
            erased = wrap::characters(&old_head[kept..].replace("\r\n", "\n")).count();
            head[kept..].to_owned()
        } else {
            Splice::between(&self.old_text, new).map(|splice| splice.text).unwrap_or_default()
        };
        // If the cursor was moved away, the difference holds old text, which must not be erased.
        let has_moved =
            self.entry != InsertAt::Overwrite && editor.cursor() + old_tail.len() < new.len();
        if has_moved && erased > 0 {
            let splice = Splice::between(&self.old_text, new);
            return Typed { erased: 0, text: splice.map(|it| it.text).unwrap_or_default() };
        }
        Typed { erased, text: text.replace("\r\n", "\n") }
    }

    /// `all` is the typed text, as often as it is to be repeated.
    fn repeat(&self, editor: &mut Editor, typed: &Typed, all: &str) {
        match self.entry {
            _ if self.times == 1 => {}
            InsertAt::Overwrite => {
                let end = characters_on(editor, editor.cursor(), wrap::characters(all).count());
                editor.replace(editor.cursor()..end, &editor.with_line_ends(all), Run::Alone);
            }
            InsertAt::Below | InsertAt::Above => {
                let mut line = editor.lines().line(editor.lines().row_at(self.start)).to_owned();
                let mut lines = String::new();
                for _ in 1..self.times {
                    line = Prefix::of(&line).continued(&line) + &typed.text;
                    lines.extend(["\n", &line]);
                }
                editor.insert(&lines);
            }
            _ => editor.insert(all),
        }
    }

    /// Text in a page that had none gets a line end. So does an empty last line, which would
    /// otherwise be no line at all.
    fn end_last_line(&self, editor: &mut Editor) {
        let was_empty = self.old_text.len() <= editor.floor();
        let is_beyond = editor.row() > last_row(editor);
        if is_beyond || was_empty && editor.text().len() > editor.floor() {
            let cursor = editor.cursor();
            editor.set_cursor(editor.text().len());
            editor.insert("\n");
            editor.set_cursor(cursor);
        }
    }
}

/// Whether `indent` is what Enter carried on from the line above.
fn is_carried_indent(editor: &Editor, indent: &str) -> bool {
    let above = editor.lines().line(editor.row().saturating_sub(1));
    indent == &above[..above.len() - above.trim_start_matches(BLANKS).len()]
}

/// Returns the character that was typed over. A line end is never typed over.
fn overwrite(editor: &mut Editor, character: char) -> String {
    let cursor = editor.cursor();
    let text = character.to_string();
    // An accent that is typed on its own joins the character before it.
    let is_joining = wrap::characters(&format!("a{character}")).count() == 1;
    let end = if character == '\n' || is_joining { cursor } else { after_in_line(editor, cursor) };
    let old = editor.text()[cursor..end].to_owned();
    editor.replace(cursor..end, &editor.with_line_ends(&text), Run::Alone);
    old
}

/// A line below carries a list or quote on, as Enter does. One above has the same indent.
fn open_line(editor: &mut Editor, is_below: bool) {
    let row = editor.row();
    let range = editor.line_range(row);
    let line = &editor.text()[range.clone()];
    if is_below {
        let text = format!("\n{}", Prefix::of(line).continued(line));
        let was_empty = editor.floor() == editor.text().len();
        editor.replace(range.end..range.end, &editor.with_line_ends(&text), Run::Alone);
        if was_empty {
            let cursor = editor.cursor();
            editor.insert("\n");
            editor.set_cursor(cursor);
        }
    } else {
        let indent = editor.text()[range.start..first_letter(editor, row)].to_owned();
        operators::insert_lines(editor, row, &format!("{indent}\n"));
        editor.set_cursor(editor.before(editor.cursor()));
    }
}
