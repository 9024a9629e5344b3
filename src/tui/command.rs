//! The one list of commands. Keys, palette, help, hints and the key reference all come from it.

use super::app::App;
use super::{actions, dialogs, files, panes, problems, reorganise, vim};
use crate::source::Result;

/// In the order in which help and palette show them.
const AREAS: &[&[Area]] = &[
    actions::general::AREAS,
    files::AREAS,
    actions::find::AREAS,
    panes::build::AREAS,
    problems::AREAS,
    panes::AREAS,
    panes::tree::AREAS,
    panes::form::AREAS,
    panes::outline::AREAS,
    reorganise::AREAS,
    actions::writing::AREAS,
    actions::text::AREAS,
    dialogs::AREAS,
    vim::AREAS,
];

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
    pub run: fn(&mut App) -> Result<()>,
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
    pub const BUILD: Self = Self("build");
    pub const DIALOG: Self = Self("dialog");
    /// The buffer in a modal keymap, while it does not insert.
    pub const NORMAL: Self = Self("normal");
    /// The buffer in a modal keymap, while it inserts.
    pub const INSERT: Self = Self("insert");

    /// Those that have a meaning while no dialog is open.
    pub const OF_PANES: [Self; 10] = [
        Self::GLOBAL,
        Self::PANES,
        Self::LIST,
        Self::TEXT,
        Self::TREE,
        Self::FORM,
        Self::BUFFER,
        Self::OUTLINE,
        Self::BUILD,
        Self::NORMAL,
    ];
}

pub fn areas() -> impl Iterator<Item = &'static Area> {
    AREAS.iter().copied().flatten()
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    areas().flat_map(|area| area.commands)
}

pub fn named(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_commands_share_a_name() {
        let mut names = std::collections::HashSet::new();
        super::all().for_each(|command| assert!(names.insert(command.name), "{}", command.name));
    }
}
