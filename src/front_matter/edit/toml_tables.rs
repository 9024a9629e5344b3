//! Members of TOML tables that are written with headers or dotted keys.

use super::layout::Layout;
use super::write::{self, ValueContext};
use crate::front_matter::{Entry, Format, Node, Step, Value};
use crate::source::Splice;

impl Layout<'_> {
    /// Whether a list or map is spread over statements, not written as one value.
    pub(super) fn is_toml_table(&self, node: &Node) -> bool {
        match &node.value {
            Value::Map(_) => !self.text[node.range.clone()].starts_with('{'),
            Value::List(items) => items
                .first()
                .is_some_and(|first| first.is_map() && first.range.start == node.range.start),
            _ => false,
        }
    }

    pub(super) fn add_table_entry(
        &self,
        steps: &[Step],
        table: &Node,
        key: &str,
        value: &Value,
        context: ValueContext,
    ) -> Option<Vec<Splice>> {
        let statements = || table.entries().iter().filter(|entry| !self.is_in_header(entry));
        // The indentation, and the start of a dotted key.
        let lead = statements().next_back().map_or("", |entry| self.lead(entry.key_range.start));
        if write::is_table(value) && lead.trim().is_empty() {
            let tables = write::tables(&header(&[steps, &[key.into()]].concat()), value, "")?;
            return Some(vec![match table.entries() {
                [] if steps.is_empty() => self.append_lines(&tables),
                _ => Splice::insert(self.line_end(table.range.end), format!("\n\n{tables}")),
            }]);
        }
        let line = format!("{lead}{}", write::entry(key, value, context)?);
        let first_line = self.line_end(table.range.start);
        let has_header = table.entries().iter().all(|entry| entry.key_range.start > first_line);
        let above = self.with_comments(table.range.clone()).start;
        Some(vec![match statements().map(|entry| self.statements_end(entry)).max() {
            Some(end) => Splice::insert(self.line_end(end), format!("\n{line}")),
            None if steps.is_empty() && table.entries().is_empty() => self.append_lines(&line),
            None if steps.is_empty() => Splice::insert(above, format!("{line}\n\n")),
            None if has_header => Splice::insert(first_line, format!("\n{line}")),
            None => Splice::insert(above, format!("[{}]\n{line}\n\n", header(steps))),
        }])
    }

    pub(super) fn add_table_item(
        &self,
        steps: &[Step],
        list: &Node,
        index: usize,
        value: &Value,
    ) -> Option<Vec<Splice>> {
        let neighbour = list.items().get(index.saturating_sub(1))?;
        let statement = neighbour.entries().iter().find(|entry| !self.is_in_header(entry));
        let indentation = statement.map_or("", |entry| self.lead(entry.key_range.start));
        let table = write::tables(&header(steps), &Value::list([value.clone()]), indentation)?;
        let table = format!("{}{table}", self.lead(neighbour.range.start));
        let lines = self.with_comments(neighbour.range.clone());
        Some(vec![match index {
            0 => Splice::insert(lines.start, table + "\n\n"),
            _ => Splice::insert(lines.end, format!("\n\n{table}")),
        }])
    }

    pub(super) fn remove_from_table(&self, parent: &Node, index: usize) -> Option<Vec<Splice>> {
        let (start, node) = match parent.entries().get(index) {
            Some(entry) => (entry.key_range.start.min(entry.node.range.start), &entry.node),
            None => parent.items().get(index).map(|item| (item.range.start, item))?,
        };
        let mut splice = self.remove_lines(start..node.range.end.max(start));
        // A table takes the blank line that sets it apart.
        let above = &self.text[..splice.range.start];
        if self.text[splice.range.clone()].trim_start().starts_with('[') {
            let blank = ["\n\n", "\n\r\n"].into_iter().find(|blank| above.ends_with(blank));
            splice.range.start -= blank.map_or(0, |blank| blank.len() - 1);
        }
        Some(vec![splice])
    }

    fn is_in_header(&self, entry: &Entry) -> bool {
        self.lead(entry.key_range.start).trim_start().starts_with('[')
    }

    /// The end of the last `key = value` of this entry, leaving out tables below it.
    fn statements_end(&self, entry: &Entry) -> usize {
        if !self.is_toml_table(&entry.node) {
            return entry.node.range.end;
        }
        let statements = entry.node.entries().iter().filter(|entry| !self.is_in_header(entry));
        statements.map(|entry| self.statements_end(entry)).max().unwrap_or(entry.key_range.end)
    }
}

fn header(steps: &[Step]) -> String {
    let keys = steps.iter().filter_map(|step| match step {
        Step::Key(key) => Some(write::key(key, Format::Toml)),
        Step::Index(_) => None,
    });
    keys.collect::<Vec<_>>().join(".")
}
