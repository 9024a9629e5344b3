//! Commands about the workstation itself.

use super::{go_to, help};
use crate::front_matter::Value;
use crate::source::Result;
use crate::tui::app::{App, Request, tables};
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::{Item, Picker};
use crate::tui::pane::PaneId;
use crate::tui::settings::Settings;
use crate::tui::{keys, quit, vim};

pub const AREAS: &[Area] = &[Area {
    title: "Everywhere",
    context: Context::GLOBAL,
    commands: &[
        Command::new("app.go-to-page", "Go to a page", go_to::page).hint("page"),
        Command::new("app.palette", "List all commands", palette).hint("commands"),
        Command::new("app.help", "Show the keys", help::open).hint("help"),
        Command::new("app.back", "Go to the tree, or clear its filter", back)
            .hint("tree")
            .when(|app| app.layout.focus != PaneId::TREE && app.mode().is_none()),
        Command::new("app.quit", "Quit", quit::ask).hint("quit"),
        Command::new("app.suspend", "Suspend to the shell", |app| request(app, Request::Suspend)),
        Command::new("app.redraw", "Draw the screen anew", |app| request(app, Request::Redraw)),
        Command::new(
            "app.command-line",
            "Type a command, as after vim's colon",
            vim::open_command_line,
        ),
        Command::new("settings.keymap", "Choose the keymap", |app| {
            choose(app, "keymap", app.settings.keymap_names(), |it| &mut it.keymap_name)
        }),
        Command::new("settings.scheme", "Choose the colour scheme", |app| {
            choose(app, "scheme", app.settings.scheme_names(), |it| &mut it.scheme_name)
        }),
        Command::new("settings.line-numbers", "Show or hide line numbers", |app| {
            toggle(app, "line_numbers", |settings| &mut settings.line_numbers)
        }),
        Command::new("settings.ascii", "Draw with ASCII only, or not", |app| {
            toggle(app, "ascii", |settings| &mut settings.ascii)
        }),
    ],
}];

fn request(app: &mut App, request: Request) -> Result<()> {
    app.request = Some(request);
    Ok(())
}

/// Destroys nothing: on a slow link Esc can be the first byte of another key.
fn back(app: &mut App) -> Result<()> {
    let is_modal = app.mode().is_some();
    let is_in_buffer = app.is_in_buffer();
    if is_in_buffer && let Some(document) = app.files.documents.current_mut() {
        if is_modal {
            // Vim's users press Esc without counting, so it never leaves the buffer.
            app.vim.escape(&mut document.editor);
            return Ok(());
        }
        document.editor.set_cursor(document.editor.cursor());
    }
    if let Some(pane) = app.panes.by_id_mut(app.layout.focus) {
        pane.cancel();
    }
    app.layout.is_zoomed = false;
    app.layout.focus = PaneId::TREE;
    Ok(())
}

fn palette(app: &mut App) -> Result<()> {
    let contexts = app.contexts();
    let of_panes = tables::pane_contexts();
    let areas = tables::areas().filter(|area| of_panes.contains(&area.context));
    let entries: Vec<(&Area, &Command)> =
        areas.flat_map(|area| area.commands.iter().map(move |command| (area, command))).collect();
    let item = |(area, command): &(&Area, &Command)| {
        let keymap = &app.settings.keymap;
        let own = [area.context, Context::GLOBAL, Context::PANES];
        let keys =
            keymap.keys_for(&contexts, command.name).chain(keymap.keys_for(&own, command.name));
        let note: String = keys.take(1).map(keys::describe).collect();
        Item::new(command.title, command.name).with_note(note)
    };
    let items = entries.iter().map(item).collect();
    let picker = Picker::new("Commands", items, move |app, index| {
        let (area, command) = entries[index];
        match app.panes.rows().iter().find(|pane| pane.id.context() == area.context) {
            Some(pane) => app.layout.focus = pane.id,
            None if area.context == Context::TEXT && app.active_editor().is_none() => {
                app.layout.focus = PaneId::BUFFER;
            }
            None => {}
        }
        app.sync();
        let outcome = command.invoke(app);
        app.report(outcome);
        Ok(())
    });
    app.show(picker.without_retry());
    Ok(())
}

fn choose(
    app: &mut App,
    setting: &'static str,
    names: Vec<String>,
    chosen: fn(&mut Settings) -> &mut String,
) -> Result<()> {
    let current = names.iter().position(|name| name == chosen(&mut app.settings));
    let items = names.iter().map(|name| Item::new(name, "")).collect();
    let picker = Picker::new(format!("Choose the {setting}"), items, move |app, index| {
        chosen(&mut app.settings).clone_from(&names[index]);
        let mistakes = app.settings.load_files();
        app.report_settings(&mistakes);
        let outcome = app.settings.remember(setting, names[index].as_str().into());
        app.report(outcome);
        Ok(())
    });
    app.show(picker.starting_at(current.unwrap_or(0)));
    Ok(())
}

fn toggle(app: &mut App, setting: &str, flag: fn(&mut Settings) -> &mut bool) -> Result<()> {
    let flag = flag(&mut app.settings);
    *flag = !*flag;
    let value = Value::Bool(*flag);
    app.settings.remember(setting, value)
}
