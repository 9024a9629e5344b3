//! The modes of the vim keymap. Keys that are not part of its grammar stay with the keymap.
//!
//! `grammar` reads keys into a `Phrase`, `run` carries that out on the editor, and `dispatch`
//! connects both to the rest of the workstation.

mod command_line;
mod commands;
mod dispatch;
mod ex;
mod grammar;
mod insert;
mod lines;
mod macros;
mod motions;
mod objects;
mod operators;
mod pattern;
mod phrase;
mod playback;
mod registers;
mod run;
mod search;
mod sentences;
mod span;
mod strokes;
#[cfg(test)]
mod tests;
mod travel;
mod words;

use std::ops::Range;

pub use command_line::open_command_line;
pub use commands::AREAS;
pub use dispatch::{offer_to_vim, offer_unbound_to_vim, press_modal, run_in_normal_mode};
use grammar::Unfinished;
use insert::{Insertion, Typed};
use macros::Macros;
use phrase::{Find, Phrase, Verb};
use registers::Registers;
use search::Search;
use span::Span;

use super::clipboard::Clipboard;
use super::editor::Editor;
use crate::source::Error;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Normal,
    /// Replace mode is a kind of this.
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
    pub search: Search,
    registers: Registers,
    macros: Macros,
    /// The column that `j` and `k` aim for, and the cursor that it holds for.
    goal: Option<(usize, usize)>,
    last_find: Option<Find>,
    /// The last change, and what was typed to finish it.
    last_change: Option<(Phrase, Typed)>,
    last_selection: LastSelection,
    last_substitution: Option<ex::Substitution>,
    insertion: Option<Insertion>,
    /// Whether insert mode goes on after the next command.
    is_insert_suspended: bool,
    /// The anchor and the cursor from before the search that is being typed.
    search_origin: Option<(usize, usize)>,
    /// The lines that were typed after `:`, `/` or `?`, each with that key, the oldest first.
    history: Vec<(char, String)>,
    /// The count that was typed before a key of the keymap.
    count: Option<usize>,
}

/// What `gv` needs besides the marks `<` and `>`.
#[derive(Clone, Copy, Default)]
struct LastSelection {
    by_lines: bool,
    is_backward: bool,
}

/// Why a command was not carried out. Either kind ends a macro.
#[derive(Debug)]
enum Failure {
    /// Vim would only beep, as for `j` on the last line.
    Silent,
    Reported(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Reported(error)
    }
}

type Outcome<T = ()> = Result<T, Failure>;

/// What a key asks of the workstation.
enum VimRequest {
    Pattern { is_forward: bool },
    Ex(&'static str),
}

impl Vim {
    /// Returns to normal mode. Returns false if there was nothing to leave.
    pub fn escape(&mut self, editor: &mut Editor) -> bool {
        let had_keys = !std::mem::take(&mut self.pending).is_empty();
        let mode = self.mode;
        if mode == Mode::Insert {
            self.finish_insert(editor, true);
        }
        self.leave_visual(editor);
        self.group_edits(editor, false);
        editor.set_cursor(editor.cursor());
        had_keys || mode != Mode::Normal
    }

    /// What the status line calls the mode.
    pub fn label(&self) -> String {
        let mode = match self.mode {
            Mode::Normal if self.is_insert_suspended => "(INSERT)",
            Mode::Normal => "NORMAL",
            Mode::Insert if self.is_overwriting() => "REPLACE",
            Mode::Insert => "INSERT",
            Mode::Visual { by_lines: false } => "VISUAL",
            Mode::Visual { by_lines: true } => "V-LINE",
        };
        match self.macros.recording_into() {
            Some(register) => format!(" {mode} recording @{register} "),
            None => format!(" {mode} "),
        }
    }

    pub fn is_playing_macro(&self) -> bool {
        self.macros.is_playing
    }

    pub fn is_visual(&self) -> bool {
        matches!(self.mode, Mode::Visual { .. })
    }

    /// What visual mode covers: unlike the editor's selection, both of its ends.
    pub fn visual_range(&self, editor: &Editor) -> Option<Range<usize>> {
        self.is_visual().then(|| self.selected(editor).range)
    }

    /// In normal mode the cursor is on a character, not after the last one.
    pub fn rest_on_character(&self, editor: &mut Editor) {
        if self.mode != Mode::Normal || self.is_insert_suspended || !editor.selection().is_empty() {
            return;
        }
        let mut at = editor.cursor().min(lines::text_end(editor));
        if at == lines::line_at(editor, at).end {
            at = lines::before_in_line(editor, at);
        }
        if at != editor.cursor() {
            editor.set_cursor(at);
        }
    }

    /// Takes a key in normal or visual mode.
    fn feed(
        &mut self,
        key: char,
        editor: &mut Editor,
        clipboard: &mut Clipboard,
    ) -> Outcome<Option<VimRequest>> {
        self.pending.push(key);
        let is_recording = self.macros.recording_into().is_some();
        let phrase = match grammar::parse(&self.pending, self.is_visual(), is_recording) {
            Ok(phrase) => phrase,
            Err(Unfinished::NeedsKey) => return Ok(None),
            Err(Unfinished::NeedsPattern { is_forward }) => {
                return Ok(Some(VimRequest::Pattern { is_forward }));
            }
            Err(Unfinished::Skipping) => {
                return Err(unsupported(&self.pending).with_help("press Esc to go on").into());
            }
        };
        let keys = std::mem::take(&mut self.pending);
        if phrase.verb == Verb::Unsupported {
            self.leave_visual(editor);
            self.rest_on_character(editor);
            return Err(unsupported(&keys).into());
        }
        if !self.is_visual() && !editor.selection().is_empty() {
            editor.set_cursor(editor.cursor());
        }
        self.group_edits(editor, true);
        let outcome = self.run(phrase, editor, clipboard);
        if self.mode != Mode::Insert {
            self.group_edits(editor, false);
        }
        self.rest_on_character(editor);
        outcome
    }

    /// Starts or ends an undo step. All that a macro does is one step.
    fn group_edits(&self, editor: &mut Editor, is_grouping: bool) {
        if !self.macros.is_playing {
            editor.set_grouping(is_grouping);
        }
    }

    fn selected(&self, editor: &Editor) -> Span {
        Span::of_selection(editor, self.mode == Mode::Visual { by_lines: true })
    }

    fn leave_visual(&mut self, editor: &mut Editor) {
        let Mode::Visual { by_lines } = self.mode else { return };
        let Range { start, end } = editor.selection();
        editor.set_mark('<', start);
        editor.set_mark('>', end);
        self.last_selection = LastSelection { by_lines, is_backward: editor.cursor() < end };
        self.mode = Mode::Normal;
        editor.set_cursor(editor.cursor());
    }
}

fn unsupported(keys: &str) -> Error {
    Error::new(format!("Deckle's vim keys do not include `{}`", strokes::describe(keys)))
}
