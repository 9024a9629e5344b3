//! From the bytes that a terminal sends to keys, pastes and mouse events.
//!
//! crossterm's own reader stalls after 1,024 bytes, takes `Esc O` and a letter for a function key
//! and Shift-F3 for a cursor report, and cannot be given bytes from elsewhere.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::sequences;

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// How long Esc waits for the rest of a sequence that a slow link has cut in two.
const ESCAPE_TIMEOUT: Duration = Duration::from_millis(25);
/// The same for bytes that nobody would type, which are therefore worth a longer wait.
const SEQUENCE_TIMEOUT: Duration = Duration::from_secs(1);
/// After this silence, a paste without an end is shown as far as it has come.
const PASTE_TIMEOUT: Duration = Duration::from_secs(2);

/// No single key takes more bytes than this.
const LONGEST_KEY: usize = 8;

#[derive(Default)]
pub struct Parser {
    /// Under vim, `Esc O` and a letter is likelier to be three keys than one.
    pub is_modal: bool,
    /// Bytes that may be the start of something longer.
    pending: Vec<u8>,
    paste: Option<Paste>,
}

#[derive(Default)]
struct Paste {
    text: Vec<u8>,
    has_timed_out: bool,
}

/// What some bytes start with.
pub enum Parsed {
    /// An event, or a sequence to ignore, and its length.
    Complete(Option<Event>, usize),
    Incomplete,
}

impl Parser {
    /// Takes bytes that arrived together.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        let mut events = Vec::new();
        // The end of the paste was lost if a single key follows its silence.
        let is_stalled = self.paste.as_ref().is_some_and(|paste| paste.has_timed_out);
        if is_stalled && bytes.len() <= LONGEST_KEY && !bytes.ends_with(b"~") {
            self.paste = None;
        }
        // A key that comes apart from Esc is no Alt key.
        if self.pending == [ESC] && self.paste.is_none() && !bytes.starts_with(b"[") {
            let is_function_key = matches!(bytes, [b'O', _, ..]);
            if !is_function_key {
                events = self.time_out();
            }
        }
        self.pending.extend_from_slice(bytes);
        self.parse_pending(false, &mut events);
        events
    }

    /// How long to wait for more bytes before [`Self::time_out`] is due.
    pub fn timeout(&self) -> Option<Duration> {
        match (&self.paste, &self.pending[..]) {
            (Some(paste), _) => (!paste.has_timed_out).then_some(PASTE_TIMEOUT),
            (None, []) => None,
            (None, [ESC] | [ESC, b'[' | b'O'] | [ESC, b'[', b'[']) => Some(ESCAPE_TIMEOUT),
            (None, _) => Some(SEQUENCE_TIMEOUT),
        }
    }

    /// Takes what is pending for complete.
    pub fn time_out(&mut self) -> Vec<Event> {
        let mut events = Vec::new();
        match &mut self.paste {
            Some(paste) => {
                paste.has_timed_out = true;
                events.extend(pasted(&std::mem::take(&mut paste.text)));
            }
            None => self.parse_pending(true, &mut events),
        }
        events
    }

    fn parse_pending(&mut self, is_final: bool, events: &mut Vec<Event>) {
        let pending = std::mem::take(&mut self.pending);
        let mut rest = &pending[..];
        while !rest.is_empty() {
            if let Some(paste) = &mut self.paste {
                paste.has_timed_out = false;
                let Some(end) = memchr::memmem::find(rest, PASTE_END) else {
                    let (text, tail) = rest.split_at(rest.len() - unfinished_tail(rest));
                    paste.text.extend_from_slice(text);
                    rest = tail;
                    break;
                };
                paste.text.extend_from_slice(&rest[..end]);
                events.extend(pasted(&paste.text));
                self.paste = None;
                rest = &rest[end + PASTE_END.len()..];
            } else if let Some(after) = rest.strip_prefix(PASTE_START) {
                self.paste = Some(Paste::default());
                rest = after;
            } else {
                let Parsed::Complete(event, length) = self.parse(rest, is_final) else { break };
                events.extend(event);
                rest = &rest[length..];
            }
        }
        self.pending = rest.to_vec();
    }

    fn parse(&self, bytes: &[u8], is_final: bool) -> Parsed {
        let sequence = match bytes {
            [ESC] if !is_final => return Parsed::Incomplete,
            // iTerm2 and rxvt send these for Option-Left and Option-Right, which move by words.
            [ESC, ESC, b'[', arrow @ (b'C' | b'D'), ..] if !self.is_modal => {
                let code = if *arrow == b'C' { KeyCode::Right } else { KeyCode::Left };
                return key(code, KeyModifiers::ALT, 4);
            }
            // After Esc, Delete would ask to delete the page.
            [ESC, ESC, b'[', b'3', b'~', ..] if !self.is_modal => {
                return key(KeyCode::Delete, KeyModifiers::ALT, 5);
            }
            // Under vim these are likelier to be Esc and a command than rxvt's Shift and an arrow.
            [ESC, b'[', b'a'..=b'd', ..] if self.is_modal => None,
            [ESC] | [ESC, ESC, ..] => return key(KeyCode::Esc, KeyModifiers::NONE, 1),
            [ESC, b'[', ..] => sequences::control_sequence(bytes),
            [ESC, b'O', ..] => sequences::single_shift(bytes, self.is_modal),
            [ESC, b']' | b'P', ..] => sequences::reply(bytes),
            [ESC, ..] => None,
            _ => return plain_key(bytes, is_final),
        };
        match sequence {
            Some(Parsed::Incomplete) if is_final => alt_key(bytes, is_final),
            Some(parsed) => parsed,
            None => alt_key(bytes, is_final),
        }
    }
}

