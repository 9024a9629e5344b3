//! Vim's words: runs of characters of one class.

use super::lines::{line_at, text_end};
use crate::tui::editor::Editor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A line end is blank too.
    Blank,
    Punctuation,
    Word,
    Hiragana,
    Katakana,
    Han,
    Hangul,
    Emoji,
}

impl Class {
    pub fn of(character: char) -> Self {
        match character {
            _ if character.is_whitespace() => Self::Blank,
            '\u{3040}'..='\u{309f}' => Self::Hiragana,
            '\u{30a0}'..='\u{30ff}' => Self::Katakana,
            '\u{3300}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{2fa1f}' => {
                Self::Han
            }
            '\u{ac00}'..='\u{d7a3}' => Self::Hangul,
            '\u{1f000}'..='\u{1faff}' => Self::Emoji,
            '_' | '\u{300}'..='\u{36f}' => Self::Word,
            _ if character.is_alphanumeric() => Self::Word,
            _ => Self::Punctuation,
        }
    }

    pub fn is_word(self) -> bool {
        !matches!(self, Self::Blank | Self::Punctuation)
    }
}

/// Steps over words. A step that runs out of text gives `Err` with the place where it stopped.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    editor: &'a Editor,
    /// Whether only blanks part words, as for `W`.
    is_big: bool,
    end: usize,
}

pub type Step = Result<usize, usize>;

impl<'a> Words<'a> {
    pub fn new(editor: &'a Editor, is_big: bool) -> Self {
        Self { editor, is_big, end: text_end(editor) }
    }

    pub fn class(self, at: usize) -> Class {
        match self.editor.text()[at..].chars().next().map_or(Class::Blank, Class::of) {
            Class::Blank => Class::Blank,
            _ if self.is_big => Class::Word,
            class => class,
        }
    }

    /// The end of the run that `at` is in, within its line.
    pub fn run_end(self, mut at: usize) -> usize {
        let class = self.class(at);
        let line_end = line_at(self.editor, at).end;
        while at < line_end && self.class(at) == class {
            at = self.editor.after(at);
        }
        at
    }

    pub fn run_start(self, mut at: usize) -> usize {
        let class = self.class(at);
        let line_start = line_at(self.editor, at).start;
        while at > line_start && self.class(self.editor.before(at)) == class {
            at = self.editor.before(at);
        }
        at
    }

    /// The first place from `at` on that is not blank, or the end of the text.
    pub fn skip_blanks(self, mut at: usize) -> usize {
        while at < self.end && self.class(at) == Class::Blank {
            at = self.editor.after(at);
        }
        at
    }

    /// The start of the next word; an empty line counts as one. An operator's last step
    /// `stays_in_line`.
    pub fn next_start(self, from: usize, stays_in_line: bool) -> Step {
        if self.editor.after(from) >= self.end && line_at(self.editor, from).end == self.end {
            return Err(self.end);
        }
        let line = line_at(self.editor, from);
        let mut at = if self.class(from) == Class::Blank {
            self.editor.after(from)
        } else {
            self.run_end(from)
        };
        let limit = if !stays_in_line {
            self.end
        } else if from < line.end {
            line.end
        } else {
            at
        };
        while at < limit && self.class(at) == Class::Blank && !self.is_empty_line(at) {
            at = self.editor.after(at);
        }
        Ok(at)
    }

    /// The last character of the next word that ends after `from`.
    pub fn next_end(self, from: usize) -> Step {
        let start = self.skip_blanks(self.editor.after(from).min(self.end));
        if start >= self.end { Err(self.end) } else { Ok(self.editor.before(self.run_end(start))) }
    }

    /// The end of the word after the blanks at `from`, or the start of an empty line before it.
    pub fn blanks_and_word(self, from: usize) -> Option<usize> {
        let start = self.next_start(from, false).unwrap_or(self.end);
        if start > from && self.is_empty_line(start) {
            return Some(start);
        }
        (start < self.end).then(|| self.run_end(start))
    }

    pub fn previous_start(self, from: usize) -> Step {
        if from <= self.editor.floor() {
            return Err(from);
        }
        Ok(self.run_start(self.skip_blanks_back(self.editor.before(from))))
    }

    pub fn previous_end(self, from: usize) -> Step {
        if from <= self.editor.floor() {
            return Err(from);
        }
        Ok(self.skip_blanks_back(self.editor.before(self.run_start(from))))
    }

    fn skip_blanks_back(self, mut at: usize) -> usize {
        while at > self.editor.floor() && self.class(at) == Class::Blank && !self.is_empty_line(at)
        {
            at = self.editor.before(at);
        }
        at
    }

    fn is_empty_line(self, at: usize) -> bool {
        line_at(self.editor, at).is_empty()
    }
}
