//! Playing a macro. Its keys take the same way as the user's, so they can do all that those can.

use std::time::{Duration, Instant};

use super::Mode;
use super::command_line::{self, CommandLine};
use super::strokes::Stroke;
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::keys::Key;

/// A macro that calls itself may never fail, so these limits end it.
const STROKE_LIMIT: usize = 50_000;
const DEPTH_LIMIT: usize = 1_000;
const GROWTH_LIMIT: usize = 1 << 20;
const TIME_LIMIT: Duration = Duration::from_secs(10);

impl App {
    pub(super) fn play_macro(&mut self) -> Result<()> {
        if let Some(document) = self.document_mut() {
            document.editor.set_grouping(true);
        }
        self.vim.macros.is_playing = true;
        let outcome = self.play_strokes();
        self.vim.macros.is_playing = false;
        self.vim.macros.stop();
        if outcome.is_err() {
            self.vim.pending.clear();
        }
        for document in self.documents.iter_mut() {
            document.editor.set_grouping(false);
        }
        if self.mode() == Some(Mode::Insert)
            && let Some(document) = self.document_mut()
        {
            document.editor.set_grouping(true);
        }
        outcome
    }

    fn play_strokes(&mut self) -> Result<()> {
        let size = |app: &Self| app.document().map_or(0, |document| document.text().len());
        let size_limit = size(self) + GROWTH_LIMIT;
        let deadline = Instant::now() + TIME_LIMIT;
        let mut played = 0;
        while let Some(stroke) = self.vim.macros.next_stroke() {
            // In another pane or a dialog, the rest of the keys could do anything.
            let is_in_text = self.is_in_buffer() || self.dialog::<CommandLine>().is_some();
            if !is_in_text || self.needs_turn() || self.held.is_some() {
                return Err(Error::new("the macro was stopped, because it left the text"));
            }
            played += 1;
            if played > STROKE_LIMIT
                || self.vim.macros.depth() > DEPTH_LIMIT
                || size(self) > size_limit
                || Instant::now() > deadline
            {
                self.dialogs.clear();
                command_line::return_to_origin(self);
                self.dispatch_modal(Key::ESCAPE)?;
                let error = Error::new("the macro was stopped, because it did not end");
                return Err(error.with_help("u takes back all that it did"));
            }
            match stroke {
                Stroke::Key(key) => self.dispatch_modal(key)?,
                Stroke::Paste(text) => self.paste(&text),
            }
            self.sync();
        }
        Ok(())
    }
}
