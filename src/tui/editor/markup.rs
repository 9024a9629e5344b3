//! Putting Markdown marks around text, and taking them away again.

use std::ops::Range;

use super::{Editor, Run};
use crate::source::Splice;

impl Editor {
    /// Wraps the selection or the word at the cursor in `mark`, or unwraps it. At the end of
    /// marked text it steps out of the marks, so that typing goes on without them.
    pub fn toggle_emphasis(&mut self, mark: &str) {
        let had_selection = !self.selection().is_empty();
        if !had_selection && let Some(inner) = self.marked_text(mark) {
            return self.end_emphasis(inner, mark);
        }
        let range = self.subject();
        let inner = self.text()[range.clone()].to_owned();
        let is_mark = |character: &char| mark.starts_with(*character);
        let before = self.text()[self.floor..range.start].chars().rev().take_while(is_mark).count();
        let around = self.text()[range.end..].chars().take_while(is_mark).count().min(before);
        // Two stars are bold, not italic twice.
        let is_wrapped = if mark == "*" { around % 2 == 1 } else { around >= mark.len() };
        let within = self.cursor().clamp(range.start, range.end) - range.start;
        let kept = if had_selection { 0..inner.len() } else { within..within };
        let size = mark.len();
        if is_wrapped {
            self.replace_and_select(range.start - size..range.end + size, &inner, kept);
        } else {
            let wrapped = format!("{mark}{inner}{mark}");
            self.replace_and_select(range, &wrapped, kept.start + size..kept.end + size);
        }
    }

    /// The text between the marks that the cursor is in, unless it is empty.
    fn marked_text(&self, mark: &str) -> Option<Range<usize>> {
        let line = self.line_range(self.row());
        let cursor = self.cursor();
        let start = line.start + open_mark(&self.text()[line.clone()], cursor - line.start, mark)?;
        let after = &self.text()[cursor..line.end];
        let run = mark_runs(after, mark).into_iter().next()?;
        let is_closer = run.start == 0 || !after[..run.start].ends_with(char::is_whitespace);
        let inner = start..cursor + run.start;
        (is_closer && !inner.is_empty()).then_some(inner)
    }

    fn end_emphasis(&mut self, inner: Range<usize>, mark: &str) {
        let closer = inner.end..inner.end + mark.len();
        if self.cursor() < inner.end {
            let opener = inner.start - mark.len()..inner.start;
            self.apply(&[Splice::remove(opener), Splice::remove(closer)], Run::Alone);
            return;
        }
        // Stars after a space close nothing, so the space moves out too.
        let text = &self.text()[inner.clone()];
        let kept = if mark == "`" { text.len() } else { text.trim_end().len() };
        let moved = [mark, &text[kept..]].concat();
        self.replace(inner.start + kept..closer.end, &moved, Run::Alone);
        self.set_cursor(closer.end);
    }

    /// Makes a link of the selection or word, with the cursor in the part still to be written.
    pub fn make_link(&mut self) {
        let range = self.subject();
        let inner = &self.text()[range.clone()];
        let (link, cursor) = if inner.is_empty() || inner.contains("://") || inner.starts_with('/')
        {
            (format!("[]({inner})"), 1)
        } else {
            (format!("[{inner}]()"), inner.len() + 3)
        };
        self.replace_and_select(range, &link, cursor..cursor);
    }

    /// Inserts `before` and `after` around the selection. If they span lines, they start on a
    /// line of their own, and a quote takes in every selected line.
    pub fn surround(&mut self, before: &str, after: &str) {
        let range = self.selection();
        let is_mid_line = range.start > self.line_range(self.text.row_at(range.start)).start;
        let gap = if is_mid_line && before.contains('\n') { "\n\n" } else { "" };
        let mut inner = self.selected_text().to_owned();
        if before.ends_with("> ") {
            inner = super::text::split(&inner).0.join("\n> ");
        }
        let head = self.with_line_ends(&[gap, before, &inner].concat());
        let whole = head.clone() + &self.with_line_ends(after);
        self.replace_and_select(range, &whole, head.len()..head.len());
    }

    /// The selection without the spaces at its ends, or else the word at the cursor.
    fn subject(&self) -> Range<usize> {
        let text = self.selected_text();
        if text.trim().is_empty() {
            return self.word_at(self.cursor());
        }
        let start = self.selection().end - text.trim_start().len();
        start..start + text.trim().len()
    }
}

/// Where the text starts that an unclosed `mark` before `cursor` applies to.
fn open_mark(line: &str, cursor: usize, mark: &str) -> Option<usize> {
    let mut open = None;
    for run in mark_runs(&line[..cursor], mark) {
        let is_code = mark == "`";
        let can_close = is_code || line[..run.start].ends_with(|it: char| !it.is_whitespace());
        let can_open = is_code || line[run.end..].starts_with(|it: char| !it.is_whitespace());
        if open.is_some() && can_close {
            open = None;
        } else if can_open {
            open = Some(run.end);
        }
    }
    open
}

/// The unescaped runs of the mark's character that hold the mark: two stars are bold, one is
/// italic, and three are both.
fn mark_runs(text: &str, mark: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices(|character| mark.starts_with(character)) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ if mark != "`" && text[..at].ends_with('\\') => {}
            _ => runs.push(at..at + 1),
        }
    }
    runs.retain(|run| if mark.len() == 1 { run.len() % 2 == 1 } else { run.len() >= 2 });
    runs
}
