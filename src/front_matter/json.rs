//! JSON to a tree of nodes. serde_json reads the single values, but it keeps no positions.

use std::ops::Range;

use super::node::keep_last_of_each_key;
use super::{DEPTH_LIMIT, Entry, Node, Value};
use crate::source::TextFinding;

/// After an error, the node holds what came before it. Repeated keys at the top are left to the
/// caller.
pub fn read(text: &str, range: Range<usize>) -> (Node, Vec<TextFinding>) {
    let mut reader = Reader { text: &text[..range.end], at: range.start, findings: Vec::new() };
    let mut root = Node::default();
    if reader.peek().is_some() {
        let outcome = reader.value(&mut root, 0).and_then(|()| match reader.peek() {
            Some(_) => Err(reader.expected("nothing more")),
            None => Ok(()),
        });
        reader.findings.extend(outcome.err());
    }
    (root, reader.findings)
}

/// Where the value at `start` ends, if it is valid.
pub fn end_of_value(text: &str, start: usize) -> Option<usize> {
    let mut reader = Reader { text, at: start, findings: Vec::new() };
    reader.value(&mut Node::default(), 0).ok()?;
    Some(reader.at)
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    findings: Vec<TextFinding>,
}

impl Reader<'_> {
    /// Moves past white space to the next sign.
    fn peek(&mut self) -> Option<u8> {
        let rest = self.text[self.at..].trim_ascii_start();
        let sign = rest.bytes().next()?;
        self.at = self.text.len() - rest.len();
        Some(sign)
    }

    fn take(&mut self, sign: u8) -> bool {
        let found = self.peek() == Some(sign);
        self.at += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> TextFinding {
        TextFinding::error(self.at..self.at, format!("this is not valid JSON: expected {what}"))
    }

    fn value(&mut self, node: &mut Node, depth: usize) -> Result<(), TextFinding> {
        let sign = self.peek();
        let start = self.at;
        let outcome = match sign {
            Some(b'{' | b'[') if depth >= DEPTH_LIMIT => {
                Err(self.expected(&format!("no more than {DEPTH_LIMIT} levels of nesting")))
            }
            Some(b'{') => {
                let mut entries = Vec::new();
                let outcome = self.members(b'}', |reader| reader.entry(&mut entries, depth));
                if depth > 0 {
                    keep_last_of_each_key(&mut entries, &mut self.findings);
                }
                node.value = Value::Map(entries);
                outcome
            }
            Some(b'[') => {
                let mut items = Vec::new();
                let outcome = self.members(b']', |reader| {
                    reader.value(items.push_mut(Node::default()), depth + 1)
                });
                node.value = Value::List(items);
                outcome
            }
            Some(b'"') => self.string().map(|text| node.value = Value::Text(text)),
            _ => self.word().map(|value| node.value = value),
        };
        node.range = start..self.at;
        outcome
    }

    fn members(
        &mut self,
        closer: u8,
        mut member: impl FnMut(&mut Self) -> Result<(), TextFinding>,
    ) -> Result<(), TextFinding> {
        self.at += 1;
        if self.take(closer) {
            return Ok(());
        }
        loop {
            member(self)?;
            if self.take(closer) {
                return Ok(());
            }
            if !self.take(b',') {
                return Err(self.expected(&format!("`,` or `{}`", char::from(closer))));
            }
        }
    }

    fn entry(&mut self, entries: &mut Vec<Entry>, depth: usize) -> Result<(), TextFinding> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        let start = self.at;
        let key = self.string()?;
        let entry = Entry { key, key_range: start..self.at, node: Node::default() };
        if !self.take(b':') {
            return Err(self.expected("`:`"));
        }
        self.value(&mut entries.push_mut(entry).node, depth + 1)
    }

    fn string(&mut self) -> Result<String, TextFinding> {
        let mut strings = serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter();
        let Some(Ok(text)) = strings.next() else {
            return Err(self.expected("text with valid escapes and a closing quote"));
        };
        self.at += strings.byte_offset();
        Ok(text)
    }

    fn word(&mut self) -> Result<Value, TextFinding> {
        let rest = &self.text[self.at..];
        let is_end = |c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c);
        let word = &rest[..rest.find(is_end).unwrap_or(rest.len())];
        let value = match serde_json::from_str(word).map_err(|_| self.expected("a value"))? {
            serde_json::Value::Bool(flag) => Value::Bool(flag),
            serde_json::Value::Number(number) => match number.as_i64() {
                Some(number) => Value::Integer(number),
                None => Value::Float(number.as_f64().unwrap_or_default(), word.to_owned()),
            },
            _ => Value::Null,
        };
        self.at += word.len();
        Ok(value)
    }
}
