//! YAML events to a tree of nodes.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use granit_parser::{Event, Parser, ScalarStyle, ScanError, StructureStyle};

use super::node::keep_last_of_each_key;
use super::{DEPTH_LIMIT, Entry, Node, Value};
use crate::source::TextFinding;

/// Aliases may repeat this many bytes for each byte of YAML.
const EXPANSION_LIMIT: usize = 1000;
/// Aliases never repeat more than this many bytes in all.
const EXPANSION_CEILING: usize = 64 << 20;

/// Reads the first document in `range`. After an error, the node holds what came before it.
/// Repeated keys at the top are left to the caller.
pub fn read(text: &str, range: Range<usize>) -> (Node, Vec<TextFinding>) {
    let mut builder = Builder {
        text: &text[..range.end],
        cursor: range.start,
        allowance: range.len().saturating_mul(EXPANSION_LIMIT).min(EXPANSION_CEILING),
        ..Builder::default()
    };
    if let Err(finding) = builder.read_events(range) {
        builder.findings.push(finding);
        while !builder.open.is_empty() {
            builder.close(None);
        }
    }
    (builder.root, builder.findings)
}

#[derive(Default)]
struct Builder<'a> {
    text: &'a str,
    /// The end of the last thing read.
    cursor: usize,
    open: Vec<Collection>,
    anchors: HashMap<usize, Node>,
    /// The bytes that anchors and aliases may still copy.
    allowance: usize,
    root: Node,
    findings: Vec<TextFinding>,
}

struct Collection {
    node: Node,
    anchor: usize,
    in_brackets: bool,
    /// A key that waits for its value.
    key: Option<Node>,
}

