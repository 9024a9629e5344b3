//! What a command is, and the contexts in which keys reach one.

use super::app::App;
use crate::source::{Result, log};

/// Commands that belong together and work in the same place.
pub struct Area {
    pub title: &'static str,
    pub context: Context,
    pub commands: &'static [Command],
}

pub struct Command {
    /// What keymaps call it. A released name never changes.
    pub name: &'static str,
    pub title: &'static str,
    /// A word for the hint bar, if it belongs there.
    pub hint: Option<&'static str>,
    /// An error is shown to the user.
    run: fn(&mut App) -> Result<()>,
    pub is_useful: fn(&App) -> bool,
}

impl Command {
    pub const fn new(
        name: &'static str,
        title: &'static str,
        run: fn(&mut App) -> Result<()>,
    ) -> Self {
        Self { name, title, hint: None, run, is_useful: |_| true }
    }

    pub fn invoke(&self, app: &mut App) -> Result<()> {
        // A log of the commands for text would show how the user types.
        if !["cursor.", "select.", "edit.", "vim.", "write."]
            .iter()
            .any(|it| self.name.starts_with(it))
        {
            log::write(format_args!("command {}", self.name));
        }
        (self.run)(app)
    }

    pub const fn hint(self, word: &'static str) -> Self {
        Self { hint: Some(word), ..self }
    }

    /// Keeps the hint away while the command would have nothing to do.
    pub const fn when(self, is_useful: fn(&App) -> bool) -> Self {
        Self { is_useful, ..self }
    }
}

/// A place in which keys have a meaning, named as its section in a keymap. A dialog with
/// commands of its own makes up a context for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context(pub &'static str);

impl Context {
    pub const GLOBAL: Self = Self("global");
    /// Any pane, while no text field takes the keys.
    pub const PANES: Self = Self("panes");
    pub const LIST: Self = Self("list");
    /// The buffer and every field.
    pub const TEXT: Self = Self("text");
    pub const TREE: Self = Self("tree");
    pub const FORM: Self = Self("form");
    pub const BUFFER: Self = Self("buffer");
    pub const OUTLINE: Self = Self("outline");
    pub const DIALOG: Self = Self("dialog");
    /// The buffer in a modal keymap, while it does not insert.
    pub const NORMAL: Self = Self("normal");
    /// The buffer in a modal keymap, while it inserts.
    pub const INSERT: Self = Self("insert");
}
