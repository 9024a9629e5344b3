//! The one place where a heading gets its id.

use foldhash::HashMap;

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup as Group};

/// How a generator turns headings into ids. A dialect defines its own, starting from
/// [`GITHUB`](Self::GITHUB).
#[derive(Clone, Copy, Debug)]
pub struct IdRule {
    /// Rules are compared by this name, so each needs its own.
    pub name: &'static str,
    /// Gives the id, before any suffix for repeats.
    pub slug: fn(&HeadingText) -> String,
    /// What comes before the number of a repeated id. With `None`, repeats share one id.
    pub repeat_separator: Option<char>,
    /// The id of a heading whose slug is empty.
    pub fallback: &'static str,
    /// Whether headings are read as Hugo reads them: [`HeadingText::literal`] is filled in, and a blank
    /// heading gets no id.
    pub reads_like_hugo: bool,
}

impl PartialEq for IdRule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for IdRule {}

/// A heading's words in the forms that the rules start from.
#[derive(Default)]
pub struct HeadingText {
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

    pub fn next(&mut self, wording: &HeadingText) -> String {
        let mut base = (self.rule.slug)(wording);
        if self.rule.reads_like_hugo && wording.is_blank {
            return base;
        }
        if base.is_empty() {
            base.push_str(self.rule.fallback);
        }
        let Some(separator) = self.rule.repeat_separator else { return base };
        let mut id = base.clone();
        if let Some(mut suffix) = self.given.get(&base).copied() {
            while self.given.contains_key(&id) {
                suffix += 1;
                id = format!("{base}{separator}{suffix}");
            }
            self.given.insert(base, suffix);
        }
        self.reserve(&id);
        id
    }
}

impl IdRule {
    pub const GITHUB: Self = Self {
        name: "github",
        slug: github,
        repeat_separator: Some('-'),
        fallback: "heading",
        reads_like_hugo: false,
    };

    /// The id of plain `text`, before any suffix for repeats.
    pub fn slug_of(self, text: &str) -> String {
        let text = text.to_owned();
        (self.slug)(&HeadingText {
            written: text.clone(),
            shown: text.clone(),
            literal: text,
            is_blank: false,
        })
    }
}

fn github(wording: &HeadingText) -> String {
    let kept =
        Group::Letter.union(Group::Mark).union(Group::Number).union(Group::ConnectorPunctuation);
    hyphenate(&wording.shown.trim().to_lowercase(), |c| is_in(kept, c))
}

pub fn is_in(group: Group, character: char) -> bool {
    group.contains(CodePointMapData::<GeneralCategory>::new().get(character))
}

/// Turns each space into a hyphen, and drops other characters unless `keep` accepts them.
pub fn hyphenate(text: &str, keep: impl Fn(char) -> bool) -> String {
    let convert = |c| if matches!(c, ' ' | '-') { Some('-') } else { keep(c).then_some(c) };
    text.chars().filter_map(convert).collect()
}

/// Joins the words that are not empty with hyphens.
pub fn join_words(words: impl Iterator<Item = String>) -> String {
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}