impl Builder<'_> {
    fn read_events(&mut self, range: Range<usize>) -> Result<(), TextFinding> {
        let options = granit_parser::options! { emit_comments: false };
        for next in Parser::new_from_str_with_options(&self.text[range.clone()], options) {
            let (event, span) = next.map_err(|error| self.explain(&error, range.start))?;
            let span = span.byte_range().map_or(self.cursor..self.cursor, |span| {
                let in_file = |offset| self.text.floor_char_boundary(range.start + offset);
                in_file(span.start)..in_file(span.end.max(span.start))
            });
            match event {
                Event::Scalar { value, style, anchor_id, tag, .. } => {
                    let is_text = tag.is_some_and(|tag| tag.is_yaml_core_schema_tag("str"));
                    let node = self.scalar(value.into_owned(), style, is_text, span);
                    self.cursor = self.cursor.max(node.range.end);
                    self.add(node, anchor_id);
                }
                Event::Alias { anchor_id, .. } => self.alias(anchor_id, span)?,
                Event::SequenceStart { style, anchor_id, .. } => {
                    self.begin(Value::List(Vec::new()), style, anchor_id, span)?;
                }
                Event::MappingStart { style, anchor_id, .. } => {
                    self.begin(Value::Map(Vec::new()), style, anchor_id, span)?;
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => self.close(Some(span)),
                Event::DocumentEnd { .. } => break,
                _ => {}
            }
        }
        Ok(())
    }

    fn explain(&self, error: &ScanError, base: usize) -> TextFinding {
        let offset = error.marker().byte_offset().map_or(self.cursor, |offset| base + offset);
        // An error at the very end belongs to the last line, not to the closing fence.
        let offset = self.text.floor_char_boundary(offset.min(self.text.trim_end().len()));
        TextFinding::error(offset..offset, format!("this is not valid YAML: {}", error.info()))
    }

    fn scalar(&self, text: String, style: ScalarStyle, is_text: bool, span: Range<usize>) -> Node {
        let end = span.start + self.text[span.clone()].trim_ascii_end().len();
        match style {
            ScalarStyle::Plain { implicit: true, .. } => {
                let at = self.after_indicator();
                Node { value: Value::Null, range: at..at }
            }
            ScalarStyle::Plain { .. } if !is_text => {
                Node { value: resolve(text), range: span.start..end }
            }
            ScalarStyle::Plain { .. }
            | ScalarStyle::SingleQuoted { .. }
            | ScalarStyle::DoubleQuoted { .. } => {
                Node { value: Value::Text(text), range: span.start..end }
            }
            _ => {
                let header = self.find_indicator(b"|>", end).unwrap_or(span.start);
                let end = if text.trim().is_empty() {
                    header + self.text[header..].find(char::is_whitespace).unwrap_or(0)
                } else {
                    end
                };
                Node { value: Value::Text(text), range: header..end }
            }
        }
    }

    /// Where a value that is left out would go.
    fn after_indicator(&self) -> usize {
        let in_list = self.open.last().is_some_and(|open| !open.node.is_map());
        if in_list {
            return self.find_indicator(b"-", self.text.len()).map_or(self.cursor, |at| at + 1);
        }
        let rest = self.text[self.cursor..].trim_start_matches([' ', '\t']);
        rest.strip_prefix(':').map_or(self.cursor, |rest| self.text.len() - rest.len())
    }

    fn find_indicator(&self, signs: &[u8], limit: usize) -> Option<usize> {
        find_indicator(self.text, self.cursor..limit, signs)
    }

    fn begin(
        &mut self,
        value: Value,
        style: StructureStyle,
        anchor: usize,
        span: Range<usize>,
    ) -> Result<(), TextFinding> {
        if self.open.len() >= DEPTH_LIMIT {
            return Err(too_deep(span));
        }
        // The pair in `[a: b]` is a flow map without brackets.
        let in_brackets =
            style == StructureStyle::Flow && self.text[span.start..].starts_with(['[', '{']);
        let mut start = span.start;
        if style != StructureStyle::Flow && matches!(value, Value::List(_)) {
            // In a list, the first dash after the cursor is that of the item that this list is.
            if self.open.last().is_some_and(|open| !open.node.is_map()) {
                self.cursor = self.after_indicator();
            }
            start = self.find_indicator(b"-", self.text.len()).unwrap_or(start);
        }
        self.cursor = start;
        let node = Node { value, range: start..start };
        self.open.push(Collection { node, anchor, in_brackets, key: None });
        Ok(())
    }

    fn close(&mut self, span: Option<Range<usize>>) {
        let Some(Collection { mut node, anchor, in_brackets, .. }) = self.open.pop() else {
            return;
        };
        if in_brackets
            && let Some(span) = span
            && self.text[span.start..].starts_with([']', '}'])
        {
            self.cursor = span.start + 1;
        }
        node.range.end = self.cursor.max(node.range.start);
        if let Value::Map(entries) = &mut node.value {
            let merged = take_merged(entries, self.text);
            if !self.open.is_empty() {
                keep_last_of_each_key(entries, &mut self.findings);
            }
            if !merged.is_empty() {
                let mut keys: HashSet<String> = entries.iter().map(|e| e.key.clone()).collect();
                for entry in merged {
                    if keys.insert(entry.key.clone()) {
                        entries.push(entry);
                    }
                }
            }
        }
        self.add(node, anchor);
    }

    fn alias(&mut self, anchor: usize, span: Range<usize>) -> Result<(), TextFinding> {
        let too_large = || {
            let message = "this alias holds itself or repeats too much; write its value out";
            TextFinding::error(span.clone(), message)
        };
        let original = self.anchors.get(&anchor).ok_or_else(too_large)?;
        let (size, depth) = measure(original);
        self.allowance = self.allowance.checked_sub(size).ok_or_else(too_large)?;
        if self.open.len() + depth > DEPTH_LIMIT {
            return Err(too_deep(span));
        }
        self.cursor = span.end;
        self.add(Node { value: original.value.clone(), range: span }, 0);
        Ok(())
    }

    fn add(&mut self, node: Node, anchor: usize) {
        if anchor != 0
            && let Some(left) = self.allowance.checked_sub(measure(&node).0)
        {
            self.allowance = left;
            self.anchors.insert(anchor, node.clone());
        }
        let Some(parent) = self.open.last_mut() else {
            self.root = node;
            return;
        };
        match (&mut parent.node.value, parent.key.take()) {
            (Value::List(items), _) => items.push(node),
            (Value::Map(entries), Some(Node { value, range })) => {
                let key = match value {
                    Value::Text(key) => key,
                    _ => self.text[range.clone()].to_owned(),
                };
                entries.push(Entry { key, key_range: range, node });
            }
            _ => parent.key = Some(node),
        }
    }
}

