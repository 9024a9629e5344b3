//! Deciding who gets a key: the field that is being typed in, a dialog, or a command.

use crossterm::event::{Event as Input, KeyCode};

use super::Key;
use super::keymap::Lookup;
use crate::source::{ErrorKind, Result};
use crate::tui::actions::find::{self, FindBar};
use crate::tui::app::App;
use crate::tui::command::{self, Area, Command, Context};
use crate::tui::dialogs::Reply;
use crate::tui::editor::Editor;
use crate::tui::jobs::Event;
use crate::tui::panes::Pane;
use crate::tui::vim::Mode;
use crate::tui::widgets::List;
use crate::tui::{keys, problems};

impl App {
    pub fn press(&mut self, key: Key) {
        self.message = None;
        self.build.mark_seen();
        let was_finding = self.dialog::<FindBar>().is_some();
        let is_modal = self.settings.keymap.is_modal;
        let outcome = if is_modal { self.press_modal(key) } else { self.dispatch(key) };
        if was_finding && self.dialog::<FindBar>().is_none() {
            find::leave_match(self);
        }
        self.report(outcome);
    }

    /// Where keys are looked up now, the nearest first.
    pub fn contexts(&mut self) -> Vec<Context> {
        let text = self.active_editor().map(|_| Context::TEXT);
        let mut contexts = Vec::new();
        if let Some(dialog) = self.dialogs.last() {
            contexts.extend(dialog.context().into_iter().chain([Context::DIALOG]));
            if !dialog.is_floating() {
                contexts.extend(text.into_iter().chain([Context::LIST]));
                return contexts;
            }
        }
        if self.focus == Pane::Buffer && text.is_some() {
            match self.mode() {
                None => {}
                Some(Mode::Insert) => contexts.push(Context::INSERT),
                Some(_) => contexts.push(Context::NORMAL),
            }
            contexts.extend([Context::BUFFER, Context::TEXT]);
        } else if self.focus == Pane::Form {
            contexts.extend([Some(Context::FORM), text, Some(Context::LIST)].into_iter().flatten());
        } else {
            let pane = (self.focus != Pane::Buffer).then(|| self.focus.context());
            contexts.extend([text, pane, Some(Context::LIST)].into_iter().flatten());
        }
        contexts
            .extend(text.is_none().then_some(Context::PANES).into_iter().chain([Context::GLOBAL]));
        contexts
    }

    /// The text that keys edit now.
    pub fn active_editor(&mut self) -> Option<&mut Editor> {
        if self.has_modal_dialog() {
            return self.dialogs.last_mut()?.field();
        }
        match self.focus {
            Pane::Buffer => Some(&mut self.document_mut()?.editor),
            Pane::Form => self.form.field(),
            Pane::Tree => self.tree.filter_field(),
            Pane::Outline | Pane::Build => None,
        }
    }

    /// The list that keys move in now.
    pub fn active_list(&mut self) -> Option<&mut List> {
        if self.dialogs.is_empty() {
            return self.list_of(self.focus);
        }
        self.dialogs.last_mut()?.list()
    }

    /// Whether letters are text now, rather than commands.
    pub fn takes_typing(&mut self) -> bool {
        self.active_editor().is_some() && self.mode().is_none_or(|mode| mode == Mode::Insert)
    }

    /// `None` unless keys go to the buffer under a modal keymap.
    pub fn mode(&self) -> Option<Mode> {
        (self.settings.keymap.is_modal && self.is_in_buffer()).then_some(self.vim.mode)
    }

    pub fn is_in_buffer(&self) -> bool {
        self.focus == Pane::Buffer && !self.has_modal_dialog() && self.document().is_some()
    }

    /// A key for the command that works from the panes, to name in a message.
    pub fn key_for(&self, name: &str) -> String {
        let keymap = &self.settings.keymap;
        let contexts = &Context::OF_PANES;
        // A pane can give its own meaning to a general key.
        let in_one_pane = contexts.chunks(1).flat_map(|context| keymap.keys_for(context, name));
        let mut keys = keymap.keys_for(contexts, name).chain(in_one_pane);
        keys.next().map_or_else(|| format!("the command {name}"), keys::describe)
    }

