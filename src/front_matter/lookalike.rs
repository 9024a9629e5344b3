//! Characters that pass for others on screen. Word processors, web pages and input methods leave
//! them in front matter, where they change its meaning unseen.

use std::borrow::Cow;

/// A character that is invisible, or looks like one that has a meaning in front matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookalike {
    pub character: char,
    name: &'static str,
    /// The character that it passes for, unless it cannot be seen at all.
    pub plain: Option<char>,
}

const FOREIGN_LETTERS: &str = "аеорсухіѕԁАЕОРСТХαο";
const LATIN_LETTERS: &[u8] = b"aeopcyxisdAEOPCTXao";

impl Lookalike {
    pub fn of(character: char) -> Option<Self> {
        let (name, plain) = match character {
            '\t' | '\n' | '\r' | ' '..='~' => return None,
            '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", Some(' ')),
            '\u{3000}' => ("a full-width space", Some(' ')),
            '\u{2000}'..='\u{200a}' | '\u{205f}' => ("a typographic space", Some(' ')),
            '\u{200b}' => ("a zero-width space", None),
            '\u{feff}' => ("a byte-order mark", None),
            '\u{ad}' => ("a soft hyphen", None),
            '\u{61c}' | '\u{200c}'..='\u{200f}' | '\u{2028}'..='\u{202e}' => (INVISIBLE, None),
            '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' => (INVISIBLE, None),
            '“' | '”' | '„' | '«' | '»' => ("a curly quote", Some('"')),
            '‘' | '’' | '‚' => ("a curly quote", Some('\'')),
            '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", Some('-')),
            '：' => ("a full-width colon", Some(':')),
            '\u{ff01}'..='\u{ff5e}' => {
                ("a full-width character", char::from_u32(u32::from(character) - 0xfee0))
            }
            _ if character.is_control() => ("a control character", None),
            _ => return None,
        };
        Some(Self { character, name, plain })
    }

    /// This is like [`of`](Self::of), but also finds a letter of another alphabet in a word that is
    /// Latin.
    fn of_word(character: char) -> Option<Self> {
        if character.is_ascii_graphic() {
            return None;
        }
        let Some(index) = FOREIGN_LETTERS.chars().position(|letter| letter == character) else {
            return Self::of(character);
        };
        let plain = Some(char::from(LATIN_LETTERS[index]));
        Some(Self { character, name: "a letter of another alphabet", plain })
    }

    /// The first one in a key or a short value.
    pub fn first_in(word: &str) -> Option<Self> {
        word.chars().find_map(Self::of_word)
    }

    pub fn is_same_kind(self, other: Self) -> bool {
        self.name == other.name
    }

    /// A description such as "a no-break space (U+00A0)".
    pub fn describe(self) -> String {
        format!("{} (U+{:04X})", self.name, u32::from(self.character))
    }

    /// What to do about it.
    pub fn advice(self) -> String {
        match self.plain {
            None => "delete it".to_owned(),
            Some(' ') => "type a plain space in its place".to_owned(),
            Some(plain) => format!("type a plain `{plain}` in its place"),
        }
    }
}

const INVISIBLE: &str = "an invisible character";

/// The text that `text` passes for.
pub fn plain_text(text: &str) -> Cow<'_, str> {
    if Lookalike::first_in(text).is_none() {
        return Cow::Borrowed(text);
    }
    text.chars().filter_map(|c| Lookalike::of_word(c).map_or(Some(c), |it| it.plain)).collect()
}

/// The key or value that `word` passes for, without the spaces and quotes around it.
pub fn plain_word(word: &str) -> Cow<'_, str> {
    const AROUND: [char; 5] = [' ', '\t', '\n', '"', '\''];
    match plain_text(word) {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_matches(AROUND)),
        Cow::Owned(text) => Cow::Owned(text.trim_matches(AROUND).to_owned()),
    }
}
