//! Playing a macro. Its keys take the same way as the user's, so they can do all that those can.

use std::time::{Duration, Instant};

use super::Mode;
use super::command_line::{self, CommandLine};
use super::strokes::Stroke;
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::app::keys::paste;
use crate::tui::keys::Key;
use crate::tui::vim::dispatch;

/// A macro that calls itself may never fail, so these limits end it.
const STROKE_LIMIT: usize = 50_000;
const DEPTH_LIMIT: usize = 1_000;
const GROWTH_LIMIT: usize = 1 << 20;
const TIME_LIMIT: Duration = Duration::from_secs(10);

pub(super) fn play_macro(app: &mut App) -> Result<()> {
    if let Some(document) = app.document_mut() {
        document.editor.set_grouping(true);
    }
    app.vim.macros.is_playing = true;
    let outcome = play_strokes(app);
    app.vim.macros.is_playing = false;
    app.vim.macros.stop();
    if outcome.is_err() {
        app.vim.pending.clear();
    }
    for document in app.files.documents.iter_mut() {
        document.editor.set_grouping(false);
    }
    if app.mode() == Some(Mode::Insert)
        && let Some(document) = app.document_mut()
    {
        document.editor.set_grouping(true);
    }
    outcome
}

fn play_strokes(app: &mut App) -> Result<()> {
    let size = |app: &App| app.document().map_or(0, |document| document.text().len());
    let size_limit = size(app) + GROWTH_LIMIT;
    let deadline = Instant::now() + TIME_LIMIT;
    let mut played = 0;
    while let Some(stroke) = app.vim.macros.next_stroke() {
        // In another pane or a dialog, the rest of the keys could do anything.
        let is_in_text = app.is_in_buffer() || app.dialogs.find::<CommandLine>().is_some();
        if !is_in_text || app.request.is_some() || app.is_holding_input() {
            return Err(Error::new("the macro was stopped, because it left the text"));
        }
        played += 1;
        if played > STROKE_LIMIT
            || app.vim.macros.depth() > DEPTH_LIMIT
            || size(app) > size_limit
            || Instant::now() > deadline
        {
            app.dialogs.close_all();
            command_line::return_to_origin(app);
            dispatch::dispatch_modal(app, Key::ESCAPE)?;
            let error = Error::new("the macro was stopped, because it did not end");
            return Err(error.with_help("u takes back all that it did"));
        }
        match stroke {
            Stroke::Key(key) => dispatch::dispatch_modal(app, key)?,
            Stroke::Paste(text) => paste(app, &text),
        }
        app.sync();
    }
    Ok(())
}
