//! Telling a paste from typing, for terminals that do not bracket their pastes.
//!
//! Nobody types several lines in an instant, but a stalled link delivers typed keys together too.
//! So lines that arrive at once are a paste where they are text, and keys elsewhere, unless they
//! are too long to be commands.

use crossterm::event::{Event as Input, KeyCode, KeyModifiers};

use crate::tui::app::App;
use crate::tui::jobs::Event;

/// Fewer bytes around a line end are taken for quick typing.
const SHORTEST_PASTE: usize = 6;
const SHORTEST_PROSE: usize = 40;

/// Joins the keys that spell several lines into one event. `continues_paste` is for a burst that
/// came right behind another such, as the pieces of a long paste do.
pub fn join_lines(inputs: Vec<Input>, continues_paste: bool) -> Vec<Burst> {
    let mut bursts = Vec::new();
    for run in inputs.chunk_by(|a, b| character(a).is_some() && character(b).is_some()) {
        let text: String = run.iter().filter_map(character).collect();
        let is_continued = continues_paste && bursts.is_empty() && !text.is_empty();
        if is_continued || (lines(&text).count() > 1 && text.len() >= SHORTEST_PASTE) {
            bursts.push(Burst::Lines(text));
        } else {
            bursts.extend(run.iter().cloned().map(Burst::Single));
        }
    }
    bursts
}

#[derive(Debug, PartialEq)]
pub enum Burst {
    Single(Input),
    Lines(String),
}

impl From<Burst> for Event {
    fn from(burst: Burst) -> Self {
        match burst {
            Burst::Single(input) => Self::Input(input),
            Burst::Lines(text) => Self::Burst(Box::new(move |app| enter_lines(app, &text))),
        }
    }
}

/// Presses the keys until the page takes text, and pastes the rest.
fn enter_lines(app: &mut App, text: &str) {
    // The first line may be the name of a page to go to, with that page's text typed ahead.
    let is_picking = app.dialogs.is_modal()
        && app.dialogs.top_mut().is_some_and(|it| it.list().is_some() && it.field().is_some());
    if app.mode().is_none() && is_prose(text) && !is_picking {
        return app.handle_now(Event::Input(Input::Paste(text.to_owned())));
    }
    press_keys(app, text, 0);
}

/// Enters `text` from the offset `start` on.
fn press_keys(app: &mut App, text: &str, start: usize) {
    for (at, character) in text.char_indices().skip_while(|(at, _)| *at < start) {
        if app.is_holding_input() {
            let text = text.to_owned();
            return app
                .input
                .hold_first(Event::Burst(Box::new(move |app| press_keys(app, &text, at))));
        }
        let rest = &text[at..];
        let is_text = app.is_in_buffer() && app.takes_typing();
        let would_be_commands =
            text[..at].ends_with(['\r', '\n']) && app.active_editor().is_none() && is_prose(rest);
        if would_be_commands || (is_text && (at == 0 || lines(rest).nth(1).is_some())) {
            return app.handle_now(Event::Input(Input::Paste(rest.to_owned())));
        }
        let code = match character {
            '\n' if text[..at].ends_with('\r') => continue,
            '\r' | '\n' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            _ => KeyCode::Char(character),
        };
        app.handle_now(Event::Input(Input::Key(code.into())));
    }
}

/// Commands that were typed ahead start with a short line, such as `jj` or a page's name.
fn is_prose(text: &str) -> bool {
    let starts_with_words = lines(text).next().is_some_and(|line| line.trim().contains(' '));
    text.len() >= SHORTEST_PROSE && (starts_with_words || lines(text).count() > 3)
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\r', '\n']).filter(|line| !line.is_empty())
}

fn character(input: &Input) -> Option<char> {
    let key = input.as_key_event()?;
    match (key.code, key.modifiers) {
        (KeyCode::Char(character), KeyModifiers::NONE) => Some(character),
        (KeyCode::Char('j'), KeyModifiers::CONTROL) => Some('\n'),
        (KeyCode::Enter, KeyModifiers::NONE) => Some('\r'),
        (KeyCode::Tab, KeyModifiers::NONE) => Some('\t'),
        _ => None,
    }
}
