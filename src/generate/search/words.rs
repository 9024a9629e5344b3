//! Cutting text into the words of the search index.
//!
//! `search-index.js` in the `docs` theme does the same to a query. The two must agree.

use foldhash::{HashMap, HashMapExt};
use icu_normalizer::DecomposingNormalizerBorrowed;

const LONGEST_WORD: usize = 24;
/// Words that start with the same few characters share a file, so a prefix finds them all.
const KEY_LENGTH: usize = 3;

/// The distinct words of one page, sorted by the file that each belongs in.
#[derive(Debug, Default, PartialEq)]
pub struct Words {
    text: String,
    entries: Vec<Entry>,
}

#[derive(Debug, PartialEq)]
struct Entry {
    start: u32,
    shard: u16,
    length: u8,
    weight: u8,
}

/// A page's text, from the most telling part to the least.
pub struct Fields<'a> {
    pub title: &'a str,
    /// Headings, the description and terms.
    pub labels: &'a str,
    pub body: &'a str,
}

impl Words {
    pub fn new(fields: &Fields<'_>, shards: u16) -> Self {
        let [title, labels, body] = [fields.title, fields.labels, fields.body].map(fold);
        let mut counts: HashMap<&str, [u32; 3]> = HashMap::with_capacity(body.len() / 16);
        for (field, text) in [&title, &labels, &body].into_iter().enumerate() {
            split(text, &mut |word| counts.entry(word).or_default()[field] += 1);
        }
        let title_length = counts.values().filter(|count| count[0] > 0).count().max(1) as u32;
        let mut words: Vec<_> =
            counts.iter().map(|(&word, count)| (sort_key(word, shards), word, count)).collect();
        words.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.cmp(b.1)));
        let mut text = String::with_capacity(words.iter().map(|(_, word, _)| word.len()).sum());
        let entries = words.iter().map(|&(key, word, &[title, labels, body])| {
            let shard = (key >> 48) as u16;
            // A word says more about a page the shorter the title that it is in.
            let weight = title.min(1) * (30 + 60 / title_length) + labels.min(3) * 6;
            let weight = weight + body.min(64).isqrt() * 2;
            let start = text.len() as u32;
            text.push_str(word);
            Entry { start, shard, length: word.len() as u8, weight: weight as u8 }
        });
        let entries = entries.collect();
        Self { text, entries }
    }

    /// Each file that has some of these words, and where they start among them.
    pub fn shards(&self) -> impl Iterator<Item = (u16, u32)> {
        let runs = self.entries.chunk_by(|a, b| a.shard == b.shard);
        runs.scan(0, |start, run| {
            Some((run[0].shard, std::mem::replace(start, *start + run.len() as u32)))
        })
    }

    /// The words that belong in one file, with their weights.
    pub fn in_shard(&self, shard: u16) -> impl Iterator<Item = (&str, u8)> {
        self.in_shard_from(shard, self.entries.partition_point(|entry| entry.shard < shard))
    }

    pub fn in_shard_from(&self, shard: u16, start: usize) -> impl Iterator<Item = (&str, u8)> {
        let entries = self.entries[start..].iter().take_while(move |entry| entry.shard == shard);
        entries.map(|entry| {
            (&self.text[entry.start as usize..][..usize::from(entry.length)], entry.weight)
        })
    }
}

/// The text in lower case, without accents.
fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // One curly quote must not send a whole page down the slow path, so only its word goes.
    let mut folded = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.bytes().position(|byte| !byte.is_ascii()) {
        let start = rest[..at].rfind(' ').unwrap_or(0);
        let end = rest[at..].find(' ').map_or(rest.len(), |length| at + length);
        folded.push_str(&rest[..start]);
        folded.push_str(&fold_unicode(&rest[start..end]));
        rest = &rest[end..];
    }
    folded.push_str(rest);
    folded.make_ascii_lowercase();
    folded
}

fn fold_unicode(text: &str) -> String {
    let mut bare = DecomposingNormalizerBorrowed::new_nfd().normalize(text).into_owned();
    bare.retain(|character| !matches!(character, '\u{300}'..='\u{36f}' | '\u{3099}' | '\u{309a}'));
    bare.to_lowercase()
}

/// Scripts that are written without spaces give each character and each pair of them.
fn split<'a>(text: &'a str, found: &mut impl FnMut(&'a str)) {
    let mut word = |word: &'a str| match word.len() {
        0 => {}
        1..=LONGEST_WORD => found(word),
        _ => found(word.char_indices().nth(LONGEST_WORD).map_or(word, |(end, _)| &word[..end])),
    };
    let mut start = 0;
    let mut unspaced_before = None;
    let mut next = 0;
    loop {
        // Most of a text is ASCII letters, which need no decoding.
        let letters =
            text.as_bytes()[next..].iter().take_while(|byte| byte.is_ascii_lowercase()).count();
        if letters > 0 {
            unspaced_before = None;
        }
        let at = next + letters;
        let Some(character) = text[at..].chars().next() else { break };
        next = at + character.len_utf8();
        let is_letter = character.is_alphanumeric();
        if is_letter && !is_unspaced(character) {
            unspaced_before = None;
            continue;
        }
        word(&text[start..at]);
        start = next;
        if is_letter {
            word(&text[at..start]);
            word(unspaced_before.map_or("", |before| &text[before..start]));
        }
        unspaced_before = is_letter.then_some(at);
    }
    word(&text[start..]);
}

fn is_unspaced(character: char) -> bool {
    matches!(character,
        '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}')
}

/// The word's shard above its first six bytes. Most words are then sorted by comparing numbers.
fn sort_key(word: &str, shards: u16) -> u64 {
    let mut key = u64::from(shard_of(word, shards));
    for index in 0..6 {
        key = key << 8 | u64::from(word.as_bytes().get(index).copied().unwrap_or(0));
    }
    key
}

fn shard_of(word: &str, shards: u16) -> u16 {
    let key = word.chars().take(KEY_LENGTH);
    key.fold(0, |hash, character| (hash * 31 + u32::from(character)) % 65521) as u16 % shards
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words_of(title: &str, body: &str) -> Vec<(String, u8)> {
        let words = Words::new(&Fields { title, labels: "", body }, 1);
        words.in_shard(0).map(|(word, weight)| (word.to_owned(), weight)).collect()
    }

    #[test]
    fn accents_fold_and_unspaced_text_gives_pairs() {
        let words: Vec<_> = words_of("", "Café, CAFE! x潮汐表y").into_iter().map(|w| w.0).collect();
        assert_eq!(words, ["cafe", "x", "y", "汐", "汐表", "潮", "潮汐", "表"]);
    }

    #[test]
    fn folding_word_by_word_equals_folding_the_whole() {
        for text in ["É", "A ΟΔΟΣ B’S ΑΣ.Α Σ", " \u{301}A İ\nÀ  ガ Z"] {
            assert_eq!(fold(text), fold_unicode(text));
        }
    }

    #[test]
    fn a_title_outweighs_any_repetition() {
        assert!(
            words_of("a long title about tides", "")[3].1
                > words_of("", &"tides ".repeat(999))[0].1
        );
    }
}
