//! Members of YAML lists and maps that are laid out by indentation.

use std::ops::Range;

use super::layout::Layout;
use super::write::{self, ValueContext};
use crate::front_matter::yaml::find_indicator;
use crate::front_matter::{Format, Node, Step, Value};
use crate::source::Splice;

impl Layout<'_> {
    pub(super) fn replace_in_block(
        &self,
        parent: &Node,
        index: usize,
        value: &Value,
        spelling: Option<&str>,
    ) -> Option<Vec<Splice>> {
        let (start, old) = self.block_member(parent, index)?;
        let source = &self.text[old.range.clone()];
        let context =
            ValueContext { format: Format::Yaml, in_brackets: false, old: source, spelling };
        let new = write::after_indicator(value, context, self.column(start), !parent.is_map())?;
        let key_end = parent.entries().get(index).map(|entry| entry.key_range.end);
        let indicator =
            key_end.map_or(Some(start), |end| Some(end + self.text[end..].find(':')?))?;
        let is_beside = !source.is_empty() && self.line_end(indicator) >= old.range.start;
        let (first, more) = new.split_at(new.find('\n').unwrap_or(new.len()));
        if source.starts_with(['|', '>']) {
            return Some(self.replace_block_text(old.range.clone(), start, indicator, first, more));
        }
        let is_one_scalar = !source.is_empty()
            && !matches!(old.value, Value::List(_) | Value::Map(_))
            && more.is_empty();
        // An anchor and the spacing before the value stay, and so does a comment after it.
        let head = match first.strip_prefix(' ') {
            Some(first) if is_beside || is_one_scalar => Splice::replace(old.range.clone(), first),
            _ => Splice::replace(indicator + 1..old.range.end.max(indicator + 1), first),
        };
        let tail = Splice::insert(self.line_end(head.range.end), more);
        Some(vec![head, tail])
    }

    /// Text under a `|` or `>` keeps the comment beside that sign, and its indentation.
    fn replace_block_text(
        &self,
        old: Range<usize>,
        start: usize,
        indicator: usize,
        first: &str,
        more: &str,
    ) -> Vec<Splice> {
        let header_end = self.line_end(old.start);
        let sign = self.text[old.start..header_end].split([' ', '\t']).next().unwrap_or_default();
        let sign = old.start..old.start + sign.len();
        let lines = header_end..old.end.max(header_end);
        let indentation = self.text[lines.clone()].lines().find(|line| !line.trim().is_empty());
        let indentation = indentation.map(|line| line.len() - line.trim_start().len());
        let usual = self.column(start) + 2;
        let line_break = |column| format!("\n{}", " ".repeat(column));
        let more = more.replace(&line_break(usual), &line_break(indentation.unwrap_or(usual)));
        let head = match first.strip_prefix(' ') {
            Some(first) => Splice::replace(sign, first),
            None => Splice::replace(indicator + 1..sign.end, first),
        };
        vec![head, Splice::replace(lines, more)]
    }

    pub(super) fn add_block_entry(
        &self,
        map: &Node,
        key: &str,
        value: &Value,
        context: ValueContext,
    ) -> Option<Vec<Splice>> {
        let column = if map.is_map() { self.column(map.range.start) } else { 0 };
        let value = write::after_indicator(value, context, column, false)?;
        let lines = format!("{}{}:{value}", " ".repeat(column), write::key(key, Format::Yaml));
        let mut end = self.block_end(map.range.end, column);
        // The blank lines after a `|+` are part of its text.
        let last = std::iter::successors(Some(map), |node| match &node.value {
            Value::List(items) => items.last(),
            _ => node.entries().last().map(|entry| &entry.node),
        });
        let last = last.last().map_or("", |node| &self.text[node.range.clone()]);
        while (last.starts_with("|+") || last.starts_with(">+"))
            && let next = self.next_line(end)
            && next < self.front.range.end
            && self.text[next..self.line_end(next)].trim().is_empty()
        {
            end = self.line_end(next);
        }
        if !map.is_map() {
            return Some(vec![self.append_lines(&lines)]);
        }
        Some(vec![Splice::insert(end, format!("\n{lines}"))])
    }

    pub(super) fn add_block_item(
        &self,
        list: &Node,
        index: usize,
        value: &Value,
        context: ValueContext,
    ) -> Option<Vec<Splice>> {
        let column = self.column(list.range.start);
        let value = write::after_indicator(value, context, column, true)?;
        let lines = format!("{}-{value}", " ".repeat(column));
        Some(vec![match index.checked_sub(1) {
            Some(previous) => {
                Splice::insert(self.block_item_lines(list, previous)?.end, format!("\n{lines}"))
            }
            None => Splice::insert(self.block_item_lines(list, 0)?.start, lines + "\n"),
        }])
    }

    pub(super) fn remove_from_block(
        &self,
        steps: &[Step],
        parent: &Node,
        index: usize,
        with_comments: bool,
    ) -> Option<Vec<Splice>> {
        let (start, node) = self.block_member(parent, index)?;
        let end = self.block_end(node.range.end, self.column(start));
        let is_alone = start == parent.range.start && node.range.end == parent.range.end;
        let empty = if parent.is_map() { "{}" } else { "[]" };
        if !self.starts_line(start) {
            // It shares its line with the dash of the item that it is in.
            let next = self.text.len() - self.text[end..].trim_start().len();
            let splice = Splice::replace(start..end, empty);
            return Some(vec![if is_alone { splice } else { Splice::remove(start..next) }]);
        }
        let lines = if with_comments { self.with_comments(start..end) } else { start..end };
        let mut splices = vec![self.remove_lines(lines)];
        if is_alone && let Some((owner, index)) = self.member(steps.split_last()?.1) {
            let (start, _) = self.block_member(owner, index)?;
            let from = owner.entries().get(index).map_or(start, |entry| entry.key_range.end);
            let line = &self.text[from..self.line_end(from)];
            let head = line.split(" #").next().unwrap_or(line).trim_end();
            splices.push(Splice::insert(from + head.len(), format!(" {empty}")));
        }
        Some(splices)
    }

    pub(super) fn copy_block_item(
        &self,
        source: &Node,
        from: usize,
        target: &Node,
        to: usize,
    ) -> Option<Splice> {
        let [old, new] = [source, target].map(|list| self.column(list.range.start));
        let shift = |line: &str| match line.len() - line.trim_start_matches(' ').len() {
            _ if line.trim().is_empty() => line.to_owned(),
            spaces => " ".repeat((spaces + new).saturating_sub(old)) + &line[spaces..],
        };
        let lines = self.text[self.block_item_lines(source, from)?].split_inclusive('\n');
        let (dash, node) = self.block_member(target, to)?;
        let range = self.line_start(dash)..self.line_end(node.range.end);
        Some(Splice::replace(range, lines.map(shift).collect::<String>()))
    }

    pub(super) fn unfold_member(&self, parent: &Node, index: usize) -> Option<Vec<Splice>> {
        let (start, node) = self.block_member(parent, index)?;
        let dash = if node.is_map() { "" } else { "- " };
        let members = (0..).map_while(|index| super::brackets::member(node, index));
        let line_break = format!("\n{}", " ".repeat(self.column(start) + 2));
        let mut lines = members.map(|range| [dash, &self.text[range]].concat());
        let first = lines.next()?;
        let rest: String = lines.map(|line| [&*line_break, &line].concat()).collect();
        let end = self.line_end(node.range.end);
        if parent.is_map() {
            return Some(vec![
                Splice::remove(self.text[..node.range.start].trim_end().len()..node.range.end),
                Splice::insert(end, [line_break, first, rest].concat()),
            ]);
        }
        Some(vec![Splice::replace(node.range.clone(), first), Splice::insert(end, rest)])
    }

    /// The lines of an item, with the comments above and inside it.
    pub(super) fn block_item_lines(&self, list: &Node, index: usize) -> Option<Range<usize>> {
        let (dash, node) = self.block_member(list, index)?;
        let end = self.block_end(node.range.end, self.column(dash));
        self.starts_line(dash).then(|| self.with_comments(dash..end))
    }

    /// Where the key or the dash of a member is, and its value.
    fn block_member<'n>(&self, parent: &'n Node, index: usize) -> Option<(usize, &'n Node)> {
        if let Value::Map(entries) = &parent.value {
            return entries.get(index).map(|entry| (entry.key_range.start, &entry.node));
        }
        let items = parent.items();
        let previous = index.checked_sub(1).and_then(|index| items.get(index));
        let from = previous.map_or(parent.range.start, |previous| previous.range.end);
        Some((find_indicator(self.text, from..parent.range.end, b"-")?, items.get(index)?))
    }

    /// The end of the line at `offset`, or of the comments under it that are indented past
    /// `column`.
    fn block_end(&self, offset: usize, column: usize) -> usize {
        let mut end = self.line_end(offset);
        loop {
            let next = self.next_line(end);
            let line = &self.text[next..self.line_end(next)];
            let comment = line.trim_start();
            if !comment.starts_with('#') || line.len() - comment.len() <= column {
                return end;
            }
            end = next + line.len();
        }
    }
}
