//! What was last cut or copied. Over SSH no other clipboard can be read.

#[derive(Default)]
pub struct Clipboard {
    text: String,
    is_lines: bool,
    is_exported: bool,
    /// Whether the text came from `kill`, so that the next kill may add to it.
    is_killed: bool,
}

impl Clipboard {
    /// Whole lines are pasted between lines, not at the cursor.
    pub fn copy(&mut self, text: &str, is_lines: bool) {
        if text.is_empty() {
            return;
        }
        let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
        if is_lines && !text.ends_with('\n') {
            text.push('\n');
        }
        *self = Self { text, is_lines, is_exported: false, is_killed: false };
    }

    /// Takes text that was cut at the cursor. Kills in a row add up, in the order of the page.
    pub fn kill(&mut self, text: &str, is_backward: bool, follows_kill: bool) {
        if text.is_empty() {
            return;
        }
        let earlier = if follows_kill && self.is_killed { self.text.as_str() } else { "" };
        let parts = if is_backward { [text, earlier] } else { [earlier, text] };
        self.copy(&parts.concat(), false);
        self.is_killed = true;
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_lines(&self) -> bool {
        self.is_lines
    }

    /// The text, once, for the terminal's clipboard.
    pub fn export(&mut self) -> Option<&str> {
        let was_exported = std::mem::replace(&mut self.is_exported, true);
        (!was_exported && !self.text.is_empty()).then_some(&self.text)
    }
}
