//! YAML, TOML and JSON as one tree in which every value knows its bytes.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::{HashSet, HashSetExt};

use crate::source::TextFinding;

/// A value and where it is written. The range counts in the whole file and includes quotes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub value: Value,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Integer(i64),
    /// A number keeps its spelling, because `1.10` is more often a version than a quantity.
    Float(f64, String),
    /// Dates are text too, as they are written.
    Text(String),
    List(Vec<Node>),
    /// Entries are in the order written. Of repeated keys only the last is kept.
    Map(Vec<Entry>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub key: String,
    pub key_range: Range<usize>,
    pub node: Node,
}

/// One step on the way from the top of a file to a value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Key(String),
    Index(usize),
}

impl From<&str> for Step {
    fn from(key: &str) -> Self {
        Self::Key(key.to_owned())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl Value {
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(items.into_iter().map(Node::from).collect())
    }

    pub fn map<'a>(entries: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        let entry = |(key, value): (&str, Self)| Entry {
            key: key.to_owned(),
            key_range: 0..0,
            node: value.into(),
        };
        Self::Map(entries.into_iter().map(entry).collect())
    }
}

impl From<Value> for Node {
    /// A node that is written nowhere.
    fn from(value: Value) -> Self {
        Self { value, range: 0..0 }
    }
}

impl Node {
    /// The entry with this key, in any letter case; the exact spelling wins.
    pub fn entry(&self, key: &str) -> Option<&Entry> {
        let mut alike = self.entries().iter().filter(|entry| entry.key.eq_ignore_ascii_case(key));
        let first = alike.next()?;
        if first.key == key { Some(first) } else { alike.find(|e| e.key == key).or(Some(first)) }
    }

    /// The value of a key, unless it is null.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entry(key).map(|entry| &entry.node).filter(|node| node.value != Value::Null)
    }

    /// The value at a dotted key, through nested maps: `link.errorlevel`.
    pub fn lookup(&self, dotted: &str) -> Option<&Self> {
        dotted.split('.').try_fold(self, |node, key| node.get(key))
    }

    pub fn follow(&self, steps: &[Step]) -> Option<&Self> {
        steps.iter().try_fold(self, |node, step| match (step, &node.value) {
            (Step::Key(key), _) => node.entry(key).map(|entry| &entry.node),
            (Step::Index(index), Value::List(items)) => items.get(*index),
            (Step::Index(_), _) => None,
        })
    }

    /// The entries of a map. Any other value has none.
    pub fn entries(&self) -> &[Entry] {
        if let Value::Map(entries) = &self.value { entries } else { &[] }
    }

    /// The items of a list. Any other value is a list of itself, as in `tags: sea`.
    pub fn items(&self) -> &[Self] {
        match &self.value {
            Value::List(items) => items,
            Value::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// Any single value as text.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        match &self.value {
            Value::Text(text) | Value::Float(_, text) => Some(Cow::Borrowed(text)),
            Value::Integer(number) => Some(Cow::Owned(number.to_string())),
            Value::Bool(flag) => Some(Cow::Borrowed(if *flag { "true" } else { "false" })),
            Value::Null | Value::List(_) | Value::Map(_) => None,
        }
    }

    /// A truth value in any of the ways that people write one.
    pub fn flag(&self) -> Option<bool> {
        match self.text()?.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Some(true),
            "false" | "no" | "off" | "0" => Some(false),
            _ => None,
        }
    }

    /// A number, quoted or not, without its fraction.
    pub fn integer(&self) -> Option<i64> {
        match &self.value {
            Value::Integer(number) => Some(*number),
            Value::Float(number, _) => Some(*number as i64),
            Value::Text(text) => text.trim().parse::<f64>().ok().map(|number| number as i64),
            _ => None,
        }
    }

    /// The text at a dotted key, unless it is empty.
    pub fn text_at(&self, dotted: &str) -> Option<String> {
        self.lookup(dotted)?.text().filter(|text| !text.is_empty()).map(Cow::into_owned)
    }

    pub fn flag_at(&self, dotted: &str) -> Option<bool> {
        self.lookup(dotted)?.flag()
    }

    /// The items at a dotted key; none if it is missing.
    pub fn items_at(&self, dotted: &str) -> &[Self] {
        self.lookup(dotted).map_or(&[], Self::items)
    }

    /// The entries at a dotted key; none if it is missing.
    pub fn entries_at(&self, dotted: &str) -> &[Entry] {
        self.lookup(dotted).map_or(&[], Self::entries)
    }

    pub fn is_map(&self) -> bool {
        matches!(self.value, Value::Map(_))
    }

    /// Lays `other` over this node: maps merge key by key, anything else is replaced.
    pub fn merge(&mut self, other: &Self) {
        let (Value::Map(entries), Value::Map(added)) = (&mut self.value, &other.value) else {
            return self.clone_from(other);
        };
        for new in added {
            match entries.iter_mut().find(|old| old.key.eq_ignore_ascii_case(&new.key)) {
                Some(old) => old.node.merge(&new.node),
                None => entries.push(new.clone()),
            }
        }
    }

    /// A map with this node as its only value.
    pub fn under(self, key: &str) -> Self {
        Value::Map(vec![Entry { key: key.to_owned(), key_range: 0..0, node: self }]).into()
    }
}

/// Drops each entry whose key comes again later, and warns at the repetition. Gives those that
/// it dropped.
pub(super) fn keep_last_of_each_key(
    entries: &mut Vec<Entry>,
    findings: &mut Vec<TextFinding>,
) -> Vec<Entry> {
    // Most maps are small, and for them comparing is quicker than hashing.
    let repeats = |(index, entry): (usize, &Entry)| {
        entries[..index].iter().any(|earlier| earlier.key == entry.key)
    };
    if entries.len() <= 16 && !entries.iter().enumerate().any(repeats) {
        return Vec::new();
    }
    let mut seen = HashSet::with_capacity(entries.len());
    for entry in entries.iter() {
        if seen.insert(entry.key.as_str()) {
            continue;
        }
        let message = format!("the key `{}` is given twice; the last value counts", entry.key);
        findings.push(TextFinding::warning(entry.key_range.clone(), message));
    }
    let mut is_last: Vec<bool> = entries.iter().rev().map(|e| seen.remove(&*e.key)).collect();
    entries.extract_if(.., |_| !is_last.pop().unwrap_or(true)).collect()
}
