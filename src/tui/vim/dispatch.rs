//! Sharing keys between vim's grammar and the keymap.

use crossterm::event::KeyCode;

use super::command_line::{self, CommandLine};
use super::grammar::{self, Unfinished};
use super::phrase::{Move, Phrase, Target, Verb};
use super::strokes::{Stroke, code_of, control};
use super::{Failure, Mode, Outcome, Vim, VimRequest, ex, unsupported};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::app::keys::dispatch;
use crate::tui::command::{Command, Context};
use crate::tui::keys::Key;
use crate::tui::settings::Lookup;
use crate::tui::vim::playback;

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

/// Takes a key of the user's under a modal keymap, and plays any macro that it starts.
pub fn press_modal(app: &mut App, key: Key) -> Result<()> {
    // Under vim, Esc and a quick letter are far more common than any Alt-letter.
    if app.mode().is_some()
        && let Some(plain) = key.without_alt().filter(|key| key.character().is_some())
    {
        press_modal(app, Key::ESCAPE)?;
        app.sync();
        return press_modal(app, plain);
    }
    // A click may have closed the search line.
    if app.dialogs.is_empty() && app.vim.search_origin.take().is_some() {
        app.vim.pending.clear();
    }
    app.vim.macros.record(|| Stroke::Key(key));
    let outcome = dispatch_modal(app, key);
    if outcome.is_ok() && app.vim.macros.has_strokes() {
        return playback::play_macro(app);
    }
    outcome
}

/// Gives vim the keys that are its own, before the keymap sees them. Returns false for any other.
pub fn offer_to_vim(app: &mut App, key: Key) -> Result<bool> {
    let Some(mode) = app.mode() else { return Ok(false) };
    if mode == Mode::Insert {
        return offer_in_insert(app, key);
    }
    if !app.input.pending_keys().is_empty() {
        return Ok(false);
    }
    let keymap = &app.settings.keymap;
    let is_urgent = match keymap.lookup(&[Context::GLOBAL], &[key]) {
        Lookup::Run(command) => ["file.save", "app.quit"].contains(&command.name),
        _ => false,
    };
    let is_urgent = is_urgent || is_escape(key);
    let is_in_phrase =
        !app.vim.pending.is_empty() && grammar::bare_count(&app.vim.pending).is_none();
    let is_bound = !matches!(keymap.lookup(&[Context::NORMAL], &[key]), Lookup::Unbound);
    let code = match key.code {
        _ if is_in_phrase && !is_urgent => code_of(key).or_else(|| arrow_as_motion(app, key)),
        KeyCode::Char('u') if app.vim.is_visual() => key.character(),
        _ if is_bound => None,
        KeyCode::Delete if key.modifiers.is_empty() => Some('x'),
        KeyCode::Enter | KeyCode::Backspace => code_of(key),
        _ => code_of(key).filter(|&code| CONTROL_KEYS.chars().any(|it| control(it) == code)),
    };
    match code {
        Some(code) => feed_vim(app, code).map(|()| true),
        None => Ok(false),
    }
}

/// Takes keys that the keymap does not know, in normal or visual mode. Returns false if they are
/// not vim's either.
pub fn offer_unbound_to_vim(app: &mut App, keys: &[Key]) -> Result<bool> {
    if app.mode().is_none_or(|mode| mode == Mode::Insert) {
        return Ok(false);
    }
    let Some(codes) = keys.iter().map(|&key| code_of(key)).collect::<Option<String>>() else {
        return Ok(false);
    };
    if keys.last() == Some(&Key::ESCAPE) {
        app.vim.pending.clear();
        return Ok(true);
    }
    // After a leader such as Space, the second key is not a command of its own.
    let start: String = codes.chars().take(keys.len() - 1).collect();
    if grammar::parse(&start, app.vim.is_visual(), false) != Err(Unfinished::NeedsKey) {
        app.vim.pending.clear();
        return Err(unsupported(&codes));
    }
    for code in codes.chars() {
        feed_vim(app, code)?;
    }
    Ok(true)
}

