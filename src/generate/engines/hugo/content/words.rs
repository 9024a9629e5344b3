//! Counting the words of a page.

use std::sync::Arc;

use crate::generate::engines::hugo::functions::plainify;

const WORDS_A_MINUTE: usize = 212;
const CJK_CHARACTERS_A_MINUTE: usize = 500;

#[derive(Clone, Default)]
pub struct Words {
    pub plain: Arc<str>,
    pub count: usize,
    pub minutes: usize,
}

impl Words {
    pub fn new(html: &str, is_cjk: bool) -> Self {
        let plain = plainify(html);
        let words = plain.split_whitespace();
        let count = if is_cjk { words.map(cjk_weight).sum() } else { words.count() };
        let speed = if is_cjk { CJK_CHARACTERS_A_MINUTE } else { WORDS_A_MINUTE };
        Self { plain: plain.into(), count, minutes: count.div_ceil(speed) }
    }
}

/// In a Chinese, Japanese or Korean text, each character counts, unless the word is all ASCII.
pub fn cjk_weight(word: &str) -> usize {
    if word.is_ascii() { 1 } else { word.chars().count() }
}

/// Whether a text has a character of the Han, Hangul, Hiragana or Katakana script.
pub fn has_cjk(text: &str) -> bool {
    text.chars().any(|c| {
        matches!(u32::from(c),
            0x1100..=0x11FF | 0x2E80..=0x2FD5 | 0x3005 | 0x3007 | 0x3021..=0x3029
            | 0x3041..=0x3096 | 0x309D..=0x309F | 0x30A1..=0x30FA | 0x30FD..=0x30FF
            | 0x3131..=0x318E | 0x31F0..=0x321E | 0x3400..=0x4DBF | 0x4E00..=0x9FFF
            | 0xAC00..=0xD7FB | 0xF900..=0xFAD9 | 0xFF66..=0xFFDC | 0x2_0000..=0x3_23AF)
    })
}
