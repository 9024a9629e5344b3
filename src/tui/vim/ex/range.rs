//! The lines that a `:` command works on, such as `%`, `3,$` or `'<,'>`. Line numbers are those
//! of the file, as the margin shows them.

use std::ops::RangeInclusive;

use crate::source::{Error, Result};
use crate::tui::editor::Editor;
use crate::tui::vim::lines::{first_row, last_row};
use crate::tui::vim::search::Search;
use crate::tui::vim::{pattern, travel};

/// The rows, and the command after them. Hidden front matter is never among them.
pub fn parse<'a>(
    editor: &Editor,
    search: &mut Search,
    line: &'a str,
) -> Result<(RangeInclusive<usize>, &'a str)> {
    if let Some(command) = line.strip_prefix('%') {
        return Ok((first_row(editor)..=last_row(editor), command.trim_start()));
    }
    let mut parser = Parser { editor, search, rest: line, current: editor.row() + 1 };
    let mut first = parser.address()?;
    let mut last = first;
    while let Some(rest) = parser.rest.strip_prefix([',', ';']) {
        if parser.rest.starts_with(';') {
            parser.current = last;
        }
        parser.rest = rest;
        first = last;
        last = parser.address()?;
    }
    let rows = first.min(last).saturating_sub(1)..=first.max(last).saturating_sub(1);
    if *rows.end() < first_row(editor) {
        return Err(Error::new("those lines are in the hidden front matter"));
    }
    Ok((first_row(editor).max(*rows.start())..=*rows.end(), parser.rest))
}

/// The number of the line that `:move` or `:copy` puts lines after.
pub fn parse_target(editor: &Editor, search: &mut Search, text: &str) -> Result<usize> {
    let mut parser = Parser { editor, search, rest: text, current: editor.row() + 1 };
    let line = parser.address()?;
    if text.trim().is_empty() || !parser.rest.is_empty() {
        return Err(Error::new("the command needs a line to go after, such as 0, +1 or $"));
    }
    Ok(line)
}

struct Parser<'a, 'b> {
    editor: &'b Editor,
    search: &'b mut Search,
    rest: &'a str,
    /// The number of the line that `.` stands for.
    current: usize,
}

impl Parser<'_, '_> {
    /// A line number. Where none is written, it is the current one.
    fn address(&mut self) -> Result<usize> {
        self.rest = self.rest.trim_start();
        let mut line = Some(self.base()?);
        self.rest = self.rest.trim_start();
        while let Some(rest) = self.rest.strip_prefix(['+', '-']) {
            let is_down = self.rest.starts_with('+');
            self.rest = rest;
            let step = self.number().unwrap_or(1);
            line = line
                .and_then(|it| if is_down { it.checked_add(step) } else { it.checked_sub(step) });
            self.rest = self.rest.trim_start();
        }
        let last = last_row(self.editor) + 1;
        line.filter(|&line| line <= last)
            .ok_or_else(|| Error::new(format!("the range lies outside the lines 1 to {last}")))
    }

    fn base(&mut self) -> Result<usize> {
        let mut characters = self.rest.chars();
        let line = match characters.next() {
            Some('.') => self.current,
            Some('$') => last_row(self.editor) + 1,
            Some('\'') => {
                let offset = travel::mark(self.editor, characters.next().unwrap_or('\''))?;
                self.editor.lines().row_at(offset) + 1
            }
            Some(delimiter @ ('/' | '?')) => {
                let (source, rest) = pattern::split(characters.as_str(), delimiter);
                characters = rest.unwrap_or_default().chars();
                self.matching_line(&source, delimiter == '/')?
            }
            _ => return Ok(self.number().unwrap_or(self.current)),
        };
        self.rest = characters.as_str();
        Ok(line)
    }

    fn matching_line(&mut self, source: &str, is_forward: bool) -> Result<usize> {
        self.search.set_source(source)?;
        let matches = self.search.matches(self.editor)?;
        let lines: Vec<usize> =
            matches.iter().map(|range| self.editor.lines().row_at(range.start) + 1).collect();
        let found = if is_forward {
            lines.iter().find(|&&line| line > self.current).or(lines.first())
        } else {
            lines.iter().rfind(|&&line| line < self.current).or(lines.last())
        };
        found.copied().ok_or_else(|| self.search.not_found())
    }

    fn number(&mut self) -> Option<usize> {
        let rest = self.rest.trim_start_matches(|it: char| it.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }
}
