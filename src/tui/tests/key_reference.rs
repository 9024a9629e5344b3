//! Writes `docs/keys.md` from the list of commands and the built-in keymaps.

use std::fmt::Write;
use std::path::Path;

use crate::tui::actions::help::keys_of;
use crate::tui::app::tables;
use crate::tui::command::{Command, Context};
use crate::tui::settings::{BUILT_IN_KEYMAPS, Keymap};

const INTRODUCTION: &str = "\
# Keys

<!-- Made from the code by `DECKLE_UPDATE=1 cargo test key_reference`. -->

Every command of the [workstation](workstation.md), with its name for [your own
keymap](workstation.md#your-own-keys-and-colours). The palette runs those that have no key. A key
marked * works only while no text is being typed. The last two columns give the keys that those
keymaps add; vim's operators and motions are in [the vim keymap](workstation.md#the-vim-keymap).
";

#[test]
fn the_key_reference_is_current() {
    let keymaps: Vec<Keymap> = BUILT_IN_KEYMAPS
        .iter()
        .map(|(name, _)| Keymap::load(Path::new("absent"), name, &mut Vec::new()))
        .collect();
    let mut page = INTRODUCTION.to_owned();
    for area in tables::areas() {
        let head = "| Does | Command | default | vim | emacs |\n|---|---|---|---|---|";
        writeln!(page, "\n## {}\n\nKeymap section `[{}]`.\n\n{head}", area.title, area.context.0)
            .unwrap();
        for command in area.commands {
            let default = cells(&keymaps[0], command);
            let added = keymaps[1..].iter().map(|keymap| {
                let own = cells(keymap, command).into_iter().filter(|keys| !default.contains(keys));
                own.collect::<Vec<_>>().join(", ")
            });
            let added = added.collect::<Vec<_>>().join(" | ");
            writeln!(
                page,
                "| {} | `{}` | {} | {added} |",
                command.title,
                command.name,
                default.join(", ")
            )
            .unwrap();
        }
    }
    super::assert_current("docs/keys.md", &page);
}

fn cells(keymap: &Keymap, command: &Command) -> Vec<String> {
    let cell = |(context, keys): (Context, String)| {
        let mark = if [Context::PANES, Context::NORMAL].contains(&context) { "\\*" } else { "" };
        format!("`{}`{mark}", keys.replace('|', "\\|"))
    };
    keys_of(keymap, command).into_iter().map(cell).collect()
}
