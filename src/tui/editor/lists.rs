//! Editing by lines: lists, quotes, tasks and indentation.

use std::ops::Range;

use super::{Editor, Run};
use crate::source::Splice;

/// What stands before the text of a line, as in `>   1. [x] `.
pub struct Prefix {
    /// The end of the quote marks.
    quotes: usize,
    /// The bullet or number with the space after it. Empty, after any indent, if there is none.
    marker: Range<usize>,
    /// Where the text starts, after any task box.
    pub end: usize,
}

impl Prefix {
    pub fn of(line: &str) -> Self {
        let lead = line.len() - line.trim_start_matches([' ', '\t', '>']).len();
        let quotes = line[..lead].rfind('>').map_or(0, |at| (at + 2).min(lead));
        let rest = &line.as_bytes()[lead..];
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let length = match (digits, &rest[digits..]) {
            (0, [b'-' | b'*' | b'+', b' ', ..]) | (1..=9, [b'.' | b')', b' ', ..]) => digits + 2,
            _ => 0,
        };
        let is_task =
            length > 0 && matches!(rest[length..], [b'[', b' ' | b'x' | b'X', b']', b' ', ..]);
        let marker = lead..lead + length;
        Self { quotes, end: marker.end + if is_task { 4 } else { 0 }, marker }
    }

    fn is_task(&self) -> bool {
        self.end > self.marker.end
    }

    fn indent(&self) -> usize {
        self.marker.start - self.quotes
    }

    /// The prefix for the line after `line`.
    pub fn continued(&self, line: &str) -> String {
        let marker = &line[self.marker.clone()];
        let (digits, rest) = marker.split_at(marker.len().saturating_sub(2));
        let number = digits.parse::<u32>().map(|number| (number + 1).to_string());
        let task = if self.is_task() { "[ ] " } else { "" };
        [&line[..self.marker.start], &number.unwrap_or_default(), rest, task].concat()
    }
}

impl Editor {
    /// Breaks the line and carries its list or quote on; on an empty item, ends that instead.
    /// In code only the indent is carried on.
    pub fn break_line(&mut self, in_code: bool) {
        let selection = self.selection();
        let range = self.line_range(self.text.row_at(selection.start));
        let line = &self.text()[range.clone()];
        let before = selection.start - range.start;
        let prefix = Prefix::of(line);
        let carried = if in_code || before < prefix.end {
            line[..before.min(line.len() - line.trim_start().len())].to_owned()
        } else if prefix.end == line.len() && selection.is_empty() && !line.is_empty() {
            if !prefix.marker.is_empty() && prefix.indent() > 0 {
                return self.outdent();
            }
            let kept = if prefix.marker.is_empty() { 0 } else { prefix.quotes };
            let line_end = if line.trim().is_empty() { self.text.line_end(self.row()) } else { "" };
            return self.replace(range.start + kept..range.end, line_end, Run::Alone);
        } else {
            prefix.continued(line)
        };
        self.insert(&format!("\n{carried}"));
    }

    /// Nests list items or selected lines one level deeper. Elsewhere it types an indent.
    pub fn indent(&mut self) {
        let line = self.text.line(self.row());
        if self.selection().is_empty() && Prefix::of(line).marker.is_empty() {
            let unit = if line.starts_with('\t') { "\t" } else { "  " };
            return self.insert(unit);
        }
        self.indent_lines();
    }

    pub fn indent_lines(&mut self) {
        let first = *self.selected_rows().start();
        let depth = Prefix::of(self.text.line(first)).indent();
        // A child must start under the text of the item above it.
        let sibling = self.items_above(first).find(|item| item.indent() <= depth);
        let spaces = " ".repeat(sibling.map_or(2, |item| item.marker.len()));
        let is_single = self.selected_rows().count() == 1;
        self.edit_lines(|line, prefix| {
            let unit = if line[prefix.quotes..].starts_with('\t') { "\t" } else { &spaces };
            let digits = prefix.marker.len().saturating_sub(2);
            // Only a list that starts at 1 may interrupt its parent's text.
            if is_single && digits > 0 {
                let number = prefix.marker.start..prefix.marker.start + digits;
                return Some(Splice::replace(number, format!("{unit}1")));
            }
            (!line.is_empty()).then(|| Splice::insert(prefix.quotes, unit))
        });
    }

    pub fn outdent(&mut self) {
        let first = *self.selected_rows().start();
        let depth = Prefix::of(self.text.line(first)).indent();
        let parent = self.items_above(first).find(|item| item.indent() < depth);
        let step = parent.map_or(2, |item| depth - item.indent());
        self.edit_lines(|line, prefix| {
            let step = if line[prefix.quotes..].starts_with('\t') { 1 } else { step };
            Some(Splice::remove(prefix.quotes..prefix.quotes + step.min(prefix.indent())))
        });
    }

    /// Ticks or clears tasks, and makes other lines into tasks.
    pub fn toggle_task(&mut self) {
        self.edit_lines(|line, prefix| {
            let mark = prefix.marker.end + 1..prefix.marker.end + 2;
            Some(match (prefix.is_task(), prefix.marker.is_empty()) {
                (true, _) if &line[mark.clone()] == " " => Splice::replace(mark, "x"),
                (true, _) => Splice::replace(mark, " "),
                (false, false) => Splice::insert(prefix.end, "[ ] "),
                (false, true) => Splice::insert(prefix.end, "- [ ] "),
            })
        });
    }

    /// Swaps the selected lines with the one above or below.
    pub fn move_lines(&mut self, down: bool) {
        let (first, last) = self.selected_rows().into_inner();
        if if down { last == self.text.last_row() } else { first <= self.text.row_at(self.floor) } {
            return;
        }
        let block = self.line_range(first).start..self.line_range(last).end;
        let other = self.line_range(if down { last + 1 } else { first - 1 });
        let (upper, lower) = if down { (block, other) } else { (other, block) };
        let swapped = [lower.clone(), upper.end..lower.start, upper.clone()];
        let swapped = swapped.map(|range| &self.text()[range]).concat();
        let [anchor, cursor] = [self.anchor(), self.cursor()].map(|at| match down {
            true => at + (lower.end - upper.end),
            false => at - (lower.start - upper.start),
        });
        self.replace(upper.start..lower.end, &swapped, Run::Alone);
        self.select(anchor, cursor);
    }

    /// Applies to each selected line the splice that `edit` gives, counted within that line.
    fn edit_lines(&mut self, edit: impl Fn(&str, &Prefix) -> Option<Splice>) {
        let splices = self.selected_rows().filter_map(|row| {
            let range = self.line_range(row);
            let line = &self.text()[range.clone()];
            let Splice { range: part, text } = edit(line, &Prefix::of(line))?;
            Some(Splice::replace(range.start + part.start..range.start + part.end, text))
        });
        match &splices.collect::<Vec<_>>()[..] {
            [only] if self.floor == self.text().len() => self.insert(&only.text),
            splices => drop(self.apply(splices, Run::Alone)),
        }
    }

    /// The items of the list that `row` is in, upwards.
    fn items_above(&self, row: usize) -> impl Iterator<Item = Prefix> {
        let lines = (0..row).rev().map(|row| self.text.line(row)).filter(|line| !line.is_empty());
        let prefixes = lines.map(Prefix::of).take_while(|prefix| prefix.end > 0);
        prefixes.filter(|prefix| !prefix.marker.is_empty())
    }
}
