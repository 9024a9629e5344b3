//! Keeping users' text as text, in markup and on the terminal.

use std::borrow::Cow;

/// Appends `text` so that it is safe in HTML or XML, as content or as a quoted attribute.
pub fn push_html(out: &mut String, text: &str) {
    // Most text has nothing to replace. Without an early exit, this test runs on whole vectors.
    let is_special = |byte: u8| {
        (byte < b' ' && byte != b'\n') | (byte | 1 == b'\'') | (byte | 2 == b'>') | (byte == b'"')
    };
    if !text.bytes().fold(false, |found, byte| found | is_special(byte)) {
        return out.push_str(text);
    }
    let mut copied = 0;
    for (index, byte) in text.bytes().enumerate() {
        let replacement = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\'' => "&#39;",
            // XML has no way to write these.
            0..=8 | 11 | 12 | 14..=31 => "\u{FFFD}",
            _ => continue,
        };
        out.push_str(&text[copied..index]);
        out.push_str(replacement);
        copied = index + 1;
    }
    out.push_str(&text[copied..]);
}

pub fn html(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_html(&mut out, text);
    out
}

/// The sign that stands for a character that a terminal would act on.
pub fn control_sign(character: char) -> Option<char> {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)),
        '\x7f' => Some('␡'),
        // Direction overrides would reorder the cells around them.
        '\u{80}'..='\u{9f}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => Some('\u{FFFD}'),
        _ => None,
    }
}

/// One line of text with its control characters made visible.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(|c| control_sign(c).is_some()) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| control_sign(c).unwrap_or(c)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_terminal_codes_become_text() {
        assert_eq!(html("<a b=\"c\">&'é"), "&lt;a b=&quot;c&quot;&gt;&amp;&#39;é");
        for (text, escaped) in
            [("&", "&amp;"), ("'", "&#39;"), ("<", "&lt;"), (">", "&gt;"), ("\0", "\u{FFFD}")]
        {
            assert_eq!(html(text), escaped);
        }
        assert_eq!(printable("a\x1b[2J\u{9b}\n"), "a␛[2J\u{FFFD}␊");
    }
}
