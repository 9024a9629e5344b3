//! Searching with `/`, `?`, `n` and `*`.

use std::ops::Range;

use super::lines::{before_in_line, line_at, text_end};
use super::motions::{Destination, Reach};
use super::pattern::{self, Pattern};
use super::words::{Class, Words};
use crate::source::{Error, Result};
use crate::tui::editor::Editor;

/// What was last searched for. `:s` shares the pattern.
#[derive(Clone, Default)]
pub struct Search {
    pub source: String,
    is_backward: bool,
    /// Whether the cursor goes to the end of the match, as after `/pattern/e`.
    goes_to_end: bool,
    pub last_replacement: String,
    pub ignores_case: bool,
    /// Whether a capital in the pattern makes case count again.
    pub has_smart_case: bool,
}

impl Search {
    /// An empty pattern stands for the last one.
    pub fn set_source(&mut self, source: &str) -> Result<()> {
        if !source.is_empty() {
            source.clone_into(&mut self.source);
        }
        if self.source.is_empty() {
            return Err(Error::new("nothing has been searched for yet"));
        }
        Ok(())
    }

    /// Takes what was typed after `/` or `?`.
    pub fn set_line(&mut self, line: &str, is_forward: bool) -> Result<()> {
        let (source, offset) = pattern::split(line, if is_forward { '/' } else { '?' });
        match offset {
            None if line.is_empty() => {}
            None | Some("") => self.goes_to_end = false,
            Some("e") => self.goes_to_end = true,
            Some(offset) => {
                let error = Error::new(format!("Deckle's searches have no offset `{offset}`"));
                return Err(error.with_help("write \\/ for a slash"));
            }
        }
        self.is_backward = !is_forward;
        self.set_source(&source)
    }

    /// Takes plain text that was found some other way, for `n` to go on with.
    pub fn set_text(&mut self, text: &str) {
        let case = if text.contains(char::is_uppercase) { "" } else { r"\c" };
        self.source = pattern::escape(text) + case;
        self.is_backward = false;
        self.goes_to_end = false;
    }

    /// Takes the word at or after the cursor, and returns where that starts.
    pub fn set_word(&mut self, editor: &Editor, is_forward: bool, is_whole: bool) -> Result<usize> {
        let words = Words::new(editor, false);
        let rest = &editor.text()[editor.cursor()..editor.line_range(editor.row()).end];
        let found = rest.find(|it| Class::of(it).is_word());
        let found = found.or_else(|| rest.find(|it| Class::of(it) != Class::Blank));
        let at = editor.cursor() + found.ok_or_else(|| Error::new("no word is at the cursor"))?;
        let start = words.run_start(at);
        self.source = pattern::escape(&editor.text()[start..words.run_end(at)]);
        if is_whole && words.class(at).is_word() {
            self.source = format!(r"\<{}\>", self.source);
        }
        self.is_backward = !is_forward;
        self.goes_to_end = false;
        Ok(start)
    }

    /// `ignores_case` overrules the settings.
    pub fn pattern(&self, ignores_case: Option<bool>) -> Result<Pattern> {
        let mut letters = self.source.split('\\').enumerate();
        let has_capital =
            letters.any(|(index, part)| part.chars().skip(index.min(1)).any(char::is_uppercase));
        let by_settings = self.ignores_case && !(self.has_smart_case && has_capital);
        Pattern::new(&self.source, ignores_case.unwrap_or(by_settings), &self.last_replacement)
    }

    pub fn matches(&self, editor: &Editor) -> Result<Vec<Range<usize>>> {
        Ok(self.pattern(None)?.ranges(editor.text(), editor.floor()..text_end(editor)))
    }

    /// The match that lies `times` matches on from `from`, going round the ends of the page.
    pub fn find(
        &mut self,
        editor: &Editor,
        from: usize,
        is_reversed: bool,
        times: usize,
    ) -> Result<Destination> {
        self.set_source("")?;
        let mut matches = self.matches(editor)?;
        if matches.is_empty() {
            return Err(self.not_found());
        }
        if self.goes_to_end {
            for range in &mut matches {
                range.start = editor.before(range.end).max(range.start);
            }
        }
        // The cursor cannot stand on a line end, so it counts as being there from beside it.
        let line = line_at(editor, from);
        let from_end = if from == before_in_line(editor, line.end) { line.end } else { from };
        let index = if self.is_backward == is_reversed {
            matches.partition_point(|range| range.start <= from_end) + times - 1
        } else {
            let before = matches.partition_point(|range| range.start < from);
            before + matches.len() - times % matches.len()
        };
        let reach = if self.goes_to_end { Reach::Inclusive } else { Reach::Exclusive };
        Ok(reach.to(matches[index % matches.len()].start))
    }

    pub fn not_found(&self) -> Error {
        Error::new(format!("nothing matches `{}`", self.source))
    }
}
