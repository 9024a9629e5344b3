//! Vim's registers. The unnamed one is Deckle's clipboard, and so are `+` and `*`.

use std::collections::BTreeMap;

use crate::tui::clipboard::Clipboard;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Register {
    /// Lines end with a line feed, whatever the page's line ends are.
    pub text: String,
    pub is_lines: bool,
}

impl Register {
    pub fn of_page_text(text: &str, is_lines: bool) -> Self {
        let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
        if is_lines && !text.ends_with('\n') {
            text.push('\n');
        }
        Self { text, is_lines }
    }

    fn append(&mut self, more: &Self) {
        if more.is_lines && !self.is_lines && !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.push_str(&more.text);
        if self.is_lines && !more.is_lines {
            self.text.push('\n');
        }
        self.is_lines |= more.is_lines;
    }
}

#[derive(Default)]
pub struct Registers {
    by_name: BTreeMap<char, Register>,
}

pub fn exists(name: char) -> bool {
    name.is_ascii_alphanumeric() || "\"-_+*./:".contains(name)
}

/// Whether the register holds the last insert, search or `:` line.
pub fn is_read_only(name: char) -> bool {
    "./:".contains(name)
}

impl Registers {
    pub fn get(&self, name: Option<char>, clipboard: &Clipboard) -> Register {
        match name {
            None | Some('"' | '+' | '*') => {
                Register { text: clipboard.text().to_owned(), is_lines: clipboard.is_lines() }
            }
            Some(name) => self.by_name.get(&name.to_ascii_lowercase()).cloned().unwrap_or_default(),
        }
    }

    /// A capital letter adds to the register of the small one.
    pub fn set(&mut self, name: char, new: Register) -> &Register {
        let register = self.by_name.entry(name.to_ascii_lowercase()).or_default();
        if name.is_ascii_uppercase() {
            register.append(&new);
        } else {
            *register = new;
        }
        register
    }

    pub fn set_text(&mut self, name: char, text: &str) {
        self.set(name, Register { text: text.to_owned(), is_lines: false });
    }

    pub fn yank(&mut self, name: Option<char>, new: Register, clipboard: &mut Clipboard) {
        let register = match name {
            Some('_') => return,
            None | Some('"') => self.set('0', new),
            Some(name) => self.set(name, new),
        };
        clipboard.copy(&register.text, register.is_lines);
    }

    /// Deleted lines move through the registers 1 to 9, and less than a line goes to `-`.
    pub fn delete(&mut self, name: Option<char>, new: Register, clipboard: &mut Clipboard) {
        if name == Some('_') || new.text.is_empty() {
            return;
        }
        let has_lines = new.text.contains('\n');
        if has_lines {
            let mut moved = Some(new.clone());
            for number in '1'..='9' {
                moved = self.by_name.insert(number, moved.unwrap_or_default());
            }
        }
        match name {
            None | Some('"') => {
                clipboard.copy(&new.text, new.is_lines);
                if !has_lines {
                    self.set('-', new);
                }
            }
            Some(_) => self.yank(name, new, clipboard),
        }
    }
}