    /// Takes text that the terminal pasted.
    pub fn paste(&mut self, text: &str) {
        self.vim.record_paste(text);
        self.insert_pasted(text);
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
                self.clipboard.copy(text, false);
                self.say("No text field is open; the pasted text is on the clipboard");
            }
        }
    }

    /// Keeps input in order behind a command that waits for the site. Quitting gives up
    /// the wait, unless text has been typed since.
    pub fn holds_back(&mut self, input: &Input) -> bool {
        let Some((_, later)) = &mut self.held else { return false };
        let key = |input: &Input| input.as_key_event().map(Key::from);
        let is_text =
            |input: &Input| input.is_paste() || key(input).and_then(Key::character).is_some();
        if self
            .settings
            .keymap
            .keys_for(&[Context::GLOBAL], "app.quit")
            .any(|quit| Some(quit[0]) == key(input))
            && !later.iter().any(is_text)
        {
            self.held = None;
            return false;
        }
        later.push(input.clone());
        true
    }

    pub fn release_input(&mut self) {
        let Some((command, later)) = self.held.take() else { return };
        self.sync();
        let outcome = (command.run)(self);
        self.report(outcome);
        self.sync();
        later.into_iter().for_each(|input| self.handle(Event::Input(input)));
    }

    fn has_modal_dialog(&self) -> bool {
        self.dialogs.last().is_some_and(|dialog| !dialog.is_floating())
    }

    pub fn dispatch(&mut self, key: Key) -> Result<()> {
        if self.offer_to_vim(key)? {
            return Ok(());
        }
        let is_fresh = self.pending_keys.is_empty();
        if let Some(character) = key.character().filter(|_| is_fresh)
            && self.take_character(character)?
        {
            return Ok(());
        }
        let contexts = self.contexts();
        let mut keys = std::mem::take(&mut self.pending_keys);
        keys.push(key);
        match self.settings.keymap.lookup(&contexts, &keys) {
            Lookup::Run(command) => self.run_by_key(command),
            Lookup::Incomplete => {
                self.pending_keys = keys;
                Ok(())
            }
            Lookup::Unbound => self.take_unbound(&keys),
        }
    }

    /// False if the keymap is to decide.
    fn take_character(&mut self, character: char) -> Result<bool> {
        if self.takes_typing() {
            self.active_editor().into_iter().for_each(|editor| editor.type_character(character));
            if self.is_in_buffer() {
                self.sync();
                problems::after_typing(self, character);
            }
            return Ok(true);
        }
        let mut is_taken = false;
        self.with_top_dialog(|dialog, app| {
            let reply = dialog.character(app, character);
            is_taken = reply.is_some();
            reply.unwrap_or(Ok(Reply::Stay))
        })?;
        Ok(is_taken)
    }

    fn run_by_key(&mut self, command: &'static Command) -> Result<()> {
        // A list beside the cursor is for the typing that a general command breaks off.
        let is_general = |area: &Area| {
            area.context == Context::GLOBAL
                && area.commands.iter().any(|it| it.name == command.name)
        };
        self.dialogs.pop_if(|dialog| dialog.is_floating() && command::areas().any(is_general));
        let is_in_tree =
            self.focus == Pane::Tree && self.dialogs.is_empty() && command.name != "app.quit";
        let outcome = if is_in_tree { self.model.require_loaded() } else { Ok(()) };
        let outcome = outcome.and_then(|()| match self.mode() {
            None | Some(Mode::Insert) => (command.run)(self),
            Some(_) => self.run_in_normal_mode(command),
        });
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Loading) {
            self.held = Some((command, Vec::new()));
            return Ok(());
        }
        outcome
    }

    fn take_unbound(&mut self, keys: &[Key]) -> Result<()> {
        if self.offer_unbound_to_vim(keys)? {
            return Ok(());
        }
        // Where a keymap makes Esc a prefix, it stands for Alt.
        if let [Key::ESCAPE, key] = *keys {
            return self.dispatch(key.with_alt());
        }
        let [key] = *keys else {
            if keys.last().is_some_and(|key| key.code != KeyCode::Esc) {
                self.say(format!("{} does nothing here", keys::describe(keys)));
            }
            return Ok(());
        };
        // An Enter that was typed before Deckle had the terminal arrives as this.
        if key == Key::LINE_FEED {
            return self.dispatch(Key::ENTER);
        }
        // Saving and quitting work over a dialog too. It makes way for them.
        match self.settings.keymap.lookup(&[Context::GLOBAL], keys) {
            Lookup::Unbound => {}
            _ if !self.has_modal_dialog() || key.without_alt().is_some() => {}
            _ => {
                self.dialogs.clear();
                return self.dispatch(key);
            }
        }
        // Esc would leave the text, and what is typed next would run as commands.
        let is_in_form = self.focus == Pane::Form && self.dialogs.is_empty();
        let is_in_text = self.mode().is_none() && (is_in_form || self.active_editor().is_some());
        if is_in_text && key != Key::ESCAPE.with_alt() {
            self.say(format!("{key} does nothing here"));
            return Ok(());
        }
        self.escape_then(key)
    }

    /// Takes a key with Alt for Esc and then that key, which is how a slow link delivers those.
    fn escape_then(&mut self, key: Key) -> Result<()> {
        let Some(plain) = key.without_alt() else { return Ok(()) };
        self.dispatch(Key::ESCAPE)?;
        self.sync();
        self.dispatch(plain)
    }
}
