//! Turning one change into splices, according to how the list or map at hand is laid out.

use std::ops::Range;

use super::write::{self, ValueContext};
use crate::front_matter::{Entry, Format, FrontMatter, Node, Step, Value};
use crate::source::Splice;

/// A file as it stands. Methods give `None` where they know no way to make the change.
pub struct Layout<'a> {
    pub text: &'a str,
    pub front: &'a FrontMatter,
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Brackets,
    YamlBlock,
    TomlTable,
}

impl<'a> Layout<'a> {
    fn node(&self, steps: &[Step]) -> Option<&'a Node> {
        self.front.root.follow(steps)
    }

    fn kind(&self, node: &Node) -> Kind {
        let source = &self.text[node.range.clone()];
        match self.format {
            Format::Json => Kind::Brackets,
            Format::Yaml if source.starts_with(['[', '{']) => Kind::Brackets,
            Format::Yaml => Kind::YamlBlock,
            Format::Toml if self.is_toml_table(node) => Kind::TomlTable,
            Format::Toml => Kind::Brackets,
        }
    }

    /// The list or map that holds the value at `steps`, and the value's index among its members.
    pub(super) fn member(&self, steps: &[Step]) -> Option<(&'a Node, usize)> {
        let (last, parent) = steps.split_last()?;
        if !self.is_written(steps) {
            return None;
        }
        let parent = self.node(parent)?;
        let index = match last {
            Step::Index(index) => *index,
            Step::Key(key) => {
                let key = &parent.entry(key)?.key;
                parent.entries().iter().position(|entry| entry.key == *key)?
            }
        };
        Some((parent, index))
    }

    /// Whether the value is written here, not lent by an alias or a `<<`.
    pub fn is_written(&self, steps: &[Step]) -> bool {
        let follow = |node: &'a Node, step: &Step| match step {
            _ if self.is_alias(node) => None,
            Step::Key(key) => node.entry(key).filter(|e| self.is_own(node, e)).map(|e| &e.node),
            Step::Index(_) => node.follow(std::slice::from_ref(step)),
        };
        steps.iter().try_fold(&self.front.root, follow).is_some()
    }

    pub fn is_written_map(&self, steps: &[Step]) -> bool {
        self.is_written(steps) && self.node(steps).is_some_and(|n| n.is_map() && !self.is_alias(n))
    }

    /// Whether it is a TOML table, which cannot be replaced where it stands.
    pub fn is_table(&self, steps: &[Step]) -> bool {
        self.format == Format::Toml && self.node(steps).is_some_and(|n| self.is_toml_table(n))
    }

    fn is_alias(&self, node: &Node) -> bool {
        self.text[node.range.clone()].starts_with('*')
    }

    pub(super) fn is_own(&self, map: &Node, entry: &Entry) -> bool {
        let key = entry.key_range.start;
        self.kind(map) != Kind::YamlBlock
            || (key >= map.range.start && self.column(key) == self.column(map.range.start))
    }

    pub fn replace(
        &self,
        steps: &[Step],
        value: &Value,
        spelling: Option<&str>,
    ) -> Option<Vec<Splice>> {
        let (parent, index) = self.member(steps)?;
        let old = self.node(steps)?;
        if self.kind(parent) == Kind::YamlBlock {
            return self.replace_in_block(parent, index, value, spelling);
        }
        let context = self.context(self.kind(parent), Some(old), spelling);
        Some(vec![Splice::replace(old.range.clone(), write::inline(value, context)?)])
    }

    pub fn add_entry(
        &self,
        map: &[Step],
        key: &str,
        value: &Value,
        spelling: Option<&str>,
    ) -> Option<Vec<Splice>> {
        let node = self.node(map).filter(|node| node.is_map() || node.value == Value::Null)?;
        let context = self.context(self.kind(node), None, spelling);
        match self.kind(node) {
            Kind::YamlBlock => self.add_block_entry(node, key, value, context),
            Kind::TomlTable => self.add_table_entry(map, node, key, value, context),
            Kind::Brackets => {
                let entry = write::entry(key, value, context)?;
                Some(self.add_in_brackets(node, node.entries().len(), &entry))
            }
        }
    }

    /// The list must have an item, which the new one is made to look like.
    pub fn add_item(&self, list: &[Step], index: usize, value: &Value) -> Option<Vec<Splice>> {
        let node = self.node(list)?;
        if !self.is_written(list) || self.is_alias(node) {
            return None;
        }
        let index = index.min(node.items().len());
        let neighbour = node.items().get(index.saturating_sub(1))?;
        let context = self.context(self.kind(node), Some(neighbour), None);
        match self.kind(node) {
            Kind::YamlBlock => self.add_block_item(node, index, value, context),
            Kind::TomlTable => self.add_table_item(list, node, index, value),
            Kind::Brackets => {
                Some(self.add_in_brackets(node, index, &write::inline(value, context)?))
            }
        }
    }

    pub fn remove(&self, steps: &[Step], with_comments: bool) -> Option<Vec<Splice>> {
        let (parent, index) = self.member(steps)?;
        match self.kind(parent) {
            Kind::YamlBlock => self.remove_from_block(steps, parent, index, with_comments),
            Kind::TomlTable => self.remove_from_table(parent, index),
            Kind::Brackets => self.remove_from_brackets(parent, index),
        }
    }

    /// Moves an item before the one at `before`. Commas and blank lines stay where they are.
    pub fn rotate(&self, list: &[Step], from: usize, before: usize) -> Option<Vec<Splice>> {
        let node = self.node(list)?;
        if !self.is_written(list) || self.is_alias(node) {
            return None;
        }
        let indices = from.min(before)..(from + 1).max(before);
        let parts = |index: usize| match self.kind(node) {
            Kind::YamlBlock => Some(vec![self.block_item_lines(node, index)?]),
            Kind::TomlTable => {
                Some(vec![self.with_comments(node.items().get(index)?.range.clone())])
            }
            Kind::Brackets => self.parts_in_brackets(node, index),
        };
        let old: Vec<Vec<Range<usize>>> = indices.map(parts).collect::<Option<_>>()?;
        let mut new = old.clone();
        if from < before {
            new.rotate_left(1)
        } else {
            new.rotate_right(1)
        }
        let pairs = old.into_iter().zip(new).flat_map(|(old, new)| old.into_iter().zip(new));
        Some(pairs.map(|(old, new)| Splice::replace(old, &self.text[new])).collect())
    }

    /// Writes the item at `from`, with its comments, over the one at `to`.
    pub fn copy_item(&self, from: &[Step], to: &[Step]) -> Option<Splice> {
        let (source, from) = self.member(from)?;
        let (target, to) = self.member(to)?;
        let are_blocks = [source, target].iter().all(|list| self.kind(list) == Kind::YamlBlock);
        if !are_blocks {
            return None;
        }
        self.copy_block_item(source, from, target, to)
    }

    /// Whether it is an item of an indented list, with a comment on or above its lines.
    pub fn has_comments(&self, item: &[Step]) -> bool {
        let member = self.member(item).filter(|(list, _)| self.kind(list) == Kind::YamlBlock);
        let lines = member.and_then(|(list, index)| self.block_item_lines(list, index));
        lines.is_some_and(|lines| self.text[lines].split_whitespace().any(|it| it.starts_with('#')))
    }

    /// Lays out by indentation a YAML list or map that is in brackets on one line.
    pub fn unfold(&self, steps: &[Step]) -> Option<Vec<Splice>> {
        let (parent, index) = self.member(steps)?;
        let node = self.node(steps)?;
        let is_folded = self.kind(parent) == Kind::YamlBlock
            && self.kind(node) == Kind::Brackets
            && self.line_end(node.range.start) >= node.range.end;
        if !is_folded {
            return None;
        }
        self.unfold_member(parent, index)
    }

    fn context<'b>(
        &'b self,
        kind: Kind,
        like: Option<&Node>,
        spelling: Option<&'b str>,
    ) -> ValueContext<'b> {
        let old = like.map_or("", |like| &self.text[like.range.clone()]);
        ValueContext { format: self.format, in_brackets: kind == Kind::Brackets, old, spelling }
    }

    pub(super) fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1)
    }

    /// The offset at which the line's text ends, before its line end.
    pub(super) fn line_end(&self, offset: usize) -> usize {
        self.text[offset..].find(['\n', '\r']).map_or(self.text.len(), |at| offset + at)
    }

    pub(super) fn next_line(&self, offset: usize) -> usize {
        let end = self.line_end(offset);
        (end + 1 + usize::from(self.text[end..].starts_with("\r\n"))).min(self.text.len())
    }

    /// What stands on the line before `offset`.
    pub(super) fn lead(&self, offset: usize) -> &'a str {
        &self.text[self.line_start(offset)..offset]
    }

    pub(super) fn column(&self, offset: usize) -> usize {
        self.lead(offset).len()
    }

    pub(super) fn starts_line(&self, offset: usize) -> bool {
        self.lead(offset).trim().is_empty()
    }

    /// The whole lines of `range` and the comments right above them, without the last line end.
    pub(super) fn with_comments(&self, range: Range<usize>) -> Range<usize> {
        let indentation = |line: &str| line.len() - line.trim_start().len();
        let mut start = self.line_start(range.start);
        let depth = indentation(&self.text[start..self.line_end(start)]);
        while start > self.front.range.start {
            let above =
                self.line_start(start - 1 - usize::from(self.text[..start].ends_with("\r\n")));
            let line = &self.text[above..start];
            // A comment that is indented further is part of the value above.
            if !line.trim_start().starts_with('#') || indentation(line) > depth {
                break;
            }
            start = above;
        }
        start..self.line_end(range.end)
    }

    pub(super) fn remove_lines(&self, range: Range<usize>) -> Splice {
        Splice::remove(self.line_start(range.start)..self.next_line(range.end))
    }

    /// Adds lines at the end of the front matter or file.
    pub(super) fn append_lines(&self, lines: &str) -> Splice {
        let end = self.front.range.end;
        Splice::insert(end, format!("{}{lines}\n", if self.column(end) > 0 { "\n" } else { "" }))
    }
}
