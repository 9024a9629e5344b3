//! Deciding who gets a key: the field that is being typed in, a dialog, or a command.

use crossterm::event::KeyCode;

use super::{App, tables};
use crate::source::{ErrorKind, Result};
use crate::tui::actions::find::{self, FindBar};
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::Reply;
use crate::tui::keys::Key;
use crate::tui::pane::PaneId;
use crate::tui::settings::Lookup;
use crate::tui::vim::Mode;
use crate::tui::{keys, problems, vim};

pub fn press(app: &mut App, key: Key) {
    app.dialogs.take_message();
    for pane in app.panes.iter_mut() {
        pane.before_key();
    }
    let was_finding = app.dialogs.find::<FindBar>().is_some();
    let is_modal = app.settings.keymap.is_modal;
    let outcome = if is_modal { vim::press_modal(app, key) } else { dispatch(app, key) };
    if was_finding && app.dialogs.find::<FindBar>().is_none() {
        find::leave_match(app);
    }
    app.report(outcome);
}

/// Takes text that the terminal pasted.
pub fn paste(app: &mut App, text: &str) {
    app.vim.record_paste(text);
    app.insert_pasted(text);
}

pub fn dispatch(app: &mut App, key: Key) -> Result<()> {
    if vim::offer_to_vim(app, key)? {
        return Ok(());
    }
    let is_fresh = app.input.pending_keys().is_empty();
    if is_fresh
        && let Some(character) = key.character()
        && take_character(app, character)?
    {
        return Ok(());
    }
    let contexts = app.contexts();
    let mut keys = app.input.take_pending_keys();
    keys.push(key);
    match app.settings.keymap.lookup(&contexts, &keys) {
        Lookup::Run(command) => run_by_key(app, command),
        Lookup::Incomplete => {
            app.input.set_pending_keys(keys);
            Ok(())
        }
        Lookup::Unbound => take_unbound(app, &keys),
    }
}

/// Returns false if the keymap is to decide.
fn take_character(app: &mut App, character: char) -> Result<bool> {
    if app.takes_typing() {
        if let Some(editor) = app.active_editor() {
            editor.type_character(character);
        }
        if app.is_in_buffer() {
            after_typing(app, character);
        }
        return Ok(true);
    }
    let mut is_taken = false;
    app.with_top_dialog(|dialog, app| {
        let reply = dialog.character(app, character);
        is_taken = reply.is_some();
        reply.unwrap_or(Ok(Reply::Stay))
    })?;
    Ok(is_taken)
}

fn run_by_key(app: &mut App, command: &'static Command) -> Result<()> {
    // A list beside the cursor is for the typing that a general command breaks off.
    let is_general = |area: &Area| {
        area.context == Context::GLOBAL && area.commands.iter().any(|it| it.name == command.name)
    };
    app.dialogs.close_top_if(|dialog| dialog.is_floating() && tables::areas().any(is_general));
    let is_in_tree =
        app.layout.focus == PaneId::TREE && app.dialogs.is_empty() && command.name != "app.quit";
    let outcome = if is_in_tree { app.model.require_loaded() } else { Ok(()) };
    let outcome = outcome.and_then(|()| match app.mode() {
        None | Some(Mode::Insert) => command.invoke(app),
        Some(_) => vim::run_in_normal_mode(app, command),
    });
    if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Loading) {
        app.input.wait_for_site(command);
        return Ok(());
    }
    outcome
}

fn take_unbound(app: &mut App, keys: &[Key]) -> Result<()> {
    if vim::offer_unbound_to_vim(app, keys)? {
        return Ok(());
    }
    // Where a keymap makes Esc a prefix, it stands for Alt.
    if let [Key::ESCAPE, key] = *keys {
        return dispatch(app, key.with_alt());
    }
    let [key] = *keys else {
        if keys.last().is_some_and(|key| key.code != KeyCode::Esc) {
            app.say(format!("{} does nothing here", keys::describe(keys)));
        }
        return Ok(());
    };
    // An Enter that was typed before Deckle had the terminal arrives as this.
    if key == Key::LINE_FEED {
        return dispatch(app, Key::ENTER);
    }
    // Saving and quitting work over a dialog too. It makes way for them.
    match app.settings.keymap.lookup(&[Context::GLOBAL], keys) {
        Lookup::Unbound => {}
        _ if !app.dialogs.is_modal() || key.without_alt().is_some() => {}
        _ => {
            app.dialogs.close_all();
            return dispatch(app, key);
        }
    }
    // Esc would leave the text, and what is typed next would run as commands.
    let is_in_form =
        app.is_in_pane_for_typing() && app.layout.focus != PaneId::BUFFER && app.dialogs.is_empty();
    let is_in_text = app.mode().is_none() && (is_in_form || app.active_editor().is_some());
    if is_in_text && key != Key::ESCAPE.with_alt() {
        app.say(format!("{key} does nothing here"));
        return Ok(());
    }
    escape_then(app, key)
}

/// Takes a key with Alt for Esc and then that key, which is how a slow link delivers those.
fn escape_then(app: &mut App, key: Key) -> Result<()> {
    let Some(plain) = key.without_alt() else { return Ok(()) };
    dispatch(app, Key::ESCAPE)?;
    app.sync();
    dispatch(app, plain)
}

/// Offers what may follow a character that has been typed into the buffer.
pub fn after_typing(app: &mut App, character: char) {
    app.sync();
    problems::after_typing(app, character);
}
