//! Handling events in order, and holding back those that may not overtake a foreground job or a
//! command that waits for the site.

use std::sync::mpsc::Receiver;

use crossterm::event::{Event as Input, KeyCode, KeyEventKind};

use super::{App, Request, keys, mouse};
use crate::tui::command::Context;
use crate::tui::jobs::Event;
use crate::tui::keys::Key;
use crate::tui::plans::link_updates;

impl App {
    pub fn handle(&mut self, event: Event) {
        if self.cancels_wait(&event) {
            return;
        }
        let is_behind_input = event.is_input() && self.input.held().any(Event::is_input);
        if is_behind_input || self.must_wait(&event) {
            self.input.hold(event);
        } else {
            self.handle_now(event);
        }
        self.replay();
    }

    /// Handles the held events for as long as nothing holds them again. Returns whether there
    /// were any.
    pub fn replay(&mut self) -> bool {
        let mut has_replayed = false;
        loop {
            // The event loop must see a request before the next key can replace it.
            let is_ready = |event: &Event| {
                !(self.must_wait(event) || event.is_input() && self.request.is_some())
            };
            let next = self.input.held().position(is_ready);
            let Some(event) = next.and_then(|index| self.input.release(index)) else {
                return has_replayed;
            };
            self.handle_now(event);
            has_replayed = true;
        }
    }

    /// Whether input is held now.
    pub fn is_holding_input(&self) -> bool {
        self.jobs.is_busy() || self.input.is_waiting_for_site()
    }

    /// Lets a change end, and the keys behind it reach their pages, after the terminal has gone.
    pub fn finish_work(&mut self, events: &Receiver<Event>) {
        self.handle(Event::Terminate);
        loop {
            self.request = None;
            if self.replay() {
                continue;
            }
            if !self.jobs.is_busy() {
                return;
            }
            let Ok(event) = events.recv() else { return };
            self.handle(event);
        }
    }

    /// Handles an event whose turn has come.
    pub fn handle_now(&mut self, event: Event) {
        if let Event::Input(input) = &event
            && let Some(text) = &mut self.input.diverted
        {
            return push_text(text, input);
        }
        match event {
            Event::Input(input) => {
                self.input.note_input();
                match input {
                    Input::Key(key) if key.kind != KeyEventKind::Release => {
                        keys::press(self, key.into())
                    }
                    Input::Paste(text) => keys::paste(self, &text),
                    Input::Mouse(event) => mouse::handle(self, event),
                    _ => {}
                }
            }
            Event::Burst(action) | Event::Call(action) => action(self),
            Event::Done(number) => self.finish_job(number),
            Event::Redraw => {
                self.request.get_or_insert(Request::Redraw);
            }
            Event::Terminate => self.request = Some(Request::Quit),
        }
        self.sync();
        if !self.jobs.is_busy() && !matches!(self.request, Some(Request::Quit)) {
            let outcome = link_updates::check_saves_then(self, |_| Ok(()));
            self.report(outcome);
        }
    }

    fn finish_job(&mut self, number: u64) {
        let Some(job) = self.jobs.take(number) else { return };
        let is_foreground = job.is_foreground();
        let outcome = job.finish(self);
        if is_foreground && !self.jobs.is_busy() {
            self.dialogs.end_wait(outcome.is_err());
        }
        match outcome {
            Err(error) if is_foreground && self.dialogs.is_modal() && self.input.holds_text() => {
                self.divert_held_text();
                self.report(Err(error.with_help("what you typed meanwhile is on the clipboard")));
            }
            outcome => self.report(outcome),
        }
    }

    /// The held keys were meant for what would have followed a change. It has failed, and they
    /// would now answer its prompt a second time.
    fn divert_held_text(&mut self) {
        self.input.diverted = Some(String::new());
        loop {
            let is_typed = |event: &Event| matches!(event, Event::Input(_) | Event::Burst(_));
            let next = self.input.held().position(is_typed);
            let Some(event) = next.and_then(|index| self.input.release(index)) else { break };
            self.handle_now(event);
        }
        let text = self.input.diverted.take().unwrap_or_default();
        self.memory.clipboard.copy(&text, false);
    }

    fn must_wait(&self, event: &Event) -> bool {
        match event {
            Event::Input(_) | Event::Burst(_) | Event::Terminate => self.is_holding_input(),
            Event::Call(_) => self.jobs.is_busy(),
            Event::Done(number) => self.jobs.is_busy() && !self.jobs.is_foreground(*number),
            Event::Redraw => false,
        }
    }

    /// Esc cancels a wait for a lock, and quitting cancels any wait, unless text has been typed
    /// since. Returns whether that was all that the event had to do.
    fn cancels_wait(&mut self, event: &Event) -> bool {
        if let Event::Terminate = event {
            self.jobs.prepare_to_end();
            self.input.stop_waiting_for_site();
        }
        let Event::Input(Input::Key(key)) = event else { return false };
        if !self.is_holding_input() || self.input.holds_text() {
            return false;
        }
        let key = Key::from(*key);
        let pressed: Vec<Key> = self.input.held_keys().chain([key]).collect();
        let quit_keys = self.settings.keymap.keys_for(&[Context::GLOBAL], "app.quit");
        let quit_length = quit_keys.filter(|keys| pressed.ends_with(keys)).map(<[Key]>::len).max();
        if let Some(length) = quit_length
            && self.input.is_waiting_for_site()
        {
            self.input.stop_waiting_for_site();
            // The earlier keys of the sequence were dropped with the wait, and still have to count.
            self.input
                .set_pending_keys(pressed[pressed.len() - length..pressed.len() - 1].to_vec());
        }
        let is_quit = quit_length.is_some();
        if (is_quit || key == Key::ESCAPE) && self.jobs.is_waiting_for_lock() {
            self.jobs.cancel_waits();
            return !is_quit;
        }
        false
    }
}

fn push_text(text: &mut String, input: &Input) {
    match input {
        Input::Paste(pasted) => text.push_str(pasted),
        Input::Key(key) if key.code == KeyCode::Enter => text.push('\n'),
        Input::Key(key) => text.extend(Key::from(*key).character()),
        _ => {}
    }
}
