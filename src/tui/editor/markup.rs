//! Putting Markdown marks around text, and taking them away again.

use std::ops::Range;

use super::Editor;

impl Editor {
    /// Wraps the selection or the word at the cursor in `mark`, or unwraps it.
    pub fn toggle_emphasis(&mut self, mark: &str) {
        let had_selection = !self.selection().is_empty();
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
