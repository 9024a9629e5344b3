//! What is remembered between one key or click and the next, and the events that are held back.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use ratatui::layout::Position;

use super::command::Command;
use super::jobs::Event;
use super::keys::Key;
use super::pane::PaneRow;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);

pub struct InputState {
    /// The start of a sequence of keys.
    pending_keys: Vec<Key>,
    last_input: Instant,
    /// A command that waits for the site to load.
    waiting_command: Option<&'static Command>,
    /// The events that may not be handled yet, the oldest first.
    held: VecDeque<Event>,
    /// While this is set, the text of keys is gathered here and nothing is run.
    pub diverted: Option<String>,
    drag: Option<Drag>,
    /// The last click, and how many came at that place in quick succession.
    last_click: Option<(Instant, Position, usize)>,
}

#[derive(Clone, Copy)]
pub enum Drag {
    Border(&'static PaneRow),
    Inside(&'static PaneRow),
}

impl InputState {
    pub fn new() -> Self {
        Self {
            pending_keys: Vec::new(),
            last_input: Instant::now(),
            waiting_command: None,
            held: VecDeque::new(),
            diverted: None,
            drag: None,
            last_click: None,
        }
    }

    pub fn pending_keys(&self) -> &[Key] {
        &self.pending_keys
    }

    pub fn take_pending_keys(&mut self) -> Vec<Key> {
        std::mem::take(&mut self.pending_keys)
    }

    pub fn set_pending_keys(&mut self, keys: Vec<Key>) {
        self.pending_keys = keys;
    }

    pub fn last_input(&self) -> Instant {
        self.last_input
    }

    pub fn note_input(&mut self) {
        self.last_input = Instant::now();
    }

    pub fn wait_for_site(&mut self, command: &'static Command) {
        self.waiting_command = Some(command);
    }

    pub fn is_waiting_for_site(&self) -> bool {
        self.waiting_command.is_some()
    }

    pub fn take_waiting_command(&mut self) -> Option<&'static Command> {
        self.waiting_command.take()
    }

    /// Drops the command that waits for the site, with the keys that were meant to follow it.
    pub fn stop_waiting_for_site(&mut self) {
        if self.waiting_command.take().is_some() {
            self.held.retain(|event| !event.is_input());
        }
    }

    pub fn hold(&mut self, event: Event) {
        self.held.push_back(event);
    }

    /// Holds the rest of an event that has been handled in part.
    pub fn hold_first(&mut self, event: Event) {
        self.held.push_front(event);
    }

    pub fn held(&self) -> impl Iterator<Item = &Event> {
        self.held.iter()
    }

    pub fn release(&mut self, index: usize) -> Option<Event> {
        self.held.remove(index)
    }

    /// The keys that are held, in order.
    pub fn held_keys(&self) -> impl Iterator<Item = Key> {
        self.held().filter_map(|event| match event {
            Event::Input(input) => input.as_key_event().map(Key::from),
            _ => None,
        })
    }

    /// Whether any of the held input is text, which would be out of place after a cancelled wait.
    pub fn holds_text(&self) -> bool {
        self.held().any(|event| match event {
            Event::Input(input) => {
                input.is_paste()
                    || input.as_key_event().is_some_and(|key| Key::from(key).character().is_some())
            }
            Event::Burst(_) => true,
            _ => false,
        })
    }

    pub fn drag(&self) -> Option<Drag> {
        self.drag
    }

    pub fn set_drag(&mut self, drag: Option<Drag>) {
        self.drag = drag;
    }

    /// Notes a click, and tells whether it is the first, second or third in a row.
    pub fn count_click(&mut self, at: Position) -> usize {
        let count = match self.last_click {
            Some((time, place, count)) if place == at && time.elapsed() < DOUBLE_CLICK => {
                count % 3 + 1
            }
            _ => 1,
        };
        self.last_click = Some((Instant::now(), at, count));
        count
    }
}
