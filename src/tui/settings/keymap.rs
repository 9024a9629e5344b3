//! Which keys run which command, in each context.

use std::path::Path;

use super::file::{self, Setting};
use crate::source::{Error, Result};
use crate::tui::app::tables;
use crate::tui::command::{Command, Context};
use crate::tui::keys::Key;

pub const BUILT_IN: &[(&str, &str)] = &[
    ("default", include_str!("../../../keymaps/default.toml")),
    ("vim", include_str!("../../../keymaps/vim.toml")),
    ("emacs", include_str!("../../../keymaps/emacs.toml")),
];

#[derive(Default)]
pub struct Keymap {
    /// Whether the buffer has vim's modes.
    pub is_modal: bool,
    /// Whether a search or a copy leaves no selection.
    pub deselects: bool,
    /// The last file's first, so that hints show the keys that are special to a keymap.
    bindings: Vec<Binding>,
}

pub struct Binding {
    pub context: Context,
    pub keys: Vec<Key>,
    pub command: &'static Command,
}

pub enum Lookup {
    Run(&'static Command),
    /// The keys are the start of a longer sequence.
    Incomplete,
    Unbound,
}

impl Keymap {
    /// A line with a mistake goes to `mistakes`, and leaves its key as it was.
    pub fn load(folder: &Path, name: &str, mistakes: &mut Vec<Error>) -> Self {
        let mut keymap = Self::default();
        for file in file::layers(BUILT_IN, folder, name, mistakes) {
            for section in file.settings().iter().rev() {
                if let Err(error) = keymap.take_section(section, mistakes) {
                    mistakes.push(error);
                }
            }
        }
        keymap
    }

    /// The first of the contexts that knows the keys decides.
    pub fn lookup(&self, contexts: &[Context], keys: &[Key]) -> Lookup {
        match self.bindings_in(contexts).find(|binding| binding.keys.starts_with(keys)) {
            Some(binding) if binding.keys == keys => Lookup::Run(binding.command),
            Some(_) => Lookup::Incomplete,
            None => Lookup::Unbound,
        }
    }

    pub fn bindings(&self) -> &[Binding] {
        &self.bindings
    }

    #[cfg(test)]
    pub fn retain(&mut self, is_kept: fn(&Command) -> bool) {
        self.bindings.retain(|binding| is_kept(binding.command));
    }

    /// The keys that reach a command in these contexts, the best known first.
    pub fn keys_for<'a>(
        &'a self,
        contexts: &'a [Context],
        name: &'a str,
    ) -> impl Iterator<Item = &'a [Key]> {
        let bound = self.bindings.iter().filter(move |binding| binding.command.name == name);
        bound.map(|binding| &binding.keys[..]).filter(
            move |keys| matches!(self.lookup(contexts, keys), Lookup::Run(it) if it.name == name),
        )
    }

    fn bindings_in(&self, contexts: &[Context]) -> impl Iterator<Item = &Binding> {
        let within = |context: &Context| {
            let context = *context;
            self.bindings.iter().filter(move |binding| binding.context == context)
        };
        contexts.iter().flat_map(within)
    }

    fn take_section(&mut self, section: &Setting, mistakes: &mut Vec<Error>) -> Result<()> {
        if section.name == "modal" {
            self.is_modal = section.flag()?;
            return Ok(());
        }
        if section.name == "deselect" {
            self.deselects = section.flag()?;
            return Ok(());
        }
        let lines = section.section()?;
        let contexts = || tables::areas().map(|area| area.context).chain(tables::pane_contexts());
        let context = contexts().find(|context| context.0 == section.name);
        let unknown = || section.unknown("section", section.name, contexts().map(|it| it.0));
        let context = context.ok_or_else(unknown)?;
        mistakes.extend(lines.iter().rev().filter_map(|line| self.bind(context, line).err()));
        Ok(())
    }

    fn bind(&mut self, context: Context, line: &Setting) -> Result<()> {
        let keys = Key::parse_sequence(line.name).ok_or_else(|| {
            let error = line.error(format!("`{}` is not a key", line.name));
            error.with_help("write it like ctrl-s, alt-up, f5 or \"ctrl-x ctrl-s\"")
        })?;
        let command = match line.text()? {
            "none" => None,
            name => Some(tables::command(name).ok_or_else(|| {
                line.unknown("command", name, tables::commands().map(|command| command.name))
            })?),
        };
        let overlaps = |old: &[Key]| old.starts_with(&keys) || keys.starts_with(old);
        self.bindings.retain(|old| old.context != context || !overlaps(&old.keys));
        if let Some(command) = command {
            self.bindings.insert(0, Binding { context, keys, command });
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn command(keymap: &Keymap, keys: &str) -> Option<&'static str> {
        match keymap.lookup(&[Context::GLOBAL], &Key::parse_sequence(keys).unwrap()) {
            Lookup::Run(command) => Some(command.name),
            _ => None,
        }
    }

    #[test]
    fn built_in_keymaps_have_no_mistakes() {
        for (name, _) in BUILT_IN {
            let mut mistakes = Vec::new();
            Keymap::load(Path::new("absent"), name, &mut mistakes);
            assert_eq!(mistakes, []);
        }
    }

    #[test]
    fn a_user_file_overrides_what_it_names_and_its_mistakes_are_placed() {
        let folder = tempfile::tempdir().unwrap();
        let text = "[global]\n\"f2 s\" = \"file.save\"\nctrl-q = \"none\"\nctrl-s = \"file.sav\"\n";
        std::fs::write(folder.path().join("default.toml"), text).unwrap();
        let mut mistakes = Vec::new();
        let keymap = Keymap::load(folder.path(), "default", &mut mistakes);
        assert_eq!(command(&keymap, "f2 s"), Some("file.save"));
        assert_eq!(command(&keymap, "ctrl-q"), None);
        assert_eq!(command(&keymap, "ctrl-s"), Some("file.save"));
        let expected =
            "default.toml:4:1: there is no command `file.sav`; did you mean `file.save`?";
        assert!(mistakes[0].to_string().ends_with(expected), "{}", mistakes[0]);
    }
}
