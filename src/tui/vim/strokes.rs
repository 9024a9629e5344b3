//! Keys as text. As in vim, a macro is the text of a register, and Ctrl keys are control codes.

use crossterm::event::{KeyCode, KeyModifiers};

use crate::tui::keys::Key;

pub const ENTER: char = '\r';
pub const BACKSPACE: char = '\x08';
const ESCAPE: char = '\x1b';

/// These noncharacters enclose the name of a key that has no code, and pasted text.
const NAME_QUOTE: char = '\u{fdd0}';
const PASTE_QUOTE: char = '\u{fdd1}';

const NAMED: [(KeyCode, char); 4] = [
    (KeyCode::Enter, ENTER),
    (KeyCode::Backspace, BACKSPACE),
    (KeyCode::Esc, ESCAPE),
    (KeyCode::Tab, '\t'),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stroke {
    Key(Key),
    Paste(String),
}

/// The code of Ctrl with an ASCII letter or sign.
pub const fn control(key: char) -> char {
    (key as u8 & 0x1f) as char
}

/// The character that stands for a key, if one does.
pub fn code_of(key: Key) -> Option<char> {
    match (key.modifiers, key.code) {
        (KeyModifiers::NONE, KeyCode::Char(character)) => Some(character),
        (KeyModifiers::NONE, code) => NAMED.iter().find(|it| it.0 == code).map(|it| it.1),
        (KeyModifiers::CONTROL, KeyCode::Char(key @ ('a'..='z' | '\\' | ']' | '^'))) => {
            Some(control(key))
        }
        _ => None,
    }
}

pub fn key_of(code: char) -> Key {
    if let Some(&(named, _)) = NAMED.iter().find(|it| it.1 == code) {
        return Key { code: named, modifiers: KeyModifiers::NONE };
    }
    if code < ' ' {
        let letter = char::from(code as u8 | 0x40).to_ascii_lowercase();
        return Key { code: KeyCode::Char(letter), modifiers: KeyModifiers::CONTROL };
    }
    Key { code: KeyCode::Char(code), modifiers: KeyModifiers::NONE }
}

/// Keys for a message, such as `gqip` or `<Ctrl-W>x`.
pub fn describe(keys: &str) -> String {
    let name = |code: char| match code {
        '\0'..=' ' => format!("<{}>", key_of(code)),
        _ => code.to_string(),
    };
    keys.chars().map(name).collect()
}

pub fn encode(strokes: &[Stroke]) -> String {
    let text = |stroke: &Stroke| match stroke {
        Stroke::Key(key) => match code_of(*key) {
            Some(code) => code.to_string(),
            None => format!("{NAME_QUOTE}{key}{NAME_QUOTE}"),
        },
        Stroke::Paste(text) => {
            format!("{PASTE_QUOTE}{}{PASTE_QUOTE}", text.replace(PASTE_QUOTE, ""))
        }
    };
    strokes.iter().map(text).collect()
}

pub fn decode(text: &str) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    let mut codes = text.chars();
    while let Some(code) = codes.next() {
        if code != NAME_QUOTE && code != PASTE_QUOTE {
            strokes.push(Stroke::Key(key_of(code)));
            continue;
        }
        let quoted: String = codes.by_ref().take_while(|&it| it != code).collect();
        if code == PASTE_QUOTE {
            strokes.push(Stroke::Paste(quoted));
        } else {
            strokes.extend(Key::parse_sequence(&quoted).into_iter().flatten().map(Stroke::Key));
        }
    }
    strokes
}
