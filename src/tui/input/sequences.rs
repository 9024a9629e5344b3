//! The escape sequences of xterm, rxvt, the Linux console and their followers.
//!
//! Each function takes bytes that start with Esc, and gives `None` if those are keys that were
//! typed one after the other.

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::parser::{Parsed, key};

/// A sequence that starts with `Esc [`.
pub fn control_sequence(bytes: &[u8]) -> Option<Parsed> {
    match bytes[2..] {
        [] | [b'['] | [b'M'] | [b'M', _] | [b'M', _, _] => return Some(Parsed::Incomplete),
        [b'[', letter @ b'A'..=b'E', ..] => {
            return Some(key(KeyCode::F(letter - b'A' + 1), KeyModifiers::NONE, 4));
        }
        [b'M', button, column, row, ..] => {
            let [button, column, row] =
                [button, column, row].map(|it| it.saturating_sub(32).into());
            return Some(Parsed::Complete(mouse(button, column, row, false), 6));
        }
        _ => {}
    }
    let count = bytes[2..].iter().take_while(|byte| (b'0'..=b'?').contains(*byte)).count();
    let Some(&last) = bytes.get(2 + count) else { return Some(Parsed::Incomplete) };
    let parameters = str::from_utf8(&bytes[2..2 + count]).ok()?;
    let length = count + 3;
    if let Some(report) = parameters.strip_prefix('<') {
        let [button, column, row] = numbers(report);
        return Some(Parsed::Complete(mouse(button, column, row, last == b'm'), length));
    }
    let is_private = parameters.starts_with(['=', '>', '?']);
    if let Some((code, modifiers)) = named_key(numbers(parameters), last)
        && !is_private
    {
        return Some(key(code, modifiers, length));
    }
    match last {
        // These tell of the window's focus and of the keypad's middle key.
        b'I' | b'O' | b'E' | b'G' => Some(Parsed::Complete(None, length)),
        _ if count == 0 => None,
        // An unknown key, or an answer meant for another program, is not typed into the page.
        b'$' if bytes.get(length) == Some(&b'y') => Some(Parsed::Complete(None, length + 1)),
        b' '..=b'~' => Some(Parsed::Complete(None, length)),
        _ => None,
    }
}

/// A sequence that starts with `Esc O`, as F1 to F4 do.
pub fn single_shift(bytes: &[u8], is_modal: bool) -> Option<Parsed> {
    let count = bytes[2..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b';')).count();
    let Some(&last) = bytes.get(2 + count) else {
        return (count == 0).then_some(Parsed::Incomplete);
    };
    let length = count + 3;
    // Deckle asks for the other form of the arrow keys, and a word does not follow a function key.
    let starts_word = bytes.get(length).is_some_and(|next| *next >= b' ');
    if is_modal && (starts_word || !(b'P'..=b'S').contains(&last)) {
        return None;
    }
    let parameters = str::from_utf8(&bytes[2..2 + count]).ok()?;
    let [modifiers, ..] = numbers(parameters.rsplit(';').next()?);
    Some(key(letter_key(last)?, modifiers_of(modifiers), length))
}

/// A terminal's late answer to a program that had it before, such as the user's editor.
pub fn reply(bytes: &[u8]) -> Option<Parsed> {
    if !matches!(bytes.get(2), Some(b'0'..=b'9' | b'>' | b'!')) {
        return None;
    }
    let end = 2 + bytes[2..].iter().position(|byte| *byte < b' ')?;
    match bytes[end..] {
        [0x07, ..] => Some(Parsed::Complete(None, end + 1)),
        [0x1b, b'\\', ..] => Some(Parsed::Complete(None, end + 2)),
        _ => None,
    }
}

fn named_key([first, second, third]: [u32; 3], last: u8) -> Option<(KeyCode, KeyModifiers)> {
    let modifiers = modifiers_of(second);
    Some(match last {
        b'Z' => (KeyCode::BackTab, KeyModifiers::SHIFT),
        b'u' if first > 0 => (coded_key(first)?, modifiers),
        b'~' if first == 27 => (coded_key(third)?, modifiers),
        b'~' => (numbered_key(first)?, modifiers),
        b'$' => (numbered_key(first)?, KeyModifiers::SHIFT),
        b'^' => (numbered_key(first)?, KeyModifiers::CONTROL),
        b'@' => (numbered_key(first)?, KeyModifiers::CONTROL | KeyModifiers::SHIFT),
        b'a'..=b'd' if first == 0 => (letter_key(last.to_ascii_uppercase())?, KeyModifiers::SHIFT),
        _ if first <= 1 => (letter_key(last)?, modifiers),
        _ => return None,
    })
}

fn letter_key(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'H' => KeyCode::Home,
        b'F' => KeyCode::End,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        _ => return None,
    })
}

fn numbered_key(number: u32) -> Option<KeyCode> {
    Some(match u8::try_from(number).ok()? {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        number @ 11..=15 => KeyCode::F(number - 10),
        number @ 17..=21 => KeyCode::F(number - 11),
        number @ 23..=26 => KeyCode::F(number - 12),
        number @ 28..=29 => KeyCode::F(number - 13),
        number @ 31..=34 => KeyCode::F(number - 14),
        _ => return None,
    })
}

/// A key by its code point, as tmux sends it with `extended-keys`.
fn coded_key(code: u32) -> Option<KeyCode> {
    Some(match char::from_u32(code)? {
        '\r' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '\x1b' => KeyCode::Esc,
        '\x7f' => KeyCode::Backspace,
        // The private use area stands for keys such as Caps Lock.
        '\0'..='\x1f' | '\u{e000}'..='\u{f8ff}' => return None,
        character => KeyCode::Char(character),
    })
}

fn modifiers_of(parameter: u32) -> KeyModifiers {
    let bits = parameter.saturating_sub(1);
    let mut modifiers = KeyModifiers::NONE;
    modifiers.set(KeyModifiers::SHIFT, bits & 1 != 0);
    modifiers.set(KeyModifiers::ALT, bits & 2 != 0);
    modifiers.set(KeyModifiers::CONTROL, bits & 4 != 0);
    modifiers.set(KeyModifiers::SUPER, bits & 8 != 0);
    modifiers
}

fn mouse(code: u32, column: u32, row: u32, is_release: bool) -> Option<Event> {
    let buttons = [MouseButton::Left, MouseButton::Middle, MouseButton::Right];
    let kind = match (code & !0b1_1100, buttons.get(code as usize & 3)) {
        (0..=2, Some(&button)) if is_release => MouseEventKind::Up(button),
        (0..=2, Some(&button)) => MouseEventKind::Down(button),
        (3, _) => MouseEventKind::Up(MouseButton::Left),
        (32..=34, Some(&button)) => MouseEventKind::Drag(button),
        (64, _) => MouseEventKind::ScrollUp,
        (65, _) => MouseEventKind::ScrollDown,
        _ => return None,
    };
    Some(Event::Mouse(MouseEvent {
        kind,
        column: u16::try_from(column.checked_sub(1)?).ok()?,
        row: u16::try_from(row.checked_sub(1)?).ok()?,
        modifiers: modifiers_of((code >> 2 & 0b111) + 1),
    }))
}

/// The first three parameters, with 0 for one that is left out.
fn numbers(parameters: &str) -> [u32; 3] {
    let mut numbers = parameters.split(';').map(|it| it.split(':').next()?.parse().ok());
    std::array::from_fn(|_| numbers.next().flatten().unwrap_or(0))
}
