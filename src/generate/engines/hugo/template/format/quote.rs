//! Text in quotes, as Go writes it.

use std::fmt::Write;

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup as Group};

pub fn quote(text: &str, mark: char, is_ascii_only: bool) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push(mark);
    for character in text.chars() {
        let code = u32::from(character);
        match character {
            _ if character == mark || character == '\\' => out.extend(['\\', character]),
            ' '..='~' => out.push(character),
            '\u{7}'..='\r' => out.extend(['\\', char::from(b"abtnvfr"[code as usize - 7])]),
            '\0'..='\u{7f}' => _ = write!(out, "\\x{code:02x}"),
            _ if !is_ascii_only && is_printable(character) => out.push(character),
            '\0'..='\u{ffff}' => _ = write!(out, "\\u{code:04x}"),
            _ => _ = write!(out, "\\U{code:08x}"),
        }
    }
    out.push(mark);
    out
}

pub fn is_printable(character: char) -> bool {
    let category = CodePointMapData::<GeneralCategory>::new().get(character);
    character == ' ' || !(Group::Other.contains(category) || Group::Separator.contains(category))
}

pub fn fits_backquotes(text: &str) -> bool {
    !text
        .contains(|it: char| it == '`' || it == '\u{feff}' || (it.is_ascii_control() && it != '\t'))
}
