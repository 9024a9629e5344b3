//! Counting words, and small helpers for messages and titles.

/// The number of words, for the status line and for templates alike. A word is a run between
/// spaces that has a letter or a digit, and each Chinese or Japanese character is one.
pub fn count_words(text: &str) -> usize {
    let mut words = 0;
    let mut is_counted = false;
    for character in text.chars() {
        if character.is_ascii() {
            // Most text is ASCII, where counting without branches is quicker.
            let is_letter = character.is_ascii_alphanumeric();
            let is_space = matches!(character, ' ' | '\t'..='\r');
            words += usize::from(is_letter & !is_counted);
            is_counted = (is_counted | is_letter) & !is_space;
        } else if is_word_by_itself(character) {
            words += 1;
            is_counted = false;
        } else if character.is_whitespace() {
            is_counted = false;
        } else if !is_counted && character.is_alphanumeric() {
            words += 1;
            is_counted = true;
        }
    }
    words
}

/// Whether `character` is kana or a Han ideograph.
fn is_word_by_itself(character: char) -> bool {
    matches!(character,
        '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}')
}

/// "1 page" or "2 pages", for nouns whose plural adds an `s`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The text with its first character in upper case.
pub fn capitalise(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_not_words_and_each_ideograph_is_one() {
        for (text, words) in
            [("", 0), ("It's low - (très) bas", 4), ("潮汐は。x𠮷", 5), ("밀물\u{a0}썰물", 2)]
        {
            assert_eq!(count_words(text), words, "{text}");
        }
    }
}
