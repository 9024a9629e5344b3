//! Comparing titles by the alphabet of a language.

use std::borrow::Cow;
use std::cmp::Ordering;

use icu_collator::options::{CollatorOptions, Strength};
use icu_collator::{Collator, CollatorBorrowed};
use icu_locale_core::Locale;

/// A letter of each script that some language ranks before Latin.
const OTHER_SCRIPTS: [&str; 12] = ["中", "가", "я", "α", "ا", "א", "क", "ক", "ก", "த", "ա", "ა"];
/// The kana by their vowel, which each row starts with.
const KANA: [&str; 5] = [
    "アァカガサザタダナハバパマヤャラワ",
    "イィキギシジチヂニヒビピミリ",
    "ウゥクグスズツヅヌフブプムユュルヴ",
    "エェケゲセゼテデネヘベペメレ",
    "オォコゴソゾトドノホボポモヨョロヲ",
];

/// Unicode's order for the language, with the ways in which Hugo's differs from it: Latin letters
/// always come first, a long Japanese vowel counts before its consonant, and Japanese ranks foreign
/// Chinese characters before its own.
pub struct Alphabet {
    full: Option<CollatorBorrowed<'static>>,
    /// Compares single letters, in a language that would rank its own script first.
    letters: Option<CollatorBorrowed<'static>>,
    is_japanese: bool,
}

impl Alphabet {
    pub fn of(language: &str) -> Self {
        let locale: Locale = language.parse().unwrap_or(Locale::UNKNOWN);
        let collator = |strength| {
            let mut options = CollatorOptions::default();
            options.strength = Some(strength);
            Collator::try_new((&locale).into(), options).ok()
        };
        let leads = |letters: &CollatorBorrowed<'_>| {
            OTHER_SCRIPTS.iter().any(|letter| letters.compare(letter, "a").is_lt())
        };
        Self {
            full: collator(Strength::Tertiary),
            letters: collator(Strength::Primary).filter(leads),
            is_japanese: locale.id.language.as_str() == "ja",
        }
    }

    pub fn compare(&self, a: &str, b: &str) -> Ordering {
        let Some(full) = &self.full else { return a.cmp(b) };
        let key = |text| foreign_characters_first(full, vowels_first(text));
        let [a, b] = [a, b].map(|text| if self.is_japanese { key(text) } else { text.into() });
        let by_letter =
            self.letters.as_ref().map_or(Ordering::Equal, |letters| latin_first(letters, &a, &b));
        by_letter.then_with(|| full.compare(&a, &b))
    }
}

fn latin_first(letters: &CollatorBorrowed<'_>, a: &str, b: &str) -> Ordering {
    let is_other_script = |letter: &str| {
        let is_latin = letters.compare(letter, "a").is_ge() && letters.compare(letter, "z").is_le();
        !letter.is_ascii() && !is_latin && letters.compare(letter, "9").is_gt()
    };
    let [mut a, mut b] = [a, b].map(|text| {
        text.split_inclusive(|_| true).filter(|letter| letters.compare(letter, "").is_ne())
    });
    loop {
        let order = match (a.next(), b.next()) {
            (Some(a), Some(b)) => {
                is_other_script(a).cmp(&is_other_script(b)).then_with(|| letters.compare(a, b))
            }
            (a, b) => return a.is_some().cmp(&b.is_some()),
        };
        if order.is_ne() {
            return order;
        }
    }
}

/// Ranks the Chinese characters that Japanese does not use before those that it does.
fn foreign_characters_first<'a>(order: &CollatorBorrowed<'_>, text: Cow<'a, str>) -> Cow<'a, str> {
    let is_han = |character| matches!(character, '\u{4e00}'..='\u{9fff}');
    if !text.contains(is_han) {
        return text;
    }
    let mut key = String::with_capacity(2 * text.len());
    for letter in text.split_inclusive(|_| true) {
        // These are the last, the first and the second character of the Japanese order.
        if letter.starts_with(is_han) {
            key.push(if order.compare(letter, "熙").is_gt() { '亜' } else { '唖' });
        }
        key.push_str(letter);
    }
    key.into()
}

/// `サー` counts as `アサ`.
fn vowels_first(text: &str) -> Cow<'_, str> {
    if !text.contains('ー') {
        return text.into();
    }
    let mut key = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let row = KANA.iter().find(|row| row.contains(character));
        if let Some(row) = row
            && characters.next_if_eq(&'ー').is_some()
        {
            key.extend(row.chars().next());
        }
        key.push(character);
    }
    key.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_the_order_that_hugo_gives_it() {
        for (language, titles) in [
            ("en", &["10", "9", "A", "b", "C", "É", "f"][..]),
            ("sv", &["zebra", "åsna"]),
            ("ru", &["API x", "API я", "Zen", "Абзац"]),
            ("zh-cn", &["Zen", "安全", "版本"]),
            ("ja", &["Pod", "サーバー", "アジャイル", "エッジ", "データ"]),
            ("ja", &["あ", "们", "隐", "亜", "一", "写", "腕"]),
        ] {
            let alphabet = Alphabet::of(language);
            assert!(titles.is_sorted_by(|a, b| alphabet.compare(a, b).is_lt()), "{language}");
        }
    }
}
