//! A key press, as keymaps write it and as the screen shows it.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

const NAMES: &[(&str, KeyCode)] = &[
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
];

const MODIFIERS: [(&str, KeyModifiers); 3] = [
    ("Ctrl-", KeyModifiers::CONTROL),
    ("Alt-", KeyModifiers::ALT),
    ("Shift-", KeyModifiers::SHIFT),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

impl Key {
    pub const ENTER: Self = Self { code: KeyCode::Enter, modifiers: KeyModifiers::NONE };
    pub const LINE_FEED: Self = Self { code: KeyCode::Char('j'), modifiers: KeyModifiers::CONTROL };
    pub const ESCAPE: Self = Self { code: KeyCode::Esc, modifiers: KeyModifiers::NONE };

    /// Terminals report one key in several ways; this gives them one form.
    fn new(code: KeyCode, mut modifiers: KeyModifiers) -> Self {
        let code = match code {
            KeyCode::BackTab => {
                modifiers |= KeyModifiers::SHIFT;
                KeyCode::Tab
            }
            KeyCode::Char(character) => {
                let is_shifted = modifiers.contains(KeyModifiers::SHIFT);
                modifiers -= KeyModifiers::SHIFT;
                KeyCode::Char(match (modifiers.contains(KeyModifiers::CONTROL), character) {
                    (true, '4') => '\\',
                    (true, '5') => ']',
                    (true, '6') => '^',
                    (true, '7' | '_') => '/',
                    (true, _) => character.to_ascii_lowercase(),
                    (false, _) if is_shifted => character.to_ascii_uppercase(),
                    (false, _) => character,
                })
            }
            other => other,
        };
        Self { code, modifiers }
    }

    /// Reads keys such as `ctrl-x ctrl-s`, which are pressed one after the other.
    pub fn parse_sequence(text: &str) -> Option<Vec<Self>> {
        let keys: Vec<Self> = text.split_whitespace().map(Self::parse).collect::<Option<_>>()?;
        (!keys.is_empty()).then_some(keys)
    }

    fn parse(mut text: &str) -> Option<Self> {
        let mut modifiers = KeyModifiers::NONE;
        let starts = |text: &str, name: &str| {
            text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        };
        while let Some((name, flag)) = MODIFIERS.iter().find(|(name, _)| starts(text, name)) {
            modifiers |= *flag;
            text = &text[name.len()..];
        }
        let named = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        let code = match (named, text.parse::<char>()) {
            (Some((_, code)), _) => *code,
            (None, Ok(character)) => KeyCode::Char(character),
            (None, Err(_)) => KeyCode::F(
                text.strip_prefix(['f', 'F'])?.parse().ok().filter(|n| (1..=24).contains(n))?,
            ),
        };
        Some(Self::new(code, modifiers))
    }

    /// The character that this key types.
    pub fn character(self) -> Option<char> {
        if self.modifiers.is_empty() { self.code.as_char() } else { None }
    }

    pub fn with_alt(self) -> Self {
        Self { modifiers: self.modifiers | KeyModifiers::ALT, ..self }
    }

    /// The key without Alt, if it has it. A slow link makes Esc and the next key look like that.
    pub fn without_alt(self) -> Option<Self> {
        let modifiers = self.modifiers - KeyModifiers::ALT;
        (modifiers != self.modifiers).then_some(Self { modifiers, ..self })
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        Self::new(event.code, event.modifiers)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, _) in MODIFIERS.iter().filter(|(_, flag)| self.modifiers.contains(*flag)) {
            out.write_str(name)?;
        }
        match (NAMES.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => out.write_str(name),
            (None, KeyCode::Char(letter)) if self.modifiers.contains(KeyModifiers::CONTROL) => {
                write!(out, "{}", letter.to_ascii_uppercase())
            }
            (None, code) => write!(out, "{code}"),
        }
    }
}

/// Keys as the help shows them.
pub fn describe(keys: &[Key]) -> String {
    keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_shown_can_be_read_back() {
        for text in ["Ctrl-X Ctrl-S", "Alt-Shift-Up", "F5", "G", "g g", "-", "Alt--", "Ctrl-Space"]
        {
            assert_eq!(describe(&Key::parse_sequence(text).unwrap()), text);
        }
        for text in ["", "ctrl-", "hyper-x", "f0", "f99", "é-x"] {
            assert_eq!(Key::parse_sequence(text), None, "{text}");
        }
    }

    #[test]
    fn the_forms_that_terminals_send_match_the_written_one() {
        for (code, modifiers, written) in [
            (KeyCode::BackTab, KeyModifiers::SHIFT, "shift-tab"),
            (KeyCode::Char('J'), KeyModifiers::SHIFT, "J"),
            (KeyCode::Char('5'), KeyModifiers::CONTROL, "ctrl-]"),
        ] {
            assert_eq!(Some(Key::from(KeyEvent::new(code, modifiers))), Key::parse(written));
        }
    }
}
