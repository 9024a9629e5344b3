//! Variables as lazysite reads them: one `name: value` a line, whatever the value holds.

use std::ops::Range;

use crate::front_matter::{Entry, FrontMatter, Node, Value};
use crate::source::line_end_of;

/// The lines in `range` that are not indented.
pub fn of_lines(text: &str, range: Range<usize>) -> Node {
    map(lines(text, range).filter_map(|line| entry(text, line)))
}

/// Completes what could be salvaged from front matter that is not YAML: the indented lines below
/// `tt_page_var`, and every line if none has a space after its colon.
pub fn reread(front_matter: &mut FrontMatter, text: &str) {
    if !front_matter.root.is_map() {
        front_matter.root = of_lines(text, front_matter.range.clone());
    }
    let Value::Map(entries) = &mut front_matter.root.value else { return };
    let mut below = lines(text, front_matter.range.clone());
    let found = below.find_map(|line| entry(text, line).filter(|entry| entry.key == "tt_page_var"));
    let Some(mut block) = found else { return };
    let indented = below.take_while(|line| text[line.clone()].starts_with([' ', '\t']));
    block.node = map(indented.filter_map(|line| entry(text, trimmed(text, line))));
    entries.retain(|entry| entry.key != block.key);
    entries.push(block);
}

/// Each line of `range` with its line end.
pub fn lines(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let line_end = if line_end_of(text) == "\r" { '\r' } else { '\n' };
    text[range.clone()].split_inclusive(line_end).scan(range.start, |start, line| {
        *start += line.len();
        Some(*start - line.len()..*start)
    })
}

pub fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let start = range.end - text[range.clone()].trim_start().len();
    start..start + text[range].trim().len()
}

fn entry(text: &str, line: Range<usize>) -> Option<Entry> {
    let (before, _) = text[line.clone()].split_once(':')?;
    let key = before.trim_end();
    if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return None;
    }
    let range = trimmed(text, line.start + before.len() + 1..line.end);
    let written = &text[range.clone()];
    let unquoted = ['"', '\''].into_iter().find_map(|quote| {
        written.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote))
    });
    let value = match written {
        "false" => Value::Bool(false),
        _ => Value::Text(unquoted.unwrap_or(written).to_owned()),
    };
    let key_range = line.start..line.start + key.len();
    Some(Entry { key: key.to_owned(), key_range, node: Node { value, range } })
}

/// Of repeated names the last counts.
fn map(entries: impl Iterator<Item = Entry>) -> Node {
    let mut entries: Vec<Entry> = entries.collect();
    let mut seen = foldhash::HashSet::default();
    entries.reverse();
    entries.retain(|entry| seen.insert(entry.key.clone()));
    entries.reverse();
    Value::Map(entries).into()
}
