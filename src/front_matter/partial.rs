//! Reading what is valid in YAML or TOML that does not parse, so that one half-typed line does not
//! cost a page its title and its URL.

use std::ops::Range;

use super::fences::lines;
use super::node::keep_last_of_each_key;
use super::{Entry, Node, Value, toml, yaml};
use crate::source::Severity;

/// How many repeated keys are dropped from TOML before the rest is given up.
const RETRIES: usize = 8;

/// Reads each top-level key on its own.
pub fn yaml(text: &str, range: Range<usize>) -> Node {
    let starts_key = |line: Range<usize>| {
        !text[line.clone()].starts_with([' ', '\t']) && key_of_line(text, line, ':').is_some()
    };
    let mut entries = Vec::new();
    for statement in statements(text, range.clone(), starts_key) {
        let (node, findings) = yaml::read(text, statement.clone());
        let is_valid = findings.iter().all(|finding| finding.severity != Severity::Error);
        match (loose_entry(text, statement, ':'), node.value) {
            (_, Value::Map(read)) if is_valid => entries.extend(read),
            (Some(entry), _) => entries.push(entry),
            (None, Value::Map(read)) => entries.extend(read),
            (None, _) => {}
        }
    }
    keep_last_of_each_key(&mut entries, &mut Vec::new());
    let range = trimmed(text, range);
    Node { value: Value::Map(entries), range }
}

/// Blanks the statements that do not parse on their own, which keeps the others' positions.
pub fn toml(text: &str, range: Range<usize>) -> Node {
    let is_header = |line: &Range<usize>| text[line.clone()].trim_start().starts_with('[');
    let starts = |line: Range<usize>| is_header(&line) || key_of_line(text, line, '=').is_some();
    let mut repaired = text[..range.start].to_owned();
    let mut loose = Vec::new();
    let mut at_top = true;
    for statement in statements(text, range.clone(), starts) {
        at_top &= !is_header(&statement);
        if toml::read(text, statement.clone()).1.is_empty() {
            repaired.push_str(&text[statement]);
        } else {
            repaired.push_str(&"\n".repeat(statement.len()));
            if at_top {
                loose.extend(loose_entry(text, statement, '='));
            }
        }
    }
    for _ in 0..RETRIES {
        let (node, findings) = toml::read(&repaired, range.clone());
        let Some(finding) = findings.first() else {
            loose.extend_from_slice(node.entries());
            break;
        };
        let line = lines(&repaired, range.clone()).find(|line| line.end > finding.range.start);
        let line = line.unwrap_or_default();
        repaired.replace_range(line.clone(), &"\n".repeat(line.len()));
    }
    loose.sort_by_key(|entry| entry.key_range.start);
    keep_last_of_each_key(&mut loose, &mut Vec::new());
    Node { value: Value::Map(loose), range }
}

/// Cuts `range` before each line that `starts` a statement.
fn statements(
    text: &str,
    range: Range<usize>,
    starts: impl Fn(Range<usize>) -> bool,
) -> Vec<Range<usize>> {
    let mut statements: Vec<Range<usize>> = Vec::new();
    for line in lines(text, range) {
        match statements.last_mut() {
            Some(last) if !starts(line.clone()) => last.end = line.end,
            _ => statements.push(line),
        }
    }
    statements
}

/// The key of a line such as `title: …`, and where its value starts.
pub fn key_of_line(text: &str, line: Range<usize>, sign: char) -> Option<(Range<usize>, usize)> {
    let (before, _) = text[line.clone()].split_once(sign)?;
    let key = trimmed(text, line.start..line.start + before.len());
    let name = &text[key.clone()];
    let is_name = name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    (is_name && !name.is_empty()).then_some((key, line.start + before.len() + 1))
}

/// Takes the rest of the first line for the value, whatever is in it.
fn loose_entry(text: &str, statement: Range<usize>, sign: char) -> Option<Entry> {
    let line = lines(text, statement).next()?;
    let (key_range, start) = key_of_line(text, line.clone(), sign)?;
    let range = trimmed(text, start..line.end);
    let written = &text[range.clone()];
    if written.is_empty() || written.starts_with(['#', '&', '*']) {
        return None;
    }
    let node = match written.strip_prefix('[') {
        Some(inner) if !inner.trim_end_matches(']').contains(']') => {
            let mut start = range.start + 1;
            let items = inner.trim_end_matches(']').split(',').map(|item| {
                start += item.len() + 1;
                trimmed(text, start - item.len() - 1..start - 1)
            });
            let items = items.filter(|item| !item.is_empty()).map(|item| loose_value(text, item));
            Node { value: Value::List(items.collect()), range }
        }
        _ => loose_value(text, range),
    };
    Some(Entry { key: text[key_range.clone()].to_owned(), key_range, node })
}

fn loose_value(text: &str, range: Range<usize>) -> Node {
    let written = &text[range.clone()];
    let unquoted = ['"', '\''].into_iter().find_map(|quote| {
        let inner = written.strip_prefix(quote)?;
        inner.strip_suffix(quote).or(Some(inner).filter(|inner| !inner.contains(quote)))
    });
    let value = match unquoted {
        Some(inner) => Value::Text(inner.to_owned()),
        None => yaml::resolve(written.to_owned()),
    };
    Node { value, range }
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let start = range.end - text[range.clone()].trim_start().len();
    start..start + text[range].trim().len()
}