/// The first of these signs in `range` that starts a word and is not in a comment.
pub fn find_indicator(text: &str, range: Range<usize>, signs: &[u8]) -> Option<usize> {
    let mut in_comment = false;
    let mut starts_word = true;
    for (index, byte) in text.as_bytes().get(range.clone())?.iter().enumerate() {
        match byte {
            b'\n' | b'\r' => in_comment = false,
            b'#' if starts_word => in_comment = true,
            _ if starts_word && !in_comment && signs.contains(byte) => {
                return Some(range.start + index);
            }
            _ => {}
        }
        starts_word = byte.is_ascii_whitespace();
    }
    None
}

fn too_deep(span: Range<usize>) -> TextFinding {
    TextFinding::error(
        span,
        format!("values are nested more than {DEPTH_LIMIT} deep; flatten them"),
    )
}

/// Takes out the `<<` entries, and gives the entries of the maps that they name.
fn take_merged(entries: &mut Vec<Entry>, text: &str) -> Vec<Entry> {
    let is_merge = |entry: &mut Entry| {
        &text[entry.key_range.clone()] == "<<" && entry.node.items().iter().all(Node::is_map)
    };
    let mut merged = Vec::new();
    for entry in entries.extract_if(.., is_merge) {
        merged.extend(entry.node.items().iter().flat_map(Node::entries).cloned());
    }
    merged
}

/// About how many bytes a copy takes, and how deep it nests.
fn measure(node: &Node) -> (usize, usize) {
    let join = |(size, depth): (usize, usize), (more, below): (usize, usize)| {
        (size + more, depth.max(below + 1))
    };
    let own = size_of::<Entry>();
    match &node.value {
        Value::Text(text) | Value::Float(_, text) => (own + text.len(), 0),
        Value::List(items) => items.iter().map(measure).fold((own, 1), join),
        Value::Map(entries) => {
            let keys: usize = entries.iter().map(|entry| entry.key.len()).sum();
            entries.iter().map(|entry| measure(&entry.node)).fold((own + keys, 1), join)
        }
        _ => (own, 0),
    }
}

/// What a value without quotes means.
pub fn resolve(plain: String) -> Value {
    match plain.as_str() {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => Value::Bool(true),
        "false" | "False" | "FALSE" => Value::Bool(false),
        _ => number(&plain).unwrap_or(Value::Text(plain)),
    }
}

fn number(plain: &str) -> Option<Value> {
    let digits = plain.strip_prefix(['-', '+']).unwrap_or(plain);
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let in_base = |prefix, base| i64::from_str_radix(plain.strip_prefix(prefix)?, base).ok();
    if let Some(number) = in_base("0x", 16).or_else(|| in_base("0o", 8)) {
        return Some(Value::Integer(number));
    }
    match plain.parse::<i64>() {
        Ok(number) if digits == "0" || !digits.starts_with('0') => Some(Value::Integer(number)),
        // `007` keeps its zeros as a name. As a weight it is octal, as it is for Hugo.
        Ok(number) => {
            Some(Value::Float(in_base("0", 8).unwrap_or(number) as f64, plain.to_owned()))
        }
        Err(_) => {
            let number = plain.parse::<f64>().ok().filter(|number| number.is_finite())?;
            Some(Value::Float(number, plain.to_owned()))
        }
    }
}
