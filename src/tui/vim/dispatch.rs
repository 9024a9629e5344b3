//! Sharing keys between vim's grammar and the keymap.

use crossterm::event::KeyCode;

use super::command_line::{self, CommandLine};
use super::grammar::{self, Unfinished};
use super::phrase::{Move, Phrase, Target, Verb};
use super::strokes::{Stroke, code_of, control};
use super::{Failure, Mode, Outcome, Request, Vim, ex, unsupported};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::command::{Command, Context};
use crate::tui::keys::{Key, Lookup};

/// In normal mode these Ctrl keys are vim's, unless the `[normal]` section binds them.
const CONTROL_KEYS: &str = "aehjnvwxy\\";

fn is_escape(key: Key) -> bool {
    key == Key::ESCAPE || code_of(key) == Some(control('c'))
}

impl Vim {
    pub fn record_paste(&mut self, text: &str) {
        self.macros.record(|| Stroke::Paste(text.to_owned()));
    }

    /// Ends a macro if its command failed, and gives what is to be said about that.
    pub(super) fn conclude(&mut self, outcome: Outcome) -> Result<()> {
        if outcome.is_err() {
            self.macros.stop();
        }
        match outcome {
            Err(Failure::Reported(error)) => Err(error),
            Ok(()) | Err(Failure::Silent) => Ok(()),
        }
    }
}

impl App {
    /// Takes a key of the user's under a modal keymap, and plays any macro that it starts.
    pub fn press_modal(&mut self, key: Key) -> Result<()> {
        // Under vim, Esc and a quick letter are far more common than any Alt-letter.
        if self.mode().is_some()
            && let Some(plain) = key.without_alt().filter(|key| key.character().is_some())
        {
            self.press_modal(Key::ESCAPE)?;
            self.sync();
            return self.press_modal(plain);
        }
        // A click may have closed the search line.
        if self.dialogs.is_empty() && self.vim.search_origin.take().is_some() {
            self.vim.pending.clear();
        }
        self.vim.macros.record(|| Stroke::Key(key));
        let outcome = self.dispatch_modal(key);
        if outcome.is_ok() && self.vim.macros.has_strokes() {
            return self.play_macro();
        }
        outcome
    }

    /// Gives vim the keys that are its own, before the keymap sees them. False for any other.
    pub fn offer_to_vim(&mut self, key: Key) -> Result<bool> {
        let Some(mode) = self.mode() else { return Ok(false) };
        if mode == Mode::Insert {
            return self.offer_in_insert(key);
        }
        if !self.pending_keys.is_empty() {
            return Ok(false);
        }
        let keymap = &self.settings.keymap;
        let is_urgent = match keymap.lookup(&[Context::GLOBAL], &[key]) {
            Lookup::Run(command) => ["file.save", "app.quit"].contains(&command.name),
            _ => false,
        };
        let is_urgent = is_urgent || is_escape(key);
        let is_in_phrase =
            !self.vim.pending.is_empty() && grammar::bare_count(&self.vim.pending).is_none();
        let is_bound = !matches!(keymap.lookup(&[Context::NORMAL], &[key]), Lookup::Unbound);
        let code = match key.code {
            _ if is_in_phrase && !is_urgent => code_of(key).or_else(|| self.arrow_as_motion(key)),
            KeyCode::Char('u') if self.vim.is_visual() => key.character(),
            _ if is_bound => None,
            KeyCode::Delete if key.modifiers.is_empty() => Some('x'),
            KeyCode::Enter | KeyCode::Backspace => code_of(key),
            _ => code_of(key).filter(|&code| CONTROL_KEYS.chars().any(|it| control(it) == code)),
        };
        match code {
            Some(code) => self.feed_vim(code).map(|()| true),
            None => Ok(false),
        }
    }

    /// Takes keys that the keymap does not know, in normal or visual mode. False if they are not
    /// vim's either.
    pub fn offer_unbound_to_vim(&mut self, keys: &[Key]) -> Result<bool> {
        if self.mode().is_none_or(|mode| mode == Mode::Insert) {
            return Ok(false);
        }
        let Some(codes) = keys.iter().map(|&key| code_of(key)).collect::<Option<String>>() else {
            return Ok(false);
        };
        if keys.last() == Some(&Key::ESCAPE) {
            self.vim.pending.clear();
            return Ok(true);
        }
        // After a leader such as Space, the second key is not a command of its own.
        let start: String = codes.chars().take(keys.len() - 1).collect();
        if grammar::parse(&start, self.vim.is_visual(), false) != Err(Unfinished::NeedsKey) {
            self.vim.pending.clear();
            return Err(unsupported(&codes));
        }
        codes.chars().try_for_each(|code| self.feed_vim(code))?;
        Ok(true)
    }

