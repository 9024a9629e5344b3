//! The one place where a heading gets its id.

use foldhash::HashMap;
use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup as Group};

/// Whose ids a site has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdRule {
    GitHub,
    Hugo,
    HugoAscii,
    Blackfriday,
    Verne,
    Lazysite,
}

/// A heading's words in the forms that the rules start from.
#[derive(Default)]
pub struct Wording {
    /// As in the file, markup and all.
    pub written: String,
    /// What a reader sees.
    pub shown: String,
    /// The part of them that Hugo takes.
    pub literal: String,
    /// The heading holds nothing at all.
    pub is_blank: bool,
}

/// Hands out ids, each once.
pub struct Ids {
    rule: IdRule,
    /// Each id given, with the last suffix that was tried on it.
    given: HashMap<String, usize>,
}

impl Ids {
    pub fn new(rule: IdRule) -> Self {
        Self { rule, given: HashMap::default() }
    }

    /// Notes an id that the author wrote.
    pub fn reserve(&mut self, id: &str) {
        self.given.entry(id.to_owned()).or_default();
    }

    pub fn next(&mut self, wording: &Wording) -> String {
        let mut base = self.rule.slug(wording);
        if self.rule == IdRule::Lazysite || (self.rule.is_hugos() && wording.is_blank) {
            return base;
        }
        if base.is_empty() {
            base.push_str("heading");
        }
        let mut id = base.clone();
        if let Some(mut suffix) = self.given.get(&base).copied() {
            while self.given.contains_key(&id) {
                suffix += 1;
                id = format!("{base}-{suffix}");
            }
            self.given.insert(base, suffix);
        }
        self.reserve(&id);
        id
    }
}

impl IdRule {
    pub fn is_hugos(self) -> bool {
        matches!(self, Self::Hugo | Self::HugoAscii | Self::Blackfriday)
    }

    /// The id of plain `text`, before any suffix for repeats.
    pub fn slug_of(self, text: &str) -> String {
        let text = text.to_owned();
        self.slug(&Wording {
            written: text.clone(),
            shown: text.clone(),
            literal: text,
            is_blank: false,
        })
    }

    fn slug(self, wording: &Wording) -> String {
        match self {
            Self::GitHub => {
                let kept = Group::Letter
                    .union(Group::Mark)
                    .union(Group::Number)
                    .union(Group::ConnectorPunctuation);
                hyphenate(&wording.shown.trim().to_lowercase(), |c| is_in(kept, c))
            }
            Self::Hugo => hugo(&wording.literal),
            Self::HugoAscii => {
                let decomposed =
                    DecomposingNormalizerBorrowed::new_nfd().normalize(&wording.literal);
                hugo(&decomposed).chars().filter(char::is_ascii).collect()
            }
            Self::Blackfriday => {
                let is_word = |c| is_in(Group::Letter.union(Group::Number), c);
                join_words(wording.literal.split(|c| !is_word(c)).map(lower_by_letter))
            }
            Self::Verne => join_words(wording.written.split([' ', '\t', '-', '_']).map(|word| {
                word.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
            })),
            Self::Lazysite => (wording.written.chars().map(|c| c.to_ascii_lowercase()))
                .filter(|&c| c.is_ascii_alphanumeric() || ":_.-".contains(c))
                .skip_while(|c| !c.is_ascii_alphabetic())
                .collect(),
        }
    }
}

fn is_in(group: Group, character: char) -> bool {
    group.contains(CodePointMapData::<GeneralCategory>::new().get(character))
}

fn hugo(text: &str) -> String {
    hyphenate(&lower_by_letter(text.trim()), |c| {
        c == '_' || is_in(Group::Letter.union(Group::DecimalNumber), c)
    })
}

/// Go lower-cases one character to one, whatever stands around it.
fn lower_by_letter(text: &str) -> String {
    text.chars().filter_map(|c| c.to_lowercase().next()).collect()
}

fn hyphenate(text: &str, keep: impl Fn(char) -> bool) -> String {
    let convert = |c| if matches!(c, ' ' | '-') { Some('-') } else { keep(c).then_some(c) };
    text.chars().filter_map(convert).collect()
}

fn join_words(words: impl Iterator<Item = String>) -> String {
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}
