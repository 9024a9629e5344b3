//! Rewriting text while remembering where each byte came from.

use std::ops::Range;

/// Takes offsets in rewritten text back to the text that it was made from.
#[derive(Clone, Debug, Default)]
pub struct OffsetMap {
    /// Each replacement as (new range, old range), in order.
    replacements: Vec<(Range<usize>, Range<usize>)>,
}

impl OffsetMap {
    /// A range that touches a replacement grows to cover all that was replaced.
    pub fn back(&self, range: Range<usize>) -> Range<usize> {
        if self.replacements.is_empty() {
            return range;
        }
        let start = self.replacements.partition_point(|(new, _)| new.start <= range.start);
        let start = self.shift(start, range.start, |old| old.start);
        let end = self.replacements.partition_point(|(new, _)| new.start < range.end);
        start..self.shift(end, range.end, |old| old.end).max(start)
    }

    fn shift(&self, passed: usize, offset: usize, edge: fn(&Range<usize>) -> usize) -> usize {
        match self.replacements[..passed].last() {
            None => offset,
            Some((new, old)) if offset < new.end => edge(old),
            Some((new, old)) => old.end + (offset - new.end),
        }
    }
}

/// Copies a text from start to end, replacing parts on the way.
pub struct Rewriter<'a> {
    old: &'a str,
    new: String,
    copied: usize,
    map: OffsetMap,
}

impl<'a> Rewriter<'a> {
    pub fn new(old: &'a str) -> Self {
        Self { old, new: String::new(), copied: 0, map: OffsetMap::default() }
    }

    /// `range` must lie after the last one. Gives the offset of `text` in the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str) -> usize {
        self.new.push_str(&self.old[self.copied..range.start]);
        let at = self.new.len();
        self.new.push_str(text);
        self.copied = range.end;
        self.map.replacements.push((at..self.new.len(), range));
        at
    }

    /// The new text, unless nothing was replaced.
    pub fn finish(mut self) -> (Option<String>, OffsetMap) {
        if self.map.replacements.is_empty() {
            return (None, self.map);
        }
        self.new.push_str(&self.old[self.copied..]);
        (Some(self.new), self.map)
    }
}

/// Finds the next occurrence of a string, for offsets that only grow. It remembers the answer, so
/// that many openers without a closer do not each search to the end.
pub struct Lookahead<'a> {
    text: &'a str,
    needle: &'a str,
    found: Option<Option<usize>>,
}

impl<'a> Lookahead<'a> {
    pub fn new(text: &'a str, needle: &'a str) -> Self {
        Self { text, needle, found: None }
    }

    pub fn from(&mut self, offset: usize) -> Option<usize> {
        if self.found.is_none_or(|found| found.is_some_and(|at| at < offset)) {
            let rest = self.text.as_bytes().get(offset..).unwrap_or_default();
            let at = memchr::memmem::find(rest, self.needle.as_bytes());
            self.found = Some(at.map(|at| offset + at));
        }
        self.found.flatten()
    }
}

/// Whether one of the ordered `ranges` holds `offset`.
pub fn covers(ranges: &[Range<usize>], offset: usize) -> bool {
    let next = ranges.partition_point(|range| range.end <= offset);
    ranges.get(next).is_some_and(|range| range.start <= offset)
}
