//! Where keys go now: to which text, which list, and which sections of the keymap.

use super::{App, tables};
use crate::tui::command::Context;
use crate::tui::editor::Editor;
use crate::tui::keys;
use crate::tui::pane::PaneId;
use crate::tui::vim::Mode;
use crate::tui::widgets::List;

impl App {
    /// Where keys are looked up now, the nearest first.
    pub fn contexts(&mut self) -> Vec<Context> {
        let text = self.active_editor().map(|_| Context::TEXT);
        let mut contexts = Vec::new();
        if let Some(dialog) = self.dialogs.top() {
            contexts.extend([dialog.context(), Some(Context::DIALOG)]);
        }
        let pane = Some(self.layout.focus.context());
        let list = Some(Context::LIST);
        if self.dialogs.is_modal() {
            contexts.extend([text, list]);
            return contexts.into_iter().flatten().collect();
        }
        if self.is_in_buffer() {
            let mode = self
                .mode()
                .map(|mode| if mode == Mode::Insert { Context::INSERT } else { Context::NORMAL });
            contexts.extend([mode, pane, text]);
        } else if self.layout.focus == PaneId::BUFFER {
            contexts.push(list);
        } else if self.is_in_pane_for_typing() {
            contexts.extend([pane, text, list]);
        } else {
            contexts.extend([text, pane, list]);
        }
        if text.is_none() {
            contexts.push(Some(Context::PANES));
        }
        contexts.into_iter().flatten().chain([Context::GLOBAL]).collect()
    }

    /// The text that keys edit now.
    pub fn active_editor(&mut self) -> Option<&mut Editor> {
        if self.dialogs.is_modal() {
            self.dialogs.top_mut()?.field()
        } else if self.layout.focus == PaneId::BUFFER {
            Some(&mut self.document_mut()?.editor)
        } else {
            self.panes.by_id_mut(self.layout.focus)?.field()
        }
    }

    /// The list that keys move in now.
    pub fn active_list(&mut self) -> Option<&mut List> {
        match self.dialogs.top_mut() {
            Some(dialog) => dialog.list(),
            None => self.panes.by_id_mut(self.layout.focus)?.list(),
        }
    }

    pub fn is_in_pane_for_typing(&self) -> bool {
        self.panes.by_id(self.layout.focus).is_some_and(|pane| pane.is_for_typing())
    }

    /// Whether letters are text now, rather than commands.
    pub fn takes_typing(&mut self) -> bool {
        self.active_editor().is_some() && self.mode().is_none_or(|mode| mode == Mode::Insert)
    }

    /// Returns `None` unless keys go to the buffer under a modal keymap.
    pub fn mode(&self) -> Option<Mode> {
        (self.settings.keymap.is_modal && self.is_in_buffer()).then_some(self.vim.mode)
    }

    pub fn is_in_buffer(&self) -> bool {
        self.layout.focus == PaneId::BUFFER && !self.dialogs.is_modal() && self.document().is_some()
    }

    /// A key for the command that works from the panes, to name in a message.
    pub fn key_for(&self, name: &str) -> String {
        let keymap = &self.settings.keymap;
        let contexts = &tables::pane_contexts();
        // A pane can give its own meaning to a general key.
        let in_one_pane = contexts.chunks(1).flat_map(|context| keymap.keys_for(context, name));
        let mut keys = keymap.keys_for(contexts, name).chain(in_one_pane);
        keys.next().map_or_else(|| format!("the command {name}"), keys::describe)
    }

    /// Puts text into the buffer, or on one line into a field.
    pub fn insert_pasted(&mut self, text: &str) {
        let is_in_buffer = self.is_in_buffer();
        match self.active_editor() {
            Some(editor) if is_in_buffer => editor.insert(text),
            Some(field) => {
                let lines = text.split(['\r', '\n']).filter(|line| !line.is_empty());
                field.insert(&lines.collect::<Vec<_>>().join(" "));
            }
            None => {
                self.memory.clipboard.copy(text, false);
                self.say("No text field is open; the pasted text is on the clipboard");
            }
        }
    }
}