    /// Runs a command of the keymap in normal or visual mode, with the count before its key.
    pub fn run_in_normal_mode(&mut self, command: &Command) -> Result<()> {
        self.vim.count = grammar::bare_count(&std::mem::take(&mut self.vim.pending));
        let is_history = ["edit.undo", "edit.redo"].contains(&command.name);
        let is_repeatable = is_history || command.name.starts_with("cursor.");
        let uses_selection =
            !is_history && ["write.", "edit."].iter().any(|it| command.name.starts_with(it));
        if let Some(document) = self.documents.current_mut()
            && let Some(range) = self.vim.visual_range(&document.editor)
            && (uses_selection || is_history)
        {
            self.vim.leave_visual(&mut document.editor);
            document.editor.select(range.start, range.end);
        }
        let times = if is_repeatable { self.vim.count.unwrap_or(1) } else { 1 };
        let outcome = (0..times).try_for_each(|_| (command.run)(self));
        self.vim.count = None;
        if let Some(document) = self.documents.current_mut()
            && (uses_selection || is_history)
        {
            document.editor.nudge_cursor(document.editor.selection().start);
        }
        outcome
    }

    pub(super) fn feed_vim(&mut self, code: char) -> Result<()> {
        let editor = &mut self.documents.current_mut().ok_or_else(App::no_page)?.editor;
        let outcome = match self.vim.feed(code, editor, &mut self.clipboard) {
            Ok(None) => Ok(()),
            Ok(Some(Request::Pattern { is_forward })) => {
                command_line::open_search(self, is_forward);
                Ok(())
            }
            Ok(Some(Request::Ex(line))) => ex::run(self, line),
            Err(failure) => Err(failure),
        };
        self.vim.conclude(outcome)
    }

    /// An arrow key is a motion after an operator, but not after `f` or `r`.
    fn arrow_as_motion(&self, key: Key) -> Option<char> {
        let code = match key.code {
            KeyCode::Left => 'h',
            KeyCode::Down => 'j',
            KeyCode::Up => 'k',
            KeyCode::Right => 'l',
            KeyCode::Home => '0',
            KeyCode::End => '$',
            _ => return None,
        };
        let phrase =
            grammar::parse(&format!("{}{code}", self.vim.pending), self.vim.is_visual(), false);
        match phrase {
            Ok(Phrase { verb: Verb::Operate(_, Target::Motion(Move::Plain(_))), .. }) => Some(code),
            // No command has this key, so whatever is pending ends or is skipped as a whole.
            _ => Some('\0'),
        }
    }

    fn offer_in_insert(&mut self, key: Key) -> Result<bool> {
        // One Esc closes the completions and leaves insert mode, or `:w` would be typed next.
        if is_escape(key) {
            self.dialogs.pop_if(|dialog| dialog.is_floating());
        }
        let editor = &mut self.documents.current_mut().ok_or_else(App::no_page)?.editor;
        let names_register = !std::mem::take(&mut self.vim.pending).is_empty();
        match key.character() {
            Some(name) if names_register => {
                let register = self.vim.filled_register(Some(name), &self.clipboard);
                let outcome = register.map(|register| editor.insert(&register.text));
                self.vim.conclude(outcome)?;
            }
            Some(character) if self.vim.is_overwriting() => self.vim.overwrite(editor, character),
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn dispatch_modal(&mut self, key: Key) -> Result<()> {
        let was_suspended = self.vim.is_insert_suspended;
        let outcome = self.dispatch(key);
        if self.vim.search_origin.is_some() && self.dialog::<CommandLine>().is_none() {
            command_line::return_to_origin(self);
            self.vim.pending.clear();
        }
        let is_done = self.vim.pending.is_empty() && self.pending_keys.is_empty();
        if was_suspended
            && is_done
            && self.mode().is_some()
            && !self.vim.is_visual()
            && let Some(document) = self.documents.current_mut()
        {
            self.vim.resume_insert(&mut document.editor);
        }
        outcome
    }
}
