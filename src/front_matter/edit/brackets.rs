//! Members between brackets and commas: all of JSON, YAML's flow style, TOML's arrays and inline
//! tables.

use std::ops::Range;

use super::layout::Layout;
use crate::front_matter::{Format, Node, Value};
use crate::source::Splice;

pub(super) fn member(node: &Node, index: usize) -> Option<Range<usize>> {
    match &node.value {
        Value::Map(entries) => entries.get(index).map(|e| e.key_range.start..e.node.range.end),
        _ => node.items().get(index).map(|item| item.range.clone()),
    }
}

impl Layout<'_> {
    pub(super) fn add_in_brackets(&self, node: &Node, index: usize, new: &str) -> Vec<Splice> {
        let previous = index.checked_sub(1).and_then(|index| member(node, index));
        match (previous, member(node, index)) {
            (_, Some(next)) if self.has_own_lines(&next) => {
                let line = format!("{}{new},\n", self.lead(next.start));
                vec![Splice::insert(self.with_comments(next).start, line)]
            }
            (_, Some(next)) => {
                vec![Splice::insert(next.start, format!("{new}{}", self.separator(node)))]
            }
            (Some(last), None) if self.has_own_lines(&last) => {
                let line = format!("\n{}{new}", self.lead(last.start));
                let end = self.line_end(last.end);
                match self.comma_after(last.end) {
                    Some(_) => vec![Splice::insert(end, line + ",")],
                    None => vec![Splice::insert(last.end, ","), Splice::insert(end, line)],
                }
            }
            (Some(last), None) => {
                vec![Splice::insert(last.end, format!("{}{new}", self.separator(node)))]
            }
            (None, None) if self.format == Format::Json && node.range == self.front.root.range => {
                vec![Splice::replace(node.range.clone(), format!("{{\n  {new}\n}}"))]
            }
            (None, None) => vec![Splice::insert(node.range.start + 1, new)],
        }
    }

    pub(super) fn remove_from_brackets(&self, node: &Node, index: usize) -> Option<Vec<Splice>> {
        let own = member(node, index)?;
        let previous = index.checked_sub(1).and_then(|index| member(node, index));
        if self.has_own_lines(&own) {
            // If the last member has no comma after it, the new last one must have none.
            let mut splices = Vec::new();
            if self.comma_after(own.end).is_none()
                && let Some(comma) = previous.and_then(|previous| self.comma_after(previous.end))
            {
                splices.push(Splice::remove(comma..comma + 1));
            }
            splices.push(self.remove_lines(own));
            return Some(splices);
        }
        Some(vec![Splice::remove(match (previous, member(node, index + 1)) {
            (_, Some(next)) if !self.starts_line(next.start) => own.start..next.start,
            (Some(previous), _) => previous.end..own.end,
            (None, Some(next)) => own.start..next.start,
            (None, None) => node.range.start + 1..node.range.end - 1,
        })])
    }

    /// The comments above an item, the item, and the comment after it.
    pub(super) fn parts_in_brackets(&self, node: &Node, index: usize) -> Option<Vec<Range<usize>>> {
        let own = member(node, index)?;
        if !self.has_own_lines(&own) {
            return Some(vec![own.start..own.start, own.clone(), own.end..own.end]);
        }
        let lines = self.with_comments(own.clone());
        let after = self.comma_after(own.end).map_or(own.end, |comma| comma + 1);
        Some(vec![lines.start..self.line_start(own.start), own, after..lines.end.max(after)])
    }

    fn has_own_lines(&self, member: &Range<usize>) -> bool {
        let rest = &self.text[member.end..self.line_end(member.end)];
        let rest = rest.trim_start_matches([' ', '\t', ',']);
        self.starts_line(member.start) && (rest.is_empty() || rest.starts_with('#'))
    }

    fn comma_after(&self, offset: usize) -> Option<usize> {
        let rest = self.text[offset..].trim_start();
        rest.starts_with(',').then(|| self.text.len() - rest.len())
    }

    fn separator(&self, node: &Node) -> &'static str {
        let between = member(node, 0).zip(member(node, 1)).map(|(a, b)| a.end..b.start);
        if between.and_then(|range| self.text.get(range)) == Some(",") { "," } else { ", " }
    }
}
