//! Esc and a function or arrow key that arrived in one read.
//!
//! The terminal library takes both escape bytes for one Esc, and the rest of the second key for
//! typed letters, which would then run as commands.

use crossterm::event::{Event, KeyCode};

/// Makes the letters that follow an Esc within one burst of events into the key that they spell.
pub fn separate(burst: Vec<Event>) -> Vec<Event> {
    let character = |event: &Event| event.as_key_event()?.code.as_char();
    let (mut events, mut rest) = (Vec::with_capacity(burst.len()), &burst[..]);
    while let [first, after @ ..] = rest {
        events.push(first.clone());
        rest = after;
        if first.as_key_event().is_some_and(|key| key.code == KeyCode::Esc) {
            let letters: String = after.iter().take(4).map_while(character).collect();
            if let Some((code, length)) = spelt_key(letters.as_bytes()) {
                events.push(Event::Key(code.into()));
                rest = &after[length..];
            }
        }
    }
    events
}

fn spelt_key(letters: &[u8]) -> Option<(KeyCode, usize)> {
    use KeyCode::{BackTab, Delete, Down, End, F, Home, Left, PageDown, PageUp, Right, Up};
    Some(match *letters {
        [b'[', letter @ b'A'..=b'D', ..] => {
            ([Up, Down, Right, Left][usize::from(letter - b'A')], 2)
        }
        [b'[', b'H', ..] => (Home, 2),
        [b'[', b'F', ..] => (End, 2),
        [b'[', b'Z', ..] => (BackTab, 2),
        [b'O', letter @ b'P'..=b'S'] => (F(letter - b'O'), 2),
        [b'[', digit @ (b'1' | b'3'..=b'6'), b'~', ..] => {
            ([Home, Home, Delete, End, PageUp, PageDown][usize::from(digit - b'1')], 3)
        }
        [b'[', b'1', b'5', b'~'] => (F(5), 4),
        [b'[', b'1', digit @ b'7'..=b'9', b'~'] => (F(digit - b'1'), 4),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_letters_that_spell_a_key_after_esc_are_changed() {
        let keys = |codes: &[KeyCode]| {
            codes.iter().map(|&code| Event::Key(code.into())).collect::<Vec<_>>()
        };
        let typed = |text: &str| {
            keys(
                &text
                    .chars()
                    .map(|it| if it == '⎋' { KeyCode::Esc } else { KeyCode::Char(it) })
                    .collect::<Vec<_>>(),
            )
        };
        let (escape, letter) = (KeyCode::Esc, KeyCode::Char('j'));
        assert_eq!(
            separate(typed("⎋[Bj⎋[17~")),
            keys(&[escape, KeyCode::Down, letter, escape, KeyCode::F(6)])
        );
        assert_eq!(separate(typed("[B⎋[x")), typed("[B⎋[x"));
    }
}
