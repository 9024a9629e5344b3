//! `:s`, with vim's flags and the signs of its replacements.

use std::ops::RangeInclusive;

use super::counted_rows;
use crate::source::{Error, Result, SIZE_LIMIT, Splice, counted};
use crate::tui::editor::{Editor, Run, shift};
use crate::tui::vim::Vim;
use crate::tui::vim::lines::{first_letter, last_row, line_at};
use crate::tui::vim::pattern::{self, Match, Pattern, next_character};

/// What `&` and a bare `:s` repeat.
#[derive(Clone, Default)]
pub struct Substitution {
    source: String,
    replacement: String,
    flags: Flags,
}

#[derive(Clone, Copy, Default)]
struct Flags {
    is_global: bool,
    ignores_case: Option<bool>,
    /// Whether finding nothing is no error.
    is_quiet: bool,
    only_counts: bool,
}

impl Vim {
    /// `arguments` is what follows the `s`. Returns what to tell the user.
    pub(super) fn substitute(
        &mut self,
        editor: &mut Editor,
        rows: RangeInclusive<usize>,
        arguments: &str,
    ) -> Result<Option<String>> {
        let (substitution, count) = self.read_substitution(arguments.trim_start())?;
        let rows = counted_rows(editor, rows, count)?;
        self.search.set_source(&substitution.source)?;
        let pattern = self.search.pattern(substitution.flags.ignores_case)?;
        let splices = substitution.splices(editor, &pattern, rows)?;
        let flags = substitution.flags;
        self.registers.set_text('/', &self.search.source);
        self.search.last_replacement.clone_from(&substitution.replacement);
        self.last_substitution =
            Some(Substitution { source: self.search.source.clone(), ..substitution });
        let (Some(first), Some(last)) = (splices.first(), splices.last()) else {
            return if flags.is_quiet { Ok(None) } else { Err(self.search.not_found()) };
        };
        if flags.only_counts {
            return Ok(Some(format!("Found {}", counted(splices.len(), "hit"))));
        }
        editor.set_mark('\'', editor.cursor());
        editor.set_cursor(line_at(editor, first.range.start).start);
        editor.apply(&splices, Run::Alone);
        let end = shift(last.range.start, &splices[..splices.len() - 1]) + last.text.len();
        let row = editor.lines().row_at(end).min(last_row(editor));
        editor.set_cursor(first_letter(editor, row));
        Ok(Some(format!("Made {}", counted(splices.len(), "replacement"))))
    }

    /// Also returns the text after the flags.
    fn read_substitution<'a>(&self, arguments: &'a str) -> Result<(Substitution, &'a str)> {
        let is_delimiter = |it: &char| it.is_ascii_punctuation() && !"\\\"|&".contains(*it);
        let (mut substitution, mut rest) = match arguments.chars().next().filter(is_delimiter) {
            Some(delimiter) => {
                let (source, rest) = pattern::split(&arguments[1..], delimiter);
                let last = &self.search.last_replacement;
                let (replacement, rest) =
                    split_replacement(rest.unwrap_or_default(), delimiter, last)?;
                (Substitution { source, replacement, flags: Flags::default() }, rest)
            }
            None => {
                let last = self.last_substitution.clone();
                let last = last.ok_or_else(|| Error::new("nothing has been substituted yet"))?;
                (Substitution { flags: Flags::default(), ..last }, arguments)
            }
        };
        let flags = &mut substitution.flags;
        while let Some(flag) = rest.chars().next().filter(|it| !it.is_ascii_digit()) {
            match flag {
                '&' => {
                    *flags = self.last_substitution.as_ref().map(|it| it.flags).unwrap_or_default()
                }
                'g' => flags.is_global = !flags.is_global,
                'i' | 'I' => flags.ignores_case = Some(flag == 'i'),
                'e' => flags.is_quiet = true,
                'n' => flags.only_counts = true,
                ' ' => {}
                _ => {
                    let error = Error::new(format!("Deckle's :s has no flag `{flag}`"));
                    return Err(error.with_help("it has g, i, I, e, n and &"));
                }
            }
            rest = &rest[1..];
        }
        Ok((substitution, rest))
    }
}

impl Substitution {
    fn splices(
        &self,
        editor: &Editor,
        pattern: &Pattern,
        rows: RangeInclusive<usize>,
    ) -> Result<Vec<Splice>> {
        let text = editor.text();
        let end = editor.line_range(*rows.end()).end;
        let text_end = editor.line_range(last_row(editor)).end;
        let mut from = editor.line_range(*rows.start()).start;
        let mut splices: Vec<Splice> = Vec::new();
        let mut size = text.len();
        while let Some(found) = pattern.find_at(text, from).filter(|it| it.range.start <= end) {
            let row = editor.lines().row_at(found.range.start);
            let line = editor.line_range(row);
            let mut range = found.range.clone();
            from = if range.is_empty() { next_character(text, range.end) } else { range.end };
            let follows_match = range.is_empty()
                && range.start > line.start
                && splices.last().is_some_and(|last| last.range.end == range.start);
            if follows_match {
                continue;
            }
            if !self.flags.is_global || from == line.end {
                from = from.max(next_character(text, line.end));
            }
            // The page's last line end is not text to vim.
            range.end = range.end.min(text_end);
            let new = expand(&self.replacement, text, &found, editor.lines().line_end(row));
            size = size + new.len() - range.len();
            if size > SIZE_LIMIT as usize {
                return Err(Error::new("that would make the page too large"));
            }
            splices.push(Splice::replace(range, new));
        }
        Ok(splices)
    }
}

/// The replacement, with `last` in place of each `~`, and what follows its delimiter.
fn split_replacement<'a>(text: &'a str, delimiter: char, last: &str) -> Result<(String, &'a str)> {
    if text.starts_with("\\=") {
        return Err(Error::new("Deckle's :s has no expressions"));
    }
    let mut replacement = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            _ if character == delimiter => break,
            '~' => replacement.push_str(last),
            '\\' => replacement.extend(['\\', characters.next().unwrap_or('\\')]),
            _ => replacement.push(character),
        }
    }
    Ok((replacement, characters.as_str()))
}

fn expand(replacement: &str, text: &str, found: &Match, line_end: &str) -> String {
    let mut writer = CaseWriter::default();
    let mut characters = replacement.chars();
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        match (character, escaped) {
            ('&', _) | (_, Some('0')) => writer.write(&text[found.range.clone()]),
            (_, Some(number @ '1'..='9')) => writer.write(found.group(number)),
            // Vim writes a NUL for `\n`, which no page has a use for.
            (_, Some('r' | 'n')) => writer.write(line_end),
            (_, Some('t')) => writer.write("\t"),
            (_, Some(case @ ('u' | 'l'))) => writer.next_is_upper = Some(case == 'u'),
            (_, Some(case @ ('U' | 'L'))) => writer.is_upper = Some(case == 'U'),
            (_, Some('e' | 'E')) => writer.is_upper = None,
            (_, Some(literal)) | (literal, None) => writer.write(literal.encode_utf8(&mut [0; 4])),
        }
    }
    writer.text
}

/// Collects text in the case that `\u`, `\U` and their like ask for.
#[derive(Default)]
struct CaseWriter {
    text: String,
    is_upper: Option<bool>,
    next_is_upper: Option<bool>,
}

impl CaseWriter {
    fn write(&mut self, text: &str) {
        for character in text.chars() {
            match self.next_is_upper.take().or(self.is_upper) {
                Some(true) => self.text.extend(character.to_uppercase()),
                Some(false) => self.text.extend(character.to_lowercase()),
                None => self.text.push(character),
            }
        }
    }
}