/// Runs a command of the keymap in normal or visual mode, with the count before its key.
pub fn run_in_normal_mode(app: &mut App, command: &Command) -> Result<()> {
    app.vim.count = grammar::bare_count(&std::mem::take(&mut app.vim.pending));
    let is_history = ["edit.undo", "edit.redo"].contains(&command.name);
    let is_repeatable = is_history || command.name.starts_with("cursor.");
    let uses_selection =
        !is_history && ["write.", "edit."].iter().any(|it| command.name.starts_with(it));
    if let Some(document) = app.files.documents.current_mut()
        && let Some(range) = app.vim.visual_range(&document.editor)
        && (uses_selection || is_history)
    {
        app.vim.leave_visual(&mut document.editor);
        document.editor.select(range.start, range.end);
    }
    let times = if is_repeatable { app.vim.count.unwrap_or(1) } else { 1 };
    let mut outcome = Ok(());
    for _ in 0..times {
        outcome = command.invoke(app);
        if outcome.is_err() {
            break;
        }
    }
    app.vim.count = None;
    if let Some(document) = app.files.documents.current_mut()
        && (uses_selection || is_history)
    {
        document.editor.nudge_cursor(document.editor.selection().start);
    }
    outcome
}

pub(super) fn feed_vim(app: &mut App, code: char) -> Result<()> {
    let editor = &mut app.files.documents.current_mut().ok_or_else(App::no_page)?.editor;
    let outcome = match app.vim.feed(code, editor, &mut app.memory.clipboard) {
        Ok(None) => Ok(()),
        Ok(Some(VimRequest::Pattern { is_forward })) => {
            command_line::open_search(app, is_forward);
            Ok(())
        }
        Ok(Some(VimRequest::Ex(line))) => ex::run(app, line),
        Err(failure) => Err(failure),
    };
    app.vim.conclude(outcome)
}

/// An arrow key is a motion after an operator, but not after `f` or `r`.
fn arrow_as_motion(app: &App, key: Key) -> Option<char> {
    let code = match key.code {
        KeyCode::Left => 'h',
        KeyCode::Down => 'j',
        KeyCode::Up => 'k',
        KeyCode::Right => 'l',
        KeyCode::Home => '0',
        KeyCode::End => '$',
        _ => return None,
    };
    let phrase = grammar::parse(&format!("{}{code}", app.vim.pending), app.vim.is_visual(), false);
    match phrase {
        Ok(Phrase { verb: Verb::Operate(_, Target::Motion(Move::Plain(_))), .. }) => Some(code),
        // No command has this key, so whatever is pending ends or is skipped as a whole.
        _ => Some('\0'),
    }
}

fn offer_in_insert(app: &mut App, key: Key) -> Result<bool> {
    // One Esc closes the completions and leaves insert mode, or `:w` would be typed next.
    if is_escape(key) {
        app.dialogs.close_top_if(|dialog| dialog.is_floating());
    }
    let editor = &mut app.files.documents.current_mut().ok_or_else(App::no_page)?.editor;
    let names_register = !std::mem::take(&mut app.vim.pending).is_empty();
    match key.character() {
        Some(name) if names_register => {
            let register = app.vim.filled_register(Some(name), &app.memory.clipboard);
            let outcome = register.map(|register| editor.insert(&register.text));
            app.vim.conclude(outcome)?;
        }
        Some(character) if app.vim.is_overwriting() => app.vim.overwrite(editor, character),
        _ => return Ok(false),
    }
    Ok(true)
}

pub(super) fn dispatch_modal(app: &mut App, key: Key) -> Result<()> {
    let was_suspended = app.vim.is_insert_suspended;
    let outcome = dispatch(app, key);
    if app.vim.search_origin.is_some() && app.dialogs.find::<CommandLine>().is_none() {
        command_line::return_to_origin(app);
        app.vim.pending.clear();
    }
    let is_done = app.vim.pending.is_empty() && app.input.pending_keys().is_empty();
    if was_suspended
        && is_done
        && app.mode().is_some()
        && !app.vim.is_visual()
        && let Some(document) = app.files.documents.current_mut()
    {
        app.vim.resume_insert(&mut document.editor);
    }
    outcome
}