pub fn key(code: KeyCode, modifiers: KeyModifiers, length: usize) -> Parsed {
    Parsed::Complete(Some(Event::Key(KeyEvent::new(code, modifiers))), length)
}

fn alt_key(bytes: &[u8], is_final: bool) -> Parsed {
    match plain_key(&bytes[1..], is_final) {
        Parsed::Complete(Some(Event::Key(plain)), length) => {
            key(plain.code, plain.modifiers | KeyModifiers::ALT, length + 1)
        }
        other => other,
    }
}

fn plain_key(bytes: &[u8], is_final: bool) -> Parsed {
    let control = |character: u8| key(KeyCode::Char(character.into()), KeyModifiers::CONTROL, 1);
    match bytes[0] {
        b'\r' => key(KeyCode::Enter, KeyModifiers::NONE, 1),
        b'\t' => key(KeyCode::Tab, KeyModifiers::NONE, 1),
        0x7f => key(KeyCode::Backspace, KeyModifiers::NONE, 1),
        0 => control(b' '),
        byte @ 1..=0x1a => control(b'a' + byte - 1),
        byte @ 0x1c..=0x1f => control(b'4' + byte - 0x1c),
        _ => character(bytes, is_final),
    }
}

fn character(bytes: &[u8], is_final: bool) -> Parsed {
    let typed = |character, length| key(KeyCode::Char(character), KeyModifiers::NONE, length);
    let head = &bytes[..bytes.len().min(4)];
    let Some(chunk) = head.utf8_chunks().next() else { return Parsed::Incomplete };
    if let Some(character) = chunk.valid().chars().next() {
        return typed(character, character.len_utf8());
    }
    let is_cut = str::from_utf8(head).is_err_and(|error| error.error_len().is_none());
    if is_cut && !is_final {
        return Parsed::Incomplete;
    }
    // The sign shows that the terminal does not send UTF-8, where silence would hide it.
    typed(char::REPLACEMENT_CHARACTER, chunk.invalid().len())
}

fn pasted(text: &[u8]) -> Option<Event> {
    (!text.is_empty()).then(|| Event::Paste(String::from_utf8_lossy(text).into_owned()))
}

/// How many bytes at the end may belong to the end of a paste or to a character that is cut.
fn unfinished_tail(bytes: &[u8]) -> usize {
    let is_unfinished = |tail: &[u8]| {
        let is_cut =
            |error: std::str::Utf8Error| error.valid_up_to() == 0 && error.error_len().is_none();
        PASTE_END.starts_with(tail) || str::from_utf8(tail).is_err_and(is_cut)
    };
    let longest = bytes.len().min(PASTE_END.len() - 1);
    (1..=longest).rfind(|length| is_unfinished(&bytes[bytes.len() - length..])).unwrap_or(0)
}
