//! The commands that keymaps can bind in insert mode and on the `:` line.

use super::command_line::{self, CommandLine};
use super::{Mode, Vim};
use crate::source::{Error, Result};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::editor::Editor;

pub const AREAS: &[Area] = &[
    Area {
        title: "Vim's insert mode",
        context: Context::INSERT,
        commands: &[
            Command::new("vim.interrupt", "Leave insert mode", |app| edit(app, Vim::interrupt)),
            Command::new(
                "vim.backspace",
                "Erase a character, or take back a replaced one",
                |app| edit(app, Vim::backspace),
            ),
            Command::new("vim.erase-word", "Erase the word before", |app| {
                edit(app, |vim, editor| vim.erase_back(editor, false))
            }),
            Command::new("vim.erase-line", "Erase what was typed on this line", |app| {
                edit(app, |vim, editor| vim.erase_back(editor, true))
            }),
            Command::new("vim.indent", "Indent the line", |app| {
                edit(app, |_, editor| Vim::shift_line(editor, true))
            }),
            Command::new("vim.outdent", "Outdent the line", |app| {
                edit(app, |_, editor| Vim::shift_line(editor, false))
            }),
            Command::new("vim.register", "Insert the register that the next key names", |app| {
                edit(app, |vim, _| vim.pending.push('"'))
            }),
            Command::new("vim.one-command", "Run one command of normal mode", |app| {
                edit(app, Vim::suspend_insert)
            }),
            Command::new("vim.unsupported", "Say that this key of vim's is left out", |_| {
                Err(Error::new("Deckle's vim keys do not include this one"))
            }),
        ],
    },
    Area {
        title: "Vim's command line",
        context: command_line::CONTEXT,
        commands: &[
            Command::new("vim.older-line", "Recall the line before", |app| {
                app.with_dialog(|line: &mut CommandLine, app| line.recall(app, true))
            })
            .hint("history"),
            Command::new("vim.newer-line", "Recall the line after", |app| {
                app.with_dialog(|line: &mut CommandLine, app| line.recall(app, false))
            }),
            Command::new(
                "vim.line-backspace",
                "Erase a character, or close an empty line",
                |app| app.with_dialog(CommandLine::backspace),
            ),
        ],
    },
];

fn edit(app: &mut App, action: impl FnOnce(&mut Vim, &mut Editor)) -> Result<()> {
    if app.mode() != Some(Mode::Insert) {
        return Err(Error::new("this command is for vim's insert mode"));
    }
    action(&mut app.vim, &mut app.files.documents.current_mut().ok_or_else(App::no_page)?.editor);
    Ok(())
}
