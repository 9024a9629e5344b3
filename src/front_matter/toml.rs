//! TOML to a tree of nodes.

use std::ops::Range;

use toml_edit::{Document, Item, Key, TableLike};

use super::{DEPTH_LIMIT, Entry, Node, Value};
use crate::source::TextFinding;

/// A table's range runs from its header, or its first key, to its last value, and may have other
/// tables inside it.
pub fn read(text: &str, range: Range<usize>) -> (Node, Vec<TextFinding>) {
    let reader = Reader { source: &text[range.clone()], base: range.start };
    let finding = match Document::parse(reader.source) {
        Ok(document) => match reader.item(document.as_item(), 0) {
            Some(root) => return (root, Vec::new()),
            None => {
                let message = format!("values are nested more than {DEPTH_LIMIT} deep");
                TextFinding::error(range.start..range.start, format!("{message}; flatten them"))
            }
        },
        Err(error) => {
            let message = format!("this is not valid TOML: {}", error.message().trim());
            let start = error.span().map_or(0, |span| span.start);
            let start = start.min(reader.source.trim_end().len());
            let at = range.start + reader.source.floor_char_boundary(start);
            TextFinding::error(at..at, message.replace('\n', ", "))
        }
    };
    (Node::default(), vec![finding])
}

/// Its methods give `None` for what is nested too deeply.
struct Reader<'a> {
    source: &'a str,
    base: usize,
}

impl Reader<'_> {
    fn in_file(&self, span: Option<Range<usize>>) -> Option<Range<usize>> {
        span.map(|span| self.base + span.start..self.base + span.end)
    }

    fn item(&self, item: &Item, depth: usize) -> Option<Node> {
        match item {
            Item::None => Some(Node::default()),
            Item::Value(value) => self.value(value, depth),
            Item::Table(table) => {
                let has_header = !table.is_implicit() && !table.is_dotted();
                let span = if has_header { table.span() } else { None };
                self.table(table, span, depth)
            }
            Item::ArrayOfTables(tables) => {
                let items = tables.iter().map(|table| self.table(table, table.span(), depth + 1));
                let items: Vec<Node> = items.collect::<Option<_>>()?;
                let range = self.cover(items.iter().map(|item| item.range.clone()));
                Some(Node { value: Value::List(items), range })
            }
        }
    }

    fn table(
        &self,
        table: &dyn TableLike,
        span: Option<Range<usize>>,
        depth: usize,
    ) -> Option<Node> {
        if depth >= DEPTH_LIMIT {
            return None;
        }
        let mut entries = Vec::with_capacity(table.len());
        for (key, item) in table.iter() {
            let node = self.item(item, depth + 1)?;
            let key_range = self.in_file(table.key(key).and_then(Key::span));
            let key_range = key_range.unwrap_or(node.range.start..node.range.start);
            entries.push(Entry { key: key.to_owned(), key_range, node });
        }
        let parts = entries.iter().flat_map(|e| [e.key_range.clone(), e.node.range.clone()]);
        let range = self.cover(parts.chain(self.in_file(span)));
        Some(Node { value: Value::Map(entries), range })
    }

    fn cover(&self, parts: impl Iterator<Item = Range<usize>>) -> Range<usize> {
        let whole = parts.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        whole.unwrap_or(self.base..self.base)
    }

    fn value(&self, value: &toml_edit::Value, depth: usize) -> Option<Node> {
        use toml_edit::Value as Toml;
        let written = || value.span().and_then(|span| self.source.get(span)).unwrap_or_default();
        let read = match value {
            Toml::String(text) => Value::Text(text.value().clone()),
            Toml::Integer(number) => Value::Integer(*number.value()),
            Toml::Float(number) => Value::Float(*number.value(), written().to_owned()),
            Toml::Boolean(flag) => Value::Bool(*flag.value()),
            Toml::Datetime(_) => Value::Text(written().to_owned()),
            Toml::Array(_) if depth >= DEPTH_LIMIT => return None,
            Toml::Array(items) => {
                let items = items.iter().map(|item| self.value(item, depth + 1));
                Value::List(items.collect::<Option<_>>()?)
            }
            Toml::InlineTable(table) => {
                let span = if table.is_dotted() { None } else { value.span() };
                return self.table(table, span, depth);
            }
        };
        Some(Node { value: read, range: self.in_file(value.span()).unwrap_or_default() })
    }
}
