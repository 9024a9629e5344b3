//! Moving, selecting, deleting and the clipboard, in the buffer and in every field.

use unicode_segmentation::UnicodeSegmentation;

use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::editor::{Editor, Motion, Run};

/// Each motion is two commands: one moves the cursor, and one extends the selection.
macro_rules! with_motions {
    ($($name:literal $way:literal $motion:expr,)* ; $($other:expr,)*) => {
        &[
            $($other,)*
            $(Command::new(concat!("cursor.", $name), concat!("Move ", $way), |app| {
                go(app, $motion, false)
            }),)*
            $(Command::new(concat!("select.", $name), concat!("Select ", $way), |app| {
                go(app, $motion, true)
            }),)*
        ]
    };
}

pub const AREAS: &[Area] = &[Area {
    title: "Text",
    context: Context::TEXT,
    commands: with_motions![
        "left" "a character left" Motion::Left,
        "right" "a character right" Motion::Right,
        "up" "a row up" Motion::Rows(-1),
        "down" "a row down" Motion::Rows(1),
        "word-left" "a word left" Motion::WordLeft,
        "word-right" "a word right" Motion::WordRight,
        "row-start" "to the start of the row, then of the line" Motion::RowStart,
        "row-end" "to the end of the row, then of the line" Motion::RowEnd,
        "paragraph-up" "a paragraph up" Motion::ParagraphUp,
        "paragraph-down" "a paragraph down" Motion::ParagraphDown,
        "page-up" "a screen up" Motion::Pages(-1),
        "page-down" "a screen down" Motion::Pages(1),
        "start" "to the start of the text" Motion::Start,
        "end" "to the end of the text" Motion::End,
        ;
        Command::new("edit.undo", "Undo", |app| step_history(app, Editor::undo, "undo")),
        Command::new("edit.redo", "Redo", |app| step_history(app, Editor::redo, "redo")),
        Command::new("edit.cut", "Cut the selection or the line", |app| copy(app, true)),
        Command::new("edit.copy", "Copy the selection or the line", |app| copy(app, false)),
        Command::new("edit.paste", "Paste", paste),
        Command::new("edit.backspace", "Delete the character before", |app| delete(app, Motion::Left)),
        Command::new("edit.delete", "Delete the character after", |app| delete(app, Motion::Right)),
        Command::new("edit.delete-word-left", "Delete the word before", |app| {
            delete(app, Motion::WordLeft)
        }),
        Command::new("edit.delete-word-right", "Delete the word after", |app| {
            delete(app, Motion::WordRight)
        }),
        Command::new("edit.cut-word-left", "Cut the word before", |app| kill(app, previous_word_start)),
        Command::new("edit.cut-word-right", "Cut the word after", |app| kill(app, next_word_end)),
        Command::new("edit.cut-to-start", "Cut to the start of the line", |app| kill(app, line_start)),
        Command::new("edit.cut-to-end", "Cut to the end of the line", |app| kill(app, line_end)),
        Command::new("select.all", "Select all", |app| edit(app, |it| it.select(0, usize::MAX))),
        Command::new("select.none", "Select nothing", |app| edit(app, |it| it.set_cursor(it.cursor()))),
        Command::new("select.mark", "Start or stop selecting with plain motions", |app| {
            edit(app, Editor::toggle_mark)
        }),
    ],
}];

pub fn edit(app: &mut App, action: impl FnOnce(&mut Editor)) -> Result<()> {
    app.active_editor().map(action).ok_or_else(App::no_page)
}

fn go(app: &mut App, motion: Motion, extend: bool) -> Result<()> {
    let extend = extend || app.mode().is_some() && app.vim.is_visual();
    edit(app, |editor| editor.go(motion, extend))
}

fn delete(app: &mut App, motion: Motion) -> Result<()> {
    edit(app, |editor| drop(editor.delete(motion)))
}

/// A dialog's field has a history of its own. Everywhere else it is the page's that counts.
fn step_history(app: &mut App, step: fn(&mut Editor) -> bool, name: &str) -> Result<()> {
    let editor = match app.dialogs.top_mut().and_then(|dialog| dialog.field()) {
        Some(field) => field,
        None => &mut app.document_mut().ok_or_else(App::no_page)?.editor,
    };
    if !step(editor) {
        app.say(format!("Nothing to {name}"));
    }
    Ok(())
}

fn copy(app: &mut App, remove: bool) -> Result<()> {
    let is_in_buffer = app.is_in_buffer();
    let deselects = app.settings.keymap.deselects;
    let editor = app.active_editor().ok_or_else(App::no_page)?;
    let is_line = editor.selection().is_empty();
    if remove && !is_line {
        return kill(app, Editor::anchor);
    }
    let range = if is_line { editor.selected_lines() } else { editor.selection() };
    let text = editor.text()[range.clone()].to_owned();
    if remove {
        editor.replace(range, "", Run::Alone);
    } else {
        if deselects {
            editor.set_cursor(editor.cursor());
        }
        app.say(if is_line { "Copied the line" } else { "Copied" });
    }
    app.memory.clipboard.copy(&text, is_line && is_in_buffer);
    Ok(())
}

/// Cuts the selection, or else from the cursor to the offset that `target` gives.
fn kill(app: &mut App, target: fn(&Editor) -> usize) -> Result<()> {
    let editor = app.active_editor().ok_or_else(App::no_page)?;
    let cursor = editor.cursor();
    let end = if editor.selection().is_empty() { target(editor) } else { editor.anchor() };
    let follows_kill = editor.follows_kill();
    let text = editor.kill(cursor.min(end)..cursor.max(end));
    app.memory.clipboard.kill(&text, end < cursor, follows_kill);
    Ok(())
}

/// At the start of the line a cut takes the line end before it.
fn line_start(editor: &Editor) -> usize {
    editor.target(Motion::LineStart).min(editor.before(editor.cursor()))
}

/// Where only blanks are left, a cut takes the line end too.
fn line_end(editor: &Editor) -> usize {
    let end = editor.target(Motion::LineEnd);
    if editor.text()[editor.cursor()..end].trim().is_empty() { editor.after(end) } else { end }
}

fn previous_word_start(editor: &Editor) -> usize {
    let mut words = editor.text()[editor.floor()..editor.cursor()].unicode_word_indices();
    editor.floor() + words.next_back().map_or(0, |(at, _)| at)
}

fn next_word_end(editor: &Editor) -> usize {
    let rest = &editor.text()[editor.cursor()..];
    let word = rest.unicode_word_indices().next();
    editor.cursor() + word.map_or(rest.len(), |(at, word)| at + word.len())
}

fn paste(app: &mut App) -> Result<()> {
    let text = app.memory.clipboard.text().to_owned();
    if text.is_empty() {
        let error = Error::new("nothing has been copied in Deckle");
        return Err(error.with_help("use your terminal's own paste key for text from elsewhere"));
    }
    if app.memory.clipboard.is_lines() && app.is_in_buffer() {
        edit(app, |editor| {
            if editor.selection().is_empty() {
                editor.go(Motion::LineStart, false);
            }
        })?;
    }
    app.insert_pasted(&text);
    Ok(())
}
